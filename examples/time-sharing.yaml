# Heacox and Purdom, "Analysis of Two Time-Sharing Queueing Models": their SQ and MQ systems.
name: Time sharing with swap time, single and multiple quanta
station: {quantum: 0.5, overhead: 0.05}
classes:
  - name: programs
    arrival: {rate: 0.6}
    service: {mean: 1}
measure: {by_k: 4, cost_rate: 5}
sweep:
  station.policy: [round_robin, multi_quantum]

# The limited round-robin paper estimates timers instead of running quanta. Here are both.
name: Limited round robin, exact and by the timer method
station:
  policy: round_robin
  quantum: 0.2
  capacity: 10
classes:
  - name: gold
    weight: 2
    arrival: {dist: erlang, k: 2, mean: 4}
    service: {dist: hyperexp, mean: 1.2, scv: 2}
  - name: standard
    arrival: {dist: erlang, k: 2, mean: 4}
    service: {dist: hyperexp, mean: 1.2, scv: 2}
run: {jobs: 160000, replications: 10, seed: 1}
sweep:
  station.policy: [round_robin, round_robin_timers]

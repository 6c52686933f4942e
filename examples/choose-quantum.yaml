# Each switch costs 0.01, so a small quantum wastes the server and a large one holds short jobs up.
name: Which quantum, when switching has a cost
station:
  policy: round_robin
  quantum: 0.2
  overhead: 0.01
  overhead_on: quantum
  capacity: 14
  reserve: true
classes:
  - name: gold
    weight: 2
    arrival: {dist: erlang, k: 2, mean: 4}
    service: {dist: hyperexp, mean: 1.2, scv: 2}
  - name: standard
    arrival: {dist: erlang, k: 2, mean: 4}
    service: {dist: hyperexp, mean: 1.2, scv: 2}
run: {jobs: 160000}
sweep:
  station.quantum: [0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2]

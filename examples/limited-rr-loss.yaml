# Gold jobs get two quanta a turn and take two of the ten slots. A job that does not fit is lost.
name: Prioritized limited round robin, loss system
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

# Lam and Shankar's feedback queue: a job needs a random number of exponential quanta.
name: Response times with exponential quanta
station: {policy: fcfs}
classes:
  - name: customers
    arrival: {rate: 0.25}
    service: {mean: 0.9}
    cycle_count: {dist: discrete, values: [1, 3, 4], weights: [2, 1, 2]}
measure: {by_k: 4}

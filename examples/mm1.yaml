# Poisson arrivals, exponential sizes, one server. The mean sojourn is 1 / (1 - 0.9) = 10.
name: M/M/1
classes:
  - name: jobs
    arrival: {rate: 0.9}
    service: {mean: 1}

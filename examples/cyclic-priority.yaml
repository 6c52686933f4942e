# Dimitrijević's cyclic priority queue: a job rejoins the queue after each of its cycles.
name: Cyclic priority queue
station: {policy: priority}
classes:
  - name: short_first
    arrival: {rate: 0.2}
    cycles: [{service: 0.1}, {service: 0.1}, {service: 0.9}]
  - name: long_first
    arrival: {rate: 0.2}
    cycles: [{service: 1.2}, {service: 0.3}, {service: 0.1}]
  - name: background
    priority: 1
    arrival: {rate: 0.3}
    cycles: [{service: 0.2}, {service: {mean: 0.25}, continue: 0.5}]   # the last entry repeats

# Every policy sees the same jobs, so the differences between them are sharp.
name: Five policies on the same jobs
station: {quantum: 0.2}
classes:
  - name: requests
    arrival: {rate: 0.7}
    service: {dist: lognormal, mean: 1, scv: 4}
sweep:
  station.policy: [fcfs, round_robin, ps, sjf, srpt]

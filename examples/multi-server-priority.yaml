# The system of Mustafa, Mahmoud, El-Azhary and Ramli, with three of their ten classes.
name: Non-preemptive priority on eight servers
station: {policy: priority, servers: 8}
load: 0.85
classes:
  - {name: voice, priority: 1, arrival: {rate: 1}, service: {rate: 16}}
  - {name: video, priority: 2, arrival: {rate: 1}, service: {rate: 16}}
  - {name: data, priority: 3, arrival: {rate: 1}, service: {rate: 16}}

# The event engine's job: four servers at load 0.9, and two priorities.
sources:
  - {name: urgent, arrivals: exponential(rate=1.2), to: desk}
  - {name: routine, arrivals: exponential(rate=2.4), to: desk, priority: 1}
stations:
  - {name: desk, servers: 4, service: exponential(mean=1), discipline: priority}

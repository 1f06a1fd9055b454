format: 2
sources:
  - {name: calls, arrivals: exponential(rate=0.5), to: desk}
  - {name: letters, arrivals: exponential(rate=0.02), to: desk}
stations:
  - {name: desk, servers: 2, limit: 8, service: "gamma(shape=2, scale=1.5)"}
run: {duration: 400s, drain: true, replications: 2, percentiles: [90], within: 1s}

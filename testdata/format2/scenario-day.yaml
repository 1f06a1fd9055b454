# Customers come at 1, 2, 3 and 4 s, start at 1, 4, 7 and 10 s, and the last leaves at 13 s.
format: 2
sources:
  - {name: calls, arrivals: 1, to: desk}
stations:
  - {name: desk, service: 3}
run: {duration: 4.5s, drain: true, percentiles: [75, 99.9], within: 2s}

format: 2
sources:
  - name: calls
    arrivals: 20ms
    sizes: 200B
    users: 50
    to: uplink
stations:
  - name: uplink
    capacity: 10Mbps
    buffer: 4kB
run:
  duration: 2s

format: 2
sources:
  - name: office
    traffic: counters.csv
    read: {time: time, count: packets, bytes: octets, counters: cumulative}
    to: uplink
  - name: backup
    traffic: frames.csv
    read: {mtu: 1500}
    to: uplink
stations:
  - name: uplink
    capacity: 100Mbps
run:
  duration: 4s

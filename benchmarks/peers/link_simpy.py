"""The link of link.c in SimPy, with a process for each packet: link_simpy.py PACKETS"""
import random
import sys
from collections.abc import Iterator

import simpy

ARRIVALS_PER_SECOND, BYTES_PER_SECOND, BUFFER_BYTES = 1800, 10e6 / 8, 10_000


def packet_size() -> int:
    u = random.random()
    for below, size in (0.19, 64), (0.42, 110), (0.59, 1518):
        if u < below:
            return size
    size = random.randint(65, 1516)
    return size + (size >= 110)


class Link:
    def __init__(self, env: simpy.Environment) -> None:
        self.env, self.wire = env, simpy.Resource(env)
        self.waiting_bytes, self.lost, self.delays = 0, 0, 0.0

    def arrivals(self, packets: int) -> Iterator[simpy.Event]:
        for _ in range(packets):
            yield self.env.timeout(random.expovariate(ARRIVALS_PER_SECOND))
            size = packet_size()
            if self.waiting_bytes + size > BUFFER_BYTES:
                self.lost += 1
            else:
                self.env.process(self.send(size))

    def send(self, size: int) -> Iterator[simpy.Event]:
        arrived = self.env.now
        self.waiting_bytes += size
        with self.wire.request() as turn:
            yield turn
            self.waiting_bytes -= size
            yield self.env.timeout(size / BYTES_PER_SECOND)
        self.delays += self.env.now - arrived


def main(packets: int) -> None:
    random.seed(1)
    env = simpy.Environment()
    link = Link(env)
    env.process(link.arrivals(packets))
    env.run()
    print(f"{1e3 * link.delays / (packets - link.lost):.4f} {100 * link.lost / packets:.4f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))

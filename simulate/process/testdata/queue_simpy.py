"""M/M/2 at a load of 0.8, with a process for each customer.

Prints the customers served in a second of processor time.
"""
import random
import sys
import time
from collections.abc import Iterator

import simpy

customers = int(sys.argv[1])
env = simpy.Environment()
desk = simpy.Resource(env, 2)
waited = 0.0


def customer() -> Iterator[simpy.Event]:
    global waited
    arrival = env.now
    with desk.request() as turn:
        yield turn
        waited += env.now - arrival
        yield env.timeout(random.expovariate(1))


def source() -> Iterator[simpy.Event]:
    for _ in range(customers):
        yield env.timeout(random.expovariate(1.6))
        env.process(customer())


env.process(source())
start = time.process_time()
env.run()
print(customers / (time.process_time() - start))

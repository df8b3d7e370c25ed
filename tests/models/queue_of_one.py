"""One busy period of a queue with one server, event by event."""

import numpy as np


def queue_of_one(rng: np.random.Generator, arrival: float = 0.6, service: float = 1.0) -> dict[str, float]:
    time, present, served = 0.0, 1, 0
    while True:
        time += rng.exponential(1 / (arrival + service))
        if rng.uniform(0, arrival + service) < arrival:
            present += 1
            continue
        present -= 1
        served += 1
        if present == 0:
            return {"time": time, "served": served}

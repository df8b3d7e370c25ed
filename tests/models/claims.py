"""A year's claims at an uncertain rate: loops of random length in one another, and draws under branches."""

import numpy as np


def cost(rng: np.random.Generator, large: float) -> float:
    if rng.random() < large:
        return rng.gamma(3.0, 10.0)
    total = 0.0
    for _ in range(rng.geometric(0.5)):
        total += rng.exponential(2.0)
    return total


def claims(rng: np.random.Generator, rate: float = 6.0, large: float = 0.1) -> tuple[int, float]:
    count, total = 0, 0.0
    for _ in range(rng.poisson(rng.gamma(4.0, rate / 4))):
        if rng.random() < 0.25:
            continue
        count += 1
        total += cost(rng, large)
    return count, total

"""A call option, and the same call if it is lost when the price falls to a floor."""

import math

import numpy as np


def barrier(
    rng: np.random.Generator, steps: int = 16, volatility: float = 0.3, floor: float = 0.8
) -> dict[str, float]:
    spread = volatility / math.sqrt(steps)
    price, lowest = 1.0, 1.0
    for _ in range(steps):
        price *= rng.lognormal(-0.5 * spread**2, spread)
        lowest = min(lowest, price)
    call = max(price - 1, 0.0)
    return {"price": price, "call": call, "knock_out": call if lowest > floor else 0.0}

"""The discounted payoff of a call option that is void once the price touches a lower barrier.

Between two dates the price may dip and recover. A Brownian bridge gives the chance of that, so the mean is that of
continuous monitoring for any number of steps.
"""

from math import exp, log, sqrt

import numpy as np


def down_and_out_call(
    rng: np.random.Generator,
    spot: float = 100.0,
    strike: float = 100.0,
    barrier: float = 85.0,
    rate: float = 0.03,
    sigma: float = 0.25,
    years: float = 1.0,
    steps: int = 12,
) -> float:
    dt = years / steps
    height = log(spot / barrier)
    survival = 1.0
    for _ in range(steps):
        after = height + rng.normal((rate - sigma**2 / 2) * dt, sigma * sqrt(dt))
        if after <= 0:
            return 0.0
        survival *= 1 - exp(-2 * height * after / (sigma**2 * dt))
        height = after
    return exp(-rate * years) * survival * max(barrier * exp(height) - strike, 0.0)

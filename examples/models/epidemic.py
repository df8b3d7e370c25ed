"""An outbreak in a town, day by day, until nobody is ill.

Try `lanefill sample 'model(@epidemic.py, beta=0.3)' -n 5 --seed 1`.
"""

import math

import numpy as np


def epidemic(
    rng: np.random.Generator, beta: float = 0.25, recovery: float = 0.14, people: int = 2000
) -> dict[str, int]:
    well, ill = people - 2, 2
    peak, days = ill, 0
    while ill > 0:
        infected = rng.binomial(well, -math.expm1(-beta * ill / people))
        well -= infected
        ill += infected - rng.binomial(ill, recovery)
        peak = max(peak, ill)
        days += 1
    return {"size": people - well, "peak": peak, "days": days}

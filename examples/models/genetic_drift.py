"""The frequency of an allele in each generation of a Wright-Fisher population. The result is a whole trajectory."""

import numpy as np


def after_selection(frequency: float, advantage: float) -> float:
    return frequency * (1 + advantage) / (1 + frequency * advantage)


def drift(
    rng: np.random.Generator,
    copies: int = 100,
    start: float = 0.2,
    advantage: float = 0.0,
    generations: int = 50,
) -> np.ndarray:
    frequency = np.empty(generations + 1)
    frequency[0] = start
    for t in range(generations):
        chance = min(after_selection(frequency[t], advantage), 1.0)
        frequency[t + 1] = rng.binomial(copies, chance) / copies
    return frequency

"""The share of a gene in a small population, generation by generation, until it is lost or fixed."""

import numpy as np


def drift(rng: np.random.Generator, copies: int = 12, start: int = 3, generations: int = 20) -> np.ndarray:
    shares = np.zeros(generations)
    count = start
    for generation in range(generations):
        count = rng.binomial(copies, count / copies)
        if count == 0:
            break
        shares[generation] = count / copies
    return shares

"""The size of a family in which each member has a Poisson number of children. A few paths are far longer."""

import numpy as np


def branching(rng: np.random.Generator, children: float = 0.9) -> int:
    waiting, size = 1, 0
    while waiting:
        waiting += rng.poisson(children) - 1
        size += 1
    return size

"""A gambler who bets one coin at a time, until ruin or a goal."""

import numpy as np


def ruin(rng: np.random.Generator, coins: int = 3, goal: int = 10, p: float = 0.5) -> tuple[bool, int]:
    bets = 0
    while 0 < coins < goal:
        coins += 1 if rng.random() < p else -1
        bets += 1
    return coins == goal, bets

"""A Markov chain of three kinds of day, from its stationary law: arrays at indices that differ by path."""

import numpy as np

MOVES = np.array([[0.5, 0.5, 0.0], [0.25, 0.5, 0.25], [0.0, 0.5, 0.5]])
RAIN = np.array([0.5, 2.0, 8.0])


def weather(rng: np.random.Generator, days: int = 12) -> dict[str, np.ndarray | float]:
    moves = np.zeros((3, 3))
    kind = rng.choice(3, p=[0.25, 0.5, 0.25])
    rain = 0.0
    for _ in range(days):
        after = rng.choice(3, p=MOVES[kind])
        moves[kind, after] += 1
        rain += rng.exponential(RAIN[after])
        kind = after
    return {"rain": rain, "moves": moves}

"""A shift at a call centre. Each caller takes the agent who is free first, or hangs up if the wait is too long.

Times are in minutes.
"""

import numpy as np


def call_centre(
    rng: np.random.Generator,
    agents: int = 4,
    calls_per_minute: float = 0.9,
    mean_talk: float = 4.0,
    mean_patience: float = 3.0,
    shift: float = 240.0,
) -> dict[str, float]:
    free_at = np.zeros(agents)
    served = lost = 0
    waited = 0.0
    now = rng.exponential(1 / calls_per_minute)
    while now < shift:
        agent = free_at.argmin()
        wait = max(free_at[agent] - now, 0.0)
        if wait > rng.exponential(mean_patience):
            lost += 1
        else:
            free_at[agent] = now + wait + rng.gamma(2.0, mean_talk / 2)
            served += 1
            waited += wait
        now += rng.exponential(1 / calls_per_minute)
    return {"served": served, "lost": lost, "mean_wait": waited / served if served else 0.0}

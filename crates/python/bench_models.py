"""Races eight models against the same functions under Numba, and against array code on NumPy and JAX.

A rival that is not installed is left out. Run as a script, this takes the names of some models, and races only those.
"""

import math
import statistics
import sys
import time
import timeit
from collections.abc import Callable, Sequence
from typing import Any

import lanefill
import numpy as np
from bench_arrays import on_jax, on_numpy
from bench_paths import PATHS

ROUNDS = 5
COUNT = 1 << 16
# Two threads are compared with one on this many times as many paths, so that starting them costs little.
LONGER = 8
RIVALS = ["Numba", "NumPy", "JAX"]

Run = Callable[[], Any]


def on_numba(path: Callable[..., float]) -> list[Run]:
    """The function inlined in a loop over the paths, on each of NumPy's two fastest bit generators."""
    try:
        import numba
    except ImportError:
        return []
    inlined = numba.njit(inline="always")(path)

    @numba.njit
    def loop(rng: np.random.Generator, count: int) -> Any:
        results = np.empty(count)
        for index in range(count):
            results[index] = inlined(rng)
        return results

    generators = [np.random.Generator(bits(1)) for bits in (np.random.SFC64, np.random.PCG64DXSM)]
    return [lambda rng=rng: loop(rng, COUNT) for rng in generators]


def least_seconds(runs: Sequence[Run], clock: Callable[[], float]) -> list[float]:
    """The least time of each run, over several rounds in turns."""
    rounds = [[timeit.timeit(run, timer=clock, number=1) for run in runs] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def check_means(name: str, ours: Any, theirs: Any) -> None:
    error = math.sqrt((ours.var() + theirs.var()) / COUNT)
    if not abs(ours.mean() - theirs.mean()) < 5 * error:
        raise SystemExit(f"{name} has the mean {theirs.mean()}, but the model has {ours.mean()}")


def race(path: Callable[..., float], rng: lanefill.Generator) -> dict[str, float]:
    """A model's figures, by the headings of their columns."""
    name = path.__name__
    model = lanefill.model(path)
    rivals = [("Numba", run) for run in on_numba(path)]
    rivals += [("NumPy", on_numpy(name, COUNT)), ("JAX", on_jax(name, COUNT))]
    rivals = [(rival, run) for rival, run in rivals if run]
    for rival, run in rivals:
        # This first run also compiles.
        check_means(f"{name} on {rival}", rng.sample(model, COUNT), run())
    # The CPU time counts all of a rival's threads, should it start any.
    own, *others = least_seconds(
        [lambda: rng.sample(model, COUNT), *(run for _, run in rivals)], time.process_time
    )
    figures = {"ns a path": own / COUNT * 1e9}
    for (rival, _), seconds in zip(rivals, others, strict=True):
        figures[rival] = min(figures.get(rival, math.inf), seconds / own)

    first_parameter = {path.__code__.co_varnames[1]: path.__defaults__[0]}
    one, two, making, giving = least_seconds(
        [
            lambda: rng.sample(model, LONGER * COUNT),
            lambda: rng.sample(model, LONGER * COUNT, threads=2),
            lambda: lanefill.model(path),
            lambda: model.given(**first_parameter),
        ],
        time.perf_counter,
    )
    return figures | {"2 threads": one / two, "model, ms": making * 1e3, "given, ms": giving * 1e3}


def main(names: Sequence[str] = ()) -> None:
    rng = lanefill.Generator(1)
    headings = ["ns a path", *RIVALS, "2 threads", "model, ms", "given, ms"]
    print(
        f"\nModels on {rng.backend}, {COUNT} paths: each rival's time over ours, and the gain from 2 threads"
    )
    print(f"{'':14}", *(f"{heading:>10}" for heading in headings))
    rows = []
    for path in PATHS:
        if path.__name__ in names or not names:
            rows.append(race(path, rng))
            print_row(path.__name__, rows[-1], headings)
    columns = {heading: [row[heading] for row in rows if heading in row] for heading in headings[1:]}
    means = {heading: statistics.geometric_mean(column) for heading, column in columns.items() if column}
    print_row("geometric mean", means, headings)


def print_row(name: str, figures: dict[str, float], headings: Sequence[str]) -> None:
    print(f"{name:14}", *(f"{figures[own]:10.2f}" if own in figures else f"{'-':>10}" for own in headings))


if __name__ == "__main__":
    main(sys.argv[1:])

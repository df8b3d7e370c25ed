"""Races edition 2 against NumPy in every method, with parameters that change from call to call.

Each figure is from the least CPU time of many short runs in turns, so a busy machine disturbs it little. Run as a script,
this takes words, and races only the calls that contain one of them.
"""

import math
import sys
import time
import timeit
from collections.abc import Sequence
from typing import Any

import lanefill
import numpy as np

ROUNDS = 15
RUN_SECONDS = 0.0002
N = 65536
SIZES = [None, 10, N]
# The number of sets of parameters that a run goes through.
SETS = 4

# The ranges of the parameters that the calls name. A range of integers gives integers.
RANGES = {
    "u": (0.0, 1.0),
    "p": (0.2, 0.8),
    "rare": (0.0, 0.002),
    "w": (1.5, 5.5),
    "shape": (1.0, 10.0),
    "small": (0.1, 10.0),
    "large": (10.0, 1000.0),
    "k": (10, 200),
    "many": (100, 2000),
}
# Calls whose parameters are numbers in one race, and arrays of `n` in another.
LAWS = [
    *(f"{name}(u, w, n)" for name in ("uniform", "normal", "laplace", "logistic", "gumbel", "vonmises")),
    *(f"{name}(w, n)" for name in ("exponential", "standard_gamma", "chisquare", "standard_t", "rayleigh")),
    *(f"{name}(w, n)" for name in ("weibull", "pareto", "power", "zipf")),
    *(f"{name}(w, shape, n)" for name in ("gamma", "beta", "f", "wald", "noncentral_chisquare")),
    *(f"{name}(p, n)" for name in ("standard_gamma", "geometric", "logseries")),
    "beta(p, p, n)",
    "lognormal(u, p, n)",
    "triangular(0, u, w, n)",
    "noncentral_chisquare(0.7, small, n)",
    "noncentral_chisquare(0.7, large, n)",
    "noncentral_f(w, 10, small, n)",
    "integers(0, k, n)",
    "integers(k, 5000, n, np.int32)",
    "integers(k, many + 200, n)",
    "poisson(u, n)",
    "poisson(small, n)",
    "poisson(large, n)",
    "binomial(1, p, n)",
    "binomial(10, p, n)",
    "binomial(k, p, n)",
    "binomial(many, rare, n)",
    "negative_binomial(w, p, n)",
    "negative_binomial(large, p, n)",
    "hypergeometric(k, 300, 5, n)",
    "hypergeometric(many, 3000, k, n)",
    "multinomial(k, shares, n)",
]
# Calls that NumPy takes in one form only. Arrays have `n` items or rows, or one for a size of `None`.
OTHERS = [
    *(f"{name}(n)" for name in ("random", "standard_normal", "standard_exponential", "standard_cauchy")),
    "multinomial(1, shares, n)",
    "multinomial(1, rows)",
    "multinomial(20, rows)",
    "multinomial(1, weights)",
    "multinomial(1000, weights)",
    "dirichlet(items)",
    "dirichlet(alpha, n)",
    "dirichlet(shares, n)",
    "multivariate_normal(alpha, cov, n)",
    "multivariate_hypergeometric(colors, 6, n)",
    "multivariate_hypergeometric(colors, 60, n)",
    "choice(k, n)",
    "choice(items, n)",
    "choice(items, n, False)",
    "choice(10**6, n, False)",
    "choice(4, n, p=shares)",
    "choice(items, n, p=weights)",
    "choice(items, p=weights)",
    "choice(items, n and n // 2, False, weights)",
    "permutation(n or 1)",
    "permutation(items)",
    "permutation(rows)",
    "permutation(rows, axis=1)",
    "permuted(items)",
    "permuted(items, out=items)",
    "permuted(rows, axis=0)",
    "permuted(rows, axis=1)",
    "shuffle(items)",
    "shuffle(rows)",
    "shuffle(rows, axis=1)",
    "shuffle(listed)",
    "bytes(n or 1)",
    "integers(0, 2, n, bool)",
    "integers(0, 256, n, np.uint8)",
    "random(n, np.float32)",
    *(f"{name}(gappy)" for name in ("exponential", "standard_gamma", "rayleigh", "weibull", "poisson")),
    *(f"{name}(0, gappy)" for name in ("uniform", "normal", "lognormal", "laplace", "logistic", "gumbel")),
    "vonmises(0, gappy)",
    "gamma(2, gappy)",
    "noncentral_chisquare(2, gappy)",
]
# The most default normals that a value with parameters of its own should cost.
TARGETS = {
    "normal(u, w)": 1.8,
    "gamma(shape)": 5,
    "poisson(small)": 6,
    "poisson(large)": 8,
    "binomial(k, u)": 12,
    "binomial(many, rare)": 8,
}


def parameter_set(seed: int, n: int | None, as_arrays: bool) -> dict[str, Any]:
    """A value for each name that the calls use."""
    rng = np.random.default_rng(seed)
    length = n or 1
    names: dict[str, Any] = {}
    for name, (low, high) in RANGES.items():
        values = (rng.integers if isinstance(low, int) else rng.uniform)(low, high, length)
        names[name] = values if as_arrays else values[0].item()
    return names | {
        "n": n,
        "shares": rng.dirichlet([5] * 4),
        "rows": rng.dirichlet([5] * 4, length),
        "alpha": rng.uniform(1, 5, 4),
        "cov": np.eye(4) + rng.random(),
        "colors": rng.integers(20, 100, 4),
        "items": rng.random(length),
        "listed": list(range(length)),
        "weights": rng.dirichlet(np.ones(length)),
        # Every hundredth of these is 0, which makes most laws a constant.
        "gappy": rng.uniform(1, 5, length) * (np.arange(length) % 100 > 0),
    }


def timer_of(call: str, rng: np.random.Generator, sets: list[dict[str, Any]]) -> timeit.Timer:
    """A timer that makes a call once with each set of parameters."""
    used = [name for name in compile(call, "call", "eval").co_names if name in sets[0]]
    values = [[names[name] for name in used] for names in sets]
    return timeit.Timer(
        f"for [{', '.join(used)}] in values: rng.{call}",
        timer=time.thread_time,
        globals={"np": np, "rng": rng, "values": values},
    )


def time_ratio(first: timeit.Timer, second: timeit.Timer) -> float:
    """The least time of the first over that of the second."""
    once = min(first.repeat(2, 1))
    number = max(1, int(RUN_SECONDS / once))
    least = [math.inf, math.inf]
    for _ in range(ROUNDS if once < 10 * RUN_SECONDS else ROUNDS // 3):
        for side, timer in enumerate((first, second)):
            least[side] = min(least[side], timer.timeit(number))
    return least[0] / least[1]


def main(words: Sequence[str] = ("",)) -> None:
    ours = lanefill.default_rng(1, edition=2)
    theirs = np.random.default_rng(1)
    missing = {name for name in vars(np.random.Generator) if name[0] != "_"} - {"bit_generator", "spawn"}
    missing -= {call.partition("(")[0] for call in LAWS + OTHERS}
    if missing:
        raise SystemExit(f"these methods have no race: {sorted(missing)}")
    columns = [
        [parameter_set(seed, n, as_arrays) for seed in range(2 if n == N else SETS)]
        for as_arrays in (False, True)
        for n in SIZES
    ]

    print(f"\nNumPy's time over that of edition 2 on {ours.backend}, by size; [n] has arrays as parameters")
    print(f"{'':46}", *(f"{heading:>7}" for heading in [*map(str, SIZES), *(f"[{n or 1}]" for n in SIZES)]))
    for call in LAWS + OTHERS:
        if any(word in call for word in words):
            raced = columns if call in LAWS else columns[: len(SIZES)]
            ratios = [time_ratio(timer_of(call, theirs, sets), timer_of(call, ours, sets)) for sets in raced]
            print(f"{call:46}", *(f"{ratio:7.2f}" for ratio in ratios), "SLOWER" if min(ratios) < 1 else "")

    print(f"\n{f'{N} values with parameters of their own':46}{'normals':>8}{'target':>8}")
    normals = timer_of("standard_normal(n)", ours, columns[-1])
    for call, target in TARGETS.items():
        cost = time_ratio(timer_of(call, ours, columns[-1]), normals)
        print(f"{call:46}{cost:8.1f}{target:8}  {'met' if cost <= target else 'MISSED'}")


if __name__ == "__main__":
    main(sys.argv[1:] or [""])

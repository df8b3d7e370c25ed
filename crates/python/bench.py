"""Times lanefill against NumPy's `default_rng`, in turns on one thread: `cargo xtask python-bench`.

With the argument `changing` or `models`, it runs only the races of `bench_changing.py` or `bench_models.py`.
"""

import statistics
import sys
import timeit

import bench_changing
import bench_models
import dask
import lanefill
import lanefill.dask
import numba
import numpy as np
from scipy import stats

dask.config.set(scheduler="synchronous")


@numba.njit
def jitted(rng: np.random.Generator, count: int) -> float:
    total = 0.0
    for _ in range(count):
        total += rng.standard_normal()
    return total


ROUNDS = 21
N = 65536
U = np.random.default_rng(1).random(N)
# What the calls may name. `direct` asks our generator for the method without a table, and NumPy's for nothing.
NAMES = {
    "np": np,
    "stats": stats,
    "N": N,
    "u": U,
    "million": np.random.default_rng(2).random(10**6),
    "gamma": lanefill.Law("gamma(2.5)"),
    "beta": lanefill.Law("beta(2, 2)"),
    "v": 0.2 + 0.6 * U,
    "w": 1.5 + 4 * U,
    "k": (500 * U).astype(int) + 50,
    "p": np.tile(U, 16) / U.sum() / 16,
    "means": np.ones((2000, 30)),
    "cov": np.eye(30) + 1,
    "lower": np.linalg.cholesky(np.eye(1000) + 1),
    "thousand": lanefill.Law(f"multivariate-normal({[0] * 1000}, {(np.eye(1000) + 1).tolist()})"),
    "jitted": jitted,
    "lazy": lambda rng, chunks: (
        lanefill.dask.sample(rng, "normal", (2000, 2000), chunks=chunks).sum().compute()
    ),
    "ours": lanefill.Generator(2),
}
# The least ratio of NumPy's time to ours that is aimed for, and the calls. After `|` comes NumPy's, if it differs.
# One that starts with `=` is no method of the generator.
CASES = {
    8: ["standard_normal(N)", "normal(1.0, 2.0, N)"],
    3: [
        "vonmises(0, 4, N)",
        "zipf(2, N)",
        "logseries(0.6, N)",
        "power(2.5, N)",
        "noncentral_f(5, 10, 2, N)",
        "multivariate_hypergeometric([16, 8, 4], 6, N)",
        "sample('stable(1.5, 0.5)', N) | stats.levy_stable.rvs(1.5, 0.5, size=N, random_state=rng)",
        *(f"{name}(u, w)" for name in ("uniform", "normal", "laplace", "logistic", "gumbel", "vonmises")),
        *(
            f"{name}(w)"
            for name in ("exponential", "chisquare", "standard_t", "rayleigh", "weibull", "pareto")
        ),
        *(f"{name}(w)" for name in ("power", "zipf", "poisson")),
        *(f"{name}(w, w)" for name in ("gamma", "beta", "f", "wald")),
        "lognormal(u, 0.5)",
        "triangular(0, u, w)",
        "noncentral_f(w, 10, w)",
        "noncentral_chisquare(0.6, 40 * u, **direct)",
        "integers(k)",
        "geometric(v)",
        "logseries(v)",
        "binomial(k, v)",
        "negative_binomial(5, v, **direct)",
        "hypergeometric(k, 300, 40, **direct)",
        "multinomial(k // 5, [0.2, 0.3, 0.5])",
        "multivariate_normal(means, cov) | means + rng.multivariate_normal(means[0], cov, 2000)",
        "choice(len(p), 10, False, p)",
        "=stats.norm.rvs(size=10**6, random_state=rng)",
        "=stats.gamma.rvs(2.5, size=10**6, random_state=rng)",
    ],
    100: [
        f"={name}.quantile(million) | stats.{name}.ppf(million, {shapes})"
        for name, shapes in (("gamma", "2.5"), ("beta", "2, 2"))
    ],
    1: ["=jitted(rng, N)", "sample(thousand, 512) | rng.standard_normal((512, 1000)) @ lower.T"],
    0.5: ["=lazy(ours, (2000, 250)) | lazy(ours, (250, 2000))", "=lazy(ours, 500) | lazy(ours, (125, 2000))"],
}
# No call should be slower than NumPy's at any size `n`.
SIZES = [None, 1, 10, 100, 1000]
SHORT = [
    *(f"{name}(n)" for name in ("random", "standard_normal", "standard_exponential", "standard_cauchy")),
    *(f"{name}(2.5, n)" for name in ("exponential", "standard_gamma", "chisquare", "standard_t", "rayleigh")),
    *(f"{name}(2.5, n)" for name in ("weibull", "pareto", "power", "zipf", "poisson")),
    *(f"{name}(0.6, n)" for name in ("geometric", "logseries")),
    *(
        f"{name}(2, 3, n)"
        for name in ("uniform", "normal", "lognormal", "gamma", "beta", "f", "wald", "vonmises")
    ),
    *(f"{name}(2, 3, n)" for name in ("laplace", "logistic", "gumbel", "noncentral_chisquare")),
    *(f"{name}(20, 0.3, n{how})" for name in ("binomial", "negative_binomial") for how in ("", ", **direct")),
    *(f"{name}(10, 20, 25, n)" for name in ("triangular", "noncentral_f", "hypergeometric")),
    "poisson(2.5, n, **direct)",
    "integers(0, 100, n)",
    "dirichlet([2, 3, 4], n)",
    "multinomial(20, [0.2, 0.3, 0.5], n)",
    "multivariate_hypergeometric([16, 8, 4], 6, n)",
    "multivariate_normal([0, 0], [[2, 1], [1, 2]], n)",
    "normal(u[:n or 1], 2)",
    "choice(100, n)",
    "choice(u, n)",
    "choice(u, n, False)",
    "choice(4, n, p=[0.1, 0.2, 0.3, 0.4], **direct)",
    "permutation(n or 1)",
    "shuffle(u[:n or 1])",
    "permuted(u[:n or 1])",
    "bytes(n or 1)",
]


def race(
    call: str, ours: lanefill.Generator, theirs: np.random.Generator, n: int | None = None
) -> list[list[float]]:
    """The nanoseconds of each side in each round."""
    own, _, other = f"rng.{call}".removeprefix("rng.=").partition(" | ")
    sides = [(own, ours, {"method": "direct"}), (other or own, theirs, {})]
    timers = [timeit.Timer(code, globals=NAMES | {"rng": rng, "direct": d, "n": n}) for code, rng, d in sides]
    number = max(1, int(0.002 / min(timers[1].repeat(3, 1))))
    return [[timer.timeit(number) / number * 1e9 for timer in timers] for _ in range(ROUNDS)]


def main() -> None:
    ours, theirs = lanefill.Generator(1), np.random.default_rng(1)
    check = ours.standard_normal(65536)
    if not (abs(check.mean()) < 0.03 and abs(check.std() - 1) < 0.03):
        raise SystemExit("the values are not standard normals")
    print(
        f"lanefill {lanefill.__version__} on {ours.backend}, NumPy {np.__version__}; medians of {ROUNDS} rounds"
    )
    print(f"{'call':50}{'lanefill, ns':>14}{'NumPy, ns':>14}{'ratio':>8}{'target':>8}")
    for target, call in ((target, call) for target, calls in CASES.items() for call in calls):
        rounds = race(call, ours, theirs)
        own, other = (statistics.median(times) for times in zip(*rounds, strict=True))
        ratio = statistics.median(slow / fast for fast, slow in rounds)
        verdict = "met" if ratio >= target else "MISSED"
        print(f"{call.partition(' | ')[0]:50}{own:14.0f}{other:14.0f}{ratio:8.2f}{target:8}  {verdict}")
    print(f"\n{'ratio at each size':50}", *(f"{n!s:>6}" for n in SIZES))
    for call in SHORT:
        races = (race(call, ours, theirs, n) for n in SIZES)
        print(
            f"{call:50}", *(f"{statistics.median(slow / fast for fast, slow in each):6.2f}" for each in races)
        )


if __name__ == "__main__":
    parts = {"methods": main, "changing": bench_changing.main, "models": bench_models.main}
    for part in sys.argv[1:] or parts:
        parts[part]()

"""Times lanefill against its peers in one process, and prints rows as docs/figures/README.md describes.

Usage: compare.py PLAIN_LIBRARY NATIVE_LIBRARY, the two builds of this folder's crate.
"""

import ctypes
import importlib.metadata
import re
import statistics
import sys
import time
from functools import partial

import mkl
import numpy as np
import randompack
from mkl import Fills
from scipy.special import ndtri
from scipy.stats.qmc import Sobol

# Enough to hide the cost of a call from Python, and few enough to stay in the second-level cache.
SIZE = 65_536

DIM = 64

# Each law and whether it is in f32. Those with the method `table` race the peers' plain law.
TABLES = ["normal(", "gamma(2.5, ", "gamma(0.5, ", "chi-square(4, ", "beta(2, 2, ", "beta(0.5, 0.5, "]
ROWS = [(law, single) for law in mkl.CALLS for single in (False, True)[: 1 + (law == "normal")]]
ROWS += [(f"{law}method=table)", False) for law in TABLES] + [("normal(method=table)", True)]
BACKENDS = ["avx512", "avx2"]
PACKAGES = ["NumPy", "SciPy", "randompack", "MKL"]


def rust(path: str, who: str, law: str, single: bool) -> Fills:
    library = ctypes.CDLL(path)
    library.make.restype = ctypes.c_void_p
    job = library.make(who.encode(), law.encode(), ctypes.c_bool(single), ctypes.c_size_t(SIZE))
    return {"": partial(library.run, ctypes.c_void_p(job))} if job else {}


def numpy_fills(law: str, single: bool) -> Fills:
    out = np.ones(SIZE, np.float32 if single else np.float64)
    calls: dict[str, tuple[str, tuple[float, ...], dict[str, object]]] = {
        "uniform": ("random", (), {"out": out}),
        "normal": ("standard_normal", (), {"out": out, "dtype": out.dtype}),
        "exponential": ("standard_exponential", (), {"out": out}),
        "lognormal": ("lognormal", (0, 1, SIZE), {}),
        "gamma(2.5)": ("standard_gamma", (2.5,), {"out": out}),
        "beta(2, 2)": ("beta", (2, 2, SIZE), {}),
        "poisson(10)": ("poisson", (10, SIZE), {}),
        "poisson(1000)": ("poisson", (1000, SIZE), {}),
        "binomial(100, 0.3)": ("binomial", (100, 0.3, SIZE), {}),
    }
    if law not in calls:
        return {}
    name, arguments, keywords = calls[law]
    engines = {kind.__name__: np.random.Generator(kind(1)) for kind in (np.random.PCG64, np.random.SFC64)}
    return {engine: partial(getattr(rng, name), *arguments, **keywords) for engine, rng in engines.items()}


def randompack_fills(law: str, single: bool) -> Fills:
    calls: dict[str, tuple[str, dict[str, float]]] = {
        "uniform": ("unif", {}),
        "normal": ("normal", {}),
        "exponential": ("exp", {}),
        "lognormal": ("lognormal", {}),
        "gamma(2.5)": ("gamma", {"shape": 2.5}),
        "beta(2, 2)": ("beta", {"a": 2, "b": 2}),
    }
    if law not in calls:
        return {}
    (name, keywords), out = calls[law], np.ones(SIZE, np.float32 if single else np.float64)
    engines = ["x256++simd", "x256**simd", "sfc64simd"]
    return {engine: partial(getattr(randompack.Rng(engine), name), out=out, **keywords) for engine in engines}


def race(fills: Fills, rounds: int) -> dict[str, float]:
    """The median ns a value. The fills take turns, and each warms its buffer again before it is timed."""
    times: dict[str, list[float]] = {name: [] for name in fills}
    for _ in range(rounds):
        for name, fill in fills.items():
            fill()
            start, count = time.perf_counter(), 0
            while (spent := time.perf_counter() - start) < 0.002:
                fill()
                count += 1
            times[name].append(spent * 1e9 / count / SIZE)
    return {name: statistics.median(each) for name, each in times.items()}


def contestant(who: str, way: str) -> str:
    """An entrant's name in the data file: with its version if it is a Python package, and MKL's with its way."""
    if who in BACKENDS:
        return f"lanefill {who}"
    version = f" {importlib.metadata.version(who)}" if who in PACKAGES else ""
    return who + version + (f" ({way})" if who == "MKL" else "")


def report(section: str, case: str, entrants: dict[str, Fills]) -> None:
    """Prints a row for the fastest way of each entrant."""
    heats = {who: race(fills, 3) for who, fills in entrants.items() if fills}
    best = {who: min(times, key=times.__getitem__) for who, times in heats.items()}
    for who, ns in race({who: entrants[who][way] for who, way in best.items()}, 41).items():
        print(section, case, contestant(who, best[who]), f"{ns:.2f}", "ns/value", sep="\t", flush=True)


def time_law(ours: str, single: bool, approximate: bool, plain: str, native: str) -> None:
    law = re.sub(r"\(method=table\)|, method=table", "", ours)
    ways = mkl.fills(law, single, SIZE).items()
    entrants = {backend: rust(plain, backend, ours, single) for backend in BACKENDS} | {
        "rand_distr": rust(plain, "rand_distr", law, single),
        "stochastic-rs": rust(native, "", law, single),
        "NumPy": numpy_fills(law, single),
        "randompack": randompack_fills(law, single),
        "MKL": {way: fill for way, fill in ways if approximate or mkl.APPROXIMATE not in way},
    }
    report("peers", ours + " f32" * single + ", approximations allowed" * approximate, entrants)


def time_sobol(plain: str) -> None:
    raw, scrambled, count = Sobol(DIM, scramble=False), Sobol(DIM, rng=1), SIZE // DIM
    directions = Sobol(DIM, scramble=False, bits=32)._sv
    rows: list[tuple[str, str, dict[str, Fills]]] = [
        (
            "unscrambled",
            "uniform",
            {"SciPy": {"": partial(raw.random, count)}, "MKL": mkl.sobol(directions, SIZE)},
        ),
        ("scrambled", "uniform", {"SciPy": {"": partial(scrambled.random, count)}}),
        ("scrambled", "normal", {"SciPy": {"": lambda: ndtri(scrambled.random(count))}}),
    ]
    for kind, law, peers in rows:
        ours = {backend: rust(plain, backend, f"{kind}:{law}", False) for backend in BACKENDS}
        report("sobol-peers", f"{kind} {law}", ours | peers)


def main() -> None:
    _, plain, native = sys.argv
    for law, single in ROWS:
        time_law(law, single, False, plain, native)
    for law in ("poisson(10)", "poisson(1000)"):
        time_law(law, False, True, plain, native)
    time_sobol(plain)


if __name__ == "__main__":
    main()

"""Times lanefill against its peers in one process, and prints a Markdown table.

Usage: compare.py PLAIN_LIBRARY NATIVE_LIBRARY, the two builds of this folder's crate.
"""

import ctypes
import importlib.metadata
import platform
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import mkl
import numpy as np
import randompack

Fills = dict[str, Callable[[], object]]

# Enough to hide the cost of a call from Python, and few enough to stay in the second-level cache.
SIZE = 65_536

# Each law, whether it is in f32, and its target on AVX-512 as a multiple of the fastest peer.
ROWS: list[tuple[str, bool, float | None]] = [
    ("uniform", False, 1.2),
    ("normal", False, 3),
    ("normal", True, 4),
    ("exponential", False, 3),
    ("lognormal", False, 2.5),
    ("gamma(2.5)", False, 4),
    ("beta(2, 2)", False, 3),
    ("poisson(10)", False, 5),
    ("poisson(1000)", False, 4),
    ("binomial(100, 0.3)", False, 10),
    ("poisson(10)", False, None),
    ("poisson(1000)", False, None),
]
PEERS = ["rand_distr", "stochastic-rs", "NumPy", "randompack", "MKL"]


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


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    name = fields.get("model name", platform.processor())
    if "AMD" in fields.get("vendor_id", ""):
        return f"{name}. **MKL takes a generic code path on AMD processors**, so it is slower than on Intel's"
    return f"{name}. MKL takes its tuned code path only on Intel processors, and a generic one on AMD's"


def row(law: str, single: bool, target: float | None, plain: str, native: str) -> str:
    """One line of the table. Only a line with no target admits an approximate method."""
    ways = mkl.fills(law, single, SIZE).items()
    entrants = {
        "avx512": rust(plain, "avx512", law, single),
        "avx2": rust(plain, "avx2", law, single),
        "rand_distr": rust(plain, "rand_distr", law, single),
        "stochastic-rs": rust(native, "", law, single),
        "NumPy": numpy_fills(law, single),
        "randompack": randompack_fills(law, single),
        "MKL": {way: fill for way, fill in ways if target is None or mkl.APPROXIMATE not in way},
    }
    heats = {who: race(fills, 7) for who, fills in entrants.items() if fills}
    best = {who: min(times, key=times.__getitem__) for who, times in heats.items()}
    ns = race({who: entrants[who][way] for who, way in best.items()}, 101)
    fastest = min(ns[peer] for peer in PEERS if peer in ns)
    cells = [f"`{law}`" + " `f32`" * single + ", approximations allowed" * (target is None)]
    cells += [f"{ns[peer]:.2f}" if peer in ns else "" for peer in PEERS]
    cells += [best.get("MKL", "")]
    cells += [
        f"{ns[b]:.2f}, **{fastest / ns[b]:.1f}×**" if b in ns else "lacking" for b in ("avx512", "avx2")
    ]
    cells += [f"{target}×" if target else ""]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    wanted = ("numpy", "randompack", "mkl")
    versions = sorted(f"{d.name} {d.version}" for d in importlib.metadata.distributions() if d.name in wanted)
    print(f"Processor: {processor()}. Versions: {', '.join(versions)}.\n")
    print(f"| ns a value | {' | '.join(PEERS)} | MKL's fastest | avx512 | avx2 | avx512 target |")
    print("|---|" + "--:|" * len(PEERS) + "---|--:|--:|--:|")
    for law, single, target in ROWS:
        print(row(law, single, target, sys.argv[1], sys.argv[2]), flush=True)


if __name__ == "__main__":
    main()

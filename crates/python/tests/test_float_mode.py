"""The caller's floating-point mode changes no value, and is left as it was."""

import ctypes
import platform
import sys

import lanefill
import numpy as np
import pytest
from lanefill import Generator, Law

pytestmark = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="sets MXCSR through glibc"
)

MIXTURE = "mixture([0.7, 0.3], [normal, normal(4, 0.5)], method=table)"
SHAPES = np.full(70_000, 0.002)
PROBABILITIES = np.linspace(0.001, 0.999, 500)
CALLS = {
    "table": lambda: Generator(1).sample(Law(MIXTURE), 2000),
    "threads": lambda: Generator(1).gamma(0.002, size=500_000, threads=2),
    "array": lambda: Generator(1).gamma(SHAPES),
    "single": lambda: np.array([rng.gamma(0.002) for rng in [Generator(1)] for _ in range(500)]),
    "quantile": lambda: Law("gamma(0.002)").quantile(PROBABILITIES),
    "cdf": lambda: Law("lognormal(0, 0.1)").cdf(PROBABILITIES),
    "points": lambda: lanefill.Sobol(2, 1).sample(Law("gamma(0.002)"), 1024),
    "density": lambda: Generator(1).sample(Law.from_density(lambda x: np.exp(-x * x)), 500),
}


@pytest.mark.parametrize("bits", [0x8040, 0x4000], ids=["flush-to-zero", "round-up"])
@pytest.mark.parametrize("name", CALLS)
def test_a_call_gives_its_usual_bits(name, bits):
    libm = ctypes.CDLL("libm.so.6")
    saved, after = (ctypes.c_uint32 * 8)(), (ctypes.c_uint32 * 8)()
    libm.fegetenv(saved)
    expected = CALLS[name]()
    libm.fesetenv((ctypes.c_uint32 * 8)(*saved[:7], saved[7] | bits))
    try:
        got = CALLS[name]()
        libm.fegetenv(after)
    finally:
        libm.fesetenv(saved)
    assert got.tobytes() == expected.tobytes()
    assert after[7] & 0xE040 == bits

"""Intel MKL's VSL fills, by every generator and method."""

import ctypes
import sys
from collections.abc import Callable
from ctypes import c_double, c_float, c_int, c_void_p
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The constants of mkl_vsl_defines.h, in units of 2^20.
GENERATORS = {
    "MCG31": 1,
    "R250": 2,
    "MRG32K3A": 3,
    "MCG59": 4,
    "WH": 5,
    "MT19937": 8,
    "MT2203": 9,
    "SFMT19937": 13,
    "ARS5": 15,
    "PHILOX4X32X10": 16,
}

# This method maps a normal to a count. At mean 10 it yields a 1 about 4% too seldom.
APPROXIMATE = "POISNORM"

# For each law: the function, its methods in order, and its parameters.
CALLS: dict[str, tuple[str, list[str], list[Any]]] = {
    "uniform": ("dRngUniform", ["STD"], [0.0, 1.0]),
    "normal": ("dRngGaussian", ["BOXMULLER", "BOXMULLER2", "ICDF"], [0.0, 1.0]),
    "exponential": ("dRngExponential", ["ICDF"], [0.0, 1.0]),
    "lognormal": ("dRngLognormal", ["BOXMULLER2", "ICDF"], [0.0, 1.0, 0.0, 1.0]),
    "gamma(2.5)": ("dRngGamma", ["GNORM"], [2.5, 0.0, 1.0]),
    "gamma(0.5)": ("dRngGamma", ["GNORM"], [0.5, 0.0, 1.0]),
    "chi-square(4)": ("dRngChiSquare", ["CHI2GAMMA"], [4]),
    "beta(2, 2)": ("dRngBeta", ["CJA"], [2.0, 2.0, 0.0, 1.0]),
    "beta(0.5, 0.5)": ("dRngBeta", ["CJA"], [0.5, 0.5, 0.0, 1.0]),
    "laplace": ("dRngLaplace", ["ICDF"], [0.0, 1.0]),
    "weibull(1.5)": ("dRngWeibull", ["ICDF"], [1.5, 0.0, 1.0]),
    "cauchy": ("dRngCauchy", ["ICDF"], [0.0, 1.0]),
    "rayleigh": ("dRngRayleigh", ["ICDF"], [0.0, 2**0.5]),
    "gumbel": ("dRngGumbel", ["ICDF"], [0.0, 1.0]),
    "multivariate-normal([0, 0], [[1, 0.6], [0.6, 1]])": (
        "dRngGaussianMV",
        ["BOXMULLER", "BOXMULLER2", "ICDF"],
        [2, 0, [0, 0], [1, 0, 0.6, 0.8]],
    ),
    "bits": ("iRngUniformBits64", ["STD"], []),
    "integers(1, 6)": ("iRngUniform", ["STD"], [1, 7]),
    "bernoulli(0.3)": ("iRngBernoulli", ["ICDF"], [0.3]),
    "geometric(0.2)": ("iRngGeometric", ["ICDF"], [0.2]),
    "poisson(10)": ("iRngPoisson", ["PTPE", APPROXIMATE], [10.0]),
    "poisson(1000)": ("iRngPoisson", ["PTPE", APPROXIMATE], [1000.0]),
    "binomial(100, 0.3)": ("iRngBinomial", ["BTPE"], [100, 0.3]),
    "negative-binomial(3.5, 0.4)": ("iRngNegBinomial", ["NBAR"], [3.5, 0.4]),
    "hypergeometric(60, 140, 50)": ("iRngHypergeometric", ["H2PE"], [200, 50, 60]),
    "multinomial(20, [0.2, 0.3, 0.1, 0.4])": (
        "iRngMultinomial",
        ["MULTPOISSON"],
        [20, 4, [0.2, 0.3, 0.1, 0.4]],
    ),
}
# The laws whose calls count rows, with the length of one.
ROWS = {"dRngGaussianMV": 2, "iRngMultinomial": 4}

Fills = dict[str, Callable[[], object]]
PATH = next(Path(sys.prefix, "lib").glob("libmkl_rt.so*"), None)


def fills(law: str, single: bool, size: int) -> Fills:
    """Each way that MKL has to fill a buffer, by name. There are none where it is not installed."""
    if PATH is None:
        return {}
    library, (name, methods, parameters) = ctypes.CDLL(str(PATH)), CALLS[law]
    out = np.ones(size, np.int64 if law == "bits" else np.int32 if name[0] == "i" else "f" if single else "d")
    real: Any = c_float if single else c_double
    arguments = [
        c_int(x) if isinstance(x, int) else (real * len(x))(*x) if isinstance(x, list) else real(x)
        for x in parameters
    ]
    function, pointer = library["vs" + name[1:] if single else "v" + name], out.ctypes.data_as(c_void_p)
    found: Fills = {}
    for generator, number in GENERATORS.items():
        stream = c_void_p()
        if library.vslNewStream(ctypes.byref(stream), number << 20, 1) != 0:
            continue
        for index, method in enumerate(methods):
            fill = partial(function, index, stream, size // ROWS.get(name, 1), pointer, *arguments)
            # Some generators have no 64-bit words.
            if fill() == 0 and out.std() > 0:
                found[f"{generator}, {method}"] = fill
    if not found:
        raise RuntimeError(f"MKL failed to fill {law}")
    return found


def sobol(directions: NDArray[np.uint32], size: int) -> Fills:
    """Unscrambled uniforms. MKL has only 40 dimensions of its own, so it takes 32 direction numbers for each."""
    if PATH is None:
        return {}
    library, stream, out = ctypes.CDLL(str(PATH)), c_void_p(), np.ones(size)
    # The flags say that direction numbers follow, those of the first dimension too.
    setup = np.array([len(directions), 1, 4 | 8, *directions.ravel()], np.uint32)
    status = library.vslNewStreamEx(ctypes.byref(stream), 6 << 20, len(setup), setup.ctypes.data_as(c_void_p))
    fill = partial(
        library.vdRngUniform, 0, stream, size, out.ctypes.data_as(c_void_p), c_double(0), c_double(1)
    )
    if status != 0 or fill() != 0 or abs(out.mean() - 0.5) > 0.01:
        raise RuntimeError("MKL failed to make Sobol points")
    return {"SOBOL": fill}

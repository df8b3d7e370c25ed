"""Intel MKL's VSL fills, by every generator and method."""

import ctypes
import sys
from collections.abc import Callable
from ctypes import c_double, c_float, c_int, c_void_p
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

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
CALLS: dict[str, tuple[str, list[str], list[float]]] = {
    "uniform": ("Uniform", ["STD"], [0.0, 1.0]),
    "normal": ("Gaussian", ["BOXMULLER", "BOXMULLER2", "ICDF"], [0.0, 1.0]),
    "exponential": ("Exponential", ["ICDF"], [0.0, 1.0]),
    "lognormal": ("Lognormal", ["BOXMULLER2", "ICDF"], [0.0, 1.0, 0.0, 1.0]),
    "gamma(2.5)": ("Gamma", ["GNORM"], [2.5, 0.0, 1.0]),
    "beta(2, 2)": ("Beta", ["CJA"], [2.0, 2.0, 0.0, 1.0]),
    "poisson(10)": ("Poisson", ["PTPE", APPROXIMATE], [10.0]),
    "poisson(1000)": ("Poisson", ["PTPE", APPROXIMATE], [1000.0]),
    "binomial(100, 0.3)": ("Binomial", ["BTPE"], [100, 0.3]),
}


def fills(law: str, single: bool, size: int) -> dict[str, Callable[[], object]]:
    """Each way that MKL has to fill a buffer, by name. There are none where it is not installed."""
    path = next(Path(sys.prefix, "lib").glob("libmkl_rt.so*"), None)
    if path is None:
        return {}
    library = ctypes.CDLL(str(path))
    name, methods, parameters = CALLS[law]
    letter = "i" if name in ("Poisson", "Binomial") else "s" if single else "d"
    out = np.ones(size, {"i": np.int32, "s": np.float32, "d": np.float64}[letter])
    real: Any = c_float if single else c_double
    arguments = [c_int(x) if isinstance(x, int) else real(x) for x in parameters]
    function, pointer = library[f"v{letter}Rng{name}"], out.ctypes.data_as(c_void_p)
    found: dict[str, Callable[[], object]] = {}
    for generator, number in GENERATORS.items():
        stream = c_void_p()
        if library.vslNewStream(ctypes.byref(stream), number << 20, 1) != 0:
            continue
        for index, method in enumerate(methods):
            fill = partial(function, index, stream, size, pointer, *arguments)
            if fill() != 0 or not out.std() > 0:
                raise RuntimeError(f"MKL failed to fill {law} by {generator} and {method}")
            found[f"{generator}, {method}"] = fill
    return found

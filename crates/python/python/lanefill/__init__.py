"""Fast batch sampling from any distribution, with the same bits on every machine. Not for cryptography.

`Generator` is a `numpy.random.Generator`. `Law` holds a law that is made from text or from a
density, and `model` makes one from a plain Python function of one path. `Sobol`, `LatinHypercube` and `Antithetic` are
point sets. Two modules need their own import and library:
`lanefill.dask` makes lazy arrays, and `lanefill.qmc` has engines for SciPy.
"""

# Dask's `permutation` looks for `arange` in the package of the bit generator.
from numpy import arange as arange

from . import _native, random
from ._bit_generator import BitGenerator
from ._generator import Generator, default_rng
from ._law import Law
from ._models.model import Model, model
from ._native import PerformanceWarning
from ._points import Antithetic, LatinHypercube, Sobol

__all__ = [
    "Antithetic",
    "BitGenerator",
    "Generator",
    "LatinHypercube",
    "Law",
    "Model",
    "PerformanceWarning",
    "Sobol",
    "default_rng",
    "model",
    "random",
]
__version__: str = _native.VERSION

"""Fast batch sampling from any distribution, with the same bits on every machine. Not for cryptography.

`Generator` has the methods of `numpy.random.Generator`. `Law` holds a law that is made from text or from a
density. `lanefill.dask`, which needs Dask and its own import, makes lazy arrays.
"""

from . import _native
from ._generator import Generator, default_rng
from ._law import Law

__all__ = ["Generator", "Law", "default_rng"]
__version__: str = _native.VERSION

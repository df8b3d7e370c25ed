"""The names of `numpy.random` that lanefill has. Dask looks for them here."""

from ._bit_generator import BitGenerator
from ._generator import Generator, default_rng

__all__ = ["BitGenerator", "Generator", "default_rng"]

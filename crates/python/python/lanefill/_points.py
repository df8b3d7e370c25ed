"""Sobol points, Latin hypercubes and antithetic pairs."""

import threading
import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Self, SupportsIndex

from numpy.typing import DTypeLike, NDArray

from ._arguments import natural, truth
from ._law import Law, as_law
from ._native import PointsBase
from ._seeds import Seed, seed_and_stream

Laws = Law | str | Sequence[Law | str]

# A law's text would otherwise build its table in every call.
_parsed = lru_cache(64)(Law)


def as_laws(laws: Laws) -> Law | list[Law]:
    def one(law: Law | str) -> Law:
        # A file may have changed since it was read.
        return _parsed(law) if isinstance(law, str) and "@" not in law else as_law(law)

    return one(laws) if isinstance(laws, Law | str) else list(map(one, laws))


class Points:
    """A place in a set of points. Threads may share one, and then take turns."""

    def __init__(self, kind: str, dim: SupportsIndex, count: int, seed: Seed, stream: SupportsIndex) -> None:
        self.__setstate__(((kind, natural("dim", dim, 32), count, *seed_and_stream(seed, stream)), 0))

    def __getstate__(self) -> tuple[tuple[str, int, int, int, int], int]:
        return self._design, self._position

    def __setstate__(self, state: tuple[tuple[str, int, int, int, int], int]) -> None:
        self._design, self._position = state
        self._native, self._lock, self._warned = PointsBase(*self._design), threading.RLock(), False

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return self._design[1]

    @property
    def seed(self) -> int:
        """The seed, also if it came from the operating system."""
        return self._design[3]

    @property
    def stream(self) -> int:
        """The stream's number. Each is an independent replicate."""
        return self._design[4]

    @property
    def position(self) -> int:
        """The number of the next point."""
        return self._position

    def sample(
        self,
        law: Laws,
        n: SupportsIndex,
        *,
        dtype: DTypeLike | None = None,
        out: NDArray[Any] | None = None,
        threads: int | None = 1,
    ) -> NDArray[Any]:
        """The next `n` points, a row each, through the quantiles of `law`.

        That is one law for every coordinate, a list with one for each, or a multivariate normal, a copula or a
        Brownian path. After an error, the set has not moved.
        """
        laws = as_laws(law)
        with self._lock:
            count = self._checked(n)
            rows = self._native.rows(laws, self._position, count, dtype, out, threads)
            self._position += count
        return rows

    def skip(self, n: SupportsIndex) -> Self:
        """Moves past `n` points, in constant time."""
        with self._lock:
            self._native.require(self._position, count := natural("n", n))
            self._position += count
        return self

    def _checked(self, n: SupportsIndex) -> int:
        """The number of points to make next, if the set has them."""
        self._native.require(self._position, count := natural("n", n))
        if isinstance(self, Sobol) and count & (count - 1) and not self._warned:
            message = f"Sobol points are balanced only in runs of a power of two, and {count} is not one"
            warnings.warn(message, stacklevel=3)
            self._warned = True
        return count

    def __repr__(self) -> str:
        place = f"dimension {self.dim}, seed {self.seed}, stream {self.stream}, at point {self._position}"
        return f"<lanefill.{type(self).__name__} of {place}>"


class Sobol(Points):
    """Sobol's 2**52 points in up to 21,201 dimensions, with Owen's scrambling unless `scramble` is false."""

    # Pickles name the classes by their public paths.
    __module__ = "lanefill"

    def __init__(
        self, dim: SupportsIndex, seed: Seed = None, stream: SupportsIndex = 0, scramble: bool = True
    ) -> None:
        super().__init__("sobol" if truth("scramble", scramble) else "unscrambled", dim, 0, seed, stream)


class LatinHypercube(Points):
    """`count` points, of which each coordinate has one in each of `count` equally likely intervals."""

    __module__ = "lanefill"

    def __init__(
        self, dim: SupportsIndex, count: SupportsIndex, seed: Seed = None, stream: SupportsIndex = 0
    ) -> None:
        super().__init__("latin", dim, natural("count", count), seed, stream)


class Antithetic(Points):
    """Independent pairs of points: row 2i comes from uniforms u, and row 2i + 1 from 1 - u."""

    __module__ = "lanefill"

    def __init__(self, dim: SupportsIndex, seed: Seed = None, stream: SupportsIndex = 0) -> None:
        super().__init__("antithetic", dim, 0, seed, stream)

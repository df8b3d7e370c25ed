"""Sobol points, Latin hypercubes and antithetic pairs."""

import os
import threading
import warnings
from collections.abc import Sequence
from typing import Any, Self, SupportsIndex

from numpy.typing import DTypeLike

from ._arguments import natural, truth
from ._law import Law, as_law
from ._native import LawBase, PointsBase
from ._results import sample_structured
from ._seeds import Seed, seed_and_stream

Laws = Law | str | Sequence[Law | str]

# It guards the positions of all sets. It is held only to claim points, and never while they are made.
_claiming = threading.RLock()


def _renew_lock() -> None:
    """Gives a forked child a free lock, since the thread that held the old one does not exist there."""
    global _claiming
    _claiming = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _as_laws(items: list[Law | str], dim: int) -> list[Law]:
    """The laws of a list. One of the wrong length for points of dimension `dim` is refused before any is set up."""
    if items and len(items) != dim and all(map(_takes_one_coordinate, items)):
        raise ValueError(f"the law takes points of dimension {len(items)}, but these have {dim}")
    built: dict[Law | str, Law] = {}
    for index, item in enumerate(items):
        try:
            if not isinstance(item, Law | str) or item not in built:
                built[item] = as_law(item)
        except (TypeError, ValueError, OSError) as error:
            raise type(error)(f"{error}, in laws[{index}]") from None
    return [built[item] for item in items]


def _takes_one_coordinate(law: object) -> bool:
    return isinstance(law, str) and LawBase._is_single(law) or isinstance(law, Law) and law.shape == ()


class Points:
    """A place in a set of points. Threads may share one: each call takes its own stretch of the points."""

    def __init__(self, kind: str, dim: SupportsIndex, count: int, seed: Seed, stream: SupportsIndex) -> None:
        self.__setstate__(((kind, natural("dim", dim, 32), count, *seed_and_stream(seed, stream)), 0))

    def __getstate__(self) -> tuple[tuple[str, int, int, int, int], int]:
        return self._design, self._position

    def __setstate__(self, state: tuple[tuple[str, int, int, int, int], int]) -> None:
        self._design, self._position = state
        self._native = PointsBase(*self._design)
        self._warned = False
        # The last list that was sampled, and its laws with their tables.
        self._last_list: tuple[list[Law | str], list[Law]] | None = None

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
        out: Any = None,
        threads: int | None = 1,
    ) -> Any:
        """The next `n` points, a row each, through the quantiles of `law`.

        That is one law for every coordinate; a multivariate normal, a copula or a Brownian path; or a list of laws of
        either kind, which share the coordinates. A model runs a path for each point, and gives the structure that its
        function returns. After an error the set has not moved, unless another thread has taken points since.
        """
        count = self._checked(n)
        laws = self._laws(law)
        results = laws._results() if isinstance(laws, Law) else None
        start = self._claim(count)

        def fill(_size: object, out: Any) -> Any:
            return self._native.rows(laws, start, count, dtype, out, threads)

        try:
            return fill(count, out) if results is None else sample_structured(results, fill, count, out)
        except BaseException:
            with _claiming:
                if self._position == start + count:
                    self._position = start
            raise

    def skip(self, n: SupportsIndex) -> Self:
        """Moves past `n` points, in constant time."""
        self._claim(natural("n", n))
        return self

    def _claim(self, count: int) -> int:
        """Moves past some points, and returns the number of the first."""
        with _claiming:
            start = self._position
            self._native.require(start, count)
            self._position = start + count
        return start

    def _laws(self, given: Laws) -> Law | list[Law]:
        """The laws of a call. The set keeps its last list, which may be too long for the memory of recent texts."""
        if isinstance(given, Law | str):
            return as_law(given)
        items = list(given)
        last = self._last_list
        if last is not None and all(isinstance(item, Law | str) for item in items) and last[0] == items:
            return last[1]
        laws = _as_laws(items, self.dim)
        # A file may have changed by the next call.
        if not any(isinstance(item, str) and "@" in item for item in items):
            self._last_list = items, laws
        return laws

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

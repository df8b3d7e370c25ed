"""lanefill's point sets as engines of `scipy.stats.qmc`, for `scipy.integrate.qmc_quad` and the like."""

import copy
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.stats.qmc import QMCEngine

from . import _points
from ._arguments import natural, truth

__all__ = ["Antithetic", "LatinHypercube", "Sobol"]


def _source_of(rng: Any, seed: Any) -> Any:
    """An engine's `rng` or `seed`, as one of the kinds that every release of SciPy takes."""
    if rng is not None and seed is not None:
        raise TypeError("got multiple values for the seed: give either rng or seed")
    given = seed if rng is None else rng
    if isinstance(given, int | np.integer | np.random.RandomState):
        return given
    return np.random.default_rng(given)


def _copy_of(rng: Any) -> Any:
    """A deep copy of a generator with its `SeedSequence`, which `deepcopy` loses in NumPy 1."""
    if isinstance(rng, np.random.RandomState):
        return copy.deepcopy(rng)
    bits = type(rng.bit_generator)(copy.deepcopy(rng.bit_generator.seed_seq))
    bits.state = rng.bit_generator.state
    return np.random.Generator(bits)


class _Engine(QMCEngine):  # type: ignore[misc]
    """An integer `rng` or `seed` gives the points of that seed. Anything else that SciPy takes draws one."""

    rng: Any
    optimization_method: Any
    # Pickles of earlier releases lack this attribute.
    scramble = True

    def __init__(
        self,
        d: int,
        *,
        scramble: bool = True,
        optimization: str | None = None,
        rng: Any = None,
        seed: Any = None,
    ) -> None:
        source = _source_of(rng, seed)
        # Older releases of SciPy take only `seed`, and newer ones keep it.
        super().__init__(d, optimization=optimization, seed=source)
        self.scramble = truth("scramble", scramble)
        is_number = isinstance(source, int | np.integer)
        self._seed = int(source) if is_number else int.from_bytes(self.rng.bytes(8))
        if isinstance(source, np.random.RandomState):
            # SciPy spawns replicates from the engine's generator, and cannot do so from a `RandomState`.
            self.rng = np.random.default_rng(self._seed)
        self.rng_seed = _copy_of(self.rng)
        # `qmc_quad` builds each further replicate from these arguments, and so scrambles it.
        self._init_quad: dict[str, Any] = {"d": d, "optimization": optimization}
        self._rewind()

    def _start(self, dim: int) -> _points.Points:
        """The point set, at its first point."""
        return _points.Antithetic(dim, self._seed)

    def _rewind(self) -> None:
        self.num_generated = 0
        # SciPy allows an engine of no dimensions, and a point set has at least one.
        self._points = self._start(max(self.d, 1))
        if self.optimization_method is not None:
            self.optimization_method = partial(self.optimization_method, rng=self.rng)

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        if workers != -1 and workers < 1:
            raise ValueError(f"workers must be -1 or at least 1, got {workers}")
        rows: NDArray[np.float64] = self._points.sample(
            "uniform", n, threads=None if workers == -1 else workers
        )
        return rows if self.d else rows[:, :0]

    def random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        """The next `n` points, a row each. `workers` is the most threads to use, or -1 for all cores."""
        return np.asarray(super().random(natural("n", n), workers=workers))

    def reset(self) -> Self:
        """Goes back to the first point, and to the first of the replicates that SciPy spawns."""
        self.rng = _copy_of(self.rng_seed)
        self._rewind()
        return self

    def fast_forward(self, n: int) -> Self:
        """Moves past `n` points, in constant time."""
        count = natural("n", n)
        self._points.skip(count)
        self.num_generated += count
        return self


class Antithetic(_Engine):
    """The uniforms of `lanefill.Antithetic`."""

    def _start(self, dim: int) -> _points.Points:
        if not self.scramble:
            raise ValueError("antithetic pairs are always random, so scramble must be True")
        return super()._start(dim)


class Sobol(_Engine):
    """The uniforms of `lanefill.Sobol`."""

    def _start(self, dim: int) -> _points.Points:
        return _points.Sobol(dim, self._seed, scramble=self.scramble)

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        # As in SciPy, only a call at the first point warns of a count that is not a power of two.
        self._points._warned = self.num_generated > 0
        return super()._random(n, workers=workers)

    def random_base2(self, m: int) -> NDArray[np.float64]:
        """The next 2**m points. As in SciPy, they must bring the number of points so far to a power of two."""
        count = 1 << natural("m", m, 6)
        total = self.num_generated + count
        if total & (total - 1):
            raise ValueError(
                "The balance properties of Sobol' points require n to be a power of 2, and "
                f"{self.num_generated} points so far and 2**{m} more make {total}. Call random to go on anyway."
            )
        return self.random(count)


class LatinHypercube(_Engine):
    """As in SciPy, each call of `random` is a whole hypercube. Its stream is the number of points before it.

    With `scramble=False`, each point is at the centre of its cell.
    """

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        self._points = _points.LatinHypercube(max(self.d, 1), max(n, 1), self._seed, self.num_generated)
        rows = super()._random(n, workers=workers)
        if self.scramble:
            return rows
        # Each cell holds one point, so a point's rank is the number of its cell.
        cells = rows.argsort(axis=0).argsort(axis=0)
        return np.asarray((cells + 0.5) / n)

    def fast_forward(self, n: int) -> Self:
        """Moves past a hypercube of `n` points."""
        self.num_generated += natural("n", n)
        return self

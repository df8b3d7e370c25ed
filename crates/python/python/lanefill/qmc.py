"""lanefill's point sets as engines of `scipy.stats.qmc`, for `scipy.integrate.qmc_quad` and the like."""

from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.stats.qmc import QMCEngine

from . import _points

__all__ = ["Antithetic", "LatinHypercube", "Sobol"]


class _Engine(QMCEngine):  # type: ignore[misc]
    """An integer `rng` or `seed` gives the points of that seed. Anything else that SciPy takes draws one."""

    def __init__(self, d: int, *, rng: Any = None, seed: Any = None) -> None:
        given = seed if rng is None else rng
        # Older releases of SciPy take only `seed`, and newer ones keep it.
        super().__init__(d, seed=given)
        self._seed = int(given) if isinstance(given, int | np.integer) else int.from_bytes(self.rng.bytes(8))
        self._init_quad: dict[str, Any] = {"d": d}
        self.reset()

    def _start(self) -> _points.Points:
        return _points.Antithetic(self.d, self._seed)

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        return self._points.sample("uniform", n, threads=None if workers == -1 else workers)

    def reset(self) -> Self:
        """Goes back to the first point."""
        self.num_generated, self._points = 0, self._start()
        return self

    def fast_forward(self, n: int) -> Self:
        """Moves past `n` points, in constant time."""
        self._points.skip(n)
        self.num_generated += n
        return self


class Antithetic(_Engine):
    """The uniforms of `lanefill.Antithetic`."""


class Sobol(_Engine):
    """The uniforms of `lanefill.Sobol`."""

    def __init__(self, d: int, *, scramble: bool = True, rng: Any = None, seed: Any = None) -> None:
        self.scramble = scramble
        super().__init__(d, rng=rng, seed=seed)

    def _start(self) -> _points.Points:
        return _points.Sobol(self.d, self._seed, scramble=self.scramble)

    def random_base2(self, m: int) -> NDArray[np.float64]:
        """The next 2**m points."""
        return np.asarray(self.random(2**m))


class LatinHypercube(_Engine):
    """As in SciPy, each call of `random` is a whole hypercube. Its stream is the number of points before it."""

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        self._points = _points.LatinHypercube(self.d, max(n, 1), self._seed, self.num_generated)
        return super()._random(n, workers=workers)

    def fast_forward(self, n: int) -> Self:
        """Moves past a hypercube of `n` points."""
        self.num_generated += n
        return self

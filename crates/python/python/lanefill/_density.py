"""Calling a user's density, whether it takes arrays or one number."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Density = Callable[[Any], Any]


class Truncated(Exception):
    """A function has given integers for some arrays and floats for others.

    `np.vectorize` takes the type of all its results from the first, and cuts the fractions off the rest.
    """


class OnArrays:
    """A density as a function from an array to an array."""

    def __init__(self, density: Density, one_by_one: bool = False) -> None:
        if isinstance(density, np.vectorize) and density.otypes is None:
            density, one_by_one = density.pyfunc, True
        self._density, self._one_by_one = density, one_by_one
        self._kinds: set[str] = set()
        # The first error that stood for a NaN.
        self.swallowed: Exception | None = None

    def __call__(self, x: NDArray[np.float64]) -> Any:
        if not self._one_by_one:
            try:
                y = self._density(x.copy())
            except OverflowError:
                # Some of SciPy's densities give up on a whole array for one x near the end of the floats.
                return (
                    [np.nan] if len(x) == 1 else np.concatenate([self(half) for half in np.array_split(x, 2)])
                )
            except (TypeError, ValueError):
                # That is how `math.exp` and `if` refuse an array. Later on, it is the function's own fault.
                if self._kinds:
                    raise
            else:
                if np.ndim(y) > 0:
                    self._kinds.add(np.asarray(y).dtype.kind)
                    if {"i", "f"} <= self._kinds:
                        raise Truncated
                    return y
            self._one_by_one = True
        return [self._at(point) for point in x.tolist()]

    def _at(self, x: float) -> Any:
        """Python's arithmetic raises where NumPy's gives an infinity or a NaN."""
        try:
            y = self._density(x)
        except (ArithmeticError, ValueError) as error:
            self.swallowed = self.swallowed or error
            return np.nan
        if y is None:
            raise TypeError(f"the density returned None at x = {x}")
        return np.nan if isinstance(y, complex) else y

"""Laws as objects."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from ._arguments import truth
from ._density import Density, OnArrays, Truncated
from ._native import LawBase


class Law(LawBase):
    """A law with fixed parameters, checked and set up once, for `Generator.sample`.

    The text is that of the command line, such as `gamma(2.5)` or `normal(mean=1, sd=2, method=polar)`.
    A parameter written `@path` is read from that file.
    """

    # Pickles name the class by its public path.
    __module__ = "lanefill"

    def __new__(cls, text: str) -> Self:
        if not isinstance(text, str):
            raise TypeError(f"expected a law's text, such as 'gamma(2.5)', got {type(text).__name__}")
        return super().__new__(cls, LawBase._parse(text))

    @classmethod
    def from_density(
        cls,
        density: Density,
        low: float = -np.inf,
        high: float = np.inf,
        u_error: float = 1e-10,
        peaks: Sequence[float] = (),
        *,
        log: bool = False,
    ) -> Self:
        """The law of a density on [low, high], by numerical inversion.

        `density` maps an array to an array, or a number to a number. It need not be normalised, and is only
        called here. With `log`, it gives the density's logarithm. A value x for the uniform u has
        |F(x) - u| <= `u_error`. `peaks` are points at or near narrow peaks, which a search could miss, and
        the very points of any poles. `support` and `mass` show what the search found.
        """
        settings = (float(low), float(high), float(u_error), tuple(map(float, peaks)), truth("log", log))

        def invert(function: OnArrays) -> LawBase:
            try:
                return LawBase._invert(function, *settings)
            except ValueError as error:
                if function.swallowed:
                    raise ValueError(f"{error} (it raised {function.swallowed!r})") from function.swallowed
                raise

        # The search goes far into the tails, where an overflow on the way to 0 is ordinary.
        with np.errstate(all="ignore"):
            try:
                return super().__new__(cls, invert(OnArrays(density)))
            except Truncated:
                return super().__new__(cls, invert(OnArrays(density, one_by_one=True)))

    # Pickles call this by name. They hold the table, since a density may give other values elsewhere or later.
    @classmethod
    def _from_table(cls, table: bytes) -> Self:
        return super().__new__(cls, LawBase._restore(table))

    def __reduce__(self) -> tuple[Any, ...]:
        text = self._text()
        return (type(self)._from_table, (self._table(),)) if text is None else (type(self), (text,))

    # A law never changes, so a copy need not repeat its set-up.
    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __repr__(self) -> str:
        text = self._text()
        return "<Law from a density>" if text is None else f"Law({text!r})"


def as_law(law: Law | str) -> Law:
    return law if isinstance(law, Law) else Law(law)


def element_type(law: Law, dtype: Any) -> np.dtype[Any]:
    """The type that `dtype` stands for, if the law can yield it."""
    asked: np.dtype[Any] = law.dtype if dtype is None else np.dtype(dtype)
    other = np.dtype(np.float32 if law.dtype == np.float64 else np.float64)
    if asked not in (law.dtype, other):
        raise TypeError(f"this law yields {law.dtype} or {other}, not {asked}")
    return asked

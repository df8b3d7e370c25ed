"""Laws as objects."""

import inspect
import reprlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Self

import numpy as np

from ._arguments import truth
from ._density import Density, OnArrays, Truncated
from ._native import LawBase
from ._recent import RecentLaws

_recent = RecentLaws()


class Law(LawBase):
    """A law with fixed parameters, checked and set up once, for `Generator.sample`.

    The text is that of the command line, such as `gamma(2.5)` or `normal(mean=1, sd=2, method=polar)`.
    A parameter written `@path` is read from that file. `str(law)` gives the text back.

    In place of the text, give a law's name and its parameters by theirs: numbers, arrays, other laws or lists of
    laws, and `method`. For example, `Law("truncated", law=Law("gamma(2)"), low=1)`.
    """

    # Pickles name the class by its public path.
    __module__ = "lanefill"

    def __new__(cls, text: str, **parameters: Any) -> Self:
        if not isinstance(text, str):
            raise TypeError(f"expected a law's text, such as 'gamma(2.5)', got {_described(text)}")
        if not parameters:
            return super().__new__(cls, LawBase._parse(text))
        if "(" in text:
            raise ValueError(f"with parameters by name, give the law's name alone, not {reprlib.repr(text)}")
        method = parameters.pop("method", None)
        given = [(name, _parameter(name, value)) for name, value in parameters.items() if value is not None]
        return super().__new__(cls, LawBase._named(text, given, method))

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

    # Pickles call this by name. A worker that unpickles the same law for each of its tasks sets it up once.
    @staticmethod
    def _from_text(text: str) -> "Law":
        return LawBase.__new__(Law, _recent.law_of(text))

    def __reduce__(self) -> tuple[Any, ...]:
        table = self._table()
        if table is not None:
            return type(self)._from_table, (table,)
        # A subclass's constructor may set attributes, so it must run again.
        return (Law._from_text if type(self) is Law else type(self)), (self._text(),)

    def _carried(self) -> str | dict[str, Any]:
        """The law as data, for the pickle of a model that names it."""
        return self._text()

    def _plain(self) -> Callable[..., Any] | None:
        """The Python function that makes one draw, if the law has one."""
        return None

    # A law never changes, so a copy need not repeat its set-up.
    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __str__(self) -> str:
        return self._text()

    def __repr__(self) -> str:
        return f"Law({self._text()!r})" if self._table() is None else "<Law from a density>"


Law._from_text.__module__ = "lanefill"


def _described(value: object) -> str:
    advice = "; lanefill.model(function) makes a law of one" if inspect.isfunction(value) else ""
    return type(value).__name__ + advice


def _parameter(name: str, value: Any) -> str | list[str] | tuple[Any, bool]:
    """A parameter as the native module takes it: a law's text, a list of texts, or numbers and whether they are whole."""
    if isinstance(value, Law | str):
        return _text_of(name, value)
    if isinstance(value, Iterator):
        value = list(value)
    try:
        items = np.asanyarray(value)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if items.dtype.kind not in "OU" or not any(isinstance(item, Law | str) for item in items.flat):
        return value, items.dtype.kind in "biu"
    for index, item in enumerate(value):
        if not isinstance(item, Law | str):
            raise TypeError(f"{name}[{index}] must be a Law or a law's text, not {type(item).__name__}")
    return [_text_of(name, item) for item in value]


def _text_of(name: str, law: Law | str) -> str:
    if callable(law):
        raise TypeError(f"{name} cannot be the model of a function: give its file, as in 'model(@file.py)'")
    return str(law)


def as_law(law: Law | str) -> Law:
    """A law, or that of a text. A text that was used lately is not set up again."""
    if isinstance(law, Law):
        return law
    return Law._from_text(law) if isinstance(law, str) else Law(law)


def no_parameters(law: object) -> TypeError:
    """The error for parameters by name beside a law that is not a name."""
    if isinstance(law, Law) and callable(law):
        return TypeError("set a model's parameters first, with model.given(name=value)")
    return TypeError("parameters go with a law's name, and a Law has its own")


def element_type(law: Law, dtype: Any) -> np.dtype[Any]:
    """The type that `dtype` stands for, if the law can yield it."""
    asked: np.dtype[Any] = law.dtype if dtype is None else np.dtype(dtype)
    other = np.dtype(np.float32 if law.dtype == np.float64 else np.float64)
    if asked not in (law.dtype, other):
        raise TypeError(f"this law yields {law.dtype} or {other}, not {asked}")
    return asked

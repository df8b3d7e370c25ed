"""Running a plain function on the draws that one path of its model made."""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._generator import Generator
from .rebuild import DTYPES


class Record(NamedTuple):
    """What the calls of `rng` in a path returned."""

    # For each call in the source: its method, and the shape and the kind of what it returns.
    calls: Sequence[tuple[str, Sequence[int], str]]
    # The index there of each call that the path made.
    order: NDArray[np.uint32]
    # Their values, end to end.
    values: NDArray[np.float64]
    # The message, if the path fails.
    failure: str | None


def replay(function: Callable[[Any], Any], record: Record) -> Any:
    """What a function returns when its generator gives the recorded draws."""
    rng = RecordedGenerator(record)
    result = function(rng)
    if record.failure is not None:
        raise ValueError(record.failure)
    if rng._made < len(record.order):
        raise _departure(f"returns after {rng._made} of the path's {len(record.order)} draws")
    return result


def _departure(what: str) -> ValueError:
    return ValueError(
        f"the plain function {what}. It has taken another branch than the model did, as it can where a comparison "
        "depends on the last digits of a maths function"
    )


class RecordedGenerator:
    """Stands in for a generator. Each call of a method gives the next recorded draw."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._made = 0
        self._values_used = 0

    def __repr__(self) -> str:
        return f"<the draws of a path: {self._made} of {len(self._record.order)} made>"

    def __getattr__(self, method: str) -> Callable[..., Any]:
        if method.startswith("_") or not callable(getattr(Generator, method, None)):
            raise AttributeError(f"the generator of a replay has no attribute {method!r}")
        return partial(self._draw, method)

    def _draw(self, method: str, /, *arguments: Any, **keywords: Any) -> Any:
        record = self._record
        if self._made == len(record.order):
            if record.failure is None:
                raise _departure(f"calls {method} after the path's last draw")
            # If the path failed on a bad parameter of this call, a real generator says so in its own words.
            getattr(Generator(0, edition=2), method)(*arguments, **keywords)
            raise ValueError(record.failure)
        recorded, shape, kind = record.calls[record.order[self._made]]
        if recorded != method:
            raise _departure(f"calls {method} where the path called {recorded}")
        start = self._values_used
        self._values_used += prod(shape)
        self._made += 1
        drawn: NDArray[Any] = record.values[start : self._values_used].astype(DTYPES[kind]).reshape(shape)
        if method == "shuffle":
            (target,) = [*arguments[:1]] or [keywords["x"]]
            target[:] = drawn if isinstance(target, np.ndarray) else drawn.tolist()
            return None
        return drawn if shape else drawn.item()

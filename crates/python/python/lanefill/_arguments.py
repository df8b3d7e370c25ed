"""Checks of arguments that several modules share."""

import operator
import reprlib
from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np

Size = SupportsIndex | Iterable[SupportsIndex]


def natural(name: str, value: SupportsIndex, bits: int = 64) -> int:
    """An integer from 0 to below 2**bits."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not 0 <= number < 1 << bits:
        raise ValueError(f"{name} must be at least 0 and below 2**{bits}, got {number}")
    return number


def truth(name: str, value: Any) -> bool:
    """A `bool`, Python's or NumPy's, 0, 1 or `None`. Anything else is likely an argument in the wrong place."""
    if value is None:
        return False
    plain = value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value
    if not isinstance(plain, int | np.bool_ | np.integer) or plain not in (0, 1):
        raise TypeError(f"{name} must be True or False, got {reprlib.repr(value)}")
    return bool(plain)


def shape_of(size: Size | None) -> tuple[int, ...]:
    """The shape that a `size` argument stands for."""
    if size is None:
        return ()
    lengths: Any = size if np.iterable(size) else [size]
    return tuple(natural("size", length, 63) for length in lengths)


def axis_of(axis: SupportsIndex, ndim: int) -> int:
    """An axis, counted from the front."""
    number = operator.index(axis)
    if not -ndim <= number < ndim:
        raise np.exceptions.AxisError(number, ndim)
    return number % ndim

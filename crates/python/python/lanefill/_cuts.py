"""Reading the `chunks` argument. The result, called the cuts, has the lengths of the chunks along each axis."""

import reprlib
from typing import Any

import numpy as np
from dask.array.core import normalize_chunks

from ._arguments import axis_of

Cuts = tuple[tuple[int, ...], ...]
WHOLE = -1


def cuts_of(chunks: Any, shape: tuple[int, ...], dtype: np.dtype[Any], drawn: range | None = None) -> Cuts:
    """The cuts of an array, for any `chunks` that Dask takes.

    `drawn` are the axes that `size` gave, by default all. The others stay whole, unless `chunks` has entries for them.
    """
    if not shape:
        return ()
    try:
        entries = _entries(chunks, len(shape), range(len(shape)) if drawn is None else drawn)
        return _resolved(entries, shape, dtype)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"cannot cut shape {shape} into chunks={reprlib.repr(chunks)}: {error}") from None


def _entries(chunks: Any, ndim: int, drawn: range) -> list[Any]:
    """What `chunks` says about each axis."""
    if chunks is None:
        raise ValueError("give a length, or 'auto'")
    if isinstance(chunks, np.ndarray):
        chunks = chunks.tolist()
    entries: list[Any] = [WHOLE] * ndim
    if isinstance(chunks, dict):
        for axis, entry in chunks.items():
            entries[axis_of(axis, ndim)] = entry
        return entries
    if not isinstance(chunks, tuple | list):
        chunks = [chunks] * len(drawn)
    if len(chunks) == ndim:
        return list(chunks)
    if len(drawn) == 1 and len(chunks) > 1 and all(map(np.isscalar, chunks)):
        # For one axis, Dask takes a flat list of the lengths of its chunks.
        chunks = [chunks]
    if len(chunks) != len(drawn):
        raise ValueError("there must be one entry for each axis")
    entries[drawn.start : drawn.stop] = chunks
    return entries


def _resolved(entries: list[Any], shape: tuple[int, ...], dtype: np.dtype[Any]) -> Cuts:
    entries = [_checked(entry, length) for entry, length in zip(entries, shape, strict=True)]
    # Dask's "auto" divides by the lengths and by the size of an item, and refuses objects. So it is shown one
    # item in place of none, and items that are plain bytes.
    shown_entries = tuple(entry if length else WHOLE for entry, length in zip(entries, shape, strict=True))
    shown_shape = tuple(max(length, 1) for length in shape)
    shown_dtype = np.dtype(f"V{max(dtype.itemsize, 1)}")
    cuts = list(normalize_chunks(shown_entries, shown_shape, dtype=shown_dtype))
    for axis, entry in enumerate(entries):
        if shape[axis] == 0:
            cuts[axis] = entry if isinstance(entry, tuple) else (0,)
    return tuple(cuts)


def _checked(entry: Any, length: int) -> int | str | tuple[int, ...]:
    """The entry for an axis of some length, with Python's integers for its numbers."""
    if entry is None:
        return WHOLE
    if isinstance(entry, str):
        return entry
    if np.iterable(entry):
        lengths = tuple(map(_whole_number, entry))
        if not lengths or min(lengths) < 0 or sum(lengths) != length:
            raise ValueError(f"the lengths must be at least 0 and add up to {length}")
        return lengths
    number = _whole_number(entry)
    if number < WHOLE or number == 0 < length:
        raise ValueError("a length must be at least 1, or -1 for the whole axis")
    return number


def _whole_number(number: Any) -> int:
    """An integer. As in Dask, it may be written as a float, such as 1e6."""
    if not isinstance(number, int | float | np.integer | np.floating):
        raise TypeError(f"a length must be a number, not {type(number).__name__}")
    if not float(number).is_integer():
        raise ValueError(f"a length must be a whole number, not {number}")
    return int(number)

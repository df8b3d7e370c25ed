"""From a model's rows to the numbers, arrays, tuples and dicts that its function returns."""

from collections.abc import Callable, Iterator
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arguments import Size, shape_of

# The shape of an array, which has no axes for a number; a list for a tuple; or a dict.
Results: TypeAlias = "tuple[int, ...] | list[Results] | dict[str, Results]"


def structured(results: Results, rows: Any) -> Any:
    """Views of a NumPy or Dask array of rows, in the structure of the results.

    If the results are one number, the rows have no axis of their own.
    """
    if results == ():
        return rows
    used = 0

    def part(own: Results) -> Any:
        nonlocal used
        if isinstance(own, dict):
            return {name: part(item) for name, item in own.items()}
        if isinstance(own, list):
            return tuple(map(part, own))
        start = used
        used += prod(own)
        if own:
            return rows[..., start:used].reshape(rows.shape[:-1] + own)
        return rows[start].item() if isinstance(rows, np.ndarray) and rows.ndim == 1 else rows[..., start]

    return part(results)


def sample_structured(results: Results, fill: Callable[[Any, Any], Any], size: Size | None, out: Any) -> Any:
    """Some paths' results. `fill` takes a size and an `out`, and gives rows.

    `out` has the structure of the results. For a tuple or a dict it may also be one array of rows.
    """
    is_rows = isinstance(out, np.ndarray) and not (isinstance(results, tuple) and len(results) > 1)
    if out is None or is_rows:
        rows = fill(size, out)
        return out if is_rows and isinstance(results, tuple) else structured(results, rows)
    arrays = list(_arrays(results, out, "out"))
    _, first, first_shape = arrays[0]
    size = first.shape[: max(first.ndim - len(first_shape), 0)] if size is None else shape_of(size)
    for name, array, shape in arrays:
        if array.shape != size + shape:
            raise ValueError(f"{name} must have shape {size + shape}, not {array.shape}")
    if isinstance(results, tuple) and out.flags.c_contiguous:
        fill(size, out.reshape(*size, prod(results)))
        return out
    rows = fill(size, np.empty((*size, sum(prod(shape) for _, _, shape in arrays)), first.dtype))
    parts = structured([shape for _, _, shape in arrays], rows)
    for (_, array, _), part in zip(arrays, parts, strict=True):
        array[...] = part
    return out


def _arrays(results: Results, out: Any, name: str) -> Iterator[tuple[str, NDArray[Any], tuple[int, ...]]]:
    """Each array in `out`, with its name and the shape of one path's part of it."""
    if isinstance(results, dict):
        if not isinstance(out, dict) or out.keys() != results.keys():
            raise TypeError(f"{name} must be a dict with the keys {list(results)}")
        for key, item in results.items():
            yield from _arrays(item, out[key], f"{name}[{key!r}]")
    elif isinstance(results, list):
        if not isinstance(out, tuple | list) or len(out) != len(results):
            raise TypeError(f"{name} must be a tuple of {len(results)} items")
        for index, item in enumerate(results):
            yield from _arrays(item, out[index], f"{name}[{index}]")
    elif not isinstance(out, np.ndarray) or out.dtype != np.float64:
        raise TypeError(f"{name} must be a NumPy array of float64")
    elif not out.flags.writeable:
        raise ValueError(f"{name} is read-only")
    else:
        yield name, out, results

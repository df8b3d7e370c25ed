"""Putting a caller's arrays and laws into a Dask graph."""

import pickle
import uuid
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import dask.array
import numpy as np
from dask.base import is_dask_collection, tokenize
from dask.delayed import delayed
from numpy.typing import NDArray

from ._cuts import Cuts
from ._masks import as_items

AnyArray = NDArray[Any] | dask.array.Array


def as_array(x: Any) -> AnyArray:
    """A Dask array of known shape if `x` is lazy, and otherwise a NumPy array with any masks of `x`."""
    if not is_dask_collection(x):
        return as_items(x)
    if hasattr(type(x), "to_dask_array"):
        x = x.to_dask_array()
    elif hasattr(type(x), "data") and isinstance(x.data, dask.array.Array):
        # xarray wraps a Dask array.
        x = x.data
    if not isinstance(x, dask.array.Array):
        return as_items(x.compute())
    if np.isnan(x.shape).any():
        # Finding the lengths changes an array in place, and this one is the caller's.
        x = x.copy().compute_chunk_sizes()
    array: dask.array.Array = x
    return array


def in_memory(x: Any) -> Any:
    """`x`, computed if it is lazy. `np.asarray` would drop the masks."""
    return x.compute() if is_dask_collection(x) else x


def in_chunks(x: AnyArray, cuts: Cuts) -> dask.array.Array:
    """`x` as a Dask array with these cuts. Later changes to a NumPy array do not reach it."""
    array: dask.array.Array
    if isinstance(x, dask.array.Array):
        if x.size or x.chunks == cuts:
            array = x.rechunk(cuts)
            return array
        # Dask does not rechunk every empty array.
        x = np.empty_like(x._meta, shape=x.shape)
    # Different objects can have equal pickles.
    token = uuid.uuid4().hex if x.dtype.hasobject else _token((x, cuts))
    array = dask.array.from_array(x, cuts, name=f"array-{token}")
    return array


def shared(value: Any) -> Any:
    """A value under a key of its own, so that the graph holds it once, and not in every task."""
    return delayed(value, name=f"{type(value).__name__}-{_token(value)}", traverse=False)


def _token(value: Any) -> str:
    """A name for a value.

    Dask's own is the same for some arrays that differ, such as in their fields.
    """
    try:
        return str(tokenize(pickle.dumps(value, pickle.HIGHEST_PROTOCOL)))
    except (pickle.PicklingError, AttributeError, TypeError):
        return uuid.uuid4().hex


def spans(lengths: Sequence[int]) -> dask.array.Array:
    """An array that tells tasks where they are. Each chunk has one item: the `range` that a chunk of an axis covers."""
    ends = accumulate(lengths, initial=0)
    ranges = np.fromiter((range(start, stop) for start, stop in pairwise(ends)), object)
    array: dask.array.Array = dask.array.from_array(ranges, 1, name=f"spans-{_token(tuple(lengths))}")
    return array

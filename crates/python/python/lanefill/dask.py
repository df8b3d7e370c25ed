"""Lazy Dask arrays that equal a fill in one process, whatever their chunks."""

import itertools
import math
from typing import Any

import dask.array
import numpy as np
from dask.array.core import normalize_chunks
from dask.delayed import delayed
from numpy.typing import DTypeLike, NDArray

from ._arguments import Size, natural, shape_of
from ._generator import Generator
from ._law import Law, as_law, element_type

__all__ = ["sample"]


def sample(
    rng: Generator, law: Law | str, size: Size, *, chunks: Any = "auto", dtype: DTypeLike | None = None
) -> dask.array.Array:
    """`rng.sample(law, size, dtype=dtype)` as a lazy array. `rng` moves past its draws at once.

    `chunks` is as in Dask. The axis of a vector law stays whole, unless `chunks` has an entry for it.
    """
    if not isinstance(rng, Generator):
        raise TypeError(f"rng must be a lanefill.Generator, not {type(rng).__name__}")
    law, size = as_law(law), shape_of(size)
    element, count = element_type(law, dtype), natural("the number of draws", math.prod(size))
    shape = size + law.shape
    if law.shape and not isinstance(chunks, dict):
        chunks = tuple(chunks) if isinstance(chunks, tuple | list) else (chunks,) * len(size)
        chunks += (-1,) * (len(chunks) == len(size))
    chunks = normalize_chunks(chunks, shape, dtype=element)
    meta = np.empty((0,) * len(shape), element)
    start = rng._skip(law, count, element == np.float32)
    # As a task of its own, the law travels to a worker and is set up there once, and not for every chunk.
    shared = delayed(law, pure=True, traverse=False)
    array: dask.array.Array = dask.array.map_blocks(
        _block, start, shared, size, element, chunks=chunks, dtype=element, meta=meta
    )
    return array


def _block(
    start: bytes, law: Law, size: tuple[int, ...], dtype: np.dtype[Any], block_info: Any = None
) -> NDArray[Any]:
    """One chunk. Each of its lines is a stretch of the stream, which a skip reaches."""
    location = block_info[None]["array-location"]
    spans = [range(*ends) for ends in location[: len(size)]]
    block = np.empty((*map(len, spans), *law.shape), dtype)
    # A line runs along the last axis that the chunk does not cover, and through all later ones.
    along = max((axis for axis, span in enumerate(spans) if len(span) < size[axis]), default=0)
    strides = [math.prod(size[axis + 1 :]) for axis in range(len(size))]
    if block.size:
        lines = block.reshape(math.prod(block.shape[:along]), -1, *law.shape)
        starts = itertools.product(*spans[:along], *(span[:1] for span in spans[along:]))
        rng, position = Generator.restore(start), 0
        for line, index in zip(lines, starts, strict=True):
            first = sum(place * stride for place, stride in zip(index, strides, strict=True))
            rng._skip(law, first - position, dtype == np.float32)
            rng.sample(law, out=line)
            position = first + len(line)
    return np.ascontiguousarray(block[..., slice(*location[-1])]) if law.shape else block

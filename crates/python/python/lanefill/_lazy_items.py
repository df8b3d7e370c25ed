"""Lazy choices and permutations. Dask's own `take` is not used, since it drops the fill values of masked arrays."""

import math
from functools import partial
from typing import Any

import dask.array
import numpy as np
from dask.base import is_dask_collection
from dask.delayed import Delayed, delayed
from numpy.typing import NDArray

from ._arguments import axis_of, shape_of, truth
from ._chunks import Call, lazy
from ._cuts import WHOLE, Cuts, cuts_of
from ._generator import Generator
from ._graph import AnyArray, as_array, in_chunks, in_memory, shared, spans
from ._masks import is_masked_array, take
from ._native import GeneratorBase, LawBase
from ._parcel import Parcel
from ._permute import probabilities


def choice(
    rng: Generator, a: Any, size: Any, replace: Any, p: Any, axis: int, method: str | None, chunks: Any
) -> dask.array.Array:
    """`rng.choice` as a lazy array."""
    items = as_array(a)
    shape = shape_of(size)
    replace = truth("replace", replace)
    if items.ndim == 0:
        number = in_memory(items)
        # Choosing nothing checks the arguments.
        rng.choice(number, 0, method=method)
        return _indices(rng, int(number), shape, replace, p, method, chunks)
    rng.choice(0, 0, method=method)
    axis = axis_of(axis, items.ndim)
    drawn = range(axis, axis + len(shape))
    cuts = cuts_of(chunks, (*items.shape[:axis], *shape, *items.shape[axis + 1 :]), items.dtype, drawn)
    indices = _indices(rng, items.shape[axis], shape, replace, p, method, cuts[drawn.start : drawn.stop])
    chosen = _gather(items, indices, axis, cuts)
    return chosen if cuts or size is not None else chosen.map_blocks(_only_item, meta=chosen._meta)


def _only_item(block: NDArray[Any]) -> Any:
    """The item of an array without axes. A list or a tuple stays inside, or Dask would take it for chunks."""
    item = block[()]
    return block if isinstance(item, list | tuple) else item


def _indices(
    rng: Generator,
    population: int,
    shape: tuple[int, ...],
    replace: bool,
    p: Any,
    method: str | None,
    chunks: Any,
) -> dask.array.Array:
    """A choice from `range(population)`."""
    cuts = cuts_of(chunks, shape, np.dtype(np.int64))
    if not replace or math.prod(shape) == 0 or population == 0:
        return in_chunks(rng.choice(population, shape, replace, in_memory(p), method=method), cuts)
    if p is None:
        return lazy(rng._core, Call(_equally_likely, shape, [population], [population]), cuts)
    direct = rng._is_direct(method)
    if is_dask_collection(p) and not isinstance(p, Delayed):
        p = as_array(p)
        if p.shape != (population,):
            raise ValueError(f"p must have shape {(population,)}, like a, not {p.shape}")
    if is_dask_collection(p):
        example = _Weights([1], 1, direct)
        weights = delayed(_parcel_of_weights, pure=True)(p, population, direct)
    else:
        example = _Weights(p, population, direct)
        weights = shared(Parcel(example))
    return lazy(rng._core, Call(_by_weight, shape, [weights], [example]), cuts)


class _Weights:
    """The law of `p`. It has no text, so it travels as the weights."""

    def __init__(self, p: Any, population: int, direct: bool) -> None:
        self.weights = probabilities(p, population).copy()
        self.direct = direct
        self.law = LawBase._discrete(self.weights, direct, True)

    def __getstate__(self) -> tuple[NDArray[np.float64], bool]:
        return self.weights, self.direct

    def __setstate__(self, state: tuple[NDArray[np.float64], bool]) -> None:
        # A second check could refuse them, since it would not know that they were rounded to `float32`.
        self.weights, self.direct = state
        self.law = LawBase._discrete(*state, True)


def _parcel_of_weights(p: Any, population: int, direct: bool) -> Parcel:
    return Parcel(_Weights(p, population, direct))


def _equally_likely(core: GeneratorBase, size: tuple[int, ...], population: int) -> Any:
    return core.integers(population, size=size)


def _by_weight(core: GeneratorBase, size: tuple[int, ...], weights: _Weights) -> Any:
    return core._sample(weights.law, size, None, None, 1)


def permutation(rng: Generator, x: Any, axis: int, chunks: Any) -> dask.array.Array:
    """`rng.permutation` as a lazy array."""
    if isinstance(x, int | np.integer):
        cuts = cuts_of("auto" if chunks is None else chunks, (max(int(x), 0),), np.dtype(np.int64))
        return in_chunks(rng.permutation(x), cuts)
    items = as_array(x)
    axis = axis_of(axis, items.ndim)
    cuts = _cuts_like(items, chunks)
    if isinstance(items, np.ndarray):
        return in_chunks(rng.permutation(items, axis), cuts)
    order = in_chunks(rng.permutation(items.shape[axis]), (cuts[axis],))
    return _gather(items, order, axis, cuts)


def permuted(rng: Generator, x: Any, axis: int | None, chunks: Any) -> dask.array.Array:
    """`rng.permuted` as a lazy array."""
    items = as_array(x)
    cuts = _cuts_like(items, chunks)
    if isinstance(items, np.ndarray) or items.size <= 1:
        return in_chunks(rng.permuted(in_memory(items), axis=axis), cuts)
    if axis is None:
        flat = items.ravel()
        order = rng.permutation(items.size).reshape(items.shape)
        return _gather(flat, in_chunks(order, cuts), 0, cuts)
    axis = axis_of(axis, items.ndim)
    length = items.shape[axis]
    lines = dask.array.moveaxis(items, axis, -1)
    line_cuts = (*cuts[:axis], *cuts[axis + 1 :], (length,))
    orders = lazy(rng._core, Call(_orders, lines.shape[:-1], [length], [length]), line_cuts)
    reorder = partial(np.take_along_axis, axis=-1)
    reordered = dask.array.map_blocks(reorder, in_chunks(lines, line_cuts), orders, meta=lines._meta)
    return in_chunks(dask.array.moveaxis(reordered, -1, axis), cuts)


def _orders(core: GeneratorBase, size: tuple[int, ...], length: int) -> Any:
    return core._choose(length, length, size)


def _cuts_like(items: AnyArray, chunks: Any) -> Cuts:
    """The cuts for a reordered copy. Without `chunks`, a Dask array keeps its own."""
    if chunks is None:
        chunks = items.chunks if isinstance(items, dask.array.Array) else "auto"
    return cuts_of(chunks, items.shape, items.dtype)


def _gather(items: AnyArray, indices: dask.array.Array, axis: int, cuts: Cuts) -> dask.array.Array:
    """`items.take(indices, axis)` with these cuts, which the indices have already."""
    cuts_before = cuts[:axis]
    cuts_after = cuts[axis + indices.ndim :]
    # Each chunk of the result needs a task for each chunk along the axis, so those are made as long as is safe.
    along = "auto" if isinstance(items, dask.array.Array) else WHOLE
    source = in_chunks(items, cuts_of((*cuts_before, along, *cuts_after), items.shape, items.dtype))
    before = [f"before {k}" for k in range(len(cuts_before))]
    drawn = [f"drawn {k}" for k in range(indices.ndim)]
    after = [f"after {k}" for k in range(len(cuts_after))]
    blockwise = partial(dask.array.blockwise, align_arrays=False, meta=source._meta, dtype=source.dtype)
    inputs = (source, [*before, "source", *after], indices, drawn)
    result_axes = [*before, *drawn, *after]
    result: dask.array.Array
    if source.numblocks[axis] == 1:
        result = blockwise(partial(_take, axis), result_axes, *inputs)
        return result
    places = (spans(source.chunks[axis]), ["source"])
    piece_axes = [*result_axes, "source"]
    pieces = blockwise(partial(_pick, axis), piece_axes, *inputs, *places)
    result = blockwise(partial(_merge, axis), result_axes, pieces, piece_axes, indices, drawn, *places)
    return result


def _take(axis: int, blocks: list[NDArray[Any]], indices: NDArray[np.int64]) -> Any:
    """The items at some indices in the only block, always as an array."""
    (block,) = blocks
    taken = take(block, np.ravel(indices), axis)
    return taken.reshape(block.shape[:axis] + np.shape(indices) + block.shape[axis + 1 :])


def _pick(axis: int, block: NDArray[Any], indices: NDArray[np.int64], place: NDArray[Any]) -> Any:
    """The items that one block has of those at some indices, in the order of the indices."""
    span = place[0]
    flat = np.ravel(indices)
    return take(block, flat[(span.start <= flat) & (flat < span.stop)] - span.start, axis)


def _merge(
    axis: int, pieces: list[NDArray[Any]], indices: NDArray[np.int64], places: list[NDArray[Any]]
) -> Any:
    """Puts what `_pick` found in each block into the order of the indices."""
    owners = np.searchsorted([place[0].stop for place in places], np.ravel(indices), "right")
    positions = np.empty(owners.size, np.int64)
    positions[np.argsort(owners, kind="stable")] = np.arange(owners.size)
    return _take(axis, [_joined(pieces, axis)], positions.reshape(np.shape(indices)))


def _joined(pieces: list[Any], axis: int) -> Any:
    """`np.concatenate`, with any masks and their fill value."""
    data = np.concatenate(list(map(np.asarray, pieces)), axis, dtype=pieces[0].dtype)
    masked = next(filter(is_masked_array, pieces), None)
    if masked is None:
        return data
    mask = np.concatenate(list(map(np.ma.getmaskarray, pieces)), axis)
    return np.ma.MaskedArray(data, mask, fill_value=masked.fill_value, hard_mask=masked.hardmask)

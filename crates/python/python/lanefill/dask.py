"""Lazy Dask arrays that equal a call in one process, whatever their chunks."""

import copy
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import dask.array
import numpy as np
from dask.delayed import delayed
from numpy.typing import DTypeLike, NDArray

from . import _generator
from ._arguments import Size, natural, shape_of, truth
from ._chunks import METHODS, Draw, lazy, row_chunks
from ._law import Law, as_law
from ._native import GeneratorBase, LawBase
from ._permute import probabilities
from ._points import Laws, Points, as_laws
from ._seeds import Seed

__all__ = ["Generator", "default_rng", "sample"]


def sample(
    rng: _generator.Generator | Points,
    law: Laws,
    size: Size,
    *,
    chunks: Any = "auto",
    dtype: DTypeLike | None = None,
) -> dask.array.Array:
    """`rng.sample(law, size, dtype=dtype)` as a lazy array, for a generator or a point set, which moves on at once.

    `chunks` is as in Dask. The axis of a row stays whole, unless `chunks` has an entry for it.
    """
    if isinstance(rng, Points):
        return _points(rng, as_laws(law), size, chunks, dtype)
    if not isinstance(rng, _generator.Generator):
        raise TypeError(f"rng must be a lanefill.Generator or a point set, not {type(rng).__name__}")
    if not isinstance(law, Law | str):
        raise TypeError(f"expected a law or its text, got {type(law).__name__}")
    # As a task of its own, the law travels to a worker and is set up there once, and not for every chunk.
    shared = delayed(law := as_law(law), pure=True, traverse=False)
    return lazy(rng._core, partial(_of_law, dtype), ([law], [shared]), shape_of(size), chunks)


def _of_law(dtype: DTypeLike | None, core: GeneratorBase, size: tuple[int, ...], law: LawBase) -> Any:
    return core._sample(law, size, dtype, None, 1)


def _points(
    points: Points, laws: Law | list[Law], count: Any, chunks: Any, dtype: DTypeLike | None
) -> dask.array.Array:
    with points._lock:
        count, start, meta = points._checked(count), copy.copy(points), points.sample(laws, 0, dtype=dtype)
        chunks = row_chunks(chunks, (count,), meta.shape[1:], meta.dtype)
        points.skip(count)
    shared = [delayed(part, pure=True, traverse=False) for part in (start, laws)]
    array: dask.array.Array = dask.array.map_blocks(
        _rows, *shared, meta.dtype, chunks=chunks, dtype=meta.dtype, meta=meta[:, :0]
    )
    return array


def _rows(
    points: Points, laws: Law | list[Law], dtype: np.dtype[Any], block_info: Any = None
) -> NDArray[Any]:
    (first, end), columns = block_info[None]["array-location"]
    rows = points._native.rows(laws, points.position + first, end - first, dtype, None, 1)
    return np.ascontiguousarray(rows[:, slice(*columns)])


def _of_method(
    name: str, options: dict[str, Any], core: GeneratorBase, size: tuple[int, ...], *parameters: Any
) -> Any:
    return getattr(core, name)(*parameters, size=size, **options)


class Generator:
    """The methods of `lanefill.Generator`, with the same values, as lazy arrays.

    Each takes `chunks` in place of `out` and `threads`, and parameters that may be Dask arrays. A bad element of an
    array is reported when its chunk is computed. `rng`, the generator underneath, moves past the draws at once.
    """

    def __init__(self, seed: Seed = None) -> None:
        self.rng = _generator.default_rng(seed)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *METHODS]

    def __getattr__(self, name: str) -> Callable[..., dask.array.Array]:
        if name not in METHODS:
            raise AttributeError(f"lanefill.dask.Generator has no method {name!r}")
        return partial(self._law, name)

    def _law(self, name: str, *arguments: Any, chunks: Any = "auto", **keywords: Any) -> dask.array.Array:
        call = METHODS[name].bind(name, arguments, keywords)
        draw: Draw = partial(_of_method, name, call.options)
        return lazy(self.rng._core, draw, (call.examples, call.parameters), call.shape, chunks, call.inner)

    def sample(
        self, law: Law | str, size: Size = (), *, chunks: Any = "auto", dtype: DTypeLike | None = None
    ) -> dask.array.Array:
        """Draws of a law or of a law's text."""
        return sample(self.rng, law, size, chunks=chunks, dtype=dtype)

    def choice(
        self,
        a: Any,
        size: Size | None = None,
        replace: bool = True,
        p: Any = None,
        axis: int = 0,
        shuffle: bool = True,
        *,
        chunks: Any = "auto",
    ) -> dask.array.Array:
        """Items of `a`, or of `range(a)`. Each chunk reads all of `a` and `p`. Without replacement, the indices are
        drawn at once."""
        items, shape = a if hasattr(a, "dask") else np.asarray(a), shape_of(size)
        population = items.shape[axis] if items.ndim else natural("a", a, 63)
        if not truth("replace", replace) or math.prod(shape) == 0 or population == 0:
            indices = dask.array.from_array(
                np.asarray(self.rng.choice(population, shape, replace, p)), chunks
            )
        elif p is None:
            indices = self.integers(population, size=shape, chunks=chunks)
        else:
            weights = (
                delayed(probabilities)(p, population) if hasattr(p, "dask") else probabilities(p, population)
            )
            laws = [Law("discrete([1])")], [delayed(_Weights, pure=True)(weights)]
            indices = lazy(self.rng._core, _of_weights, laws, shape, chunks)
        return _take(items, indices, axis % items.ndim) if items.ndim else indices

    def permutation(self, x: Any, axis: int = 0, *, chunks: Any = "auto") -> dask.array.Array:
        """An array reordered along an axis, or `range(x)` reordered. The order is drawn at once."""
        array: dask.array.Array
        if np.ndim(x) == 0:
            array = dask.array.from_array(self.rng.permutation(x), chunks)
        else:
            array = dask.array.take(dask.array.asarray(x), self.rng.permutation(np.shape(x)[axis]), axis)
        return array


class _Weights:
    """A table of weights that travels as those."""

    def __init__(self, weights: NDArray[np.float64]) -> None:
        self.weights, self.law = weights, LawBase._discrete(weights, False)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Weights, (self.weights,)


def _of_weights(core: GeneratorBase, size: tuple[int, ...], table: _Weights | Law) -> Any:
    return _of_law(None, core, size, table.law if isinstance(table, _Weights) else table)


def _take(items: Any, indices: dask.array.Array, axis: int) -> dask.array.Array:
    whole, own = dask.array.asarray(items).rechunk(-1), [f"item {k}" for k in range(items.ndim)]
    drawn = [f"draw {k}" for k in range(indices.ndim)]
    axes = [*own[:axis], *drawn, *own[axis + 1 :]]
    array: dask.array.Array = dask.array.blockwise(
        partial(np.take, axis=axis), axes, whole, own, indices, drawn, concatenate=True, dtype=items.dtype
    )
    return array


def default_rng(seed: Seed | Generator = None) -> Generator:
    """`Generator(seed)`, or `seed` itself if that is one."""
    return seed if isinstance(seed, Generator) else Generator(seed)

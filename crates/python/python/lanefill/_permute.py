"""Choices and shuffles. The library draws the indices, and NumPy moves the items."""

import math
from collections.abc import Mapping, MutableSequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Size, axis_of, natural, shape_of, truth
from ._base import Base
from ._masks import as_items, assign, can_hold_mask, check_writable, take
from ._native import LawBase, has_masked


def probabilities(p: ArrayLike, population: int) -> NDArray[np.float64]:
    given = as_items(p)
    if has_masked(given, 0):
        raise ValueError("p has a masked entry: fill it in, such as with p.filled(0)")
    weights: NDArray[np.float64] = np.asarray(given, np.float64, "C")
    if not weights.flags.aligned:
        weights = weights.copy()
    if weights.shape != (population,):
        raise ValueError(f"p must have shape {(population,)}, like a, not {weights.shape}")
    # Each of NumPy's reductions takes as long as Python's does for a hundred numbers.
    if population < 100:
        total = sum(listed) if min(listed := weights.tolist(), default=0) >= 0 else math.nan
    else:
        total = weights.sum() if weights.min() >= 0 else math.nan
    if abs(total - 1) < 1e-8:
        return weights
    if not math.isfinite(total) and (bad := np.flatnonzero(~((weights >= 0) & np.isfinite(weights)))).size:
        raise ValueError(f"p must be finite and at least 0, got {weights[bad[0]]} at index {bad[0]}")
    rounding = max(np.finfo(given.dtype).eps if given.dtype.kind == "f" else 0.0, math.ulp(1.0))
    if abs(total - 1) > math.sqrt(rounding):
        raise ValueError(f"p must sum to 1, got {total}")
    return weights


class Permutations(Base):
    """The methods of `Generator` that choose and reorder."""

    __slots__ = ()

    def choice(
        self,
        a: ArrayLike,
        size: Size | None = None,
        replace: bool = True,
        p: ArrayLike | None = None,
        axis: int = 0,
        shuffle: bool = True,
        *,
        method: str | None = None,
    ) -> Any:
        """Items of `a` along an axis, or of `range(a)` for an integer, equally likely or by `p`.

        The order is always random, whatever `shuffle` is. `method="direct"`, the default of edition 2, builds no alias
        table for `p`.
        """
        if method not in (None, "alias", "direct"):
            raise ValueError(f"method must be 'alias' or 'direct', got {method!r}")
        items, shape, replace = as_items(a), shape_of(size), truth("replace", replace)
        if items.ndim == 0:
            if items.dtype.kind not in "iu" or has_masked(items, 0):
                raise ValueError("a must be a sequence or an integer")
            numbers = self._indices(natural("a", items.item(), 63), shape, replace, p, method)
            return int(numbers) if size is None else numbers
        axis = axis_of(axis, items.ndim)
        indices = self._indices(items.shape[axis], shape, replace, p, method)
        if size is not None and indices.ndim == 0 and items.ndim == 1:
            return items[indices.reshape(1)].reshape(())
        return take(items, indices, axis)

    def _is_direct(self, method: str | None) -> bool:
        """Whether a choice by weights does without an alias table."""
        return self._core.edition != 1 if method is None else method == "direct"

    def _indices(
        self, population: int, shape: tuple[int, ...], replace: bool, p: ArrayLike | None, method: str | None
    ) -> NDArray[np.int64]:
        count = math.prod(shape)
        weights = None if p is None else probabilities(p, population)
        if count == 0:
            return np.empty(shape, np.int64)
        if population == 0:
            raise ValueError("cannot choose from nothing")
        if replace and weights is None:
            return np.asarray(self.integers(population, size=shape))
        if replace and weights is not None:
            direct = self._is_direct(method)
            if direct and count <= 16:
                return self._choose_few(weights, shape)
            law = LawBase._discrete(weights, direct, count >= 32 + population // 4)
            return np.asarray(self._sample(law, shape, None, None, 1))
        if count > (population if weights is None else np.count_nonzero(weights > 0)):
            raise ValueError(f"cannot choose {count} items without replacement: too few can be drawn")
        if weights is None:
            return self._choose(population, count, None).reshape(shape)
        return self._choose_weighted(weights, count).reshape(shape)

    def shuffle(self, x: Any, axis: int = 0) -> None:
        """Reorders an array along an axis, or a mutable sequence, in place."""
        if axis == 0 and self._shuffle_plain(x, False):
            return
        if isinstance(x, np.ndarray):
            if x.ndim == 0:
                raise TypeError("cannot shuffle an array without axes")
            check_writable(x, "the array")
            axis = axis_of(axis, x.ndim)
            if not self._shuffle_columns(x, axis):
                assign(x, take(x, self._order(x.shape[axis]), axis))
            return
        if isinstance(x, memoryview):
            return self.shuffle(np.asarray(x), axis)
        if isinstance(x, Mapping) or not (hasattr(x, "__setitem__") and hasattr(x, "__len__")):
            raise TypeError(f"cannot shuffle a {type(x).__name__} in place")
        if axis != 0:
            raise NotImplementedError("only an array can be shuffled along another axis")
        items = [x[place] for place in range(len(x))] if not isinstance(x, MutableSequence) else list(x)
        # The items of another library's tensor are views, which assignment would overwrite.
        if not isinstance(x, MutableSequence) and any(
            type(item) is type(x) or np.ndim(item) for item in items
        ):
            raise TypeError(f"cannot shuffle a {type(x).__name__} in place, since its items may be views")
        order = self._order(len(items))
        if type(x) is list:
            # One assignment, so that Ctrl-C cannot leave the list with some items twice.
            x[:] = [items[index] for index in order.data]
            return
        for place, index in enumerate(order.tolist()):
            x[place] = items[index]

    def permutation(self, x: ArrayLike, axis: int = 0) -> NDArray[Any]:
        """A copy of an array, reordered along an axis; or `range(x)` reordered, for an integer."""
        if isinstance(x, int | np.integer):
            return self._order(natural("x", max(int(x), 0), 63))
        items = as_items(x)
        if type(items) is np.ndarray and axis == 0 and self._shuffle_plain(copy := items.copy(), False):
            return copy
        axis = axis_of(axis, items.ndim)
        is_last = type(items) is np.ndarray and axis == items.ndim - 1
        if is_last and self._shuffle_columns(copy := items.copy(), axis):
            return copy
        result: NDArray[Any] = take(items, self._order(items.shape[axis]), axis)
        return result

    def permuted(
        self, x: ArrayLike, *, axis: int | None = None, out: NDArray[Any] | None = None
    ) -> NDArray[Any]:
        """A copy of an array with each line along an axis reordered on its own; for `None`, all elements."""
        # The checks below take longer than a short array's shuffle, so the usual calls go round them.
        if type(x) is np.ndarray and (out is None or out is x):
            last = x.ndim - 1
            if last == 0 if axis is None else type(axis) is int and axis in (-1, last):
                target = x.copy() if out is None else x
                if self._shuffle_plain(target, True):
                    return target
            elif out is None and last == 1 and type(axis) is int and axis == 0:
                columns = x.T.copy()
                if self._shuffle_plain(columns, True):
                    return columns.T.copy()
        items = as_items(x)
        if out is not None:
            if not isinstance(out, np.ndarray) or not np.can_cast(items.dtype, out.dtype):
                raise TypeError(f"out must be a NumPy array that can hold {items.dtype}")
            if out.shape != items.shape:
                raise ValueError(f"out must have the same shape as x, {items.shape}, not {out.shape}")
            if not can_hold_mask(out, items):
                raise TypeError("out must be a masked array that can hold the mask of x")
            check_writable(out, "out")
        lines = items.reshape(-1) if axis is None else items.swapaxes(axis_of(axis, items.ndim), -1)
        # Swapping keeps the order of the lines only if it moves the axis by one place at most.
        is_plain = type(items) is np.ndarray and (axis is None or axis % items.ndim >= items.ndim - 2)
        if is_plain and self._shuffle_plain(lines := lines.copy(), True):
            result = (
                lines.reshape(items.shape) if axis is None else np.ascontiguousarray(lines.swapaxes(axis, -1))
            )
        elif axis is None:
            result = items.ravel()[self._order(items.size)].reshape(items.shape)
        else:
            *others, length = np.moveaxis(items, axis, -1).shape
            orders = np.moveaxis(self._choose(length, length, others), -1, axis)
            result = np.take_along_axis(items, orders, axis)
        if out is None:
            return result
        assign(out, result)
        return out

    def _order(self, length: int) -> NDArray[np.int64]:
        return self._choose(length, length, None)

"""Reading, moving and writing the items of an array together with their masks."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import has_masked


def is_masked_array(x: object) -> bool:
    # The first test spares plain arrays the import of `numpy.ma`.
    return type(x) is not np.ndarray and isinstance(x, np.ma.MaskedArray)


def as_items(x: Any) -> NDArray[Any]:
    """`np.asarray(x)`, but a masked array if `x` is one, or is a sequence with masked entries."""
    items: NDArray[Any] = np.asanyarray(x)
    if type(items) is np.ndarray:
        if items is x or not has_masked(x, items.ndim):
            return items
        return np.ma.MaskedArray(items, _mask_of(x, np.ma.make_mask_none(items.shape, items.dtype)))
    if not isinstance(items, np.ma.MaskedArray):
        return np.asarray(items)
    # A matrix keeps two axes however it is indexed.
    if issubclass(items.baseclass, np.matrix):
        return np.ma.MaskedArray(np.asarray(items), np.ma.getmask(items), hard_mask=items.hardmask)
    return items


def _mask_of(x: Any, mask: NDArray[Any]) -> NDArray[Any]:
    """Copies the masks within nested sequences into an array of their shape."""
    if isinstance(x, np.ndarray):
        # An array among ragged items is one object, which keeps its own mask.
        if x.shape == mask.shape:
            mask[...] = np.ma.getmask(x)
    elif has_masked(x, mask.ndim):
        for place, item in enumerate(x):
            _mask_of(item, mask[place, ...])
    return mask


def take(items: NDArray[Any], indices: NDArray[np.int64], axis: int) -> Any:
    """`items.take(indices, axis)`, which for a masked array would lose the fill value and the hardness."""
    if not is_masked_array(items):
        return items.take(indices, axis=axis)
    before: tuple[Any, ...] = (slice(None),) * axis
    # An index with an axis always makes a copy.
    taken = items[(*before, np.atleast_1d(indices))]
    return taken if indices.ndim else taken[(*before, 0)]


def check_writable(target: NDArray[Any], name: str) -> None:
    """Refuses an array that `assign` could not write."""
    if not target.flags.writeable:
        raise ValueError(f"{name} is read-only")
    if is_masked_array(target):
        mask = np.ma.getmask(target)
        if isinstance(mask, np.ndarray) and not mask.flags.writeable:
            raise ValueError(f"the mask of {name} is read-only")


def can_hold_mask(target: NDArray[Any], items: NDArray[Any]) -> bool:
    """Whether `assign` would keep every masked entry masked."""
    if not has_masked(items, 0):
        return True
    return is_masked_array(target) and (items.dtype.names is None or target.dtype.names is not None)


def assign(target: Any, items: NDArray[Any]) -> None:
    """`target[...] = items`, where a hard mask is replaced like a soft one."""
    if not is_masked_array(target):
        target[...] = items
        return
    np.asarray(target)[...] = np.asarray(items)
    mask = np.ma.getmask(items) if has_masked(items, 0) else False
    if np.ma.getmask(target) is np.ma.nomask:
        if mask is False:
            return
        target.mask = False
    # In place, so that the array of which `target` is a view has its masks moved too.
    np.asarray(np.ma.getmask(target))[...] = mask

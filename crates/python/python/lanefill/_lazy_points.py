"""The points of a set as a lazy array."""

import copy
from typing import Any

import dask.array
import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._cuts import cuts_of
from ._graph import in_chunks, shared, spans
from ._law import Law
from ._parcel import Parcel
from ._points import Laws, Points
from ._results import structured


def sample(points: Points, law: Laws, n: Any, dtype: DTypeLike | None, chunks: Any) -> Any:
    """`points.sample` as a lazy array. The set moves past the points at once."""
    count = points._checked(n)
    laws = points._laws(law)
    empty = points._native.rows(laws, points.position, 0, dtype, None, 1)
    row = empty.shape[1:]
    cuts = cuts_of(chunks, (count, *row), empty.dtype, range(1))
    start = copy.copy(points)
    start._position = points._claim(count)
    row_axes = {f"row {k}": length for k, length in enumerate(row)}
    whole_rows = dask.array.blockwise(
        _rows,
        ["point", *row_axes],
        spans(cuts[0]),
        ["point"],
        start=shared(Parcel(start)),
        laws=shared(Parcel(laws)),
        element=empty.dtype,
        new_axes=row_axes,
        adjust_chunks={"point": cuts[0]},
        meta=empty,
        token="lanefill",
    )
    rows = in_chunks(whole_rows, cuts)
    results = laws._results() if isinstance(laws, Law) else None
    return rows if results is None else structured(results, rows)


def _rows(place: NDArray[Any], start: Parcel, laws: Parcel, element: np.dtype[Any]) -> NDArray[Any]:
    span = place[0]
    points: Points = start.open()
    return points._native.rows(laws.open(), points.position + span.start, len(span), element, None, 1)

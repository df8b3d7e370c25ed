"""Cutting one call of a generator into the chunks of a Dask array."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import dask.array
import numpy as np
from numpy.typing import NDArray

from ._arguments import natural
from ._cuts import Cuts, cuts_of
from ._graph import in_chunks, shared, spans
from ._native import GeneratorBase
from ._parcel import Parcel

# Takes a core, the shape of the draws, and the parameters.
Draw = Callable[..., NDArray[Any]]


class Method(NamedTuple):
    """A valid number for each parameter of a method, and how many last axes of each make up one entry."""

    examples: tuple[float, ...] = ()
    inner: tuple[int, ...] = ()


METHODS = {
    **dict.fromkeys(("random", "standard_normal", "standard_exponential", "standard_cauchy"), Method()),
    **dict.fromkeys(
        ("exponential", "standard_gamma", "chisquare", "power", "standard_t", "rayleigh"), Method((1,))
    ),
    **dict.fromkeys(("weibull", "pareto", "poisson", "zipf"), Method((2,))),
    **dict.fromkeys(("bernoulli", "geometric", "logseries"), Method((0.5,))),
    **dict.fromkeys(
        ("uniform", "normal", "lognormal", "gamma", "beta", "f", "wald", "vonmises"), Method((1, 2))
    ),
    **dict.fromkeys(("laplace", "logistic", "gumbel", "noncentral_chisquare"), Method((1, 2))),
    **dict.fromkeys(("binomial", "negative_binomial"), Method((1, 0.5))),
    **dict.fromkeys(("triangular", "noncentral_f", "hypergeometric"), Method((1, 2, 3))),
    "integers": Method((0, 1)),
    "truncated_normal": Method((0, 1, 0, 1)),
    **dict.fromkeys(("dirichlet", "categorical"), Method((1,), (1,))),
    "multinomial": Method((1, 0), (0, 1)),
    "multivariate_hypergeometric": Method((1, 1), (1, 0)),
    "multivariate_normal": Method((1, 1), (1, 2)),
}


class Call(NamedTuple):
    """A call whose arguments have been checked."""

    draw: Draw
    size: tuple[int, ...]
    parameters: Sequence[Any]
    # Parameters for one draw, in memory, that use the stream as the real ones do.
    examples: Sequence[Any]
    # As in `Method`. It may be empty if all are 0.
    inner: Sequence[int] = ()
    # Stands in for `draw` where only the use of the stream, the type and the shape matter.
    probe: Draw | None = None


def one_draw(size: tuple[int, ...]) -> tuple[int, ...]:
    """The shape with as many axes that has one draw, or none if `size` has none."""
    return tuple(min(length, 1) for length in size)


def lazy(core: GeneratorBase, call: Call, chunks: Any) -> dask.array.Array:
    """The array of a call. The core moves past its draws, unless the call is refused."""
    count = natural("the number of draws", math.prod(call.size))
    while True:
        start = core.save()
        # Making the last draw finds the end, the type and the length of a row.
        probe = GeneratorBase.restored(start, np.array([max(count - 1, 0)], np.uint64))
        last = (call.probe or call.draw)(probe, one_draw(call.size), *call.examples)
        shape = call.size + last.shape[len(call.size) :]
        cuts = cuts_of(chunks, shape, last.dtype, range(len(call.size)))
        if math.prod(shape) == 0:
            return in_chunks(np.empty(shape, last.dtype), cuts)
        chunk = _Chunk(call.draw, start, call.size, shape[len(call.size) :], last.dtype)
        parameters = _parameter_inputs(call, cuts)
        # This fails if another thread has drawn meanwhile.
        if core.replace(probe.save(), start):
            return _array(chunk, parameters, cuts)


def _parameter_inputs(call: Call, cuts: Cuts) -> list[Any]:
    """Each parameter and the names of its axes, as `dask.array.blockwise` takes them."""
    inputs: list[Any] = []
    for number, x in enumerate(call.parameters):
        if not isinstance(x, np.ndarray | dask.array.Array):
            inputs += [x, None]
            continue
        outer = x.ndim - (call.inner[number] if call.inner else 0)
        if isinstance(x, np.ndarray) and math.prod(x.shape[:outer]) == 1:
            inputs += [shared(x.copy()), None]
            continue
        axes = range(len(call.size) - outer, len(call.size))
        own_cuts: list[tuple[int, ...]] = [(length,) for length in x.shape]
        for own_axis, axis in enumerate(axes):
            if x.shape[own_axis] != 1:
                own_cuts[own_axis] = cuts[axis]
        names = [f"axis {axis}" for axis in axes] + [f"entry {number}.{k}" for k in range(outer, x.ndim)]
        inputs += [in_chunks(x, tuple(own_cuts)), names]
    return inputs


def _array(chunk: "_Chunk", parameter_inputs: list[Any], cuts: Cuts) -> dask.array.Array:
    """The array with a task for each chunk of draws. Rows are drawn whole, and cut afterwards."""
    axes = {f"axis {k}": cuts[k] for k in range(len(chunk.size))}
    row_axes = {f"row {k}": length for k, length in enumerate(chunk.row)}
    places: list[Any] = []
    for name, lengths in axes.items():
        places += [spans(lengths), [name]]
    whole_rows = dask.array.blockwise(
        chunk,
        [*axes, *row_axes],
        *places,
        *parameter_inputs,
        new_axes=row_axes,
        adjust_chunks=axes,
        align_arrays=False,
        concatenate=True,
        meta=np.empty((0,) * len(cuts), chunk.dtype),
        token="lanefill",
    )
    return in_chunks(whole_rows, cuts)


@dataclass
class _Chunk:
    """Makes one chunk. Each of its lines is a stretch of the stream, which a skip reaches."""

    draw: Draw
    start: bytes
    size: tuple[int, ...]
    row: tuple[int, ...]
    dtype: np.dtype[Any]

    def __call__(self, *arguments: Any) -> NDArray[Any]:
        place = [span[0] for span in arguments[: len(self.size)]]
        parameters = [x.open() if isinstance(x, Parcel) else x for x in arguments[len(self.size) :]]
        shape = tuple(map(len, place))
        if 0 in shape:
            return np.empty(shape + self.row, self.dtype)
        try:
            return self.draw(GeneratorBase.restored(self.start, self._gaps(place)), shape, *parameters)
        except ValueError as error:
            message = _with_whole_index(str(error), place)
            raise ValueError(with_whole_path(message, place, self.size)) from None

    def _gaps(self, place: list[range]) -> NDArray[np.uint64]:
        """How many draws to skip before each line of a chunk."""
        # A line runs along the last axis that the chunk does not cover, and through all later ones.
        along = max((axis for axis, span in enumerate(place) if len(span) < self.size[axis]), default=0)
        firsts = np.zeros(1, np.uint64)
        for axis, span in enumerate(place):
            indices = np.arange(span.start, span.stop if axis < along else span.start + 1, dtype=np.uint64)
            firsts = (firsts[:, None] * np.uint64(self.size[axis]) + indices).ravel()
        line_length = math.prod(map(len, place[along:]))
        return np.concatenate([firsts[:1], np.diff(firsts) - np.uint64(line_length)])


def with_whole_path(message: str, place: Sequence[range], size: Sequence[int]) -> str:
    """The message about a model's path that fails, with its number in the whole array in place of that in a chunk."""
    found = re.match(r"path (\d+) ", message)
    if not found:
        return message
    within = np.unravel_index(int(found[1]), tuple(map(len, place)))
    number = 0
    for span, offset, length in zip(place, within, size, strict=True):
        number = number * length + span[offset]
    return f"path {number} {message[found.end() :]}"


def _with_whole_index(message: str, place: list[range]) -> str:
    """The message about a bad element, with its index in the whole array in place of that in a chunk."""
    found = re.match(r"at index ([^:]+):", message)
    if not found:
        return message
    within = map(int, re.findall(r"\d+", found[1]))
    index = tuple(span.start + offset for span, offset in zip(place, within, strict=False))
    return f"at index {index[0] if len(index) == 1 else index}:{message[found.end() :]}"

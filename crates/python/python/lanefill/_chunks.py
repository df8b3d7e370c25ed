"""Cutting one call of a generator into the chunks of a Dask array."""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import dask.array
import numpy as np
from dask.array.core import normalize_chunks
from numpy.typing import NDArray

from ._arguments import natural, shape_of
from ._native import GeneratorBase

# Takes a core, the shape of the draws, and the parameters.
Draw = Callable[..., NDArray[Any]]


class Call(NamedTuple):
    """The arguments of a method, sorted out."""

    parameters: list[Any]
    # Valid parameters that use the stream alike, and how many last axes of each make up one entry.
    examples: list[Any]
    inner: tuple[int, ...]
    shape: tuple[int, ...]
    options: dict[str, Any]


class Method(NamedTuple):
    """A valid value for each parameter of a method, and how many axes its entries have."""

    examples: tuple[float, ...] = ()
    inner: tuple[int, ...] = ()

    def bind(self, name: str, arguments: Sequence[Any], keywords: dict[str, Any]) -> Call:
        bound = inspect.signature(getattr(GeneratorBase, name)).bind(None, *arguments, **keywords)
        if refused := bound.arguments.keys() & {"out", "threads"}:
            raise TypeError(f"a lazy array takes no {refused.pop()}")
        bound.apply_defaults()
        options, inner = dict(list(bound.arguments.items())[1:]), self.inner or (0,) * len(self.examples)
        given = [options.pop(key) for key in list(options)[: len(inner)]]
        if name == "integers" and given[1] is None:
            given = [0, given[0]]
        given = [x if np.isscalar(x) or hasattr(x, "dask") else np.asanyarray(x) for x in given]
        outer = [np.shape(x)[: np.ndim(x) - axes] for x, axes in zip(given, inner, strict=True)]
        shape = np.broadcast_shapes(*outer) if (size := options.pop("size")) is None else shape_of(size)
        if np.broadcast_shapes(shape, *outer) != shape:
            raise ValueError(f"cannot broadcast parameters of shapes {outer} to {shape}")
        is_fixed = not any(outer) and not any(hasattr(x, "dask") for x in given)
        examples = given if is_fixed else list(map(_example, self.examples, given, inner))
        return Call(given, examples, inner, shape, options)


def _example(value: float, given: Any, inner: int) -> Any:
    """An array wherever the given one is, since that can choose the route."""
    entry = np.shape(given)[np.ndim(given) - inner :]
    example = np.eye(entry[-1]) if inner == 2 else np.full(entry, value or (1 / entry[0] if inner else 0))
    return example[None] if np.ndim(given) > inner else example[()]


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
    "dirichlet": Method((1,), (1,)),
    # A row of zeros stands for equal shares.
    "multinomial": Method((1, 0), (0, 1)),
    "multivariate_hypergeometric": Method((1, 1), (1, 0)),
    "multivariate_normal": Method((1, 1), (1, 2)),
}


def row_chunks(chunks: Any, size: tuple[int, ...], row: tuple[int, ...], dtype: np.dtype[Any]) -> Any:
    """Dask's chunks, where the axis of a row stays whole unless it has an entry."""
    if row and not isinstance(chunks, dict):
        chunks = tuple(chunks) if isinstance(chunks, tuple | list) else (chunks,) * len(size)
        chunks += (-1,) * (len(chunks) == len(size))
    return normalize_chunks(chunks, size + row, dtype=dtype)


def lazy(
    core: GeneratorBase,
    draw: Draw,
    parameters: tuple[Sequence[Any], Sequence[Any]],
    size: tuple[int, ...],
    chunks: Any,
    inner: Sequence[int] = (0,),
) -> dask.array.Array:
    """The array of a call, given examples of its parameters and then those themselves. The core moves past it."""
    count, (examples, given) = natural("the number of draws", math.prod(size)), parameters
    while True:
        # Making the last draw finds the end, the type and the length of a row.
        probe = GeneratorBase.restored(start := core.save(), np.array([max(count - 1, 0)], np.uint64))
        last = draw(probe, (1,), *examples)
        row, cuts = last.shape[1:], row_chunks(chunks, size, last.shape[1:], last.dtype)
        if count == 0 or core.replace(probe.save(), start):
            break
    axes = [f"axis {k}" for k in range(len(size))]
    # An array of ranges tells each task where it is.
    pairs: list[Any] = []
    for axis, lengths in zip(axes, cuts, strict=False):
        ends = np.cumsum(lengths, dtype=np.uint64)
        spans = np.fromiter(map(range, (ends - np.array(lengths, np.uint64)).tolist(), ends.tolist()), object)
        pairs += [dask.array.from_array(spans, 1), [axis]]
    for number, (x, entry) in enumerate(zip(given, inner, strict=False)):
        own = np.ndim(x) - entry if isinstance(x, np.ndarray | dask.array.Array) else -1
        if own > 0 or isinstance(x, dask.array.Array):
            lengths = [
                -1 if n == 1 else cut for n, cut in zip(x.shape[:own], cuts[len(size) - own :], strict=False)
            ]
            names = [*axes[len(size) - own :], *(f"{number}.{k}" for k in range(entry))]
            pairs += [dask.array.asarray(x).rechunk((*lengths, *[-1] * entry)), names]
        else:
            pairs += [x, None]
    array: dask.array.Array = dask.array.blockwise(
        _Chunk(draw, start, size),
        axes + ["row"] * len(row),
        *pairs,
        new_axes=dict(zip(["row"], row, strict=False)),
        adjust_chunks=dict(zip(axes, cuts, strict=False)),
        align_arrays=False,
        concatenate=True,
        meta=np.empty((0,) * len(cuts), last.dtype),
        token="lanefill",
    )
    return array.rechunk(cuts) if row else array


@dataclass
class _Chunk:
    """Makes one chunk. Each of its lines is a stretch of the stream, which a skip reaches."""

    draw: Draw
    start: bytes
    size: tuple[int, ...]

    def __call__(self, *arguments: Any) -> NDArray[Any]:
        spans, parameters = [span[0] for span in arguments[: len(self.size)]], arguments[len(self.size) :]
        # A line runs along the last axis that the chunk does not cover, and through all later ones.
        along = max((axis for axis, span in enumerate(spans) if len(span) < self.size[axis]), default=0)
        firsts = np.zeros(1, np.uint64)
        for axis, span in enumerate(spans):
            places = np.arange(span.start, span.stop if axis < along else span.start + 1, dtype=np.uint64)
            firsts = (firsts[:, None] * np.uint64(self.size[axis]) + places).ravel()
        shape = tuple(map(len, spans))
        gaps = np.concatenate([firsts[:1], np.diff(firsts) - np.uint64(math.prod(shape[along:]))])
        return self.draw(GeneratorBase.restored(self.start, gaps), shape, *parameters)

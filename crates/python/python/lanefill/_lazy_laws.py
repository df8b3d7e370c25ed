"""Reading and checking the arguments of a lazy call of a law."""

import inspect
import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import dask.array
import numpy as np
from dask.base import is_dask_collection
from numpy.typing import DTypeLike

from ._arguments import shape_of
from ._chunks import METHODS, Call, Draw, one_draw
from ._graph import as_array, in_memory, shared
from ._law import Law, as_law, no_parameters
from ._native import GeneratorBase, LawBase, has_masked
from ._parcel import Parcel

# Checking parameters means drawing from them. Beyond this many values, that is left to the chunks.
_MOST_CHECKED = 1 << 16


def check_options(out: Any, threads: Any) -> None:
    """Checks the arguments that a lazy array has no use for."""
    if out is not None:
        raise TypeError("a lazy array takes no out: write it into an array with its method store")
    _scratch().random(0, threads=threads)


def of_method(name: str, edition: int, arguments: Sequence[Any], keywords: dict[str, Any]) -> Call:
    """The call of one of the generator's methods."""
    try:
        bound = inspect.signature(getattr(_scratch(), name)).bind(*arguments, **keywords)
    except TypeError as error:
        raise TypeError(f"{name}(): {error}") from None
    bound.apply_defaults()
    options = dict(bound.arguments)
    check_options(options.pop("out"), options.pop("threads"))
    size = options.pop("size")
    method = METHODS[name]
    given = [options.pop(key) for key in list(options)[: len(method.examples)]]
    if name == "integers" and given[1] is None:
        given = [0, given[0]]
    return _checked_call(partial(_draw_method, name, edition, options), size, given, method.inner)


def of_law(law: object, size: Any, dtype: DTypeLike | None, parameters: dict[str, Any]) -> Call:
    """The call of `Generator.sample`."""
    if not isinstance(law, Law | str):
        raise TypeError(f"expected a law or its text, got {type(law).__name__}")
    if not parameters:
        law = as_law(law)
        probe = None if law._results() is None else partial(_skip_paths, dtype)
        return Call(partial(_draw_law, dtype), shape_of(size), [shared(Parcel(law))], [law], probe=probe)
    if not isinstance(law, str):
        raise no_parameters(law)
    draw = partial(_draw_named, law, tuple(parameters), dtype)
    return _checked_call(draw, size, list(parameters.values()), ())


def _draw_method(
    name: str,
    edition: int,
    options: dict[str, Any],
    core: GeneratorBase,
    size: tuple[int, ...],
    *parameters: Any,
) -> Any:
    return getattr(core.with_edition(edition), name)(*parameters, size=size, **options)


def _draw_law(dtype: DTypeLike | None, core: GeneratorBase, size: tuple[int, ...], law: LawBase) -> Any:
    return core._sample(law, size, dtype, None, 1)


def _skip_paths(dtype: DTypeLike | None, core: GeneratorBase, size: tuple[int, ...], model: LawBase) -> Any:
    """Takes the words of a model's paths without running them, since a path may fail or take long."""
    none = core._sample(model, 0, dtype, None, 1)
    core._sample(as_law("bits"), size, None, None, 1)
    return np.empty(size + none.shape[1:], none.dtype)


def _draw_named(
    law: str,
    names: tuple[str, ...],
    dtype: DTypeLike | None,
    core: GeneratorBase,
    size: tuple[int, ...],
    *parameters: Any,
) -> Any:
    return core._sample_named(law, dict(zip(names, parameters, strict=True)), size, dtype, None, 1)


def _scratch() -> GeneratorBase:
    """A core for draws that only serve as checks."""
    return GeneratorBase(0, 0)


def _checked_call(draw: Draw, size: Any, given: list[Any], inner: Sequence[int]) -> Call:
    """The call for parameters that may be arrays, unless the plain one is known to be refused."""
    inner = inner or (0,) * len(given)
    parameters = list(map(_as_parameter, given))
    shapes = [_outer_shape(x, axes) for x, axes in zip(parameters, inner, strict=True)]
    shape = _shape_of_draws(size, shapes)
    examples = _examples(draw, one_draw(shape), parameters, inner)
    if any(shapes) and not any(map(is_dask_collection, parameters)):
        distinct = np.broadcast_shapes(one_draw(shape), *shapes)
        row_length = draw(_scratch(), one_draw(shape), *examples).size
        if math.prod(distinct) * row_length <= _MOST_CHECKED:
            draw(_scratch(), distinct, *parameters)
    return Call(draw, shape, parameters, examples, inner)


def _as_parameter(given: Any) -> Any:
    """A number, a NumPy array or a Dask array."""
    if isinstance(given, int | float):
        return given
    array = as_array(given)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"expected real numbers, got an array of {array.dtype}")
    if isinstance(array, dask.array.Array):
        return array
    items = array.ravel().tolist() if array.dtype == object else []
    if has_masked(array, 0) or has_masked(items, 1):
        raise ValueError("a masked entry has no value: fill it in, or leave it out")
    array = np.asarray(array)
    # NumPy rounds a list to floats if no one integer type holds it, so go back to the items.
    if array.dtype.kind == "f" and isinstance(given, Sequence) and (abs(array) >= np.float64(2**53)).any():
        return np.array(given, object)
    return array


def _outer_shape(parameter: Any, inner: int) -> tuple[int, ...]:
    """The axes of a parameter that broadcast."""
    shape: tuple[int, ...] = getattr(parameter, "shape", ())
    return shape[: max(len(shape) - inner, 0)]


def _shape_of_draws(size: Any, shapes: list[tuple[int, ...]]) -> tuple[int, ...]:
    """`size`, or without that the joint shape of the parameters."""
    shape = np.broadcast_shapes(*shapes) if size is None else shape_of(size)
    for own in shapes:
        pairs = zip(reversed(own), reversed(shape), strict=False)
        if len(own) > len(shape) or any(length not in (1, full) for length, full in pairs):
            raise ValueError(f"cannot broadcast a parameter of shape {own} to {shape}")
    return shape


def _examples(draw: Draw, size: tuple[int, ...], parameters: list[Any], inner: Sequence[int]) -> list[Any]:
    """The first entry of each parameter. For a Dask array, any valid entry does as well, and computes nothing."""
    firsts = [_first_entry(x, axes) for x, axes in zip(parameters, inner, strict=True)]
    if not any(map(is_dask_collection, firsts)):
        return firsts
    numbers = _likely_numbers(firsts)
    choices = [
        _stand_ins(x, axes, numbers) if is_dask_collection(x) else [x]
        for x, axes in zip(firsts, inner, strict=True)
    ]
    for examples in itertools.product(*choices):
        with suppress(ValueError):
            draw(_scratch(), size, *examples)
            return list(examples)
    # Most likely another argument is bad. The real entries give the plain call's error.
    return list(map(in_memory, firsts))


def _first_entry(parameter: Any, inner: int) -> Any:
    """The part of a parameter for the first draw. It keeps its axes, since an array can take another route."""
    outer = len(_outer_shape(parameter, inner))
    return parameter[(slice(1),) * outer] if outer else parameter


def _likely_numbers(firsts: list[Any]) -> list[float]:
    """Numbers that are valid for most parameters, then some near the known ones, which may be bounds."""
    numbers = [1, 2, 0.5, 0]
    for x in firsts:
        if not is_dask_collection(x) and np.size(x) == 1:
            with suppress(TypeError, ValueError, OverflowError):
                known = int(np.asarray(x).item())
                numbers += [known, known + 1, known - 1]
    return list(dict.fromkeys(numbers))


def _stand_ins(first: dask.array.Array, inner: int, numbers: list[float]) -> list[Any]:
    """Arrays to try in place of the first entry of a Dask array."""
    if inner == 2 and first.ndim >= 2:
        return [np.broadcast_to(np.eye(*first.shape[-2:]), first.shape)]
    if inner == 1 and first.size:
        # Equal shares make valid probabilities.
        numbers = [1 / first.size, *numbers]
    return [np.full(first.shape, number) for number in numbers]

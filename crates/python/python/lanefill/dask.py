"""Lazy Dask arrays that equal a call in one process, whatever their chunks."""

from collections.abc import Callable
from functools import partial
from typing import Any, Self, SupportsIndex

import dask.array
from numpy.typing import DTypeLike

from . import _generator, _lazy_items, _lazy_laws, _lazy_points
from ._arguments import Size
from ._chunks import METHODS, lazy
from ._law import Law, as_law
from ._points import Laws, Points
from ._results import structured
from ._seeds import Seed

__all__ = ["Generator", "default_rng", "sample"]


class Generator:
    """The methods of `lanefill.Generator`, with the same values, as lazy arrays.

    Each takes `chunks` in place of `out`, and arrays that may be Dask arrays. `rng`, the generator underneath, moves
    past the draws at once. A bad element of a Dask array, or of a long array, is reported when its chunk is computed.
    """

    rng: _generator.Generator

    def __init__(
        self,
        seed: "Seed | Generator" = None,
        stream: SupportsIndex = 0,
        *,
        edition: SupportsIndex | None = None,
    ) -> None:
        plain = seed.rng if isinstance(seed, Generator) else seed
        if stream == 0:
            self.rng = _generator.default_rng(plain, edition=edition)
        else:
            self.rng = _generator.Generator(plain, stream, edition=edition)

    @property
    def seed(self) -> int:
        """The seed, also if it came from the operating system."""
        return self.rng.seed

    @property
    def stream(self) -> int:
        """The stream's number."""
        return self.rng.stream

    @property
    def edition(self) -> int:
        """The edition, which decides the default methods."""
        return self.rng.edition

    def spawn(self, n_children: SupportsIndex) -> list[Self]:
        """The children of `rng`, as lazy generators."""
        return [type(self)(child) for child in self.rng.spawn(n_children)]

    def __repr__(self) -> str:
        edition = "" if self.edition == 1 else f", edition {self.edition}"
        return f"<lanefill.dask.Generator of seed {self.seed}, stream {self.stream}{edition}>"

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *METHODS]

    def __getattr__(self, name: str) -> Callable[..., dask.array.Array]:
        if name in METHODS:
            return partial(self._law, name)
        message = f"lanefill.dask.Generator has no method {name!r}"
        if name == "shuffle":
            message += ", since a lazy array cannot change in place: use permutation"
        elif not name.startswith("_") and hasattr(_generator.Generator, name):
            message += ": use that of its attribute rng, the generator underneath"
        raise AttributeError(message)

    def _law(self, name: str, /, *arguments: Any, chunks: Any = "auto", **keywords: Any) -> dask.array.Array:
        return lazy(self.rng._core, _lazy_laws.of_method(name, self.edition, arguments, keywords), chunks)

    def sample(
        self,
        law: Law | str,
        size: Size | None = None,
        *,
        chunks: Any = "auto",
        dtype: DTypeLike | None = None,
        out: None = None,
        threads: int | None = 1,
        **parameters: Any,
    ) -> Any:
        """Draws of a law or of a law's text. With `parameters`, `law` is a bare name, and they may be arrays.

        A model gives the structure that its function returns, with a lazy array for each part.
        """
        _lazy_laws.check_options(out, threads)
        return _sample(self.rng, law, size, dtype, parameters, chunks)

    def choice(
        self,
        a: Any,
        size: Size | None = None,
        replace: bool = True,
        p: Any = None,
        axis: int = 0,
        shuffle: bool = True,
        *,
        method: str | None = None,
        chunks: Any = "auto",
    ) -> dask.array.Array:
        """Items of `a`, or of `range(a)`. Without replacement, the indices are drawn at once.

        The other axes of `a` stay whole, unless `chunks` has entries for them.
        """
        return _lazy_items.choice(self.rng, a, size, replace, p, axis, method, chunks)

    def permutation(self, x: Any, axis: int = 0, *, chunks: Any = None) -> dask.array.Array:
        """An array reordered along an axis, or `range(x)` reordered. The order is drawn at once.

        By default a Dask array keeps its chunks, and others get "auto".
        """
        return _lazy_items.permutation(self.rng, x, axis, chunks)

    def permuted(
        self, x: Any, *, axis: int | None = None, out: None = None, chunks: Any = None
    ) -> dask.array.Array:
        """An array with each line along an axis reordered on its own; for `None`, all elements.

        By default a Dask array keeps its chunks, and others get "auto".
        """
        _lazy_laws.check_options(out, 1)
        return _lazy_items.permuted(self.rng, x, axis, chunks)


def default_rng(seed: Seed | Generator = None, *, edition: SupportsIndex | None = None) -> Generator:
    """`Generator(seed, edition=edition)`, or `seed` itself if that is one and no other edition is asked for."""
    made = Generator(seed, edition=edition)
    return seed if isinstance(seed, Generator) and made.rng is seed.rng else made


def sample(
    rng: _generator.Generator | Generator | Points,
    law: Laws,
    size: Size | None = None,
    *,
    chunks: Any = "auto",
    dtype: DTypeLike | None = None,
    out: None = None,
    threads: int | None = 1,
    **parameters: Any,
) -> Any:
    """`rng.sample(law, size, ...)` as a lazy array, for a generator or a point set, which moves on at once.

    `chunks` is as in Dask. The axis of a row stays whole, unless `chunks` has an entry for it.
    """
    _lazy_laws.check_options(out, threads)
    if isinstance(rng, Points):
        # A point set calls its size `n`.
        count = parameters.pop("n", None) if size is None else size
        if parameters:
            raise TypeError(f"a point set takes no parameters by name, got {', '.join(parameters)}")
        return _lazy_points.sample(rng, law, count, dtype, chunks)
    if not isinstance(rng, _generator.Generator | Generator):
        raise TypeError(f"rng must be a lanefill.Generator or a point set, not {type(rng).__name__}")
    return _sample(default_rng(rng).rng, law, size, dtype, parameters, chunks)


def _sample(
    rng: _generator.Generator,
    law: object,
    size: Size | None,
    dtype: DTypeLike | None,
    parameters: dict[str, Any],
    chunks: Any,
) -> Any:
    if isinstance(law, str) and not parameters:
        law = as_law(law)
    rows = lazy(rng._core, _lazy_laws.of_law(law, size, dtype, parameters), chunks)
    results = law._results() if isinstance(law, Law) else None
    return rows if results is None else structured(results, rows)

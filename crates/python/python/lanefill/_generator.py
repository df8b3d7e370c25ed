"""The generator. Its laws are native methods, so a call of one runs no Python."""

import builtins
import copy
import inspect
import operator
from typing import TYPE_CHECKING, Any, Self, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import Size, natural
from ._bit_generator import BitGenerator
from ._law import Law, as_law, element_type, no_parameters
from ._permute import Permutations
from ._pickles import attributes_of, check_fields, set_attributes
from ._results import sample_structured
from ._seeds import Seed

_BITS = Law("bits")
# The seed of a call that gives none. `None` cannot stand for that, since it asks for a seed from the system.
_OMITTED: Any = object()


def _bit_generator_of(seed: Seed, stream: SupportsIndex) -> BitGenerator:
    """The seed's own bit generator if that is lanefill's, or else a new one."""
    bits = seed.bit_generator if isinstance(seed, np.random.Generator) else seed
    return bits if isinstance(bits, BitGenerator) and stream == 0 else BitGenerator(seed, stream)


def _edition_of(seed: Seed, edition: SupportsIndex | None) -> int:
    """The edition that is given, or else that of a generator that serves as the seed, or else 1."""
    if edition is None:
        return seed.edition if isinstance(seed, Generator) else 1
    try:
        number = operator.index(edition)
    except TypeError:
        raise TypeError(f"edition must be an integer, not {type(edition).__name__}") from None
    if number not in (1, 2):
        raise ValueError(f"edition must be 1 or 2, got {number}")
    return number


def _seed_arguments(
    seed: Seed = None, stream: SupportsIndex = 0, *, edition: SupportsIndex | None = None
) -> tuple[Seed, SupportsIndex, int]:
    """A call's arguments, read as a seed, a stream and an edition."""
    return seed, stream, _edition_of(seed, edition)


# Python names the function in an error about its arguments, and the user knows them as those of the class.
_seed_arguments.__qualname__ = "Generator"


def _has_own_arguments(subclass: type[Any]) -> bool:
    """Whether a class's `__init__` takes anything but a seed, a stream and an edition."""
    _self, *names = inspect.signature(subclass.__init__).parameters
    return [name for name in names if name != "edition"] not in ([], ["seed"], ["seed", "stream"])


class Generator(Permutations):
    """A place in a stream of random words, and a `numpy.random.Generator`.

    `seed` is any that NumPy takes. An integer below 2**64 and a `stream` give the values of the other languages.
    Without a seed, one comes from the operating system. A lanefill bit generator is shared, and not copied.
    Threads may share a generator: each call takes its own stretch of the stream.

    `edition=2` has default methods that stay fast when parameters change from call to call. The default is 1, or the
    edition of a generator that is given as the seed.

    A subclass passes its seed and edition to `super().__init__`. If it passes no seed, its own arguments are used.
    """

    # Pickles name the class by its public path.
    __module__ = "lanefill"
    __slots__ = ("_seeded_with",)
    # The seed and the stream that `__new__` used, until `__init__` has seen them.
    _seeded_with: tuple[Seed, SupportsIndex] | None

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        # The generator is seeded here already, so that a subclass need not call `__init__`.
        try:
            seed, stream, edition = _seed_arguments(*arguments, **keywords)
            self = cls._on(_bit_generator_of(seed, stream), edition)
        except (TypeError, ValueError):
            if not _has_own_arguments(cls):
                raise
            # The arguments are not a seed, so the subclass has to give one to `__init__`.
            return np.random.Generator.__new__(cls)
        self._seeded_with = (seed, stream)
        return self

    # This is the signature that `help` shows.
    __new__.__text_signature__ = "(cls, seed=None, stream=0, *, edition=None)"  # type: ignore[attr-defined]

    def __init__(
        self, seed: Seed = _OMITTED, stream: SupportsIndex = 0, *, edition: SupportsIndex | None = None
    ) -> None:
        used = getattr(self, "_seeded_with", None)
        self._seeded_with = None
        if used is not None and type(self).__init__ is Generator.__init__:
            # Python passes on the arguments of `__new__`, which has dealt with them.
            return
        if seed is _OMITTED:
            if not hasattr(self, "_core"):
                raise TypeError(f"{type(self).__name__} must pass a seed, or None, to super().__init__")
            edition = self.edition if edition is None else edition
            if stream == 0:
                self._attach(self.bit_generator, _edition_of(None, edition))
                return
            seed = None if used is None else used[0]
        edition = _edition_of(seed, edition)
        is_seeded = used is not None and seed is used[0] and stream == used[1]
        self._attach(self.bit_generator if is_seeded else _bit_generator_of(seed, stream), edition)

    def _attach(self, bits: BitGenerator, edition: int) -> Self:
        np.random.Generator.__init__(self, bits)
        self._core = bits._lineage.core.with_edition(edition)
        return self

    @classmethod
    def _on(cls, bits: BitGenerator, edition: int) -> Self:
        return np.random.Generator.__new__(cls)._attach(bits, edition)

    def save(self) -> builtins.bytes:
        """The state as a few bytes, which `restore` reads in every later release, as do Rust and C."""
        return self.bit_generator._lineage.save()

    @classmethod
    def restore(cls, state: builtins.bytes | bytearray | memoryview, *, edition: SupportsIndex = 1) -> Self:
        """The generator that `save` recorded. It continues exactly, `spawn` included, if given the same edition."""
        return cls._on(BitGenerator._restored(memoryview(state).tobytes()), _edition_of(None, edition))

    if TYPE_CHECKING:

        @property
        def bit_generator(self) -> BitGenerator: ...

    def sample(
        self,
        law: Law | str,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = None,
        out: Any = None,
        threads: int | None = 1,
        **parameters: ArrayLike,
    ) -> Any:
        """Draws of a law or of a law's text, in an array of shape `size + law.shape`.

        A model gives the structure that its function returns, with `size` before the axes of each array.
        With `parameters`, `law` is a bare name, and they may be arrays that broadcast.
        """
        if parameters:
            if not isinstance(law, str):
                raise no_parameters(law)
            return self._sample_named(law, parameters, size, dtype, out, threads)
        law = as_law(law)
        results = law._results()
        if results is None:
            return self._sample(law, size, dtype, out, threads)
        return sample_structured(
            results, lambda size, out: self._sample(law, size, dtype, out, threads), size, out
        )

    def skip(self, law: Law | str, count: SupportsIndex, *, dtype: DTypeLike | None = None) -> None:
        """Moves on as if `sample(law, count, dtype=dtype)` had been called, in logarithmic time."""
        law = as_law(law)
        self._skip(law, natural("count", count), element_type(law, dtype) == np.float32)

    def spawn(self, n_children: SupportsIndex) -> list[Self]:  # type: ignore[override]
        """New, unrelated generators, the same in every run. This one's own values are not affected."""
        return [self._on(bits, self.edition) for bits in self.bit_generator.spawn(n_children)]

    def bytes(self, length: SupportsIndex) -> builtins.bytes:
        """The next words as little-endian bytes. What is left of the last word is dropped."""
        length = natural("length", length, 63)
        words: NDArray[np.uint64] = self._sample(_BITS, -(-length // 8), None, None, 1)
        return words.astype("<u8", copy=False).view(np.uint8)[:length].tobytes()

    # Pickles call this by name.
    @classmethod
    def _unpickled(cls, fields: dict[str, Any]) -> Self:
        check_fields(fields, ["bit_generator", "edition"])
        return cls._on(fields["bit_generator"], _edition_of(None, fields.get("edition")))

    def _fields(self) -> dict[str, Any]:
        """What a copy is made from. The bit generator is stored as an object, so that others go on sharing it."""
        fields: dict[str, Any] = {"bit_generator": self.bit_generator}
        # Releases that have no editions can open a pickle without this field.
        if self.edition != 1:
            fields["edition"] = self.edition
        return fields

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickled, (self._fields(),), self.__getstate__() or None

    def __copy__(self) -> Self:
        # Even a shallow copy has a place of its own in the stream.
        twin = self._unpickled({name: copy.copy(value) for name, value in self._fields().items()})
        if state := self.__getstate__():
            twin.__setstate__(state)
        return twin

    def __getstate__(self) -> Any:
        return attributes_of(self, ["_core", "_seeded_with"])

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, tuple) and len(state) == 1:
            # Pickles of earlier releases hold the sequence here.
            self.bit_generator._lineage.adopt(state[0])
        else:
            set_attributes(self, state)

    def __repr__(self) -> str:
        edition = "" if self.edition == 1 else f", edition {self.edition}"
        return f"<lanefill.Generator of seed {self.seed}, stream {self.stream}{edition}>"

    __str__ = __repr__


def default_rng(seed: Seed = None, *, edition: SupportsIndex | None = None) -> Generator:
    """`Generator(seed, edition=edition)`, like NumPy's function of this name.

    A generator comes back as it is, unless another edition is asked for. The two then share their place.
    """
    if isinstance(seed, Generator) and _edition_of(seed, edition) == seed.edition:
        return seed
    return Generator(seed, edition=edition)

"""The generator. Its laws are native methods, so a call of one runs no Python."""

import builtins
from typing import TYPE_CHECKING, Any, Self, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import Size, natural
from ._bit_generator import BitGenerator
from ._law import Law, as_law, element_type
from ._permute import Permutations
from ._seeds import Seed

_BITS = Law("bits")


class Generator(Permutations):
    """A place in a stream of random words, and a `numpy.random.Generator`.

    `seed` is any that NumPy takes. An integer below 2**64 and a `stream` give the values of the other languages.
    Without a seed, one comes from the operating system. A lanefill bit generator is shared, and not copied.
    Threads may share a generator: each call takes its own stretch of the stream.
    """

    # Pickles name the class by its public path.
    __module__ = "lanefill"
    __slots__ = ()

    def __new__(cls, seed: Seed = None, stream: SupportsIndex = 0) -> Self:
        bits = seed.bit_generator if isinstance(seed, np.random.Generator) else seed
        return cls._on(bits if isinstance(bits, BitGenerator) and stream == 0 else BitGenerator(seed, stream))

    def __init__(self, seed: Seed = None, stream: SupportsIndex = 0) -> None:
        """`__new__` does it all, so a subclass need not call this."""

    @classmethod
    def _on(cls, bits: BitGenerator) -> Self:
        self = np.random.Generator.__new__(cls)
        np.random.Generator.__init__(self, bits)
        self._core = bits._core
        return self

    @classmethod
    def restore(cls, state: builtins.bytes | bytearray | memoryview) -> Self:
        """The generator that `save` recorded. It continues exactly, `spawn` included."""
        return cls._on(BitGenerator._restored(memoryview(state).tobytes()))

    if TYPE_CHECKING:

        @property
        def bit_generator(self) -> BitGenerator: ...

    def sample(
        self,
        law: Law | str,
        size: Size | None = None,
        *,
        dtype: DTypeLike | None = None,
        out: NDArray[Any] | None = None,
        threads: int | None = 1,
        **parameters: ArrayLike,
    ) -> Any:
        """Draws of a law or of a law's text, in an array of shape `size + law.shape`.

        With `parameters`, `law` is a bare name, and they may be arrays that broadcast.
        """
        if parameters:
            if not isinstance(law, str):
                raise TypeError("parameters go with a law's name, and a Law has its own")
            return self._sample_named(law, parameters, size, dtype, out, threads)
        return self._sample(as_law(law), size, dtype, out, threads)

    def skip(self, law: Law | str, count: SupportsIndex, *, dtype: DTypeLike | None = None) -> None:
        """Moves on as if `sample(law, count, dtype=dtype)` had been called, in logarithmic time."""
        law = as_law(law)
        self._skip(law, natural("count", count), element_type(law, dtype) == np.float32)

    def spawn(self, n_children: SupportsIndex) -> list[Self]:  # type: ignore[override]
        """New, unrelated generators, the same in every run. This one's own values are not affected."""
        return list(map(self._on, self.bit_generator.spawn(n_children)))

    def bytes(self, length: SupportsIndex) -> builtins.bytes:
        """The next words as little-endian bytes. What is left of the last word is dropped."""
        length = natural("length", length, 63)
        words: NDArray[np.uint64] = self._sample(_BITS, -(-length // 8), None, None, 1)
        return words.astype("<u8", copy=False).view(np.uint8)[:length].tobytes()

    def __reduce__(self) -> tuple[Any, ...]:
        sequence = self.bit_generator._sequence
        return type(self).restore, (self.save(),), None if sequence is None else (sequence,)

    def __setstate__(self, state: Any) -> None:
        (self.bit_generator._sequence,) = state

    def __repr__(self) -> str:
        return f"<lanefill.Generator of seed {self.seed}, stream {self.stream}>"

    __str__ = __repr__


def default_rng(seed: Seed = None) -> Generator:
    """`Generator(seed)`, or `seed` itself if that is a generator, like NumPy's function of this name."""
    return seed if isinstance(seed, Generator) else Generator(seed)

"""The generator. Its laws are methods of the native base class, so a call of one runs no Python."""

import builtins
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import Size, natural
from ._law import Law, as_law, element_type
from ._permute import Permutations

_BITS = Law("bits")


class Generator(Permutations):
    """A place in a stream of random words, with the methods of `numpy.random.Generator`.

    `seed` and `stream` are integers below 2**64. Without a seed, one comes from the operating system.
    Threads may share a generator: each call takes its own stretch of the stream.
    """

    # Pickles name the class by its public path.
    __module__ = "lanefill"
    __slots__ = ("__weakref__",)

    def __new__(cls, seed: SupportsIndex | None = None, stream: SupportsIndex = 0) -> Self:
        start = (None if seed is None else natural("seed", seed), natural("stream", stream))
        return super().__new__(cls, start)

    @classmethod
    def restore(cls, state: builtins.bytes | bytearray | memoryview) -> Self:
        """The generator that `save` recorded. It continues exactly, `spawn` included."""
        return super().__new__(cls, memoryview(state).tobytes())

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

    def spawn(self, n_children: SupportsIndex) -> list[Self]:
        """New, unrelated generators, the same in every run. This one's own values are not affected."""
        return [self.restore(self._spawn()) for _ in range(natural("n_children", n_children))]

    def bytes(self, length: SupportsIndex) -> builtins.bytes:
        """The next words as little-endian bytes. What is left of the last word is dropped."""
        length = natural("length", length, 63)
        words: NDArray[np.uint64] = self._sample(_BITS, -(-length // 8), None, None, 1)
        return words.astype("<u8", copy=False).view(np.uint8)[:length].tobytes()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).restore, (self.save(),)

    def __repr__(self) -> str:
        return f"<lanefill.Generator of seed {self.seed}, stream {self.stream}>"


def default_rng(seed: SupportsIndex | Generator | None = None) -> Generator:
    """`Generator(seed)`, or `seed` itself if that is a generator, like NumPy's function of this name."""
    return seed if isinstance(seed, Generator) else Generator(seed)

"""A generator's words, as NumPy's interfaces take them."""

import operator
from collections.abc import Mapping
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.random.bit_generator import ISeedSequence, SeedlessSeedSequence

from ._arguments import natural
from ._native import GeneratorBase
from ._seeds import WORD, Seed, seed_and_stream

_NAME = "lanefill"
# NumPy would otherwise hash a seed that nothing reads, which takes longer than all the rest.
_UNSEEDED: Any = SeedlessSeedSequence()
# Odd, so that 2**64 jumps reach every stream, and large, so that they avoid those that users number.
_STREAMS_A_JUMP = 0x9E3779B97F4A7C15


class BitGenerator(np.random.BitGenerator):
    """The words of a stream, for NumPy's C code, `RandomState`, Numba and Dask. It takes the seeds of `Generator`.

    That of a `Generator` is at the same place in the same stream. A 32-bit draw takes the top half of a word.
    """

    # Pickles name the class by its public path.
    __module__ = "lanefill"
    _core: GeneratorBase
    _sequence: ISeedSequence | None

    def __init__(self, seed: Seed = None, stream: SupportsIndex = 0) -> None:
        is_own = isinstance(seed, ISeedSequence) and stream == 0
        self._start(GeneratorBase(*seed_and_stream(seed, stream)), seed if is_own else None)

    def _start(self, core: GeneratorBase, sequence: Any = None) -> Self:
        if hasattr(self, "_core"):
            raise TypeError("a bit generator cannot be initialised twice: set its state")
        super().__init__(_UNSEEDED)
        self._core, self._sequence = core, sequence
        core.connect(self.capsule, self.lock)
        return self

    @classmethod
    def _of(cls, core: GeneratorBase) -> Self:
        return cls.__new__(cls)._start(core)

    @property
    def seed_seq(self) -> ISeedSequence:
        """The `SeedSequence` that it was given, or else one that gives its seed and stream."""
        if self._sequence is None:
            self._sequence = np.random.SeedSequence(self._core.seed + self._core.stream * WORD)
        return self._sequence

    # SciPy and Dask read it by this name.
    _seed_seq = seed_seq

    @property
    def state(self) -> Mapping[str, Any]:
        """The bytes of `Generator.save` in hexadecimal, in a dictionary of NumPy's form."""
        return {"bit_generator": _NAME, "state": self._core.save().hex()}

    @state.setter
    def state(self, value: Any) -> None:
        if not isinstance(value, dict):
            raise TypeError(f"state must be a dict, not {type(value).__name__}")
        if value.get("bit_generator") != _NAME or not isinstance(value.get("state"), str):
            raise ValueError("state must be that of a lanefill bit generator")
        with self.lock:
            self._core.replace(bytes.fromhex(value["state"]))

    def spawn(self, n_children: SupportsIndex) -> list[Self]:
        """The bit generators of the children that `Generator.spawn` would give."""
        return [self._of(self._core.child()) for _ in range(natural("n_children", n_children))]

    def advance(self, delta: SupportsIndex) -> Self:
        """Moves on by some words, in logarithmic time. A stream has 2**131, so a negative number goes back."""
        self._core.jump(*divmod(operator.index(delta) % (1 << 131), 8))
        return self

    def jumped(self, jumps: SupportsIndex = 1) -> Self:
        """A bit generator at the same place in another stream of the seed, a different one for each `jumps`."""
        saved, stream = (
            self._core.save(),
            (self._core.stream + operator.index(jumps) * _STREAMS_A_JUMP) % WORD,
        )
        position = int.from_bytes(saved[7:23], "little") * 8 + saved[6]
        return self._of(GeneratorBase(self._core.seed, stream)).advance(position)

    # NumPy 1 pickles its generators by calling this with one argument, and then setting `state`.
    @classmethod
    def _restored(cls, saved: bytes) -> Self:
        return cls._of(GeneratorBase.restored(saved))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._restored, (self._core.save(),), {**self.state, "seed_seq": self._sequence}

    def __setstate__(self, state: Any) -> None:
        self.state, self._sequence = state, state.get("seed_seq")

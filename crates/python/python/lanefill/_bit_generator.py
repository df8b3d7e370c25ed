"""A generator's words, as NumPy's interfaces take them."""

import copy
import operator
from collections.abc import Mapping
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.random.bit_generator import ISeedSequence, SeedlessSeedSequence

from . import _saved
from ._arguments import natural
from ._lineage import Lineage
from ._native import GeneratorBase
from ._pickles import attributes_of, check_fields, set_attributes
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
    __slots__ = ("__dict__", "__weakref__", "_lineage")
    _lineage: Lineage

    def __init__(self, seed: Seed = None, stream: SupportsIndex = 0) -> None:
        is_own = isinstance(seed, ISeedSequence) and stream == 0
        self._start(GeneratorBase(*seed_and_stream(seed, stream)), seed if is_own else None)

    def _start(self, core: GeneratorBase, sequence: Any = None) -> Self:
        if hasattr(self, "_lineage"):
            raise TypeError("a bit generator cannot be initialised twice: set its state")
        super().__init__(_UNSEEDED)
        self._lineage = Lineage(core, sequence)
        core.connect(self.capsule, self.lock)
        return self

    @classmethod
    def _of(cls, core: GeneratorBase) -> Self:
        return cls.__new__(cls)._start(core)

    @property
    def seed_seq(self) -> ISeedSequence:
        """The `SeedSequence` that it was given, or else one that gives its seed and stream.

        The number of its children is part of the saved state.
        """
        return self._lineage.seed_sequence()

    # SciPy and Dask read it by this name.
    _seed_seq = seed_seq

    @property
    def state(self) -> Mapping[str, Any]:
        """The bytes of `Generator.save` in hexadecimal, in a dictionary of NumPy's form."""
        return {"bit_generator": _NAME, "state": self._lineage.save().hex()}

    @state.setter
    def state(self, value: Any) -> None:
        if not isinstance(value, dict):
            raise TypeError(f"state must be a dict, not {type(value).__name__}")
        if value.get("bit_generator") != _NAME or not isinstance(value.get("state"), str):
            raise ValueError("state must be that of a lanefill bit generator")
        saved = bytes.fromhex(value["state"])
        with self.lock:
            self._lineage.replace(saved)

    def spawn(self, n_children: SupportsIndex) -> list[Self]:
        """The bit generators of the children that `Generator.spawn` would give."""
        return list(map(self._of, self._lineage.spawn(natural("n_children", n_children))))

    def advance(self, delta: SupportsIndex) -> Self:
        """Moves on by some words, in logarithmic time. A stream has 2**131, so a negative number goes back."""
        self._lineage.core.jump(*divmod(operator.index(delta) % (1 << 131), 8))
        return self

    def jumped(self, jumps: SupportsIndex = 1) -> Self:
        """A bit generator at the same place in another stream of the seed, a different one for each `jumps`."""
        core = self._lineage.core
        stream = (core.stream + operator.index(jumps) * _STREAMS_A_JUMP) % WORD
        return self._of(GeneratorBase(core.seed, stream)).advance(_saved.position(core.save()))

    # Pickles of earlier releases call this by name.
    @classmethod
    def _restored(cls, saved: bytes) -> Self:
        return cls._of(GeneratorBase.restored(saved))

    # Pickles call this by name.
    @classmethod
    def _unpickled(cls, fields: dict[str, Any] | Lineage) -> Self:
        """The bit generator of a pickle or a deep copy, which gives a dictionary, or of a shallow copy.

        NumPy 1 does not pickle a `RandomState`'s or a `Generator`'s bit generator as an object. It stores this method
        and its argument, and calls the method once for each of them. Those that shared a bit generator get the same
        dictionary, so the first call leaves its result there for the others.
        """
        if isinstance(fields, Lineage):
            fields = {name: copy.copy(value) for name, value in fields.fields().items()}
        if "opened" not in fields:
            check_fields(fields, ["state", "seed_seq", "is_given"])
            fields["opened"] = cls._restored(fields["state"])
            fields["opened"]._lineage.adopt(fields["seed_seq"], fields["is_given"])
        opened: Self = fields["opened"]
        return opened

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickled, (self._lineage,), self.__getstate__() or None

    def __getstate__(self) -> Any:
        return attributes_of(self, BitGenerator.__slots__)

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, dict) and state.get("bit_generator") == _NAME:
            # Pickles of earlier releases hold the state and the sequence here.
            self.state = state
            self._lineage.adopt(state.get("seed_seq"))
        else:
            set_attributes(self, state)

"""Counting the children of a generator and of its `SeedSequence`, so that none is made twice.

`spawn` asks the native core for children. SciPy and Dask ask the `SeedSequence`. Each keeps a count, and a saved state
holds both. A sequence that the user gave may serve several generators, so `spawn` then uses the sequence's count too.
"""

import copy
import os
import threading
from typing import Any

from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence

from . import _saved
from ._native import GeneratorBase

# A `SeedSequence` counts its children in 32 bits.
_MOST_CHILDREN = 2**32 - 1

# Generators may share a sequence, so one lock guards the counts of them all.
_counting = threading.RLock()


def _renew_lock() -> None:
    """Gives a forked child a free lock, since the thread that held the old one does not exist there."""
    global _counting
    _counting = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _set_count(sequence: SeedSequence, count: int) -> None:
    """Sets `n_children_spawned`, which is read-only, by initialising the sequence again with the same entropy."""
    if count > _MOST_CHILDREN:
        raise ValueError(f"a SeedSequence counts fewer than 2**32 children, and this one needs {count}")
    if count != sequence.n_children_spawned:
        SeedSequence.__init__(
            sequence,
            sequence.entropy,
            spawn_key=sequence.spawn_key,
            pool_size=sequence.pool_size,
            n_children_spawned=count,
        )


class Lineage:
    """A bit generator's core, and its seed sequence if it was given one or has been asked for one."""

    __slots__ = ("core", "is_given", "sequence")

    def __init__(self, core: GeneratorBase, sequence: ISeedSequence | None = None) -> None:
        self.core = core
        self.sequence = sequence
        # Whether the sequence is one that the user gave, which counts the children of `spawn` too.
        self.is_given = isinstance(sequence, SeedSequence)

    def save(self) -> bytes:
        """The core's saved state, with the sequence's count of children."""
        saved = self.core.save()
        sequence = self.sequence
        if not isinstance(sequence, SeedSequence):
            return saved
        count = sequence.n_children_spawned
        return _saved.with_counts(saved, max(_saved.children(saved), count if self.is_given else 0), count)

    def seed_sequence(self) -> ISeedSequence:
        """The sequence. If there is none yet, one is made from the seed and the stream."""
        with _counting:
            if self.sequence is not None:
                return self.sequence
            sequence = SeedSequence(_saved.seed_number(self.core.save()))
            self.adopt(sequence)
            return sequence

    def adopt(self, sequence: ISeedSequence | None, is_given: bool = False) -> None:
        """Takes a sequence, and has it count the children that the core's state records for it."""
        with _counting:
            if isinstance(sequence, SeedSequence):
                count = _saved.sequence_children(self.core.save())
                _set_count(sequence, max(count, sequence.n_children_spawned))
            self.sequence = sequence
            self.is_given = is_given

    def spawn(self, count: int) -> list[GeneratorBase]:
        """The cores of the next children."""
        with _counting:
            maker = self.core
            if self.is_given and isinstance(self.sequence, SeedSequence):
                # A copy of the core makes the children, so that threads which are drawing are not disturbed.
                # The core's own count falls behind, and the sequence holds the true one.
                saved = self.save()
                _set_count(self.sequence, _saved.children(saved) + count)
                maker = GeneratorBase.restored(saved)
        return [maker.child() for _ in range(count)]

    def replace(self, saved: bytes) -> None:
        """Goes to a saved state, its counts of children included."""
        with _counting:
            before = self.save()
            self.core.replace(saved)
            sequence = self.sequence
            if _saved.seed_number(saved) != _saved.seed_number(before):
                self.adopt(None)
                return
            count = _saved.sequence_children(saved)
            if isinstance(sequence, SeedSequence) and sequence.n_children_spawned > count:
                # Others may use the sequence too, so only a copy of it goes back.
                sequence = copy.copy(sequence)
                _set_count(sequence, count)
            self.adopt(sequence, self.is_given)

    def fields(self) -> dict[str, Any]:
        """What a copy is made from."""
        return {"state": self.save(), "seed_seq": self.sequence, "is_given": self.is_given}

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickle holds a plain dictionary, and so does not depend on the name of this class.
        return dict, (self.fields(),)

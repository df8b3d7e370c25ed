"""From any seed that NumPy takes to lanefill's seed and stream."""

import operator
import secrets
from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from ._arguments import natural

Seed: TypeAlias = (
    SupportsIndex
    | Sequence[Any]
    | NDArray[np.integer[Any]]
    | ISeedSequence
    | np.random.Generator
    | np.random.BitGenerator
    | np.random.RandomState
    | None
)
WORD = 1 << 64


def _number(seed: Any) -> int:
    """The integer below 2**128 that a seed stands for."""
    if isinstance(seed, type):
        raise ValueError(f"seed must be an instance, not the class {seed.__name__}")  # noqa: TRY004
    if isinstance(seed, np.random.BitGenerator):
        seed = np.random.Generator(seed)
    if isinstance(seed, np.random.Generator | np.random.RandomState):
        return int.from_bytes(seed.bytes(16), "little")
    if not isinstance(seed, ISeedSequence):
        if not (hasattr(seed, "__index__") or np.iterable(seed)) or isinstance(seed, str | bytes):
            raise TypeError(
                f"seed must be an integer, a sequence of them or a generator, not {type(seed).__name__}"
            )
        if np.ndim(seed) == 0 and (seed := operator.index(seed)) < 0:
            raise ValueError(f"seed must be at least 0, got {seed}")
        seed = np.random.SeedSequence(seed)
    is_plain = type(seed) is np.random.SeedSequence and not seed.spawn_key and seed.pool_size == 4
    if is_plain and isinstance(entropy := seed.entropy, int | np.integer) and int(entropy) < WORD * WORD:
        return int(entropy)
    low, high = seed.generate_state(2, np.uint64).tolist()
    return int(low + high * WORD)


def seed_and_stream(seed: Seed, stream: SupportsIndex) -> tuple[int, int]:
    """The two numbers of the other languages."""
    stream = natural("stream", stream)
    if seed is None:
        return secrets.randbits(64), stream
    high, low = divmod(seed if type(seed) is int and 0 <= seed < WORD * WORD else _number(seed), WORD)
    return low, (high + stream) % WORD

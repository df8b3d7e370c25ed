"""The fields of a saved state, as docs/stream.md lays them out."""

import zlib

_VERSION = 4
_LANE = 6
_ROW = slice(7, 23)
_SEED_AND_STREAM = slice(23, 39)
_CHILDREN = slice(39, 47)
_CHECKSUM_LENGTH = 4


def position(saved: bytes) -> int:
    """The number of words before the generator's place."""
    return int.from_bytes(saved[_ROW], "little") * 8 + saved[_LANE]


def seed_number(saved: bytes) -> int:
    """The integer seed, below 2**128, that stands for the seed and the stream together."""
    return int.from_bytes(saved[_SEED_AND_STREAM], "little")


def children(saved: bytes) -> int:
    """The number of children spawned."""
    return int.from_bytes(saved[_CHILDREN], "little")


def sequence_children(saved: bytes) -> int:
    """The number of children that the generator's `seed_seq` has spawned."""
    return int.from_bytes(saved[_CHILDREN.stop : -_CHECKSUM_LENGTH], "little")


def with_counts(saved: bytes, children: int, sequence_children: int) -> bytes:
    """The same state with other numbers of children."""
    body = bytearray(saved[: _CHILDREN.start]) + children.to_bytes(8, "little")
    body[_VERSION] = 2 if sequence_children else 1
    if sequence_children:
        body += sequence_children.to_bytes(8, "little")
    return bytes(body) + zlib.crc32(body).to_bytes(_CHECKSUM_LENGTH, "little")

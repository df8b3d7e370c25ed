"""The fields of a saved state, as docs/stream.md lays them out."""

import zlib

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


def with_children(saved: bytes, count: int) -> bytes:
    """The same state with another number of children spawned."""
    body = bytearray(saved[:-_CHECKSUM_LENGTH])
    body[_CHILDREN] = count.to_bytes(8, "little")
    return bytes(body) + zlib.crc32(body).to_bytes(_CHECKSUM_LENGTH, "little")

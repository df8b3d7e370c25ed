"""The file of Python's known answers. Run this to add those of new calls; it changes no line."""

import math
import zlib
from collections import deque
from pathlib import Path

import numpy as np
from lanefill import Generator
from pinned_calls import all_calls

FILE = Path(__file__).with_name("known-answers.txt")


# These make the arguments, by arithmetic that rounds alike on every machine.


def table(*shape):
    return np.arange(math.prod(shape), dtype=np.int64).reshape(shape)


def ramp(start, stop, shape):
    """Even steps from `start` towards `stop`, rounded down if those are integers."""
    steps = table(*np.atleast_1d(shape))
    if isinstance(start, int):
        return start + (stop - start) * steps // max(steps.size, 1)
    return start + (stop - start) * steps / max(steps.size, 1)


def cycle(values, shape):
    """The values again and again."""
    is_huge = any(isinstance(value, int) and value >= 2**63 for value in values)
    return np.resize(np.array(values, np.uint64 if is_huge else None), shape)


def shuffled(rng, items, axis=0):
    rng.shuffle(items, axis)
    return items if isinstance(items, np.ndarray) else np.array(items, np.int64)


NAMES = {"np": np, "inf": math.inf} | {f.__name__: f for f in (table, ramp, cycle, shuffled, deque)}


def answer(call):
    """What follows a call on its line."""
    rng, sums = Generator(42, 7), []
    for _ in range(2):
        result = eval(call, NAMES | {"rng": rng})
        values = np.frombuffer(result, np.uint8) if isinstance(result, bytes) else np.asarray(result)
        data = values.astype(values.dtype.newbyteorder("<")).tobytes()
        # A state ends in its own CRC, so that of the whole is a constant.
        sums.append(f"{zlib.crc32(data):08x} {zlib.crc32(rng.save()[:-4]):08x}")
    if isinstance(result, np.ndarray):
        kind = f"{values.dtype.name}{list(values.shape)}"
    else:
        kind = f"np.{values.dtype.name}" if isinstance(result, np.generic) else type(result).__name__
    return " | ".join([kind, *sums])


def known_answers():
    lines = FILE.read_text().splitlines()
    return dict(line.split(" | ", 1) for line in lines if not line.startswith("#"))


def missing_calls():
    known = known_answers()
    return [call for call in all_calls() if call not in known]


if __name__ == "__main__":
    lines = [f"{call} | {answer(call)}\n" for call in missing_calls()]
    with FILE.open("a", newline="\n") as file:
        file.writelines(lines)
    print(f"added {len(lines)} lines to {FILE}")

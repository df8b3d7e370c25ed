"""Prints tests/quantiles.txt: points of many laws, with their tail probabilities from mpmath."""

import struct
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache

from mpmath import floor, mpf
from true_tails import COUNTS, REALS, Tail

HEADER = """# Made by `cargo xtask quantiles`, with mpmath. Each law's text is followed by its points.
# A real law: side, x, the tail probability p at x, and p over the density there.
# A law of counts: side, k, the tail probability at k, and that at k - 1."""
TARGETS = (0.4, 0.13, 0.011, 3e-4, 4e-5, 1e-7, 1e-12, 2.0**-64)


def at_rank(rank: int) -> float:
    size: float = struct.unpack("d", struct.pack("q", abs(rank)))[0]
    return size if rank >= 0 else -size


def point(tail: Tail, upper: bool, target: float, whole: bool) -> float:
    """A double whose tail is about the target, or the furthest out that has more."""
    inner, outer = (-(2046 << 52), 2046 << 52)[:: 1 if upper else -1]
    while abs(inner - outer) > 1:
        middle = (inner + outer) // 2
        p = tail(floor(at_rank(middle)) if whole else mpf(at_rank(middle)), upper)
        inner, outer = (middle, outer) if p >= target else (inner, middle)
        if target <= p < 1.2 * target:
            break
    return float(floor(at_rank(inner))) if whole else at_rank(inner)


def lines(text: str) -> Iterator[str]:
    whole = text in COUNTS
    tail = cache((COUNTS if whole else REALS)[text])
    yield text
    for upper, side in enumerate(("lower", "upper")):
        for x in dict.fromkeys(point(tail, bool(upper), target, whole) for target in TARGETS):
            p = tail(mpf(x), bool(upper))
            if whole:
                yield f"  {side} {x:.0f} {float(p)!r} {float(tail(mpf(x) - 1, bool(upper)))!r}"
            elif 0 < p < 0.6 and 1e-300 < abs(x) < 1e300:
                step = mpf(x) * mpf(10) ** -24
                reach = abs(p * step / (tail(x + step, bool(upper)) - p))
                yield f"  {side} {x!r} {float(p)!r} {float(reach):.3e}"


def section(text: str) -> str:
    return "\n".join(lines(text))


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        print(HEADER, *pool.map(section, [*REALS, *COUNTS]), sep="\n")

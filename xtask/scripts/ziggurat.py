"""Prints the tables of the normal or the exponential ziggurat as Rust source.

The Rust module `ziggurat` describes the construction. Usage: ziggurat.py normal|exponential
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import mpmath as mp

mp.mp.dps = 30
Real = Any  # mpmath has no type stubs
SLOTS = 2048
THRESHOLD_BITS = 41


@dataclass
class Curve:
    height: Callable[[Real], Real]
    inverse: Callable[[Real], Real]
    tail_area: Callable[[Real], Real]

    @property
    def layer_area(self) -> Real:
        return self.tail_area(0) / SLOTS


CURVES = {
    "normal": Curve(
        lambda x: mp.exp(-x * x / 2),
        lambda y: mp.sqrt(-2 * mp.log(y)),
        lambda x: mp.sqrt(mp.pi / 2) * mp.erfc(x / mp.sqrt(2)),
    ),
    "exponential": Curve(lambda x: mp.exp(-x), lambda y: -mp.log(y), lambda x: mp.exp(-x)),
}


def widest(curve: Curve, y: Real, area: Real) -> Real:
    """The width of the widest layer that stands at height y and stays under the curve."""
    x = curve.inverse(y) if y else mp.mpf(20)
    while True:
        x, last = curve.inverse(y + area / x), x
        if last - x < 1e-9:
            return x


def rounded(value: Real) -> Real:
    """The nearest f32."""
    return mp.fadd(value, 0, prec=24)


def fit_piece(curve: Curve, y: Real, slots: list[Real]) -> tuple[list[Real], list[Real]]:
    """A quadratic in the slot number whose layers, stacked from y, all stay under the curve."""
    area = curve.layer_area
    targets, top = [], y
    for _ in slots:
        targets.append(widest(curve, top, area))
        top += area / targets[-1]
    design = mp.matrix([[1, v, v * v] for v in slots])
    for _ in range(4):
        solution = mp.lu_solve(design.T * design, design.T * mp.matrix(targets))
        c = [rounded(value) for value in solution]
        while True:
            # A width is by definition what fused f32 arithmetic makes of the quadratic.
            widths = [rounded(c[0] + v * rounded(c[1] + v * c[2])) for v in slots]
            targets, top = [], y
            for x in widths:
                top += area / x
                targets.append(curve.inverse(top))
            excess = max(x - target for x, target in zip(widths, targets, strict=True))
            if excess <= 0:
                break
            c[0] = mp.fsub(c[0], excess * mp.mpf("1.1") + 1e-7, prec=24, rounding="f")
    return c, widths


def stack(curve: Curve) -> tuple[list[list[Real]], list[Real]]:
    """The 16 quadratics, by their index in the kernel, and the layers' widths from the base up."""
    quadratics: list[list[Real]] = [[] for _ in range(16)]
    widths: list[Real] = []
    y = mp.mpf(0)
    # Each piece is half an octave of slot numbers. Widths change fastest at the ends, so those get the short ones.
    pieces = [(e, 0) for e in range(3, 11)] + [(e, 1) for e in range(10, 2, -1)]
    for e, half in pieces:
        slots = [mp.mpf(2**e + half * 2 ** (e - 1) + k) for k in range(2 ** (e - 1))]
        quadratics[(127 + e) % 8 * 2 + half], added = fit_piece(curve, y, slots)
        widths += added
        y += mp.fsum(curve.layer_area / x for x in added)
    return quadratics, widths


def single(value: Real) -> str:
    """A literal for the next f32 at or above the value."""
    return "0.0" if value == 0 else f"{float(mp.fadd(value * (1 + 1e-7), 0, prec=24, rounding='u')):.8e}"


def sliver(curve: Curve, x: Real, low: Real, high: Real) -> tuple[str, Real]:
    """What lies under the curve, right of x and between two heights: its table row and its area."""
    inner = curve.inverse(high)
    if low == 0:
        width = single(inner - x)
        return f"s({float(x)!r}, 0.0, {width}, {width}, 1e-7)", (inner - x) * high
    outer = curve.inverse(low)
    steps = [mp.mpf(k) / 16 for k in range(17)]
    bulges = [curve.inverse(low * (1 - b) + high * b) - (outer + (inner - outer) * b) for b in steps]
    pad = (max(bulges) - min(bulges)) / 16 + 1e-6 * (outer - x)
    up, down = max(bulges) + pad, pad - min(bulges)
    area = high * inner - low * outer + curve.tail_area(inner) - curve.tail_area(outer) - x * (high - low)
    shape = f"{single(outer - x + up)}, {single(inner - x + up)}, {single(up + down)}"
    return f"s({float(x)!r}, {float(low)!r}, {shape})", area


def alias_table(areas: list[Real]) -> list[int]:
    """Entries of `threshold << 23 | alias`."""
    full = 1 << THRESHOLD_BITS
    total = mp.fsum(areas)
    mass = [int(mp.nint(a / total * full * SLOTS)) for a in areas] + [0] * (SLOTS - len(areas))
    mass[mass.index(max(mass))] += full * SLOTS - sum(mass)
    entries = list(range(SLOTS))
    small = [i for i, m in enumerate(mass) if m < full]
    large = [i for i, m in enumerate(mass) if m >= full]
    while small:
        i, donor = small.pop(), large[-1]
        entries[i] = mass[i] << (64 - THRESHOLD_BITS) | donor
        mass[donor] -= full - mass[i]
        if mass[donor] < full:
            small.append(large.pop())
    return entries


def main() -> None:
    curve = CURVES[sys.argv[1]]
    quadratics, widths = stack(curve)
    slivers, y = [], mp.mpf(0)
    for x in widths:
        slivers.append(sliver(curve, x, y, y + curve.layer_area / x))
        y += curve.layer_area / x
    slivers.append(sliver(curve, mp.mpf(0), y, mp.mpf(1)))
    tail = curve.inverse(curve.layer_area / widths[0])
    slivers.append((f"s({float(tail)!r}, 1.0, 0.0, 0.0, 0.0)", curve.tail_area(tail)))
    areas = [area for _, area in slivers]
    if abs(mp.fsum(areas) / curve.layer_area - (SLOTS - len(widths))) > 1e-18:
        sys.exit("the slivers and the layers do not add up to the area under the curve")

    print("//! Generated by `cargo xtask tables`.\n\nuse super::{SLIVERS, SLOTS, Sliver, sliver as s};\n")
    print("pub const QUADRATICS: [[f32; 16]; 3] = [")
    for power in range(3):
        print(f"    [{', '.join(repr(float(c[power])) for c in quadratics)}],")
    print("];\n\npub static SLIVER_SHAPES: [Sliver; SLIVERS] = [")
    print("".join(f"    {row},\n" for row, _ in slivers), end="")
    print("];\n\npub static SLIVER_ALIAS: [u64; SLOTS] = [")
    entries = alias_table(areas)
    for i in range(0, SLOTS, 8):
        print("    " + " ".join(f"{entry:#018x}," for entry in entries[i : i + 8]))
    print("];")


if __name__ == "__main__":
    main()

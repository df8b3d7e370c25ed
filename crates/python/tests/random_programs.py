"""Seeded random models that cover the language.

Their variables stay small, and only exactly rounded operations decide a branch or an index. So CPython must give the
first result to the last bit. The maths functions, whose last digits differ, make the second result.
"""

import random

HEAD = """\
import math
import numpy as np
from math import floor as down

TABLE = np.array([0.5, -1.25, 2.0, 3.75])
GRID = np.array([[1.0, 2.0, -0.5], [0.25, -3.0, 4.0]])
KNOTS = np.array([-2.0, 0.0, 1.0, 5.0])
COUNTS = [3, -1, 4]

def tame(x, limit=20.0):
    if x > limit:
        return limit
    return max(x, -limit)

def jitter(rng, x, turns):
    for turn in range(turns):
        x += rng.uniform(-1, 1)
        if x > 1.5:
            return x, turn
    return x / 2, -1

def path(rng, scale=1.5, n=3):
    'A docstring.'
    i, j, k = rng.integers(-4, 5), rng.poisson(2.0), n
    x: float = rng.normal()
    y, z = scale, rng.random()
    a = np.zeros(4) + rng.standard_normal(4)
    m = np.full((2, 3), x)
"""
RESULT = "return (i, j, k, x, y, z, a, m), ({S}, {S}, {S})"

# I is an `int`, F a `float`, B a condition, A an array of 4, and S a smooth function. The first list of each has the
# forms that end a recursion.
FORMS = {
    "I": (
        ["i", "j", "k", "n", "0", "1", "2", "-3", "7", "len(a)", "rng.integers(5)", "rng.binomial(6, 0.4)"],
        [
            *("({I} + {I})", "({I} - {I})", "({I} * {I} % 101)", "({I} // -3)", "({I} % -4)", "(-{I})"),
            *("({I} // (abs({I}) + 1))", "(({I} % 5) ** 2)", "min({I}, {I})", "max({I}, {I}, {I})"),
            *("int({F})", "round({F})", "down({F})", "math.ceil({F})", "int({B})", "(1 + bool({B}))"),
            *("({I} if {B} else {I})", "({I} or {I})", "({I} and {I})", "COUNTS[{I} % 3]"),
            *("int({A}.argmin())", "int(np.argmax({A}))", "int(np.searchsorted(KNOTS, {F}))"),
            *("rng.poisson(abs({I}) % 4)", "rng.geometric(0.5)", "rng.choice(3, p=[0.2, 0.5, 0.3])"),
        ],
    ),
    "F": (
        ["x", "y", "z", "scale", "0.5", "-2.5", "math.pi", "a[-1]", "rng.random()", "rng.standard_normal()"],
        [
            *("({F} + {F})", "({F} - {I})", "tame({F} * {F})", "({F} / (1 + abs({F})))", "({I} / 4)"),
            *("({F} % 1.5)", "({F} // 0.75)", "(-{F})", "min({F}, {F})", "max({F}, {I})", "float({I})"),
            *("math.sqrt(abs({F}))", "np.floor({F})", "({F} if {B} else {F})", "tame({F}, limit=3.0)"),
            *("np.maximum({F}, {F})", "np.clip({F}, -1.0, 2.0)", "float(np.where({B}, {F}, {F}))"),
            *("a[{I} % 4]", "a[-1 - {I} % 4]", "m[{I} % 2, {I} % 3]", "GRID[{I} % 2][1]", "TABLE[{I} % 4]"),
            *("{A}.sum()", "sum({A})", "np.mean({A})", "{A}[1:3].max()", "min({A})", "m[1].sum()"),
            *("rng.normal({F}, 2.0)", "rng.exponential(abs({F}))", "rng.gamma(1 + abs({F}))"),
            *("rng.beta(2, 3)", "rng.choice(TABLE)", "jitter(rng, {F}, {I} % 4)[0]"),
        ],
    ),
    "B": (
        ["x < y", "i == j", "z >= 0.5", "k != 3", "rng.random() < 0.4", "True"],
        [
            *("({F} < {F})", "({I} <= {I})", "({I} == {I})", "({F} > {I})", "({I} < {F} <= {F})"),
            *("({B} and {B})", "({B} or {B})", "(not {B})", "bool({I})"),
        ],
    ),
    "A": (
        ["a", "TABLE", "np.ones(4)", "rng.random(4)", "a[::-1]"],
        [
            *("({A} + {A})", "({A} * tame({F}, 2.0))", "({F} - {A})", "np.abs({A})", "({A} / 2)"),
            *("np.minimum({A}, {F})", "np.where({A} > {F}, {A}, 0.5)", "np.array([{F}, x, {I}, 1.0])"),
            *("{A}.copy()", "np.full(4, float({F}))", "rng.normal({A}, 1.0)"),
        ],
    ),
    "S": (
        [],
        [
            *(f"{home}.{name}(x / 8)" for home in ("math", "np") for name in ("exp", "expm1", "sin", "cos")),
            *(f"math.{name}(y)" for name in ("tan", "atan", "tanh", "erf", "erfc")),
            *(f"math.{name}(0.5 + abs(z))" for name in ("log", "log1p", "log2", "log10", "lgamma")),
            *(
                "math.atan2(x + 0.001, y)",
                "np.hypot(y, z)",
                "math.pow(abs(x), 1.5)",
                "(1 + abs(y)) ** (z / 9)",
            ),
            *("np.interp(x, KNOTS, TABLE)", "a @ TABLE", "(m @ a[:3])[1]", "np.tanh(a).sum()", "x**3"),
        ],
    ),
}

ASSIGNMENTS = [
    *("{i} = {I} % 41 - 20", "{f} = tame({F})", "{f} = tame({F})", "x, y = y, tame({F})", "i, j = j, i"),
    *("{i} += {I} % 3", "{f} -= tame({F}, 1.0)", "{f} *= 0.5", "{i} //= 2", "y = z = tame({F})", "pass"),
    *("a[{I} % 4] = tame({F})", "a[{I} % 4] += 0.25", "m[{I} % 2, {I} % 3] = tame({F})", "m[0] = a[1:]"),
    *("a = np.clip({A}, -9.0, 9.0)", "a *= 0.5", "a[:2] = tame({F})", "x, k = jitter(rng, x, {I} % 5)"),
]
# Each fails in a few paths, if it is reached.
HAZARDS = [
    "k = 100 // (i - 3)",
    "z = tame(a[j])",
    "assert rng.random() < 0.97",
    "y = math.sqrt(1.9 - rng.normal())",
]
LOOPS = [
    *("for {v} in range({I} % 4):", "for {v} in range(3):", "for {v} in range(j % 7, 0, -2):"),
    *("for {v} in COUNTS:", "for {v}, z in enumerate(TABLE):", "for {v}, y in zip(COUNTS, KNOTS):"),
]


class _Writer:
    def __init__(self, seed, may_fail):
        self.random = random.Random(seed)
        self.may_fail = may_fail
        self.loops = 0

    def filled(self, form, depth=2, variable=""):
        """A form with something of the right kind in each of its fields."""
        first, *rest = form.split("{")
        parts = [first]
        for part in rest:
            kind, after = part.split("}")
            parts += [variable if kind == "v" else self.expression(kind, depth), after]
        return "".join(parts)

    def expression(self, kind, depth):
        if kind in "if":
            return self.random.choice("ijk" if kind == "i" else "xyz")
        leaves, others = FORMS[kind]
        if leaves and (depth == 0 or self.random.random() < 0.25):
            return f"({self.random.choice(leaves)})"
        return self.filled(self.random.choice(others), depth - 1)

    def block(self, depth, is_in_loop):
        count = self.random.randint(1, 3) if depth else self.random.randint(4, 7)
        return ["    " + line for _ in range(count) for line in self.statement(depth, is_in_loop)]

    def statement(self, depth, is_in_loop):
        roll = self.random.random()
        if self.may_fail and roll < 0.15:
            return [self.random.choice(HAZARDS)]
        if roll < 0.55 or depth == 3:
            return [self.filled(self.random.choice(ASSIGNMENTS))]
        if roll < 0.67:
            leave = self.random.choice(["break", "continue", RESULT] if is_in_loop else [RESULT])
            return [self.filled("if {B} and rng.random() < 0.5:"), "    " + self.filled(leave)]
        if roll < 0.82:
            heads = self.random.choice([["if {B}:"], ["if {B}:", "else:"], ["if {B}:", "elif {B}:", "else:"]])
            return [
                line for head in heads for line in (self.filled(head), *self.block(depth + 1, is_in_loop))
            ]
        return self.loop(depth, is_in_loop)

    def loop(self, depth, is_in_loop):
        self.loops += 1
        variable = f"v{self.loops}"
        if self.random.random() < 0.3:
            head = [
                f"{variable} = 0",
                self.filled("while {v} < 4 and {B}:", 2, variable),
                f"    {variable} += 1",
            ]
        else:
            head = [self.filled(self.random.choice(LOOPS), 2, variable)]
        lines = [*head, f"    k = (k + {variable}) % 11", *self.block(depth + 1, True)]
        if self.random.random() < 0.3:
            lines += ["else:", *self.block(depth + 1, is_in_loop)]
        return lines


def program(seed, may_fail=False):
    """The text of a file whose model is the function `path`."""
    writer = _Writer(seed, may_fail)
    return HEAD + "\n".join([*writer.block(0, False), "    " + writer.filled(RESULT), ""])

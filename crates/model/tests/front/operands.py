"""The operands of expressions.txt. The tests put each expression in the last line."""

# ruff: noqa: F401, F821, F841

import math

import numpy as np


def value(rng, varies=False):
    def own(x):
        """The same number, which with `varies` is not known until a path runs."""
        return x * 2 + 1 if varies and rng.normal() > 50 else x

    x, y, zero = own(2.5), own(-0.75), own(0.0)
    n, k, one = own(-7), own(3), own(1)
    a = np.array([own(3.0), own(-1.5), own(4.0), own(0.25), own(4.0)])
    counts = np.array([own(2), own(0), own(4), own(1), own(2)])
    m = np.array([[own(4.0), own(1.0), own(0.5)], [own(1.0), own(3.0), own(-1.0)], [0.5, -1.0, own(5.0)]])
    long = np.arange(40) * x % 7
    return EXPRESSION

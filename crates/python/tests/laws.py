"""Every sampling method, with ordinary arguments and the law's text that they stand for."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).parents[3]


class Call(NamedTuple):
    name: str
    arguments: tuple
    text: str
    # Other valid arguments, to vary from element to element.
    others: tuple = ()

    def __call__(self, rng, *arguments, **options):
        return getattr(rng, self.name)(*(arguments or self.arguments), **options)

    @property
    def dtypes(self):
        return [np.int64] if self.name in COUNTS else [np.float64, np.float32]


COUNTS = {
    "integers",
    "bernoulli",
    "binomial",
    "poisson",
    "geometric",
    "negative_binomial",
    "hypergeometric",
    "multinomial",
    "logseries",
    "zipf",
    "multivariate_hypergeometric",
}
COV = [[2, 0.6], [0.6, 1]]
CALLS = [
    Call("random", (), "uniform"),
    Call("standard_normal", (), "normal"),
    Call("standard_exponential", (), "exponential"),
    Call("standard_cauchy", (), "cauchy"),
    Call("standard_gamma", (0.7,), "gamma(0.7)", (4,)),
    Call("uniform", (-3, 7.5), "uniform(-3, 7.5)", (1, 2)),
    Call("normal", (1, 2), "normal(1, 2)", (-5, 0.5)),
    Call("truncated_normal", (1, 2, 0, 3), "truncated-normal(1, 2, 0, 3)", (0, 1, 9, np.inf)),
    Call("lognormal", (0.5, 0.3), "lognormal(0.5, 0.3)", (-1, 6)),
    Call("exponential", (4,), "exponential(0.25)", (0.3,)),
    Call("gamma", (2.5, 3), "gamma(2.5, 3)", (0.4, 2)),
    Call("chisquare", (4,), "chi-square(4)", (0.9,)),
    Call("noncentral_chisquare", (4, 2), "noncentral-chi-square(4, 2)", (0.5, 7)),
    Call("beta", (2, 5), "beta(2, 5)", (0.8, 0.6)),
    Call("standard_t", (5,), "student-t(5)", (0.8,)),
    Call("f", (5, 10), "f(5, 10)", (12, 1.5)),
    Call("laplace", (1, 2), "laplace(1, 2)", (-4, 0.3)),
    Call("logistic", (1, 2), "logistic(1, 2)", (-4, 0.3)),
    Call("gumbel", (1, 2), "gumbel(1, 2)", (-4, 0.3)),
    Call("rayleigh", (2,), "rayleigh(2)", (0.3,)),
    Call("weibull", (1.5,), "weibull(1.5)", (0.6,)),
    Call("pareto", (3,), "pareto(3)", (0.7,)),
    Call("triangular", (0, 1, 3), "triangular(0, 1, 3)", (-2, 5, 5)),
    Call("wald", (2, 3), "inverse-gaussian(2, 3)", (0.5, 9)),
    Call("noncentral_f", (5, 10, 2), "noncentral-f(5, 10, 2)", (0.8, 3, 9)),
    Call("power", (2.5,), "power(2.5)", (0.4,)),
    Call("vonmises", (1, 4), "von-mises(1, 4)", (-3, 0.2)),
    Call("logseries", (0.6,), "log-series(0.6)", (0.99,)),
    Call("zipf", (2,), "zeta(2)", (1.4,)),
    Call("integers", (1, 7), "integers(1, 6)", (-100, 3)),
    Call("bernoulli", (0.3,), "bernoulli(0.3)", (0.9,)),
    Call("binomial", (100, 0.3), "binomial(100, 0.3)", (7, 0.8)),
    Call("poisson", (10,), "poisson(10)", (500,)),
    Call("geometric", (0.2,), "geometric(0.2)", (0.7,)),
    Call("negative_binomial", (3.5, 0.4), "negative-binomial(3.5, 0.4)", (9, 0.8)),
    Call("hypergeometric", (60, 140, 50), "hypergeometric(60, 140, 50)", (9, 4, 6)),
    Call("dirichlet", ([2, 3, 4],), "dirichlet([2, 3, 4])", ([0.5, 9, 1],)),
    Call("multinomial", (20, [0.2, 0.3, 0.5]), "multinomial(20, [0.2, 0.3, 0.5])", (5, [0.6, 0.3, 0.1])),
    Call(
        "multivariate_hypergeometric",
        ([16, 8, 4], 6),
        "multivariate-hypergeometric([16, 8, 4], 6)",
        ([3, 90, 40], 60),
    ),
    Call("multivariate_normal", ([1, -1], COV), f"multivariate-normal([1, -1], {COV})", ([5, 0], np.eye(2))),
]


def named(*names):
    return [call for call in CALLS if call.name in names]


def assert_same(actual, expected):
    np.testing.assert_array_equal(actual, expected, strict=True)


def assert_same_law(first, second):
    """A two-sample Kolmogorov-Smirnov test of each coordinate, which a true match fails once in a million."""
    for a, b in zip(*(np.sort(np.reshape(x, (len(x), -1)).T) for x in (first, second)), strict=True):
        points = np.concatenate([a, b])
        gap = np.searchsorted(a, points, "right") / len(a) - np.searchsorted(b, points, "right") / len(b)
        assert np.abs(gap).max() < np.sqrt(np.log(2e6) / 2 * (1 / len(a) + 1 / len(b)))

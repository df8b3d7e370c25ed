"""Densities as users write them: the same law in any unit, or a refusal that says what to pass."""

import math

import numpy as np
import pytest
from lanefill import Law
from scipy import special, stats


def assert_is(law, truth, unit=1.0, slack=1.0):
    """The law's CDF is the true one to its u-error, or to an ulp of x, from tail to tail."""
    tails = 10.0 ** -np.arange(2, 13)
    for x in truth.ppf(np.r_[tails, np.linspace(0.003, 0.997, 200), 1 - tails]):
        low, high = truth.cdf([x - 2 * np.spacing(abs(x)), x + 2 * np.spacing(abs(x))])
        assert low - slack * law.u_error <= law.mass(-np.inf, x * unit) <= high + slack * law.u_error, x


@pytest.mark.parametrize("unit", [1, 1e14, 1e-14, 3e77, 1e-150, 1e300, 1e-300])
@pytest.mark.parametrize("ends", [(0, np.inf), (-np.inf, np.inf), (0, 1e6)])
def test_two_lines_in_any_unit(unit, ends):
    def lines(x):
        return stats.norm.pdf(x / unit, 4.9, 0.03) + stats.norm.pdf(x / unit, 7, 0.03)

    law = Law.from_density(lines, ends[0] * unit, ends[1] * unit)
    assert law.mass(6 * unit, np.inf) == pytest.approx(0.5, abs=1e-9)
    assert 4.6 * unit < law.support[0] < law.support[1] < 7.3 * unit


@pytest.mark.parametrize("unit", [1, 1e-40, 1e40])
@pytest.mark.parametrize("start", [100.5, -777.3, 9000.1])
def test_the_search_goes_on_past_a_gap(unit, start):
    law = Law.from_density(lambda x: (x / unit > 0) & (x / unit < 1) | (abs(x / unit - start) < 0.5))
    assert law.mass(0, unit) == pytest.approx(0.5, abs=1e-9)


@pytest.mark.parametrize("unit", [1, 1e20])
@pytest.mark.parametrize("share", [0.5, 1e-3, 1e-6])
def test_a_line_on_a_slope(unit, share):
    def density(x):
        return (1 - share) * np.exp(-x / unit) + share * stats.norm.pdf(x / unit, 2.345, 0.003)

    law = Law.from_density(density, 0)
    assert law.mass(2 * unit, np.inf) == pytest.approx((1 - share) * math.exp(-2) + share, abs=2e-10)


def test_modes_of_very_different_scales():
    def density(x):
        return sum(stats.norm.pdf(x, at, at / 100) for at in (3e-30, 5.0, 7e50))

    law = Law.from_density(density)
    assert [law.mass(0, 1), law.mass(1, 9), law.mass(9, np.inf)] == pytest.approx([1 / 3] * 3, abs=1e-9)


@pytest.mark.parametrize(
    ("density", "ends", "truth"),
    [
        (lambda x: (1 - x * x) ** -0.5, (-1, 1), stats.arcsine(-1, 2)),
        (lambda x: (9 - x * x) ** -0.5, (-3, 3), stats.arcsine(-3, 6)),
        (lambda x: (x * (1 - x)) ** -0.9, (0, 1), stats.beta(0.1, 0.1)),
        (stats.beta(3, 0.3).pdf, (0, 1), stats.beta(3, 0.3)),
        (stats.beta(0.4, 5).pdf, (0, 1), stats.beta(0.4, 5)),
        (lambda x: np.exp(5 - x) / np.sqrt(x - 5), (5, np.inf), stats.gamma(0.5, 5)),
        (lambda x: ((x - 1000) * (1001 - x)) ** -0.5, (1000, 1001), stats.arcsine(1000, 1)),
        (lambda x: np.exp(-abs(x)) / np.sqrt(abs(x)), (-np.inf, np.inf), stats.dgamma(0.5)),
    ],
)
def test_poles_at_the_ends_and_at_zero(density, ends, truth):
    assert_is(Law.from_density(density, *ends), truth)


def test_a_pole_too_strong_for_the_doubles_near_zero():
    law = Law.from_density(lambda x: x**-0.99 * np.exp(-x), 0)
    for x in (1e-290, 1e-100, 1e-3, 2):
        assert law.mass(-1, x) == pytest.approx(special.gammainc(0.01, x), abs=1e-10)


def test_a_pole_inside_must_be_named():
    def density(x):
        return np.exp(-abs(x - 0.3)) * abs(x - 0.3) ** -0.6

    assert_is(Law.from_density(density, peaks=[0.3]), stats.dgamma(0.4, 0.3))
    with pytest.raises(ValueError, match="peaks"):
        Law.from_density(density)
    with pytest.raises(ValueError, match="infinite"):
        Law.from_density(lambda x: 1 / (1 - x), 0, 1)


def test_a_pole_on_a_background():
    law = Law.from_density(lambda x: 1 + 0.5 / np.sqrt(1 - x), 0, 1)
    assert law.mass(0, 0.75) == pytest.approx(0.625, abs=1e-10)


@pytest.mark.parametrize("centre", [0, 1, 12.5])
def test_zero_over_zero_at_one_point(centre):
    law = Law.from_density(lambda x: (np.sin(x - centre) / (x - centre)) ** 2, centre - 50, centre + 50)
    area = lambda x: special.sici(2 * x)[0] - np.sin(x) ** 2 / x
    assert law.mass(centre - np.pi, centre + np.pi) == pytest.approx(area(np.pi) / area(50), abs=2e-10)


def test_a_formula_that_cancels_near_zero():
    law = Law.from_density(lambda x: x / (np.exp(x) - 1), 0)
    assert law.mass(0, 1) == pytest.approx(0.7775046341122482 / (np.pi**2 / 6), abs=1e-10)


def test_rounding_just_below_zero():
    law = Law.from_density(lambda x: np.cos(x) ** 2 - np.cos(2 * x) - 1e-16, 0, np.pi)
    assert law.mass(0, 1) == pytest.approx((1 - np.sin(2) / 2) / np.pi, abs=1e-10)
    with pytest.raises(ValueError, match="negative"):
        Law.from_density(lambda x: np.sin(x) ** 2 - 1e-4, 0, np.pi)


@pytest.mark.parametrize(
    "density",
    [
        lambda x: np.exp(-x * x / 2).astype("f4"),
        lambda x: 0.3 * np.exp(-(x.astype("f4") ** 2) / 2).astype("f8"),
    ],
)
def test_noise_of_float32_raises_the_u_error(density):
    law = Law.from_density(density)
    assert 1e-8 < law.u_error < 1e-5
    assert_is(law, stats.norm())
    with pytest.raises(ValueError, match="u-error cannot be below"):
        Law.from_density(density, u_error=1e-12)


@pytest.mark.parametrize(
    ("density", "ends", "truth"),
    [
        (lambda x: math.exp(-x * x / 2), (-np.inf, np.inf), stats.norm()),
        (lambda x: math.exp(-(x**2) / 2), (-np.inf, np.inf), stats.norm()),
        (lambda x: 1 / math.cosh(x), (-np.inf, np.inf), stats.hypsecant()),
        (lambda x: math.exp(-x) / math.sqrt(x), (0, np.inf), stats.gamma(0.5)),
        (lambda x: x if 0 < x < 1 else 0, (-1, 2), stats.beta(2, 1)),
        (np.vectorize(lambda x: 3 * x if 0 < x < 1 else 0), (-1, 2), stats.beta(2, 1)),
        (lambda x: np.vectorize(lambda x: 3 * x if 0 < x < 1 else 0)(x - 1), (0.5, 3), stats.beta(2, 1, 1)),
    ],
)
def test_a_function_of_one_number(density, ends, truth):
    assert_is(Law.from_density(density, *ends), truth)


@pytest.mark.parametrize(
    ("logarithm", "ends", "truth"),
    [
        (lambda p: 30_000 * np.log(p) + 70_000 * np.log1p(-p), (0, 1), stats.beta(30_001, 70_001)),
        (lambda x: -5e4 - ((x - 123.456) / 1e-3) ** 2 / 2, (-np.inf, np.inf), stats.norm(123.456, 1e-3)),
        (lambda x: 900 - x - np.log(x) / 2, (0, np.inf), stats.gamma(0.5)),
        (lambda x: np.where(x > 2, -x, -np.inf), (-np.inf, np.inf), stats.expon(2)),
    ],
)
def test_a_log_density(logarithm, ends, truth):
    assert_is(Law.from_density(logarithm, *ends, log=True), truth)


def test_a_density_that_underflows_is_told_to_give_its_logarithm():
    with pytest.raises(ValueError, match="logarithm"):
        Law.from_density(lambda p: p**30_000 * (1 - p) ** 70_000, 0, 1)

"""Parameters at the ends of their ranges, which a model's arithmetic reaches."""

import numpy as np
import pytest
from lanefill import Generator
from scipy import stats

N = 20_000


def test_rounding_goes_to_no_impossible_category():
    assert Generator(1).multinomial(10**12, np.float32([0.1, 0.9, 0]))[2] == 0
    assert not Generator(1).multinomial([10**12] * 3, np.float32([[0.1, 0, 0.9, 0, 0]]))[:, [1, 3, 4]].any()
    assert Generator(1).multinomial(10**6, [0.1, 0.4, 0])[2] == pytest.approx(5e5, rel=0.01)


def test_a_zero_share_in_a_dirichlet():
    x = Generator(1).dirichlet([2, 0, 3], N)
    assert not x[:, 1].any() and stats.kstest(x[:, 0], stats.beta(2, 3).cdf).pvalue > 1e-6


@pytest.mark.parametrize("unit", [1e-310, 5e-324])
def test_subnormal_shapes_keep_their_odds(unit):
    rng = Generator(1)
    for x in (
        rng.beta(3 * unit, unit, N),
        rng.beta([3 * unit] * N, unit),
        rng.dirichlet([3 * unit, 0, unit], N)[:, 0],
        rng.f(unit * 3, unit, N) > 1,
    ):
        assert np.isin(x, [0, 1]).all() and x.mean() == pytest.approx(0.75, abs=0.016)
    assert not rng.gamma(unit, size=N).any() and not rng.chisquare(unit, N).any()


@pytest.mark.parametrize(
    ("draw", "truth"),
    [
        (lambda g: g.geometric(np.exp(-30), N) * np.exp(-30), stats.expon),
        (lambda g: g.geometric(1e-17, N) * 1e-17, stats.expon),
        (lambda g: g.geometric(1e-17, N) % 4096 / 4096, stats.uniform),
        (lambda g: g.standard_t(np.inf, N), stats.norm),
        (lambda g: g.normal(1e307, 1e306, N) / 1e306 - 10, stats.norm),
        (lambda g: g.exponential(1e-310, N) / 1e-310, stats.expon),
        (lambda g: g.exponential([1e305] * N) / 1e305, stats.expon),
        (lambda g: g.gamma(0.5, 1e305, N) / 1e305, stats.gamma(0.5)),
        (lambda g: g.f(4, 1e200, N) * 4, stats.chi2(4)),
        (lambda g: g.wald(1e-200, 1e-200, N) * 1e200, stats.invgauss(1)),
        (lambda g: (g.noncentral_chisquare(0.5, 1e18, N) - 1e18) / 2e9, stats.norm),
        (lambda g: (g.poisson(9e18, N) - 9 * 10**18) / 3e9, stats.norm),
        (lambda g: g.poisson([9e18] * N) % 4096 / 4096, stats.uniform),
        (lambda g: (g.binomial(2**62, 0.75, N) - 3 * 2**60) / (2**29 * 3**0.5), stats.norm),
        (lambda g: (g.multinomial(2**62, [0.5, 0.5], N)[:, 0] - 2**61) / 2**30, stats.norm),
        (lambda g: g.negative_binomial(2, 1e-16, N) * 1e-16, stats.gamma(2)),
        (lambda g: g.sample("integers(0, 18446744073709551615)", N) / 2.0**64, stats.uniform),
    ],
)
def test_where_numpy_samples_rightly_so_do_we(draw, truth):
    assert stats.kstest(draw(Generator(1)), truth.cdf).pvalue > 1e-6

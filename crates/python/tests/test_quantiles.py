"""Quantiles and CDFs of `Law`."""

import numpy as np
import pytest
from lanefill import Generator, Law
from scipy import stats


def test_numbers_and_arrays_keep_their_shape():
    law, p = Law("gamma(2.5, scale=3)"), np.linspace(0, 1, 6000).reshape(30, 200).T
    assert np.allclose(law.quantile(p), stats.gamma.ppf(p, 2.5, scale=3), rtol=1e-11)
    assert np.allclose(law.cdf(law.quantile(p, upper=True), upper=True), p, rtol=1e-12, atol=0)
    assert type(law.quantile(0.3)) is float
    assert law.quantile([0.3]) == [law.quantile(0.3)]
    assert law.cdf([]).shape == (0,)
    assert Law("poisson(4)").quantile([0, 0.5, 1]).tolist() == [0, 4, np.inf]


def test_a_density_has_them_too():
    law = Law.from_density(lambda x: np.exp(-x), low=0)
    assert law.cdf(law.quantile(0.3)) == pytest.approx(0.3, abs=1e-12)
    assert law.quantile(0.3, upper=True) == pytest.approx(-np.log(0.3), abs=1e-9)


def test_a_bad_argument_is_reported_with_its_index():
    p = np.full(9000, 0.5)
    p[7777] = np.nan
    for function in (Law("normal").quantile, Law("normal").cdf):
        with pytest.raises(ValueError, match="index 7777$"):
            function(p)
    with pytest.raises(ValueError, match="no quantile"):
        Law("sphere(2)").quantile(0.5)


def test_common_random_numbers():
    low, high = (Generator(1).sample(f"gamma({shape}, method=table)", 10_000) for shape in (2, 2.1))
    assert (low < high).all()

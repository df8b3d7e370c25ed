"""Covariances as arithmetic makes them: units must not matter, and rounding is no error."""

import itertools
import re

import numpy as np
import pytest
from lanefill import Generator
from scipy import linalg


def drawn(cov, **options):
    """The covariance that is really sampled, from the factor that maps the normals to the draws."""
    dim = len(cov)
    x = Generator(1).multivariate_normal(np.zeros(dim), cov, 2 * dim + 5, **options)
    factor = np.linalg.lstsq(Generator(1).standard_normal(x.shape), x, rcond=None)[0]
    return factor.T @ factor


def assert_kept(cov, rows=slice(None), within=1e-4, **options):
    got, want = drawn(cov, **options)[rows, rows], np.asarray(cov, float)[rows, rows]
    sd = np.sqrt(np.diag(want))
    assert np.abs((got - want) / np.outer(sd, sd)).max() <= within


def in_units(correlation, *sd):
    return np.array(correlation) * np.outer(sd, sd)


def test_a_small_variance_beside_a_large_one_and_a_rounded_zero():
    assert_kept(np.diag([4e12, 2.0, -1e-18]), slice(2))


@pytest.mark.parametrize("noise", [-5e-17, 0, 5e-17])
@pytest.mark.parametrize("rate", [0.02, 1e-5])
def test_conditioning_on_one_of_several_units(noise, rate):
    cov = in_units([[1, 0.3, 0.2], [0.3, 1, 0.6], [0.2, 0.6, 1]], 3e6, rate, 0.7)
    cov -= np.outer(cov[2], cov[2]) / cov[2, 2]
    cov[2, 2], cov[0, 2] = noise, 6e-11
    assert_kept(cov, slice(2))


@pytest.mark.parametrize(
    "cov",
    [
        [[4e12, 0, 0], [0, 1, 5], [0, 5, 1]],
        [[4e12, 6e5, 0], [6e5, 1, 5], [0, 5, 1]],
        [[4e12, 0, 0], [0, 1, 0.5], [0, 0.4, 1]],
        [[4e12, 0, 0], [0, 0, 0.1], [0, 0.1, 1]],
        in_units([[1, 1.01], [1.01, 1]], 1e9, 1e-9),
        in_units([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], 1e7, 1, 1e-7),
        np.diag([4e12, 2, -1]),
        [[1, 1.001], [1.001, 1]],
        np.float32([[1, 1.001], [1.001, 1]]),
    ],
)
def test_the_impossible_is_refused_with_its_row_and_the_tolerance_that_passes(cov):
    with pytest.raises(ValueError, match=r"row \d") as refusal:
        drawn(cov)
    tol = float(re.search("tol=(\\S+)", str(refusal.value))[1])
    assert_kept(cov, slice(1), tol=tol)
    with pytest.raises(ValueError, match="cov"):
        drawn(cov, tol=tol / 2)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize("spread", [0, 8])
def test_a_singular_sample_covariance(dtype, spread):
    source = np.random.default_rng(3)
    data = source.standard_normal((10, 60)) * 10 ** source.uniform(-spread, spread, 60)
    assert_kept(np.cov(data.astype(dtype).T, dtype=dtype))


def posterior(points, grid, length, noise, by_cholesky):
    def kernel(a, b):
        return np.exp(-0.5 * (np.subtract.outer(a, b) / length) ** 2)

    seen = kernel(points, points) + noise * np.eye(len(points), dtype=points.dtype)
    if by_cholesky:
        half = linalg.solve_triangular(np.linalg.cholesky(seen), kernel(points, grid), lower=True)
        return kernel(grid, grid) - half.T @ half
    return kernel(grid, grid) - kernel(grid, points) @ np.linalg.solve(seen, kernel(points, grid))


NOISY = itertools.product([5, 15, 40], [0.5, 1, 2], [1e-10, 1e-8, 1e-4], ["f8"])
EXACT = [
    (3, 1, 0, "f8"),
    (6, 1, 0, "f8"),
    (11, 0.5, 0, "f8"),
    (11, 1, 0, "f8"),
    (6, 1, 0, "f4"),
    (6, 1, 1e-4, "f4"),
]


@pytest.mark.parametrize(("count", "length", "noise", "dtype"), [*NOISY, *EXACT])
@pytest.mark.parametrize("margin", [0, 5])
@pytest.mark.parametrize("by_cholesky", [False, True])
def test_a_gaussian_process_posterior(count, length, noise, dtype, margin, by_cholesky):
    points, grid = np.linspace(0, 10, count, dtype=dtype), np.linspace(0, 10 + 2 * margin, 101, dtype=dtype)
    cov = posterior(points, grid, length, noise, by_cholesky)
    got, variances = drawn(cov), cov.diagonal()
    assert np.abs(got - cov).max() < 1e-3 * variances.max()
    real = variances > (1e-10 if dtype == "f8" else 3e-5) * variances.max()
    assert np.allclose(got.diagonal()[real], variances[real], rtol=0.01, atol=0)


def test_tol_and_check_valid():
    typed = in_units([[1, 1.01], [1.01, 1]], 1e6, 1e-6)
    assert_kept(typed, within=0.03, tol=0.1, check_valid="raise")
    assert_kept(typed, within=0.03, check_valid="ignore")
    with pytest.warns(RuntimeWarning, match="row 1"):
        assert_kept(typed, within=0.03, check_valid="warn")
    with pytest.raises(ValueError, match="tol="):
        drawn([[1, 1 + 1e-6], [1 + 1e-6, 1]], tol=1e-8)
    with pytest.raises(ValueError, match="tol must be"):
        drawn(typed, tol=-1, check_valid="ignore")
    # As in NumPy, an error below `tol` itself passes.
    assert_kept(in_units([[1, 1 + 1e-6], [1 + 1e-6, 1]], 1e-3, 1e-3), tol=1e-8)

"""Point sets, against SciPy's, and as its engines."""

import pickle
import warnings

import lanefill.dask
import lanefill.qmc
import numpy as np
import pytest
from lanefill import Antithetic, LatinHypercube, Law, Sobol
from scipy import integrate, stats

SETS = [lambda: Sobol(3, 7, 2), lambda: LatinHypercube(3, 1 << 17, 7, 2), lambda: Antithetic(3, 7, 2)]
# A `Sobol(2, seed=7, stream=1)` after 4 points.
STORED = bytes.fromhex(
    "80049531000000000000008c086c616e6566696c6c948c05536f626f6c949394298194288c05736f626f6c944b024b004b074b0174944b048694622e"
)


@pytest.mark.parametrize(("dim", "n"), [(1, 4096), (5, 1024), (21201, 128)])
def test_unscrambled_points_are_scipys(dim, n):
    assert np.array_equal(
        Sobol(dim, scramble=False).sample("uniform", n), stats.qmc.Sobol(dim, scramble=False).random(n)
    )


def test_far_points_are_sums_of_scipys_direction_numbers():
    numbers = stats.qmc.Sobol(21201, scramble=False, bits=52)._sv
    for start in (2**30 + 5, 2**32 + 12345, 2**52 - 1):
        bits = [bit for bit in range(52) if (start ^ start >> 1) >> bit & 1]
        want = np.bitwise_xor.reduce(numbers[:, bits], axis=1) / 2**52
        assert np.array_equal(Sobol(21201, scramble=False).skip(start).sample("uniform", 1)[0], want)


@pytest.mark.parametrize("make", SETS)
def test_splits_threads_pickles_and_chunks_agree(make):
    laws = ["normal", Law("gamma(2.5)"), "poisson(4)"]
    whole, points = make().sample(laws, 1 << 17, threads=2), make()
    assert np.array_equal(points.sample(laws, 64), whole[:64])
    assert np.array_equal(pickle.loads(pickle.dumps(points.skip(37))).sample(laws, 512), whole[101:613])
    lazy = lanefill.dask.sample(points, laws, 4096, chunks=(1000, 2))
    assert points.position == 101 + 4096
    assert np.array_equal(lazy.compute(), whole[101 : points.position])
    assert make().sample("poisson(4)", 8).dtype == np.int64
    assert make().sample("brownian([1, 2, 4])", 8, dtype="f4").dtype == np.float32


def test_a_stored_pickle_opens():
    assert np.array_equal(pickle.loads(STORED).sample("uniform", 4), Sobol(2, 7, 1).sample("uniform", 8)[4:])


def test_a_ragged_count_warns_once():
    points = Sobol(2, 1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for n in (8, 10, 11):
            points.sample("uniform", n)
    assert [(str(warning.message)[-13:], warning.filename) for warning in caught] == [
        ("10 is not one", __file__)
    ]


def test_a_refusal_leaves_the_set_in_place():
    points, out = LatinHypercube(2, 10, 1).skip(4), np.zeros((7, 2))
    for law, n, cause in [
        ("uniform", 7, "last point"),
        (["normal"], 1, "dimension 1"),
        ("stable(1, 0)", 1, "quantile"),
    ]:
        with pytest.raises(ValueError, match=cause):
            points.sample(law, n, out=out[:n])
    assert points.position == 4
    assert not out.any()


@pytest.mark.parametrize(("name", "error"), [("Sobol", 1e-4), ("LatinHypercube", 5e-3), ("Antithetic", 1e-2)])
def test_scipy_integrates_with_our_engines(name, error):
    engine = getattr(lanefill.qmc, name)(2, rng=1)
    first = engine.random(16)
    assert np.array_equal(engine.reset().random(16), first)
    result = integrate.qmc_quad(lambda x: np.exp(x[0] + x[1]), [0, 0], [1, 1], qrng=engine.reset())
    assert abs(result.integral - (np.e - 1) ** 2) < 5 * result.standard_error < 5 * error

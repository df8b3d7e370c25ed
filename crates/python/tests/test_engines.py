"""The engines of `lanefill.qmc` meet the contract of SciPy's `QMCEngine`."""

import copy
import pickle
import warnings

import lanefill
import lanefill.qmc
import numpy as np
import pytest
from scipy import integrate, stats
from scipy.stats import qmc

SEEDS = {
    "int": int,
    "numpy int": np.uint8,
    "huge": lambda n: n + 2**200,
    "list": lambda n: [n, 2],
    "array": lambda n: np.array([n, 2]),
    "sequence": np.random.SeedSequence,
    "pcg": np.random.PCG64,
    "numpy": np.random.default_rng,
    "legacy": np.random.RandomState,
    "bits": lanefill.BitGenerator,
    "own": lanefill.Generator,
}


@pytest.fixture(params=lanefill.qmc.__all__)
def kind(request):
    """Each class of engine in turn."""
    return getattr(lanefill.qmc, request.param)


def integral(engine):
    return integrate.qmc_quad(lambda x: x[0] * np.exp(x[1]), [0, 0], [1, 1], n_points=64, qrng=engine)


@pytest.mark.parametrize("keyword", ["rng", "seed"])
@pytest.mark.parametrize("seed", SEEDS.values(), ids=SEEDS)
def test_every_seed_fixes_the_points_and_the_replicates(kind, keyword, seed):
    engine, twin, other = (kind(2, **{keyword: seed(n)}) for n in (1, 1, 2))
    first = integral(engine)
    assert first == integral(twin) != integral(other)
    assert first == integral(engine.reset()) == integral(engine.reset())
    assert abs(first.integral - (np.e - 1) / 2) < 6 * first.standard_error


@pytest.mark.parametrize("name", ["sequence", "pcg", "numpy", "legacy", "bits", "own"])
def test_one_source_gives_different_engines(kind, name):
    source = SEEDS[name](1)
    assert kind(1, rng=source).random(1) != kind(1, rng=source).random(1)


@pytest.mark.parametrize("optimization", [None, "random-cd", "lloyd"])
def test_reset_and_copies_repeat_the_points(kind, optimization):
    engine = kind(2, optimization=optimization, rng=1)
    first = engine.random(16)
    twins = [copy.deepcopy(engine), pickle.loads(pickle.dumps(engine))]
    second = engine.random(16)
    assert all(np.array_equal(twin.random(16), second) for twin in twins)
    assert engine.reset().num_generated == 0
    assert np.array_equal(engine.random(16), first)
    assert kind(seed=1, **engine._init_quad)._optimization == optimization


def test_fast_forward_equals_a_draw(kind):
    engine = kind(2, rng=1)
    engine.random(np.int8(64))
    assert np.array_equal(kind(2, rng=1).fast_forward(64).random(64), engine.random(np.int8(64), workers=-1))
    assert engine.num_generated == 128


def test_empty_samples(kind):
    assert kind(0).random(4).shape == (4, 0)
    assert kind(3).random(0).shape == (0, 3)


def test_integers(kind):
    values = kind(2, rng=1).integers([0, 10], u_bounds=[3, 13], n=256, endpoint=True)
    assert np.unique(values).tolist() == [0, 1, 2, 3, 10, 11, 12, 13]


def test_scipy_samples_from_an_engine(kind):
    normal = qmc.MultivariateNormalQMC([1, 2], engine=kind(2, rng=1)).random(1024)
    assert np.allclose(normal.mean(axis=0), [1, 2], atol=0.01)
    counts = qmc.MultinomialQMC([0.5, 0.5], 64, engine=kind(1, rng=1)).random(1)
    assert counts.tolist() == [[32, 32]]


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy's newer distributions")
def test_scipys_distributions_rebuild_an_engine(kind):
    values = stats.Normal().sample((256, 2), rng=kind(1, rng=1))
    assert np.allclose(values.mean(axis=0), 0, atol=0.02)
    assert not np.array_equal(values[:, 0], values[:, 1])


def test_sobol_points_keep_their_balance():
    engine = lanefill.qmc.Sobol(2, scramble=False)
    points = np.vstack([engine.random_base2(2), engine.random_base2(2), engine.random_base2(3)])
    assert np.array_equal(points, qmc.Sobol(2, scramble=False).random(16))
    with pytest.raises(ValueError, match="power of 2"):
        engine.random_base2(2)
    with warnings.catch_warnings(action="error"):
        engine.random(3)
    with pytest.warns(UserWarning, match="power of two"):
        engine.reset().random(3)


def test_an_unscrambled_hypercube_has_the_centres_of_its_cells():
    points = lanefill.qmc.LatinHypercube(2, scramble=False, rng=1).random(4)
    assert np.sort(points, axis=0).T.tolist() == [[0.125, 0.375, 0.625, 0.875]] * 2


def test_bad_input_is_refused(kind):
    with pytest.raises(TypeError, match="rng or seed"):
        kind(1, rng=1, seed=2)
    with pytest.raises(ValueError, match="d must"):
        kind(-1)
    with pytest.raises(ValueError, match="workers"):
        kind(1).random(1, workers=0)
    for method in (kind(1).random, kind(1).fast_forward):
        with pytest.raises(ValueError, match="n must"):
            method(-1)
    with pytest.raises(ValueError, match="scramble"):
        lanefill.qmc.Antithetic(1, scramble=False)

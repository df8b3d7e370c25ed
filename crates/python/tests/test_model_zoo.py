"""Whole models: against CPython, against closed forms, and by every route to the same bits."""

import math
import pickle

import lanefill
import model_zoo as zoo
import numpy as np
import pytest
from lanefill import Generator, Law
from laws import assert_same
from model_zoo import EXAMPLES, assert_mean, assert_replays, rows_of
from scipy import stats

FILES = sorted(EXAMPLES.glob("*.py"))
SOURCES = [*zoo.FUNCTIONS, *FILES]
PATHS = 20_000


def name_of(source):
    return getattr(source, "__name__", None) or source.stem


def sample(source, paths=PATHS, **parameters):
    return Generator(3).sample(lanefill.model(source).given(**parameters), paths)


@pytest.mark.parametrize("source", SOURCES, ids=name_of)
def test_cpython_gets_the_same_results_from_the_same_draws(source):
    assert_replays(lanefill.model(source), tolerance=1e-10)


@pytest.mark.parametrize("source", SOURCES, ids=name_of)
def test_the_bits_do_not_depend_on_threads_splits_or_pickles(source):
    model = lanefill.model(source)
    expected = rows_of(Generator(1).sample(model, 700))
    assert_same(rows_of(Generator(1).sample(model, 700, threads=2)), expected)
    rng = Generator(1)
    rng.skip(model, 399)
    opened = pickle.loads(pickle.dumps(model))
    assert_same(rows_of(rng.sample(opened, 301)), expected[399:])
    assert_replays(opened, 3, tolerance=1e-10)


@pytest.mark.parametrize("source", SOURCES, ids=name_of)
def test_the_plain_function_on_numpy_has_the_same_means(source):
    model = lanefill.model(source)
    # NumPy's generator has no method `sample`.
    rng = Generator(2) if source is zoo.ruin else np.random.default_rng(1)
    plain = np.array([zoo.flat(model(rng)) for _ in range(400)])
    ours = rows_of(Generator(1).sample(model, 2000))
    error = np.sqrt(plain.var(0) / len(plain) + ours.var(0) / len(ours))
    assert (abs(plain.mean(0) - ours.mean(0)) <= 5 * error + 1e-12).all()


@pytest.mark.parametrize("file", FILES, ids=name_of)
def test_a_file_gives_the_same_bits_as_a_function_a_text_and_a_law(file):
    model = lanefill.model(file)
    law = Law(f"model(@{file})")
    expected = Generator(1).sample(model, 300)
    assert law.columns == model.columns
    others = [lanefill.model(file.read_text()), lanefill.model(model.function), law]
    for other in [*others, pickle.loads(pickle.dumps(law))]:
        results = Generator(1).sample(other, 300)
        assert type(results) is type(expected)
        assert_same(rows_of(results), rows_of(expected))


def test_parameters_in_a_text_are_those_of_given():
    file = EXAMPLES / "epidemic.py"
    from_text = Generator(3).sample(f"model(@{file}, beta=0.4, people=300)", 200)
    assert_same(rows_of(from_text), rows_of(sample(file, 200, beta=0.4, people=300)))


def test_a_barrier_option_has_its_closed_form():
    def call(spot, strike=100, rate=0.03, sigma=0.25):
        high = (math.log(spot / strike) + rate) / sigma + sigma / 2
        return spot * stats.norm.cdf(high) - strike * math.exp(-rate) * stats.norm.cdf(high - sigma)

    reflected = (85 / 100) ** (2 * 0.03 / 0.25**2 - 1) * call(85**2 / 100)
    assert_mean(sample(EXAMPLES / "barrier_option.py", 100_000), call(100) - reflected)


def test_a_discounted_price_is_a_martingale():
    assert_mean(sample(zoo.merton, market=zoo.Market(spot=50, sigma=0.3)), 50)


def test_expected_credit_losses():
    loss, defaults = sample(zoo.credit_losses)
    chances = stats.norm.cdf(zoo.THRESHOLDS)
    assert_mean(loss, 0.4 * chances @ zoo.EXPOSURES)
    assert_mean(defaults, chances.sum())


def test_the_chance_of_ruin_is_cramer_and_lundbergs():
    assert_mean(sample(zoo.ruin), math.exp(-2 / 3) / 1.5)


def test_the_mean_size_of_a_chain():
    assert_mean(sample(zoo.chain_size), 1 / (1 - 0.7))


def test_the_steady_wait_of_a_single_server():
    waits = sample(zoo.single_server)
    assert_mean(waits, 1.0)
    assert_mean(waits == 0, 0.5)


def test_every_caller_is_served_or_lost():
    shift = sample(EXAMPLES / "call_centre.py", 2000)
    assert_mean(shift["served"] + shift["lost"], 0.9 * 240)


def test_the_moments_of_a_coalescent():
    tree = sample(zoo.coalescent)
    assert_mean(tree["height"], 2 * (1 - 1 / 10))
    assert_mean(tree["mutations"], 2 * sum(1 / k for k in range(1, 10)))


def test_drift_loses_diversity_at_its_known_rate():
    frequency = sample(EXAMPLES / "genetic_drift.py", 5000)[:, -1]
    assert_mean(frequency, 0.2)
    assert_mean(frequency * (1 - frequency), 0.16 * 0.99**50)


def test_a_base_forgets_its_start():
    assert_mean(sample(zoo.substitutions), 0.25 + 0.75 * 0.8**6)


def test_photons_keep_their_weight_and_obey_beers_law():
    np.testing.assert_allclose(sum(sample(zoo.photon, 2000)), 1, rtol=1e-13)
    assert_mean(sample(zoo.photon, albedo=0.0)[2], math.exp(-2))

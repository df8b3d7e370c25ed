"""Models on point sets."""

import math

import lanefill
import numpy as np
import pytest
from lanefill import Antithetic, Generator, LatinHypercube, Law, Sobol
from laws import assert_same
from model_zoo import EXAMPLES, rows_of
from test_models import line, matrix, nested, rarely_fails

SETS = [lambda: Sobol(4, 1), lambda: LatinHypercube(4, 2**15, 1), lambda: Antithetic(4, 1)]


@lanefill.model
def price(rng, steps=16):
    log = 0.0
    for _ in range(steps):
        log += rng.normal(0.0, 0.05)
    return math.exp(log)


@pytest.mark.parametrize("make", SETS)
def test_results_have_their_structure_whatever_the_split(make):
    whole = make().sample(nested, 2**14, threads=2)
    assert whole["x"].shape == (2**14,) and whole["pair"][1].shape == (2**14, 2, 3)
    points = make()
    parts = [rows_of(points.sample(nested, count)) for count in (2**13, 2**13)]
    assert_same(np.vstack(parts), rows_of(whole))


@pytest.mark.parametrize("make", SETS)
def test_the_first_uniform_is_the_first_coordinate(make):
    assert_same(make().sample(line.given(slope=1), 64), make().sample("uniform", 64)[:, 0])


@pytest.mark.parametrize("model", [matrix, price])
def test_out(model):
    out = np.empty((8, *model.shape))
    assert Sobol(2, 1).sample(model, 8, out=out) is out
    assert_same(out, Sobol(2, 1).sample(model, 8))


def test_dim_counts_the_coordinates_that_a_model_can_use():
    assert (price.dim, price.given(steps=5).dim, nested.dim) == (16, 5, 7)
    assert Law(f"model(@{EXAMPLES / 'barrier_option.py'}, steps=1)").dim == 1
    assert not hasattr(Law("normal"), "dim")


def test_sobol_points_beat_random_ones():
    def error(sources):
        return np.sqrt(np.mean([(own.sample(price, 1024).mean() - math.exp(0.02)) ** 2 for own in sources]))

    assert 10 * error(Sobol(16, 1, k) for k in range(8)) < error(Generator(1, k) for k in range(8))


def test_a_failure_names_its_point_and_leaves_the_set():
    index = 64 + int((Sobol(1, 1).skip(64).sample("uniform", 4096)[:, 0] <= 0.001).argmax())
    points = Sobol(1, 1).skip(64)
    with pytest.raises(ValueError, match=f"^path {index} fails"):
        points.sample(rarely_fails.given(chance=0.001), 4096, threads=2)
    assert points.position == 64

"""Common random numbers: with the same seed, draws stay aligned when a parameter moves."""

import numpy as np
import pytest
from lanefill import Generator
from laws import CALLS, assert_same

SIZE = 20_000
WITH_PARAMETERS = [call for call in CALLS if call.others]


def pair(name, before, after):
    """The draws for two sets of parameters, from the same seed."""
    return [getattr(Generator(1, edition=2), name)(*arguments, size=SIZE) for arguments in (before, after)]


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize("call", WITH_PARAMETERS, ids=lambda call: call.name)
def test_parameters_never_shift_later_draws(call, edition):
    first = Generator(1, edition=edition)
    second = Generator(1, edition=edition)
    call(first, size=101)
    call(second, *call.others, size=101)
    assert_same(first.random(4), second.random(4))


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("uniform", (0, 1), (0, 1.01)),
        ("normal", (1, 2), (1.01, 2)),
        ("lognormal", (1, 2), (1.01, 2)),
        ("exponential", (2,), (2.02,)),
        ("gamma", (2.5, 1), (2.5, 1.01)),
        ("laplace", (1, 2), (1.01, 2)),
        ("logistic", (1, 2), (1.01, 2)),
        ("gumbel", (1, 2), (1.01, 2)),
        ("rayleigh", (2,), (2.02,)),
        ("pareto", (3,), (2.97,)),
        ("power", (2,), (2.02,)),
        ("triangular", (0, 1, 3), (0, 1.01, 3)),
        ("integers", (0, 100), (0, 101)),
        ("bernoulli", (0.3,), (0.303,)),
        ("geometric", (0.2,), (0.198,)),
        ("poisson", (3,), (3.03,)),
        ("binomial", (20, 0.2), (20, 0.202)),
        ("binomial", (20, 0.2), (21, 0.2)),
        ("binomial", (20, 0.8), (20, 0.808)),
        ("hypergeometric", (20, 80, 10), (21, 80, 10)),
        ("categorical", ([1, 2, 3],), ([1, 2, 3.03],)),
    ],
)
def test_every_draw_moves_the_same_way(name, before, after):
    old, new = pair(name, before, after)
    assert (new >= old).all() and (new > old).any()


@pytest.mark.parametrize(
    ("name", "before", "after", "most_jumps"),
    [
        ("gamma", (2.5,), (2.525,), 0.01),
        ("gamma", (0.7,), (0.707,), 0.01),
        ("beta", (2, 5), (2.02, 5), 0.01),
        ("standard_t", (5,), (5.05,), 0.01),
        ("vonmises", (0, 4), (0, 4.04), 0.01),
        ("wald", (2, 3), (2.02, 3), 0.01),
        ("truncated_normal", (1, 2, 0, 3), (1.01, 2, 0, 3), 0.01),
        ("negative_binomial", (3.5, 0.4), (3.5, 0.404), 0.01),
        ("poisson", (30,), (30.3,), 0.1),
        ("poisson", (1000,), (1010,), 0.1),
        ("binomial", (100, 0.3), (100, 0.303), 0.1),
        ("hypergeometric", (600, 1400, 50), (606, 1400, 50), 0.1),
    ],
)
def test_few_draws_jump(name, before, after, most_jumps):
    old, new = pair(name, before, after)
    near = abs(new.mean() - old.mean()) + (1 if old.dtype == np.int64 else 0.2 * old.std())
    assert (abs(new - old) > near).mean() < most_jumps


def test_a_choice_by_weights_changes_few_items():
    weights = np.linspace(1, 2, 30)
    moved = weights * np.linspace(1, 1.01, 30)
    old, new = (Generator(1, edition=2).choice(30, SIZE, p=p / p.sum()) for p in (weights, moved))
    assert set(new - old) == {0, 1}


def final_sizes(rng, rate):
    """The example of docs/python.md."""
    susceptible = np.full(2000, 990)
    infected = np.full(2000, 10)
    for _ in range(100):
        cases = rng.binomial(susceptible, -np.expm1(-rate * infected / 1000))
        infected += cases - rng.binomial(infected, 0.2)
        susceptible -= cases
    return 1000 - susceptible


def test_an_effect_on_an_epidemic_has_less_variance_than_with_numpy():
    def variance(make):
        return np.var(final_sizes(make(1), 0.303) - final_sizes(make(1), 0.3))

    assert 8 * variance(lambda seed: Generator(seed, edition=2)) < variance(np.random.default_rng)

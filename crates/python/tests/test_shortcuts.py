"""The quick routes of some calls give the values of the general ones."""

import numpy as np
import pytest
from lanefill import Generator
from laws import assert_same


def assert_agree(quick, general):
    """Two functions of a generator give the same values, and leave it in the same state."""
    first = Generator(1, edition=2)
    second = Generator(1, edition=2)
    # This leaves half a word open.
    assert first.random(dtype=np.float32) == second.random(dtype=np.float32)
    assert_same(quick(first), general(second))
    assert first.save() == second.save()


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize(
    ("name", "before"),
    [("exponential", ()), ("weibull", ()), ("uniform", (0,)), ("uniform", (np.zeros((3, 1)),))],
)
def test_constants_leave_other_elements_alone(name, before, dtype):
    plain = np.linspace(1, 3, 30_000)
    is_constant = np.arange(30_000) % 7 == 0
    assert_agree(
        lambda rng: getattr(rng, name)(*before, np.where(is_constant, 0, plain), dtype=dtype, threads=2),
        lambda rng: np.where(is_constant, 0, getattr(rng, name)(*before, plain, dtype=dtype)),
    )


def test_equal_bounds_give_that_number():
    assert Generator(1).uniform([-3, 0, 5], [-3, 1, 5])[::2].tolist() == [-3, 5]
    for low, high in (([1, np.inf], [1, np.inf]), ([1, 3], [1, 2])):
        with pytest.raises(ValueError, match="at index 1"):
            Generator(1).uniform(low, high)


@pytest.mark.parametrize("endpoint", [False, True])
def test_integers_between_signed_arrays(endpoint):
    low = np.arange(-3000, 3000) * 2**40
    high = np.array([[2**53], [2**63 - 1]])
    assert_agree(
        lambda rng: rng.integers(low, high, endpoint=endpoint),
        lambda rng: rng.integers(low.tolist(), high.tolist(), endpoint=endpoint),
    )


@pytest.mark.parametrize("high", [-(2**63), -5])
def test_integers_refuses_an_empty_range(high):
    with pytest.raises(ValueError, match="at index 1: low must be below high"):
        Generator(1).integers(np.array([0, high]), np.array([1, high]))


@pytest.mark.parametrize("population", [1, 3, 64, 10_000])
def test_a_choice_of_few_by_weights(population):
    weights = np.arange(population) % 3 + (population == 1)
    p = weights / weights.sum()
    assert_agree(
        lambda rng: np.concatenate([rng.choice(population, 10, p=p) for _ in range(30)]),
        lambda rng: rng.choice(population, 300, p=p),
    )


@pytest.mark.parametrize("dtype", [np.int16, np.float64, np.complex128, object, "S5"])
@pytest.mark.parametrize("shape", [(3, 4), (700, 3), (2, 1500), (40, 32), (1100, 1)])
def test_reordering_along_either_axis(shape, dtype):
    x = np.arange(np.prod(shape)).reshape(shape).astype(dtype)

    def shuffled(rng):
        copy = x.copy()
        rng.shuffle(copy, axis=-1)
        return copy

    def in_place(rng):
        copy = x.copy()
        assert rng.permuted(copy, axis=1, out=copy) is copy
        return copy

    def line_by_line(rng, lines):
        return np.array([line[rng.permutation(len(line))] for line in lines])

    assert_agree(shuffled, lambda rng: x[:, rng.permutation(shape[1])])
    assert_agree(lambda rng: rng.permutation(x, axis=1), shuffled)
    assert_agree(lambda rng: rng.permuted(x, axis=1), lambda rng: line_by_line(rng, x))
    assert_agree(in_place, lambda rng: line_by_line(rng, x))
    assert_agree(lambda rng: rng.permuted(x, axis=0), lambda rng: line_by_line(rng, x.T).T)

"""Law objects, from text and from a density."""

import pickle

import numpy as np
import pytest
from lanefill import Generator, Law
from laws import assert_same, assert_same_law


def test_shapes_and_types():
    for text, shape, dtype in [
        ("normal", (), "f8"),
        ("poisson(3)", (), "i8"),
        ("bits", (), "u8"),
        ("sphere(3)", (3,), "f8"),
    ]:
        law = Law(text)
        values = Generator(1).sample(law, (2, 4))
        assert (law.shape, law.dtype, values.shape, values.dtype) == (shape, dtype, (2, 4, *shape), dtype)
        assert np.array_equal(Generator(1).sample(law), values[0, 0])


def test_bad_texts():
    for text, message in [("gama(2)", "did you mean `gamma`"), ("gamma(-1)", "shape"), ("", "law")]:
        with pytest.raises(ValueError, match=message):
            Law(text)
    with pytest.raises(TypeError):
        Generator(1).sample(3)


def test_a_pickle_holds_a_files_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "weights.csv").write_text("1\n0\n3\n")
    stored = pickle.dumps(Law("discrete(weights=@weights.csv)"))
    (tmp_path / "weights.csv").unlink()
    assert_same(Generator(1).sample(pickle.loads(stored), 99), Generator(1).sample("discrete([1, 0, 3])", 99))
    with pytest.raises(OSError, match="weights.csv"):
        Law("discrete(weights=@weights.csv)")


@pytest.mark.filterwarnings("error")
def test_densities():
    source = np.random.default_rng(1)
    for law, expected in [
        (Law.from_density(lambda x: 7 * np.exp(-x * x / 2)), source.standard_normal(50_000)),
        (Law.from_density(lambda x: np.exp(-x), low=0), source.standard_exponential(50_000)),
        (Law.from_density(lambda x: 1, 2, 5), source.uniform(2, 5, 50_000)),
    ]:
        assert_same_law(Generator(1).sample(law, 50_000), expected)


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize("good_calls", [0, 3])
def test_an_exception_in_a_density_comes_through(error, good_calls):
    calls = []

    def density(x):
        calls.append(x)
        if len(calls) > good_calls:
            raise error("mine")
        return np.exp(-x * x)

    with pytest.raises(error, match="mine"):
        Law.from_density(density)
    assert len(calls) == good_calls + 1


@pytest.mark.parametrize(
    "density", [lambda x: -x, lambda x: x * np.nan, lambda x: 0 * x, lambda x: x[1:], lambda x: None, 3]
)
def test_bad_densities(density):
    with pytest.raises((ValueError, TypeError)):
        Law.from_density(density, 0, 1)


def test_a_density_that_sums_its_argument_is_called_with_one_number():
    law = Law.from_density(lambda x: np.exp(-np.sum(x**2) / 2), 1, 9)
    assert law.mass(1, 2) == pytest.approx(0.856606, abs=1e-6)


def test_a_pickle_holds_the_table_and_not_the_density():
    centre = [0.0]
    law = Law.from_density(lambda x: np.exp(-((x - centre[0]) ** 2)), -20, 20)
    centre[0] = 5.0
    assert_same(Generator(1).sample(pickle.loads(pickle.dumps(law)), 99), Generator(1).sample(law, 99))

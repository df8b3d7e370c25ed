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


CORR = np.array([[1, 0.5], [0.5, 1]])


@pytest.mark.parametrize(
    ("name", "parameters", "text"),
    [
        ("brownian", {"times": np.linspace(0.25, 1, 4)}, "brownian([0.25, 0.5, 0.75, 1])"),
        ("normal", {"mean": np.float32(1), "sd": 2, "method": "polar"}, "normal(1, 2, method=polar)"),
        ("integers", {"min": 0, "max": 2**64 - 1}, "integers(0, 18446744073709551615)"),
        ("discrete", {"weights": (1, 2), "values": [5, 7]}, "discrete([1, 2], [5, 7])"),
        ("discrete", {"weights": [1, 2], "values": [5.0, 7.0]}, "discrete([1, 2], [5.0, 7.0])"),
        ("truncated", {"law": Law("gamma(2)"), "low": 1}, "truncated(gamma(2), 1)"),
        (
            "copula",
            {"corr": CORR, "laws": [Law("gamma(2)"), "poisson(3)"], "df": 4},
            "copula([[1, 0.5], [0.5, 1]], [gamma(2), poisson(3)], 4)",
        ),
    ],
)
def test_a_law_takes_its_parameters_as_objects(name, parameters, text):
    law = Law(name, **parameters)
    assert str(law) == str(Law(text)) == str(Law(f"{law}"))
    assert Generator(1).sample(law, 9).tobytes() == Generator(1).sample(text, 9).tobytes()


def test_a_law_from_a_density_goes_inside_others():
    bell = Law.from_density(lambda x: np.exp(-x * x / 2))
    assert Law(str(bell)).support == bell.support
    for law in [Law("truncated", law=bell, low=1), Law(f"truncated({bell}, 1)")]:
        assert pickle.loads(pickle.dumps(law)).quantile(0.5) == pytest.approx(1.4096087092934546, abs=1e-8)


@pytest.mark.parametrize(
    ("name", "parameters", "cause"),
    [
        ("copula", {"corr": CORR, "laws": ["normal", "gamma(-1)"]}, r"gamma.*in laws\[1\]"),
        ("copula", {"corr": CORR, "laws": ["normal", "gama"]}, r"unknown.*in laws\[1\]"),
        ("copula", {"corr": CORR, "laws": [Law("normal"), 3]}, r"laws\[1\] must be a Law"),
        ("copula", {"corr": [[1, 0], [0]], "laws": ["normal"]}, "corr"),
        ("gamma", {"shape": [1, 2]}, "shape must be one number"),
        ("gamma", {"shape": 1j}, "shape"),
        ("gamma(2)", {"scale": 3}, "name alone"),
        ("discrete", {"weights": np.ma.masked_less([1, -1], 0)}, "masked"),
        ("discrete", {"weights": np.ones((2, 2, 2))}, "two axes"),
    ],
)
def test_a_bad_parameter_is_named(name, parameters, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        Law(name, **parameters)


def test_labels_may_stand_on_the_right_under_an_empty_heading(tmp_path):
    (path := tmp_path / "cov.csv").write_text("tin,oil,\n1,4,oil\n9,1,tin\n")
    assert str(Law(f"multivariate-normal([0, 0], @{path})")).endswith("cov=[[4.0, 1.0], [1.0, 9.0]])")

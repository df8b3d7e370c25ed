"""NumPy's names, defaults and conventions."""

import inspect

import numpy as np
import pytest
from lanefill import Generator, default_rng
from laws import CALLS, assert_same, assert_same_law

SHARED = [call for call in CALLS if hasattr(np.random.Generator, call.name)]
shared = pytest.mark.parametrize("call", SHARED, ids=lambda call: call.name)
INTEGER_TYPES = [np.dtype(code) for code in "bhilqBHILQ"]


@shared
def test_the_law_is_numpys(call):
    for arguments in (call.arguments, call.others):
        expected = call(np.random.default_rng(2), *arguments, size=50_000)
        for dtype in call.dtypes:
            assert_same_law(call(Generator(1), *arguments, size=50_000, dtype=dtype), expected)


@shared
@pytest.mark.parametrize("size", [None, (), 0, 3, np.int8(2), (2, 3), [4, 0], np.array([1, 2])])
def test_types_and_shapes_are_numpys(call, size):
    ours, theirs = call(Generator(1), size=size), call(np.random.default_rng(1), size=size)
    assert (type(ours), np.shape(ours), np.result_type(ours)) == (
        type(theirs),
        np.shape(theirs),
        np.result_type(theirs),
    )


@pytest.mark.parametrize(
    "name",
    [call.name for call in SHARED] + ["choice", "shuffle", "permutation", "permuted", "bytes", "spawn"],
)
@pytest.mark.skipif(np.__version__ < "2.4", reason="older methods have no signatures")
def test_signatures_start_as_numpys(name):
    ours, theirs = (
        inspect.signature(getattr(rng, name)).parameters for rng in (Generator(1), np.random.default_rng(1))
    )
    assert list(ours)[: len(theirs)] == list(theirs)
    for key, parameter in theirs.items():
        assert ours[key].kind == parameter.kind
        # None stands for the type of `out` or of the law, and for the law's own method and tolerance.
        is_own = key in ("dtype", "method", "tol") and ours[key].default is None
        assert ours[key].default == parameter.default or is_own or key == "check_valid"


def test_defaults_are_those_shown(call):
    shown = list(inspect.signature(getattr(Generator(1), call.name)).parameters.values())[
        : len(call.arguments)
    ]
    required = [given for given, p in zip(call.arguments, shown, strict=True) if p.default is p.empty]
    defaults = [parameter.default for parameter in shown[len(required) :]]
    short, full = (getattr(Generator(1), call.name) for _ in range(2))
    assert_same(short(*required, size=5), full(*required, *defaults, size=5))


def test_single_draws_continue_a_fill(call):
    for dtype in call.dtypes:
        rng = Generator(4)
        singles = np.array([call(rng, dtype=dtype) for _ in range(7)], dtype)
        assert_same(singles, call(Generator(4), size=7, dtype=dtype))


@pytest.mark.parametrize("dtype", INTEGER_TYPES, ids=lambda dtype: dtype.char)
def test_integers_of_every_type(dtype):
    rng, low, high = Generator(1), np.iinfo(dtype).min, np.iinfo(dtype).max
    whole = rng.integers(low, high + 1, 20_001, dtype)
    assert whole.dtype == dtype
    assert_same_law(whole, np.random.default_rng(1).integers(low, high + 1, 20_000, dtype))
    assert_same(Generator(1).integers([low], [high], 20_001, dtype, endpoint=True), whole)
    assert set(rng.integers(high - 1, high + 1, 200, dtype).tolist()) == {high - 1, high}
    assert set(rng.integers(low, low + 2, 200, dtype).tolist()) == {low, low + 1}
    assert rng.integers([1, high], [2, high + 1], dtype=dtype).tolist() == [1, high]
    assert type(rng.integers(5, dtype=dtype)) is dtype.type
    for bounds in [(low - 1, 1), (0, high + 2), (3, 3), (0,), (0, 10**50), (0, np.nan)]:
        with pytest.raises(ValueError):
            rng.integers(*bounds, dtype=dtype)


def test_integers_of_pythons_types():
    rng = Generator(1)
    assert (type(rng.integers(5, dtype=int)), type(rng.integers(2, dtype=bool))) == (int, bool)
    assert set(rng.integers(2, size=100, dtype=bool).view(np.uint8)) == {0, 1}
    assert set(rng.integers(3.0, size=100)) == {0, 1, 2}
    for dtype in (float, "O", "U1", np.dtype(np.int32).newbyteorder()):
        with pytest.raises(TypeError):
            rng.integers(2, dtype=dtype)


def test_laws_without_spread():
    rng = Generator(1)
    assert (rng.uniform(2, 2), rng.normal(3, 0), rng.exponential(0), rng.gamma(0), rng.weibull(0)) == (
        2,
        3,
        0,
        0,
        0,
    )
    for values in (rng.exponential([0, 1]), rng.gamma([0, 1]), rng.uniform(0, [0, 1])):
        assert values[0] == 0 < values[1]


def test_lomax_keeps_small_values():
    assert_same_law(Generator(1).pareto(1e20, 10_000), np.random.default_rng(1).pareto(1e20, 10_000))


def test_the_last_category_takes_the_rest():
    assert_same(
        Generator(1).multinomial(9, [0.25, 0.25, 0], 50), Generator(1).multinomial(9, [0.25, 0.25, 0.5], 50)
    )
    for pvals in ([0.7, 0.7, 0], [0.5, np.nan], [-0.1, 0.5], [], 1.0):
        with pytest.raises(ValueError):
            Generator(1).multinomial(9, pvals)


def test_bad_covariances_raise():
    for cov in ([[1, 2], [2, 1]], [[1, 0]], [1, 1], np.eye(3)):
        with pytest.raises(ValueError, match="cov"):
            Generator(1).multivariate_normal([0, 0], cov)


def test_default_rng():
    rng = default_rng(7)
    assert default_rng(rng) is rng
    assert rng.save() == Generator(7, 0).save()


def test_no_values_need_no_integers():
    assert Generator(1).integers(0, size=0).shape == Generator(1).integers(3, 3, size=0).shape == (0,)
    assert Generator(1).integers(3, 3, endpoint=1) == 3


def test_the_last_category_takes_a_small_rest_too():
    assert 1800 < Generator(1).multinomial(10**9, [0.5, 0.499998, 0])[2] < 2200
    assert 400 < Generator(1).multinomial(10**9, [0.5, 0.4999995, 1e-9])[2] < 600

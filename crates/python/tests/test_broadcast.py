"""Array parameters."""

import numpy as np
import pytest
from lanefill import Generator
from laws import CALLS, assert_same, assert_same_law, named

varied = pytest.mark.parametrize("call", [call for call in CALLS if call.others], ids=lambda call: call.name)


def both(call):
    return [np.array(pair) for pair in zip(call.arguments, call.others, strict=True)]


@varied
def test_each_element_has_its_own_law(call):
    for dtype in call.dtypes:
        values = call(Generator(1), *both(call), size=(10_000, 2), dtype=dtype)
        assert values.dtype == dtype
        for column, arguments in enumerate((call.arguments, call.others)):
            assert_same_law(values[:, column], call(Generator(2), *arguments, size=50_000))


@varied
def test_threads_and_splits_change_nothing(call):
    arrays = [array[:, None] for array in both(call)]
    for dtype in call.dtypes:
        whole, parts = Generator(1), Generator(1)
        values = call(whole, *arrays, size=(67, 2, 1001), dtype=dtype, threads=3)
        assert_same(values, np.stack([call(parts, *arrays, size=(2, 1001), dtype=dtype) for _ in range(67)]))
        assert whole.save() == parts.save()


@pytest.mark.parametrize("call", named("normal", "laplace", "uniform"), ids=lambda call: call.name)
@pytest.mark.parametrize("first", [(), (5,), (3, 1, 1), (3, 1, 5), (701, 1), (3, 701, 5), (1, 1)])
@pytest.mark.parametrize("second", [(1,), (701, 5), (3, 701, 1)])
def test_shapes_broadcast_as_numpys(call, first, second):
    source = np.random.default_rng(1)
    a, b = -source.random(first), source.random(second)
    assert call(Generator(1), a, b).shape == np.broadcast_shapes(first, second)
    size = (2, 3, 701, 5)
    flat = [np.broadcast_to(x, size).ravel() for x in (a, b)]
    assert_same(call(Generator(1), a, b, size=size).ravel(), call(Generator(1), *flat))


@varied
def test_a_bad_element_is_named_and_nothing_changes(call):
    rng, arrays = Generator(1), [np.array([[argument] * 3] * 2, float) for argument in call.arguments]
    arrays[-1][1, 2] = np.nan if call.dtypes[0] is np.float64 else -1
    out = np.zeros_like(call(Generator(1), size=(2, 3)))
    with pytest.raises(ValueError, match=r"at index \(1, 2\)"):
        call(rng, *arrays, out=out)
    assert not out.any() and rng.save() == Generator(1).save()


@pytest.mark.parametrize("name", ["poisson", "weibull", "rayleigh"])
def test_a_bad_element_far_into_an_array(name):
    rng, values = Generator(1), np.ones(100_000)
    values[99_998] = np.nan
    with pytest.raises(ValueError, match="at index 99998: .*NaN"):
        getattr(rng, name)(values)
    assert rng.save() == Generator(1).save()


def test_any_array_of_numbers_is_a_parameter():
    plain = np.arange(6.0).reshape(2, 3)
    unaligned = np.zeros(49, np.uint8)[1:].view(np.float64).reshape(2, 3)
    unaligned[...] = plain
    forms = [plain.astype(dtype) for dtype in (">f8", "f4", "i2", "u8", "O")]
    for form in [*forms, plain.tolist(), np.asfortranarray(plain), plain.repeat(2, 1)[:, ::2], unaligned]:
        assert_same(Generator(1).normal(form), Generator(1).normal(plain))
        assert_same(Generator(1).binomial(form, 1.0), plain.astype(np.int64))
    assert Generator(1).normal(np.array(2.0), np.float32(3)) == Generator(1).normal(2, 3)


@pytest.mark.parametrize("value", ["1", None, 1j, [None], ["1"], object()])
def test_other_things_are_no_parameters(value):
    with pytest.raises(TypeError):
        Generator(1).normal(value)


def test_shapes_that_do_not_broadcast():
    for loc, scale, size in [([1, 2], [1, 2, 3], None), ([1, 2], 1, 3), ([[1], [2]], 1, 2), ([1], 1, ())]:
        with pytest.raises(ValueError, match="broadcast"):
            Generator(1).normal(loc, scale, size)


def test_empty_parameters():
    assert Generator(1).normal(np.ones((0, 3)), [1, 2, 3]).shape == (0, 3)
    assert Generator(1).chisquare([]).shape == (0,)
    assert Generator(1).dirichlet(np.ones((0, 3))).shape == (0, 3)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_uniform_never_reaches_its_upper_bound(dtype):
    low = np.linspace(-3, 3, 1000, dtype=dtype)
    assert_same(Generator(1).uniform(low, np.nextafter(low, dtype(9)), dtype=dtype), low)
    assert np.isfinite(Generator(1).uniform([-1.7e308], 1.7e308, 100, dtype=dtype)).all()


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_a_zero_scale_changes_no_other_element(dtype):
    scale = np.full(1000, 0.7)
    expected = Generator(1).exponential(0.7, 1000, dtype=dtype)
    scale[[3, -1]] = expected[[3, -1]] = 0
    assert_same(Generator(1).exponential(scale, dtype=dtype), expected)


TABLED = named("poisson", "binomial", "negative_binomial", "hypergeometric", "noncentral_chisquare")


@pytest.mark.parametrize("call", TABLED, ids=lambda call: call.name)
def test_direct_has_the_same_values_for_numbers_arrays_and_text(call):
    expected = Generator(1).sample(call.text[:-1] + ", method=direct)", 999)
    assert_same(call(Generator(1), size=999, method="direct"), expected)
    assert_same(call(Generator(1), *(np.full(999, x) for x in call.arguments), method="direct"), expected)
    varying = call(Generator(1), *both(call), size=(999, 2), method="direct").ravel()
    assert_same(varying[1::2], call(Generator(1), *call.others, size=1998, method="direct")[1::2])
    with pytest.raises(ValueError, match="did you mean `direct`"):
        call(Generator(1), method="drect")


def test_any_law_takes_arrays_by_name():
    values = Generator(1).sample("stable", (500, 2), alpha=[0.7, 1.5], beta=0.5, threads=2).ravel()
    assert_same(values[1::2], Generator(1).sample("stable(1.5, 0.5)", 1000)[1::2])
    assert Generator(1).sample("zipf", n=[1, 1], s=2).tolist() == [1, 1]
    assert Generator(1).sample("pert", low=0, mode=1, high=3) == Generator(1).sample("pert(0, 1, 3)")
    assert Generator(1).sample("frechet", shape=np.ones((0, 2)), dtype="f4").dtype == np.float32
    with pytest.raises(ValueError, match=r"at index \(1, 0\): .*shape must be"):
        Generator(1).sample("frechet", shape=[[1], [-1]])
    for name, parameters in [("pert", {"low": 0}), ("power", {"a": 1, "b": 2}), ("sphere", {"dim": 2})]:
        with pytest.raises(TypeError, match=name):
            Generator(1).sample(name, **parameters)


def test_many_means_share_a_factor():
    means, cov = np.arange(6000.0).reshape(2000, 3), np.eye(3) + 1
    rng = Generator(1)
    expected = np.array([rng.multivariate_normal(mean, cov) for mean in means])
    assert_same(Generator(1).multivariate_normal(means, cov), expected)

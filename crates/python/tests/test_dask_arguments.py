"""The lazy generator takes the arguments of the plain one."""

import pickle
from fractions import Fraction

import dask.array
import lanefill.dask
import numpy as np
import pytest
from lanefill import Generator, Law, Sobol
from laws import CALLS, assert_same
from lazy_calls import check_call, check_refusal, in_dask


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def never_computed(shape):
    return dask.array.from_delayed(dask.delayed(pytest.fail)("it was computed"), shape, float)


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.name)
def test_every_method(call):
    for dtype in call.dtypes:
        check_call(call.name, *call.arguments, dtype=dtype)
        check_call(call.name, *call.arguments, size=(3, 0), dtype=dtype)
        check_call(call.name, *map(in_dask, call.arguments), size=5, dtype=dtype, chunks=3)
        if call.others:
            arrays = [np.array([a, a, b, b, a]) for a, b in zip(call.arguments, call.others, strict=True)]
            check_call(call.name, *arrays, dtype=dtype, threads=2, out=None, chunks=2)
            check_call(call.name, *map(in_dask, arrays), dtype=dtype, chunks=2)


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.name)
def test_no_parameter_is_computed_early(call):
    for number, argument in enumerate(call.arguments):
        arguments = list(call.arguments)
        arguments[number] = never_computed((3, *np.shape(argument)))
        assert len(call(lanefill.dask.default_rng(1), *arguments)) == 3


@pytest.mark.parametrize(
    ("name", "parameters", "method"),
    [
        ("normal", ([1, 2, 3, 4, 5], 2), "polar"),
        ("normal", ([1, 2, 3, 4, 5], 2), "box-muller"),
        ("exponential", ([1, 2, 0, 4, 5],), "inv"),
        ("beta", ([1, 2, 3, 1.5, 5], 2), "rejection"),
        ("poisson", ([1, 2, 0, 400, 5],), "direct"),
        ("negative_binomial", ([1, 2, 3, 4, 5], 0.5), "direct"),
    ],
)
def test_methods_of_sampling(name, parameters, method):
    check_call(name, *parameters, size=(3, 5), method=method, chunks=2)
    check_call(name, *map(in_dask, parameters), size=(3, 5), method=method, chunks=2)


@pytest.mark.parametrize("dtype", [bool, int, "i1", "u1", "i2", "u2", "i4", "u4", "u8"])
def test_integers_of_any_type(dtype):
    check_call("integers", 2, dtype=dtype)
    check_call("integers", 1, size=(3, 5), dtype=dtype, endpoint=True, chunks=2)
    check_call("integers", in_dask([0, 1, 0, 0, 1]), 2, (3, 5), dtype, chunks=2)


def test_numbers_of_any_kind():
    check_call("integers", [1, 2**63 + 1], [2**53 + 1, 2**63 + 3], dtype="u8", chunks=1)
    check_call("integers", [2**64, 7], dtype="u8", chunks=1)
    check_call("integers", 0, size=0)
    check_call("normal", [Fraction(1, 3), 2**70], np.float32(0.1), chunks=1)
    check_call("normal", np.ma.array([1, 2, 3]), np.array(True), chunks=2)
    check_call("normal", np.empty((0, 3)))
    check_call("multivariate_hypergeometric", [], 0, 3)


@pytest.mark.parametrize(
    ("law", "parameters"),
    [
        ("skew-normal", {"loc": 0, "scale": 1, "shape": [-3, 0, 3]}),
        ("binomial", {"n": [[5], [500]], "p": [0.1, 0.5, 0.9]}),
        ("triangular", {"low": [5, 6, 7], "mode": 8, "high": 9}),
        ("poisson", {"mean": 30}),
    ],
)
@pytest.mark.parametrize("size", [None, (5, 2, 3), (0, 2, 3)])
def test_parameters_by_name(law, parameters, size):
    check_call("sample", law, size, chunks=2, **parameters)
    for name, value in parameters.items():
        check_call("sample", law, size, chunks=2, dtype=float, **{**parameters, name: in_dask(value)})
    array = lanefill.dask.sample(Generator(1), law, size, **parameters)
    assert_same(array.compute(), Generator(1).sample(law, size, **parameters))


@pytest.mark.filterwarnings("ignore:.*masked element")
def test_masked_parameters_are_refused():
    masked = np.ma.masked_equal([1, 2, 3], 2)
    for x in (masked, [masked, masked], [1, np.ma.masked], np.ma.masked, np.ma.resize(masked, 10**5)):
        check_refusal(ValueError, "masked", "normal", x)
        check_refusal(ValueError, "masked", "sample", "poisson", mean=x)
    with pytest.raises(ValueError, match="masked"):
        lanefill.dask.default_rng(1).normal(in_dask(masked)).compute()


def test_refusals():
    check_refusal(ValueError, r"index \(0, 2\)", "gamma", [1, 2, -1], size=(10**9, 3))
    check_refusal(ValueError, "-1", "normal", in_dask([1, 2]), -1)
    check_refusal(ValueError, "broadcast", "normal", [1, 2], size=3)
    check_refusal(ValueError, "sequence", "dirichlet", 1)
    check_refusal(ValueError, "cov", "multivariate_normal", [0, 0], in_dask(np.eye(3)))
    check_refusal(ValueError, "threads", "normal", threads=0)
    check_refusal(TypeError, "real numbers", "normal", in_dask([1j, 2j]))
    check_refusal(TypeError, "no out", "normal", out=np.empty(3))
    check_refusal(TypeError, "normal.*mean", "normal", mean=1)
    check_refusal(TypeError, "its own", "sample", Law("normal"), mean=1)
    check_refusal(TypeError, "does not take", "sample", "normal", middle=in_dask([1, 2]))
    check_refusal(AttributeError, "rng", "bytes", 3)


def test_a_chunk_reports_the_index_in_the_whole_array():
    shapes = np.ones((4, 5))
    shapes[3, 4] = -1
    with pytest.raises(ValueError, match=r"at index \(3, 4\)"):
        lanefill.dask.default_rng(1).gamma(in_dask(shapes), chunks=2).compute()


def test_streams_and_children():
    lazy = lanefill.dask.Generator(5, stream=7)
    assert (lazy.seed, lazy.stream) == (5, 7)
    assert lanefill.dask.Generator(lazy).rng is lazy.rng
    for child, plain in zip(lazy.spawn(2), Generator(5, 7).spawn(2), strict=True):
        assert_same(pickle.loads(pickle.dumps(child)).random(3).compute(), plain.random(3))
    assert_same(lanefill.dask.sample(lazy, "normal", 3).compute(), Generator(5, 7).sample("normal", 3))


@pytest.mark.parametrize(
    ("chunks", "expected"),
    [
        (5, ((5, 3), (3,))),
        (-1, ((8,), (3,))),
        ("48B", ((4, 4), (3,))),
        ({1: 2}, ((8,), (2, 1))),
        (((1, 0, 7), 2), ((1, 0, 7), (2, 1))),
    ],
)
def test_chunks_of_rows(chunks, expected):
    assert check_call("dirichlet", [1, 2, 3], 8, dtype="f4", chunks=chunks).chunks == expected
    array = lanefill.dask.sample(Sobol(3, 1), "normal", n=8, dtype="f4", chunks=chunks)
    assert array.chunks == expected
    assert_same(array.compute(), Sobol(3, 1).sample("normal", 8, dtype="f4"))


def test_no_points_and_refused_points():
    points = Sobol(3, 1)
    assert_same(lanefill.dask.sample(points, "normal", 0, chunks=(1, 2)).compute(), np.empty((0, 3)))
    for options in ({"chunks": 0}, {"dtype": int}, {"mean": 1}, {"out": np.empty((8, 3))}):
        with pytest.raises((TypeError, ValueError)):
            lanefill.dask.sample(points, "normal", 8, **options)
    assert points.position == 0

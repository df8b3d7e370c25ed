"""`out`, `size`, `dtype` and `threads`."""

import numpy as np
import pytest
from lanefill import Generator
from laws import assert_same


def test_out_is_filled_and_returned(call):
    for dtype in call.dtypes:
        expected = call(Generator(1), size=(3, 5), dtype=dtype)
        for options in ({}, {"size": (3, 5), "dtype": dtype}):
            out = np.zeros_like(expected)
            assert call(Generator(1), out=out, **options) is out
            assert_same(out, expected)


@pytest.mark.parametrize(
    "out",
    [
        np.zeros((4, 6), order="F"),
        np.zeros((8, 6))[::2],
        np.zeros((4, 6))[::-1, ::-1],
        np.zeros(193, np.uint8)[1:].view(np.float64).reshape(4, 6),
        np.zeros((4, 6), "f8, i1")["f0"],
    ],
    ids=["column-major", "strided", "reversed", "unaligned", "field"],
)
def test_any_layout_is_filled_in_row_major_order(out):
    assert Generator(1).standard_normal(out=out) is out
    assert_same(out, Generator(1).standard_normal((4, 6)))


@pytest.mark.parametrize(
    ("out", "options", "error"),
    [
        (np.frombuffer(bytes(32)), {}, ValueError),
        (np.broadcast_to(0.0, 4), {}, ValueError),
        (np.zeros(4), {"size": 5}, ValueError),
        (np.zeros(4), {"size": (2, 2)}, ValueError),
        (np.zeros(4), {"dtype": np.float32}, TypeError),
        (np.zeros(4, np.int64), {}, TypeError),
        (np.zeros(4, np.float16), {}, TypeError),
        (np.zeros(4, object), {}, TypeError),
        (np.zeros(4, np.dtype(float).newbyteorder()), {}, TypeError),
        ([0.0] * 4, {}, TypeError),
        (np.zeros(4), {"threads": 0}, ValueError),
        (np.zeros(4), {"threads": -1}, ValueError),
    ],
)
def test_a_refusal_changes_nothing(out, options, error):
    rng = Generator(1)
    with pytest.raises(error):
        rng.normal(out=out, **options)
    assert not np.any(out) and rng.save() == Generator(1).save()


def test_out_must_fit_a_vector_law():
    for shape in [(), (6,), (3, 2)]:
        with pytest.raises(ValueError, match="shape"):
            Generator(1).dirichlet([1, 2, 3], out=np.zeros(shape))


@pytest.mark.parametrize("name", ["normal", "exponential", "weibull"])
def test_out_may_overlap_a_parameter(name):
    memory = np.linspace(1, 2, 20_001)
    expected = getattr(Generator(1), name)(memory[:-1].copy())
    assert_same(getattr(Generator(1), name)(memory[:-1], out=memory[1:]), expected)


@pytest.mark.parametrize("size", [-1, (2, -1), 2.0, "3", 2**59, 2**63, 10**30, (2**40, 2**40), (1,) * 99])
@pytest.mark.parametrize("loc", [0, [0]])
def test_bad_sizes(size, loc):
    rng = Generator(1)
    with pytest.raises((ValueError, TypeError, MemoryError)):
        rng.normal(loc, size=size)
    assert rng.save() == Generator(1).save()


def test_counts_as_floats():
    assert_same(Generator(1).poisson(5, 99, dtype=float), Generator(1).poisson(5, 99).astype(float))
    with pytest.raises(TypeError, match="int64 or float64"):
        Generator(1).poisson(5, dtype=np.float32)


def test_threads_change_nothing(call):
    for dtype in call.dtypes:
        results = []
        for threads in (1, 3, None):
            rng = Generator(1)
            call(rng, dtype=dtype)
            results.append((call(rng, size=200_001, dtype=dtype, threads=threads).tobytes(), rng.save()))
        assert len(set(results)) == 1

"""One seed gives the numbers that it gives in Rust, in C and on the command line."""

import zlib

import numpy as np
import pytest
from lanefill import Generator, Law
from laws import ROOT, assert_same

TYPES = {"f64": np.float64, "f32": np.float32, "i64": np.int64, "u64": np.uint64}
LINES = [
    line.split(" | ")
    for line in (ROOT / "tests/known-answers.txt").read_text().splitlines()
    if line and not line.startswith(("#", "rust:"))
]


@pytest.mark.parametrize("line", LINES, ids=lambda line: " ".join(line[:3]))
def test_known_answer(line):
    text, element, seed, stream, start, count, crc, first = line
    rng, law, dtype = Generator(int(seed), int(stream)), Law(text), TYPES[element]
    rng.skip(law, int(start), dtype=dtype)
    values = rng.sample(law, int(count), dtype=dtype, threads=2).ravel()
    assert_same(values[:4], np.array([dtype(word) for word in first.split()]))
    assert zlib.crc32(values.astype(values.dtype.newbyteorder("<"))) == int(crc, 16)


def test_a_method_equals_its_law(call):
    for dtype in call.dtypes:
        ours, text = Generator(3, 9), Generator(3, 9)
        values, expected = call(ours, size=1001, dtype=dtype), text.sample(call.text, 1001, dtype=dtype)
        if call.name != "pareto":
            assert_same(values, expected)
            assert ours.save() == text.save()
        elif dtype is np.float64:
            np.testing.assert_allclose(values + 1, expected, rtol=1e-14)


@pytest.mark.parametrize(
    ("name", "arguments", "text", "methods"),
    [
        (
            "normal",
            (1, 2),
            "normal(1, 2",
            "ziggurat box-muller polar inverse-cdf ratio-of-uniforms clt Box_Muller",
        ),
        ("standard_normal", (), "normal(0", "polar"),
        ("exponential", (2,), "exponential(0.5", "ziggurat inverse-cdf"),
        ("beta", (2, 3), "beta(2, 3", "gamma-ratio rejection"),
    ],
)
def test_methods(name, arguments, text, methods):
    for method in methods.split():
        expected = Generator(1).sample(f"{text}, method={method})", 101)
        assert_same(getattr(Generator(1), name)(*arguments, size=101, method=method), expected)
        arrays = [np.full(101, argument) for argument in arguments]
        assert_same(getattr(Generator(1), name)(*arrays, size=101, method=method), expected)
    with pytest.raises(ValueError, match="unknown .* method"):
        getattr(Generator(1), name)(*arguments, method="guess")


def test_numpy_names_for_the_exponentials_methods():
    for theirs, ours in [("zig", "ziggurat"), ("inv", "inverse-cdf")]:
        expected = Generator(1).sample(f"exponential(method={ours})", 9)
        assert_same(Generator(1).standard_exponential(9, np.float64, theirs), expected)


def test_bytes_are_the_words():
    rng, words = Generator(5), Generator(5).sample("bits", 4).astype("<u8").tobytes()
    assert (rng.bytes(0), rng.bytes(11), rng.bytes(16)) == (b"", words[:11], words[16:])

"""A model means what CPython means: random programs and known traps, by replay."""

import re
import traceback

import lanefill
import numpy as np
import pytest
from lanefill import Generator
from laws import assert_same
from model_zoo import assert_replays, flat, rows_of
from random_programs import program

PATHS = 24


def assert_same_as_cpython(model, paths):
    rng = Generator(5)
    replayed = [model.replay(rng, index) for index in range(paths)]
    exact, smooth = rng.sample(model, paths)
    assert_same(rows_of(exact), np.array([flat(own) for own, _ in replayed]))
    np.testing.assert_allclose(rows_of(smooth), [flat(own) for _, own in replayed], rtol=1e-13, atol=1e-13)


@pytest.mark.parametrize("seed", range(200))
def test_a_random_program(seed):
    assert_same_as_cpython(lanefill.model(program(seed), function="path"), PATHS)


def first_exception(model):
    """The first path in which CPython raises, and the number of that line."""
    for index in range(PATHS):
        try:
            model.replay(Generator(5), index)
        except (ArithmeticError, AssertionError, IndexError, ValueError) as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            assert frame.name == "path", error
            return index, frame.lineno
    return None


@pytest.mark.parametrize("seed", range(200, 280))
def test_a_random_program_fails_where_cpython_first_raises(seed):
    model = lanefill.model(program(seed, may_fail=True), function="path")
    index, line = first_exception(model) or (PATHS, None)
    if index:
        assert_same_as_cpython(model, index)
    if line:
        with pytest.raises(ValueError, match=rf"(?s)^path {index} fails.*, line {line}:"):
            Generator(5).sample(model, PATHS)


def of_body(*lines):
    """A model with these lines. `one` is 1, but only a path knows that."""
    head = ["import math", "import numpy as np", "def path(rng):", "    one = rng.integers(1, 2)"]
    return lanefill.model("\n".join([*head, *(f"    {line}" for line in lines)]))


@pytest.mark.parametrize("one", ["1", "one"])
@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("return -7 * ONE // 2, -7 * ONE % 3, round(2.5 * ONE), int(-2.7 * ONE)", [-4, 2, 2, -2]),
        ("return (ONE - 1) or 5, (ONE > 0) + (ONE > 0), np.array([1, 2, 3])[-ONE]", [5, 2, 3]),
        ("a, b = ONE, 2; a, b = b, a; return a, b", [2, 1]),
        ("x = ONE - 1; return 1 / x if x else 0", [0]),
        ("for i in range(3 * ONE): pass; return i", [2]),
        ("n = 3 * ONE; turns = 0; for i in range(n): n, turns = n + 1, turns + 1; return n, turns", [6, 3]),
        ("total = 0; for i in range(9 * ONE, 0, -2): total += i; return total, i", [25, 1]),
        ("i = 7; for i in range(ONE - 1): pass; return i", [7]),
    ],
)
def test_pythons_own_conventions(one, lines, expected):
    results = assert_replays(of_body(*lines.replace("ONE", one).split("; ")), 2)
    assert rows_of(results)[0].tolist() == expected


@pytest.mark.parametrize(
    "lines",
    [
        ["a = np.zeros(3)", "b = a", "b[0] = one", "return a"],
        ["a = np.zeros(3)", "b = a[1:]", "b += one", "return a"],
        ["a = np.zeros(3, dtype=int)", "a[0] = 2.7 * one", "return a"],
        ["a = np.zeros(2)", "b = np.ones(2)", "c = a if one else b", "c[0] = 5", "return a, b"],
    ],
)
def test_shared_and_whole_arrays_are_as_in_cpython_or_refused(lines):
    try:
        model = of_body(*lines)
    except ValueError as refusal:
        assert re.search(r"line \d+:\n.*\n *\^", str(refusal))
    else:
        assert_replays(model, 2)


def test_only_paths_that_reach_a_line_count():
    model = of_body(
        "m = rng.normal()",
        "count = rng.poisson(m) if m > 0 else 0",
        "if m < 0:",
        "    return -1.0",
        "return math.sqrt(m) + count",
    )
    results = assert_replays(model, 100)
    assert 30 < (results == -1).sum() < 70


@pytest.mark.parametrize(
    ("call", "kind", "shape"),
    [
        ("random()", float, ()),
        ("poisson(3.0)", int, ()),
        ("integers(2, 9)", int, ()),
        ("normal(size=3)", np.float64, (3,)),
        ("normal(size=(2, 3))", np.float64, (2, 3)),
        ("binomial(np.array([3, 9]), 0.5)", np.int64, (2,)),
        ("multinomial(9, [0.5, 0.25, 0.25])", np.int64, (3,)),
        ("dirichlet([1.0, 2.0])", np.float64, (2,)),
        ("multivariate_normal([0.0, 1.0], [[2.0, 1.0], [1.0, 2.0]])", np.float64, (2,)),
        ("choice(5)", int, ()),
        ("choice([0.5, 1.5], 3, p=[0.3, 0.7])", np.float64, (3,)),
    ],
)
def test_a_replayed_draw_has_the_type_and_the_shape_of_a_real_one(call, kind, shape):
    model = of_body(f"return rng.{call}")
    drawn = model.replay(Generator(1), 4)
    assert np.shape(drawn) == shape
    assert (drawn.dtype if shape else type(drawn)) == kind
    assert np.array_equal(drawn, Generator(1).sample(model, 5)[4])

"""How a model finds its function's text, and what it takes from outside."""

import functools
import importlib.util
import linecache
import math
import math as maths
import pickle
import random
import types
from math import sqrt as root

import lanefill
import model_zoo
import numba
import numpy as np
import pytest
from lanefill import Generator, Law
from laws import assert_same
from model_zoo import assert_replays
from numpy import maximum as larger

SCALE = 3.0
WEIGHTS = np.array([1.0, 2.0, 4.0])


def sample(model, paths=8):
    return Generator(7).sample(model, paths)


def uniforms():
    return sample(lanefill.model("def path(rng): return rng.random()"))


def assert_scaled(function, scale):
    """Requires a model, and its pickle, that multiplies one uniform by a number."""
    model = lanefill.model(function)
    for own in (model, pickle.loads(pickle.dumps(model))):
        assert_same(assert_replays(own, 8), scale * uniforms())


def imported(path, text):
    path.write_bytes(text.encode())
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_the_forms_of_the_decorator():
    @lanefill.model
    def bare(rng):
        """Its docstring."""
        return rng.random()

    @lanefill.model(
        max_steps=1e3,
    )
    def with_arguments(rng):
        return rng.random()

    assert (bare.__name__, bare.__doc__, repr(bare)) == ("bare", "Its docstring.", "<lanefill.Model bare()>")
    assert isinstance(bare, Law) and isinstance(bare, lanefill.Model)
    assert_same(sample(bare), uniforms())
    assert_same(sample(with_arguments), uniforms())


def test_globals_cells_defaults_and_aliases():
    cell = 2

    def path(rng, a=SCALE + cell, *, b=4):
        return larger(root(b), maths.floor(1.5)) * SCALE * cell * a * WEIGHTS[2] * rng.random()

    assert_scaled(path, 2 * 3 * 2 * 5 * 4)


def test_containers_and_objects():
    settings = types.SimpleNamespace(inner=model_zoo.Market(spot=2.0), unused=open)
    table = {"rows": [(1, 3), (5, 7)], "unused": object()}

    def spot(market):
        return market.spot

    def path(rng, policy=model_zoo.POLICY):
        return spot(settings.inner) * table["rows"][1][0] * policy.fill_to * model_zoo.HOURS[1] * rng.random()

    assert_scaled(path, 2 * 5 * 40 * 8)


def test_a_named_tuple_is_a_tuple_too():
    def path(rng, policy=model_zoo.POLICY):
        low, high = policy
        return (high - low + policy[0]) * rng.random()

    assert_scaled(path, 40)


def test_helpers_of_every_kind():
    @numba.njit
    def jitted(x):
        return 2 * x

    def times(x, factor):
        return factor * x

    @lanefill.model
    def inner(rng, scale):
        return scale * rng.random()

    fourfold = functools.partial(times, factor=4)
    halved = inner.given(scale=0.5)
    from_text = lanefill.model("K = 8\ndef other(x): return K\ndef path(rng, x): return other(x) * x")
    assert_scaled(lambda rng: from_text(rng, fourfold(jitted(halved(rng)))), 32)
    assert_scaled(functools.partial(inner.function, scale=2), 2)


def test_a_jitted_function_is_a_model():
    @numba.njit
    def path(rng):
        return SCALE * rng.random()

    assert_same(sample(lanefill.model(path)), SCALE * uniforms())


def test_a_function_as_a_parameter():
    @lanefill.model
    def path(rng, first, second=abs):
        return second(first(rng.random()))

    def double(x):
        return 2 * x

    model = path.given(second=lambda x: double(x)).given(first=lambda x: 4 * x)
    assert_scaled(model, 8)
    assert_scaled(model.given(first=double, second=abs), 2)


def test_laws_and_models_as_laws():
    shares = Law("dirichlet([1, 2, 3])")
    bump = Law.from_density(lambda x: 1 - x * x, -1, 1)
    inner = lanefill.model(lambda rng: 10 + rng.random())

    def path(rng):
        return rng.sample(shares).sum(), rng.sample(bump), rng.sample(inner)

    model = lanefill.model(path)
    total, within, above = assert_replays(model, tolerance=1e-15)
    assert np.allclose(total, 1) and (abs(within) < 1).all() and (above // 1 == 10).all()
    assert_same(sample(pickle.loads(pickle.dumps(model)), 20)[1], within)


def test_values_are_those_at_the_time_of_the_call():
    scale = 2.0
    outside = np.array([4.0])
    given = np.array([8.0])
    model = lanefill.model(lambda rng, last: scale * outside[0] * last[0] * rng.random()).given(last=given)
    scale = outside[0] = given[0] = 0.0
    assert_same(assert_replays(model, 8), 64 * uniforms())
    assert model(Generator(1)) == 0


def test_lambdas_on_one_line_and_on_several():
    pair = [lambda rng: 2 * rng.random(), lambda rng: 4 * rng.random()]
    assert_scaled(pair[0], 2)
    assert_scaled(pair[1], 4)
    assert_scaled(
        lambda rng: (
            # The comment is part of its text.
            8 * rng.random()
        ),
        8,
    )


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_tabs_line_ends_and_accents(tmp_path, newline):
    lines = [
        "µ = 2",
        "if µ:",
        "\tdef été(rng):",
        '\t\t"""Début',
        'et fin."""',
        "# à gauche",
        "\t\treturn µ * rng.random()",
    ]
    module = imported(
        tmp_path / "accents.py", newline.join([*lines, "é = 'é'; f = lambda rng: µ * rng.random()"])
    )
    assert_scaled(module.été, 2)
    assert_scaled(module.f, 2)


def test_a_cell_of_a_notebook(monkeypatch):
    # IPython keeps a cell's text like this, and compiles its statements one at a time.
    cell = "import math\ndef path(rng):\n    return math.sqrt(4) * rng.random()\n"
    monkeypatch.setitem(linecache.cache, "<cell-3>", (len(cell), None, cell.splitlines(True), "<cell-3>"))
    scope = {"math": math}
    exec(compile(cell.replace("import math", ""), "<cell-3>", "exec"), scope)  # noqa: S102
    assert_scaled(scope["path"], 2)


def test_an_indented_text():
    text = """
        import sys, math
        sys.exit("the top level is not run")
        UNUSED = 1 / 0

        def path(rng):
            return math.sqrt(4) * rng.random()
    """
    assert_scaled(text, 2)


@pytest.mark.parametrize(
    "text",
    [
        "lambda rng: 2 * rng.random()",
        "from math import *\npath = lambda rng: sqrt(4) * rng.random()",
        "\ufeffdef path(rng): return 2 * rng.random()",
        "import lanefill\n@lanefill.model\ndef path(rng: Unknown, k=1 + 1): return k * rng.random()",
    ],
)
def test_other_texts(text):
    assert_scaled(text, 2)


def test_a_function_with_no_source():
    with pytest.raises(ValueError, match=r"no source of <lambda>.*lanefill\.model\(text\)"):
        lanefill.model(eval("lambda rng: rng.random()"))


@pytest.mark.parametrize("edit", [("2 *", "3 *"), ("2 *", "2 +"), ("2 *", "2.0 *"), ("return", "return (")])
def test_a_file_that_has_changed_is_refused(tmp_path, edit):
    text = "def path(rng):\n    return 2 * rng.random()\n"
    module = imported(tmp_path / "changed.py", text)
    (tmp_path / "changed.py").write_text(text.replace(*edit))
    with pytest.raises(ValueError, match="changed.py has changed since path was defined"):
        lanefill.model(module.path)


def test_a_function_that_has_only_moved_is_found(tmp_path):
    text = "def path(rng):\n    return 2 * rng.random()\n"
    module = imported(tmp_path / "moved.py", text)
    (tmp_path / "moved.py").write_text(text.replace("2", "3") + text)
    assert_scaled(module.path, 2)


def test_a_function_whose_asserts_pytest_has_rewritten():
    def path(rng):
        x = rng.random()
        assert 0 <= x < SCALE, "impossible"
        return SCALE * x

    assert_scaled(path, SCALE)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (np.ones(2, np.float32), "float32"),
        (np.ma.masked_array([1.0, 2.0], [1, 0]), "MaskedArray"),
        ({0: 1.0}, "keys are not strings"),
        ([2**53 + 1], "no float64 holds"),
        ({1.0}, "set"),
    ],
)
def test_a_value_that_would_change_its_meaning_is_refused(value, words):
    with pytest.raises(ValueError, match=rf"(?s)^(?=.*{words})(?=.*value\[0\])"):
        lanefill.model(lambda rng: value[0] * rng.random())


def test_a_list_that_holds_itself():
    items = [2.0]
    items.append(items)
    assert_scaled(lambda rng: items[0] * rng.random(), 2)


def recursive(rng):
    return 0 if rng.random() < 0.5 else 1 + recursive(rng)


def growing(rng):
    xs = []
    while rng.random() < 0.5:
        xs.append(1.0)
    return len(xs)


OTHER_RNG = np.random.default_rng(1)


@pytest.mark.parametrize(
    ("function", "quoted"),
    [
        (lambda rng: np.random.normal(), "np.random.normal"),
        (lambda rng: random.random(), "random.random"),
        (lambda rng: OTHER_RNG.random(), "OTHER_RNG"),
        (lambda rng: print(1), "print"),
        (lambda rng: model_zoo.Market().spot, "Market"),
        (recursive, "recursive(rng)"),
        (growing, "xs"),
    ],
)
def test_a_refusal_quotes_the_line(function, quoted):
    with pytest.raises(ValueError, match=r"test_model_sources\.py, line \d+:\n.*\n *\^+\n +\w") as caught:
        lanefill.model(function)
    assert quoted in str(caught.value)


def doubling_helpers(count):
    helpers = "".join(f"def f{i + 1}(x): return f{i}(x) + f{i}(x + 1)\n" for i in range(count))
    return f"def f0(x): return x\n{helpers}def path(rng): return f{count}(rng.random())"


HUGE = {
    "long": lambda: "def path(rng):\n" + "    x = 1\n" * 10**6 + "    return x",
    "deep": lambda: "def path(rng): return " + "(" * 10**5 + "1" + ")" * 10**5,
    "sum": lambda: "def path(rng): return " + "1+" * 10**6 + "1",
    "helpers": lambda: doubling_helpers(60),
    "array": lambda: "import numpy as np\ndef path(rng): return np.zeros(10**10)[0]",
}


@pytest.mark.parametrize("name", HUGE)
def test_a_huge_source_is_refused_with_the_limit(name):
    with pytest.raises(ValueError, match="limit|at most|more than"):
        lanefill.model(HUGE[name]())


def test_what_is_no_function():
    with pytest.raises(TypeError, match="expected a Python function or its text, got int"):
        lanefill.model(3)
    with pytest.raises(TypeError, match="takes the object as a parameter"):
        lanefill.model(random.Random(1).gauss)
    with pytest.raises(ValueError, match=r"pathlib\.Path\('walk.py'\)"):
        lanefill.model("walk.py")
    with pytest.raises(TypeError, match=r"lanefill\.model\(function\)"):
        Generator(1).sample(growing, 3)


def test_an_object_is_no_sequence():
    settings = types.SimpleNamespace(b=2.0, a=1.0)

    def unpacks(rng):
        b, a = settings
        return b - a

    def indexes(rng):
        return settings[0]

    for function in (unpacks, indexes):
        with pytest.raises(ValueError, match="an object"):
            lanefill.Generator(1).sample(lanefill.model(function), 3)

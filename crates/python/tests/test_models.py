"""A model as a law: results, parameters, failures, replays and pickles."""

import copy
import math
import pickle
import traceback

import lanefill
import numpy as np
import pytest
from lanefill import Generator, Law
from laws import assert_same
from model_zoo import rows_of
from test_long_calls import posix, run


@lanefill.model
def nested(rng, width=3):
    x = rng.random()
    return {"x": x, "pair": (x < 0.5, rng.random((2, width))), "one": np.full(1, 2 * x)}


@lanefill.model
def matrix(rng):
    return rng.random((2, 3))


@lanefill.model
def line(rng, slope, offset=0.0):
    return slope * rng.random() + offset


@lanefill.model
def rarely_fails(rng, chance=1e-5):
    x = rng.random() - chance
    return math.log(x)


def first_failing(count, chance=1e-5):
    below = Generator(1).sample(line.given(slope=1), count) <= chance
    assert below.sum() > 1
    return int(below.argmax())


@pytest.mark.parametrize("size", [5, (4, 5), 0, (2, 0)])
def test_results_have_the_functions_structure_with_the_paths_first(size):
    results = Generator(1).sample(nested, size)
    shape = np.empty(size).shape
    assert list(results) == ["x", "pair", "one"] and type(results["pair"]) is tuple
    arrays = [results["x"], *results["pair"], results["one"]]
    assert [x.shape for x in arrays] == [shape, shape, (*shape, 2, 3), (*shape, 1)]
    assert all(x.dtype == np.float64 for x in arrays)
    assert_same(results["pair"][0], 1.0 * (results["x"] < 0.5))
    assert_same(results["one"][..., 0], 2 * results["x"])
    assert_same(results["x"].ravel(), Generator(1).sample(nested, math.prod(shape))["x"])


def test_one_path_gives_numbers():
    assert type(Generator(1).sample(line.given(slope=1))) is float
    results = Generator(1).sample(nested)
    assert type(results["x"]) is float and results["pair"][1].shape == (2, 3)


def test_shapes_and_columns():
    assert (line.given(slope=1).shape, matrix.shape, nested.shape) == ((), (2, 3), (9,))
    assert nested.given(width=1).columns == ["x", "pair[0]", "pair[1][0][0]", "pair[1][1][0]", "one[0]"]
    assert not hasattr(Law("normal"), "columns")


def test_float32_is_the_rounded_result():
    assert_same(Generator(1).sample(matrix, 9, dtype="f4"), Generator(1).sample(matrix, 9).astype("f4"))


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("model", [matrix, line.given(slope=2)])
def test_out_as_an_array(model, order):
    out = np.empty((4, 5, *model.shape), order=order)
    assert Generator(1).sample(model, out=out) is out
    assert_same(out, Generator(1).sample(model, (4, 5)))


def test_out_as_a_structure_or_as_rows():
    expected = rows_of(Generator(1).sample(nested, 5))
    out = Generator(2).sample(nested, 5)
    assert Generator(1).sample(nested, out=out) is out
    assert_same(rows_of(out), expected)
    rows = np.empty((5, 9))
    assert np.shares_memory(Generator(1).sample(nested, out=rows)["x"], rows)
    assert_same(rows, expected)


def test_a_bad_out_is_refused_before_any_draw():
    rng = Generator(1)
    good = Generator(2).sample(nested, 5)
    with pytest.raises(TypeError, match="out must be a dict with the keys"):
        rng.sample(nested, out={"x": good["x"]})
    with pytest.raises(ValueError, match=r"out\['one'\] must have shape \(5, 1\), not \(5,\)"):
        rng.sample(nested, out=good | {"one": np.empty(5)})
    with pytest.raises(ValueError, match=r"out must have shape \(5, 2, 3\)"):
        rng.sample(matrix, 5, out=np.empty((5, 3, 2)))
    assert rng.save() == Generator(1).save()


def test_a_path_takes_one_word():
    rng = Generator(1)
    rng.sample(nested, 40_000, threads=2)
    other = Generator(1)
    other.skip("bits", 40_000)
    assert rng.save() == other.save()


def test_given_makes_a_new_model_with_the_same_randomness():
    unit = line.given(slope=1)
    shifted = unit.given(offset=np.int64(4)).given(slope=2.0)
    assert repr(unit) == "<lanefill.Model line(slope=1)>"
    assert_same(Generator(1).sample(shifted, 9), 2 * Generator(1).sample(unit, 9) + 4)
    assert copy.deepcopy(unit) is unit


def test_a_call_runs_the_plain_function():
    u = np.random.default_rng(1).random()
    model = line.given(slope=2, offset=1)
    assert model(np.random.default_rng(1)) == 2 * u + 1
    assert model(np.random.default_rng(1), 4) == 4 * u + 1
    assert model(rng=np.random.default_rng(1), offset=0) == 2 * u
    assert pickle.loads(pickle.dumps(model))(np.random.default_rng(1), 4) == 4 * u + 1


@pytest.mark.parametrize(
    "use",
    [
        lambda: line.given(slop=1),
        lambda: Generator(1).sample(line, 3),
        lambda: Generator(1).skip(line.given(offset=1), 3),
        lambda: line.replay(Generator(1), 0),
        lambda: lanefill.Sobol(1, 1).sample(pickle.loads(pickle.dumps(line)), 4),
    ],
)
def test_a_wrong_or_missing_parameter_lists_the_parameters(use):
    with pytest.raises(ValueError, match="(?s)slope.*offset"):
        use()


def test_misplaced_parameters_and_models():
    with pytest.raises(TypeError, match=r"model\.given"):
        Generator(1).sample(line, 3, slope=1)
    with pytest.raises(TypeError, match="law cannot be the model of a function"):
        Law("truncated", law=matrix, low=0)


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_a_failure_names_the_least_path_of_the_request(threads):
    index = first_failing(500_000)
    assert index > 20_000
    rng = Generator(1)
    with pytest.raises(ValueError, match=rf"^path {index} fails: .*-\d.*\n.*\n +return math.log\(x\)\n"):
        rng.sample(rarely_fails, (5, 100_000), threads=threads)
    assert rng.save() == Generator(1).save()


def raising_line(model, index, error):
    with pytest.raises(error) as caught:
        model.replay(Generator(1), index)
    return next(frame.line for frame in traceback.extract_tb(caught.tb) if frame.name == model.__name__)


def test_the_replay_of_a_failing_path_raises_at_its_line():
    index = first_failing(1000, 0.01)
    model = rarely_fails.given(chance=0.01)
    for own in (model, pickle.loads(pickle.dumps(model))):
        assert raising_line(own, index, ValueError) == "return math.log(x)"


def test_bad_indices_and_parameters_of_laws():
    @lanefill.model
    def past_the_end(rng):
        return np.zeros(3)[rng.integers(3, 5)]

    @lanefill.model
    def bad_chance(rng):
        return rng.binomial(5, 1.2 if rng.random() < 2 else 0.5)

    with pytest.raises(ValueError, match="^path 0 fails: .*index"):
        Generator(1).sample(past_the_end, 9)
    with pytest.raises(ValueError, match=r"^path 0 fails: .*1\.2"):
        Generator(1).sample(bad_chance, 9)
    assert "np.zeros(3)" in raising_line(past_the_end, 0, IndexError)
    assert "rng.binomial" in raising_line(bad_chance, 0, ValueError)


@pytest.mark.parametrize(
    "body",
    [
        "if rng.random() < 0.5:\n        x = 1\n    return x",
        "if rng.random() < 0.5:\n        return 1",
        "if rng.random() < 0.5:\n        return 1\n    return 1, 2",
    ],
)
def test_a_path_with_no_proper_result_names_a_line(body):
    with pytest.raises(ValueError, match=r"<text>, line \d:"):
        Generator(1).sample(lanefill.model(f"def path(rng):\n    {body}"), 99)


def test_the_limit_on_steps():
    def count(rng, turns):
        done = 0
        while done < turns + rng.random():
            done += 1
        return done

    model = lanefill.model(count, max_steps=100)
    assert Generator(1).sample(model.given(turns=90)) == 91
    too_long = pickle.loads(pickle.dumps(model.given(turns=200)))
    for use in (lambda: Generator(1).sample(too_long), lambda: too_long.replay(Generator(1), 0)):
        with pytest.raises(ValueError, match="max_steps = 100 "):
            use()
    assert Generator(1).sample(lanefill.model(too_long, max_steps=300)) == 201
    with pytest.raises(ValueError, match="max_steps must be at least 1"):
        lanefill.model(count, max_steps=0)


@posix
@pytest.mark.parametrize(
    "call", ["rng.sample(endless)", "rng.sample(endless, 10**5, threads=2)", "endless.replay(rng, 0)"]
)
def test_ctrl_c_stops_an_endless_path(call):
    run(f"""
        text = "def path(rng):\\n    x = rng.random()\\n    while x < 1: pass\\n    return x"
        endless = lf.model(text, max_steps=2**62)
        assert interrupted(lambda: {call})
    """)


def test_a_replay_counts_from_the_generator_and_does_not_move_it():
    rng = Generator(1)
    rng.standard_normal(3, np.float32)
    before = rng.save()
    replayed = matrix.replay(rng, 10**15)
    assert rng.save() == before
    rng.skip(matrix, 10**15)
    assert_same(replayed, rng.sample(matrix))
    with pytest.raises(ValueError, match="index must be at least 0"):
        matrix.replay(rng, -1)
    with pytest.raises(TypeError, match="rng must be a lanefill.Generator"):
        matrix.replay(np.random.default_rng(1), 0)


def test_a_pickle_opens_where_its_module_is_missing(tmp_path):
    # The new process cannot import this file.
    (tmp_path / "model").write_bytes(pickle.dumps(nested.given(width=2)))
    expected = Generator(1).sample(nested, 3)["x"].tolist()
    run(f"""
        import pathlib, pickle, sys
        model = pickle.loads(pathlib.Path({str(tmp_path / "model")!r}).read_bytes())
        assert model.replay(rng, 2)["x"] == {expected[2]}
        assert rng.sample(model, 3)["x"].tolist() == {expected}
        assert "test_models" not in sys.modules
    """)


def test_a_pickle_of_a_later_format_is_refused():
    with pytest.raises(ValueError, match="needs a later release"):
        pickle.loads(pickle.dumps(matrix).replace(b'"format":1', b'"format":2'))

"""Models as lazy arrays."""

import pickle

import dask
import dask.array
import lanefill.dask
import model_zoo
import numpy as np
import pytest
from distributed import Client
from lanefill import Generator
from laws import assert_same
from lazy_calls import local_cluster
from test_models import first_failing, line, matrix, nested, rarely_fails


def assert_same_structure(actual, expected):
    if isinstance(expected, dict):
        assert list(actual) == list(expected)
        actual, expected = tuple(actual.values()), tuple(expected.values())
    if not isinstance(expected, tuple):
        return assert_same(np.asarray(actual), np.asarray(expected))
    assert type(actual) is tuple
    for own, other in zip(actual, expected, strict=True):
        assert_same_structure(own, other)


def check(model, size, chunks):
    lazy, eager = Generator(1, 2), Generator(1, 2)
    results = lanefill.dask.sample(lazy, model, size, chunks=chunks)
    expected = eager.sample(model, size)
    assert lazy.save() == eager.save()
    assert_same_structure(dask.compute(results)[0], expected)


@pytest.mark.parametrize("model", [nested, matrix, line.given(slope=2)], ids=repr)
@pytest.mark.parametrize(("size", "chunks"), [(None, "auto"), (0, 3), (101, 7), ((9, 11), (4, 5))])
def test_the_results_are_those_of_one_call(model, size, chunks):
    check(model, size, chunks)


@pytest.mark.parametrize("model", [nested, line.given(slope=2)], ids=repr)
def test_on_points(model):
    results = lanefill.dask.sample(lanefill.Sobol(3, 1), model, 64, chunks=9)
    assert_same_structure(dask.compute(results)[0], lanefill.Sobol(3, 1).sample(model, 64))


def test_each_part_is_a_lazy_array_with_the_chunks_of_the_paths():
    part = lanefill.dask.Generator(1).sample(nested, 10, chunks=4)["pair"][1]
    assert isinstance(part, dask.array.Array)
    assert part.chunks == ((4, 4, 2), (2,), (3,))


def test_names_depend_on_the_values_alone():
    def name(model):
        return lanefill.dask.sample(Generator(1), model, 10, chunks=4).name

    model = line.given(slope=2, offset=1)
    again = lanefill.model(line.function).given(offset=1).given(slope=2)
    assert name(model) == name(again) == name(pickle.loads(pickle.dumps(model)))
    assert name(model) != name(model.given(offset=2))


@pytest.mark.parametrize("chunks", [(1, 50), (10, 7)])
def test_a_failure_counts_its_path_in_the_whole_array(chunks):
    index = first_failing(2000, 0.01)
    array = lanefill.dask.sample(Generator(1), rarely_fails.given(chance=0.01), (40, 50), chunks=chunks)
    with pytest.raises(ValueError, match=f"^path {index} fails"):
        array[divmod(index, 50)].compute(optimize_graph=False)


def test_no_path_runs_until_a_chunk_is_computed():
    array = lanefill.dask.sample(Generator(1), rarely_fails.given(chance=2), 10)
    with pytest.raises(ValueError, match="^path 0 fails"):
        array.compute()


def test_on_a_cluster():
    with local_cluster() as cluster, Client(cluster) as client:
        check(nested, (31, 23), (10, 7))
        check(lanefill.model(model_zoo.ruin).given(capital=1), 1001, 333)
        check(f"model(@{model_zoo.EXAMPLES / 'epidemic.py'}, people=200)", 101, 33)
        replayed = client.submit(matrix.replay, Generator(1), 5).result()
    assert_same(replayed, Generator(1).sample(matrix, 6)[5])

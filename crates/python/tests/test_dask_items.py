"""Lazy choices and permutations, of every kind of array."""

import dask.array
import lanefill.dask
import numpy as np
import pytest
from lanefill import Generator
from lazy_calls import check_call, check_refusal, in_dask

GRID = np.arange(30).reshape(6, 5)
RECORDS = np.array([(k, k / 2) for k in range(6)], [("a", "i4"), ("b", "f8")])
ARRAYS = {
    "grid": GRID,
    "columns first": np.asfortranarray(GRID, np.float32),
    "big-endian": np.arange(6, dtype=">i2"),
    "strings": np.array(["a", "bb", "ccc", "", "e", "f"]),
    "objects": np.array([None, "a", 1.5, {}, 2**70, "z"], object),
    "dates": np.arange(6).astype("M8[D]"),
    "records": RECORDS,
    "no columns": np.empty((6, 0)),
    "masked": np.ma.MaskedArray(GRID, GRID % 3 == 0, fill_value=-7),
    "nothing masked": np.ma.MaskedArray(np.arange(6.0), fill_value=-7),
    "masked strings": np.ma.MaskedArray(list("abcdef"), [1, 0, 0, 1, 0, 0], fill_value="?"),
    "masked records": np.ma.MaskedArray(RECORDS, [(k % 2, k % 3) for k in range(6)], fill_value=(-1, -2)),
}


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


@pytest.fixture(params=["memory", "dask", "dask in pieces"])
def held(request):
    """Puts an array where a test is to find it. With a small limit, Dask's chunks are never joined."""
    with dask.config.set({"array.chunk-size": "16B" if request.param == "dask in pieces" else "1MB"}):
        yield np.asanyarray if request.param == "memory" else lambda x: in_dask(x, 4)


@pytest.mark.parametrize("kind", ARRAYS)
def test_any_array(kind, held):
    x = held(ARRAYS[kind])
    check_call("choice", x, (3, 2), chunks=2)
    check_call("choice", x, 4, False, chunks=3)
    check_call("choice", x, 0)
    check_call("choice", x, ())
    check_call("choice", x)
    check_call("permutation", x, chunks=4)
    check_call("permuted", x, chunks=4)
    check_call("permuted", x, axis=0, chunks=4)


@pytest.mark.parametrize("axis", [0, 1, -1])
def test_any_axis(axis, held):
    x = held(np.ma.masked_equal(np.arange(24).reshape(2, 3, 4), 5))
    check_call("choice", x, (2, 3), axis=axis, chunks=(2, 2, 2, 2))
    check_call("permutation", x, axis, chunks=3)
    check_call("permuted", x, axis=axis, chunks=3)


@pytest.mark.parametrize("x", [np.empty(0), np.empty((0, 3), object), np.ones(1), np.ma.masked_all((0, 2))])
def test_arrays_with_nothing_to_reorder(x, held):
    check_call("choice", held(x), (0, 2))
    check_call("permutation", held(x))
    check_call("permuted", held(x))
    check_call("permuted", held(x), axis=-1)


def test_arrays_without_axes(held):
    check_call("choice", held(np.array(5)), 7, chunks=3)
    check_call("permuted", held(np.array(2.5)))
    check_refusal(np.exceptions.AxisError, "axis", "permutation", held(np.array(5)))
    check_refusal(ValueError, "sequence or an integer", "choice", held(np.array(2.5)))


@pytest.mark.filterwarnings("ignore:.*masked element", "ignore:.*matrix subclass")
def test_what_numpy_makes_an_array_of():
    rows = [np.ma.masked_less([1, -9], 0), [2, 3], np.ma.masked_less([-9, 4], 0)]
    for x in (
        rows,
        [1.0, np.ma.masked, 3.0],
        range(5),
        ("a", "b"),
        np.matrix(GRID),
        RECORDS.view(np.recarray),
    ):
        check_call("choice", x, 9, chunks=4)
        check_call("permutation", x, chunks=2)
        check_call("permuted", x, chunks=2)


def test_pandas_objects():
    pandas = pytest.importorskip("pandas")
    series = pandas.Series([0.2, 0.3, 0.5], ["dask", "b", "c"])
    for x in (series, series.index, pandas.DataFrame(GRID), pandas.Categorical(list("abca"))):
        check_call("choice", x, 9, chunks=4)
        check_call("permutation", x, chunks=2)
    check_call("choice", 3, 9, p=series, chunks=4)
    check_call("gamma", series, chunks=2)


def test_one_item_that_is_masked_or_a_list():
    check_call("choice", np.ma.masked_all(3))
    lists = np.fromiter([[1, 2], [1, 2]], object)
    assert lanefill.dask.default_rng(1).choice(lists).compute().item() == [1, 2]


def test_a_dask_array_of_unknown_length():
    numbers = in_dask(np.arange(9))
    odd = numbers[numbers % 2 == 1]
    check_call("choice", odd, 9, chunks=4)
    check_call("permutation", odd, chunks=None)
    check_call("poisson", odd, chunks=3)
    assert np.isnan(odd.shape[0])


def test_masks_that_dask_made(held):
    x = dask.array.concatenate([in_dask([1, 2]), dask.array.ma.masked_equal(in_dask([3, -9, 4, -9]), -9)])
    lazy = lanefill.dask.default_rng(1)
    plain = Generator(1)
    assert lazy.choice(x, 20, chunks=7).compute().tolist() == plain.choice(x.compute(), 20).tolist()
    assert lazy.permutation(x).compute().tolist() == plain.permutation(x.compute()).tolist()


@pytest.mark.parametrize("method", [None, "alias", "direct"])
@pytest.mark.parametrize("p", [np.arange(5) / 10, np.ma.array([0.1, 0.3, 0.2, 0.3, 0.1], np.float32)])
def test_weights(p, method, held):
    check_call("choice", 5, (7, 3), p=held(p), method=method, chunks=4)
    check_call("choice", GRID, 3, False, held(p), 1, method=method, chunks=2)


def test_masked_weights_are_refused():
    p = np.ma.MaskedArray([0.5, 0.25, 0.25], [0, 1, 0])
    check_refusal(ValueError, "masked", "choice", 3, 9, p=p)
    check_refusal(ValueError, "masked", "choice", 3, 2, False, in_dask(p))
    with pytest.raises(ValueError, match="masked"):
        lanefill.dask.default_rng(1).choice(3, 9, p=in_dask(p)).compute()


@pytest.mark.parametrize(
    ("chunks", "expected"),
    [
        (4, ((4, 2), (4, 1))),
        (-1, ((6,), (5,))),
        ("auto", ((6,), (5,))),
        ("72B", ((3, 3), (3, 2))),
        ((2, -1), ((2, 2, 2), (5,))),
        ({-1: 3}, ((6,), (3, 2))),
        (((1, 0, 5), (0, 5)), ((1, 0, 5), (0, 5))),
    ],
)
@pytest.mark.parametrize("x", [GRID, in_dask(GRID)], ids=["memory", "dask"])
def test_chunks_are_honoured(x, chunks, expected):
    assert check_call("permutation", x, chunks=chunks).chunks == expected
    assert check_call("permuted", x, chunks=chunks).chunks == expected
    assert check_call("permuted", x, axis=1, chunks=chunks).chunks == expected
    assert check_call("choice", x.ravel(), (6, 5), chunks=chunks).chunks == expected
    assert check_call("choice", x.ravel(), (6, 5), False, chunks=chunks).chunks == expected
    assert check_call("normal", x, chunks=chunks).chunks == expected


def test_default_chunks_and_those_of_an_items_own_axes():
    assert lanefill.dask.default_rng(1).permutation(in_dask(GRID, 4)).chunks == ((4, 2), (4, 1))
    assert check_call("permutation", 7, chunks=4).chunks == ((4, 3),)
    assert check_call("choice", GRID, 7, chunks=4).chunks == ((4, 3), (5,))
    assert check_call("choice", GRID, 7, axis=1, chunks=(4,)).chunks == ((6,), (4, 3))
    assert check_call("choice", GRID, 7, chunks=(4, 3)).chunks == ((4, 3), (3, 2))
    assert check_call("choice", GRID, 7, chunks="160B").chunks == ((4, 3), (5,))


@pytest.mark.parametrize("chunks", [0, -2, 1.5, "many", ((1, 2), 5), (1, 2, 3), {2: 1}])
def test_bad_chunks_are_refused(chunks):
    for x in (GRID, in_dask(GRID)):
        check_refusal(ValueError, "chunks", "permutation", x, chunks=chunks)
        check_refusal(ValueError, "chunks", "permuted", x, chunks=chunks)
        check_refusal(ValueError, "chunks", "choice", x, 4, False, chunks=chunks)
        check_refusal(ValueError, "chunks", "normal", x, chunks=chunks)


def test_other_refusals():
    check_refusal(np.exceptions.AxisError, "axis", "choice", GRID, 3, axis=2)
    check_refusal(np.exceptions.AxisError, "axis", "permutation", in_dask(GRID), 2)
    check_refusal(ValueError, "method", "choice", GRID, 3, method="quick")
    check_refusal(ValueError, "nothing", "choice", [], 3)
    check_refusal(ValueError, "shape", "choice", 3, 9, p=in_dask([0.5, 0.5]))
    check_refusal(TypeError, "replace", "choice", 2, 9, [0.5, 0.5])
    check_refusal(TypeError, "no out", "permuted", GRID, out=GRID.copy())
    check_refusal(AttributeError, "use permutation", "shuffle", GRID)


def test_similar_arrays_stay_distinct():
    # Dask's own names for these two are equal.
    arrays = [np.array(words, object) for words in (["a-b", "c"], ["a", "b-c"])]
    first, second = dask.compute(*(lanefill.dask.default_rng(1).choice(x, 9) for x in arrays))
    assert (set(first), set(second)) == ({"a-b", "c"}, {"a", "b-c"})


def test_later_changes_to_an_array_have_no_effect():
    x = np.array([0.25, 0.75])
    lazy = lanefill.dask.default_rng(1)
    arrays = [lazy.choice(x, 9, p=x), lazy.permutation(x), lazy.dirichlet(x, 3), lazy.normal(x)]
    before = [array.compute().tolist() for array in arrays]
    x[:] = 1, 0
    assert [array.compute().tolist() for array in arrays] == before

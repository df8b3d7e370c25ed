"""Comparing a call of the lazy generator with that of the plain one."""

import dask.array
import lanefill.dask
import numpy as np
import pytest
from distributed import LocalCluster
from lanefill import Generator
from laws import assert_same


def local_cluster():
    """Two processes that listen on loopback only."""
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


def in_dask(x, chunks=2):
    return dask.array.from_array(x if isinstance(x, np.ndarray) else np.array(x), chunks, name=False)


def computed(x):
    return x.compute() if isinstance(x, dask.array.Array) else x


def assert_same_items(actual, expected):
    """Compares values, types, masks and fill values."""
    assert np.ma.isMaskedArray(actual) == np.ma.isMaskedArray(expected)
    assert_same(np.ma.getmaskarray(actual), np.ma.getmaskarray(expected))
    if expected is not np.ma.masked:
        assert_same(np.ma.filled(actual), np.ma.filled(expected))


def check_call(name, *arguments, chunks="auto", **keywords):
    """Checks the values, the chunks that were promised and the generator's state. It returns the lazy array."""
    lazy = lanefill.dask.Generator(1, 2)
    plain = Generator(1, 2)
    array = getattr(lazy, name)(*arguments, chunks=chunks, **keywords)
    plain_keywords = {key: computed(value) for key, value in keywords.items()}
    expected = getattr(plain, name)(*map(computed, arguments), **plain_keywords)
    assert lazy.rng.save() == plain.save()
    assert array.shape == np.shape(expected)
    if isinstance(expected, np.ndarray) and expected is not np.ma.masked:
        assert array.dtype == expected.dtype
    if type(expected) in (bool, int, float):
        # A plain call gives a single draw as a Python number, whatever its `dtype`.
        assert array.compute().item() == expected
    else:
        assert_same_items(array.compute(), expected)
    if array.ndim:
        blocks = dask.compute(*array.to_delayed().ravel())
        assert [block.shape for block in blocks] == [block.shape for block in array.blocks.ravel()]
    return array


def check_refusal(error, match, name, *arguments, **keywords):
    lazy = lanefill.dask.Generator(1)
    with pytest.raises(error, match=match):
        getattr(lazy, name)(*arguments, **keywords)
    assert lazy.rng.save() == Generator(1).save()

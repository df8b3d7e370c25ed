"""Lazy arrays."""

import lanefill.dask
import pytest
from distributed import Client, LocalCluster
from lanefill import Generator, Law
from laws import assert_same


def check(law, size, chunks, dtype=None, **options):
    lazy, eager = Generator(1, 2), Generator(1, 2)
    # Both start inside a pair or a word, if the law has them.
    lazy.sample(law, dtype=dtype), eager.sample(law, dtype=dtype)
    array, expected = (
        lanefill.dask.sample(lazy, law, size, chunks=chunks, dtype=dtype),
        eager.sample(law, size, dtype=dtype),
    )
    assert lazy.save() == eager.save()
    assert (array.shape, array.dtype) == (expected.shape, expected.dtype)
    assert_same(array.compute(**options), expected)


@pytest.mark.parametrize(
    ("law", "dtype"),
    [("normal", "f4"), ("normal(method=polar)", None), ("poisson(9)", None), ("dirichlet([1, 2, 3])", "f4")],
)
@pytest.mark.parametrize(
    ("size", "chunks"),
    [
        ((), "auto"),
        (0, 3),
        (101, 7),
        (101, ((1, 0, 99, 1),)),
        ((4, 0), 2),
        ((5, 7), "auto"),
        ((5, 7), (2, -1)),
        ((5, 7), {1: 3}),
        ((3, 5, 7), (2, 3, 4)),
        ((3, 5, 7), (-1, 1, -1)),
    ],
)
def test_any_chunks(law, dtype, size, chunks):
    check(law, size, chunks, dtype, scheduler="synchronous")


def test_chunks_may_split_a_row():
    check("sphere(5)", (4, 3), (3, 2, 2))


def test_arrays_are_lazy_and_distinct():
    rng, eager = Generator(1), Generator(1)
    first, second = (lanefill.dask.sample(rng, "uniform", 10**13, chunks=10**10) for _ in range(2))
    eager.skip("uniform", 2 * 10**13)
    assert rng.save() == eager.save() and first.name != second.name
    a, b = (lanefill.dask.sample(Generator(1), f"normal({mean}, 0)", 4) for mean in (1, 3))
    assert (b - a).compute().tolist() == [2] * 4


def test_laws_from_one_closure_stay_distinct():
    centre, laws = [0], []
    for centre[0] in (0, 5):
        laws.append(Law.from_density(lambda x: 1 / (1 + (x - centre[0]) ** 4), -50, 50))
    a, b = (lanefill.dask.sample(Generator(1), law, 1000) for law in laws)
    assert (b - a).mean().compute() == pytest.approx(5, abs=0.01)


def test_a_refusal_changes_nothing():
    rng = Generator(1)
    for options in ({"dtype": int}, {"chunks": ((1, 2),)}):
        with pytest.raises((TypeError, ValueError)):
            lanefill.dask.sample(rng, "normal", 9, **options)
    assert rng.save() == Generator(1).save()


def test_on_a_cluster():
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster):
        check("gamma(2.5)", (301, 203), (100, 77), "f4")
        check("multinomial(9, [0.5, 0.25, 0.25])", 1001, 333)
        check(Law.from_density(lambda x: 1 - x * x, -1, 1), 1001, 333)

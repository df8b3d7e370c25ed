"""Lazy arrays."""

import dask.array
import lanefill.dask
import numpy as np
import pytest
from distributed import Client
from lanefill import Generator, Law
from lanefill._chunks import METHODS
from laws import assert_same
from lazy_calls import check_call, in_dask, local_cluster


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


def check_method(name, *parameters, chunks=(3, 4), **options):
    lazy, eager = lanefill.dask.default_rng(1), Generator(1)
    given = [dask.array.from_array(x, 2) if isinstance(x, np.ndarray) else x for x in parameters]
    array = getattr(lazy, name)(*given, chunks=chunks, **options)
    assert_same(array.compute(), getattr(eager, name)(*parameters, **options))
    assert lazy.rng.save() == eager.save()


@pytest.mark.parametrize("name", [name for name, method in METHODS.items() if not method.inner])
def test_methods_with_numbers_and_arrays(name):
    numbers = METHODS[name].examples
    check_method(name, *numbers, size=(7, 9))
    if numbers:
        steps = (
            np.arange(9) if isinstance(numbers[-1], int) and name != "hypergeometric" else -np.arange(9) / 20
        )
        last = numbers[-1] + steps if name != "hypergeometric" else np.arange(9) % 4
        check_method(name, *numbers[:-1], last, size=(7, 9))
        check_method(name, np.full((7, 1), numbers[0]), *numbers[1:], size=(7, 9))


def test_methods_of_rows():
    check_method("dirichlet", np.arange(1.0, 28).reshape(9, 3), size=(7, 9))
    check_method("multinomial", np.arange(63).reshape(7, 9), [0.2, 0.3, 0.5])
    check_method("multivariate_hypergeometric", [5, 6, 7], 8, size=(7, 9))
    check_method("multivariate_normal", np.arange(18.0).reshape(9, 2), np.eye(2) + 1, size=(7, 9))


def test_every_law_has_a_lazy_method():
    others = {"bit_generator", "bytes", "shuffle"}
    assert {name for name in dir(np.random.Generator) if name[0] != "_"} - set(
        dir(lanefill.dask.Generator())
    ) == others


@pytest.mark.parametrize("items", [5, np.arange(10.0).reshape(5, 2)])
@pytest.mark.parametrize("p", [None, np.arange(5) / 10])
def test_choice(items, p):
    check_method("choice", items, (7, 9), True, p)
    check_method("choice", items, (2, 2), False, p)


def test_dasks_own_generator_takes_our_bits():
    a, b = (
        dask.array.random.default_rng(lanefill.BitGenerator(1)).normal(size=9999, chunks=1000).compute()
        for _ in "ab"
    )
    assert_same(a, b)
    assert len(np.unique(a)) == 9999 and abs(a.std() - 1) < 0.04


def test_on_a_cluster():
    with local_cluster() as cluster, Client(cluster):
        check("gamma(2.5)", (301, 203), (100, 77), "f4")
        check("multinomial(9, [0.5, 0.25, 0.25])", 1001, 333)
        check(Law.from_density(lambda x: 1 - x * x, -1, 1), 1001, 333)
        check_method("gamma", np.arange(1.0, 64).reshape(7, 9))
        check_method("choice", 5, (7, 9), True, np.arange(5) / 10)
        readings = np.ma.masked_less([1, -999, 2], 0)
        check_call("choice", readings, 20, chunks=7)
        check_call("permutation", in_dask(readings), chunks=2)

"""Choices and shuffles."""

from collections import deque

import numpy as np
import pytest
from lanefill import Generator
from laws import assert_same, assert_same_law

P = [0.1, 0, 0.2, 0.3, 0.4]


@pytest.mark.parametrize("replace", [True, False])
@pytest.mark.parametrize("p", [None, P])
def test_choices_have_numpys_law(replace, p):
    ours, theirs = (
        [rng.choice(5, 3, replace, p) @ [25, 5, 1] for _ in range(5000)]
        for rng in (Generator(1), np.random.default_rng(1))
    )
    assert_same_law(ours, theirs)


@pytest.mark.parametrize("size", [None, (), 0, 2, (2, 2)])
@pytest.mark.parametrize("replace", [True, False])
@pytest.mark.parametrize("p", [None, P])
@pytest.mark.parametrize(
    ("a", "axis"), [(5, 0), (list("abcde"), 0), (np.ones((5, 2)), 0), (np.ones((2, 5, 3)), 1)]
)
def test_choices_have_numpys_shapes(a, axis, size, replace, p):
    if size == () and np.__version__ < "2":
        pytest.skip("NumPy 1 gives a number for an empty shape")
    ours, theirs = (rng.choice(a, size, replace, p, axis) for rng in (Generator(1), np.random.default_rng(1)))
    assert (type(ours), np.shape(ours)) == (type(theirs), np.shape(theirs))


def test_a_choice_is_the_start_of_a_permutation():
    assert_same(Generator(1).choice(20_000, 9, replace=False), Generator(1).permutation(20_000)[:9])
    assert len(set(Generator(1).choice(10**18, 100, replace=False))) == 100


def test_a_weighted_choice_is_the_discrete_law():
    assert_same(Generator(1).choice(5, 100, p=P), Generator(1).sample(f"discrete({P})", 100))


@pytest.mark.parametrize(
    "arguments",
    [
        (0,),
        ([],),
        (-1,),
        (2.5,),
        (3, 4, False),
        (5, 5, False, P),
        (4, 1, True, P),
        (2, 1, True, [1, 1]),
        (2, 1, False, [1, np.nan]),
        (2, 1, True, [2, -1]),
        ([1], 1, True, None, 1),
    ],
)
def test_bad_choices(arguments):
    rng = Generator(1)
    with pytest.raises(ValueError):
        rng.choice(*arguments)
    assert rng.save() == Generator(1).save()


@pytest.mark.parametrize("replace", [P, tuple(P), np.array(P), [1.0], np.array([True]), [], "no", 0.5, 2])
@pytest.mark.parametrize("size", [0, 2])
def test_replace_is_a_truth_value(replace, size):
    with pytest.raises(TypeError, match="replace must be True or False"):
        Generator(1).choice(5, size, replace)


@pytest.mark.parametrize("spell", [int, np.bool_, np.uint8, np.array])
@pytest.mark.parametrize("replace", [True, False])
def test_other_spellings_of_a_truth_value(spell, replace):
    assert_same(Generator(1).choice(9, 9, spell(replace)), Generator(1).choice(9, 9, replace))


@pytest.mark.parametrize("length", [0, 1, 9, 20_000])
def test_every_shuffle_is_the_same_permutation(length):
    rng = Generator(1)
    order = rng.permutation(length)
    assert sorted(order) == list(range(length))
    skipped = Generator(1)
    skipped.skip("bits", length)
    assert rng.save() == skipped.save()
    for items in (list(range(length)), deque(range(length)), np.arange(length)):
        assert_same(Generator(1).permutation(np.array(items, int)), order)
        assert_same(Generator(1).permuted(np.array(items, int)), order)
        Generator(1).shuffle(items)
        assert list(items) == list(order)


def test_shuffles_along_an_axis():
    items, order = np.arange(12).reshape(3, 4), Generator(1).permutation(4)
    expected = items[:, order]
    assert_same(Generator(1).permutation(items, axis=-1), expected)
    Generator(1).shuffle(items, axis=1)
    assert_same(items, expected)


def test_permuted_shuffles_each_line_on_its_own():
    items = np.tile(np.arange(3), (6000, 1)).T.copy()
    expected = np.random.default_rng(1).permuted(items, axis=0)
    assert Generator(1).permuted(items, axis=0, out=items) is items
    assert (np.sort(items, axis=0).T == [0, 1, 2]).all()
    assert_same_law([9, 3, 1] @ items, [9, 3, 1] @ expected)


def test_refused_shuffles_change_nothing():
    rng, frozen = Generator(1), np.frombuffer(bytes(32))
    for attempt in [
        lambda: rng.shuffle(frozen),
        lambda: rng.shuffle((1, 2)),
        lambda: rng.shuffle(np.ones(3), axis=1),
        lambda: rng.permuted(np.ones(4), out=frozen),
        lambda: rng.permuted(np.ones(4), out=np.ones(5)),
        lambda: rng.permuted(np.ones(4), out=np.ones(4, int)),
        lambda: rng.permutation(2.5),
    ]:
        with pytest.raises((ValueError, TypeError)):
            attempt()
    assert rng.save() == Generator(1).save()

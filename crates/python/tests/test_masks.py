"""Masks move with their items, and a masked entry is never read as a number."""

from collections import deque

import numpy as np
import pytest
from lanefill import Generator
from laws import CALLS, assert_same

NUMBERS = np.arange(24).reshape(4, 6)
RECORD = np.dtype([("id", int), ("pair", float, 2)])


def masked(numbers, kind, hard=False):
    """An array in which each item and its mask follow from a number."""
    numbers = np.asarray(numbers)
    if kind != "records":
        return np.ma.array(numbers.astype(kind), mask=numbers % 3 == 0, hard_mask=hard, fill_value=-7)
    data, mask = np.empty(numbers.shape, RECORD), np.ma.make_mask_none(numbers.shape, RECORD)
    data["id"], data["pair"] = numbers, numbers[..., None] + [0.25, 0.5]
    mask["id"], mask["pair"] = numbers % 3 == 0, numbers[..., None] % [2, 5] == 0
    return np.ma.array(data, mask=mask, hard_mask=hard)


def assert_same_masked(actual, expected):
    assert_same(np.asarray(actual), np.asarray(expected))
    assert_same(np.ma.getmaskarray(actual), np.ma.getmaskarray(expected))


def shuffled(rng, x, axis):
    rng.shuffle(x, axis)
    return x


MOVES = {
    "choice": lambda rng, x, axis: rng.choice(x, (2, 5), axis=axis),
    "one choice": lambda rng, x, axis: rng.choice(x, axis=axis),
    "choice without replacement": lambda rng, x, axis: rng.choice(x, 3, False, axis=axis),
    "choice by p": lambda rng, x, axis: rng.choice(x, 9, p=[1 / x.shape[axis]] * x.shape[axis], axis=axis),
    "shuffle": shuffled,
    "permutation": lambda rng, x, axis: rng.permutation(x, axis),
    "permuted": lambda rng, x, axis: rng.permuted(x, axis=axis),
    "permuted whole": lambda rng, x, axis: rng.permuted(x.T),
    "permuted in place": lambda rng, x, axis: rng.permuted(x, axis=axis, out=x),
}


@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize("kind", ["int8", "float64", "object", "records"])
@pytest.mark.parametrize("hard", [False, True])
@pytest.mark.parametrize("axis", [0, -1])
def test_masks_move_with_their_items(move, kind, hard, axis):
    rng, plain, x = Generator(1), Generator(1), masked(NUMBERS, kind, hard)
    moved = MOVES[move](rng, x, axis)
    assert_same_masked(moved, masked(MOVES[move](plain, NUMBERS.copy(), axis), kind))
    assert (moved.hardmask, moved.fill_value, rng.save()) == (hard, x.fill_value, plain.save())
    if moved is not x:
        assert not np.shares_memory(moved.mask, x.mask)
        assert_same_masked(x, masked(NUMBERS, kind))


def test_one_choice_is_a_value_or_masked():
    for seed in range(10):
        number, x = Generator(seed).choice(6), masked(range(6), "float64")
        item = Generator(seed).choice(x)
        assert item is np.ma.masked if number % 3 == 0 else item == number
        assert_same_masked(Generator(seed).choice(x, ()), masked(number, "float64"))
        assert Generator(seed).choice(masked(range(6), "records")).mask["id"] == (number % 3 == 0)


@pytest.mark.parametrize("hard", [False, True])
def test_shuffling_a_view_moves_the_masks_of_its_base(hard):
    x, numbers = masked(NUMBERS, "int64", hard), NUMBERS.copy()
    Generator(1).shuffle(x[1, ::-1])
    Generator(1).shuffle(numbers[1, ::-1])
    assert_same_masked(x, masked(numbers, "int64"))


@pytest.mark.parametrize("kind", ["int64", "records"])
@pytest.mark.parametrize("hard", [False, True])
@pytest.mark.parametrize("mask", [np.ma.nomask, True])
def test_the_mask_of_out_is_replaced(kind, hard, mask):
    x = masked(NUMBERS, kind)
    for items in (x, x.data, np.ma.array(x.data)):
        out = np.ma.array(np.zeros_like(x.data), mask=mask, hard_mask=hard)
        assert Generator(1).permuted(items, axis=0, out=out) is out
        assert_same_masked(out, Generator(1).permuted(items, axis=0))


class Variable:
    """Gives its data as a masked array, like a variable in a netCDF file."""

    def __init__(self, data):
        self.data = data

    def __array__(self, dtype=None, copy=None):
        return self.data


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning", "ignore:.*converting a masked element")
def test_masks_inside_other_objects():
    x = masked(NUMBERS, "float64")
    expected = Generator(1).permuted(x)
    for holder in (list(x), deque(x), Variable(x), np.ma.array(np.matrix(x.data), mask=x.mask)):
        assert_same_masked(Generator(1).permuted(holder), expected)
    assert Generator(1).permuted([list(row) for row in x]).tolist() == expected.tolist()


def test_a_mask_that_cannot_be_written_changes_nothing():
    rng, x, frozen = Generator(1), masked(NUMBERS, "int64"), masked(NUMBERS, "int64")
    np.ma.getmask(frozen).flags.writeable = False
    for attempt in [
        lambda: rng.permuted(x, out=np.empty_like(NUMBERS)),
        lambda: rng.permuted(masked(NUMBERS, "records"), out=masked(NUMBERS, "object")),
        lambda: rng.permuted(x, out=frozen),
        lambda: rng.shuffle(frozen),
    ]:
        with pytest.raises((TypeError, ValueError), match="mask"):
            attempt()
    assert rng.save() == Generator(1).save()
    assert_same_masked(frozen, x)


@pytest.mark.parametrize("call", [call for call in CALLS if call.arguments], ids=lambda call: call.name)
def test_a_masked_parameter_is_refused(call):
    for i, argument in enumerate(call.arguments):

        def sample(rng, given, i=i):
            return call(rng, *call.arguments[:i], given, *call.arguments[i + 1 :])

        rng, given = Generator(1), np.ma.array([argument] * 2, mask=False)
        assert_same(sample(Generator(1), given), sample(Generator(1), given.data))
        given.mask.flat[-1] = True
        for holder in (given, [given], ([given.data, given],), Variable(given), np.ma.masked):
            with pytest.raises(ValueError, match="masked"):
                sample(rng, holder)
        assert rng.save() == Generator(1).save()


@pytest.mark.filterwarnings("ignore:.*converting a masked element")
def test_masked_numbers_among_others_are_refused():
    rng = Generator(1)
    for given in ([1, np.ma.masked], np.array([1, np.ma.masked], object), np.ma.array(3, mask=True)):
        for method in (rng.normal, rng.integers):
            with pytest.raises(ValueError, match="masked"):
                method(given)


@pytest.mark.parametrize("replace", [True, False])
def test_a_masked_probability_or_population_is_refused(replace):
    rng, p = Generator(1), np.ma.array([0.2, 0.3, 0.5], mask=False)
    assert_same(Generator(1).choice(3, 2, replace, p), Generator(1).choice(3, 2, replace, p.data))
    p[1] = np.ma.masked
    with pytest.raises(ValueError, match="masked"):
        rng.choice(3, 2, replace, p)
    with pytest.raises(ValueError):
        rng.choice(np.ma.array(3, mask=True), 2, replace)
    assert rng.save() == Generator(1).save()

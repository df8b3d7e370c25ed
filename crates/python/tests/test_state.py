"""Seeds, skips, children, saved states, copies and pickles."""

import copy
import pickle

import numpy as np
import pytest
from lanefill import Generator, Law
from laws import assert_same

# A generator of seed 42 and stream 7 after `skip("bits", 1000)` and `spawn(1)`, and two laws. Every later
# release must open these bytes, so they never change.
STORED = bytes.fromhex(
    "80049512010000000000008c086275696c74696e738c076765746174747293948c086c616e6566696c6c948c0947656e6572"
    "61746f72938c07726573746f7265865243334c4e464c0100007d0000000000000000000000000000002a0000000000000007"
    "0000000000000001000000000000003c4cdb4c855268018c034c617793948c1967616d6d612873686170653d322e352c2073"
    "63616c653d32298552680068028c0b5f66726f6d5f7461626c65865243654c4e465101000000000000f03f2d431cebe2361a"
    "3f000000000000f03f00000000000000400000000000000000000000000000f03f000000000000f03f000000000000f03f00"
    "000000000000000000000000000000000000000000000000000000000000008552872e"
)


def test_stored_pickles_open():
    rng, law, density = pickle.loads(STORED)
    expected = Generator(42, 7)
    expected.skip("bits", 1000)
    expected.spawn(1)
    assert_same(rng.sample(law, 9), expected.gamma(2.5, 2, 9))
    assert_same(rng.sample(density, 9), expected.sample(Law.from_density(lambda x: 1, 1, 2, 1e-4), 9))
    assert rng.spawn(1)[0].save() == expected.spawn(1)[0].save()


@pytest.mark.parametrize(
    "clone",
    [
        copy.copy,
        copy.deepcopy,
        lambda rng: pickle.loads(pickle.dumps(rng)),
        lambda rng: Generator.restore(rng.save()),
    ],
)
def test_a_copy_continues_exactly_and_apart(clone):
    rng = Generator(1)
    rng.standard_normal(20_001, np.float32)
    rng.spawn(2)
    other = clone(rng)
    assert_same(other.standard_normal(9, np.float32), rng.standard_normal(9, np.float32))
    assert other.spawn(1)[0].save() == rng.spawn(1)[0].save()


def test_damaged_states_are_refused():
    state = Generator(1).save()
    for damaged in (b"", state[:-1], state + b"0", state[:9] + bytes([state[9] ^ 1]) + state[10:]):
        with pytest.raises(ValueError, match="restore"):
            Generator.restore(damaged)
    with pytest.raises(TypeError):
        Generator.restore(51)


def test_a_skip_equals_draws(call):
    for dtype in call.dtypes:
        drawn, skipped = Generator(1), Generator(1)
        drawn.sample(call.text, 1001, dtype=dtype)
        skipped.skip(call.text, 1001, dtype=dtype)
        assert drawn.save() == skipped.save()


def test_bad_skips():
    with pytest.raises(ValueError):
        Generator(1).skip("normal", -1)
    with pytest.raises(TypeError):
        Generator(1).skip("normal", 1, dtype=int)


def test_children_differ_and_leave_the_parent_alone():
    rng = Generator(1)
    children = rng.spawn(2) + rng.spawn(1)
    assert len({member.random() for member in [Generator(1), *children, *children[0].spawn(2)]}) == 6
    assert rng.random() == Generator(1).random()


def test_seeds():
    fresh = Generator(stream=3)
    assert fresh.save() == Generator(fresh.seed, 3).save() != Generator(stream=3).save()
    assert Generator(np.uint64(2**64 - 1)).seed == 2**64 - 1
    for seed, error in [(-1, ValueError), (1.0, TypeError), ("1", TypeError)]:
        with pytest.raises(error, match="seed"):
            Generator(seed)

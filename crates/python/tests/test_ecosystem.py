"""Other libraries on our generator, and its bit generator."""

import copy
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import lanefill
import numpy as np
import pytest
from lanefill import BitGenerator, Generator
from laws import assert_same
from scipy import stats


def words(count, seed=1):
    return Generator(seed).sample("bits", count)


def test_it_is_numpys_class_with_every_method_of_its_own():
    rng = Generator(1)
    assert np.random.default_rng(rng) is rng and rng.__class__ is Generator
    public = [name for name in dir(np.random.Generator) if name[0] != "_" and name != "bit_generator"]
    assert [name for name in public if getattr(Generator, name) is getattr(np.random.Generator, name)] == []


def test_a_subclass_overrides_and_reaches_the_original():
    class Doubled(Generator):
        def standard_normal(self, *arguments, **keywords):
            return 2 * super().standard_normal(*arguments, **keywords)

    assert_same(stats.norm.rvs(size=9, random_state=Doubled(1)), 2 * Generator(1).standard_normal(9))
    assert type(Doubled(1).spawn(1)[0]) is Doubled


@pytest.mark.parametrize(
    "law", [stats.skewnorm(3), stats.gamma(2.5), stats.t(4), stats.vonmises_line(2), stats.rice(1)]
)
def test_scipy(law):
    assert stats.kstest(law.rvs(5000, random_state=Generator(1)), law.cdf).pvalue > 1e-4


def test_scipys_other_uses():
    assert stats.qmc.Sobol(2, seed=Generator(1)).random(8).shape == (8, 2)
    interval = stats.bootstrap((np.arange(100.0),), np.mean, random_state=Generator(1)).confidence_interval
    assert 42 < interval.low < 45 and 54 < interval.high < 57


def test_pandas_and_scikit_learn():
    pandas, utils = pytest.importorskip("pandas"), pytest.importorskip("sklearn.utils")
    chosen = pandas.Series(range(50)).sample(5, random_state=Generator(1))
    assert chosen.tolist() == Generator(1).choice(50, 5, replace=False).tolist()
    order = utils.shuffle(range(9), random_state=np.random.RandomState(Generator(1).bit_generator))
    assert order != sorted(order) == [*range(9)]
    names = pandas.array(list("abcdefghi"), "string")
    Generator(1).shuffle(names)
    assert list(names) == Generator(1).permutation(list("abcdefghi")).tolist()


def test_numba_takes_the_next_words():
    draw, rng = pytest.importorskip("numba").njit(lambda rng, n: rng.random(n)), Generator(1)
    parts = [rng.random(3), draw(rng, 700), rng.random(5), draw(rng, 1), draw(rng, 511), rng.random(2)]
    assert_same(np.concatenate(parts), Generator(1).random(1222))


def test_every_interface_takes_the_next_words():
    rng = Generator(1)
    bits, expected = rng.bit_generator, words(40)
    taken = [*bits.random_raw(3), *rng.sample("bits", 2), bits.ctypes.next_uint64(bits.ctypes.state)]
    taken += [
        bits.cffi.next_uint64(bits.cffi.state),
        *np.random.Generator(bits).integers(2**64, size=2, dtype="u8"),
    ]
    assert taken == expected[:9].tolist()
    assert np.random.RandomState(bits).random_sample() == (int(expected[9]) >> 11) / 2**53
    assert bits.advance(20).random_raw() == expected[30] and bits.advance(-30).random_raw() == expected[1]


def test_threads_never_share_a_word():
    rng = Generator(1)
    ways = [rng.bit_generator.random_raw, lambda n: rng.sample("bits", n)]
    with ThreadPoolExecutor(4) as pool:
        taken = np.concatenate(list(pool.map(lambda i: ways[i % 2](i * 37 % 9001), range(600))))
    assert len(np.unique(taken)) == len(taken)


def test_the_state_travels():
    bits = BitGenerator(1)
    bits.random_raw(5)
    other = BitGenerator(2)
    other.state = bits.state
    twins = [other, copy.deepcopy(bits), pickle.loads(pickle.dumps(bits)), bits]
    assert {int(twin.random_raw()) for twin in twins} == {int(words(6)[5])}
    old = np.random.RandomState(bits)
    assert pickle.loads(pickle.dumps(old)).rand() == old.rand()
    for state in (np.random.PCG64(1).state, {"bit_generator": "lanefill", "state": "00"}):
        with pytest.raises(ValueError, match="state"):
            bits.state = state


def test_jumps_and_children():
    bits = BitGenerator(1)
    assert bits.jumped().jumped(2).state == bits.jumped(3).state
    assert len({int(bits.jumped(k).random_raw()) for k in range(9)}) == 9
    assert Generator(bits.spawn(1)[0]).save() == Generator(1).spawn(1)[0].save()
    assert Generator(BitGenerator(7, 3).seed_seq).save() == Generator(7, 3).save()


@pytest.mark.parametrize(
    ("seed", "expected"),
    [
        (2**100 + 5, (5, 2**36)),
        (np.random.SeedSequence(9), (9, 0)),
        (2**128, (4881901421217228719, 14018784465689921001)),
        ([3, 1, 4], (3597864690932655003, 2254634480512007983)),
        (np.random.SeedSequence(9).spawn(2)[1], (9624548280144602028, 11915705978930856161)),
        (np.random.PCG64(1), (9441442522235856127, 17532960557476522086)),
    ],
)
def test_the_mapping_of_seeds(seed, expected):
    rng = lanefill.default_rng(seed)
    assert (rng.seed, rng.stream) == expected


def test_what_numpy_takes():
    assert_same(Generator(1).integers(0, 100 / 3, 99), Generator(1).integers(0, 33, 99))
    items = bytearray(range(9))
    Generator(1).shuffle(memoryview(items))
    assert list(items) == Generator(1).permutation(9).tolist()


def test_type_checkers_accept_it():
    pytest.importorskip("mypy")
    program = (
        "import lanefill, numpy\nrng: numpy.random.Generator = lanefill.default_rng(1)\nnumber: int = rng"
    )
    command = [sys.executable, "-m", "mypy", "--cache-dir=/dev/null", "-c", program]
    errors = [
        line
        for line in subprocess.run(command, capture_output=True, text=True, check=False).stdout.splitlines()
        if "error:" in line
    ]
    assert [line.split(":")[1] for line in errors] == ["3"]


def test_dasks_own_generator_permutes():
    lazy = pytest.importorskip("dask.array").random.default_rng(Generator(1))
    expected = Generator(1)
    assert lazy.permutation(6).compute().tolist() == expected.permutation(6).tolist()
    assert lazy.permutation(6).compute().tolist() == expected.permutation(6).tolist()

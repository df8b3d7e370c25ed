"""No word, child or replicate is used twice, whatever is copied, saved, shared or subclassed."""

import copy
import inspect
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import dask.array
import lanefill
import lanefill.dask
import lanefill.qmc
import numpy as np
import pytest
from lanefill import BitGenerator, Generator
from numpy.random import RandomState, SeedSequence
from scipy.stats import qmc

# Values of release 0.1.0.
CHILDREN = [1193352953217109537, 6965466269065621547]
REPLICATE = 0.42626896934534597


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def restored(rng):
    return Generator.restore(rng.save())


def by_state(rng):
    other = Generator(99)
    other.bit_generator.seed_seq.spawn(7)
    other.bit_generator.state = rng.bit_generator.state
    return other


SPAWNERS = {
    "spawn": lambda rng: rng.spawn(1)[0].random(),
    "bits": lambda rng: rng.bit_generator.spawn(1)[0].random_raw(),
    "sequence": lambda rng: Generator(rng.bit_generator.seed_seq.spawn(1)[0]).random(),
    "scipy": lambda rng: qmc.Sobol(1, seed=rng).random(1).item(),
    "engine": lambda rng: lanefill.qmc.Sobol(1, seed=rng).random(1).item(),
    "dask": lambda rng: float(dask.array.random.default_rng(rng).random(4, chunks=2).sum().compute()),
}
SHARERS = {
    "legacy": (lambda rng: RandomState(rng.bit_generator), RandomState.random_sample),
    "numpy": (lambda rng: np.random.Generator(rng.bit_generator), np.random.Generator.random),
    "own": (Generator, Generator.random),
    "bits": (lambda rng: rng.bit_generator, lambda bits: (int(bits.random_raw()) >> 11) / 2**53),
    "dask": (lanefill.dask.Generator, lambda lazy: lazy.random(1).compute()[0]),
}


@pytest.mark.parametrize("clone", [copy.deepcopy, pickled])
@pytest.mark.parametrize("first", SHARERS)
@pytest.mark.parametrize("second", SHARERS)
def test_sharers_still_share_a_place_after_a_copy(clone, first, second):
    rng = Generator(1)
    (make_first, draw_first), (make_second, draw_second) = SHARERS[first], SHARERS[second]
    sharers = [make_first(rng), make_second(rng)]
    values = [draw_first(sharers[0])]
    one, other = clone(sharers)
    values += [draw_first(one), draw_second(other), draw_first(one)]
    assert values == Generator(1).random(4).tolist()
    assert rng.random() == values[1]


def test_separate_copies_have_separate_places():
    legacy = RandomState(BitGenerator(1))
    stored = pickle.dumps(legacy)
    twins = [pickle.loads(stored), pickle.loads(stored), copy.deepcopy(legacy), copy.deepcopy(legacy), legacy]
    assert len({twin.rand() for twin in twins}) == 1
    bits = BitGenerator(1)
    assert copy.copy(bits).random_raw() == copy.copy(bits).random_raw() == bits.random_raw()


@pytest.mark.parametrize("clone", [restored, by_state, pickled, copy.copy, copy.deepcopy])
@pytest.mark.parametrize("seed", [lambda: 1, lambda: [3, 1], lambda: 2**100, lambda: SeedSequence(5)])
@pytest.mark.parametrize("name", SPAWNERS)
def test_a_copy_gives_the_next_children(clone, seed, name):
    rng = Generator(seed())
    first = SPAWNERS[name](rng)
    other = clone(rng)
    spawners = [SPAWNERS[name], *SPAWNERS.values()]
    resumed = [spawner(other) for spawner in spawners]
    assert len({first, *resumed}) == 1 + len(resumed)
    if clone in (restored, by_state) and isinstance(seed(), SeedSequence):
        # The bytes do not say that a given sequence counted both kinds of children, so only the next one must agree.
        assert resumed[0] == spawners[0](rng)
        return
    assert resumed == [spawner(rng) for spawner in spawners]
    assert other.save() == rng.save()


@pytest.mark.parametrize("name", SPAWNERS)
def test_a_generator_of_a_spawned_sequence_never_repeats(name):
    spawner = SPAWNERS[name]
    rng = Generator(SeedSequence(5).spawn(1)[0])
    seen = [spawner(rng)]
    assert spawner(pickled(rng)) == spawner(copy.copy(rng)) == spawner(rng)
    for _ in range(3):
        rng = restored(rng)
        seen.append(spawner(rng))
    assert len(set(seen)) == len(seen)


def test_first_children_keep_their_values():
    for seed in (5, SeedSequence(5)):
        rng = Generator(seed)
        assert [child.seed for child in rng.spawn(1) + rng.spawn(1)] == CHILDREN
    assert lanefill.qmc.Sobol(1, seed=Generator(1)).random(1).item() == REPLICATE


def test_one_sequence_never_spawns_a_child_twice():
    sequence = SeedSequence(5)
    early = Generator(sequence)
    children = [Generator(sequence).spawn(1)[0], Generator(BitGenerator(sequence).spawn(1)[0])]
    children += early.spawn(2)
    assert sequence.n_children_spawned == 4
    for rng in pickled([early, Generator(sequence)]):
        children += rng.spawn(1)
    assert [child.save() for child in children] == [child.save() for child in Generator(5).spawn(6)]
    assert sequence.generate_state(4).tolist() == SeedSequence(5).generate_state(4).tolist()


def test_threads_never_spawn_a_child_twice():
    sequence = SeedSequence(5)
    with ThreadPoolExecutor(4) as pool:
        seeds = set(pool.map(lambda _: Generator(sequence).spawn(2)[1].seed, range(2000)))
    assert len(seeds) == 2000


@pytest.mark.parametrize("name", SPAWNERS)
def test_setting_the_state_rewinds_the_children_but_not_a_shared_sequence(name):
    sequence = SeedSequence(5).spawn(1)[0]
    rng = Generator(sequence)
    state = rng.bit_generator.state
    rng.bit_generator.state = state
    assert rng.bit_generator.seed_seq is sequence
    first = SPAWNERS[name](rng)
    count = sequence.n_children_spawned
    rng.bit_generator.state = state
    assert sequence.n_children_spawned == count > 0
    assert SPAWNERS[name](rng) == first


def test_setting_the_state_rewinds_under_the_plain_lock_of_older_numpy(monkeypatch):
    monkeypatch.setattr(np.random.bit_generator, "RLock", threading.Lock, raising=False)
    bits = BitGenerator(1)
    state = bits.state
    first = bits.random_raw(600).tolist()
    bits.state = state
    assert bits.random_raw(600).tolist() == first


def test_setting_the_state_of_a_random_state_rewinds():
    legacy = RandomState(BitGenerator(1))
    state = legacy.get_state(legacy=False)
    first = legacy.rand(600).tolist()
    legacy.set_state(state)
    assert legacy.rand(600).tolist() == first


class Fixed(Generator):
    def __init__(self):
        super().__init__(42, 3)


class Shifted(Generator):
    def __init__(self, seed=41):
        super().__init__(seed + 1, stream=3)


class Scaled(Generator):
    def __init__(self, scale, seed=None):
        super().__init__(seed, 3)
        self.scale = scale


class Silent(Generator):
    __slots__ = ("calls",)

    def __init__(self, seed, stream):
        self.calls = [0]


class Bare(Generator):
    def __init__(self, seed, stream):
        super().__init__()


class Forwarding(Generator):
    def __init__(self, *arguments, **keywords):
        super().__init__(*arguments, **keywords)


class ByNew(Generator):
    def __new__(cls, seed):
        return super().__new__(cls, seed + 1, 3)


class LabelledBits(BitGenerator):
    def __init__(self, label):
        super().__init__(42, 3)
        self.label = label


@pytest.mark.parametrize(
    "make",
    [
        Fixed,
        Shifted,
        lambda: Shifted(41),
        lambda: Scaled(2.5, 42),
        lambda: Scaled(2, 42),
        lambda: Scaled(2, seed=42),
        lambda: Silent(42, 3),
        lambda: Bare(42, 3),
        lambda: Forwarding(42, stream=3),
        lambda: ByNew(41),
        lambda: Generator(LabelledBits("a")),
    ],
)
def test_a_subclass_gets_its_seed(make):
    rng, expected = make(), Generator(42, 3)
    assert rng.save() == expected.save()
    assert [rng.random(), RandomState(rng.bit_generator).rand()] == expected.random(2).tolist()


def test_a_subclass_reads_its_seed_once_and_takes_no_other_argument_for_it():
    assert Forwarding(np.random.default_rng(1)).save() == Generator(np.random.default_rng(1)).save()
    assert Scaled(2).seed != Scaled(2).seed


def test_bad_arguments_are_refused():
    for make in (Generator, Silent, Bare, Forwarding):
        with pytest.raises(TypeError, match="seed must be"):
            make("text", 0)
    with pytest.raises(TypeError, match=r"Generator\(\) got an unexpected keyword argument 'sed'"):
        Generator(sed=1)
    assert list(inspect.signature(Generator).parameters) == ["seed", "stream", "edition"]

    class Named(Generator):
        def __init__(self, name):
            super().__init__()

    with pytest.raises(TypeError, match="Named must pass a seed"):
        Named("text")


@pytest.mark.parametrize("clone", [pickled, copy.copy, copy.deepcopy])
def test_a_subclass_keeps_its_attributes(clone):
    scaled = clone(Scaled(2.5, 42))
    assert (type(scaled), vars(scaled), scaled.seed) == (Scaled, {"scale": 2.5}, 42)
    assert clone(Silent(1, 0)).calls == [0]
    assert clone(LabelledBits("a")).label == "a"
    assert clone(Generator(LabelledBits("a"))).bit_generator.label == "a"


def test_a_pickle_with_a_field_of_a_later_release_is_refused():
    class Later(Generator):
        def __reduce__(self):
            return Generator._unpickled, ({**self._fields(), "novelty": 2},)

    with pytest.raises(ValueError, match="later release.*novelty"):
        pickled(Later(1))

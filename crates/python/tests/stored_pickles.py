"""Objects whose pickles every later release must open.

Run as a script, this prints the lines of stored-pickles.txt for the installed lanefill and NumPy. Lines are only ever
added to that file. Each has NumPy's major version, a name, a value that follows, and the pickle in base 64.
"""

import base64
import pickle
from collections import namedtuple
from types import SimpleNamespace

import lanefill.dask
import lanefill.qmc
import numpy as np
from lanefill import BitGenerator, Generator

NUMPY = int(np.__version__.split(".")[0])


def used(seed):
    """A generator that has drawn, and has had a child."""
    rng = Generator(seed)
    rng.standard_normal(3, np.float32)
    rng.spawn(1)
    return rng


def after_a_replicate(seed):
    rng = Generator(seed)
    rng.bit_generator.seed_seq.spawn(1)
    return rng


def from_state(state):
    bits = BitGenerator(0)
    bits.state = state
    return Generator(bits)


def next_value(rng):
    return rng.random()


def next_child(rng):
    return Generator(rng).spawn(1)[0].random()


def next_replicate(rng):
    return Generator(Generator(rng).bit_generator.seed_seq.spawn(1)[0]).random()


def next_points(engine):
    return engine.random(4).sum() + 10 * engine.reset().random(4)[0, 0]


def started(kind):
    engine = kind(2, seed=1)
    engine.random(4)
    return engine


def child_sequence():
    return np.random.SeedSequence(5, spawn_key=[2])


def model_of_function():
    """A model that carries a value of every kind."""
    table = {"rows": [(1, True, None)], "label": "text", "unused": object()}
    settings = SimpleNamespace(weights=np.array([0.5, 4.0]), pair=namedtuple("Pair", "low high")(1, 3))
    law = lanefill.Law("poisson(4)")
    inner = lanefill.model("def inner(rng, top): return rng.integers(top)").given(top=9)

    def path(rng, change, scale=2.5):
        x = scale * settings.weights[rng.integers(2)] + settings.pair.high + table["rows"][0][1]
        return change(np.sqrt(x)) + rng.sample(law) + rng.sample(inner) + rng.random()

    return lanefill.model(path, max_steps=99).given(change=lambda x: x * x)


def third_path(model):
    return Generator(1).sample(model, 3)[2] + model.replay(Generator(1), 2)


# How to make each object, and how to get a value from it.
CASES = {
    "generator": (lambda: used(1), next_value),
    "generator-child": (lambda: used(child_sequence()), next_child),
    "generator-replicate": (lambda: after_a_replicate(1), next_replicate),
    "sequence-replicate": (lambda: after_a_replicate(child_sequence()), next_replicate),
    "bits-child": (lambda: used(1).bit_generator, next_child),
    "bits-replicate": (lambda: after_a_replicate(child_sequence()).bit_generator, next_replicate),
    "state": (lambda: used(1).bit_generator.state, lambda state: from_state(state).random()),
    "saved": (lambda: used(1).save(), lambda saved: next_child(Generator.restore(saved))),
    "legacy": (lambda: np.random.RandomState(used(1).bit_generator), next_value),
    "numpy": (lambda: np.random.Generator(used(1).bit_generator), next_value),
    "dask": (lambda: lanefill.dask.Generator(used(1)), lambda lazy: lazy.random(1).compute()[0]),
    "edition-2": (lambda: Generator(used(1), edition=2), lambda rng: rng.poisson(1000, 100).sum()),
    "sobol": (lambda: started(lanefill.qmc.Sobol), next_points),
    "latin": (lambda: started(lanefill.qmc.LatinHypercube), next_points),
    "antithetic": (lambda: started(lanefill.qmc.Antithetic), next_points),
    "model": (model_of_function, third_path),
}

if __name__ == "__main__":
    for name, (make, draw) in CASES.items():
        stored = pickle.dumps(make(), 4)
        print(NUMPY, name, float(draw(pickle.loads(stored))), base64.b64encode(stored).decode())

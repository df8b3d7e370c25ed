"""A law is in a graph once, and each process sets it up once."""

import os
import pickle
from contextlib import ExitStack

import dask
import lanefill.dask
import numpy as np
import pytest
from distributed import Client
from lanefill import Generator, Law, Sobol
from laws import assert_same
from lazy_calls import local_cluster

SOURCES = {"generator": lambda: Generator(1), "points": lambda: Sobol(2, 1)}
COPULA = "copula([[1, 0.5], [0.5, 1]], [gamma(2), beta(2, 3)])"


def logged_law(text, log):
    """A law that writes the id of the process to a file whenever it is set up."""

    class Logged(Law):
        def __new__(cls, text):
            with open(log, "a") as file:
                print(os.getpid(), file=file)
            return super().__new__(cls, text)

    return Logged(text)


@pytest.mark.parametrize("scheduler", ["threads", "processes", "cluster"])
def test_each_process_sets_a_law_up_once(scheduler, tmp_path):
    log = tmp_path / "set-ups"
    law = logged_law(COPULA, log)
    arrays = [lanefill.dask.sample(make(), law, 256, chunks=8) for make in SOURCES.values()]
    with ExitStack() as stack:
        if scheduler == "cluster":
            stack.enter_context(Client(stack.enter_context(local_cluster())))
        else:
            stack.enter_context(dask.config.set(scheduler=scheduler, num_workers=2))
        results = dask.compute(*arrays)
    for result, make in zip(results, SOURCES.values(), strict=True):
        assert_same(result, make().sample(COPULA, 256))
    processes = log.read_text().split()
    assert len(processes) == len(set(processes))


@pytest.mark.parametrize("source", SOURCES)
def test_a_graph_holds_a_law_once(source):
    law = Law(f"discrete({np.linspace(1, 2, 20_000).tolist()})")
    array = lanefill.dask.sample(SOURCES[source](), law, 64, chunks=2)
    (optimised,) = dask.optimize(array)
    sizes = [len(pickle.dumps(task)) for task in dict(optimised.dask).values()]
    assert sum(size > 20_000 for size in sizes) == 1

"""Threads, forks and signals."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import pytest
from lanefill import Generator, Law
from laws import assert_same

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and POSIX signals")


def test_threads_that_share_a_generator_lose_and_repeat_nothing():
    rng, sizes = Generator(1), [1, 7, 9001, 140_001] * 25
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(lambda i: rng.random(sizes[i], threads=1 + i % 3), range(len(sizes))))
    alone = Generator(1)
    assert_same(np.sort(np.concatenate(parts)), np.sort(alone.random(sum(sizes))))
    assert rng.save() == alone.save()


@contextmanager
def filling(rng):
    """Keeps another thread in long fills, and hands over the interpreter only when a fill releases it."""
    stop, interval = threading.Event(), sys.getswitchinterval()

    def work():
        for _ in range(10_000):
            if not stop.is_set():
                rng.standard_normal(300_000, threads=2)

    thread = threading.Thread(target=work)
    sys.setswitchinterval(1000)
    try:
        thread.start()
        yield thread
    finally:
        stop.set()
        thread.join()
        sys.setswitchinterval(interval)


def test_a_long_fill_lets_other_threads_run():
    with filling(Generator(1)) as thread:
        assert thread.is_alive()


def in_child(rng):
    before = Generator.restore(rng.save())
    assert_same(rng.standard_normal(300_000, threads=2), before.standard_normal(300_000))


@posix
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_fork_during_a_fill():
    rng = Generator(1)
    with filling(rng):
        for _ in range(5):
            child = multiprocessing.get_context("fork").Process(target=in_child, args=(rng,), daemon=True)
            child.start()
            child.join(120)
            assert child.exitcode == 0


@posix
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_fill_and_leaves_the_generator_past_it(threads):
    # Each of these rows takes millions of operations, and only the pages that are written take memory.
    dim, rows = 2000, 50_000
    law = Law(f"multivariate-normal({[0] * dim}, factor={np.tri(dim, dtype=int).tolist()})")
    rng, out, expected = Generator(1), np.zeros((rows, dim), np.float32), Generator(1)

    def interrupt():
        while out[0, 0] == 0:
            pass
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            rng.sample(law, out=out, threads=threads)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not out[-1].any()
    expected.skip(law, rows, dtype=np.float32)
    assert rng.save() == expected.save()

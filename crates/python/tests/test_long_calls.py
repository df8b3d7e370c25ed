"""Ctrl-C, other threads, forks and failures during long calls. A call that would take minutes stands for them."""

import os
import subprocess
import sys
import textwrap

import lanefill
import numpy as np
import pytest
from lanefill import Generator, Law, _law, _recent

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and POSIX signals")

PRELUDE = """
import os, signal, threading, time
import numpy as np
import lanefill as lf

rng = lf.Generator(1)
# A job in the background starts with this signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)

def interrupted(call):
    # Another thread sends the signal, so the call must let that run too.
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        call()
    except KeyboardInterrupt:
        return True
"""


def run(code):
    done = subprocess.run(
        [sys.executable, "-c", PRELUDE + textwrap.dedent(code)],
        check=False,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert (done.returncode, done.stderr) == (0, "")


@posix
@pytest.mark.parametrize(
    "call",
    [
        "rng.sample('compound(poisson(1e7), lognormal)', 8000)",
        "rng.sample('compound(poisson(1e6), lognormal)', 10**6, threads=2)",
        "rng.sample('polya-gamma', b=[1] + [10**6] * 8000, z=1.0)",
        "lf.Sobol(20000, 1).sample([f'beta({2 + i}, 0.3)' for i in range(20000)], 1)",
        "lf.Law('mixture', weights=[1] * 20000, laws=[f'truncated(f(0.1, {i + 1}))' for i in range(20000)])",
        "rng.multivariate_normal(np.zeros(4000), 0.5 - np.eye(4000), check_valid='ignore')",
    ],
)
def test_ctrl_c_stops_a_call_and_other_threads_run_meanwhile(call):
    run(f"assert interrupted(lambda: {call})")


@posix
def test_a_signal_that_waits_in_the_first_call_is_no_panic():
    run("""
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        law = lf.Law("mixture", weights=[1] * 100, laws=[f"normal({10 * i}, 1)" for i in range(100)])
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.01)
            lf.Sobol(1, 1).sample(law, 4)
            time.sleep(5)
        except KeyboardInterrupt:
            pass
    """)


@posix
def test_a_forked_child_can_use_a_point_set_that_a_thread_was_using():
    run("""
        import warnings
        warnings.simplefilter("ignore")
        points = lf.Sobol(64, 1)
        thread = threading.Thread(target=lambda: points.sample("gamma(2)", 2**19, dtype="float32"))
        thread.start()
        while points.position == 0:
            time.sleep(0.001)
        if (pid := os.fork()) == 0:
            signal.alarm(30)
            points.sample("normal", 4)
            os._exit(0)
        assert os.waitpid(pid, 0)[1] == 0
    """)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("text", ["compound(poisson(3), zeta(1.1))", "compound(zeta(1.7), normal)"])
def test_a_fill_that_fails_leaves_the_generator_where_it_was(text, threads):
    rng = Generator(1)
    state = rng.save()
    with pytest.raises(ValueError, match="terms"):
        rng.sample(text, 1_000_000, threads=threads)
    assert rng.save() == state


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"law": ["gamma(1e-30)"] * 3}, "dimension 3"),
        ({"law": ["truncated(normal, 1, 1)"]}, "dimension 1"),
        ({"law": ["gamma(1e-30)", "brownian([1, 2])"]}, "laws.0"),
        ({"law": "normal(0, 1e307)", "dtype": "int64"}, "yields"),
        ({"law": "gamma(2, 1e307)", "out": np.empty((4, 3))}, "shape"),
        ({"law": "gamma(2, 1e307)", "threads": 0}, "threads"),
    ],
)
def test_points_refuse_their_arguments_before_a_table_is_built(arguments, cause):
    # Each of these tables would fail with another message.
    points = lanefill.Sobol(2, 1)
    with pytest.raises((TypeError, ValueError), match=cause):
        points.sample(n=4, **arguments)
    assert points.position == 0


def test_a_bad_probability_is_refused_before_the_table_is_built():
    with pytest.raises(ValueError, match="p must be"):
        Law("gamma(2, 1e307)").quantile([0.5, 2])


def test_texts_are_not_set_up_again(monkeypatch):
    parsed = []

    class Counting:
        @staticmethod
        def _parse(text):
            parsed.append(text)
            return Law._parse(text)

    monkeypatch.setattr(_recent, "LawBase", Counting)
    monkeypatch.setattr(_law, "_recent", _recent.RecentLaws())
    texts = [f"uniform(0, {1 + i})" for i in range(500)]
    for seed in range(2):
        lanefill.Sobol(1000, seed).sample(texts * 2, 2)
    assert parsed == texts
    # The memory of texts is bounded, but a set keeps its last list.
    texts = [f"uniform(-1, {1 + i})" for i in range(5000)]
    points = lanefill.Sobol(5000, 1)
    points.sample(texts, 2)
    points.sample(texts, 2)
    assert parsed[500:] == texts and len(_law._recent._laws) < 5000

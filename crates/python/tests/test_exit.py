"""The interpreter exits cleanly while a daemon thread is inside a call."""

import subprocess
import sys

import pytest

PROGRAM = """
import sys, threading, time, types
import numpy as np
import lanefill

inside = threading.Event()

def stall(*arguments, **options):
    inside.set()
    while True:
        time.sleep(0.001)

def stalling(method, base=object, *arguments):
    return type("Stalling", (base,), {{method: stall}})(*arguments)

def repeat(call):
    inside.set()
    while True:
        call()

class Linger:
    # Holds the interpreter in its finalization, so that the thread comes to ask for the lock.
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

sys.modules["linger"] = types.ModuleType("linger")
sys.modules["linger"].linger = Linger()
rng, single, strided = lanefill.Generator(1), np.ones(200_000, np.float32), np.empty(400_000)[::2]
threading.Thread(target=lambda: {call}, daemon=True).start()
assert inside.wait(60)
time.sleep(0.02)
sys.exit(7)
"""

# Each is its thread's first call, so no earlier one has prepared the thread.
CALLS = [
    "repeat(lambda: rng.normal(0, single))",
    "repeat(lambda: rng.random(out=strided))",
    "repeat(lambda: rng.random(3_000_000, threads=2))",
    "repeat(lambda: rng.shuffle(strided))",
    "repeat(lambda: lanefill.Law('poisson(2000)'))",
    "repeat(lambda: lanefill.Law.from_density(lambda x: time.sleep(1e-4) or np.exp(-x * x)))",
    "rng.normal(stalling('__array__'))",
    "rng.normal(stalling('__float__'))",
    "rng.normal(stalling('__float__', int))",
    "rng.normal(type('Brief', (), {'__array__': lambda *_, **__: stalling('__del__', np.ndarray, 0)})())",
    "rng.integers(stalling('__index__'))",
    "rng.integers(5, endpoint=stalling('__bool__'))",
    "rng.random(stalling('__index__'))",
    "rng.random(stalling('__len__'))",
    "rng.random(dtype=stalling('__getattr__'))",
    "rng.random(out=stalling('__array_function__', np.ndarray, 9)[::2])",
    "rng.normal(threads=stalling('__index__'))",
    "rng.integers(5, threads=stalling('__index__'))",
    "rng.sample('normal', threads=stalling('__index__'))",
    "lanefill.Law.from_density(stall)",
    "rng.random(threads=stalling('__index__'))",
    "rng.multivariate_normal([0], [[1]], tol=stalling('__float__'))",
    "rng.choice(stalling('__iter__', list, [1, 2]))",
]


@pytest.mark.parametrize("call", CALLS)
def test_exit_with_a_daemon_thread_in_a_call(call):
    command = [sys.executable, "-c", PROGRAM.format(call=call)]
    result = subprocess.run(command, check=False, capture_output=True, text=True, timeout=120)
    assert (result.returncode, result.stderr) == (7, "")


@pytest.mark.skipif(sys.platform != "linux", reason="calls pthread_exit")
def test_a_thread_can_still_end_itself():
    program = """
import ctypes, os, threading, time, lanefill
def work():
    lanefill.Generator(1).normal([1, 2])
    ctypes.CDLL(None).pthread_exit(None)
thread = threading.Thread(target=work, daemon=True)
thread.start()
while os.path.exists(f"/proc/self/task/{thread.native_id}"):
    time.sleep(0.01)
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=120)

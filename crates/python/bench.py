"""Times lanefill against NumPy's `default_rng`, in turns on one thread: `cargo xtask python-bench`."""

import statistics
import timeit

import lanefill
import numpy as np

ROUNDS = 41
# The call, how often a round makes it, and the least ratio of NumPy's time to ours that is aimed for.
CASES = [
    ("rng.standard_normal(65536)", 20, 8),
    ("rng.normal(1.0, 2.0, 65536)", 20, 8),
    ("rng.standard_normal(10)", 5000, 1),
    ("rng.normal(1.0, 2.0, 10)", 5000, 1),
]


def main() -> None:
    ours, theirs = lanefill.Generator(1), np.random.default_rng(1)
    check = ours.standard_normal(65536)
    if not (abs(check.mean()) < 0.03 and abs(check.std() - 1) < 0.03):
        raise SystemExit("the values are not standard normals")
    print(
        f"lanefill {lanefill.__version__} on {ours.backend}, NumPy {np.__version__}; medians of {ROUNDS} rounds"
    )
    print(f"{'call':30}{'lanefill, ns':>14}{'NumPy, ns':>14}{'ratio':>8}{'target':>8}")
    for call, number, target in CASES:
        timers = [timeit.Timer(call, globals={"rng": rng}) for rng in (ours, theirs)]
        rounds = [[timer.timeit(number) / number * 1e9 for timer in timers] for _ in range(ROUNDS)]
        own, other = (statistics.median(times) for times in zip(*rounds, strict=True))
        ratio = statistics.median(slow / fast for fast, slow in rounds)
        print(
            f"{call:30}{own:14.0f}{other:14.0f}{ratio:8.2f}{target:8}  {'met' if ratio >= target else 'MISSED'}"
        )


if __name__ == "__main__":
    main()

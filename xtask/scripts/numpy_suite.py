"""Runs the installed NumPy's own tests of its `Generator` on lanefill's, and fails unless each failure is explained."""

import sys
from collections import Counter
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import lanefill
import numpy as np
import pytest

FILES = ["test_generator_mt19937.py", "test_generator_mt19937_regressions.py"]
LINES = Path(__file__).with_name("numpy-failures.txt").read_text().splitlines()


class Substitute:
    """A pytest plugin that puts our classes in place of NumPy's, and sorts the outcomes."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.reasons: dict[str, str] = {}
        for line in LINES:
            if line.startswith("["):
                reason = line.strip("[]")
            elif line and not line.startswith("#"):
                self.reasons |= dict.fromkeys(line.split(), reason)

    def pytest_collection_modifyitems(self, items: list[Any]) -> None:
        for module in {item.module for item in items}:
            module.Generator, module.MT19937 = lanefill.Generator, lanefill.BitGenerator
            for name, value in vars(module).items():
                if isinstance(value, np.random.Generator):
                    setattr(module, name, lanefill.Generator(1))

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            name = report.nodeid.partition("::")[2].partition("[")[0]
            known = (
                reason
                for pattern, reason in self.reasons.items()
                if fnmatchcase(name, f"*::test_{pattern}") or name == f"test_{pattern}"
            )
            self.counts[reason := next(known, "UNEXPLAINED")] += 1
            if reason == "UNEXPLAINED":
                print(report.nodeid, report.longreprtext, sep="\n", file=sys.stderr)
        elif report.when == "call" or report.skipped:
            self.counts[report.outcome] += 1


def main() -> None:
    folder, plugin = Path(np.random.__file__).with_name("tests"), Substitute()
    options = [
        "--noconftest",
        "--tb=short",
        "--no-summary",
        "-qq",
        "-p",
        "no:cacheprovider",
        "-W",
        "ignore::pytest.PytestUnknownMarkWarning",
    ]
    pytest.main([*options, *(str(folder / name) for name in FILES)], [plugin])
    print(f"\nNumPy {np.__version__}, {plugin.counts.total()} cases:")
    for outcome, count in plugin.counts.most_common():
        print(f"{count:5} {outcome}")
    sys.exit(bool(plugin.counts["UNEXPLAINED"] or not plugin.counts["passed"]))


if __name__ == "__main__":
    main()

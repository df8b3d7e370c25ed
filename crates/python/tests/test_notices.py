"""The installed wheel carries the licence notices of all that it links."""

import re
from importlib.metadata import distribution
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
NOTICES = ["notices/python-package.txt", "notices/rust-standard-library.txt"]
FILES = ["LICENSE-APACHE", "LICENSE-MIT", "LICENSE-SOBOL", *NOTICES]


def installed(name):
    return distribution("lanefill").read_text(f"licenses/{name}")


@pytest.mark.parametrize("name", FILES)
def test_the_wheel_holds_and_declares_the_file(name):
    assert installed(name) == (ROOT / name).read_text(encoding="utf-8")
    assert name in distribution("lanefill").metadata.get_all("License-File")


@pytest.mark.parametrize("name", NOTICES)
def test_the_licence_expression_names_every_licence_in_the_notices(name):
    used = set(re.findall(r"^Licence: (\S+)$", installed(name), re.MULTILINE))
    declared = set(re.findall(r"[^\s()]+", distribution("lanefill").metadata["License-Expression"]))
    assert used
    assert used <= declared, "add the missing licences to `license` in pyproject.toml"

"""The pickles and states of earlier releases open, and go on with the values that they had there."""

import base64
import pickle
from pathlib import Path

import pytest
from stored_pickles import CASES, NUMPY

LINES = [line.split() for line in Path(__file__).with_name("stored-pickles.txt").read_text().splitlines()]


@pytest.mark.parametrize("line", LINES, ids=lambda line: f"{line[1]}-numpy{line[0]}")
def test_a_stored_pickle_opens(line):
    numpy, name, value, stored = line
    if int(numpy) > NUMPY:
        pytest.skip("NumPy does not open the pickles of its later versions")
    _, draw = CASES[name]
    opened = pickle.loads(base64.b64decode(stored))
    stored_again = pickle.dumps(opened)
    assert draw(opened) == draw(pickle.loads(stored_again)) == float(value)

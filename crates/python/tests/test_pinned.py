"""Array parameters, choices and shuffles give the values, and leave the state, that they did when released."""

import re
from collections import defaultdict

import pytest
from laws import CALLS
from pinned import answer, known_answers, missing_calls

BY_METHOD = defaultdict(dict)
for text, known in known_answers().items():
    BY_METHOD[re.match(r"(?:rng\.)?(\w+)", text)[1]][text] = known


@pytest.mark.parametrize("method", BY_METHOD)
def test_pinned_answers(method):
    changed = [text for text, known in BY_METHOD[method].items() if answer(text) != known]
    assert not changed, "\n".join(["these calls have changed:", *changed])


def test_every_call_is_pinned():
    assert not missing_calls(), "run pinned.py to add them"
    assert {call.name for call in CALLS} <= set(BY_METHOD)

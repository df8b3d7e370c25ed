"""The Python examples in the documentation run."""

import re

from laws import ROOT


def test_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    count = 0
    for page in ("README.md", "docs/python.md", "docs/models.md"):
        # A page's blocks build on each other.
        names = {}
        for block in re.finditer(
            r"^```python\n(.*?)^```", text := (ROOT / page).read_text("utf-8"), re.MULTILINE | re.DOTALL
        ):
            # A model reads its function's source, which is at the same line of the page.
            code = compile("\n" * text.count("\n", 0, block.start(1)) + block[1], ROOT / page, "exec")
            exec(code, names)  # noqa: S102
            count += 1
    assert count > 0

"""The laws of the texts that were used lately, so that a loop over one text builds its tables once."""

from collections import OrderedDict

from ._native import LawBase

# The memory that the laws may hold together, and about how much one quantile table takes.
_BUDGET_BYTES = 256 << 20
_TABLE_BYTES = 80 << 10


def _size(text: str) -> int:
    """About the most memory that a text's law takes, with a table for each law that it names."""
    return 8 * len(text) + _TABLE_BYTES * max(text.count("("), 1)


class RecentLaws:
    """Laws by their texts. Those that have gone unused the longest make room for new ones.

    It has no lock, which a child of `fork` could find held. In a race between threads, a law is at worst set up twice.
    """

    def __init__(self) -> None:
        self._laws: OrderedDict[str, LawBase] = OrderedDict()
        self._bytes = 0

    def law_of(self, text: str) -> LawBase:
        law = self._laws.pop(text, None)
        if law is None:
            law = LawBase._parse(text)
            # A file may change, and a huge law should go when its user lets go of it.
            if "@" in text or _size(text) > _BUDGET_BYTES // 2:
                return law
            self._make_room(_size(text))
        self._laws[text] = law
        return law

    def _make_room(self, size: int) -> None:
        self._bytes += size
        while self._bytes > _BUDGET_BYTES:
            try:
                self._bytes -= _size(self._laws.popitem(last=False)[0])
            except KeyError:
                self._bytes = size

"""Places in a text that stay the same whatever markup is added to it: they count the characters between the tags."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from clarkpy.document.items import Item

# The record of a run is the only text that a cascade adds of its own accord.
_MARKUP = re.compile(
    r"""(<!\[CDATA\[.*?]]>)|(?:<!--.*?-->|<\?.*?\?>"""
    r"""|<(?:[\w.-]+:)?application ident="clarkpy".*?application>|<(?!!)(?:[^>"']++|"[^"]*+"|'[^']*+')*+>)++""",
    re.S,
)


class Positions:
    def __init__(self, text: str, first: int = 0) -> None:
        self._source = text
        #: For each stretch between markup: its offsets, and the position at which it starts.
        self._starts, self._ends, self._positions = [0], list[int](), [first]
        for found in _MARKUP.finditer(text):
            if not found[1]:
                start, end = found.span()
                self._positions.append(self._positions[-1] + start - self._starts[-1])
                self._ends.append(start)
                self._starts.append(end)
        self._ends.append(len(text))

    @property
    def text(self) -> str:
        """Two sources share their positions if this is the same."""
        return "".join([self._source[start:end] for start, end in zip(self._starts, self._ends, strict=True)])

    def at(self, offset: int) -> int:
        index = bisect_right(self._starts, offset) - 1
        return self._positions[index] + min(offset, self._ends[index]) - self._starts[index]

    def span(self, item: Item) -> tuple[int, int]:
        """From the first token to the last, so that white space inside a phrase's tags does not count."""
        tokens: Sequence[Item] = item.tokens() or (item,)
        return self.at(tokens[0].start), self.at(tokens[-1].end)

    def offsets(self, start: int, end: int) -> tuple[int, int]:
        """The stretch of the source, without the tags at its edges."""
        first, last = bisect_right(self._positions, start) - 1, max(bisect_left(self._positions, end) - 1, 0)
        return self._starts[first] + start - self._positions[first], self._starts[last] + end - self._positions[last]

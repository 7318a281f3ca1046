"""Hold on to a stretch of a document while stages change the source around it."""

from __future__ import annotations

import re
from bisect import bisect_right
from difflib import SequenceMatcher
from itertools import accumulate

from clarkpy.document.source import Source

_TEXT = re.compile(r"""<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|<(?:[^>"']++|"[^"]*"|'[^']*')*+>|([^<]+)""", re.S)
_WORD = re.compile(r"\w+\s*|\W\s*")


class Characters:
    """The text of a source without its markup. Insertions of markup leave each character at its number."""

    def __init__(self, source: Source) -> None:
        self.source = source
        found = _TEXT.finditer(source.text, source.root.start, source.root.end)
        spans = [piece.span(piece.lastindex) for piece in found if piece.lastindex]
        self._starts = [start for start, _ in spans]
        self._numbers = [0, *accumulate(end - start for start, end in spans)]
        self.text = "".join([source.text[start:end] for start, end in spans])

    def number(self, offset: int) -> int:
        """How many characters stand before an offset of the source."""
        if (piece := bisect_right(self._starts, offset) - 1) < 0:
            return 0
        return min(self._numbers[piece] + offset - self._starts[piece], self._numbers[piece + 1])

    def offset(self, number: int) -> int:
        """Where a character stands in the source."""
        if not 0 <= number < len(self.text):
            return self.source.root.end
        piece = bisect_right(self._numbers, number) - 1
        return self._starts[piece] + number - self._numbers[piece]


class Anchor:
    def __init__(self, source: Source, start: int, end: int) -> None:
        """An empty stretch stands for the next character that is no white space."""
        self.characters = characters = Characters(source)
        self._first, self._last = characters.number(start), characters.number(end)
        if start == end and (found := re.compile(r"\S").search(characters.text, self._first)):
            self._first, self._last = found.span()

    def within(self, source: Source) -> tuple[int, int]:
        """The offsets of the stretch in a later state of the document."""
        if source is not self.characters.source:
            old, self.characters = self.characters.text, Characters(source)
            if old != self.characters.text:
                self._first, self._last = _moved(old, self.characters.text, self._first, self._last)
        start = self.characters.offset(self._first)
        return (start, self.characters.offset(self._last - 1) + 1) if self._last > self._first else (0, 0)


def _moved(old: str, new: str, first: int, last: int) -> tuple[int, int]:
    """Where a stretch is after a rewriting. Words that were replaced stand for their replacement."""
    before, after = _WORD.findall(old), _WORD.findall(new)
    olds, news = [0, *accumulate(map(len, before))], [0, *accumulate(map(len, after))]
    start = end = len(new)
    for kind, a, b, c, d in SequenceMatcher(None, before, after).get_opcodes():
        if olds[a] <= first < olds[b]:
            start = news[c] + (first - olds[a] if kind == "equal" else 0)
        if olds[a] < last <= olds[b]:
            end = news[c] + last - olds[a] if kind == "equal" else news[d]
    return start, max(end, start + 1)

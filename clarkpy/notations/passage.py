"""A stretch of a grammar file that knows its place there, so that every fault can point at its cause."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from clarkpy.errors import GrammarError, Place


class GrammarFile:
    def __init__(self, name: str, text: str, origins: Sequence[Place] = ()) -> None:
        """If the text is a translation, `origins` holds the place that each of its lines comes from."""
        self._origins = origins
        self.name = name
        self.lines = text.split("\n")
        self.starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def place(self, offset: int) -> Place:
        line = bisect_right(self.starts, offset)
        origin = self._origins[line - 1] if line <= len(self._origins) else Place(self.name, line)
        return Place(origin.file, origin.line, offset - self.starts[line - 1] + 1, self.lines[line - 1])


@dataclass(frozen=True)
class Passage:
    text: str
    file: GrammarFile
    offset: int

    def place(self, at: int = 0) -> Place:
        return self.file.place(self.offset + at)

    def fault(self, message: str, at: int = 0, hint: str | None = None) -> GrammarError:
        return GrammarError(message, self.place(at), hint)

    def preceding(self) -> str:
        """The character before it on its line, if any."""
        line = bisect_right(self.file.starts, self.offset) - 1
        return self.file.lines[line][: self.offset - self.file.starts[line]][-1:]

    def quote(self) -> tuple[str, Place]:
        return " ".join(self.text.split()), self.place()

    def cut(self, start: int, end: int | None = None) -> Passage:
        """A part of it, without white space at its edges."""
        part = self.text[start:end]
        kept = part.strip()
        return Passage(kept, self.file, self.offset + start + (len(part) - len(part.lstrip()) if kept else 0))

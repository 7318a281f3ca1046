"""Turn a file, as people save it, into numbered lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from clarkpy.encoding import decode
from clarkpy.errors import DocumentError, Place

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Line(NamedTuple):
    file: str
    number: int
    text: str

    @property
    def place(self) -> Place:
        return Place(self.file, self.number, None, self.text)


def numbered_lines(data: bytes, file: str, encoding: str | None = None, has_pages: bool = False) -> list[Line]:
    """With `has_pages`, the page and line breaks of a word processor or a PDF converter are line ends."""
    text, _ = decode(data, file, DocumentError, "If so, add --encoding {}.", given=encoding)
    text = re.sub("\r*\n|[\r\v\f]" if has_pages else "\r*\n|\r", "\n", text).rstrip("\x1a")
    if found := NOT_XML.search(text):
        message = f"the control character U+{ord(found[0]):04X} cannot stand in XML"
        raise DocumentError(message, Place.at(file, text, found.start()))
    # Files that were joined have a byte-order mark at each seam.
    return [Line(file, number, line.lstrip("\ufeff")) for number, line in enumerate(text.split("\n"), 1)]


def paragraphs(lines: Iterable[Line]) -> Iterator[list[Line]]:
    """The runs of lines between blank ones."""
    return (list(run) for filled, run in groupby(lines, lambda line: bool(line.text.strip())) if filled)

"""Turn a file, as people save it, into numbered lines."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from clarkpy.encoding import decode
from clarkpy.errors import DocumentError, Place

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
#: The line before and after text that was copied from a chat or a web page.
FENCE = re.compile(r"\s*```\w*\s*")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')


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


def from_sheet(lines: list[Line], is_row: re.Pattern[str]) -> list[Line]:
    """Undo what a spreadsheet does to a table: commas or semicolons for tabs, and cells in quotes.

    `is_row` finds a line of the format in which `[,;]` parts the cells.
    """
    lines = [line for line in lines if not FENCE.fullmatch(line.text)]
    filled = [line.text for line in lines if line.text.strip(" \t,;")]
    sample = [text for text in filled[:200] if not text.lstrip('"').startswith("#")]
    separator = "\t"
    if not any("\t" in text for text in sample):
        found = [match[1] for match in map(is_row.search, sample) if match]
        if 2 * len(found) < len(sample) or not found:
            return lines
        separator = found[0]
    else:
        # In a file that no spreadsheet wrote, quotation marks stand bare.
        cells = [cell for text in filled if '"' in text for cell in text.split("\t") if '"' in cell]
        if not all(map(_QUOTED.fullmatch, cells)) or not any(re.search('[",;]', cell[1:-1]) for cell in cells):
            return lines
    return [line._replace(text="\t".join(next(csv.reader([line.text], delimiter=separator)))) for line in lines]


def paragraphs(lines: Iterable[Line]) -> Iterator[list[Line]]:
    """The runs of lines between blank ones."""
    return (list(run) for filled, run in groupby(lines, lambda line: bool(line.text.strip())) if filled)

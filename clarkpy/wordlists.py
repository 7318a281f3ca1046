"""Read word lists: an entry a line, or a table of entries with their classes and features."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.files import read_text

CLASS_NAME = re.compile(r"[^\W\d][\w-]*")
_FEATURE = re.compile(r"[^\W\d][\w.-]*")
_COMMENT = re.compile(r'\s*"?#(?:\s|$|#)')
#: What no entry holds: NULs that pad a cell, a terminal's colours, and the fence around text copied from a page.
_DEBRIS = re.compile(r"\x00|\x1b\[[0-9;]*m|^```\w*[ \t]*$", re.MULTILINE)
_LOST_TAB = re.compile(r"[ ,;|][^\W\d][\w.-]*=\S")
_HEADINGS = {"entry": 0, "class": 1, "classes": 1}
_PAIR_HEADINGS = {"source": 0, "translation": 1}
_PAIR_LAYOUT = (
    "A line holds the source, a tab, and one translation. Repeat the source for another translation.\n"
    'A table with other columns needs a heading that names "source" and "translation".'
)
_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")
#: The most lines that a cell in quotes may run over.
_CELL_LINES = 5
_LAYOUT = "A line holds the entry, then its classes, then features such as gram=Nmsi, with a tab between them."


class Entry(NamedTuple):
    text: str
    classes: tuple[str, ...]
    features: tuple[tuple[str, str], ...]
    line: int


class _Fault(Exception):
    """A message, and the text in the line that it is about."""


def read_entries(path: Path) -> Iterator[Entry]:
    """Cells are parted by tabs; in a `.csv` file, by whichever of comma, semicolon and tab it uses."""
    lines = _lines(path)
    sample = _sample(lines)
    heading, separator = _heading(sample) or (None, _separator(path, lines[0], sample))
    columns: list[str] = []
    #: Under a heading: the places of the entry, the classes and the other columns.
    order: list[int] = []
    # Lines with the same cells share one description, which saves both time and memory.
    describe = lru_cache(10_000)(lambda rest: _describe(rest, columns))
    title_lines = lines.index(heading) if heading else 0
    for number, line, row in _rows(lines, separator):
        if number <= title_lines:
            continue
        if line == heading:
            order = sorted(range(len(row)), key=lambda at: _HEADINGS.get(row[at].strip().lower(), 2))
        text, *cells = [row[at] if at < len(row) else "" for at in order] + row[len(order) :] if order else row
        text = text.strip()
        try:
            if line == heading:
                # Where the headings are written Entry and Class, Gram stands for gram.
                columns[:] = _columns(cells if text.islower() else [cell.lower() for cell in cells])
                describe.cache_clear()
                continue
            classes, features = describe(tuple(cells)) if cells else ((), ())
            if not text and (classes or features):
                raise _Fault("the entry is missing", line)
            if not cells and "=" in text and "/" not in text and (lost := _LOST_TAB.search(text)):
                raise _Fault("a feature stands in the entry's own cell", text[lost.start() + 1 :])
        except _Fault as fault:
            message, piece = fault.args
            raise GrammarError(
                message, Place(str(path), number, line.rfind(piece) + 1 or None, line), _LAYOUT
            ) from None
        if text:
            yield Entry(text, classes, features, number)


def read_pairs(path: Path) -> Iterator[tuple[str, str]]:
    """The rows of a transfer lexicon. Under a heading, its two columns may stand anywhere among others."""
    lines = _lines(path)
    sample = _sample(lines)
    heading, separator = _heading(sample, _PAIR_HEADINGS) or (None, _separator(path, lines[0], sample))
    title_lines, places = lines.index(heading) if heading else 0, [0, 1]
    for number, line, row in _rows(lines, separator):
        cells = [" ".join(normalize("NFC", cell).split()) for cell in row]
        if line == heading:
            places = [[_PAIR_HEADINGS.get(cell.lower()) for cell in cells].index(column) for column in (0, 1)]
        elif number > title_lines and any(cells):
            source, translation = (cells[at] if at < len(cells) else "" for at in places)
            if not (source and translation and (heading or next(filter(None, cells[2:]), "#").startswith("#"))):
                cause = (
                    "there is a third cell" if source and translation else "the source or its translation is missing"
                )
                raise GrammarError(cause, Place(str(path), number, None, line), _PAIR_LAYOUT)
            yield source, translation


def _lines(path: Path) -> list[str]:
    if path.suffix.lower() in _WORKBOOKS:
        raise GrammarError("a workbook cannot be read", Place(str(path)), 'Save the sheet as "CSV UTF-8".')
    content = read_text(path)
    return (_DEBRIS.sub("", content) if any(sign in content for sign in "\0\x1b`") else content).split("\n")


def _sample(lines: list[str]) -> list[str]:
    return list(islice((line for line in lines if line.strip(' \t,;"') and not _is_comment(line)), 200))


def related_entries(path: Path, sources: Sequence[Path]) -> Iterator[Entry]:
    """Entries that take their classes and features from the entry of `sources` that they name.

    It stands in the feature `related`, or in place of the class.
    """
    known: dict[str, list[Entry]] = {}
    for source in sources:
        for entry in read_entries(source):
            known.setdefault(entry.text, []).append(entry._replace(classes=entry.classes or (source.stem,)))
    for entry in read_entries(path):
        own = dict(entry.features)
        name = own.setdefault("related", " ".join(entry.classes))
        if name not in known:
            message = f'no list in "inherit" has "{name}"' if name else f'"{entry.text}" is related to nothing'
            hint = nearest(name, known) if name else "After a tab, write the listed word that it is related to."
            raise GrammarError(message, Place(str(path), entry.line), hint)
        for other in known[name]:
            yield entry._replace(classes=other.classes, features=tuple((dict(other.features) | own).items()))


def _is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None or (line.startswith("sep=") and len(line.rstrip(" ")) == 5)


def _heading(sample: list[str], names: dict[str, int] = _HEADINGS) -> tuple[str, str] | None:
    """The row that names the columns, and its separator. A title may stand above it."""
    for line, separator in product(sample[:5], "\t;,|"):
        if {names.get(cell.strip(' "').lower()) for cell in line.split(separator)} >= {0, 1}:
            return line, separator
    return None


def _separator(path: Path, first: str, sample: list[str]) -> str:
    if first.startswith("sep=") and _is_comment(first):
        return first[4]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in sample]
    counts = {separator: sum(separator in line for line in unquoted) for separator in "\t;,"}
    if path.suffix.lower() == ".csv":
        return max(counts, key=counts.__getitem__)
    # Read as a plain list, such a table would load, and then match nothing.
    for separator in ";,|" if len(sample) > 1 and not counts["\t"] else "":
        if all(re.search(rf"\w\.?[{separator}](?:[^\W\d]|$)", line.replace('"', "")) for line in sample):
            hint = f'Name the file ".csv" or make its first line "sep={separator}". For a plain list, "sep=" and a tab.'
            raise GrammarError(f'the cells seem to be parted by "{separator}", not by tabs', Place(str(path)), hint)
    return "\t"


def _rows(lines: list[str], separator: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each row with its number, its first line and its cells."""
    taken = 0
    for number, line in enumerate(lines, 1):
        if number <= taken or (("#" in line or number == 1) and _is_comment(line)):
            continue
        cells = None
        if '"' in line:
            # Spreadsheets put cells in quotes; an entry such as `"Go" Ltd` merely starts with one.
            is_open = line.count('"') % 2 == 1 and line.split(separator)[0].strip() != '"'
            rows = [row + "\n" for row in lines[number - 1 : number + _CELL_LINES * is_open]]
            reader = csv.reader(rows, delimiter=separator, strict=True, skipinitialspace=True)
            with suppress(csv.Error):
                cells = [cell.replace("\n", " ") for cell in next(reader)]
                taken = number + reader.line_num - 1
        yield number, line, cells or line.split(separator)


def _columns(cells: list[str]) -> list[str]:
    """The feature that each column of a table with a heading holds."""
    names = [normalize("NFC", cell).strip() for cell in cells[1:]]
    for name in names:
        if name and not _FEATURE.fullmatch(name):
            raise _Fault(f'"{name}" cannot be the name of a feature: use letters, digits and hyphens', name)
    return ["", *names]


def _describe(cells: tuple[str, ...], columns: list[str]) -> tuple[tuple[str, ...], tuple[tuple[str, str], ...]]:
    classes: tuple[str, ...] = ()
    features: list[tuple[str, str]] = []
    for column, cell in enumerate(normalize("NFC", cell).strip() for cell in cells):
        name, equals, value = cell.partition("=")
        heading = columns[column] if column < len(columns) else ""
        if not cell:
            continue
        if heading and not (equals and heading.lower() in (name.strip().lower(), "features")):
            features.append((heading, cell))
        elif equals and (feature := _feature_name(name)):
            features.append((feature, value.strip()))
        elif column == 0:
            classes = _classes(cell)
        else:
            raise _Fault(f'"{cell}" is not a feature: it needs the form name=value', cell)
    return classes, tuple(features)


@lru_cache(1000)
def _feature_name(text: str) -> str:
    return text.strip() if _FEATURE.fullmatch(text.strip()) else ""


@lru_cache(1000)
def _classes(cell: str) -> tuple[str, ...]:
    names = tuple(re.findall(r"[^\s,;|]+", cell))
    for name in names:
        if not CLASS_NAME.fullmatch(name):
            raise _Fault(f'"{name}" cannot be a class: use letters, digits and hyphens', name)
    return names

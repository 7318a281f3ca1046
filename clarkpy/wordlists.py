"""Read word lists: an entry a line, or a table of entries with their classes and features."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from clarkpy.errors import GrammarError, Place
from clarkpy.files import read_text

CLASS_NAME = re.compile(r"[^\W\d][\w-]*")
_FEATURE = re.compile(r"\s*([^\W\d][\w.-]*)\s*=(.*)", re.S)
_COMMENT = re.compile(r'\s*"?#(?:\s|$|#)')
_HEADINGS = ({"entry", "class"}, {"entry", "classes"})
_LAYOUT = "A line holds the entry, then its classes, then features such as gram=Nmsi, with a tab between them."


class Entry(NamedTuple):
    text: str
    classes: tuple[str, ...]
    features: tuple[tuple[str, str], ...]
    line: int


def read_entries(path: Path) -> Iterator[Entry]:
    """Cells are parted by tabs; in a `.csv` file, by whichever of comma, semicolon and tab it uses."""
    lines = read_text(path).split("\n")
    separator = _separator(lines) if path.suffix.lower() == ".csv" else "\t"
    known: dict[tuple[str, ...], tuple[tuple[str, ...], tuple[tuple[str, str], ...]]] = {}
    for number, line in enumerate(lines, 1):
        if ("#" in line and _COMMENT.match(line)) or (number == 1 and line.startswith("sep=")):
            continue
        text, *cells = _cells(line, separator)
        text, rest = text.strip(), tuple(cells)
        if rest not in known:
            known[rest] = _describe(rest, Place(str(path), number, None, line))
        classes, features = known[rest]
        if not text:
            if classes or features:
                raise GrammarError("the entry is missing", Place(str(path), number, 1, line), _LAYOUT)
        elif len(known) > 2 or {text.lower(), " ".join(classes).lower()} not in _HEADINGS:
            yield Entry(text, classes, features, number)


def _separator(lines: list[str]) -> str:
    if lines[0].startswith("sep=") and len(lines[0]) == 5:
        return lines[0][4]
    sample = [line for line in lines[:200] if not _COMMENT.match(line)]
    return max(",;\t", key=lambda separator: sum(separator in line for line in sample))


def _cells(line: str, separator: str) -> list[str]:
    """Spreadsheets put cells in quotes; an entry such as `"Аз" ООД` merely starts with one."""
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=separator, strict=True, skipinitialspace=True)) or [""]
        except csv.Error:
            pass
    return line.split(separator)


def _describe(cells: tuple[str, ...], place: Place) -> tuple[tuple[str, ...], tuple[tuple[str, str], ...]]:
    def fault(message: str, text: str) -> GrammarError:
        column = (place.excerpt or "").rfind(text) + 1
        return GrammarError(message, Place(place.file, place.line, column or None, place.excerpt), _LAYOUT)

    classes: list[str] = []
    features: list[tuple[str, str]] = []
    for column, cell in enumerate(cells):
        if feature := _FEATURE.fullmatch(cell):
            features.append((feature[1], feature[2].strip()))
        elif column == 0:
            classes = re.findall(r"[^\s,;|]+", cell)
        elif cell.strip():
            raise fault(f'"{cell.strip()}" is not a feature: it needs the form name=value', cell.strip())
    for name in classes:
        if not CLASS_NAME.fullmatch(name):
            raise fault(f'"{name}" cannot be a class: use letters, digits and hyphens', name)
    return tuple(classes), tuple(features)

"""Write hits and frequency lists in each format of `query`."""

from __future__ import annotations

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from clarkpy.corpus.cells import inert
from clarkpy.corpus.query.hits import Row
from clarkpy.document.tags import escape_text, spell_attributes
from clarkpy.document.tokenizer import normal_form

_MATCH_WIDTH = 24
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


def _printable(text: str) -> str:
    return _CONTROL.sub(" ", text)


def _cell(value: object) -> str:
    """A cell that a spreadsheet takes neither for a formula nor for the start of a quotation."""
    text = "" if value is None else inert(_printable(str(value)))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _tsv(cells: Iterable[object]) -> str:
    return "\t".join(map(_cell, cells))


def _place(row: Row) -> str:
    file = row.file if row.file.isprintable() else _printable(row.file)
    return file if row.line is None else f"{file}:{row.line}"


def entry(row: Row, format_: str, width: int) -> str:
    """For `xml`, the match is markup."""
    if format_ == "text":
        return f"{_place(row)}: {row.match}"
    if format_ == "tsv":
        return _tsv(row)
    if format_ == "json":
        return json.dumps(row._asdict(), ensure_ascii=False)
    if format_ == "xml":
        place = {"file": _printable(row.file)} | ({"line": str(row.line)} if row.line else {})
        return f"<result{spell_attributes(place)}>{row.match}</result>"
    if format_ == "kwic":
        from rich.cells import cell_len

        left, rest = row.left.rstrip(), f"[{row.match}]{row.right}"
        while cell_len(left) > width:
            left = left[1:]
        before, after = " " * (width - cell_len(left)), " " * (width + _MATCH_WIDTH - cell_len(rest))
        return _printable(f"{before}{left} {rest}{after}  {_place(row)}")
    return row.match


def in_order(entries: Iterable[tuple[Row, str]], side: str) -> list[str]:
    """By the words nearest the match first. Case, accents and punctuation do not count."""

    def words(text: str) -> list[str]:
        letters = unicodedata.normalize("NFD", normal_form(text).casefold())
        # The breve makes a letter of its own in Cyrillic.
        return re.findall(r"\w+", unicodedata.normalize("NFC", re.sub("[\u0300-\u0305\u0307-\u036f]", "", letters)))

    def key(row: Row) -> tuple[list[str], ...]:
        if side == "left":
            return (words(row.left)[::-1],)
        return words(row.match) if side == "match" else [], words(row.right)

    return [text for _, text in sorted(entries, key=lambda pair: key(pair[0]))]


def frequency_entries(counts: Counter[tuple[str, ...]], format_: str) -> Iterator[str]:
    for keys, count in sorted(counts.items(), key=lambda pair: (-pair[1], pair[0])):
        if format_ == "json":
            yield json.dumps({"count": count, "keys": keys}, ensure_ascii=False)
        elif format_ == "xml":
            yield f'<group count="{count}">{"".join(f"<key>{escape_text(key)}</key>" for key in keys)}</group>'
        else:
            yield _tsv((count, *keys)) if format_ == "tsv" else "\t".join((str(count), *keys))


def framed(batches: Iterable[Sequence[str]], format_: str, columns: Sequence[str]) -> Iterator[str]:
    """The whole output, a piece for each batch of entries as it comes."""
    yield {"tsv": _tsv(columns) + "\n", "xml": "<results>\n", "json": "["}.get(format_, "")
    before = "\n"
    for entries in filter(None, batches):
        yield before + ",\n".join(entries) if format_ == "json" else "\n".join(entries) + "\n"
        before = ",\n"
    yield {"xml": "</results>\n", "json": "\n]\n"}.get(format_, "")

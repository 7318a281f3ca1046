"""Read a JSON object a line: `text`, and `spans` as `[start, end, type]` with an optional base form and translation.

Each line of the text is a `p`; with `"tokenised": true` it is an `s`, whose tokens are parted by spaces.
"""

from __future__ import annotations

import json
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any
from unicodedata import combining

from clarkpy.corpus.formats.lines import FENCE, NOT_XML, Line
from clarkpy.corpus.formats.writing import Labelled, cut, element, escape, piece_ids, token_name, with_spans
from clarkpy.errors import DocumentError, Place, warn

_RECORD_START = re.compile(r"[^\s,]")
_EXTRAS = ("lemma", "translation")
_SHAPE = 'A line looks like {"text": "Ann left.", "spans": [[0, 3, "PER"]]}.'


def read_jsonl(lines: list[Line]) -> Iterator[str]:
    """A `doc` for each line. Its `n` is the record's `id`, and its `data` holds any other fields, as JSON."""
    ids = piece_ids()
    for value, line in _values([line for line in lines if line.text.strip() and not FENCE.fullmatch(line.text)]):
        yield _document(_record(value, line), Place(line.file, line.number), ids)


def _values(lines: list[Line]) -> Iterator[tuple[Any, Line]]:
    """Each record with its first line. Records may also be indented over several lines, or stand in one array."""
    text = "\n".join(line.text for line in lines).strip()
    at, row, counted = 0, 0, 0
    if re.match(r"\[\s*\{", text) and text.endswith("]"):
        at, text = 1, text[:-1]
    decoder = json.JSONDecoder()
    while found := _RECORD_START.search(text, at):
        row, counted = row + text.count("\n", counted, found.start()), found.start()
        try:
            value, at = decoder.raw_decode(text, found.start())
        except json.JSONDecodeError as error:
            line, column = lines[error.lineno - 1], error.colno
            if error.lineno - 1 > row and column == 1:  # The line before it is cut short.
                line, column = lines[error.lineno - 2], len(lines[error.lineno - 2].text) + 1
            raise DocumentError(f"this is not JSON: {error.msg}", replace(line.place, column=column), _SHAPE) from None
        yield value, lines[row]


def _record(record: Any, line: Line) -> dict[str, Any]:
    if not isinstance(record, dict) or not isinstance(record.get("text"), str):
        raise DocumentError('expected an object with a string "text"', line.place, _SHAPE)
    if not isinstance(record.get("spans") or [], list):
        raise DocumentError('"spans" is not a list', line.place, _SHAPE)
    return record


def _document(record: dict[str, Any], place: Place, ids: Iterator[str]) -> str:
    text, replaced = NOT_XML.subn(" ", record.pop("text"))
    if replaced:
        warn("control characters cannot stand in XML, and are read as spaces", place)
    spans = [_span(value, text, place) for value in record.pop("spans", None) or []]
    write = _sentence if record.pop("tokenised", False) else _paragraph
    blocks, start = [], 0
    for line in text.split("\n"):
        end = start + len(line)
        inside, spans = [s for s in spans if s.start < end], [s for s in spans if s.start >= end]
        for index, span in enumerate(inside):
            if span.end > end:
                inside[index], rest = cut(span, end, len(text) - len(text[end:].lstrip()), ids)
                spans.append(rest)
        inside = [replace(span, start=span.start - start, end=span.end - start) for span in inside]
        blocks.append(write(line, inside, ids) if line.strip() else escape(line))
        start = end + 1
    name = NOT_XML.sub(" ", str(record.pop("id", "")))
    data = NOT_XML.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(record, ensure_ascii=False))
    return element("doc", {"n": name, "data": data if record else ""}, "\n".join(blocks))


def _span(value: Any, text: str, place: Place) -> Labelled:
    shown = json.dumps(value, ensure_ascii=False)
    if isinstance(value, dict):
        kind = value.get("label") or value.get("type")
        value = [value.get("start"), value.get("end"), kind, *map(value.get, _EXTRAS)]
    match value:
        case [int(start), int(end), str(label), *rest] if label.strip() and not NOT_XML.search(label):
            if not 0 <= start < end <= len(text):
                raise DocumentError(f"the span {shown} does not fit a text of {len(text)} characters", place)
            words = text[start:end]
            if words.isspace():
                raise DocumentError(f"the span {shown} holds only white space", place)
            if end < len(text) and combining(text[end]):
                warn(f"the span {shown} parts a letter from its accent, so the offsets may be off", place)
            extras = {k: NOT_XML.sub(" ", v) for k, v in zip(_EXTRAS, rest, strict=False) if isinstance(v, str)}
            return Labelled(end - len(words.lstrip()), start + len(words.rstrip()), label, extras)
    raise DocumentError(f"the span {shown} is not [start, end, type]", place, _SHAPE)


def _paragraph(line: str, spans: list[Labelled], ids: Iterator[str]) -> str:
    return f"<p>{_marked(line, spans, ids)}</p>"


def _marked(line: str, spans: list[Labelled], ids: Iterator[str]) -> str:
    edges = sorted({0, len(line), *(edge for span in spans for edge in (span.start, span.end))})
    parts = [escape(line[start:end]) for start, end in pairwise(edges)]
    return with_spans(parts, _counted_in(edges[:-1], spans), ids)


def _sentence(line: str, spans: list[Labelled], ids: Iterator[str]) -> str:
    """A span that ends inside a token parts it in two, with no space between."""
    edges = {edge for found in re.finditer(r"[^ \t\r]+", line) for edge in found.span()}
    starts = sorted((edges | {0} | {edge for span in spans for edge in (span.start, span.end)}) - {len(line)})
    forms = [line[start:end] for start, end in zip(starts, [*starts[1:], len(line)], strict=True)]
    parts = [element(token_name(form), {}, escape(form)) if form.strip() else escape(form) for form in forms]
    return f"<s>{with_spans(parts, _counted_in(starts, spans), ids)}</s>"


def _counted_in(starts: list[int], spans: list[Labelled]) -> list[Labelled]:
    return [replace(s, start=bisect_right(starts, s.start) - 1, end=bisect_left(starts, s.end)) for s in spans]

"""Read a token a line with span labels in IOB1, IOB2 or BILOU (also spelt BIOES).

The columns are an optional token number, the form, an optional tag, any others, and one or more columns of labels.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from clarkpy.corpus.formats.lines import Line, from_sheet, paragraphs
from clarkpy.corpus.formats.writing import Labelled, element, escape, piece_ids, token_name, with_spans
from clarkpy.errors import DocumentError, warn

_LABEL = re.compile(r"O|[BILUES]-\S+")
_CSV_ROW = re.compile(r'([,;])"?(?:O|[BILUES]-[^\s,;]+)$')
_HEADING = re.compile(r"(?:ne|ner|iob2?|bio|chunk|entity|gold)?[-_]?(?:tag|label|class)?s?", re.IGNORECASE)
_PREFIXES = {"E": "L", "S": "U"}
_DOCUMENT_START = "-DOCSTART-"
_LABEL_HINT = "A line holds a token first and a label such as O, B-PER or I-PER last."


@dataclass(frozen=True)
class _Row:
    line: Line
    cells: list[str]

    def label(self, column: int) -> tuple[str, str]:
        prefix, _, kind = self.cells[column].partition("-")
        return _PREFIXES.get(prefix, prefix), kind


def read_iob(lines: list[Line]) -> Iterator[str]:
    """A `doc` for each `-DOCSTART-`."""
    documents = _documents(from_sheet(lines, _CSV_ROW))
    sentences = [sentence for document in documents for sentence in document]
    if not sentences:
        return
    rows = [row for sentence in sentences for row in sentence]
    width = len(rows[0].cells)
    first_label = width - 1
    while first_label > 1 and _holds_labels(rows, first_label - 1):
        first_label -= 1
    form = int(first_label > 1 and all(r.cells[0] == str(n) for s in sentences for n, r in enumerate(s, 1)))
    schemes = {column: _scheme(sentences, column) for column in range(first_label, width)}
    chunks = {column for column in schemes if any(row.label(column)[1] == "NP" for row in rows)}
    ids = piece_ids()

    def written(sentence: list[_Row]) -> str:
        tokens = [_token(*row.cells[form:first_label]) for row in sentence]
        spans = [
            replace(span, attributes={**span.attributes, "function": "chunk"})
            if column in chunks and span.label != "NP"
            else span
            for column, scheme in schemes.items()
            for span in _spans(sentence, column, scheme)
        ]
        return f"<s>{with_spans(tokens, spans, ids, ' ')}</s>\n"

    for document in filter(None, documents):
        yield element("doc", {}, "\n" + "".join(map(written, document)))


def _holds_labels(rows: list[_Row], column: int) -> bool:
    """Most is enough, so that one mistyped label is reported and does not turn the column into tags."""
    return 2 * sum(bool(_LABEL.fullmatch(row.cells[column])) for row in rows) > len(rows)


def _token(form: str, tag: str = "", *others: str) -> str:
    tag = "" if tag == "_" else tag
    return element(token_name(form, tag), {"msd": tag, "columns": "\t".join(others)}, escape(form))


def _cells(line: Line) -> list[str]:
    text = line.text.strip(" \t")
    return [cell.strip(" ") for cell in text.split("\t")] if "\t" in text else re.split(" +", text)


def _documents(lines: list[Line]) -> list[list[list[_Row]]]:
    blocks = [[_Row(line, _cells(line)) for line in block] for block in paragraphs(lines)]
    widths = Counter(len(row.cells) for block in blocks for row in block if _LABEL.fullmatch(row.cells[-1]))
    width = max(widths.most_common(1)[0][0] if widths else 0, 2)
    documents: list[list[list[_Row]]] = [[]]
    for block in blocks:
        sentence: list[_Row] = []
        for row in block:
            if row.cells[0].startswith(_DOCUMENT_START):
                documents.append([])
                sentence = []
            elif len(row.cells) == width and _LABEL.fullmatch(row.cells[-1]):
                if not sentence:
                    documents[-1].append(sentence)
                sentence.append(row)
            elif row is blocks[0][0] and len(row.cells) == width and _HEADING.fullmatch(row.cells[-1]):
                continue
            elif sentence or not row.cells[0].startswith("#"):  # A comment stands before its sentence.
                fault = f'"{row.cells[-1]}" is not a label'
                if widths and len(row.cells) != width:
                    fault = f"expected {width} columns, found {len(row.cells)}"
                raise DocumentError(fault, row.line.place, _LABEL_HINT)
    return documents


def _scheme(sentences: list[list[_Row]], column: int) -> str:
    """The scheme that the fewest labels break."""
    counts: Counter[str] = Counter()
    for sentence in sentences:
        labels = [("O", ""), *(row.label(column) for row in sentence), ("O", "")]
        for (before, earlier), (prefix, kind) in pairwise(labels):
            counts["closed"] += prefix in ("L", "U")
            if kind != earlier:
                counts[prefix] += 1
                counts["unclosed"] += before in ("B", "I")
    if counts["closed"] and counts["closed"] >= counts["unclosed"]:
        return "BILOU"
    return "IOB1" if counts["I"] > counts["B"] else "IOB2"


def _spans(sentence: list[_Row], column: int, scheme: str) -> Iterator[Labelled]:
    """An invalid sequence is kept as the span that it most likely means, marked `invalid`."""
    for row in sentence:
        if not _LABEL.fullmatch(row.cells[column]):
            raise DocumentError(f'"{row.cells[column]}" is not a label', row.line.place, _LABEL_HINT)
    labels = [row.label(column) for row in sentence]
    end = 0
    for start, (prefix, kind) in enumerate(labels):
        if start < end or prefix == "O":
            continue
        end = start + 1
        while end < len(labels) and labels[end - 1][0] in "BI" and labels[end] in (("I", kind), ("L", kind)):
            end += 1
        fault = None
        if prefix in "IL" and scheme != "IOB1":
            fault = sentence[start], f"does not follow B-{kind} or I-{kind}"
        elif scheme == "BILOU" and labels[end - 1][0] in "BI":
            fault = sentence[end - 1], "leaves its span open"
        if fault:
            row, cause = fault
            warn(f"invalid {scheme} sequence: {row.cells[column]} {cause}", row.line.place)
        yield Labelled(start, end, kind, {"invalid": "true"} if fault else {})

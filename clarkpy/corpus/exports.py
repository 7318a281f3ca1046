"""The task that writes a document in another format."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from clarkpy.corpus.glossary import glossary_table, terms
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.name_index import index_table, mentions
from clarkpy.corpus.plain_view import plain_view
from clarkpy.corpus.records import document_name, record_array, records
from clarkpy.corpus.running import Outcome
from clarkpy.corpus.spool import Spool, unspooled
from clarkpy.document.document import Document, draft_of
from clarkpy.document.tree import Element
from clarkpy.document.view import View
from clarkpy.document.xslt import Stylesheet
from clarkpy.errors import GrammarError, nearest
from clarkpy.files import bundled

if TYPE_CHECKING:
    from clarkpy.document.portions import Portion, Portions


class Format(NamedTuple):
    suffix: str
    description: str
    #: Whether the results of several files can go into one.
    joins: bool = True


#: Each is the stylesheet of its name in `xslt/`, apart from `_IN_PYTHON`.
FORMATS = {
    "html": Format(".html", "A page with names and chunks in colour", joins=False),
    "conllu": Format(".conllu", "CoNLL-U, with names in MISC"),
    "iob": Format(".iob", "A token a line, with its tag, chunk label and name label"),
    "brackets": Format(".txt", "A sentence a line, with phrases in labelled brackets"),
    "vertical": Format(".vert", "Vertical text for CWB and Sketch Engine"),
    "muc": Format(".sgml", "Text with MUC's ENAMEX, TIMEX and NUMEX"),
    "bultreebank": Format(".xml", "XML with words as ph, aa and ta", joins=False),
    "tei": Format(".xml", "TEI P5 with a header and inline markup", joins=False),
    "standoff": Format(".xml", "TEI P5 with tokens in the text and phrases in standOff", joins=False),
    "text": Format(".txt", "The text as a person reads it"),
    "csv": Format(".csv", "An index of names, for a spreadsheet"),
    "jsonl": Format(".jsonl", "A line for each document: its text, and its spans"),
    "json": Format(".json", "A record for each entity, with its features"),
    "glossary": Format(".csv", "Entities with their translations, for a spreadsheet"),
    "xliff": Format(".xlf", "XLIFF 2.0 with entities marked, for a translation system", joins=False),
}
#: For each table: what a file gives to it, and how it is written from that.
_TABLES: dict[str, tuple[Callable[[Element], Any], Callable[[Iterable[Any]], bytes]]] = {
    "csv": (mentions, index_table),
    "glossary": (terms, glossary_table),
}
_IN_PYTHON = (*_TABLES, "jsonl", "json")
_stylesheet = cache(Stylesheet)


@dataclass(frozen=True)
class Export:
    #: A bundled format, or the path of a stylesheet.
    format: str
    parameters: tuple[tuple[str, str], ...] = ()
    #: Whether a user's stylesheet gets the plain view in place of the document.
    plain: bool = False
    reading: Path | None = None
    encoding: str | None = None
    #: Whether each result is handed back as a payload, for `join`.
    joined: bool = False

    def prepare(self) -> None:
        if self.format not in FORMATS and not Path(self.format).is_file():
            hint = f"{nearest(self.format, FORMATS)}\nA stylesheet is named by its path."
            raise GrammarError(f'"{self.format}" is neither a format nor a file', None, hint)
        if self.format not in _IN_PYTHON:
            self._stylesheet().check(dict(self.parameters))
        elif self.parameters:
            raise GrammarError(f"{self.format} takes no --param")

    def _stylesheet(self) -> Stylesheet:
        return _stylesheet(bundled("xslt") / f"{self.format}.xsl" if self.format in FORMATS else Path(self.format))

    @property
    def suffix(self) -> str:
        return FORMATS[self.format].suffix if self.format in FORMATS else self._stylesheet().suffix

    @property
    def joins(self) -> bool:
        return self.format in FORMATS and FORMATS[self.format].joins

    def __call__(self, source: Input) -> Outcome:
        reason = "" if self.joins else "its result is made in one piece"
        if portions := source.portions(self.encoding, self.reading, lambda _: reason):
            payloads = self._of_portions(portions, source.language)
            return Outcome(payload=Spool(payloads)) if self.joined else Outcome(iter(self.join(payloads)))
        payload = self._payload(self._root(source.load(self.encoding), source.language), str(source.path))
        return Outcome(payload=payload) if self.joined else Outcome(b"".join(self.join([payload])))

    def _of_portions(self, portions: Portions, language: str) -> Iterator[Any]:
        before = 0

        def exported(portion: Portion) -> Any:
            nonlocal before
            corpus = self._root(portion.document, language)
            if not any(map(len, corpus)):
                del corpus[:]  # Only a file with no text at all counts as an empty document.
            corpus.set("before", str(before))
            before += len(corpus)
            return self._payload(corpus, draft_of(portion.document).name)

        return portions.map(exported)

    def _root(self, document: Document, language: str) -> Element:
        draft = draft_of(document)
        is_plain = self.plain or self.format in FORMATS
        return plain_view(draft.reading(View(reading=self.reading)), language) if is_plain else draft.tree().root

    def _payload(self, root: Element, name: str) -> Any:
        if self.format in _TABLES:
            return _TABLES[self.format][0](root)
        if self.format == "json":
            return records(root)
        return _jsonl(root) if self.format == "jsonl" else self._stylesheet().output(root, dict(self.parameters), name)

    def join(self, payloads: Iterable[Any]) -> Iterable[bytes]:
        """The parts of one result for all the files."""
        payloads = unspooled(payloads)
        if self.format == "json":
            return record_array(payloads)
        return [_TABLES[self.format][1](payloads)] if self.format in _TABLES else payloads


def _jsonl(corpus: Element) -> bytes:
    lines = []
    for number, document in enumerate(corpus, 1):
        spans = [
            [int(e.attrib["start"]), int(e.attrib["end"]), e.get("class")] for e in document.iterfind(".//*[@class]")
        ]
        record = {
            "id": document_name(document, number, corpus),
            "text": "".join(document.itertext()),
            "spans": [span for span in spans if span[0] != span[1]],
        }
        lines.append(json.dumps(record, ensure_ascii=False) + "\n")
    return "".join(lines).encode()

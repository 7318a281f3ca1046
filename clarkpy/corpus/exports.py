"""The task that writes a document in another format."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from clarkpy.corpus.inputs import Input
from clarkpy.corpus.plain_view import plain_view
from clarkpy.corpus.running import Outcome
from clarkpy.document.document import draft_of
from clarkpy.document.tree import Element
from clarkpy.document.view import View
from clarkpy.document.xslt import Stylesheet
from clarkpy.errors import GrammarError, nearest
from clarkpy.files import bundled

#: Each bundled format's file suffix, and what it is.
FORMATS = {
    "html": (".html", "A page with names and chunks in colour"),
    "jsonl": (".jsonl", "A line for each document: its text, and its spans"),
}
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

    def prepare(self) -> None:
        if self.format not in FORMATS and not Path(self.format).is_file():
            hint = f"{nearest(self.format, FORMATS)}\nA stylesheet is named by its path."
            raise GrammarError(f'"{self.format}" is neither a format nor a file', None, hint)
        if self.format != "jsonl":
            self._stylesheet().check(dict(self.parameters))
        elif self.parameters:
            raise GrammarError("jsonl takes no --param")

    def _stylesheet(self) -> Stylesheet:
        return _stylesheet(bundled("xslt") / f"{self.format}.xsl" if self.format in FORMATS else Path(self.format))

    @property
    def suffix(self) -> str:
        return FORMATS[self.format][0] if self.format in FORMATS else self._stylesheet().suffix

    def __call__(self, source: Input) -> Outcome:
        draft = draft_of(source.load(self.encoding))
        is_plain = self.plain or self.format in FORMATS
        root = plain_view(draft.reading(View(reading=self.reading)), source.language) if is_plain else draft.tree().root
        if self.format == "jsonl":
            return Outcome(_jsonl(root))
        return Outcome(bytes(self._stylesheet().apply(root, dict(self.parameters), draft.name)))


def _jsonl(corpus: Element) -> bytes:
    lines = []
    for number, document in enumerate(corpus, 1):
        name = Path(corpus.get("file", "")).stem + (f".{number}" if len(corpus) > 1 else "")
        spans = [
            [int(e.attrib["start"]), int(e.attrib["end"]), e.get("class")] for e in document.iterfind(".//*[@class]")
        ]
        record = {
            "id": document.get("id", name),
            "text": "".join(document.itertext()),
            "spans": [span for span in spans if span[0] != span[1]],
        }
        lines.append(json.dumps(record, ensure_ascii=False) + "\n")
    return "".join(lines).encode()

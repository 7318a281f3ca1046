"""The task that searches a file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clarkpy.corpus.inputs import Input
from clarkpy.corpus.query.hits import Hits, XPathHits
from clarkpy.corpus.query.layout import entry
from clarkpy.corpus.running import Outcome
from clarkpy.corpus.spool import Spool
from clarkpy.document.document import Document
from clarkpy.document.source import keeping_trees
from clarkpy.document.xpath import XPath

if TYPE_CHECKING:
    from clarkpy.document.portions import Portions

_compiled = cache(XPath)


@cache
def _search(expression: str, is_pattern: bool, value: str | None) -> Callable[[Document, Path | None], Hits]:
    if not is_pattern:
        return partial(XPathHits, XPath(expression))
    from clarkpy.corpus.query.patterns import PatternHits, SearchPattern

    return partial(PatternHits, SearchPattern(expression, value))


@dataclass(frozen=True)
class Query:
    expression: str
    pattern: bool = False
    value: str | None = None
    format: str = "bare"
    width: int = 40
    sort: str | None = None
    count: bool = False
    group_by: tuple[str, ...] = ()
    reading: Path | None = None
    encoding: str | None = None

    def prepare(self) -> None:
        _search(self.expression, self.pattern, self.value)
        for expression in self.group_by:
            _compiled(expression)

    def hits(self, document: Document) -> Hits:
        """`hits(document).rows(width)` is the concordance of a document in memory."""
        return _search(self.expression, self.pattern, self.value)(document, self.reading)

    def __call__(self, source: Input) -> Outcome:
        """The payload is a number, a frequency list, the rows to sort, or else the entries to print.

        For a huge file, it is a spool of such payloads.
        """
        with keeping_trees(not self.pattern):
            if portions := source.portions(self.encoding, self.reading, self._objection):
                return Outcome(payload=Spool(portions.map(lambda p: self._payload(p.document, p.lines_before))))
            document = source.load(self.encoding)
        return Outcome(payload=self._payload(document))

    def _objection(self, portions: Portions) -> str:
        paths = [] if self.pattern else [_compiled(self.expression)]
        return (
            ""
            if portions.reach.allows(paths, map(_compiled, self.group_by))
            else "the XPath may look beyond one document"
        )

    def _payload(self, document: Document, lines_before: int = 0) -> Any:
        hits = self.hits(document)
        if self.count:
            return len(hits)
        if self.group_by:
            return Counter(zip(*(hits.values(_compiled(key)) for key in self.group_by), strict=True))
        if self.format == "bare" and not self.sort:
            return hits.keys("text-of")
        rows = hits.rows(self.width if self.sort or self.format in ("kwic", "tsv", "json") else 0)
        if lines_before:
            rows = [row._replace(line=row.line and row.line + lines_before) for row in rows]
        shown = rows
        if self.format == "xml":
            shown = [row._replace(match=markup) for row, markup in zip(rows, hits.markup(), strict=True)]
        entries = [entry(row, self.format, self.width) for row in shown]
        return list(zip(rows, entries, strict=True)) if self.sort else entries

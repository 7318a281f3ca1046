"""The task that searches a file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from clarkpy.corpus.inputs import Input
from clarkpy.corpus.query.hits import Hits, XPathHits
from clarkpy.corpus.query.layout import entry
from clarkpy.corpus.running import Outcome
from clarkpy.document.document import Document
from clarkpy.document.source import keeping_trees
from clarkpy.document.xpath import XPath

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
        """The payload is a number, a frequency list, the rows to sort, or else the entries to print."""
        with keeping_trees(not self.pattern):
            document = source.load(self.encoding)
        hits = self.hits(document)
        if self.count:
            return Outcome(payload=len(hits))
        if self.group_by:
            return Outcome(payload=Counter(zip(*(hits.values(_compiled(key)) for key in self.group_by), strict=True)))
        if self.format == "bare" and not self.sort:
            return Outcome(payload=hits.keys("text-of"))
        rows = hits.rows(self.width if self.sort or self.format in ("kwic", "tsv", "json") else 0)
        shown = rows
        if self.format == "xml":
            shown = [row._replace(match=markup) for row, markup in zip(rows, hits.markup(), strict=True)]
        entries = [entry(row, self.format, self.width) for row in shown]
        return Outcome(payload=list(zip(rows, entries, strict=True)) if self.sort else entries)

"""The task that evaluates an XPath on a document."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from clarkpy.corpus.inputs import Input
from clarkpy.corpus.passages import Passages
from clarkpy.corpus.running import Outcome
from clarkpy.document.document import draft_of
from clarkpy.document.tree import Element
from clarkpy.document.view import View
from clarkpy.document.xpath import XPath, string_of

_compiled = cache(XPath)


@dataclass(frozen=True)
class Query:
    expression: str
    reading: Path | None = None
    encoding: str | None = None

    def prepare(self) -> None:
        _compiled(self.expression)

    def __call__(self, source: Input) -> Outcome:
        """The payload is the text of each result. The pieces of one element are one result."""
        draft = draft_of(source.load(self.encoding))
        tree = draft.tree()
        results = _compiled(self.expression).select(tree)
        has_elements = any(isinstance(result, Element) for result in results)
        passages = Passages(draft.reading(View(reading=self.reading))) if has_elements else None
        texts: dict[object, str] = {}
        for index, result in enumerate(results):
            if passages and isinstance(result, Element) and (node := tree.nodes.get(result)):
                item = passages.items.get(node)
                texts[item if item and len(item.nodes) > 1 else index] = passages.text(node)
            else:
                texts[index] = " ".join(string_of(result).split())
        return Outcome(payload=list(texts.values()))

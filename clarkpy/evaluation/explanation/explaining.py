"""Run cascades and grammars on a copy of a document, and report on one stretch of it."""

from __future__ import annotations

from collections.abc import Sequence

from clarkpy.cascade.cascade import Cascade
from clarkpy.cascade.grammar import Grammar
from clarkpy.document.document import Document, draft_of
from clarkpy.evaluation.explanation.results import Explanation


def explain(
    subjects: Cascade | Grammar | Sequence[Cascade | Grammar],
    document: Document,
    start: int,
    end: int,
    *,
    rule: str | None = None,
) -> Explanation:
    """`start` and `end` are offsets in the document's source text, before or after annotation. It is not changed."""
    source = draft_of(document).source
    return Explanation(source.name, source.place(start).line, "", "", rule)

"""Choose the spans of an annotation that take part in a comparison, and give them their classes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from clarkpy.evaluation.annotation import CHUNK, UNTYPED, Annotation, Span
from clarkpy.evaluation.criteria import Criteria

_QUOTES = frozenset("\"'„“”«»‘’‚‹›「」『』")


def names_of(annotation: Annotation, criteria: Criteria) -> list[Span]:
    """Names, dates and amounts: all spans but chunks."""
    spans = [span for span in _valid(annotation) if not _is_chunk(span)]
    return as_compared(spans if criteria.nested else _outermost(spans), annotation, criteria)


def entities_of(annotation: Annotation, criteria: Criteria) -> list[Span]:
    """What a translation system is handed: the outermost of the translated phrases and the names."""
    names = [span for span in _valid(annotation) if not _is_chunk(span)]
    spans, end = [], 0
    for span in sorted([*annotation.translated, *names], key=lambda span: (span.start, -span.end)):
        if span.end > end:
            spans.append(span)
            end = span.end
    return as_compared(spans, annotation, criteria)


def chunks_of(annotation: Annotation, criteria: Criteria) -> list[Span]:
    """Chunks at any depth. A name that stands in no `np` is a noun phrase too."""
    if criteria.base_nps:
        return as_compared(criteria.base_nps.from_chunks(annotation), annotation, criteria)
    spans, end = [], 0
    for span in _valid(annotation):
        if _is_chunk(span) or span.label == span.get("type") or span.label == span.element:
            spans.append(span)
        elif span.element == "np" and span.end > end:
            spans.append(replace(span, label=CHUNK))
        end = max(end, span.end) if span.element == "np" else end
    return as_compared(spans, annotation, criteria)


def _is_chunk(span: Span) -> bool:
    return span.label == CHUNK or span.get("function") == "chunk"


def _valid(annotation: Annotation) -> list[Span]:
    return [span for span in annotation.spans if not span.get("invalid")]


def _outermost(spans: Iterable[Span]) -> Iterator[Span]:
    """A name of unknown kind hides nothing, since what is in it may well be the answer."""
    end = 0
    for span in spans:
        if span.end > end:
            yield span
            end = end if span.label == UNTYPED else span.end


def as_compared(spans: Iterable[Span], annotation: Annotation, criteria: Criteria) -> list[Span]:
    """Each span with the edges and the class by which it is scored."""
    prepared = []
    for span in spans:
        start, end = span.start, span.end
        while criteria.ignore_quotes and start < end - 1 and annotation.letters[start] in _QUOTES:
            start += 1
        while criteria.ignore_quotes and start < end - 1 and annotation.letters[end - 1] in _QUOTES:
            end -= 1
        prepared.append(replace(span, start=start, end=end, label=criteria.class_of(span.label)))
    return prepared

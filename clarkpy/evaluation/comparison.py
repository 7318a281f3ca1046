"""Pair the spans and tokens of two annotations of one text. The order of the spans plays no part."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from clarkpy.errors import DocumentError, Place
from clarkpy.evaluation.annotation import Annotation, Span, Token
from clarkpy.evaluation.criteria import Criteria


@dataclass(frozen=True)
class Pair:
    """A gold span with the found one that overlaps it, or either alone."""

    gold: Span | None
    found: Span | None
    boundary_fits: bool = False
    class_fits: bool = False

    @property
    def is_right(self) -> bool:
        return self.boundary_fits and self.class_fits

    @property
    def extent(self) -> tuple[int, int]:
        spans = [span for span in (self.gold, self.found) if span]
        return min(span.start for span in spans), max(span.end for span in spans)


def require_same_text(gold: Annotation, found: Annotation) -> None:
    """White space aside."""
    if gold.letters == found.letters:
        return
    letters = enumerate(zip(gold.letters, found.letters, strict=False))
    at = next((at for at, (one, other) in letters if one != other), min(len(gold.letters), len(found.letters)))
    lines = [f"{annotation.file}{_shown(annotation, at)}" for annotation in (gold, found)]
    raise DocumentError(f"the text differs from that of {found.file}", Place(gold.file), "\n".join(lines))


def _shown(annotation: Annotation, at: int) -> str:
    if at >= len(annotation.letters):
        return " ends here"
    passage = annotation.passage(at, at + 1)
    document = f", document {passage.document}" if passage.document else ""
    return f"{document}, character {passage.start + 1}: {passage.before}[{passage.text}]{passage.after}"


def pair_spans(gold: Iterable[Span], found: Iterable[Span], text: Annotation, criteria: Criteria) -> list[Pair]:
    """Each span in exactly one pair, in the order of the text. Tolerances count the tokens of `text`.

    Right pairs are made first, then those with the right boundary, then those with the right class, then any that
    overlap; among equals, the closest.
    """
    ignored = {criteria.class_of(label) for label in criteria.ignore}
    gold = list(gold)
    wanted = _distinct(span for span in gold if span.label not in ignored)
    exempt = {(span.start, span.end) for span in gold if span.label in ignored} - {(s.start, s.end) for s in wanted}
    offered = _distinct(s for s in found if s.label not in ignored and (s.start, s.end) not in exempt)
    lineages = {label: criteria.lineage(label) for label in {span.label for span in offered}}
    boundaries = {label: criteria.boundary_of(label) for label in {span.label for span in wanted}}
    candidates = []
    for one, other in _overlapping(wanted, offered):
        left, right = _tokens_apart(text, other.start, one.start), _tokens_apart(text, one.end, other.end)
        fits = boundaries[one.label].allows(left, right), one.label in lineages[other.label]
        candidates.append((not fits[0], not fits[1], abs(left) + abs(right), one.label != other.label, one, other))
    pairs, free_gold, free_found = [], set(wanted), set(offered)
    for boundary_differs, class_differs, _, _, one, other in sorted(candidates):
        if one in free_gold and other in free_found:
            free_gold.remove(one)
            free_found.remove(other)
            pairs.append(Pair(one, other, not boundary_differs, not class_differs))
    pairs += [Pair(span, None) for span in sorted(free_gold)] + [Pair(None, span) for span in sorted(free_found)]
    return sorted(pairs, key=lambda pair: pair.extent)


def _distinct(spans: Iterable[Span]) -> list[Span]:
    return list({(span.start, span.end, span.label): span for span in sorted(spans)}.values())


def _overlapping(gold: list[Span], found: list[Span]) -> Iterator[tuple[Span, Span]]:
    starts, reach = [span.start for span in found], list(accumulate((span.end for span in found), max))
    for span in gold:
        nearby = found[bisect_left(reach, span.start + 1) : bisect_left(starts, span.end)]
        yield from ((span, other) for other in nearby if other.end > span.start)


def _tokens_apart(text: Annotation, first: int, second: int) -> int:
    """Part of a token counts as one. Below zero if `second` comes first."""
    return len(text.tokens_between(first, second)) - len(text.tokens_between(second, first))


def pair_tokens(gold: Annotation, found: Annotation) -> Iterator[tuple[Token, Token | None]]:
    """Each gold token, with the found one that has the same edges."""
    by_edges = {token[:2]: token for token in found.tokens}
    return ((token, by_edges.get(token[:2])) for token in gold.tokens)

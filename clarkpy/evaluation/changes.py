"""Find the phrases that differ between two annotations of one text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from clarkpy.evaluation.annotation import Annotation, Passage, Span
from clarkpy.evaluation.comparison import Pair, pair_spans, require_same_text
from clarkpy.evaluation.criteria import Criteria

#: Kinds of change, in the order of reports.
KINDS = ("added", "lost", "retyped", "resized", "altered")
NO_RULE = "(no rule named)"
#: Identifiers are renumbered, and a model's confidence drifts, with changes elsewhere in the text.
_UNSTEADY = frozenset({"corresp", "cert"})


@dataclass(frozen=True)
class Mention:
    """A phrase in one of the two annotations."""

    label: str
    text: str
    rule: str
    #: Whether the gold agrees. None where there is no gold, or the phrase is not scored.
    is_right: bool | None = None


@dataclass(frozen=True)
class Change:
    kind: str
    file: str
    #: In an XML file; None in other formats.
    line: int | None
    passage: Passage
    old: Mention | None
    new: Mention | None
    #: Of an altered phrase: each feature that differs, with its old and its new value.
    features: tuple[tuple[str, str, str], ...] = ()

    @property
    def rule(self) -> str:
        """The rule of the new phrase, or else that of the old one."""
        return next((mention.rule for mention in (self.new, self.old) if mention and mention.rule), NO_RULE)

    @property
    def effect(self) -> str:
        """By the gold: `better`, `worse`, or nothing."""
        old, new = (0 if not m or m.is_right is None else 1 if m.is_right else -1 for m in (self.old, self.new))
        return "better" if new > old else "worse" if new < old else ""


@dataclass(frozen=True)
class Version:
    annotation: Annotation
    #: Whether the gold agrees with a span.
    judge: Callable[[Span], bool | None]

    @property
    def spans(self) -> list[Span]:
        return [span for span in self.annotation.spans if not span.get("invalid")]

    def mention(self, span: Span | None) -> Mention | None:
        if span is None:
            return None
        return Mention(span.label, self.annotation.text(span.start, span.end), span.rule, self.judge(span))


def changes_between(old: Version, new: Version, file: str, line_of: Callable[[int], int | None]) -> Iterator[Change]:
    """In the order of the text. A phrase that only comes from another rule has not changed."""
    require_same_text(old.annotation, new.annotation)
    for pair in _related(pair_spans(old.spans, new.spans, new.annotation, Criteria())):
        features = _altered(pair.gold, pair.found) if pair.gold and pair.found and pair.is_right else ()
        if features or not pair.is_right:
            place = file, line_of(pair.extent[0]), new.annotation.passage(*pair.extent)
            yield Change(_kind(pair), *place, old.mention(pair.gold), new.mention(pair.found), features)


def _related(pairs: list[Pair]) -> Iterator[Pair]:
    """Two phrases that overlap, and share neither their edges nor their class, are not one phrase that changed."""
    for pair in pairs:
        if pair.gold and pair.found and not (pair.boundary_fits or pair.class_fits):
            yield from (Pair(pair.gold, None), Pair(None, pair.found))
        else:
            yield pair


def _kind(pair: Pair) -> str:
    if not (pair.gold and pair.found):
        return "lost" if pair.gold else "added"
    return "altered" if pair.is_right else "retyped" if pair.boundary_fits else "resized"


def _altered(old: Span, new: Span) -> tuple[tuple[str, str, str], ...]:
    def values(span: Span, name: str) -> str:
        return " | ".join(value for feature, value in span.features if feature == name)

    names = sorted({name for name, _ in (*old.features, *new.features)} - _UNSTEADY)
    compared = ((name, values(old, name), values(new, name)) for name in names)
    return tuple(feature for feature in compared if feature[1] != feature[2])

"""Turn the pairs of one file into what scores and reports need, so that its text can be let go."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from clarkpy.evaluation.annotation import Annotation, Passage, Span, Token
from clarkpy.evaluation.comparison import Pair, pair_tokens
from clarkpy.evaluation.criteria import Criteria
from clarkpy.evaluation.translations import Judgement

#: The kinds of name in Osenova and Kolkovska, "Combining the named-entity recognition task and NP chunking strategy
#: for robust pre-processing", section 3.3.
KINDS = ("capitalised words", "phrase", "one word")
LENGTHS = ("1", "2", "3", "4", "5+")
FEATURES = ("gram", "lemma", "when", "value", "unit", "quantity")
_NO_NAMES = frozenset({"NP", "DATE", "TIME", "MONEY", "PERCENT"})
_PUNCTUATION = "(punctuation)"


@dataclass(frozen=True)
class Side:
    """The gold or the found span of a pair."""

    #: Its class, then those above that.
    classes: tuple[str, ...]
    text: str
    length: str
    kind: str
    rule: str


@dataclass(frozen=True)
class Finding:
    gold: Side | None
    found: Side | None
    boundary_fits: bool
    class_fits: bool
    #: For a right pair: each feature that the gold gives, its value, the found one, and whether they agree.
    features: tuple[tuple[str, str, str, bool], ...]
    #: Where there is something to show.
    passage: Passage | None

    @property
    def is_right(self) -> bool:
        return self.boundary_fits and self.class_fits


@dataclass
class Findings:
    file: str
    spans: list[Finding] = field(default_factory=list)
    entities: list[Judgement] = field(default_factory=list)
    #: For `tag` and `lemma`: how many gold tokens have one, and how many found tokens do.
    expected: Counter[str] = field(default_factory=Counter)
    given: Counter[str] = field(default_factory=Counter)
    #: The key, the gold value, the found one, and the place.
    wrong_tokens: list[tuple[str, str, str, Passage]] = field(default_factory=list)

    def add_spans(self, pairs: Iterable[Pair], text: Annotation, criteria: Criteria, features: Collection[str]) -> None:
        for pair in pairs:
            gold, found = (_side(span, text, criteria) if span else None for span in (pair.gold, pair.found))
            compared = []
            if pair.is_right and pair.gold and pair.found and found:
                for name in features:
                    if expected := pair.gold.get(name):
                        # A name without a base form is its own.
                        value = pair.found.get(name) or (found.text if name == "lemma" else "")
                        compared.append((name, expected, value, _agree(name, expected, value)))
            is_plain = pair.is_right and all(agrees for *_, agrees in compared)
            passage = None if is_plain else text.passage(*pair.extent)
            self.spans.append(Finding(gold, found, pair.boundary_fits, pair.class_fits, tuple(compared), passage))

    def add_tokens(self, gold: Annotation, found: Annotation, key: str) -> None:
        """Score `tag` or `lemma`."""
        if not any(getattr(token, key) for token in gold.tokens):
            return
        self.given[key] = sum(bool(getattr(token, key)) for token in found.tokens)
        for one, other in pair_tokens(gold, found):
            if expected := _value(one, key):
                self.expected[key] += 1
                value = _value(other, key) if other else "(another token)"
                if not _agree(key, expected, value):
                    self.wrong_tokens.append((key, expected, value, gold.passage(one.start, one.end)))


def _value(token: Token, key: str) -> str:
    if token.is_punctuation:
        return _PUNCTUATION if key == "tag" else ""
    return token.tag if key == "tag" else token.lemma


def _agree(feature: str, gold: str, found: str) -> bool:
    return gold == found or (feature == "lemma" and gold.casefold() == found.casefold())


def _side(span: Span, annotation: Annotation, criteria: Criteria) -> Side:
    text = annotation.text(span.start, span.end)
    length = LENGTHS[min(len(annotation.tokens_between(span.start, span.end)), len(LENGTHS)) - 1]
    kind = "" if span.label in _NO_NAMES else _kind(text)
    return Side(criteria.lineage(span.label), text, length, kind, span.rule)


def _kind(text: str) -> str:
    initials = [initial for word in text.split() if (initial := next(filter(str.isalnum, word), ""))]
    if len(initials) < 2:
        return KINDS[2]
    return KINDS[0] if all(initial.isupper() for initial in initials) else KINDS[1]

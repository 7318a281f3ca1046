"""What the names of one document say about its other words: the ways to mention each, and their weight."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice, product
from operator import attrgetter
from typing import NamedTuple

from clarkpy.document.items import PUNCTUATION, Item, Phrase, Token, form_of
from clarkpy.document.markup import UNTYPED_NAME
from clarkpy.stages.acronyms import Acronyms
from clarkpy.stages.lexicon import Lexicon, Matching

GUESS = {"cert": "low"}
#: The most tokens in a mention, and in a name that has parts.
LONGEST, _MOST_PARTS = 20, 7
_MOST_INFLECTIONS = 32
_START = attrgetter("start")


class Weight(IntEnum):
    """Heavier evidence decides alone. A guess at a full name says more than a guess at one word of it."""

    UNTYPED = 0
    GUESS = 1
    SHORT_OF_GUESS = 2
    SHORT = 3
    WHOLE = 4
    EDITOR = 5


class Variant(NamedTuple):
    """A way to mention a name."""

    text: str
    type: str
    weight: Weight

    @property
    def is_short(self) -> bool:
        return self.weight in (Weight.SHORT, Weight.SHORT_OF_GUESS)


def is_guess(name: Item) -> bool:
    """An editor's doubt is not ours to settle, so only a cascade's names are guesses."""
    return bool(name.mark) and (name.label == UNTYPED_NAME or name.get("cert") == GUESS["cert"])


@dataclass(frozen=True)
class Variation:
    """How the names of a language vary."""

    matching: Matching
    #: Types of name.
    parts: Sequence[str]
    inflected: Sequence[str]
    acronyms: Sequence[str]
    #: Forms in small letters.
    identifiers: frozenset[str]
    legal_forms: frozenset[str]
    small_words: frozenset[str]

    def short_forms(self, name: Phrase, acronyms: Acronyms) -> Iterator[Sequence[Token] | str]:
        tokens = name.tokens()
        count = len(tokens)
        if name.type in self.parts and 1 < count <= _MOST_PARTS:
            full = [t.form[:1].isupper() and t.form[-1].isalpha() and len(t.form) > 1 for t in tokens]
            for start in range(count):
                ends = range(start + 1, count + (start > 0))
                yield from (tokens[start:end] for end in ends if full[start] and full[end - 1])
            if count > 2 and full[0] and full[-1]:
                yield tokens[0], tokens[-1]
        elif 0 < len(bare := self._bare(tokens)) < count and bare[0].form[:1].isupper() and len(form_of(bare)) > 1:
            yield bare
        if name.type in self.acronyms:
            for end, letters in acronyms.spelled(tokens, 0):
                yield from acronyms.forms[letters] if end == count else ()

    def _bare(self, tokens: Sequence[Token]) -> Sequence[Token]:
        """A name without its quotes, its legal form, and the identifier that opens it."""
        kept = [t.kind != PUNCTUATION and t.form.lower() not in self.legal_forms for t in tokens]
        start = next((at for at, t in enumerate(tokens) if kept[at] and t.form.lower() not in self.identifiers), 0)
        end = next((at + 1 for at in reversed(range(len(tokens))) if kept[at]), 0)
        return tokens[start:end]

    def inflections(self, tokens: Sequence[Token]) -> Iterator[str]:
        """The words with and without their endings. The first word varies fastest, so the limit spares it."""
        each = [[v + " " * t.space for v in self.matching.variants(t.form, t.lemma)] for t in reversed(tokens)]
        return ("".join(reversed(words)) for words in islice(product(*each), _MOST_INFLECTIONS))


class Evidence:
    def __init__(self, variation: Variation, names: Iterable[Phrase], acronyms: Acronyms) -> None:
        matching = variation.matching
        self._variation = variation
        self._exact = Lexicon[Variant](Matching(matching.case))
        self._inflected = Lexicon[Variant](matching) if matching.endings or matching.lemmas else None
        #: Whether a mention may start with a small letter. Most words do, and so most need no look-up.
        self._starts_small = matching.case == "ignore"
        #: In the order of the text.
        self._names: dict[Variant, list[Phrase]] = {}
        #: For each name, the first with the same words, type and weight.
        self._first: dict[Phrase, Phrase] = {}
        firsts: dict[Variant, tuple[Phrase, list[Sequence[Token] | str]]] = {}
        for name in sorted(names, key=_START):
            tokens = name.tokens()
            if len(tokens) > LONGEST or all(t.form.islower() or not t.form[:1].isalpha() for t in tokens):
                continue
            whole = Variant(form_of(tokens), name.type, _weight(name))
            if whole not in firsts:
                is_typed = name.type != UNTYPED_NAME
                firsts[whole] = name, list(variation.short_forms(name, acronyms)) if is_typed else []
            self._first[name], short_forms = firsts[whole]
            self.add(name, tokens, whole.weight)
            for words in short_forms:
                self.add(name, words, Weight.SHORT_OF_GUESS if is_guess(name) else Weight.SHORT)

    def add(self, name: Phrase, words: Sequence[Token] | str, weight: Weight) -> None:
        """Let some words stand for a name. Tokens may be inflected, and a text may not."""
        variant = Variant(words if isinstance(words, str) else form_of(words), name.type, weight)
        if variant not in self._names:
            self._starts_small |= variant.text[:1].islower()
            self._exact.add(variant.text, variant)
            if self._inflected and name.type in self._variation.inflected and not isinstance(words, str):
                for text in self._variation.inflections(words):
                    self._inflected.add(text, variant)
        self._names.setdefault(variant, []).append(name)

    def find(self, tokens: Sequence[Token]) -> dict[tuple[Token, Token], list[Variant]]:
        """The variants that fit, by the first and the last token of each mention."""
        found: dict[tuple[Token, Token], list[Variant]] = {}
        starts = [at for at, token in enumerate(tokens) if self._starts_small or not token.form[:1].islower()]
        for lexicon in filter(None, (self._exact, self._inflected)):
            for start, length, variant in lexicon.find(tokens, starts):
                if variant not in (known := found.setdefault((tokens[start], tokens[start + length - 1]), [])):
                    known.append(variant)
        return found

    def decide(self, variants: list[Variant], own_type: str) -> Variant:
        """A variant of the greatest weight, and of the type that most names of that weight have."""
        votes: Counter[tuple[Weight, str]] = Counter()
        for variant in variants:
            votes[variant.weight, variant.type] += len(self._names[variant])
        return max(variants, key=lambda v: (v.weight, votes[v.weight, v.type], v.type == own_type))

    def full_mention(self, variants: list[Variant], kind: str, offset: int) -> Phrase:
        """The name that a mention at this offset repeats: a longer one if it can be, and the one last used."""
        names = self._names[max((v for v in variants if v.type == kind), key=lambda v: (v.is_short, v.weight))]
        return self._first[names[max(bisect_left(names, offset, key=_START) - 1, 0)]]


def _weight(name: Phrase) -> Weight:
    if name.type == UNTYPED_NAME:
        return Weight.UNTYPED
    return Weight.GUESS if is_guess(name) else Weight.WHOLE if name.mark else Weight.EDITOR

"""What the names of one document say about its other words: the ways to mention each, and their weight."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice, product
from operator import attrgetter
from typing import NamedTuple

from clarkpy.document.items import PUNCTUATION, Features, Item, Phrase, Token, form_of
from clarkpy.document.markup import UNTYPED_NAME
from clarkpy.stages.acronyms import Acronyms
from clarkpy.stages.lexicon import Lexicon, Matching
from clarkpy.stages.run import is_name

GUESS = {"cert": "low"}
#: The most tokens in a mention, and in a name that has parts.
LONGEST, _MOST_PARTS = 20, 7
_MOST_INFLECTIONS = 32
_START = attrgetter("start")
#: A form, its lemma, and whether a space follows.
_Word = tuple[str, str, bool]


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
    #: As `kind_of` gives it.
    type: str
    weight: Weight

    @property
    def is_short(self) -> bool:
        return self.weight in (Weight.SHORT, Weight.SHORT_OF_GUESS)


def is_guess(name: Item) -> bool:
    """An editor's doubt is not ours to settle, so only a cascade's names are guesses."""
    return bool(name.mark) and (name.label == UNTYPED_NAME or name.get("cert") == GUESS["cert"])


def kind_of(phrase: Phrase) -> str:
    """The type of a name. For any other phrase, its element and its type, with a space between."""
    return phrase.type if is_name(phrase) else f"{phrase.name} {phrase.type}"


def is_caseless(form: str) -> bool:
    """Whether a word begins in a script that has no capitals."""
    first = form[:1]
    return first.isalpha() and not (first.isupper() or first.islower())


def _may_open_name(form: str) -> bool:
    return form[:1].isupper() or is_caseless(form)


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
    #: The features in which grammars declare variants, in small letters.
    features: frozenset[str]
    #: The fewest characters in a mention.
    shortest: int

    def declared(self, phrase: Phrase) -> list[str]:
        """The variants that the grammar gave a phrase, in any of its analyses."""
        values = (value for fs in phrase.features for name, value in fs.values if name.lower() in self.features)
        return [" ".join(text.split()) for value in values for text in _strings(value) if text.strip()]

    def short_forms(self, name: Phrase, acronyms: Acronyms) -> Iterator[Sequence[Token] | str]:
        tokens = name.tokens()
        count = len(tokens)
        if name.type in self.parts and 1 < count <= _MOST_PARTS:
            full = [_may_open_name(t.form) and t.form[-1].isalpha() and len(t.form) > 1 for t in tokens]
            for start in range(count):
                ends = range(start + 1, count + (start > 0))
                yield from (tokens[start:end] for end in ends if full[start] and full[end - 1])
            if count > 2 and full[0] and full[-1]:
                yield tokens[0], tokens[-1]
        elif 0 < len(bare := self._bare(tokens)) < count and _may_open_name(bare[0].form) and len(form_of(bare)) > 1:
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

    def inflections(self, words: Sequence[_Word]) -> Iterator[str]:
        """The words with and without their endings. The first word varies fastest, so the limit spares it."""
        each = [[v + " " * space for v in self.matching.variants(form, lemma)] for form, lemma, space in words[::-1]]
        return ("".join(reversed(words)) for words in islice(product(*each), _MOST_INFLECTIONS))


def _strings(value: str | Features) -> Iterator[str]:
    """A string, or those in a list or among alternatives."""
    if isinstance(value, str):
        yield value
    else:
        for _, inner in value.values:
            yield from _strings(inner)


class Evidence:
    def __init__(
        self, variation: Variation, names: Iterable[Phrase], acronyms: Acronyms, declared: Mapping[Phrase, list[str]]
    ) -> None:
        """`declared` has the variants that grammars gave to names and to other phrases."""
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
        for name in sorted(dict.fromkeys([*names, *declared]), key=_START):
            tokens = name.tokens()
            is_plain = all(t.form.islower() or not t.form[:1].isalpha() for t in tokens)
            is_proper = is_name(name) and len(tokens) <= LONGEST and not is_plain
            if not (is_proper or name in declared):
                continue
            whole = Variant(form_of(tokens), kind_of(name), _weight(name))
            if whole not in firsts:
                has_short = is_proper and name.type != UNTYPED_NAME
                firsts[whole] = name, list(variation.short_forms(name, acronyms)) if has_short else []
            self._first[name], short_forms = firsts[whole]
            self._add_tokens(name, tokens, whole.weight)
            short = Weight.SHORT_OF_GUESS if is_guess(name) else Weight.SHORT
            for words in short_forms:
                self._add_tokens(name, words, short)
            for text in declared.get(name, ()):
                self._add_declared(name, text, Weight.UNTYPED if whole.type == UNTYPED_NAME else short)

    def _add_tokens(self, name: Phrase, tokens: Sequence[Token] | str, weight: Weight) -> None:
        """Tokens may be inflected, and an acronym may not."""
        if isinstance(tokens, str):
            self._add(name, tokens, (), weight)
        else:
            self._add(name, form_of(tokens), [(t.form, t.lemma, t.space) for t in tokens], weight)

    def _add_declared(self, name: Phrase, text: str, weight: Weight) -> None:
        tokens = name.tokens()
        lemmas = {token.form: token.lemma for token in tokens}
        # A rule joins words with spaces, which a script without capitals may not write.
        joined = re.sub(r"(?<=(.)) (?=(.))", lambda gap: "" if any(map(is_caseless, gap.groups())) else " ", text)
        for spelled in dict.fromkeys((text, joined)) if form_of(tokens) not in (text, joined) else ():
            self._add(name, spelled, [(form, lemmas.get(form, ""), True) for form in spelled.split()], weight)

    def _add(self, name: Phrase, text: str, words: Sequence[_Word], weight: Weight) -> None:
        """Let a text stand for a name, and its words in any inflection."""
        if len(text) < self._variation.shortest:
            return
        variant = Variant(text, kind_of(name), weight)
        if variant not in self._names:
            self._starts_small |= text[:1].islower()
            self._exact.add(text, variant)
            if self._inflected and words and (name.type in self._variation.inflected or not is_name(name)):
                for inflected in self._variation.inflections(words):
                    self._inflected.add(inflected, variant)
        if (names := self._names.setdefault(variant, []))[-1:] != [name]:
            names.append(name)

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

"""What the names of one document say about its other words: the ways to mention each, and their weight."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import islice, product
from operator import attrgetter

from clarkpy.document.items import PUNCTUATION, Features, Item, Phrase, Token, form_of
from clarkpy.document.markup import UNTYPED_NAME
from clarkpy.stages.acronyms import Acronyms
from clarkpy.stages.lexicon import Entries, Lexicon, Matching
from clarkpy.stages.run import is_name

GUESS = {"cert": "low"}
#: The most tokens in a mention, and in a name that has parts.
LONGEST, _MOST_PARTS = 20, 7
_MOST_INFLECTIONS = 32
_START, _FULLNESS = attrgetter("start"), attrgetter("is_short", "weight")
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


@dataclass(eq=False, slots=True)
class Variant:
    """A way to mention some names of one type."""

    #: As `kind_of` gives it.
    type: str
    weight: Weight
    is_short: bool
    #: In the order of the text.
    names: list[Phrase] = field(default_factory=list)


_SHORT_WEIGHTS = Weight.SHORT, Weight.SHORT_OF_GUESS
#: A text, with the type and the weight of the names that it stands for.
_Wording = tuple[str, str, Weight]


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
        self,
        variation: Variation,
        names: Mapping[Phrase, Sequence[Token]],
        acronyms: Acronyms,
        declared: Mapping[Phrase, list[str]],
    ) -> None:
        """`names` has the tokens of each, and `declared` the variants that grammars gave to names and other phrases."""
        matching = variation.matching
        self._variation, self._acronyms = variation, acronyms
        self._exact, self._inflected = Entries[Variant](matching.case), Entries[Variant](matching.case)
        self._inflects = bool(matching.endings or matching.lemmas)
        #: The small letters with which a variant starts.
        self._small_initials: set[str] = set()
        self._variants: dict[_Wording, Variant] = {}
        #: For each name, the first with the same words, type and weight.
        self._first: dict[Phrase, Phrase] = {}
        firsts: dict[_Wording, tuple[Phrase, list[Variant]]] = {}
        for name in sorted({**names, **declared}, key=_START):
            tokens = names.get(name) or name.tokens()
            is_proper = is_name(name) and len(tokens) <= LONGEST and _has_capital(tokens)
            if not (is_proper or name in declared):
                continue
            whole = form_of(tokens), kind_of(name), _weight(name)
            if (known := firsts.get(whole)) is None:
                known = firsts[whole] = name, self._own_variants(name, tokens, whole[2], is_proper)
            self._first[name], variants = known
            if name in declared:
                variants = list(dict.fromkeys([*variants, *self._declared_variants(name, declared[name])]))
            for variant in variants:
                variant.names.append(name)
        self._as_written = Lexicon(self._exact.close(), Matching(matching.case))
        self._in_any_form = Lexicon(self._inflected.close(), matching) if self._inflected.by_key else None

    def _own_variants(self, name: Phrase, tokens: Sequence[Token], weight: Weight, is_proper: bool) -> list[Variant]:
        found = [self._of_tokens(name, tokens, weight)]
        if is_proper and name.type != UNTYPED_NAME:
            short_forms = self._variation.short_forms(name, self._acronyms)
            found += [self._of_tokens(name, words, _short_weight(name)) for words in short_forms]
        return list(dict.fromkeys(filter(None, found)))

    def _of_tokens(self, name: Phrase, tokens: Sequence[Token] | str, weight: Weight) -> Variant | None:
        """Tokens may be inflected, and an acronym may not."""
        if isinstance(tokens, str):
            return self._variant(name, tokens, (), weight)
        return self._variant(name, form_of(tokens), [(t.form, t.lemma, t.space) for t in tokens], weight)

    def _declared_variants(self, name: Phrase, texts: Iterable[str]) -> Iterator[Variant]:
        tokens = name.tokens()
        lemmas = {token.form: token.lemma for token in tokens}
        weight = Weight.UNTYPED if kind_of(name) == UNTYPED_NAME else _short_weight(name)
        for text in texts:
            # A rule joins words with spaces, which a script without capitals may not write.
            joined = re.sub(r"(?<=(.)) (?=(.))", lambda gap: "" if any(map(is_caseless, gap.groups())) else " ", text)
            for spelled in dict.fromkeys((text, joined)) if form_of(tokens) not in (text, joined) else ():
                words = [(form, lemmas.get(form, ""), True) for form in spelled.split()]
                if variant := self._variant(name, spelled, words, weight):
                    yield variant

    def _variant(self, name: Phrase, text: str, words: Sequence[_Word], weight: Weight) -> Variant | None:
        """Let a text stand for a name, and its words in any inflection. None if it is too short for that."""
        if len(text) < self._variation.shortest:
            return None
        kind = kind_of(name)
        if (variant := self._variants.get((text, kind, weight))) is None:
            variant = self._variants[text, kind, weight] = Variant(kind, weight, weight in _SHORT_WEIGHTS)
            if text[:1].islower():
                self._small_initials.add(text[0].casefold())
            self._exact.add(text, variant)
            if self._inflects and words and (name.type in self._variation.inflected or not is_name(name)):
                for inflected in self._variation.inflections(words):
                    self._inflected.add(inflected, variant)
        return variant

    def may_open(self, form: str) -> bool:
        """Most words start with a small letter, and so most need no look-up."""
        matching = self._variation.matching
        if matching.case == "ignore" or not form[:1].islower():
            return True
        if not self._small_initials:
            return False
        return matching.lemmas or matching.compounds != "whole" or form[0].casefold() in self._small_initials

    def openers(self, forms: Iterable[str]) -> set[str]:
        """Those of some forms with which a mention may start, even if a space follows."""
        forms = list(filter(self.may_open, forms))
        return self._as_written.openers(forms).union(self._in_any_form.openers(forms) if self._in_any_form else ())

    def mentions_at(self, tokens: Sequence[Token], start: int) -> dict[int, tuple[Variant, ...]]:
        """The variants that fit, by the length of each mention that starts here."""
        found = dict(self._as_written.entries_at(tokens, start))
        for length, variants in self._in_any_form.entries_at(tokens, start) if self._in_any_form else ():
            if (exact := found.setdefault(length, variants)) != variants:
                found[length] = tuple(dict.fromkeys(exact + variants))
        return found

    def decide(self, variants: Sequence[Variant], own_type: str) -> Variant:
        """A variant of the greatest weight, and of the type that most names of that weight have."""
        if len(variants) == 1:
            return variants[0]
        votes: dict[tuple[Weight, str], int] = defaultdict(int)
        for variant in variants:
            votes[variant.weight, variant.type] += len(variant.names)
        return max(variants, key=lambda v: (v.weight, votes[v.weight, v.type], v.type == own_type))

    def full_mention(self, variants: Sequence[Variant], kind: str, offset: int) -> Phrase:
        """The name that a mention at this offset repeats: a longer one if it can be, and the one last used."""
        best = variants[0] if len(variants) == 1 else max([v for v in variants if v.type == kind], key=_FULLNESS)
        names = best.names
        return self._first[names[max(bisect_left(names, offset, key=_START) - 1, 0)]]


def _has_capital(tokens: Iterable[Token]) -> bool:
    """A word in a script without capitals counts as one that has."""
    for token in tokens:  # noqa: SIM110 - a generator costs more than the test, which the first token mostly ends.
        if not token.form.islower() and token.form[:1].isalpha():
            return True
    return False


def _short_weight(name: Phrase) -> Weight:
    return Weight.SHORT_OF_GUESS if is_guess(name) else Weight.SHORT


def _weight(name: Phrase) -> Weight:
    if name.type == UNTYPED_NAME:
        return Weight.UNTYPED
    return Weight.GUESS if is_guess(name) else Weight.WHOLE if name.mark else Weight.EDITOR

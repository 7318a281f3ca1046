"""Show the items of a unit to rules over feature structures: each as a token, as words, as entries and as outputs."""

from __future__ import annotations

from collections.abc import Sequence

from clarkpy.document.items import (
    PUNCTUATION,
    UNDECIDED,
    UNKNOWN_TAG,
    WORD,
    Item,
    Lookup,
    Phrase,
    Token,
    form_of,
)
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.features.structures import Structure, structure
from clarkpy.matching.automata import Symbol, Symbols
from clarkpy.matching.matcher import LongEdge
from clarkpy.matching.memo import Memo
from clarkpy.matching.patterns import EDGE
from clarkpy.matching.readings import FORM, Offer, ReadingTests, Sketch
from clarkpy.matching.tracing import Edge, Edges
from clarkpy.notations.xtdl.signs import MORPH, Signs
from clarkpy.stages.values import Evaluate, by_boundary, long_entries

_Word = tuple[str, int, str, str, tuple[Lookup, ...]]
_ANALYSIS = frozenset({MORPH})
_FIRST_WORD = "first-word"


class Readings:
    """The counterpart of `Values`. Items with the same readings share one `Offer`, and all that is known of it."""

    def __init__(self, signs: Signs, tokenizer: Tokenizer, tests: ReadingTests, symbols: Symbols) -> None:
        self._signs, self._tokenizer, self._tests = signs, tokenizer, tests
        self._exact = signs.hierarchy.exact
        self._edge = frozenset({tests.number(EDGE)})
        self._reads_morphs = tests.reads(self._exact[MORPH])
        self._reads_first_words = _FIRST_WORD in self._exact
        self._symbols = Memo(symbols.of)
        self._words = Memo(self._word, 100_000)
        self._entries = Memo(self._entry, 20_000)
        self._phrases = Memo(self._phrase, 20_000)
        self._sketches = Memo(self._sketch, 20_000)
        self._opening = Memo(self._as_first_word, 20_000)
        self._listed = Memo(self._as_listed, 50_000)

    def _token(self, form: str, token_class: str) -> Structure:
        kind = Structure(self._exact[token_class])
        return Structure(self._exact["token"], (("SURFACE", Structure(form)), ("TYPE", kind)))

    def _describe(self, lookup: Lookup) -> list[dict[str, Structure]]:
        """The features of an entry as a member of each of its classes."""
        known = sorted(name for name in map(str.lower, lookup.classes) if name in self._exact and name != MORPH)
        features = self._signs.entry(lookup.features) if known else {}
        return [features | {"TYPE": Structure(self._exact[name])} for name in known]

    def _as_listed(self, lookup: Lookup) -> list[Structure]:
        surface = {"SURFACE": Structure(FORM)}
        return [structure(self._exact["gazetteer"], own | surface) for own in self._describe(lookup)]

    def _as_first_word(self, lookup: Lookup) -> tuple[Structure, ...]:
        return tuple(structure(self._exact[_FIRST_WORD], own) for own in self._describe(lookup))

    def _looked_up(self, lookups: Sequence[Lookup]) -> list[Structure]:
        listed = [e for e in lookups if e.classes != _ANALYSIS]
        found = [reading for entry in listed for reading in self._listed[entry]]
        if self._reads_morphs:
            found += [self._signs.morph(FORM, FORM, "", entry.features) for entry in lookups if MORPH in entry.classes]
        return found

    def _word(self, word: _Word) -> Offer:
        form, kind, label, lemma, lookups = word
        if not self._reads_morphs:
            kind, label, lemma = WORD, "", ""
        return Offer(self._sketches[self._tokenizer.token_class(form), kind, label, lemma, lookups], form)

    def _sketch(self, word: _Word) -> Sketch:
        """Of all the words that differ only in their form. The token class stands in its place."""
        token_class, kind, label, lemma, lookups = word
        own = [lookup for lookup in lookups if lookup.length == 1]
        readings = [self._token(FORM, token_class), *self._looked_up(own)]
        if not self._reads_morphs:
            return self._tests.sketch(readings)
        if kind != PUNCTUATION and label != UNKNOWN_TAG:
            tags = label.split(";") if kind == UNDECIDED else [label]
            readings += [self._signs.morph(FORM, lemma or FORM, tag, self._signs.tagged(tag)) for tag in tags]
        elif not any(MORPH in lookup.classes for lookup in own):
            part = "punctuation" if kind == PUNCTUATION else "unknown"
            readings.append(self._signs.morph(FORM, lemma or FORM, "", (("pos", part),)))
        return self._tests.sketch(readings)

    def _entry(self, key: tuple[str, str, tuple[Lookup, ...]]) -> Offer:
        form, first, lookups = key
        beside = self._token(first, self._tokenizer.token_class(first))
        return Offer(self._tests.sketch(self._looked_up(lookups), beside), form)

    def _phrase(self, readings: tuple[Structure, ...]) -> Offer:
        return Offer(self._tests.sketch(readings), "")

    def _of_phrase(self, phrase: Item) -> tuple[Structure, ...]:
        assert isinstance(phrase, Phrase)
        readings = self._signs.markup.read(phrase)
        if self._reads_first_words and (tokens := phrase.tokens()):
            for entry in tokens[0].lookups:
                readings += self._opening[entry]
        return readings

    def shown(self, item: Item, offer: Offer) -> list[Structure]:
        return offer.readings()

    def signatures(self, items: Sequence[Item], evaluate: Evaluate) -> list[Offer]:
        words = self._words
        return [
            words[item.form, item.kind, item.label, item.lemma, item.lookups]
            if isinstance(item, Token)
            else self._phrases[self._of_phrase(item)]
            for item in items
        ]

    def symbols(self, offers: list[Offer]) -> list[Symbol]:
        symbols = self._symbols
        return [symbols[offer.tests] for offer in offers]

    def long_edges(self, items: Sequence[Item]) -> list[tuple[LongEdge, Offer]]:
        spans: dict[tuple[int, int, str], tuple[Lookup, ...]] = {}
        for start, end, tokens, lookup in long_entries(items):
            key = start, end, form_of(tokens)
            spans[key] = (*spans.get(key, ()), lookup)
        return [
            ((start, end - start, offer.tests), offer)
            for (start, end, form), lookups in spans.items()
            if (offer := self._entries[form, items[start].form, lookups]).tests
        ]

    def edges(self, offers: list[Offer], long_edges: list[tuple[LongEdge, Offer]]) -> Edges:
        longer = by_boundary(long_edges)
        known: dict[int, list[Edge]] = {}

        def edges(at: int, backwards: bool) -> list[Edge]:
            if (found := known.get(2 * at + backwards)) is None:
                found = known[2 * at + backwards] = list(longer.get((at, backwards), ()))
                index = at - backwards
                if 0 <= index < len(offers):
                    found.append(Edge(index, index + 1, offers[index].tests, offers[index]))
                elif index in (-1, len(offers)):
                    found.append(Edge(index, index + 1, self._edge, None))
            return found

        return edges

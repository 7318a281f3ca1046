"""Show the items of a unit to `.nert` rules: each word with all its readings, and each phrase with its attributes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from operator import itemgetter

from clarkpy.document.items import LONGER, Item, Lookup, Phrase, Token, form_of, key_of
from clarkpy.document.translations import entity_attributes
from clarkpy.matching.automata import Symbol, Symbols
from clarkpy.matching.classifier import Classifier
from clarkpy.matching.descriptions import Category, Keys, Value, parts_of
from clarkpy.matching.matcher import LongEdge
from clarkpy.matching.memo import Memo
from clarkpy.matching.patterns import EDGE, Pattern, tests_in
from clarkpy.matching.tracing import Edge
from clarkpy.notations.nert.conditions import KEYS
from clarkpy.notations.nert.transfer import Transfer
from clarkpy.stages.values import Evaluate, by_boundary, long_entries

_MORPH = "morph"
#: The most tokens that touch and count as one word.
_MOST_JOINED = 8


#: All that the rules can see of an item, or of several that count as one: the form, the lemma and the lookups.
Word = tuple[str, str, tuple[Lookup, ...]]
_Reading = tuple[Value, Mapping[str, str]]
_KEYS, _NOTHING_STATED = frozenset(KEYS), dict.fromkeys(KEYS, "")
_VALUES = itemgetter(*KEYS)


class Words:
    """The counterpart of `Values`."""

    def __init__(self, transfer: Transfer, classifier: Classifier, symbols: Symbols) -> None:
        self._transfer, self._classifier = transfer, classifier
        self._edge = frozenset({classifier.number(EDGE)})
        self._joining = frozenset(classifier.numbers[t] for t in transfer.joining if t in classifier.numbers)
        self._classed = frozenset(classifier.numbers[t] for t in transfer.classed if t in classifier.numbers)
        self._readings = Memo(self._readings_of, 100_000)
        self._symbol = Memo[Word, Symbol](
            lambda word: symbols.of(classifier.passed_together([value for value, _ in self._readings[word]])), 100_000
        )
        self._asked = Memo(self._asked_in)
        #: For each element and type, the first class that is written so.
        self._sems = {(name, fixed.get("type", "")): sem for sem, (name, fixed) in reversed(transfer.elements.items())}

    def word(self, items: Sequence[Item]) -> Word:
        """Of one item, or of the items of a longer edge."""
        first = items[0]
        if isinstance(first, Phrase):
            return self._phrase(first)
        assert isinstance(first, Token)
        if len(items) == 1:
            return first.form, first.lemma, tuple([entry for entry in first.lookups if entry.length == 1])
        tokens = [token for item in items for token in item.tokens()]
        entries = tuple([entry for entry in first.lookups if entry.length == len(tokens)])
        return form_of(tokens), key_of(items, "lemma") if entries and first.lemma else "", entries

    def _phrase(self, phrase: Phrase) -> Word:
        """A name of one word that no rule has described keeps the readings of that word."""
        tokens, own = phrase.tokens(), entity_attributes(phrase)
        sem = self._sems.get((phrase.name, phrase.type))
        classes = frozenset(filter(None, (phrase.name, phrase.type, own.get("sem"), sem)))
        inner = self.word(tokens)[2] if tokens else ()
        kept = tuple(entry for entry in inner if not own or _MORPH not in entry.classes)
        lemma = phrase.get("lemma") or (tokens[0].lemma if len(tokens) == 1 else "")
        return form_of(tokens), lemma, (Lookup(1, classes, tuple(own.items())), *kept)

    def signatures(self, items: Sequence[Item], evaluate: Evaluate) -> list[Word]:
        return [
            (item.form, item.lemma, item.lookups)
            if isinstance(item, Token) and LONGER not in item.classes
            else self.word((item,))
            for item in items
        ]

    def shown(self, item: Item, word: Word) -> list[Mapping[str, str]]:
        return [{**own, "sem": "|".join(sorted(value.classes - {""}))} for value, own in self._readings[word]]

    def symbols(self, words: list[Word]) -> list[Symbol]:
        return list(map(self._symbol.__getitem__, words))

    def long_edges(self, items: Sequence[Item]) -> list[tuple[LongEdge, Word]]:
        spans = dict.fromkeys(_touching(items), self._joining) if self._joining else {}
        for start, end, _, _ in long_entries(items) if self._classed else ():
            spans[start, end] = self._classed | spans.get((start, end), frozenset())
        words = ((start, end, self.word(items[start:end]), allowed) for (start, end), allowed in spans.items())
        return [
            ((start, end - start, tests), word)
            for start, end, word, allowed in words
            if (tests := allowed.intersection(self._symbol[word].tests))
        ]

    def edges(
        self, words: list[Word], long_edges: list[tuple[LongEdge, Word]]
    ) -> Callable[[int, bool], Iterator[Edge]]:
        longer = by_boundary(long_edges)

        def edges(at: int, backwards: bool) -> Iterator[Edge]:
            yield from longer.get((at, backwards), ())
            index = at - backwards
            if 0 <= index < len(words):
                yield Edge(index, index + 1, self._symbol[words[index]].tests, words[index])
            elif index in (-1, len(words)):
                yield Edge(index, index + 1, self._edge, None)

        return edges

    def _asked_in(self, group: Pattern) -> tuple[frozenset[int], list[str]]:
        """The tests that a group puts to one reading, and the classes that they name."""
        tests = [next((part for part in parts_of(test) if isinstance(part, Keys)), test) for test in tests_in(group)]
        classes = [part.name for test in tests for part in parts_of(test) if isinstance(part, Category)]
        return frozenset(self._classifier.numbers[test] for test in tests), classes

    def readings(self, items: Sequence[Item], group: Pattern) -> list[Mapping[str, str]]:
        """The readings by which one edge can have matched in a group. A class that it asked for is their `sem`."""
        asked, classes = self._asked[group]
        is_phrase = isinstance(items[0], Phrase) and bool(entity_attributes(items[0]).get("sem"))
        return [
            own if is_phrase else {**own, "sem": next((name for name in classes if name in value.classes), own["sem"])}
            for value, own in self._readings[self.word(items)]
            if not asked.isdisjoint(self._classifier.passed(value))
        ]

    def _readings_of(self, word: Word) -> list[_Reading]:
        classes, sem = _classes_of(word[2])
        if sem is None:
            sem = min(classes.intersection(self._transfer.elements), default="")
        return _readings_as(word, classes, sem)


def _classes_of(lookups: tuple[Lookup, ...]) -> tuple[frozenset[str], str | None]:
    """The classes that gazetteers give, and the first `sem` that they state."""
    entries = [entry for entry in lookups if _MORPH not in entry.classes]
    stated = [value for entry in entries for name, value in entry.features if name == "sem"]
    return frozenset(stated).union(*[entry.classes for entry in entries]), stated[0] if stated else None


@lru_cache(maxsize=50_000)
def _readings_as(word: Word, classes: frozenset[str], sem: str) -> list[_Reading]:
    """A gazetteer's classes go with every reading. Its entry is a reading too, if it has a feature like `case`.

    Most words come out alike in all the grammars of a cascade, so those share the results.
    """
    form, lemma, lookups = word
    described = [e.features for e in lookups if _MORPH in e.classes or not _KEYS.isdisjoint(dict(e.features))]
    found: list[_Reading] = []
    usual = classes | {sem}
    for features in described or [()]:
        own = {"base": lemma or form, "sem": sem}
        own.update(features)
        own["orth"] = form
        its = usual if own["sem"] == sem else classes | {own["sem"]}
        found.append((Value((), form, _VALUES(_NOTHING_STATED | own), its), own))
    return found


def _touching(items: Sequence[Item]) -> Iterator[tuple[int, int]]:
    """The runs of tokens with no space inside, and with a full stop."""
    first, stop = 0, -1
    for last, item in enumerate(items):
        if not isinstance(item, Token):
            first = last + 1
            continue
        stop = last if "." in item.form else stop
        if first <= stop and first < last:
            for start in range(max(first, last + 1 - _MOST_JOINED), min(stop + 1, last)):
                yield start, last + 1
        first = last + 1 if item.space else first

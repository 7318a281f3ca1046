"""Show the items of a unit to the matcher: the value of each, and the edges that gazetteer entries add."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import compress, count, repeat
from operator import is_, itemgetter
from typing import Any

from clarkpy.document.items import LONGER, PHRASE, PUNCTUATION, UNDECIDED, Item, Phrase, Token, form_of, key_of
from clarkpy.document.xpath import XPath
from clarkpy.matching.automata import Symbol
from clarkpy.matching.classifier import Classifier
from clarkpy.matching.descriptions import Value
from clarkpy.matching.matcher import LongEdge
from clarkpy.matching.memo import Memo
from clarkpy.matching.patterns import EDGE
from clarkpy.matching.tracing import Edge
from clarkpy.notations.ruleset import TOKEN_KEYS, RuleSet
from clarkpy.stages.likenesses import Entry, Likeness, Likenesses, Sights, entries_at

#: Evaluates an XPath key on an item's element.
Evaluate = Callable[[XPath, Item], list[str]]


#: An item's likeness, with the keys of the grammar's own choosing if its element has any.
Signature = Likeness | tuple[Likeness, tuple[str, ...]]
#: Stands in for the symbol of an item whose keys have yet to be read.
_KEYED = Symbol(frozenset())
_NO_CLASSES: frozenset[str] = frozenset()


class Values:
    def __init__(
        self,
        rules: RuleSet,
        classifier: Classifier,
        symbol: Callable[[frozenset[int]], Symbol],
        classes: frozenset[str],
        likenesses: Likenesses,
    ) -> None:
        """`symbol` is that of an item which passes some tests. `classes` are those that earlier stages give."""
        self._token_keys = rules.token_keys
        places = list(map(TOKEN_KEYS.index, rules.token_keys))
        #: Picks the keys from a word's form, tag and lemma.
        self._pick: Callable[[tuple[str, ...]], tuple[str, ...]] = (
            itemgetter(*places)
            if len(places) > 1
            else itemgetter(slice(places[0], places[0] + 1) if places else slice(0))
        )
        self._element_keys = rules.element_keys
        self._classifier = classifier
        self._symbols = Memo(symbol)
        self._edge = frozenset({classifier.number(EDGE)})
        self._classes = classes.intersection(classifier.keys.classes)
        # The fewer fields of an item are seen, the more often they recur.
        self._fields = ["form"] if classifier.forms or "form" in rules.token_keys or self._classes else []
        self._fields += ["lemma"] if "lemma" in rules.token_keys else []
        self._fields += ["classes"] if self._classes else []
        self._likenesses = likenesses
        likenesses.tell_apart(self._fields, classifier.keys.classes)
        self._symbol = Memo(self._symbol_of).__getitem__
        self._readings = Memo(self._readings_of)
        self._entries = Memo(self._entry_tests)

    def _values_of(self, signature: Signature) -> list[Value]:
        """One value, or one for each rival tag."""
        item, keys = signature if isinstance(signature, tuple) else (signature, None)
        name, alias, kind, label = item.name, item.alias, item.kind, item.label
        names = (name, alias) if name and alias else (name or alias,) if name or alias else ()
        form, classes = None if kind == PHRASE else item.form, item.classes if self._classes else _NO_CLASSES
        if keys is not None:
            return [Value(names, form, keys, classes)]
        if kind in (PHRASE, PUNCTUATION):
            return [Value(names, form, label if isinstance(label, tuple) else (label,), classes)]
        if kind != UNDECIDED:
            return [Value(names, form, self._pick((item.form, label, item.lemma)), classes)]
        return [Value(names, form, self._pick((item.form, tag, item.lemma)), classes) for tag in label.split(";")]

    def _readings_of(self, signature: Signature) -> list[tuple[frozenset[int], Value]]:
        return [(self._classifier.passed(value), value) for value in self._values_of(signature)]

    def _symbol_of(self, signature: Signature) -> Symbol:
        if self._element_keys and isinstance(signature, Likeness) and self._keys_of(signature):
            return _KEYED
        values, passed = self._values_of(signature), self._classifier.passed
        return self._symbols[passed(values[0]) if len(values) == 1 else frozenset[int]().union(*map(passed, values))]

    def _keys_of(self, item: Item | Likeness) -> Sequence[str | XPath] | None:
        return self._element_keys.get(item.alias) or self._element_keys.get(item.name)

    def look(
        self, items: Sequence[Item], evaluate: Evaluate, sights: Sights | None = None
    ) -> tuple[Sequence[Signature], list[Symbol], list[tuple[LongEdge, Value]]]:
        """The signatures, the symbols and the long edges. `sights` passes the work from one grammar to the next."""
        if sights is None:
            sight = self._likenesses.sight(items)
        elif (known := sights.get(id(items))) is None or known[3]:
            sight = sights[id(items)] = self._likenesses.sight(items, known)
        else:
            sight = known
        signatures: Sequence[Signature] = sight[1]
        symbols = list(map(self._symbol, signatures))
        if self._element_keys and _KEYED in symbols:
            signatures = list(signatures)
            for at in list(compress(count(), map(is_, symbols, repeat(_KEYED)))):
                item = items[at]
                signatures[at] = sight[1][at], _keys(item, self._keys_of(item) or (), evaluate)
                symbols[at] = self._symbol(signatures[at])
        return signatures, symbols, self._long_edges(sight[2]) if sight[2] and self._classes else []

    def passes(self, signature: Signature, number: int) -> bool:
        """Also for a test that is left out of the symbols."""
        return any(number in tests for tests, _ in self._readings[signature])

    def shown(self, item: Item, signature: Signature) -> list[Value]:
        """The item's own values, and not those of the first that was like it."""
        own = Likeness(item.name, item.alias, item.kind, item.label, **{f: getattr(item, f) for f in self._fields})
        values = self._values_of((own, signature[1]) if isinstance(signature, tuple) else own)
        return [value._replace(classes=item.classes - {LONGER}) for value in values]

    def _long_edges(self, entries: list[Entry]) -> list[tuple[LongEdge, Value]]:
        """An entry of several tokens is one edge, for the tests that its classes make it pass."""
        edges = []
        for start, end, tokens, lookup in entries:
            if not self._classes.isdisjoint(lookup.classes):
                value = self._entry_value(tokens, lookup.classes)
                edges.append(((start, end - start, self._entries[value]), value))
        return edges

    def _entry_value(self, tokens: list[Token], classes: frozenset[str]) -> Value:
        """An entry has the tag of its last word."""
        last = next((token for token in reversed(tokens) if token.kind != PUNCTUATION), tokens[-1])
        keys = {"form": form_of(tokens), "tag": last.label, "lemma": " ".join(token.lemma for token in tokens)}
        return Value((), keys["form"], tuple(keys[key] for key in self._token_keys), classes)

    def _entry_tests(self, value: Value) -> frozenset[int]:
        return self._classifier.passed(value) - self._classifier.passed(value._replace(classes=frozenset()))

    def edges(
        self, signatures: Sequence[Signature], long_edges: list[tuple[LongEdge, Value]]
    ) -> Callable[[int, bool], Iterator[Edge]]:
        """Every reading at a boundary, one by one, for following a single rule."""
        longer = by_boundary(long_edges)

        def edges(at: int, backwards: bool) -> Iterator[Edge]:
            yield from longer.get((at, backwards), ())
            index = at - backwards
            if 0 <= index < len(signatures):
                for tests, value in self._readings[signatures[index]]:
                    yield Edge(index, index + 1, tests, value)
            elif index in (-1, len(signatures)):
                yield Edge(index, index + 1, self._edge, None)

        return edges


def by_boundary(long_edges: Sequence[tuple[LongEdge, Any]]) -> dict[tuple[int, bool], list[Edge]]:
    """The edges that start at each boundary, and those that end there; the longest first."""
    longer: dict[tuple[int, bool], list[Edge]] = {}
    for (start, length, tests), value in sorted(long_edges, key=lambda edge: -edge[0][1]):
        for side in ((start, False), (start + length, True)):
            longer.setdefault(side, []).append(Edge(start, start + length, tests, value))
    return longer


def long_entries(items: Sequence[Item]) -> Iterator[Entry]:
    """Each entry of several tokens that no phrase has cut into."""
    return entries_at(items, [start for start, item in enumerate(items) if LONGER in item.classes])


def _keys(item: Item, keys: Sequence[str | XPath], evaluate: Evaluate) -> tuple[str, ...]:
    """An attribute that is missing, like an XPath that selects nothing, gives no key."""
    written = item.written if isinstance(item, Phrase) else None
    found = []
    for key in keys:
        if not isinstance(key, str):
            found += [" ".join(text.split()) for text in evaluate(key, item)]
        elif key[0] != "@":
            found.append(key_of([item], key))
        elif value := (written and written.get(key[1:])) or item.get(key[1:]):
            found.append(value)
    return tuple(found)

"""Show the items of a unit to the matcher: the value of each, and the edges that gazetteer entries add."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any

from clarkpy.document.items import LONGER, PHRASE, PUNCTUATION, UNDECIDED, Item, Lookup, Phrase, Token, form_of, key_of
from clarkpy.document.xpath import XPath
from clarkpy.matching.automata import Symbol, Symbols
from clarkpy.matching.classifier import Classifier
from clarkpy.matching.descriptions import Value
from clarkpy.matching.matcher import LongEdge
from clarkpy.matching.memo import Memo
from clarkpy.matching.patterns import EDGE
from clarkpy.matching.tracing import Edge
from clarkpy.notations.ruleset import RuleSet

#: Evaluates an XPath key on an item's element.
Evaluate = Callable[[XPath, Item], list[str]]


class Values:
    def __init__(self, rules: RuleSet, classifier: Classifier, symbols: Symbols, classes: frozenset[str]) -> None:
        """`classes` are those that earlier stages give."""
        self._token_keys = rules.token_keys
        self._element_keys = rules.element_keys
        self._classifier = classifier
        self._symbols = symbols
        self._edge = frozenset({classifier.number(EDGE)})
        self._classes = classes.intersection(classifier.keys.classes)
        # An item is memoised by just the fields that the grammar can see, since the fewer, the more often they recur.
        self._fields = ["name", "alias", "kind", "label"]
        self._fields += ["form"] if classifier.forms or "form" in rules.token_keys or self._classes else []
        self._fields += ["lemma"] if "lemma" in rules.token_keys else []
        self._fields += ["classes"] if self._classes else []
        self._fields_of = attrgetter(*self._fields)
        self._values = Memo(self._values_of)
        self._symbol = Memo(self._symbol_of)
        self._entries = Memo(self._entry_tests)

    def _values_of(self, signature: tuple[Any, ...]) -> list[Value]:
        """One value, or one for each rival tag. A signature may end in keys of the grammar's own choosing."""
        fields = dict(zip(self._fields, signature, strict=False))
        name, alias, kind, label = signature[:4]
        names = tuple(filter(None, (name, alias)))
        form, classes = None if kind == PHRASE else fields.get("form", ""), fields.get("classes", frozenset())
        if len(signature) > len(self._fields):
            return [Value(names, form, signature[-1], classes)]
        if kind in (PHRASE, PUNCTUATION):
            return [Value(names, form, label if isinstance(label, tuple) else (label,), classes)]
        return [
            Value(names, form, tuple(tag if key == "tag" else fields[key] for key in self._token_keys), classes)
            for tag in (label.split(";") if kind == UNDECIDED else (label,))
        ]

    def _symbol_of(self, signature: tuple[Any, ...]) -> Symbol:
        first, *rivals = map(self._classifier.passed, self._values_of(signature))
        return self._symbols.of(first.union(*rivals) if rivals else first)

    def signatures(self, items: Sequence[Item], evaluate: Evaluate) -> list[tuple[Any, ...]]:
        signatures = list(map(self._fields_of, items))
        for index, item in enumerate(items) if self._element_keys else ():
            if keys := self._element_keys.get(item.alias) or self._element_keys.get(item.name):
                signatures[index] += (tuple(found for key in keys for found in _key(item, key, evaluate)),)
        return signatures

    def shown(self, item: Item, signature: tuple[Any, ...]) -> list[Value]:
        return [value._replace(classes=item.classes - {LONGER}) for value in self._values[signature]]

    def symbols(self, signatures: list[tuple[Any, ...]]) -> list[Symbol]:
        return list(map(self._symbol.__getitem__, signatures))

    def long_edges(self, items: Sequence[Item]) -> list[tuple[LongEdge, Value]]:
        """An entry of several tokens is one edge, for the tests that its classes make it pass."""
        if not self._classes:
            return []
        edges = []
        for start, end, tokens, lookup in long_entries(items):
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
        self, signatures: list[tuple[Any, ...]], long_edges: list[tuple[LongEdge, Value]]
    ) -> Callable[[int, bool], Iterator[Edge]]:
        """Every reading at a boundary, one by one, for following a single rule."""
        longer = by_boundary(long_edges)

        def edges(at: int, backwards: bool) -> Iterator[Edge]:
            yield from longer.get((at, backwards), ())
            index = at - backwards
            if 0 <= index < len(signatures):
                for value in self._values[signatures[index]]:
                    yield Edge(index, index + 1, self._classifier.passed(value), value)
            elif index in (-1, len(signatures)):
                yield Edge(index, index + 1, self._edge, None)

        return edges

    def passes(self, symbol: Symbol, test: Hashable) -> bool:
        return self._classifier.numbers[test] in symbol.tests


def by_boundary(long_edges: Sequence[tuple[LongEdge, Any]]) -> dict[tuple[int, bool], list[Edge]]:
    """The edges that start at each boundary, and those that end there; the longest first."""
    longer: dict[tuple[int, bool], list[Edge]] = {}
    for (start, length, tests), value in sorted(long_edges, key=lambda edge: -edge[0][1]):
        for side in ((start, False), (start + length, True)):
            longer.setdefault(side, []).append(Edge(start, start + length, tests, value))
    return longer


def long_entries(items: Sequence[Item]) -> Iterator[tuple[int, int, list[Token], Lookup]]:
    """The start, the end and the tokens of each entry of several tokens that no phrase has cut into."""
    for start, item in enumerate(items):
        for lookup in item.lookups if LONGER in item.classes and isinstance(item, Token) else ():
            if lookup.length > 1:
                tokens, end = list[Token](), start
                while end < len(items) and len(tokens) < lookup.length and isinstance(token := items[end], Token):
                    tokens += [token] if token.form != " " else []
                    end += 1
                if len(tokens) == lookup.length:
                    yield start, end, tokens, lookup


def _key(item: Item, key: str | XPath, evaluate: Evaluate) -> list[str]:
    """An attribute that is missing, like an XPath that selects nothing, gives no key."""
    if isinstance(key, XPath):
        return [" ".join(found.split()) for found in evaluate(key, item)]
    if key.startswith("@"):
        return [found] if (found := _attribute(item, key[1:])) else []
    return [key_of([item], key)]


def _attribute(item: Item, name: str) -> str:
    written: Mapping[str, str] = (item.written or {}) if isinstance(item, Phrase) else {}
    return written.get(name) or item.get(name)

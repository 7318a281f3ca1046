"""Decide descriptions of feature structures on the readings of an item, and bind their coreferences."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import NamedTuple

from clarkpy.features.bindings import Bindings, merged, placed
from clarkpy.features.descriptions import Condition, Description, Having, Spelled, fits, on_strings
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type
from clarkpy.matching.classifier import Numbering
from clarkpy.matching.descriptions import All, Not, OneOf
from clarkpy.matching.memo import Memo
from clarkpy.matching.tracing import Edge


class Offer:
    """All the readings of one item, or of the tokens of a longer entry, each with the descriptions that it fits."""

    __slots__ = ("bound", "passed", "readings", "tests")

    def __init__(
        self, readings: Sequence[tuple[Structure, frozenset[int]]], passed: frozenset[int], tests: frozenset[int]
    ) -> None:
        self.readings = readings
        #: The tests that hold, and those of them that may take it as a step.
        self.passed = passed
        self.tests = tests
        #: What each test gives to its coreferences here, and whether it collects; by the test's identity.
        self.bound: dict[int, tuple[list[Bindings], bool]] = {}


class _Conditions(NamedTuple):
    """The numbered conditions on one feature: literal strings by hash, and the rest in a list."""

    exact: dict[str, list[int]]
    folded: dict[str, list[int]]
    others: list[tuple[int, Callable[[str], object]]]
    #: All of them, for a value that is no string.
    every: list[tuple[int, Condition]]


class ReadingTests(Numbering):
    """Each condition is decided once for each distinct value of its feature."""

    def __init__(self, hierarchy: Hierarchy, open_types: int) -> None:
        """In a reading of one of the `open_types`, a missing feature fits any value."""
        super().__init__()
        self._hierarchy = hierarchy
        self._open = open_types
        self._descriptions: list[tuple[int, Description]] = []
        self._plans = Memo(self._plan)
        self._anchored = Memo(self._anchor)

    def _register(self, test: Hashable, number: int) -> None:
        if isinstance(test, Description):
            self._descriptions.append((number, test))

    def _plan(self, kind: Type) -> _Plan:
        bare = Structure(kind)
        fitting = [
            (number, [condition for condition in test.conditions if isinstance(condition, Having)])
            for number, test in self._descriptions
            if all(fits(self._hierarchy, c, bare, True) for c in test.conditions if not isinstance(c, Having))
        ]
        return _Plan(self._hierarchy, fitting, self._hierarchy.subsumes(self._open, kind))

    def reads(self, kind: Type) -> bool:
        """Whether any description could fit a reading of this type."""
        return bool(self._plans[kind].descriptions)

    def offer(self, readings: Sequence[Structure], beside: Structure | None = None) -> Offer:
        """A reading `beside` the others can only support a test that one of those passes."""
        decided = [(reading, self._plans[reading.type].passed(reading)) for reading in readings]
        own = frozenset[int]().union(*[passed for _, passed in decided])
        if beside is None:
            passed = self._closed[own]
            return Offer([pair for pair in decided if pair[1]], passed, passed)
        decided.append((beside, self._plans[beside.type].passed(beside)))
        passed = self._closed[own | decided[-1][1]]
        return Offer(decided, passed, self._anchored[own, passed])

    def _anchor(self, key: tuple[frozenset[int], frozenset[int]]) -> frozenset[int]:
        anchored, passed = set(key[0]), key[1]
        for number, kind, operands in self._combined:
            if kind is not Not and number in passed and not anchored.isdisjoint(operands):
                anchored.add(number)
        return frozenset(anchored)

    def bind(self, test: Hashable, edge: Edge, bindings: Bindings) -> Sequence[Bindings]:
        offer: Offer | None = edge.value
        if offer is None:
            return (bindings,)
        if (known := offer.bound.get(id(test))) is None:
            ways = self._ways(test, offer)
            known = offer.bound[id(test)] = ways, any(name[0] == "%" for way in ways for name, _ in way)
        ways = [placed(way, edge.start, edge.end) for way in known[0]] if known[1] else known[0]
        return [found for way in ways if (found := merged(self._hierarchy, bindings, way)) is not None]

    def _ways(self, test: Hashable, offer: Offer) -> list[Bindings]:
        number = self.numbers[test]
        if number not in offer.passed:
            return []
        ways: list[Bindings | None] = [()]
        if isinstance(test, Description) and test.frame is not None:
            ways = [test.bind(reading) for reading, passed in offer.readings if number in passed]
        elif isinstance(test, OneOf):
            ways = [way for inner in test.tests for way in self._ways(inner, offer)]
        elif isinstance(test, All):
            for inner in test.tests:
                news = self._ways(inner, offer)
                ways = [merged(self._hierarchy, old, new) for old in ways if old is not None for new in news]
        return [way for way in dict.fromkeys(ways) if way is not None]


class _Plan:
    """The descriptions that a reading of one type could fit."""

    def __init__(self, hierarchy: Hierarchy, descriptions: list[tuple[int, list[Having]]], is_open: bool) -> None:
        self._hierarchy, self._is_open = hierarchy, is_open
        self._features: dict[str, _Conditions] = {}
        numbers: dict[Having, int] = {}
        self.descriptions = [
            (number, frozenset(numbers.setdefault(having, len(numbers)) for having in conditions))
            for number, conditions in descriptions
        ]
        for having, number in numbers.items():
            table, condition = self._features.setdefault(having.feature, _Conditions({}, {}, [], [])), having.condition
            table.every.append((number, condition))
            if isinstance(condition, Spelled):
                for word in condition.words:
                    (table.folded if condition.folded else table.exact).setdefault(word, []).append(number)
            else:
                table.others.append((number, on_strings(hierarchy, condition, is_open)))
        self._met = [(feature, Memo(partial(self._meet, table), 50_000)) for feature, table in self._features.items()]
        self._passed = Memo(self._pass)

    def passed(self, reading: Structure) -> frozenset[int]:
        value_of = dict(reading.features).get
        return self._passed[tuple([met[value_of(feature)] for feature, met in self._met])]

    def _meet(self, table: _Conditions, value: Structure | None) -> frozenset[int]:
        if value is None or not isinstance(text := value.type, str):
            return frozenset(
                [n for n, condition in table.every if fits(self._hierarchy, condition, value, self._is_open)]
            )
        found = [number for number, passes in table.others if passes(text)]
        return frozenset([*found, *table.exact.get(text, ()), *table.folded.get(text.casefold(), ())])

    def _pass(self, parts: tuple[frozenset[int], ...]) -> frozenset[int]:
        met = frozenset[int]().union(*parts)
        return frozenset([number for number, needs in self.descriptions if needs <= met])

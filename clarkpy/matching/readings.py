"""Decide descriptions of feature structures on the readings of an item, and bind their coreferences."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial
from typing import NamedTuple

from clarkpy.features.bindings import Bindings, merged, placed
from clarkpy.features.descriptions import Description, Having, fits
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type
from clarkpy.matching.classifier import Numbering
from clarkpy.matching.conditions import Conditions
from clarkpy.matching.descriptions import All, Not, OneOf
from clarkpy.matching.memo import Memo
from clarkpy.matching.tracing import Edge

#: Stands for an item's form as the value of a feature, so that all the words of one kind share their readings.
FORM = "\0form"
_FORM = Structure(FORM)


class _Verdict(NamedTuple):
    #: The descriptions that each reading fits.
    fitting: list[frozenset[int]]
    #: The tests that hold, and those of them that may take the item as a step.
    passed: frozenset[int]
    tests: frozenset[int]


class _Prospect:
    """The descriptions that one reading may fit, each with the conditions that its form has yet to meet."""

    __slots__ = ("descriptions", "needs")

    def __init__(self, descriptions: Sequence[tuple[int, frozenset[int]]]) -> None:
        self.descriptions = descriptions
        self.needs = frozenset[int]().union(*[needs for _, needs in descriptions])


class Sketch(NamedTuple):
    """Some readings, decided as far as can be without the form."""

    readings: Sequence[Structure]
    on_form: Conditions
    #: By the conditions that the form meets.
    verdicts: Memo[tuple[int, ...], _Verdict]


class Offer:
    """All the readings of one item, or of the tokens of a longer entry, each with the descriptions that it fits."""

    __slots__ = ("bound", "fitting", "form", "passed", "sketched", "tests")

    def __init__(self, sketch: Sketch, form: str) -> None:
        self.form = form
        self.sketched, on_form, verdicts = sketch
        self.fitting, self.passed, self.tests = verdicts[on_form.met_by_text(form)]
        #: What each test gives to its coreferences here, and whether it collects; by the test's identity.
        self.bound: dict[int, tuple[list[Bindings], bool]] = {}

    def readings(self, description: int | None = None) -> list[Structure]:
        """With the form in its places: those that fit a description, or else all."""
        form = Structure(self.form)
        return [
            Structure(kind, tuple([(pair[0], form) if pair[1] == _FORM else pair for pair in features]), tag)
            for (kind, features, tag), fitting in zip(self.sketched, self.fitting, strict=True)
            if description is None or description in fitting
        ]


class ReadingTests(Numbering):
    """Each condition is decided once for each distinct value of its feature."""

    def __init__(self, hierarchy: Hierarchy, open_types: int) -> None:
        """In a reading of one of the `open_types`, a missing feature fits any value."""
        super().__init__()
        self._hierarchy = hierarchy
        self._open = open_types
        self._descriptions: list[tuple[int, Description]] = []
        self._plans = Memo(self._plan)
        #: Each condition on a feature, with whether a missing feature meets it.
        self._conditions: dict[tuple[Having, bool], int] = {}
        #: By a test's identity: the test, and whether it has no coreferences.
        self._plain: dict[int, tuple[Hashable, bool]] = {}
        self._on_form = Memo(self._conditions_among, 1000)
        self._pending = Memo(self._pending_for, 20_000)

    def _register(self, test: Hashable, number: int) -> None:
        if isinstance(test, Description):
            self._descriptions.append((number, test))

    def _plan(self, kind: Type) -> _Plan:
        bare = Structure(kind)
        is_open, numbers = self._hierarchy.subsumes(self._open, kind), self._conditions
        fitting: list[tuple[int, frozenset[int]]] = []
        by_feature: dict[str, set[int]] = {}
        for number, test in self._descriptions:
            if all(fits(self._hierarchy, c, bare, True) for c in test.conditions if not isinstance(c, Having)):
                havings = [condition for condition in test.conditions if isinstance(condition, Having)]
                needs = [numbers.setdefault((having, is_open), len(numbers)) for having in havings]
                fitting.append((number, frozenset(needs)))
                for having, need in zip(havings, needs, strict=True):
                    by_feature.setdefault(having.feature, set()).add(need)
        features = {name: frozenset(needs) for name, needs in by_feature.items()}
        return _Plan(fitting, {name: (needs, self._conditions_among(needs)) for name, needs in features.items()})

    def _conditions_among(self, numbers: frozenset[int]) -> Conditions:
        listed = ((n, having.condition, is_open) for (having, is_open), n in self._conditions.items() if n in numbers)
        return Conditions(self._hierarchy, listed)

    def reads(self, kind: Type) -> bool:
        """Whether any description could fit a reading of this type."""
        return bool(self._plans[kind].descriptions)

    def sketch(self, readings: Sequence[Structure], beside: Structure | None = None) -> Sketch:
        """A reading `beside` the others can only support a test that one of those passes."""
        plans, readings = self._plans, readings if beside is None else (*readings, beside)
        prospects = tuple([plans[reading.type].prospect(reading) for reading in readings])
        return Sketch(readings, *self._pending[prospects, beside is not None])

    def _pending_for(
        self, key: tuple[tuple[_Prospect, ...], bool]
    ) -> tuple[Conditions, Memo[tuple[int, ...], _Verdict]]:
        needs = frozenset[int]().union(*[prospect.needs for prospect in key[0]])
        return self._on_form[needs], Memo(partial(self._verdict, *key), 5000)

    def _verdict(self, prospects: tuple[_Prospect, ...], has_beside: bool, met: tuple[int, ...]) -> _Verdict:
        meets = frozenset(met).issuperset
        fitting = [frozenset([number for number, needs in one.descriptions if meets(needs)]) for one in prospects]
        passed = self._closed[frozenset[int]().union(*fitting)]
        return _Verdict(fitting, passed, self._anchored(fitting[:-1], passed) if has_beside else passed)

    def _anchored(self, fitting: list[frozenset[int]], passed: frozenset[int]) -> frozenset[int]:
        anchored = set[int]().union(*fitting)
        for number, kind, operands in self._combined:
            if kind is not Not and number in passed and not anchored.isdisjoint(operands):
                anchored.add(number)
        return frozenset(anchored)

    def bind(self, test: Hashable, edge: Edge, bindings: Bindings) -> Sequence[Bindings]:
        offer: Offer | None = edge.value
        if offer is None:
            return (bindings,)
        if (plain := self._plain.get(id(test))) is None:
            plain = self._plain[id(test)] = test, not _binds(test)
        if plain[1]:
            return (bindings,)
        if (known := offer.bound.get(id(test))) is None:
            ways = self._ways(test, offer)
            known = offer.bound[id(test)] = ways, any(name[0] == "%" for way in ways for name, _ in way)
        ways, collects = known
        if collects:
            ways = [placed(way, edge.start, edge.end) for way in ways]
        if not bindings:
            return ways
        return [found for way in ways if (found := merged(self._hierarchy, bindings, way)) is not None]

    def _ways(self, test: Hashable, offer: Offer) -> list[Bindings]:
        number = self.numbers[test]
        if number not in offer.passed:
            return []
        ways: list[Bindings | None] = [()]
        if isinstance(test, Description) and test.frame is not None:
            ways = list(map(test.bind, offer.readings(number)))
        elif isinstance(test, OneOf):
            ways = [way for inner in test.tests for way in self._ways(inner, offer)]
        elif isinstance(test, All):
            for inner in test.tests:
                news = self._ways(inner, offer)
                ways = [merged(self._hierarchy, old, new) for old in ways if old is not None for new in news]
        return [way for way in dict.fromkeys(ways) if way is not None]


def _binds(test: Hashable) -> bool:
    if isinstance(test, All | OneOf):
        return any(map(_binds, test.tests))
    return isinstance(test, Description) and test.frame is not None


class _Plan:
    """The descriptions that a reading of one type could fit."""

    def __init__(
        self, descriptions: list[tuple[int, frozenset[int]]], features: dict[str, tuple[frozenset[int], Conditions]]
    ) -> None:
        """Each description comes with the conditions that it needs, and each feature with those on it."""
        self.descriptions = descriptions
        self._needs = [needs for needs, _ in features.values()]
        self._met = [(name, Memo(partial(_met, conditions), 50_000)) for name, (_, conditions) in features.items()]
        self._prospects = Memo(self._prospect)
        self._distinct = Memo[tuple[tuple[int, frozenset[int]], ...], _Prospect](_Prospect)

    def prospect(self, reading: Structure) -> _Prospect:
        value_of = dict(reading.features).get
        return self._prospects[tuple([met[value_of(feature)] for feature, met in self._met])]

    def _prospect(self, parts: tuple[frozenset[int] | None, ...]) -> _Prospect:
        met = frozenset[int]().union(*filter(None, parts))
        possible = met.union(*[needs for needs, part in zip(self._needs, parts, strict=True) if part is None])
        return self._distinct[tuple([(n, needs - met) for n, needs in self.descriptions if needs <= possible])]


def _met(conditions: Conditions, value: Structure | None) -> frozenset[int] | None:
    """None if only the form can tell."""
    return None if value == _FORM else conditions.met_by(value)

"""Find all the tests that a value passes, at a cost that hardly grows with their number."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property

import regex

from clarkpy.matching.automata import Dfa, Positions, State, Symbol, Symbols
from clarkpy.matching.descriptions import (
    All,
    Category,
    Form,
    Keys,
    Named,
    Not,
    OneOf,
    Regex,
    Value,
    Wildcard,
    Words,
    variables_in,
)
from clarkpy.matching.memo import Memo
from clarkpy.matching.spellings import Spellings

#: A category's expression, or None for one that only gazetteers give.
Categories = Callable[[str], "regex.Pattern[str] | None"]
_NO_CLASSES: frozenset[str] = frozenset()


class Numbering:
    """Numbers the tests of one level, and works out their combinations. All are numbered before the first use."""

    def __init__(self) -> None:
        self.numbers: dict[Hashable, int] = {}
        self._combined: list[tuple[int, type, frozenset[int]]] = []
        self._closed = Memo(self._close)
        self._surveys = Memo(self._survey, 1)

    def number(self, test: Hashable) -> int:
        number = self.numbers.get(test)
        if number is None:
            inner = (test.test,) if isinstance(test, Not) else test.tests if isinstance(test, All | OneOf) else None
            operands = frozenset(map(self.number, inner or ()))
            number = self.numbers[test] = len(self.numbers)
            if inner is None:
                self._register(test, number)
            elif isinstance(test, Not) and variables_in(test):
                self._combined.append((number, All, frozenset()))  # Only the bindings can rule it out.
            else:
                self._combined.append((number, type(test), operands))
        return number

    def _register(self, test: Hashable, number: int) -> None:
        raise NotImplementedError

    def _close(self, simple: frozenset[int]) -> frozenset[int]:
        """Only the combinations that depend on one of these tests can differ from what holds without any."""
        unprompted, dependents = self._surveys[len(self._combined)]
        passed = {*simple, *unprompted}
        affected = set[int]().union(*map(dependents.__getitem__, dependents.keys() & simple))
        for number, kind, operands in map(self._combined.__getitem__, sorted(affected)):
            if operands <= passed if kind is All else passed.isdisjoint(operands) == (kind is Not):
                passed.add(number)
            elif number not in simple:
                passed.discard(number)
        return frozenset(passed)

    def _survey(self, count: int) -> tuple[set[int], dict[int, set[int]]]:
        """The combinations that hold where no test passes, and for each test the places of those that depend on it."""
        unprompted: set[int] = set()
        dependents: dict[int, set[int]] = {}
        below: dict[int, frozenset[int]] = {}
        for at, (number, kind, operands) in enumerate(self._combined[:count]):
            if operands <= unprompted if kind is All else unprompted.isdisjoint(operands) == (kind is Not):
                unprompted.add(number)
            below[number] = operands.union([number], *filter(None, map(below.get, operands)))
            for test in below[number]:
                dependents.setdefault(test, set()).add(at)
        return unprompted, dependents


class KeyTests(Numbering):
    def __init__(self, categories: Categories, spellings: Spellings) -> None:
        super().__init__()
        self._categories = categories
        self.spellings = spellings
        #: For each test among the spellings, which other grammars may share, the numbers that it has here.
        self._own: dict[int, list[int]] = {}
        self.classes: dict[str, int] = {}
        self._symbols = Symbols()
        #: By the spellings that a key passes, and its classes.
        self.classed = Memo(self._symbol)

    def _register(self, test: Hashable, number: int) -> None:
        spelled: Hashable = test
        if isinstance(test, Category):
            self.classes[test.name] = number
            spelled = self._categories(test.name)
        if isinstance(spelled, Words | Wildcard | Regex | regex.Pattern):
            self._own.setdefault(self.spellings.number(spelled), []).append(number)

    def symbol(self, key: str, classes: frozenset[str] = _NO_CLASSES) -> Symbol:
        return self.classed[self.spellings.passed[key], classes]

    def _symbol(self, classed: tuple[frozenset[int], frozenset[str]]) -> Symbol:
        spelled, classes = classed
        found: list[int] = []
        for test in spelled:
            if test in self._own:
                found += self._own[test]
        if classes:
            found += [self.classes[name] for name in classes if name in self.classes]
        return self._symbols.of(self._closed[frozenset(found)])


class Classifier(Numbering):
    """The tests on items. One automaton over the keys decides all the value descriptions at once."""

    def __init__(self, categories: Categories, spellings: Spellings) -> None:
        super().__init__()
        self.keys = KeyTests(categories, spellings)
        self.forms: dict[int, int] = {}
        self._names: dict[int, int] = {}
        self._values = Positions(self.keys.number)
        self._root = self._values.add_root()
        self._passed = Memo(self._combine)

    def _register(self, test: Hashable, number: int) -> None:
        if isinstance(test, Form | Named):
            (self.forms if isinstance(test, Form) else self._names)[self.keys.number(test.test)] = number
        elif isinstance(test, Keys):
            self._values.add(test.pattern, self._root, number)

    @cached_property
    def _start(self) -> State:
        return Dfa(self._values).state(frozenset({self._root}))

    def key_symbols(self, value: Value) -> list[Symbol]:
        symbol = self.keys.symbol
        return [symbol(key, _NO_CLASSES if index else value.classes) for index, key in enumerate(value.keys)]

    def passed(self, value: Value) -> frozenset[int]:
        names, form, keys, classes = value
        symbol, spelled = self.keys.classed, self.keys.spellings.passed
        of_form = symbol[spelled[form], classes] if self.forms and form is not None else None
        state: State | None = self._start
        for key in keys:
            state = None if state is None else state[symbol[spelled[key], classes]]
            classes = _NO_CLASSES
        return self._passed[names if self._names else (), of_form, () if state is None else state.accepts]

    def passed_together(self, readings: Iterable[Value]) -> frozenset[int]:
        """What an item with all these readings passes. A negation holds only if no reading goes against it."""
        return self._closed[frozenset[int]().union(*map(self.passed, readings)) - self._combinations]

    @cached_property
    def _combinations(self) -> frozenset[int]:
        return frozenset(number for number, _, _ in self._combined)

    def _combine(self, parts: tuple[tuple[str, ...], Symbol | None, tuple[int, ...]]) -> frozenset[int]:
        names, of_form, of_value = parts
        found = [*of_value, *_through(self.forms, of_form.tests if of_form else ())]
        for name in names:
            found += _through(self._names, self.keys.symbol(name).tests)
        return self._closed[frozenset(found)]


def _through(table: dict[int, int], key_tests: Iterable[int]) -> list[int]:
    return [table[test] for test in key_tests if test in table]

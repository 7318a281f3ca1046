"""Find all the tests that a value passes, at a cost that hardly grows with their number."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property

import regex

from clarkpy.matching.automata import Dfa, Positions, State, Symbol, Symbols
from clarkpy.matching.descriptions import (
    All,
    Category,
    Form,
    Joker,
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

#: A category's expression, or None for one that only gazetteers give.
Categories = Callable[[str], "regex.Pattern[str] | None"]
_NO_CLASSES: frozenset[str] = frozenset()


def compile_regex(source: str, folded: bool) -> regex.Pattern[str]:
    return regex.compile(source, regex.V1 | regex.S | (regex.I if folded else 0))


class Numbering:
    """Numbers the tests of one level, and works out their combinations. All are numbered before the first use."""

    def __init__(self) -> None:
        self.numbers: dict[Hashable, int] = {}
        self._combined: list[tuple[int, type, frozenset[int]]] = []
        self._closed = Memo(self._close)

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
        passed = set(simple)
        for number, kind, operands in self._combined:
            if operands <= passed if kind is All else passed.isdisjoint(operands) == (kind is Not):
                passed.add(number)
        return frozenset(passed)


class _Spellings:
    """Tests on spelling, found by hashing the key, its beginnings and its endings."""

    def __init__(self) -> None:
        self.words: dict[str, list[int]] = {}
        #: By the length of a wildcard's fixed start, or minus that of its fixed end.
        self.affixes: dict[int, dict[str, list[tuple[int, Wildcard | None]]]] = {}
        self._compiled = Memo[Wildcard, "regex.Pattern[str]"](lambda test: compile_regex(test.source, test.folded))

    def add(self, test: Wildcard, number: int) -> None:
        first, last = test.parts[0], test.parts[-1]
        affix, sign = (first, 1) if isinstance(first, str) else (last, -1) if isinstance(last, str) else ("", 1)
        is_decided = [part for part in test.parts if part is not affix] == [Joker.ANY] and len(test.parts) <= 2
        self.affixes.setdefault(sign * len(affix), {}).setdefault(affix, []).append(
            (number, None if is_decided else test)
        )

    def passed(self, key: str) -> list[int]:
        found = list(self.words.get(key, ()))
        for length, table in self.affixes.items():
            for number, test in table.get(key[:length] if length >= 0 else key[length:], ()):
                if test is None or self._compiled[test].fullmatch(key):
                    found.append(number)
        return found


class KeyTests(Numbering):
    def __init__(self, categories: Categories, normal: Mapping[int, int] | None = None) -> None:
        super().__init__()
        self._categories = categories
        self._normal = normal
        self._exact, self._folded = _Spellings(), _Spellings()
        self._expressions: list[tuple[int, regex.Pattern[str]]] = []
        self.classes: dict[str, int] = {}
        self._symbols = Symbols()
        self.symbol = Memo(self._symbol)

    def _register(self, test: Hashable, number: int) -> None:
        if isinstance(test, Words):
            for word in test.words:
                (self._folded if test.folded else self._exact).words.setdefault(word, []).append(number)
        elif isinstance(test, Wildcard):
            (self._folded if test.folded else self._exact).add(test, number)
        elif isinstance(test, Regex):
            self._expressions.append((number, compile_regex(test.source, test.folded)))
        elif isinstance(test, Category):
            self.classes[test.name] = number
            if (expression := self._categories(test.name)) is not None:
                self._expressions.append((number, expression))

    def spelling(self, key: str) -> str:
        """A key as texts in quotes see it."""
        return key.translate(self._normal) if self._normal else key

    def _symbol(self, classed: tuple[str, frozenset[str]]) -> Symbol:
        key, classes = classed
        spelled = self.spelling(key)
        found = self._exact.passed(spelled)
        if self._folded.words or self._folded.affixes:
            found += self._folded.passed(spelled.casefold())
        found += [number for number, expression in self._expressions if expression.fullmatch(key)]
        if classes:
            found += [self.classes[name] for name in classes if name in self.classes]
        return self._symbols.of(self._closed[frozenset(found)])


class Classifier(Numbering):
    """The tests on items. One automaton over the keys decides all the value descriptions at once."""

    def __init__(self, categories: Categories, normal: Mapping[int, int] | None = None) -> None:
        super().__init__()
        self.keys = KeyTests(categories, normal)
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
        return [symbol[key, _NO_CLASSES if index else value.classes] for index, key in enumerate(value.keys)]

    def passed(self, value: Value) -> frozenset[int]:
        names, form, keys, classes = value
        symbol = self.keys.symbol
        of_form = symbol[form, classes] if self.forms and form is not None else None
        state: State | None = self._start
        for key in keys:
            state = None if state is None else state[symbol[key, classes]]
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
            found += _through(self._names, self.keys.symbol[name, _NO_CLASSES].tests)
        return self._closed[frozenset(found)]


def _through(table: dict[int, int], key_tests: Iterable[int]) -> list[int]:
    return [table[test] for test in key_tests if test in table]

"""Find all the tests on spelling that a key passes: once, for all the grammars that share them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

import regex

from clarkpy.matching.descriptions import Joker, Regex, Wildcard, Words, compile_regex
from clarkpy.matching.expressions import Expressions
from clarkpy.matching.memo import Memo


class _Hashed:
    """Tests that are found by hashing the key, its beginnings and its endings."""

    def __init__(self) -> None:
        self.words: dict[str, list[int]] = {}
        #: By the length of a wildcard's fixed start, or minus that of its fixed end.
        self.affixes: dict[int, dict[str, list[tuple[int, Wildcard | None]]]] = {}
        self._compiled = Memo[Wildcard, "regex.Pattern[str]"](lambda test: compile_regex(test.source, test.folded))

    def add(self, test: Words | Wildcard, number: int) -> None:
        if isinstance(test, Words):
            for word in test.words:
                self.words.setdefault(word, []).append(number)
            return
        first, last = test.parts[0], test.parts[-1]
        affix, sign = (first, 1) if isinstance(first, str) else (last, -1) if isinstance(last, str) else ("", 1)
        is_decided = [part for part in test.parts if part is not affix] == [Joker.ANY] and len(test.parts) <= 2
        self.affixes.setdefault(sign * len(affix), {}).setdefault(affix, []).append(
            (number, None if is_decided else test)
        )

    def passed(self, key: str) -> list[int]:
        found = list(self.words.get(key, ()))
        for length, table in self.affixes.items():
            if (affix := key[:length] if length >= 0 else key[length:]) in table:
                found += [n for n, test in table[affix] if test is None or self._compiled[test].fullmatch(key)]
        return found


class Spellings:
    """Tests may be added at any time. Sets that were given out earlier say nothing of the new ones."""

    def __init__(self, normal: Mapping[int, int] | None = None) -> None:
        self._normal = normal
        self._numbers: dict[Hashable, int] = {}
        self._exact, self._folded = _Hashed(), _Hashed()
        self._expressions = Expressions()
        self._sets = Memo[frozenset[int], frozenset[int]](lambda tests: tests)
        #: The tests that each key passes. Equal sets are one object as a rule, and so compare at once.
        self.passed = Memo(self._pass)

    def number(self, test: Words | Wildcard | Regex | regex.Pattern[str]) -> int:
        key = (test.pattern, test.flags) if isinstance(test, regex.Pattern) else test
        if (number := self._numbers.get(key)) is None:
            number = self._numbers[key] = len(self._numbers)
            self.passed.clear()
            if isinstance(test, Words | Wildcard):
                (self._folded if test.folded else self._exact).add(test, number)
            else:
                expression = test.expression if isinstance(test, Regex) else test
                self._expressions.add(number, expression)
        return number

    def spelling(self, key: str) -> str:
        """A key as texts in quotes see it."""
        return key.translate(self._normal) if self._normal else key

    def _pass(self, key: str) -> frozenset[int]:
        spelled = key.translate(self._normal) if self._normal else key
        found = self._exact.passed(spelled)
        if self._folded.words or self._folded.affixes:
            found += self._folded.passed(spelled.casefold())
        found += [number for number, matches in self._expressions[key[:1]] if matches(key)]
        return self._sets[frozenset(found)]

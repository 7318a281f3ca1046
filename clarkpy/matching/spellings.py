"""Find all the tests on spelling that a key passes: once, for all the grammars that share them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

import regex

from clarkpy.matching.descriptions import Joker, Regex, Wildcard, Words, compile_regex
from clarkpy.matching.expressions import Expressions
from clarkpy.matching.memo import Memo
from clarkpy.matching.outlines import Outlines

#: Wildcards by the length of their fixed start, or minus that of their fixed end, and by that text.
#: Each is its number, and whether that text decides it.
_Affixes = dict[int, dict[str, list[tuple[int, bool]]]]


class _Hashed:
    """Tests that are found by hashing the key, its beginnings and its endings."""

    def __init__(self) -> None:
        self._words: dict[str, list[int]] = {}
        #: By the first character of the affix, and by the last.
        self._beginnings: dict[str, _Affixes] = {}
        self._endings: dict[str, _Affixes] = {}
        self._unanchored: _Affixes = {}
        self._wildcards: dict[int, Wildcard] = {}
        self._compiled = Memo(self._compile)
        self.is_used = False

    def add(self, test: Words | Wildcard, number: int) -> None:
        self.is_used = True
        if isinstance(test, Words):
            for word in test.words:
                self._words.setdefault(word, []).append(number)
            return
        first, last = test.parts[0], test.parts[-1]
        affix, sign = (first, 1) if isinstance(first, str) else (last, -1) if isinstance(last, str) else ("", 1)
        is_decided = [part for part in test.parts if part is not affix] == [Joker.ANY] and len(test.parts) <= 2
        affixes = self._unanchored
        if affix:
            affixes = self._beginnings.setdefault(affix[0], {}) if sign > 0 else self._endings.setdefault(affix[-1], {})
        affixes.setdefault(sign * len(affix), {}).setdefault(affix, []).append((number, is_decided))
        self._wildcards[number] = test

    def _compile(self, number: int) -> regex.Pattern[str]:
        return compile_regex(self._wildcards[number].source, self._wildcards[number].folded)

    def find(self, key: str, found: list[int]) -> None:
        if key in self._words:
            found += self._words[key]
        for affixes in (self._beginnings.get(key[:1]), self._endings.get(key[-1:]), self._unanchored):
            if affixes:
                for length, table in affixes.items():
                    for number, is_decided in table.get(key[:length] if length >= 0 else key[length:], ()):
                        if is_decided or self._compiled[number].fullmatch(key):
                            found.append(number)


class Spellings:
    """Tests may be added at any time. Sets that were given out earlier say nothing of the new ones."""

    def __init__(self, normal: Mapping[int, int] | None = None) -> None:
        self._normal = normal
        self._numbers: dict[Hashable, int] = {}
        self._exact, self._folded, self._expressions = _Hashed(), _Hashed(), Expressions()
        self._outlines = Outlines()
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
                pattern = test.expression if isinstance(test, Regex) else test
                if not self._outlines.add(number, pattern):
                    self._expressions.add(number, pattern)
        return number

    def spelling(self, key: str) -> str:
        """A key as texts in quotes see it."""
        return key.translate(self._normal) if self._normal else key

    def _pass(self, key: str) -> frozenset[int]:
        found = self._outlines.matching(key).copy()
        spelled = key.translate(self._normal) if self._normal else key
        self._exact.find(spelled, found)
        if self._folded.is_used:
            self._folded.find(spelled.casefold(), found)
        for number, matches in self._expressions.open_to(key):
            if matches(key):
                found.append(number)
        return self._sets[frozenset(found)]

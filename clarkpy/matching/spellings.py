"""Find all the tests on spelling that a key passes: once, for all the grammars that share them."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Mapping

import regex

from clarkpy.matching.descriptions import Joker, Regex, Wildcard, Words
from clarkpy.matching.memo import Memo

#: What may look beyond the character in hand, or change how an expression is read.
_LOOKS_AROUND = re.compile(r"\(\?(?!:)|\(\*|\\[bBmMZzXKRGg0-9uUxN]|(?<!\\)\$|(?:[*+?]|[\d,]\})\+|(?<![pP])\{[^}]*[a-z]")
#: From this many distinct keys on, it pays to learn which expressions two letters at each end of a key rule out.
_MANY_KEYS = 1000
#: Wildcards by the length of their fixed start, or minus that of their fixed end, and by that text.
#: Each is its number, and whether that text decides it.
_Affixes = dict[int, dict[str, list[tuple[int, bool]]]]
_Test = tuple[int, Callable[[str], object]]


def compile_regex(source: str, folded: bool) -> regex.Pattern[str]:
    return regex.compile(source, regex.V1 | regex.S | (regex.I if folded else 0))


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


class _Expressions:
    """Regular expressions, of which a key meets only those that its two ends leave open. Sets of them are bit masks."""

    def __init__(self) -> None:
        self.numbers: list[int] = []
        self._patterns: list[regex.Pattern[str]] = []
        #: Those that a key's head can rule out, and those that are worth compiling backwards for its tail.
        self._plain = self._dotted = 0
        self.by_head = Memo(self._open_to_head, 50_000)
        self.by_tail = Memo(self._open_to_tail, 50_000)
        self.listed = Memo(self._list, 20_000)
        self._tests = Memo[int, _Test](lambda at: (self.numbers[at], self._patterns[at].fullmatch))
        self._backwards = Memo(self._reverse)

    def add(self, number: int, pattern: regex.Pattern[str]) -> None:
        if _can_decide(pattern.pattern) and not _LOOKS_AROUND.search(pattern.pattern):
            self._plain |= 1 << len(self.numbers)
            self._dotted |= pattern.pattern.startswith(".") << len(self.numbers)
        self.numbers.append(number)
        self._patterns.append(pattern)
        self.by_head.clear()
        self.by_tail.clear()

    def _list(self, mask: int) -> list[_Test]:
        return list(map(self._tests.__getitem__, _members(mask)))

    def _reverse(self, at: int) -> regex.Pattern[str]:
        return regex.compile(self._patterns[at].pattern, self._patterns[at].flags | regex.REVERSE)

    def _open_to_head(self, head: str) -> int:
        mask = self.by_head[head[:-1]] if head else (1 << len(self.numbers)) - 1
        for at in _members(mask & self._plain) if _can_decide(head) else ():
            if not self._patterns[at].fullmatch(head, partial=True):
                mask ^= 1 << at
        return mask

    def _open_to_tail(self, tail: str) -> int:
        mask = self.by_tail[tail[1:]] if tail else (1 << len(self.numbers)) - 1
        for at in _members(mask & self._dotted) if _can_decide(tail) else ():
            if not self._backwards[at].fullmatch(tail, partial=True):
                mask ^= 1 << at
        return mask


def _can_decide(text: str) -> bool:
    """A letter that folds to several, as ß does, can be matched in part."""
    return 0 < len(text) == len(text.casefold())


def _members(mask: int) -> list[int]:
    members = []
    while mask:
        members.append(at := mask.bit_length() - 1)
        mask ^= 1 << at
    return members


class Spellings:
    """Tests may be added at any time. Sets that were given out earlier say nothing of the new ones."""

    def __init__(self, normal: Mapping[int, int] | None = None) -> None:
        self._normal = normal
        self._numbers: dict[Hashable, int] = {}
        self._exact, self._folded, self._expressions = _Hashed(), _Hashed(), _Expressions()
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
                pattern = compile_regex(test.source, test.folded) if isinstance(test, Regex) else test
                self._expressions.add(number, pattern)
        return number

    def spelling(self, key: str) -> str:
        """A key as texts in quotes see it."""
        return key.translate(self._normal) if self._normal else key

    def _pass(self, key: str) -> frozenset[int]:
        found: list[int] = []
        spelled = key.translate(self._normal) if self._normal else key
        self._exact.find(spelled, found)
        if self._folded.is_used:
            self._folded.find(spelled.casefold(), found)
        if (expressions := self._expressions).numbers:
            if len(self.passed) < _MANY_KEYS or len(key) != len(key.casefold()):
                mask = expressions.by_head[key[:1]]
            else:
                mask = expressions.by_head[key[:2]] & expressions.by_tail[key[-2:]]
            for number, matches in expressions.listed[mask]:
                if matches(key):
                    found.append(number)
        return self._sets[frozenset(found)]

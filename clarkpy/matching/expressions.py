"""Try many regular expressions on a word, without running those that its two ends rule out."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

import regex

from clarkpy.matching.memo import Memo

#: What may look beyond the character in hand, or change how an expression is read: any group but a plain one,
#: an anchor, a possessive repetition, a fuzzy match, and any escape by a letter or digit but a set of characters.
_LOOKS_AROUND = re.compile(r"\(\?(?!:)|\(\*|\\(?![dDsSwWpPtnr])\w|(?<!\\)\$|(?:[*+?]|[\d,]\})\+|(?<![pP])\{[^}]*[a-z]")
#: From this many words on, it pays to learn which expressions two letters at each end of a word rule out.
_MANY_WORDS = 1000
_Test = tuple[int, Callable[[str], object]]


class Expressions:
    """Inside, a set of them is a bit mask."""

    def __init__(self) -> None:
        self._numbers: list[int] = []
        self._patterns: list[regex.Pattern[str]] = []
        #: Those that a word's head can rule out, and those that are worth compiling backwards for its tail.
        self._plain = self._dotted = 0
        self._by_head = Memo(self._open_to_head, 50_000)
        self._by_tail = Memo(self._open_to_tail, 50_000)
        self._listed = Memo(self._list, 20_000)
        self._tests = Memo[int, _Test](lambda at: (self._numbers[at], self._patterns[at].fullmatch))
        self._words = 0

    def add(self, number: int, pattern: regex.Pattern[str]) -> None:
        if _can_decide(pattern.pattern) and not _LOOKS_AROUND.search(pattern.pattern):
            self._plain |= 1 << len(self._numbers)
            self._dotted |= pattern.pattern.startswith(".") << len(self._numbers)
        self._numbers.append(number)
        self._patterns.append(pattern)
        self._by_head.clear()
        self._by_tail.clear()

    def open_to(self, word: str) -> list[_Test]:
        """The number and the test of each expression that may match the whole word."""
        self._words += 1
        if self._words <= _MANY_WORDS or len(word) != len(word.casefold()):
            return self._listed[self._by_head[word[:1]]]
        return self._listed[self._by_head[word[:2]] & self._by_tail[word[-2:]]]

    def _list(self, mask: int) -> list[_Test]:
        return list(map(self._tests.__getitem__, _members(mask)))

    def _open_to_head(self, head: str) -> int:
        mask = self._by_head[head[:-1]] if head else (1 << len(self._numbers)) - 1
        for at in _members(mask & self._plain) if _can_decide(head) else ():
            if not self._patterns[at].fullmatch(head, partial=True):
                mask ^= 1 << at
        return mask

    def _open_to_tail(self, tail: str) -> int:
        mask = self._by_tail[tail[1:]] if tail else (1 << len(self._numbers)) - 1
        for at in _members(mask & self._dotted) if _can_decide(tail) else ():
            if not _backwards(self._patterns[at]).fullmatch(tail, partial=True):
                mask ^= 1 << at
        return mask


@lru_cache(maxsize=4096)
def _backwards(pattern: regex.Pattern[str]) -> regex.Pattern[str]:
    return regex.compile(pattern.pattern, pattern.flags | regex.REVERSE)


def _can_decide(text: str) -> bool:
    """A letter that folds to several, as ß does, can be matched in part."""
    return 0 < len(text) == len(text.casefold())


def _members(mask: int) -> list[int]:
    members = []
    while mask:
        members.append(at := mask.bit_length() - 1)
        mask ^= 1 << at
    return members[::-1]

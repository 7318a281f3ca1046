"""Try many regular expressions on a word, without running those that its first character rules out."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

import regex

from clarkpy.matching.memo import Memo

#: What may look beyond the character in hand, or change how an expression is read: any group but a plain one,
#: an anchor, a possessive repetition, a fuzzy match, and any escape by a letter or digit but a set of characters.
_LOOKS_AROUND = re.compile(
    r"\(\?(?!:)|\(\*|\\(?![dDsSwWpPtnrux])\w|(?<!\\)\$|(?:[*+?]|[\d,]\})\+|(?<![pP])\{[^}]*[a-z]"
)
_ANY_START = re.compile(r"\.[*+{]")
_Matches = Callable[[str], object]


class Expressions(Memo[str, list[tuple[int, _Matches]]]):
    """By a word's first character: the number of each expression that it may match whole, with the test of that."""

    __slots__ = ("_all",)

    def __init__(self) -> None:
        super().__init__(self._open_to, 5000)
        #: Each with whether a first character can rule it out.
        self._all: list[tuple[int, regex.Pattern[str], bool]] = []

    def add(self, number: int, expression: regex.Pattern[str]) -> None:
        self.clear()
        self._all.append((number, expression, not _LOOKS_AROUND.search(expression.pattern)))

    def _open_to(self, initial: str) -> list[tuple[int, _Matches]]:
        # A letter that folds to several, as ß does, can be matched in part.
        is_simple = len(initial.casefold()) == 1
        return [
            (number, _from_the_end(expression) if is_plain else expression.fullmatch)
            for number, expression, is_plain in self._all
            if not (is_plain and is_simple) or expression.fullmatch(initial, partial=True)
        ]


@lru_cache(maxsize=4096)
def _from_the_end(expression: regex.Pattern[str]) -> _Matches:
    """One that starts with any letters is read backwards, and so fails at once on a word with another ending."""
    if expression.flags & regex.IGNORECASE or not _ANY_START.match(expression.pattern):
        return expression.fullmatch
    return regex.compile(expression.pattern, expression.flags | regex.REVERSE).fullmatch

"""Find which of many conditions the value of a feature meets."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

import regex

from clarkpy.features.descriptions import Condition, Matching, Spelled, fits, on_strings
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure
from clarkpy.matching.memo import Memo

#: What may look beyond the character at hand, so that a partial match says nothing sure: any group but a plain
#: one, a possessive repetition, a fuzzy match, and any escape by a letter but those of sets of characters.
_LOOKS_AROUND = re.compile(r"\((?:\*|\?(?!:))|[*+?}]\+|(?<!\\[pP])\{(?![\d,]*\})|\$|\\(?![dDsSwWpP])\w")
_ANY_START = re.compile(r"\.[*+{]")


class Conditions:
    """Literal strings are found by hash, and an expression is tried only on texts that start as it can."""

    def __init__(self, hierarchy: Hierarchy, conditions: Iterable[tuple[int, Condition, bool]]) -> None:
        """Each comes with its number, and with whether a missing feature meets it."""
        self._hierarchy = hierarchy
        self._every = list(conditions)
        self._exact: dict[str, list[int]] = {}
        self._folded: dict[str, list[int]] = {}
        self._others: list[tuple[int, Condition, Callable[[str], object]]] = []
        for number, condition, is_open in self._every:
            if isinstance(condition, Spelled):
                for word in condition.words:
                    (self._folded if condition.folded else self._exact).setdefault(word, []).append(number)
            else:
                self._others.append((number, condition, _on_strings(hierarchy, condition, is_open)))
        self._by_initial = Memo(self._starting_with, 5000)

    def met_by(self, value: Structure | None) -> frozenset[int]:
        if value is not None and isinstance(value.type, str):
            return frozenset(self.met_by_text(value.type))
        return frozenset(
            [n for n, condition, is_open in self._every if fits(self._hierarchy, condition, value, is_open)]
        )

    def met_by_text(self, text: str) -> tuple[int, ...]:
        found = []
        for number, passes in self._by_initial[text[:1]]:
            if passes(text):
                found.append(number)
        if text in self._exact:
            found += self._exact[text]
        if self._folded:
            found += self._folded.get(text.casefold(), ())
        return tuple(found)

    def _starting_with(self, initial: str) -> list[tuple[int, Callable[[str], object]]]:
        return [
            (number, passes)
            for number, condition, passes in self._others
            if not isinstance(condition, Matching)
            or not _reads_in_order(condition.expression)
            or condition.expression.fullmatch(initial, partial=True)
        ]


def _on_strings(hierarchy: Hierarchy, condition: Condition, is_open: bool) -> Callable[[str], object]:
    expression = condition.expression if isinstance(condition, Matching) else None
    if expression is not None and _ANY_START.match(expression.pattern) and _reads_in_order(expression):
        # Read from the end, it fails at once on a word with another ending.
        return regex.compile(expression.pattern, expression.flags | regex.REVERSE).fullmatch
    return on_strings(hierarchy, condition, is_open)


@lru_cache(maxsize=4096)
def _reads_in_order(expression: regex.Pattern[str]) -> bool:
    return not (expression.flags & regex.IGNORECASE or _LOOKS_AROUND.search(expression.pattern))

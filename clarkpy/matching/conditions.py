"""Find which of many conditions the value of a feature meets."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from clarkpy.features.descriptions import Condition, Matching, Spelled, fits, on_strings
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure
from clarkpy.matching.expressions import Expressions


class Conditions:
    """Literal strings are found by hash, and an expression is tried only on texts that start as it can."""

    def __init__(self, hierarchy: Hierarchy, conditions: Iterable[tuple[int, Condition, bool]]) -> None:
        """Each comes with its number, and with whether a missing feature meets it."""
        self._hierarchy = hierarchy
        self._every = list(conditions)
        self._exact: dict[str, list[int]] = {}
        self._folded: dict[str, list[int]] = {}
        self._expressions = Expressions()
        self._others: list[tuple[int, Callable[[str], object]]] = []
        for number, condition, is_open in self._every:
            if isinstance(condition, Spelled):
                for word in condition.words:
                    (self._folded if condition.folded else self._exact).setdefault(word, []).append(number)
            elif isinstance(condition, Matching):
                self._expressions.add(number, condition.expression)
            else:
                self._others.append((number, on_strings(hierarchy, condition, is_open)))

    def met_by(self, value: Structure | None) -> frozenset[int]:
        if value is not None and isinstance(value.type, str):
            return frozenset(self.met_by_text(value.type))
        return frozenset(
            [n for n, condition, is_open in self._every if fits(self._hierarchy, condition, value, is_open)]
        )

    def met_by_text(self, text: str) -> tuple[int, ...]:
        found = []
        for number, passes in self._expressions.open_to(text) + self._others:
            if passes(text):
                found.append(number)
        if text in self._exact:
            found += self._exact[text]
        if self._folded:
            found += self._folded.get(text.casefold(), ())
        return tuple(found)

"""Decide whether all that passes one test passes another. Where that cannot be shown, the answer is no."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator

from clarkpy.features.descriptions import Condition, Description, Having, OfType, Spelled
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.matching.classifier import Categories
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
    Variable,
    Wildcard,
    Words,
    compile_regex,
    parts_of,
    variables_in,
)
from clarkpy.matching.patterns import EDGE, Series, Step

#: A joker of the narrower wildcard is spelled as a character that no XML text has.
_SPELLED = {Joker.ANY: "\x01", Joker.ONE: "\x02", Joker.MAYBE: "\x03"}
_END = "\0"
_COVERING = {Joker.ANY: ".*", Joker.ONE: "[^\x01\x03]", Joker.MAYBE: "[^\x01]?"}


class Implication:
    def __init__(self, categories: Categories, is_normalised: bool = False) -> None:
        """If spellings are normalised, a word says nothing of the text that a regular expression sees."""
        self._categories, self._is_normalised = categories, is_normalised
        self._numbers: dict[Hashable, int] = {}
        #: By identity, since hashing a test walks all of it. Each is held, so that its identity is not reused.
        self._seen: dict[int, tuple[int, Hashable]] = {}
        self._decided: dict[tuple[int, int], bool] = {}

    def holds(self, narrow: Hashable, wide: Hashable) -> bool:
        """`wide` has no variables."""
        key = self._number(narrow), self._number(wide)
        if key not in self._decided:
            self._decided[key] = key[0] == key[1] or self._decide(narrow, wide)
        return self._decided[key]

    def _number(self, test: Hashable) -> int:
        if id(test) not in self._seen:
            self._seen[id(test)] = self._numbers.setdefault(test, len(self._numbers)), test
        return self._seen[id(test)][0]

    def _decide(self, narrow: Hashable, wide: Hashable) -> bool:
        if EDGE in (narrow, wide):
            return False
        if isinstance(narrow, OneOf):
            return all(self.holds(test, wide) for test in narrow.tests)
        if isinstance(wide, All):
            return all(self.holds(narrow, test) for test in wide.tests)
        if isinstance(wide, OneOf) and any(self.holds(narrow, test) for test in wide.tests):
            return True
        match narrow, wide:
            case All(tests), _:
                return any(self.holds(test, wide) for test in tests)
            case Not(inner), Not(outer):
                return not variables_in(inner) and self.holds(outer, inner)
            case (Form(inner), Form(outer)) | (Named(inner), Named(outer)):
                return self.holds(inner, outer)
            case Keys(), Keys():
                own, others = _keys(narrow), _keys(wide)
                return 0 < len(own) == len(others) and all(map(self.holds, own, others))
            case Description(hierarchy, conditions), Description():
                return all(any(_meets(hierarchy, c, wanted) for c in conditions) for wanted in wide.conditions)
            case _, Wildcard((Joker.ANY,)):
                return True
        return isinstance(narrow, Words | Wildcard) and self._spells(narrow, wide)

    def _spells(self, narrow: Words | Wildcard, wide: Hashable) -> bool:
        if isinstance(wide, Words | Wildcard) and (wide.folded or not narrow.folded):
            texts = (text.casefold() if wide.folded else text for text in _spellings(narrow))
            if isinstance(wide, Words):
                return all(text in wide.words for text in texts)
            source = "".join(
                _COVERING[part] if isinstance(part, Joker) else re.escape(str(part)) for part in wide.parts
            )
            return all(re.fullmatch(source, text, re.S) for text in texts)
        if isinstance(narrow, Wildcard) or narrow.folded or self._is_normalised:
            return False
        expression = self._categories(wide.name) if isinstance(wide, Category) else None
        expression = compile_regex(wide.source, wide.folded) if isinstance(wide, Regex) else expression
        return expression is not None and all(map(expression.fullmatch, narrow.words))


def _keys(test: Keys) -> list[Hashable]:
    """The test on each key, if their number is fixed."""
    parts = test.pattern.parts if isinstance(test.pattern, Series) else (test.pattern,)
    tests = [part.test for part in parts if isinstance(part, Step)]
    return tests if len(tests) == len(parts) else []


def _spellings(test: Words | Wildcard) -> frozenset[str]:
    if isinstance(test, Words):
        return test.words
    parts = (Joker.ANY if isinstance(part, Variable) else part for part in test.parts)
    return frozenset({"".join(_SPELLED[part] if isinstance(part, Joker) else part for part in parts)})


def _meets(hierarchy: Hierarchy, narrow: Condition, wide: Condition) -> bool:
    match narrow, wide:
        case Having(), Having():
            return narrow.feature == wide.feature and _meets(hierarchy, narrow.condition, wide.condition)
        case OfType(), OfType():
            return hierarchy.subsumes(wide.type, narrow.type)
        case Spelled(), Spelled() if wide.folded or not narrow.folded:
            return all((word.casefold() if wide.folded else word) in wide.words for word in narrow.words)
    return narrow == wide


def required_beginnings(test: Hashable) -> frozenset[str] | None:
    """How the text that it asks for may begin, if that is fixed. Whatever implies it has one in `beginnings_in`."""
    if isinstance(test, Words | Spelled):
        return frozenset(word.casefold() + _END for word in test.words)
    if isinstance(test, Wildcard) and isinstance(test.parts[0], str):
        return frozenset({test.parts[0].casefold()})
    return next((words for part in _conjuncts(test) if (words := required_beginnings(part)) is not None), None)


def _conjuncts(test: Hashable) -> list[Hashable]:
    match test:
        case Form(inner) | Named(inner) | Having(_, inner):
            return [inner]
        case All(tests) | Description(_, tests):
            return list(tests)
    return _keys(test) if isinstance(test, Keys) else []


def beginnings_in(test: Hashable) -> Iterator[str]:
    for part in parts_of(test):
        if isinstance(part, Words | Spelled | Wildcard):
            # All its words must fit, so one stands for them.
            text = min(_spellings(part) if isinstance(part, Wildcard) else part.words, default="").casefold() + _END
            yield from (text[:length] for length in range(1, len(text) + 1))
        elif isinstance(part, Description | Having):
            yield from (word for inner in _conjuncts(part) for word in beginnings_in(inner))

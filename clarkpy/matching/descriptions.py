"""The tests of token descriptions: on one key, on a whole item, and their combinations."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import regex

from clarkpy.matching.patterns import Pattern, tests_in


class Value(NamedTuple):
    """All that the tests see of an item."""

    #: The names of its element; none for bare text.
    names: tuple[str, ...]
    #: None unless it is a token.
    form: str | None
    keys: tuple[str, ...]
    #: Gazetteer classes. They count as categories of the form and of the first key.
    classes: frozenset[str] = frozenset()


class Joker(Enum):
    ANY = ".*"
    ONE = "."
    MAYBE = ".?"


@dataclass(frozen=True)
class Variable:
    name: str
    #: The regular expression that its values match.
    pattern: str = ".+"


@dataclass(frozen=True)
class Words:
    """The key is one of these. If `folded`, they are case-folded, and so is the key."""

    words: frozenset[str]
    folded: bool = False


@dataclass(frozen=True)
class Wildcard:
    parts: tuple[str | Joker | Variable, ...]
    folded: bool = False

    @property
    def source(self) -> str:
        """As a regular expression, in which a variable matches any of its values."""
        return "".join(source_of(part) for part in self.parts)


@dataclass(frozen=True)
class Regex:
    """The whole key matches."""

    source: str
    folded: bool = False

    @cached_property
    def expression(self) -> regex.Pattern[str]:
        """Compiling is slow, so the result goes into the cache with the grammar."""
        return compile_regex(self.source, self.folded)


@dataclass(frozen=True)
class Category:
    """A category of the tokenizer, or a class of a gazetteer."""

    name: str


@dataclass(frozen=True)
class Form:
    """The item is a token whose form passes a test on keys."""

    test: Hashable


@dataclass(frozen=True)
class Named:
    """The item is an element whose name passes a test on keys."""

    test: Hashable


@dataclass(frozen=True)
class Keys:
    """The item's whole value matches a pattern of tests on keys."""

    pattern: Pattern


@dataclass(frozen=True)
class Not:
    test: Hashable


@dataclass(frozen=True)
class All:
    """With no tests, anything passes."""

    tests: tuple[Hashable, ...]


@dataclass(frozen=True)
class OneOf:
    tests: tuple[Hashable, ...]


ANYTHING = All(())


def compile_regex(source: str, folded: bool) -> regex.Pattern[str]:
    return regex.compile(source, regex.V1 | regex.S | (regex.I if folded else 0))


def source_of(part: str | Joker | Variable) -> str:
    if isinstance(part, Variable):
        return f"(?:{part.pattern})"
    return part.value if isinstance(part, Joker) else re.escape(part)


def parts_of(test: Hashable) -> Iterator[Hashable]:
    """A test and all the tests inside it."""
    yield test
    if isinstance(test, Form | Named | Not):
        yield from parts_of(test.test)
    elif isinstance(test, All | OneOf | Keys):
        for inner in tests_in(test.pattern) if isinstance(test, Keys) else test.tests:
            yield from parts_of(inner)


def variables_in(test: Hashable) -> list[str]:
    wildcards = (part for part in parts_of(test) if isinstance(part, Wildcard))
    return [part.name for wildcard in wildcards for part in wildcard.parts if isinstance(part, Variable)]

"""Regular patterns over tests, and the rules made of them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from enum import Enum


@dataclass(frozen=True)
class Step:
    """One edge that passes the test."""

    test: Hashable


@dataclass(frozen=True)
class Series:
    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Choice:
    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Repeat:
    part: Pattern
    least: int
    most: int | None


@dataclass(frozen=True)
class Capture:
    name: str
    part: Pattern


Pattern = Step | Series | Choice | Repeat | Capture

#: The test that only the edge of the unit passes.
EDGE = "$$"


@dataclass(frozen=True)
class Context:
    """A pattern that must, or must not, end where the body starts (`left`) or start where it ends."""

    pattern: Pattern
    left: bool
    negated: bool = False
    #: Whether its tests bind variables, so that the automaton alone cannot decide it.
    binds: bool = False


@dataclass(frozen=True)
class Rule:
    body: Pattern
    contexts: tuple[Context, ...] = ()
    priority: int = 0
    #: Whether a match may still fail on its variables once the automaton has accepted it.
    binds: bool = False


class Mode(Enum):
    """Which of the bodies that start at a position wins."""

    ANY_DOWN = "any_down"
    ANY_UP = "any_up"
    LONGEST = "longest"
    SHORTEST = "shortest"


def subpatterns(pattern: Pattern) -> Iterator[Pattern]:
    yield pattern
    if isinstance(pattern, Series | Choice):
        for part in pattern.parts:
            yield from subpatterns(part)
    elif not isinstance(pattern, Step):
        yield from subpatterns(pattern.part)


def tests_in(pattern: Pattern) -> Iterator[Hashable]:
    return (part.test for part in subpatterns(pattern) if isinstance(part, Step))

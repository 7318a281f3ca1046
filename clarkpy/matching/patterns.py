"""Regular patterns over tests, and the rules made of them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Protocol

from clarkpy.errors import Place


class Origin(Protocol):
    """The part of a grammar that something was compiled from. Only explanations look at it."""

    def quote(self) -> tuple[str, Place]: ...


#: From some bindings: the condition of a rule that rules them out, if any does.
Objection = Callable[[Any], Origin | None]


@dataclass(frozen=True)
class Step:
    """One edge that passes the test."""

    test: Hashable
    origin: Origin | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Series:
    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Choice:
    parts: tuple[Pattern, ...]
    #: It stands for the steps in it that have none.
    origin: Origin | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Repeat:
    part: Pattern
    least: int
    most: int | None


@dataclass(frozen=True)
class Capture:
    name: str
    part: Pattern


@dataclass(eq=False)
class Routine:
    """A pattern that is followed on its own, and may call itself."""

    body: Pattern
    #: Whether it starts with its caller's bindings, rather than with none.
    shares: bool = True
    recursive: bool = False


#: From a routine's bindings, its caller's, its span and a way to get that span's text: the caller's new bindings.
Return = Callable[[Any, Any, int, int, Callable[[int, int], str]], Iterable[Hashable]]


@dataclass(frozen=True, eq=False)
class Call:
    routine: Routine
    returns: Return
    origin: Origin | None = None
    objection: Objection | None = None


Pattern = Step | Series | Choice | Repeat | Capture | Call

#: The test that only the edge of the unit passes.
EDGE = "$$"


class Reach(Enum):
    """Where a context may stand."""

    #: It touches the body.
    NEXT = "next"
    #: On its side of the body, at any distance.
    SIDE = "side"
    #: Anywhere in the unit, the body included. Its side only says from which end it is read.
    UNIT = "unit"


@dataclass(frozen=True)
class Context:
    """A pattern that must, or must not, stand before the body (`left`) or after it."""

    pattern: Pattern
    left: bool
    negated: bool = False
    #: Whether its tests bind variables, so that the automaton alone cannot decide it.
    binds: bool = False
    reach: Reach = Reach.NEXT
    origin: Origin | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Rule:
    body: Pattern
    contexts: tuple[Context, ...] = ()
    priority: int = 0
    #: Whether a match may still fail on its variables once the automaton has accepted it.
    binds: bool = False
    #: What a match with these bindings comes to. None rules the match out.
    result: Callable[[Any], Hashable | None] | None = None
    objection: Objection | None = None


class Mode(Enum):
    """Which of the bodies that start at a position wins."""

    ANY_DOWN = "any_down"
    ANY_UP = "any_up"
    LONGEST = "longest"
    SHORTEST = "shortest"


def subpatterns(pattern: Pattern) -> Iterator[Pattern]:
    """In reading order. A routine is entered once."""
    waiting, entered = [pattern], set()
    while waiting:
        yield (pattern := waiting.pop())
        if isinstance(pattern, Series | Choice):
            waiting += reversed(pattern.parts)
        elif isinstance(pattern, Repeat | Capture):
            waiting.append(pattern.part)
        elif isinstance(pattern, Call) and pattern.routine not in entered:
            entered.add(pattern.routine)
            waiting.append(pattern.routine.body)


def tests_in(pattern: Pattern) -> Iterator[Hashable]:
    return (part.test for part in subpatterns(pattern) if isinstance(part, Step))

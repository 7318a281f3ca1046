"""The functional operators of XTDL: those of return markup, more for lists and predicates, and a user's own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from inspect import isfunction
from pathlib import Path
from typing import Any

import regex

from clarkpy.errors import GrammarError, Place
from clarkpy.notations.functions import FUNCTIONS
from clarkpy.notations.usercode import describe, import_file

Argument = str | list[str]
Operator = Callable[..., Any]


def append(*values: Argument) -> list[str]:
    return [member for value in values for member in ([value] if isinstance(value, str) else value) if member]


def conc(*values: Argument) -> str:
    return "".join(append(*values))


def conc_with_blanks(*values: Argument) -> str:
    return " ".join(append(*values))


def nth(values: Argument, index: Argument) -> str:
    members, at = append(values), int(_number(index) or 0)
    return members[at - (at > 0)] if 0 < abs(at) <= len(members) else ""


def length(values: Argument) -> int:
    return len(append(values))


def choose(test: Argument, then: Argument, otherwise: Argument = "") -> Argument:
    return then if test else otherwise


def bound(value: Argument) -> bool:
    return bool(value)


def equal(one: Argument, other: Argument) -> bool:
    return conc_with_blanks(one) == conc_with_blanks(other)


def matches(text: Argument, pattern: Argument) -> bool:
    return bool(regex.fullmatch(conc(pattern), conc_with_blanks(text)))


def less(one: Argument, other: Argument) -> bool:
    first, second = _number(one), _number(other)
    return first is not None and second is not None and first < second


def in_range(value: Argument, low: Argument, high: Argument) -> bool:
    return _number(value) is not None and not less(value, low) and not less(high, value)


def _number(value: Argument) -> float | None:
    return float(value) if isinstance(value, str) and regex.fullmatch(r"[+-]?\d{1,99}(?:\.\d+)?", value) else None


#: These get a list as its members with blanks between them.
ON_TEXTS = frozenset(FUNCTIONS.values())
BUILT_IN: dict[str, Operator] = FUNCTIONS | {
    "Append": append,
    "Conc": conc,
    "ConcWithBlanks": conc_with_blanks,
    "Nth": nth,
    "Length": length,
    "If": choose,
    "Bound": bound,
    "Equal": equal,
    "Matches": matches,
    "Less": less,
    "InRange": in_range,
}


def load_operators(paths: Sequence[tuple[Path, Place]]) -> dict[str, Operator]:
    found = dict(BUILT_IN)
    for path, place in paths:
        if path.suffix != ".py":
            raise GrammarError("expected a Python file", place, "Write @functions FILE.py")
        try:
            module = import_file(path)
        except (Exception, SystemExit) as error:
            raise GrammarError(f"cannot load the functions: {describe(error)}", place) from error
        found |= {name: value for name, value in vars(module).items() if isfunction(value) and name[0] != "_"}
    return found

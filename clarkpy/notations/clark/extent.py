"""Refuse an expression that is endless or too large once its macros and counts are written out."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from clarkpy.notations.clark.written import Syntax
from clarkpy.notations.passage import Passage

MOST_REPEATS = 1000
DEEPEST = 100
LONGEST = 2000
LARGEST = 2_000_000


class Extent(NamedTuple):
    depth: int
    #: The descriptions on the longest way through it, and on all ways.
    length: int
    size: int


def counts(syntax: Syntax, passage: Passage) -> tuple[int, int | None]:
    return bounds(passage, syntax.text, syntax.at)


def bounds(passage: Passage, operator: str, at: int) -> tuple[int, int | None]:
    """The least and the most times that a repetition goes round."""
    written = {"*": "0,", "+": "1,", "?": "0,1"}.get(operator) or re.sub(r"[{}\s]", "", operator)
    low, comma, high = written.partition(",")
    if any(float(bound or 0) > MOST_REPEATS for bound in (low, high)):
        raise passage.fault(f"a count cannot be above {MOST_REPEATS}", at, "Write * or + instead.")
    least = int(float(low or 0))
    most = int(float(high)) if high else None if comma else least
    if most is not None and most < least:
        raise passage.fault(f"{least} is more than {most}", at, f"Write {{{most},{least}}}")
    return least, most


class Extents:
    """Each macro is measured once, so the check is quick even where writing it out would never end."""

    def __init__(self, macros: Mapping[str, tuple[Syntax, Passage]]) -> None:
        self._macros = macros
        #: Of the word lists, and of the macros measured so far.
        self.known: dict[str, Extent] = {}

    def check(self, syntax: Syntax, passage: Passage, above: int = 0, expanding: tuple[str, ...] = ()) -> Extent:
        extent = self._measure(syntax, passage, above, expanding) if above < DEEPEST else Extent(1, 0, 0)
        if above + extent.depth > DEEPEST:
            raise passage.fault("the expression nests too deeply", syntax.at, "Share the work among several rules.")
        if extent.length > LONGEST or extent.size > LARGEST:
            message = "the expression is too large once its counts and macros are written out"
            raise passage.fault(message, syntax.at, "Write * or + for a large count; put a long list in a gazetteer.")
        return extent

    def _measure(self, syntax: Syntax, passage: Passage, above: int, expanding: tuple[str, ...]) -> Extent:
        if syntax.kind == "NAME":
            name = syntax.text[1:]
            if name in expanding:
                through = "".join(f" through ${other}" for other in expanding[expanding.index(name) + 1 :][:1])
                hint = "Write * or +, or use @repeat."
                raise passage.fault(f"the macro ${name} uses itself{through}", syntax.at, hint)
            if name in self._macros and name not in self.known:
                inner = self.check(*self._macros[name], above + 1, (*expanding, name))
                self.known[name] = inner._replace(depth=inner.depth + 1)
            return self.known.get(name, Extent(1, 1, 1))
        if not syntax.parts:
            return Extent(1, 1, 1)
        depths, lengths, sizes = zip(*[self.check(p, passage, above + 1, expanding) for p in syntax.parts], strict=True)
        times = 1
        if syntax.kind == "repeated":
            least, most = counts(syntax, passage)
            times = max(most or least, 1)
        length = sum(lengths) if syntax.kind == "series" else max(lengths)
        return Extent(max(depths) + 1, length * times, sum(sizes) * times)

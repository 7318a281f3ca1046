"""The stage that reads numbers made of digits and multipliers, as Chinese and Japanese write them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Self
from unicodedata import normalize

from clarkpy.document.items import Lookup, Token
from clarkpy.errors import GrammarError, Place
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.wordlists import read_entries

NUMBER = "number"
_CLASSES = ("digit", "multiplier", "point")
#: The most tokens and characters in a number.
_TOKENS, _CHARACTERS = 12, 40
_FIGURES = re.compile(r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?")


class Numerals:
    """A system of numerals. `digits` spells each sign as figures, or as the decimal point."""

    def __init__(self, digits: Mapping[str, str], multipliers: Mapping[str, int]) -> None:
        self._digits = str.maketrans(dict(digits))
        self._multipliers = multipliers
        self.points = frozenset(sign for sign in digits if digits[sign] == ".")
        self.signs = frozenset([*digits, *multipliers, *"0123456789.,"])

    def value(self, text: str) -> Decimal | None:
        """Nothing if the signs make no number, as two digits before a multiplier, which mean "five or six hundred"."""
        spelled = text.translate(self._digits)
        #: Sums that still may be multiplied, each with the multiplier that made it, the largest first.
        terms: list[tuple[Decimal, int]] = []
        at = 0
        while at < len(spelled):
            figures = _FIGURES.match(spelled, at)
            written = figures[0] if figures else ""
            number = Decimal(written.replace(",", "") or 0)
            is_signs = not text[at : at + len(written)].isascii()
            at += len(written)
            if at == len(spelled):
                return _with_rest(terms, number)
            multiplier = self._multipliers.get(spelled[at])
            if not multiplier or (is_signs and len(written.lstrip("0")) > 1 and multiplier <= 1000):
                return None
            while terms and terms[-1][1] < multiplier:
                number += terms.pop()[0]
            if terms and terms[-1][1] == multiplier:
                return None
            terms.append(((number or Decimal(1)) * multiplier, multiplier))
            at += 1
        return _with_rest(terms, Decimal(0)) if terms else None


def _with_rest(terms: Sequence[tuple[Decimal, int]], rest: Decimal) -> Decimal | None:
    return None if terms and rest >= terms[-1][1] else sum((term for term, _ in terms), rest)


class NumeralsStage(Stage):
    OPTIONS = ("files",)
    classes = frozenset({NUMBER})

    def __init__(self, numerals: Numerals) -> None:
        self._numerals = numerals
        self._signs = Memo(self._signs_of)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        if not settings.strings("files"):
            raise GrammarError('the option "files" names no list', settings.place(), 'Write files = ["numerals.tsv"].')
        digits, multipliers = {}, {}
        for path in settings.files("files"):
            for sign, classes, features, line in read_entries(path):
                kind, value = "".join(classes), dict(features).get("value", "")
                if len(sign) != 1 or kind not in _CLASSES or not _is_value(value, kind):
                    hint = 'A line holds one character, then "digit" or "multiplier" and value=N, or else "point".'
                    raise GrammarError(f'"{sign}" is not described as a numeral', Place(str(path), line), hint)
                if kind == "multiplier":
                    multipliers[sign] = int(value)
                else:
                    digits[sign] = "." if kind == "point" else value
        return cls(Numerals(digits, multipliers))

    def apply(self, run: Run) -> None:
        reading = run.reading()
        for unit in run.units(reading):
            tokens = unit.tokens()
            for start, length, value in self._numbers(tokens):
                feature = ("value", f"{value.normalize():f}")
                reading.look_up(tokens[start], Lookup(length, self.classes, (feature,)))

    def _signs_of(self, form: str) -> str:
        """A token without its full-width figures, or nothing if it is no part of a number."""
        signs = normalize("NFKC", form)
        return signs if self._numerals.signs.issuperset(signs) and form not in ",，." else ""

    def _numbers(self, tokens: Sequence[Token]) -> Iterator[tuple[int, int, Decimal]]:
        """The longest numbers, from the left."""
        signs = [self._signs[token.form] for token in tokens]
        done = 0
        for start in [at for at, own in enumerate(signs) if own]:
            if start < done:
                continue
            end = start + 1
            while end < min(len(signs), start + _TOKENS) and signs[end] and not _are_figures(*signs[end - 1 : end + 1]):
                end += 1
            for stop in range(end, start, -1):
                text = "".join(signs[start:stop])
                if len(text) <= _CHARACTERS and (value := self._numerals.value(text)) is not None:
                    yield start, stop - start, value
                    # The sign for the decimal point is also the word for the hour, so its parts are numbers too.
                    if self._numerals.points.isdisjoint(signs[start:stop]):
                        done = stop
                        break


def _is_value(value: str, kind: str) -> bool:
    return kind == "point" or (value.isdecimal() and (len(value) == 1) == (kind == "digit"))


def _are_figures(before: str, after: str) -> bool:
    """Whether two tokens meet in figures, and so are two numbers."""
    return before[-1].isascii() and after[0].isascii()

"""The stage that cuts blocks of text into sentences."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from itertools import pairwise, takewhile
from typing import NamedTuple, Self

from clarkpy.document.items import NO_ATTRIBUTES, PUNCTUATION, Item, Token, Unit
from clarkpy.document.tokenizer import Tokenizer, normal_form
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.wordlists import read_entries

#: The most words that a title in quotes is taken to have.
_TITLE = 3


class _Part(Enum):
    """What a token means to the splitter. Those up to ROMAN are categories of the tokenizer."""

    STOP = auto()
    OPENER = auto()
    CLOSER = auto()
    QUOTE = auto()
    DASH = auto()
    BULLET = auto()
    NUMBER = auto()
    ROMAN = auto()
    #: An abbreviation that may end a sentence.
    FINAL = auto()
    INITIAL = auto()
    OTHER = auto()


_CATEGORIES = list(_Part)[: _Part.ROMAN.value]
_LEADING = (_Part.OPENER, _Part.QUOTE, _Part.DASH, _Part.BULLET)
_ENDING = (_Part.STOP, _Part.FINAL, _Part.INITIAL)
_NUMBERS = (_Part.NUMBER, _Part.ROMAN)
#: So few words, ending in an abbreviation, are an opening phrase such as a date, and no sentence.
_OPENING_PHRASE = 4
#: So many words since the last comma are a whole clause.
_CLAUSE = 8
#: The most letters in an abbreviation that no list has.
_LONGEST_CLIPPED = 6


class _Evidence(NamedTuple):
    """What the whole document shows."""

    forms: Container[str]
    #: The abbreviations that no list has.
    clipped: set[str]


class SentencesStage(Stage):
    OPTIONS = ("starters", "ordinals", "continuations")
    CUTS = True

    def __init__(
        self,
        tokenizer: Tokenizer,
        starters: frozenset[str] = frozenset(),
        ordinals: bool = False,
        continuations: frozenset[str] = frozenset(),
    ) -> None:
        self._continuations = continuations
        self._tokenizer = tokenizer
        self._starters = starters
        self._ordinals = ordinals
        self._parts = Memo(self._part)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        starters = (normal_form(entry.text) for path in settings.files("starters") for entry in read_entries(path))
        continuations = frozenset(map(normal_form, settings.strings("continuations")))
        return cls(setup.tokenizer, frozenset(starters), settings.get("ordinals", bool, False), continuations)

    def _part(self, form: str) -> _Part:
        tokenizer = self._tokenizer
        if form.isalpha() and not form.isupper():
            return _Part.OTHER
        if form in tokenizer.abbreviations:
            return _Part.FINAL if tokenizer.abbreviations[form] else _Part.OTHER
        if tokenizer.category("INITIAL").fullmatch(form) or tokenizer.category("DOTTED").fullmatch(form):
            return _Part.FINAL if form.islower() else _Part.INITIAL
        return next((part for part in _CATEGORIES if tokenizer.category(part.name).fullmatch(form)), _Part.OTHER)

    def apply(self, run: Run) -> None:
        reading = run.reading()
        tokens: dict[object, list[Token]] = {}
        for text in run.texts(reading):
            for unit in text.units:
                tokens.setdefault(text.document, []).extend(unit.tokens())
        evidence = Memo[object, _Evidence](lambda document: self._evidence(tokens[document]))
        for text in run.texts(reading):
            units: list[Unit] = []
            for unit in text.units:
                if unit.name or unit.fixed or not run.is_due(text, unit) or not unit.tokens():
                    units.append(unit)
                    continue
                boundaries = self._boundaries(unit.items, evidence[text.document])
                for start, end in pairwise([0, *boundaries, len(unit.items)]):
                    sentence = Unit("s", NO_ATTRIBUTES, unit.items[start:end])
                    sentence.start, sentence.end = unit.items[start].start, unit.items[end - 1].end
                    sentence.new, sentence.changed, sentence.mark = True, True, run.mark
                    sentence.has_new_tokens = unit.has_new_tokens
                    units.append(sentence)
            text.units = units

    def _evidence(self, tokens: Sequence[Token]) -> _Evidence:
        forms = [token.form for token in tokens]
        counts = Counter(forms)
        return _Evidence(counts, self._unlisted_abbreviations(tokens, forms, counts))

    def _unlisted_abbreviations(self, tokens: Sequence[Token], forms: list[str], counts: Counter[str]) -> set[str]:
        """The words of a document that always have a full stop, and whose shape or use shows that it is their own."""
        stops = [at for at in _places(".", forms) if at]
        stopped = Counter([forms[at - 1] for at in stops] + forms[-1:])
        shape = self._tokenizer.category("CLIPPED") if "CLIPPED" in self._tokenizer else None
        found = set()
        for at in stops:
            if stopped[form := forms[at - 1]] == counts[form]:
                after = forms[at + 1] if at + 1 < len(forms) else ""
                goes_on = after == "," or (tokens[at].space and after[:1].islower())
                if (goes_on and form.isalpha() and len(form) <= _LONGEST_CLIPPED) or (shape and shape.fullmatch(form)):
                    found.add(form)
        return found

    def _boundaries(self, items: Sequence[Item], evidence: _Evidence) -> Iterator[int]:
        (forms, clipped), other = evidence, _Part.OTHER
        lasts = [item if isinstance(item, Token) else (item.tokens() or [_NOTHING])[-1] for item in items]
        own = [token.form for token in lasts]
        parts = list(map(self._parts.__getitem__, own))
        for index in _places(".", own) if clipped else ():
            if index and own[index - 1] in clipped:
                parts[index] = _Part.FINAL
        _pair_quotes(lasts, own, parts)
        start = next((index for index, token in enumerate(lasts) if token.kind != PUNCTUATION), len(items))
        for index in [index for index, part in enumerate(parts) if part is not other and part in _ENDING]:
            if index < start or _is_bracketed(parts, index):
                continue
            end = index + 1
            while end < len(items) and self._still_ends(parts[end], lasts[end - 1], lasts[end]):
                end += 1
            word = end
            while word < min(len(items), end + 10) and parts[word] in (*_LEADING, _Part.STOP):
                word += 1
            if word == len(items) or lasts[end - 1].cut_after:
                continue
            following = (items[word].tokens() or [_NOTHING])[0].form
            if parts[index] is not _Part.STOP:
                is_title = parts[word - 1] in (_Part.QUOTE, _Part.OPENER)
                if not lasts[end - 1].space and (parts[index] is _Part.INITIAL or following not in self._starters):
                    continue
                if is_title and following not in self._starters and following.lower() not in forms:
                    continue
                if is_title and _closes_soon(parts[word : word + _TITLE + 1]):
                    continue
            recent = slice(max(start, index - 3 * _CLAUSE), index + 1)
            if self._splits(parts[recent], lasts[recent], following, forms):
                yield end
                start = word

    @staticmethod
    def _still_ends(part: _Part, before: Token, token: Token) -> bool:
        """Closing marks go with the sentence before them. A quote closes if it is nearer to that than to the next."""
        if part is _Part.STOP:
            return token.space or not before.space  # Else it is an ellipsis that opens the next sentence.
        return part is _Part.CLOSER or (part is _Part.QUOTE and (not before.space or token.space))

    def _splits(self, parts: Sequence[_Part], tokens: Sequence[Token], following: str, forms: Container[str]) -> bool:
        """`parts` and `tokens` are the last of a sentence so far, from no earlier than its first word."""
        if following in self._continuations:
            return False
        if self._tokenizer.category("WIDE_STOP").fullmatch(tokens[-1].form):
            return True
        if not following[:1].isalnum() or following[0].islower():
            return False
        is_starter = following in self._starters
        if parts[-1] is _Part.INITIAL:
            return is_starter
        # After a full stop that an abbreviation or an ordinal explains, a capital may just be a name.
        is_common = is_starter or (following[0].isupper() and not following.isupper() and following.lower() in forms)
        if parts[-1] is _Part.FINAL:
            if is_starter or len(tokens) <= _OPENING_PHRASE:
                return is_starter
            clause = takewhile(lambda token: token.form not in ",;:", reversed(tokens))
            return is_common or (following[1:2].islower() and sum(t.kind != PUNCTUATION for t in clause) >= _CLAUSE)
        if tokens[-1].form == "." and len(parts) > 1 and parts[-2] in _NUMBERS:
            if len(parts) == 2 or (tokens[-2].form == "1" and tokens[-3].form == ":" and not _is_score(parts)):
                return False  # The number of an item in a list.
            if len(tokens[-2].form) <= 2 and following.isdecimal() and len(following) in (2, 4):
                return False  # A date with spaces in it.
            if _is_roman_date(tokens[-2].form, following):
                return False
            if self._ordinals and not is_common:
                return False
        return tokens[-1].space or not following[0].isdigit()


def _places(value: object, values: Sequence[object]) -> list[int]:
    """Where it stands. Searching is quicker than a loop over every token."""
    places, at = [], -1
    with suppress(ValueError):
        while True:
            places.append(at := values.index(value, at + 1))
    return places


def _closes_soon(parts: Sequence[_Part]) -> bool:
    """A few words in quotes or brackets with no stop among them are a title, whatever word comes first."""
    return next((part is not _Part.STOP for part in parts if part in (_Part.QUOTE, _Part.CLOSER, _Part.STOP)), False)


def _pair_quotes(tokens: Sequence[Token], forms: Sequence[str], parts: list[_Part]) -> None:
    """A straight quote with a space on both sides opens if all before it are paired, and another follows."""
    if _Part.QUOTE in parts:
        for index in _places('"', forms)[:-1:2]:
            if index and tokens[index - 1].space and tokens[index].space:
                parts[index] = _Part.OPENER


def _is_roman_date(before: str, after: str) -> bool:
    """Whether a full stop stands next to the month of a date such as `9. IX. 1944`."""
    return bool(re.fullmatch(r"\d\d? [IVX]{1,4}\.?|[IVX]{1,4} \d{4}", f"{before} {after}"))


def _is_score(parts: Sequence[_Part]) -> bool:
    """Whether a number stands before the colon, number and stop in which they end."""
    return len(parts) > 3 and parts[-4] is _Part.NUMBER


def _is_bracketed(parts: Sequence[_Part], index: int) -> bool:
    """`(!)` and `[…]` inside a sentence do not end it."""
    return (
        1 < index < len(parts) - 1
        and (parts[index - 1], parts[index], parts[index + 1]) == (_Part.OPENER, _Part.STOP, _Part.CLOSER)
        and parts[index - 2] is not _Part.STOP
    )


_NOTHING = Token("", "", 0, "", 0, 0, None)

"""The stage that cuts blocks of text into sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import Self

from clarkpy.document.items import Item, Token, Unit
from clarkpy.document.tokenizer import Tokenizer, normal_form
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.wordlists import read_entries


class _Part(Enum):
    """What a token means to the splitter. The first seven are categories of the tokenizer."""

    STOP = auto()
    OPENER = auto()
    CLOSER = auto()
    QUOTE = auto()
    DASH = auto()
    NUMBER = auto()
    ROMAN = auto()
    #: An abbreviation that may end a sentence.
    FINAL = auto()
    INITIAL = auto()
    OTHER = auto()


_LEADING = (_Part.OPENER, _Part.QUOTE, _Part.DASH)
_ENDING = (_Part.STOP, _Part.FINAL, _Part.INITIAL)


class SentencesStage(Stage):
    OPTIONS = ("starters", "ordinals")

    def __init__(self, tokenizer: Tokenizer, starters: frozenset[str] = frozenset(), ordinals: bool = False) -> None:
        self._tokenizer = tokenizer
        self._starters = starters
        self._ordinals = ordinals
        self._parts = Memo(self._part)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        starters = (normal_form(entry.text) for path in settings.files("starters") for entry in read_entries(path))
        return cls(setup.tokenizer, frozenset(starters), settings.get("ordinals", bool, False))

    def _part(self, form: str) -> _Part:
        tokenizer = self._tokenizer
        if form.isalpha() and not form.isupper():
            return _Part.OTHER
        if form in tokenizer.abbreviations:
            return _Part.FINAL if tokenizer.abbreviations[form] else _Part.OTHER
        if tokenizer.category("INITIAL").fullmatch(form) or tokenizer.category("DOTTED").fullmatch(form):
            return _Part.FINAL if form.islower() else _Part.INITIAL
        return next((part for part in list(_Part)[:7] if tokenizer.category(part.name).fullmatch(form)), _Part.OTHER)

    def apply(self, run: Run) -> None:
        reading = run.reading()
        forms: dict[object, set[str]] = {}
        for text in run.texts(reading):
            forms.setdefault(text.document, set()).update([t.form for unit in text.units for t in unit.tokens()])
        for text in run.texts(reading):
            units: list[Unit] = []
            for unit in text.units:
                if unit.name or unit.fixed or not run.is_due(text, unit) or not unit.tokens():
                    units.append(unit)
                    continue
                for start, end in pairwise([0, *self._boundaries(unit.items, forms[text.document]), len(unit.items)]):
                    sentence = Unit("s", {}, unit.items[start:end])
                    sentence.start, sentence.end = unit.items[start].start, unit.items[end - 1].end
                    sentence.new, sentence.changed, sentence.mark = True, True, run.mark
                    units.append(sentence)
            text.units = units

    def _boundaries(self, items: Sequence[Item], forms: set[str]) -> Iterator[int]:
        """`forms` are those of the whole document."""
        lasts = [item if isinstance(item, Token) else (item.tokens() or [_NOTHING])[-1] for item in items]
        parts = [self._parts[token.form] for token in lasts]
        start = 0
        for index in [index for index, part in enumerate(parts) if part in _ENDING]:
            end = index + 1
            while end < len(items) and self._still_ends(parts[end], lasts[end - 1], lasts[end]):
                end += 1
            word = end
            while word < min(len(items), end + 10) and parts[word] in _LEADING:
                word += 1
            if index < start or word == len(items) or lasts[end - 1].cut_after:
                continue
            if not lasts[end - 1].space and lasts[index].form.isascii() and parts[index] is not _Part.STOP:
                continue
            following = (items[word].tokens() or [_NOTHING])[0].form
            if self._splits(parts[start : index + 1], lasts[index], following, forms):
                yield (start := end)

    @staticmethod
    def _still_ends(part: _Part, before: Token, token: Token) -> bool:
        """Closing marks go with the sentence before them. A quote closes if it is nearer to that than to the next."""
        return part in (_Part.STOP, _Part.CLOSER) or (part is _Part.QUOTE and (not before.space or token.space))

    def _splits(self, sentence: Sequence[_Part], stop: Token, following: str, forms: set[str]) -> bool:
        if not following[:1].isalnum() or following[0].islower():
            return False
        is_starter = following in self._starters
        if sentence[-1] is _Part.INITIAL:
            return is_starter
        # After a full stop that an abbreviation or an ordinal explains, a capital may just be a name.
        is_common = is_starter or (following[0].isupper() and not following.isupper() and following.lower() in forms)
        if sentence[-1] is _Part.FINAL:
            return is_common
        if stop.form == "." and len(sentence) > 1 and sentence[-2] in (_Part.NUMBER, _Part.ROMAN):
            if len(sentence) < 5 and all(part in _LEADING for part in sentence[:-2]):
                return False  # The number of an item in a list.
            return is_common or not self._ordinals
        return stop.space or not following[0].isdigit()


_NOTHING = Token("", "", 0, "", 0, 0, None)

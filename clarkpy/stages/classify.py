"""The stage that says whether a capitalised token is known as a common word, a name or an abbreviation.

The evidence of the document follows Mikheev, "Periods, Capitalized Words, etc."
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Self

from clarkpy.document.items import Lookup, Token
from clarkpy.learning.spelling import CAPITAL, HIDDEN, INITIAL, MARK, NUMBER, SMALL, UPPER, Word, words_of
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.stages.tags import ABBREVIATION, COMMON_WORD, MODEL_OPTIONS, PROPER_NAME, tagger_of

if TYPE_CHECKING:
    from clarkpy.learning.tagger import Tagger

#: What a form shows itself to be by standing in a case.
_CLASSES = {SMALL: COMMON_WORD, CAPITAL: PROPER_NAME, UPPER: ABBREVIATION}
_CAPITALISED = frozenset({CAPITAL, UPPER, INITIAL, HIDDEN})


class ClassifyStage(Stage):
    OPTIONS = MODEL_OPTIONS
    classes = frozenset(_CLASSES.values())

    def __init__(self, tagger: Tagger | None) -> None:
        self._known = Memo[str, set[int]](lambda key: tagger.morphology.cases(key) if tagger else set())
        self._lookups = Memo[tuple[str, ...], Lookup](lambda classes: Lookup(1, frozenset(classes)))

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        return cls(tagger_of(settings) if "model" in settings else None)

    def apply(self, run: Run) -> None:
        reading = run.reading()
        for every, due in run.documents(reading):
            tokens = {unit: unit.tokens() for unit in every} if due else {}
            words = {unit: words_of([token.form for token in own]) for unit, own in tokens.items()}
            seen = {word for own in words.values() for word in _evidence(own)}
            for unit in due:
                for token, (key, case) in zip(tokens[unit], words[unit], strict=True):
                    if case in _CAPITALISED and (classes := self._classes(token, key, seen)):
                        reading.look_up(token, self._lookups[classes])

    def _classes(self, token: Token, key: str, seen: set[Word]) -> tuple[str, ...]:
        known = self._known[key]
        found = {case for case in _CLASSES if case in known or (key, case) in seen}
        if not token.form.isupper() or (SMALL in found and len(key) > _LONGEST_ACRONYM):
            found.discard(UPPER)
        if key.endswith("."):
            found.add(UPPER)
        return tuple(name for case, name in _CLASSES.items() if case in found)


#: A longer common word in capitals is merely stressed.
_LONGEST_ACRONYM = 4


def _evidence(words: Sequence[Word]) -> list[Word]:
    """After a quote, a dash, a colon or a list's number, any word may have a capital."""
    return [
        word
        for (before, case), word in pairwise([("", MARK), *words])
        if word[1] != CAPITAL or case not in (MARK, NUMBER) or before == ","
    ]

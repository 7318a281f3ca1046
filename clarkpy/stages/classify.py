"""The stage that says whether a capitalised token is known as a common word, a name or an abbreviation.

The evidence of the document follows Mikheev, "Periods, Capitalized Words, etc."
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, Self

from clarkpy.document.items import Lookup, Token, Unit
from clarkpy.learning.spelling import CAPITAL, HIDDEN, INITIAL, MARK, NUMBER, SMALL, SPELLINGS, UPPER, Word, words_of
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
            seen, capitalised = _survey(every if due else ())
            lookups: dict[str, Lookup | None] = {}
            for token in chain.from_iterable(map(capitalised.__getitem__, due)):
                if (form := token.form) not in lookups:
                    classes = self._classes(form, seen)
                    lookups[form] = self._lookups[classes] if classes else None
                if lookup := lookups[form]:
                    reading.look_up(token, lookup)

    def _classes(self, form: str, seen: set[Word]) -> tuple[str, ...]:
        key = SPELLINGS[form][0]
        known = self._known[key]
        found = {case for case in _CLASSES if case in known or (key, case) in seen}
        if not form.isupper() or (SMALL in found and len(key) > _LONGEST_ACRONYM):
            found.discard(UPPER)
        if key.endswith("."):
            found.add(UPPER)
        return tuple(name for case, name in _CLASSES.items() if case in found)


#: A longer common word in capitals is merely stressed.
_LONGEST_ACRONYM = 4


def _survey(units: Sequence[Unit]) -> tuple[set[Word], dict[Unit, list[Token]]]:
    """The words whose case is evidence, and each unit's capitalised tokens."""
    seen: set[Word] = set()
    capitalised: dict[Unit, list[Token]] = {}
    for unit in units:
        tokens = unit.tokens()
        words = words_of([token.form for token in tokens])
        places = [at for at, (_, case) in enumerate(words) if case in _CAPITALISED]
        capitalised[unit] = [tokens[at] for at in places]
        for at in reversed(places):
            # After a quote, a dash, a colon or a list's number, any word may have a capital.
            before, case = words[at - 1] if at else ("", MARK)
            if words[at][1] == CAPITAL and case in (MARK, NUMBER) and before != ",":
                del words[at]
        seen.update(words)
    return seen, capitalised

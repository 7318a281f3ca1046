"""The stage that gives every name its case, and its nominative as `lemma`."""

from __future__ import annotations

from typing import Self

from clarkpy.document.items import Features, Phrase, Token, Unit, phrases_in
from clarkpy.document.reading import LEMMA, Reading
from clarkpy.errors import GrammarError
from clarkpy.notations.inflection import Inflector
from clarkpy.settings import Settings
from clarkpy.stages.morphology.description import NOMINATIVE
from clarkpy.stages.run import Run, is_name
from clarkpy.stages.stage import Setup, Stage

_CASE = "case"


class LemmasStage(Stage):
    def __init__(self, inflector: Inflector) -> None:
        self._inflector = inflector

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        if setup.inflector is None:
            hint = 'Put a stage with kind = "morphology" before it.'
            raise GrammarError("the stage needs a morphology", settings.place("kind"), hint)
        return cls(setup.inflector)

    def apply(self, run: Run) -> None:
        reading = run.reading()
        for unit in run.units(reading):
            names = [name for _, name in phrases_in(unit) if is_name(name) and (name.new or name.mark)]
            tokens = unit.tokens() if names else []
            # An opening quotation mark stands between a name and the word that governs it.
            words = [token for token in tokens if token.space or any(map(str.isalnum, token.form))]
            before, last, kept = dict[Token, Token | None](), None, set(words)
            for token in tokens:
                before[token], last = last, token if token in kept else last
            for name in names:
                if own := name.tokens():
                    self._complete(reading, unit, name, before[own[0]])

    def _complete(self, reading: Reading, unit: Unit, name: Phrase, before: Token | None) -> None:
        """What a rule has said stays."""
        tokens = name.tokens()
        given = (value for fs in name.features for key, value in fs.values if key == _CASE and isinstance(value, str))
        if not (case := next(given, "")) and (case := self._inflector.case_of(tokens, before, sem=name.type)):
            first, *others = name.features or [Features()]
            reading.set_features(unit, name, [Features(first.type, [*first.values, (_CASE, case)]), *others])
        if not name.get(LEMMA):
            lemma = self._inflector.inflect(tokens, NOMINATIVE, known_case=case, sem=name.type)
            reading.set_attributes(unit, name, {LEMMA: lemma})

"""The stage that gives each word all its readings, and lets later stages inflect."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self
from weakref import WeakValueDictionary

from clarkpy.document.items import PUNCTUATION, Lookup
from clarkpy.document.tokenizer import normal_form
from clarkpy.errors import require_extra
from clarkpy.files import bundled, read_text
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.morphology.description import Description
from clarkpy.stages.morphology.evidence import Witness
from clarkpy.stages.morphology.phrases import PhraseInflector
from clarkpy.stages.morphology.words import Words
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.wordlists import read_entries

#: Each analyser, which is also the name of its module, with its extra and the folder of its language.
ANALYSERS = {"morfeusz2": "pl"}
#: The fields of an `Analysis` that follow its base form.
_FEATURES = ("pos", "case", "num", "gen", "deg", "per")
_MORPH, _GUESSED = frozenset({"morph"}), Lookup(1, frozenset({"guessed-word"}))


class _Morphology:
    """All that has been worked out about words and phrases under one description."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self.witness = Witness(words)
        self.inflector = PhraseInflector(words)
        self.lookups = Memo(self._readings, 50_000)
        self._features = Memo(_features)

    def _readings(self, form: str) -> tuple[Lookup, ...]:
        analyses = self._words.readings(form)
        found: dict[tuple[tuple[str, str], ...], None] = {}
        for analysis in analyses:
            base = (("base", analysis.base),) if analysis.base else ()
            for features in self._features[analysis[1:8]]:
                found[base + features] = None
        lookups = tuple([Lookup(1, _MORPH, features) for features in found])
        return lookups if analyses[0].paradigm is None else (*lookups, _GUESSED)


def _features(fields: tuple[Any, ...]) -> list[tuple[tuple[str, str], ...]]:
    """From the `_FEATURES` and the classes of an analysis: its features, once for each class."""
    *values, classes = fields
    features = tuple((name, value) for name, value in zip(_FEATURES, values, strict=True) if value)
    return [(*features, ("sem", name)) for name in sorted(classes)] or [features]


#: By the description's text and the base forms, so that the stages and grammars of a cascade analyse a word once.
_IN_USE = WeakValueDictionary[tuple[str, frozenset[str]], _Morphology]()


class MorphologyStage(Stage):
    OPTIONS = ("analyser", "rules", "nominatives")
    classes = _MORPH | _GUESSED.classes

    def __init__(self, analyser: str, file: Path | None = None, nominatives: Iterable[Path] = ()) -> None:
        path = file or bundled("grammars") / ANALYSERS[analyser] / "morphology" / f"{analyser}.toml"
        rules = Description(path)
        lists = (*rules.nominatives, *nominatives)
        bases = frozenset(normal_form(entry.text) for one in lists for entry in read_entries(one))
        self._morphology = _IN_USE.setdefault((read_text(path), bases), _Morphology(Words(rules, bases)))
        self.inflector = self._morphology.inflector

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        analyser = settings.choice("analyser", ANALYSERS, settings.require("analyser"))
        require_extra(analyser, ANALYSERS[analyser], f"the analyser {analyser}", settings.place("analyser"))
        stage = cls(analyser, settings.file("rules") if "rules" in settings else None, settings.files("nominatives"))
        setup.inflector = stage.inflector
        return stage

    def apply(self, run: Run) -> None:
        reading, lookups = run.reading(), self._morphology.lookups
        for every, due in run.documents(reading):
            if due:
                evidence = self._morphology.witness.lookups({token.form for unit in every for token in unit.tokens()})
                for token in [token for unit in due for token in unit.tokens() if token.kind != PUNCTUATION]:
                    reading.look_up_all(token, lookups[token.form] + evidence.get(token.form, ()))

"""The stage that gives each word all its readings, and lets later stages inflect."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Self

from clarkpy.document.items import PUNCTUATION, Lookup
from clarkpy.document.tokenizer import normal_form
from clarkpy.errors import require_extra
from clarkpy.files import bundled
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
_FEATURES = ("base", "pos", "case", "num", "gen", "deg", "per")
_MORPH, _GUESSED = frozenset({"morph"}), Lookup(1, frozenset({"guessed-word"}))


class MorphologyStage(Stage):
    OPTIONS = ("analyser", "rules", "nominatives")
    classes = _MORPH | _GUESSED.classes

    def __init__(self, analyser: str, file: Path | None = None, nominatives: Iterable[Path] = ()) -> None:
        path = file or bundled("grammars") / ANALYSERS[analyser] / "morphology" / f"{analyser}.toml"
        rules = Description(path)
        lists = (*rules.nominatives, *nominatives)
        self._words = Words(rules, {normal_form(entry.text) for one in lists for entry in read_entries(one)})
        self._witness = Witness(self._words)
        self._lookups = Memo(self._readings, 50_000)
        self.inflector = PhraseInflector(self._words)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        analyser = settings.choice("analyser", ANALYSERS, settings.require("analyser"))
        require_extra(analyser, ANALYSERS[analyser], f"the analyser {analyser}", settings.place("analyser"))
        stage = cls(analyser, settings.file("rules") if "rules" in settings else None, settings.files("nominatives"))
        setup.inflector = stage.inflector
        return stage

    def _readings(self, form: str) -> tuple[Lookup, ...]:
        analyses, found = self._words.readings(form), []
        for analysis in analyses:
            features = tuple((name, value) for name in _FEATURES if (value := getattr(analysis, name)))
            found += [(*features, ("sem", name)) for name in sorted(analysis.classes)] or [features]
        lookups = tuple(Lookup(1, _MORPH, features) for features in dict.fromkeys(found))
        return lookups if analyses[0].paradigm is None else (*lookups, _GUESSED)

    def apply(self, run: Run) -> None:
        reading = run.reading()
        for every, due in run.documents(reading):
            if due:
                evidence = self._witness.lookups({token.form for unit in every for token in unit.tokens()})
                for token in (token for unit in due for token in unit.tokens() if token.kind != PUNCTUATION):
                    reading.look_up_all(token, self._lookups[token.form] + evidence.get(token.form, ()))

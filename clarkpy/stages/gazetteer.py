"""The stage that looks tokens up in word lists, so that later grammars can use their classes as categories."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Self

from clarkpy.document.items import Lookup
from clarkpy.errors import GrammarError, Place
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.lexicon import Lexicon, Matching
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.wordlists import CLASS_NAME, read_entries

_Description = tuple[tuple[str, ...], tuple[tuple[str, str], ...]]


class GazetteerStage(Stage):
    OPTIONS = ("files", "class", *Matching.OPTIONS)

    def __init__(self, paths: Iterable[Path], matching: Matching, default_class: str = "") -> None:
        self._lexicon = Lexicon[_Description](matching)
        self._lookups = Memo[tuple[int, _Description], Lookup](
            lambda key: Lookup(key[0], frozenset(key[1][0]), key[1][1])
        )
        descriptions: dict[_Description, _Description] = {}
        classes: set[str] = set()
        for path in paths:
            own = (default_class or path.stem,)
            for text, named, features, line in read_entries(path):
                description = named or own, features
                if description not in descriptions:
                    descriptions[description] = description
                    classes.update(description[0])
                    if not CLASS_NAME.fullmatch(description[0][0]):
                        hint = 'Give the stage a line class = "name", or the entry a class after a tab.'
                        raise GrammarError(f'"{own[0]}" cannot be a class', Place(str(path), line), hint)
                self._lexicon.add(text, descriptions[description])
            classes.update(own if default_class or path.suffix == ".txt" else ())
        self.classes = frozenset(classes)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        if "files" not in settings:
            raise GrammarError('the option "files" is missing', settings.place(), 'Add a line files = ["names.tsv"].')
        return cls(settings.files("files"), Matching.from_settings(settings), settings.get("class", str, ""))

    def apply(self, run: Run) -> None:
        reading, lookups = run.reading(), self._lookups
        for unit in run.units(reading):
            tokens = unit.tokens()
            for start, length, description in self._lexicon.find(tokens):
                reading.look_up(tokens[start], lookups[length, description])

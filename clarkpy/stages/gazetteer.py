"""The stage that looks tokens up in word lists, so that later grammars can use their classes as categories."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain
from pathlib import Path
from typing import Self
from unicodedata import normalize

from clarkpy.cache import cached
from clarkpy.document.items import Lookup
from clarkpy.errors import GrammarError, Place
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.lexicon import SHORTEST_STEM, Entries, Lexicon, Matching
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.wordlists import CLASS_NAME, read_entries, related_entries

#: The fewest letters in a part that marks a compound. Shorter entries stand inside words by chance.
_SHORTEST_PART = 4


class GazetteerStage(Stage):
    OPTIONS = ("files", "class", "compound-prefix", "inherit", *Matching.OPTIONS)

    def __init__(
        self,
        paths: Iterable[Path],
        matching: Matching,
        default_class: str = "",
        prefix: str = "",
        inherited: Sequence[Path] = (),
    ) -> None:
        self._matching, self._prefix, paths = matching, prefix, list(paths)
        key = "gazetteer", paths, matching.case, default_class, list(inherited)
        entries, classes = cached(key, lambda: _read_lists(paths, matching.case, default_class, inherited))
        self._lexicon = Lexicon(entries, replace(matching, compounds="whole") if prefix else matching)
        self._longer = Memo[tuple[Lookup, int], Lookup](lambda key: key[0]._replace(length=key[1]))
        self._compounds = Memo(self._as_compound) if prefix else None
        self.classes = frozenset(classes | {prefix + name for name in classes})

    def _as_compound(self, form: str) -> Lookup | None:
        parts = (p for p in self._matching.parts([form]) if _SHORTEST_PART <= len(p) <= len(form) - SHORTEST_STEM)
        found = self._lexicon.in_parts(parts) if form[:1].isupper() else []
        classes = frozenset(self._prefix + name for lookup in found for name in lookup.classes)
        return Lookup(1, classes, ()) if classes else None

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        if not settings.strings("files"):
            place = settings.place("files" if "files" in settings else None)
            raise GrammarError('the option "files" names no word list', place, 'Write files = ["names.tsv"].')
        name = settings.get("class", str, "")
        if name and not CLASS_NAME.fullmatch(name):
            message = f'"{name}" cannot be a class: use letters, digits and hyphens'
            raise GrammarError(message, settings.place("class", name))
        matching, prefix = Matching.from_settings(settings), settings.get("compound-prefix", str, "")
        if prefix and (matching.compounds == "whole" or not CLASS_NAME.fullmatch(prefix + "x")):
            message = '"compound-prefix" takes letters, digits and hyphens, and needs compounds = "first" or "last"'
            raise GrammarError(message, settings.place("compound-prefix"))
        return cls(settings.files("files"), matching, name, prefix, settings.files("inherit"))

    def apply(self, run: Run) -> None:
        reading = run.reading()
        units = [unit.tokens() for unit in run.units(reading)]
        for token, length, lookups in self._lexicon.find(units):
            for lookup in lookups:
                reading.look_up(token, lookup if length == 1 else self._longer[lookup, length])
        if self._compounds is not None:
            for token in chain.from_iterable(units):
                if compound := self._compounds[token.form]:
                    reading.look_up(token, compound)


def _read_lists(
    paths: Sequence[Path], case: str, default_class: str, inherited: Sequence[Path]
) -> tuple[Entries[Lookup], set[str]]:
    """The entries, each described as if it were one token, and all their classes."""
    entries, classes = Entries[Lookup](case), set[str]()

    @cache
    def noted(names: tuple[str, ...]) -> frozenset[str]:
        classes.update(names)
        return frozenset(names)

    described = lru_cache(10_000)(lambda names, features: Lookup(1, noted(names), features))
    for path in paths:
        own, is_empty = (default_class or normalize("NFC", path.stem),), True
        is_usable = CLASS_NAME.fullmatch(own[0])
        for text, named, features, line in related_entries(path, inherited) if inherited else read_entries(path):
            if not (named or is_usable):
                hint = 'Give the stage a line class = "name", or the entry a class after a tab.'
                raise GrammarError(f'"{own[0]}" cannot be a class', Place(str(path), line), hint)
            entries.add(text, described(named or own, features))
            is_empty = False
        # A list that is still empty has its class all the same, so that grammars can name it.
        classes.update(own if is_usable and (default_class or is_empty) else ())
    return entries.close(), classes

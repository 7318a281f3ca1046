"""What a morphology file says of a language: see `grammars/pl/morphology/morfeusz2.toml`."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

import regex

from clarkpy.errors import GrammarError, nearest
from clarkpy.settings import Settings

NOMINATIVE, GENITIVE = "nom", "gen"
#: The class of a word that is no proper name.
COMMON = "common"
_FEATURES = ("case", "num", "gen", "deg", "per")
_TAG_PARTS = ("nouns", "adjectives", "prepositions", "unknown", "singular", "no-singular")
_WORDS = ("conjunctions", "appositions", "preferred", "case-endings")
_NO_ENDING = "0"


@dataclass(frozen=True)
class Paradigm:
    """A way in which unknown names decline."""

    pos: str
    genders: tuple[str, ...]
    stem: regex.Pattern[str]
    #: For each case its endings, the usual one first.
    endings: Mapping[str, tuple[str, ...]]
    doubt: float


@dataclass(frozen=True)
class Kind:
    """What a name may stand for, and what that says of its words."""

    names: frozenset[str]
    #: The classes that its words are expected to have; for the first and the last of several, `first` and `last`.
    classes: frozenset[str]
    first: frozenset[str]
    last: frozenset[str]
    #: The doubts of some genders. A flat name can have no other.
    genders: Mapping[str, float]
    #: Whether all its words decline side by side, with no head.
    is_flat: bool


class Description:
    def __init__(self, path: Path) -> None:
        settings = Settings.load(path)
        settings.allow({"tags", "labels", "words", "cases", "after", "kind", "guess", "nominatives"})
        tags, labels, words, after = map(settings.table, ("tags", "labels", "words", "after"))
        tags.allow(_FEATURES)
        words.allow((*_TAG_PARTS, *_WORDS))
        #: For each part of a tag: its feature, and its value.
        self.values = {
            part: (feature, value or part)
            for feature in _FEATURES
            for part, _, value in (text.partition("=") for text in tags.strings(feature))
        }
        self.labels = {label: name for name in labels.values for label in labels.strings(name)}
        self.nouns, self.adjectives = frozenset(words.strings("nouns")), frozenset(words.strings("adjectives"))
        self.prepositions = frozenset(words.strings("prepositions"))
        self.unknown, self.singular = words.require("unknown"), words.require("singular")
        self.no_singular = words.get("no-singular", str, "")
        self.conjunctions = frozenset(words.strings("conjunctions"))
        self.case_endings = tuple(words.strings("case-endings"))
        self.preferred = frozenset(words.strings("preferred"))
        self.appositions = frozenset(words.strings("appositions"))
        self.nominatives = settings.files("nominatives")
        cases, self.genders = self._values_of("case"), self._values_of("gen")
        #: The doubt of each case where the word before says nothing, and after each part of speech that does.
        self.cases = dict.fromkeys(cases, 0.0) | _doubts(settings.table("cases"), cases)
        self.after = {pos: self.cases | _doubts(after.table(pos), cases) for pos in after.values}
        self.kinds = [self._kind(table) for table in settings.tables("kind")]
        self.paradigms = [self._paradigm(table) for table in settings.tables("guess")]
        if not self.kinds:
            raise GrammarError("the file describes no kind of name", settings.place(), "Add a table [[kind]].")

    def _values_of(self, wanted: str) -> list[str]:
        return [value for feature, value in self.values.values() if feature == wanted]

    def _kind(self, table: Settings) -> Kind:
        table.allow({"names", "classes", "first", "last", "genders", "flat"})
        known = {COMMON, *self.labels.values()}
        classes, first, last = (frozenset(_among(table, key, known)) for key in ("classes", "first", "last"))
        genders, is_flat = _doubts(table.table("genders"), self.genders), table.get("flat", bool, False)
        return Kind(frozenset(table.strings("names")), classes, first or classes, last or classes, genders, is_flat)

    def _paradigm(self, table: Settings) -> Paradigm:
        table.allow({"pos", "gen", "stem", "endings", "doubt"})
        written = table.require("endings")
        columns = written.split() * (len(self.cases) if written == _NO_ENDING else 1)
        if len(columns) != len(self.cases):
            hint = f"Give one for each of {', '.join(self.cases)}, with {_NO_ENDING} for none."
            raise GrammarError(f"{len(columns)} endings for {len(self.cases)} cases", table.place("endings"), hint)
        endings = {
            case: tuple("" if ending == _NO_ENDING else ending for ending in column.split("/"))
            for case, column in zip(self.cases, columns, strict=True)
        }
        try:
            stem = regex.compile(f"(?r)(?:{table.get('stem', str, '')})$")
        except regex.error as error:
            message = f"bad regular expression: {str(error).partition(' at position')[0]}"
            raise GrammarError(message, table.place("stem")) from None
        pos = table.choice("pos", self.nouns | self.adjectives, min(self.nouns, default=""))
        genders = tuple(_among(table, "gen", self.genders) or self.genders)
        return Paradigm(pos, genders, stem, endings, table.get("doubt", float, 0.0))


def _among(table: Settings, key: str, known: Collection[str]) -> list[str]:
    for value in table.strings(key):
        if value not in known:
            raise GrammarError(f'"{key}" cannot be "{value}"', table.place(key, value), nearest(value, known))
    return table.strings(key)


def _doubts(table: Settings, keys: Collection[str]) -> dict[str, float]:
    table.allow(keys)
    return {key: table.get(key, float, 0.0) for key in table.values}

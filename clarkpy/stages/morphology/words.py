"""Analyse and decline single words: by the dictionary, and by the endings of names that it lacks."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import product
from typing import NamedTuple

import regex

from clarkpy.matching.memo import Memo
from clarkpy.stages.morphology import dictionary
from clarkpy.stages.morphology.description import COMMON, NOMINATIVE, Description

#: A word, with any ending after a hyphen or an apostrophe. The parts of a double name are words of their own.
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’&][\p{L}\p{M}]+|-\p{Ll}{1,3}\b)*")
_READABLE = regex.compile(r"[^\s\p{C}\ufffd]{1,100}")
_SHORTEST_STEM = 2
#: The doubts of a form that the dictionary qualifies, and of a guessed base form that has the ending of a case.
_MARKED, _LOOKS_DECLINED = 0.5, 2.5


class Analysis(NamedTuple):
    base: str
    pos: str
    case: str = ""
    num: str = ""
    gen: str = ""
    deg: str = ""
    per: str = ""
    classes: frozenset[str] = frozenset()
    #: The dictionary's name for the word, and the parts of the tag that are none of the features above.
    lexeme: str = ""
    rest: tuple[str, ...] = ()
    #: For a guess: the number of its paradigm.
    paradigm: int | None = None
    doubt: float = 0.0


def words_in(text: str) -> list[regex.Match[str]]:
    return list(_WORD.finditer(text))


class Words:
    """`nominatives` are words and phrases that are known to be base forms."""

    def __init__(self, description: Description, nominatives: Collection[str]) -> None:
        self.description, self.nominatives = description, nominatives
        self.listed = Memo(self._listed, 50_000)
        self.guessed = Memo(self._guessed, 20_000)
        self._tags = Memo(self._features)
        self._forms = Memo(dictionary.generate, 2000)

    def readings(self, form: str) -> list[Analysis]:
        """What rules see. A compound that the dictionary lacks is read as its last part."""
        if found := self.listed[form]:
            return found
        words = words_in(form)
        if len(words) > 1 and words[-1].end() == len(form) and form[(start := words[-1].start()) - 1] == "-":
            return [last._replace(base=form[:start] + last.base) for last in self.readings(form[start:])]
        return self.guessed[form] or [Analysis(form, self.description.unknown)]

    def _features(self, tag: str) -> list[tuple[str, dict[str, str], tuple[str, ...]]]:
        """Each reading of a tag: its part of speech, its features and its other parts."""
        pos, *parts = tag.split(":")
        values = self.description.values
        known = [part.split(".") for part in parts if part.split(".")[0] in values]
        rest = tuple(part for part in parts if part.split(".")[0] not in values)
        return [(pos, dict(values[part] for part in chosen if part in values), rest) for chosen in product(*known)]

    def _listed(self, form: str) -> list[Analysis]:
        if not _READABLE.fullmatch(form):
            return []
        entries = [entry for entry in dictionary.analyse(form) if entry.tag != self.description.unknown]
        whole = [entry for entry in entries if entry.form == form]
        # The dictionary parts an abbreviation from its full stop, and a word from its clitic.
        entries = whole or [e for e in entries if form == e.form + "." or (form.isalpha() and form.islower())]
        labels, found = self.description.labels, []
        for entry in entries:
            classes = frozenset(labels[label] for label in entry.labels if label in labels)
            for pos, features, rest in self._tags[entry.tag]:
                case, num, gen, deg, per = (features.get(name, "") for name in ("case", "num", "gen", "deg", "per"))
                doubt = _MARKED * bool(entry.qualifiers)
                found.append(
                    Analysis(entry.base, pos, case, num, gen, deg, per, classes, entry.lexeme, rest, None, doubt)
                )
        return found

    def _guessed(self, form: str) -> list[Analysis]:
        """Each reading once, from the paradigm that doubts it least."""
        best: dict[tuple[str, ...], Analysis] = {}
        if form != form.lower() and _READABLE.fullmatch(form):
            for guess in sorted(self._guesses(form), key=lambda guess: guess.doubt):
                best.setdefault(guess[:5], guess)
        return list(best.values())

    def _guesses(self, form: str) -> Iterator[Analysis]:
        plain, singular = form.replace("’", "'"), self.description.singular
        for number, paradigm in enumerate(self.description.paradigms):
            for case, endings in paradigm.endings.items():
                for ending in filter(plain.endswith, endings):
                    length = len(form) - len(ending)
                    if (length >= _SHORTEST_STEM or not ending) and paradigm.stem.search(plain, 0, length):
                        base = form[:length] + paradigm.endings[NOMINATIVE][0]
                        doubt = paradigm.doubt + _LOOKS_DECLINED * base.endswith(self.description.case_endings)
                        for gen in paradigm.genders:
                            yield Analysis(base, paradigm.pos, case, singular, gen, paradigm=number, doubt=doubt)

    def decline(self, form: str, analysis: Analysis, case: str) -> str:
        """The word in another case, or as it is if it has no such form."""
        if case == analysis.case:
            return form
        if analysis.paradigm is not None:
            endings = self.description.paradigms[analysis.paradigm].endings
            stem = analysis.base.removesuffix(endings[NOMINATIVE][0])
            return stem + endings[case][0] if case in endings else form
        wanted = analysis.pos, case, analysis.num, analysis.gen, analysis.deg, analysis.rest
        fitting = [
            entry
            for entry in self._forms[analysis.lexeme]
            for pos, own, rest in self._tags[entry.tag]
            if (pos, own.get("case"), own.get("num", ""), own.get("gen", ""), own.get("deg", ""), rest) == wanted
        ]
        if not fitting:
            return form
        return _in_capitals_of(form, min(fitting, key=lambda entry: bool(entry.qualifiers)).form)


def is_proper(analysis: Analysis) -> bool:
    return bool(analysis.classes - {COMMON})


def _in_capitals_of(model: str, form: str) -> str:
    if model.isupper() and len(model) > 1:
        return form if form.startswith(model) else form.upper()
    shared = next((at for at, (a, b) in enumerate(zip(model, form, strict=False)) if a.lower() != b.lower()), None)
    shared = min(len(model), len(form)) if shared is None else shared
    if not shared and model[0].isupper():
        return form[0].upper() + form[1:]
    return model[:shared] + form[shared:]

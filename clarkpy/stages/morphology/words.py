"""Analyse and decline single words: by the dictionary, and by the endings of names that it lacks."""

from __future__ import annotations

from collections.abc import Collection
from itertools import product
from operator import itemgetter
from typing import NamedTuple

import regex

from clarkpy.matching.memo import Memo
from clarkpy.stages.morphology import dictionary
from clarkpy.stages.morphology.description import COMMON, NOMINATIVE, Description, Paradigm

#: A word, with any ending after a hyphen or an apostrophe. The parts of a double name are words of their own.
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’&][\p{L}\p{M}]+|-\p{Ll}{1,3}\b)*")
_READABLE = regex.compile(r"[^\s\p{C}\ufffd]{1,100}")
_SHORTEST_STEM = 2
#: The doubts of a form that the dictionary qualifies, and of a guessed base form that has the ending of a case.
_MARKED, _LOOKS_DECLINED = 0.5, 2.5
#: A tag's reading: its part of speech, case, number, gender, degree and person, and then its other parts.
_Features = tuple[tuple[str, str, str, str, str, str], tuple[str, ...]]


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
        self._classes = Memo(self._classes_of)
        self._forms = Memo(self._forms_of, 2000)
        self._fitting = Memo(self._endings_of, 20_000)
        endings = [ending for paradigm in description.paradigms for one in paradigm.endings.values() for ending in one]
        self._endings = frozenset(endings)
        self._longest = max(map(len, endings), default=0)

    def readings(self, form: str) -> list[Analysis]:
        """What rules see. A compound that the dictionary lacks is read as its last part."""
        if found := self.listed[form]:
            return found
        words = words_in(form)
        if len(words) > 1 and words[-1].end() == len(form) and form[(start := words[-1].start()) - 1] == "-":
            return [last._replace(base=form[:start] + last.base) for last in self.readings(form[start:])]
        return self.guessed[form] or [Analysis(form, self.description.unknown)]

    def _features(self, tag: str) -> list[_Features]:
        pos, *parts = tag.split(":")
        values = self.description.values
        known = [part.split(".") for part in parts if part.split(".")[0] in values]
        rest = tuple(part for part in parts if part.split(".")[0] not in values)
        readings = (dict(values[part] for part in chosen if part in values).get for chosen in product(*known))
        return [
            ((pos, get("case", ""), get("num", ""), get("gen", ""), get("deg", ""), get("per", "")), rest)
            for get in readings
        ]

    def _classes_of(self, labels: tuple[str, ...]) -> frozenset[str]:
        return frozenset(self.description.labels[label] for label in labels if label in self.description.labels)

    def _listed(self, form: str) -> list[Analysis]:
        if not _READABLE.fullmatch(form):
            return []
        entries = [entry for entry in dictionary.analyse(form) if entry.tag != self.description.unknown]
        whole = [entry for entry in entries if entry.form == form]
        # The dictionary parts an abbreviation from its full stop, and a word from its clitic.
        entries = whole or [e for e in entries if form == e.form + "." or (form.isalpha() and form.islower())]
        found = []
        for entry in entries:
            base, classes, doubt = entry.base, self._classes[tuple(entry.labels)], _MARKED * bool(entry.qualifiers)
            for features, rest in self._tags[entry.tag]:
                found.append(Analysis(base, *features, classes, entry.lexeme, rest, None, doubt))
        return found

    def _guessed(self, form: str) -> list[Analysis]:
        """Each reading once, from the paradigm that doubts it least."""
        if form == form.lower() or not _READABLE.fullmatch(form):
            return []
        best: dict[tuple[str, str, str, str], Analysis] = {}
        singular, none = self.description.singular, frozenset[str]()
        for doubt, base, number, paradigm, case in sorted(self._guesses(form), key=itemgetter(0)):
            for gen in paradigm.genders:
                if (key := (base, paradigm.pos, case, gen)) not in best:
                    best[key] = Analysis(base, paradigm.pos, case, singular, gen, "", "", none, "", (), number, doubt)
        return list(best.values())

    def _endings_of(self, tail: str) -> list[tuple[int, Paradigm, list[tuple[str, int]]]]:
        """The paradigms with an ending that a word's tail ends in, each with the cases and lengths of those."""
        return [
            (number, paradigm, fitting)
            for number, paradigm in enumerate(self.description.paradigms)
            if (
                fitting := [(c, len(e)) for c, endings in paradigm.endings.items() for e in endings if tail.endswith(e)]
            )
        ]

    def _guesses(self, form: str) -> list[tuple[float, str, int, Paradigm, str]]:
        """The doubt, base form, paradigm and case of each."""
        plain, found = form.replace("’", "'"), []
        tails = (plain[start:] for start in range(max(len(plain) - self._longest, 0), len(plain)))
        for number, paradigm, fitting in self._fitting[next(filter(self._endings.__contains__, tails), "")]:
            stems: dict[int, object] = {}
            for case, cut in fitting:
                length = len(form) - cut
                if cut not in stems:
                    stems[cut] = (length >= _SHORTEST_STEM or not cut) and paradigm.stem.search(plain, 0, length)
                if stems[cut]:
                    base = form[:length] + paradigm.endings[NOMINATIVE][0]
                    doubt = paradigm.doubt + _LOOKS_DECLINED * base.endswith(self.description.case_endings)
                    found.append((doubt, base, number, paradigm, case))
        return found

    def decline(self, form: str, analysis: Analysis, case: str) -> str:
        """The word in another case, or as it is if it has no such form."""
        if case == analysis.case:
            return form
        if analysis.paradigm is not None:
            endings = self.description.paradigms[analysis.paradigm].endings
            stem = analysis.base.removesuffix(endings[NOMINATIVE][0])
            return stem + endings[case][0] if case in endings else form
        wanted = analysis.pos, case, analysis.num, analysis.gen, analysis.deg, analysis.rest
        found = self._forms[analysis.lexeme].get(wanted)
        return form if found is None else _in_capitals_of(form, found)

    def _forms_of(self, lexeme: str) -> dict[tuple[object, ...], str]:
        """By all their features but the person: the first form that has no qualifier, or else the first."""
        forms: dict[tuple[object, ...], str] = {}
        for entry in sorted(dictionary.generate(lexeme), key=lambda entry: bool(entry.qualifiers)):
            for features, rest in self._tags[entry.tag]:
                forms.setdefault((*features[:-1], rest), entry.form)
        return forms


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

"""Find the words of a phrase that decline together, and the reading of each.

Every choice carries some doubt, and the parse with the least wins. A phrase is either flat, as a person's name is,
or has a head: adjectives and foreign words, a noun, its adjectives, and a complement that never changes.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from clarkpy.stages.morphology.description import COMMON, GENITIVE, Kind
from clarkpy.stages.morphology.words import Analysis, Words, is_proper

# The doubts of a reading.
_GUESS, _GUESS_AT_LISTED, _COMMON_WORD, _OTHER_CLASS, _MISPLACED = 1.5, 3.5, 1.5, 3.0, 0.8
_PLURAL, _PLURAL_NAME, _ACRONYM_AS_WORD = 1.8, 4.0, 5.0
# The doubts of a structure.
_HEADLESS, _FOREIGN, _KEPT, _COMPLEMENT, _ODD_COMPLEMENT, _SHARED_ADJECTIVE = 2.5, 0.6, 5.0, 0.6, 2.0, 1.0
_SECOND_NOUN, _ADJECTIVE_AS_HEAD, _KEPT_NAME = 0.3, 1.0, 2.0
# What a word list takes from the doubt of a base form.
_LISTED, _PREFERRED = 1.2, 2.0
_LONGEST_ACRONYM = 4

_Agreement = tuple[str, str, str]
_Choice = tuple[float, Analysis]


@dataclass(slots=True)
class Parse:
    doubt: float
    #: The reading of each word that declines, by its place.
    chosen: tuple[tuple[int, Analysis], ...] = ()

    def taking(self, at: int, choice: _Choice, doubt: float = 0.0) -> Parse:
        return Parse(self.doubt + choice[0] + doubt, (*self.chosen, (at, choice[1])))

    def doubting(self, doubt: float) -> Parse:
        return Parse(self.doubt + doubt, self.chosen)


class Parser:
    """One phrase as a name of one kind. `gaps` has the text before each word."""

    def __init__(
        self, words: Words, kind: Kind, forms: Sequence[str], gaps: Sequence[str], evidence: Mapping[str, float]
    ) -> None:
        self._words, self._description, self._kind = words, words.description, kind
        self._forms, self._gaps, self._evidence = forms, [gap.strip() for gap in gaps], evidence
        choices = [self._choices(at) for at in range(len(forms))]
        self._nouns, self._adjectives = [nouns for nouns, _ in choices], [adjectives for _, adjectives in choices]
        # What does not depend on the agreement is worked out once.
        self._passing: dict[tuple[int, bool], tuple[float, bool]] = {}
        self._complements = [self._complement(at) if at else 0.0 for at in range(len(forms))]
        self._second_nouns: dict[tuple[int, str, bool], Analysis | None] = {}

    def parses(self) -> Iterator[tuple[str, Parse]]:
        """Each with its case."""
        genders, nouns = self._kind.genders, self._description.nouns
        for agreement in dict.fromkeys(key for choices in (*self._nouns, *self._adjectives) for key in choices):
            if agreement[2] in genders or not self._kind.is_flat:
                doubt = genders.get(agreement[2], 0.0)
                for parse in [self._flat(agreement)] if self._kind.is_flat else self._headed(agreement):
                    if parse.chosen:
                        has_doubt = doubt and any(analysis.pos in nouns for _, analysis in parse.chosen)
                        yield agreement[0], parse.doubting(doubt) if has_doubt else parse

    def _choices(self, at: int) -> tuple[dict[_Agreement, _Choice], dict[_Agreement, _Choice]]:
        """A word's best reading in each agreement: as a noun, and as an adjective."""
        form, description = self._forms[at], self._description
        tables: list[tuple[frozenset[str], dict[_Agreement, _Choice]]]
        tables = [(description.nouns, {}), (description.adjectives, {})]
        guessed = self._words.guessed[form]
        of_guess = self._doubt_of_guess(at) if guessed else 0.0
        base, support = None, 0.0
        for analysis in (*self._words.listed[form], *guessed):
            for parts_of_speech, best in tables:
                if analysis.pos in parts_of_speech:
                    if analysis.base != base:
                        base, support = analysis.base, self._support(analysis.base)
                    own = self._doubt(at, analysis) if analysis.paradigm is None else of_guess
                    doubt, key = analysis.doubt + own - support, (analysis.case, analysis.num, analysis.gen)
                    if key not in best or doubt < best[key][0]:
                        best[key] = doubt, analysis
        return tables[0][1], tables[1][1]

    def _support(self, base: str) -> float:
        listed = _PREFERRED if base in self._description.preferred else _LISTED * (base in self._words.nominatives)
        return listed + self._evidence.get(base, 0.0)

    def _doubt_of_guess(self, at: int) -> float:
        form, kind = self._forms[at], self._kind
        # A first name declines more surely than the surname after it.
        opens = kind.is_flat and at == 0 and any(a.classes & kind.first for a in self._words.listed[form])
        return _GUESS_AT_LISTED + _MISPLACED * opens if self._is_known(form) else _GUESS

    def _doubt(self, at: int, analysis: Analysis) -> float:
        """Of a reading from the dictionary."""
        form, kind, is_alone = self._forms[at], self._kind, len(self._forms) == 1
        doubt = 0.0
        if form.isupper() and len(form) <= _LONGEST_ACRONYM and not analysis.base.isupper():
            doubt += _ACRONYM_AS_WORD * (is_alone or not all(map(str.isupper, self._forms)))
        if analysis.pos in self._description.adjectives:
            return doubt + _COMMON_WORD * kind.is_flat
        if analysis.num != self._description.singular and self._description.no_singular not in analysis.rest:
            doubt += _PLURAL_NAME if is_proper(analysis) else _PLURAL
        if analysis.classes & kind.classes:
            expected = kind.classes if is_alone else kind.first if at == 0 else kind.last
            return doubt + _MISPLACED * (at in (0, len(self._forms) - 1) and not analysis.classes & expected)
        if COMMON in analysis.classes or not analysis.classes:
            return doubt + (0.0 if form.islower() else _COMMON_WORD * (2 if kind.is_flat else is_alone))
        return doubt + _OTHER_CLASS

    def _is_known(self, form: str) -> bool:
        """Whether the dictionary has the word as one that such a name may well have."""
        classes = self._kind.classes | (frozenset() if self._kind.is_flat else {COMMON})
        return any(a.case and (a.classes & classes or not a.classes) for a in self._words.listed[form])

    def _flat(self, agreement: _Agreement) -> Parse:
        parse = Parse(0.0)
        for at, form in enumerate(self._forms):
            choices = [c for c in (self._nouns[at].get(agreement), self._adjectives[at].get(agreement)) if c]
            best = min(choices, key=lambda choice: choice[0], default=None)
            if len(form) == 1 or not form[0].isalpha():
                continue
            # A word in small letters is a title, which agrees, or else a particle.
            kept = _FOREIGN if form.islower() else _KEPT + _GUESS
            parse = parse.taking(at, best) if best and best[0] < kept else parse.doubting(kept)
        return parse

    def _headed(self, agreement: _Agreement) -> Iterator[Parse]:
        parse, is_foreign = Parse(0.0), False
        for at, form in enumerate(self._forms):
            if noun := self._nouns[at].get(agreement):
                changes = noun[1].base.lower() != form.lower()
                is_modifier = agreement in self._adjectives[at] and at + 1 < len(self._forms)
                doubt = _FOREIGN * (is_foreign and changes) + _ADJECTIVE_AS_HEAD * is_modifier
                yield from self._after_head(parse.taking(at, noun, doubt), at + 1)
            if adjective := self._adjectives[at].get(agreement):
                parse = parse.taking(at, adjective)
            else:
                if (key := (at, is_foreign)) not in self._passing:
                    self._passing[key] = self._passing_over(*key)
                doubt, is_foreign = self._passing[key]
                parse = parse.doubting(doubt)
        if parse.chosen:
            yield parse.doubting(_HEADLESS)

    def _passing_over(self, at: int, is_foreign: bool) -> tuple[float, bool]:
        """The doubt of a word before the head that does not agree, and whether the phrase is foreign after it."""
        listed = self._words.listed[form := self._forms[at]]
        if any(a.case and not is_proper(a) for a in listed) and not is_foreign and not form.isupper():
            return _KEPT, is_foreign
        if form not in self._description.conjunctions and (not listed or any(a.case for a in listed)):
            return _KEPT_NAME if any(a.classes & self._kind.classes for a in listed) else _FOREIGN, True
        return 0.0, is_foreign

    def _after_head(self, parse: Parse, start: int) -> Iterator[Parse]:
        head = parse.chosen[-1][1]
        for at in range(start, len(self._forms)):
            form, gap = self._forms[at], self._gaps[at]
            is_joined = gap == "-" or (self._forms[at - 1] in self._description.conjunctions)
            if form in self._description.conjunctions or (
                self._gaps[at + 1 : at + 2] == ["-"] and self._is_bound(form)
            ):
                continue
            adjective = self._adjectives[at].get((head.case, head.num, head.gen))
            yield parse.doubting(self._complements[at] + _COMPLEMENT * (is_joined or adjective is not None))
            if gap not in ("", "-"):
                return
            # After the head only agreement counts, or each further word would speak against its own parse.
            if adjective:
                parse = parse.taking(at, (0.0, adjective[1]), _SHARED_ADJECTIVE * self._opens_complement(at))
                continue
            key = at, head.case, is_joined or head.base.lower() in self._description.appositions
            if key not in self._second_nouns:
                self._second_nouns[key] = self._second_noun(*key)
            if (noun := self._second_nouns[key]) is None:
                return
            parse, head = parse.taking(at, (_SECOND_NOUN, noun)), noun
        yield parse

    def _second_noun(self, at: int, case: str, is_expected: bool) -> Analysis | None:
        """A noun in the case of the head, unless it may just as well be a complement, and is not expected."""
        readings = self._words.readings(self._forms[at])
        if not is_expected and any(a.case == GENITIVE and a.doubt < _GUESS for a in readings):
            return None
        choices = [choice for agreement, choice in self._nouns[at].items() if agreement[0] == case]
        doubt, best = min(choices, key=lambda choice: choice[0], default=(_KEPT, None))
        return best if doubt <= _OTHER_CLASS else None

    def _is_bound(self, form: str) -> bool:
        """Whether it can be the first half of a compound adjective, which has no case."""
        return any(not analysis.case for analysis in self._words.listed[form])

    def _complement(self, at: int) -> float:
        """The doubt that the rest of the phrase, from this word on, never changes."""
        listed = self._words.listed[self._forms[at]]
        if self._gaps[at] or not listed:
            return _COMPLEMENT
        fits = any(a.case in ("", GENITIVE) or a.pos in self._description.prepositions for a in listed)
        return _COMPLEMENT if fits else _ODD_COMPLEMENT

    def _opens_complement(self, at: int) -> bool:
        """Whether an adjective agrees with a common noun in the genitive after it, which has none of its own."""
        following = self._words.listed[self._forms[at + 1]] if at + 1 < len(self._forms) else []
        if any(a.base.isupper() or (is_proper(a) and a.base in self._words.nominatives) for a in following):
            return False
        later = self._adjectives[at + 2] if at + 2 < len(self._forms) else {}
        nouns = (a for a in following if a.pos in self._description.nouns and a.case == GENITIVE and not is_proper(a))
        return any(key in self._adjectives[at] and key not in later for key in ((a.case, a.num, a.gen) for a in nouns))

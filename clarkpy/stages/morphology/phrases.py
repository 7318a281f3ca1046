"""Give the case of a phrase, and put it into another."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import regex

from clarkpy.document.items import Token, form_of
from clarkpy.matching.memo import Memo
from clarkpy.stages.morphology.description import NOMINATIVE
from clarkpy.stages.morphology.evidence import Evidence, evidence_of
from clarkpy.stages.morphology.parsing import Parse, Parser
from clarkpy.stages.morphology.words import Analysis, Words, words_in

#: The doubt of a case that the preposition does not take, and of one that is not the known one.
_UNGOVERNED, _CONTRARY = 3.0, 8.0
#: The doubt of the case of the noun before, which the name may stand in apposition to.
_APPOSED = 0.3
#: What a word list that has the whole phrase takes from the doubt.
_LISTED_PHRASE = 2.0
#: Words beyond these many stay as they are, which bounds the work on one phrase.
_MOST_WORDS = 12


class _Question(NamedTuple):
    text: str
    sem: str
    evidence: Evidence


class PhraseInflector:
    """The `Inflector` of a morphology stage."""

    def __init__(self, words: Words) -> None:
        self._words, self._description = words, words.description
        self._parses = Memo(self._parse, 20_000)
        self._declined = Memo[tuple[str, Analysis, str], str](lambda key: words.decline(*key), 20_000)
        self._expected = Memo(self._cases_after, 20_000)

    def inflect(self, tokens: Sequence[Token], case: str, *, known_case: str = "", sem: str = "") -> str:
        doubts = self._description.cases
        if known_case:
            doubts = {other: doubt + _CONTRARY for other, doubt in doubts.items()} | {known_case: 0.0}
        text = form_of(tokens)
        return self._spelled(text, words_in(text), self._best(tokens, sem, doubts)[1], case)

    def _spelled(self, text: str, words: Sequence[regex.Match[str]], parse: Parse, case: str) -> str:
        for at, analysis in reversed(parse.chosen):
            word = words[at]
            text = text[: word.start()] + self._declined[word[0], analysis, case] + text[word.end() :]
        return text

    def case_of(self, tokens: Sequence[Token], before: Token | None = None, *, sem: str = "") -> str:
        return self._best(tokens, sem, self._expected[before.form if before else ""])[0]

    def _best(self, tokens: Sequence[Token], sem: str, doubts: Mapping[str, float]) -> tuple[str, Parse]:
        parses = self._parses[_Question(form_of(tokens), sem, evidence_of(tokens))]
        cases = [case for case in doubts if case in parses]
        if not cases:
            return "", Parse(0.0)
        best = min(cases, key=lambda case: parses[case].doubt + doubts[case])
        return best, parses[best]

    def _parse(self, question: _Question) -> dict[str, Parse]:
        """The best parse in each case. A phrase of no known kind is tried as every kind."""
        text, sem, evidence = question
        words = words_in(text)[:_MOST_WORDS]
        forms = [word[0] for word in words]
        gaps = [text[words[at - 1].end() if at else 0 : word.start()] for at, word in enumerate(words)]
        kinds, best = self._description.kinds, dict[str, Parse]()
        for kind in [kind for kind in kinds if sem in kind.names] or kinds:
            for case, parse in Parser(self._words, kind, forms, gaps, dict(evidence)).parses():
                if case in best and parse.doubt - _LISTED_PHRASE >= best[case].doubt:
                    continue
                if len(words) > 1 and self._spelled(text, words, parse, NOMINATIVE) in self._words.nominatives:
                    parse = parse.doubting(-_LISTED_PHRASE)
                if case not in best or parse.doubt < best[case].doubt:
                    best[case] = parse
        return best

    def _cases_after(self, form: str) -> Mapping[str, float]:
        """The doubt of each case after a word."""
        description, listed = self._description, self._words.listed[form]
        if not (form.isupper() and len(form) > 1):
            governed = {analysis.case for analysis in listed if analysis.pos in description.prepositions}
            if governed:
                return {case: _UNGOVERNED * (case not in governed) for case in description.cases}
        tables = [description.after[a.pos] for a in listed if a.pos in description.after] or [description.cases]
        doubts = {case: min(table[case] for table in tables) for case in description.cases}
        for analysis in listed:
            if analysis.pos in description.nouns and analysis.num == description.singular and not analysis.doubt:
                doubts[analysis.case] = min(doubts[analysis.case], _APPOSED + description.cases[analysis.case] / 2)
        return doubts

"""All the analyses that a word may have: from the dictionary, from the paradigms of known lemmas, and by its ending.

The guesser smooths an ending with the next shorter one, after Brants, "TnT: A Statistical Part-of-Speech Tagger".
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import nlargest
from math import log, log1p
from operator import itemgetter
from typing import NamedTuple

from clarkpy.learning.spelling import CAPITAL, HIDDEN, INITIAL, NUMBER, SMALL, SPELLINGS, UPPER, Word
from clarkpy.matching.memo import Memo

#: The number of the empty tag, which punctuation has.
NO_TAG = 0
LONGEST_ENDING = 6
#: How many figures speak for each candidate.
EVIDENCE = 8
#: A word seen more often than this has shown all its tags, or at least all that its ending suggests.
_FREQUENT, RARE = 60, 8
_SMOOTHING = 3.0
_MOST_GUESSES = 20

#: A tag, its lemma, and how often the form had it in the cases SMALL, CAPITAL, UPPER and any other.
Analysis = tuple[int, str, int, int, int, int]
Counts = list[tuple[int, int]]


@dataclass(frozen=True)
class Tables:
    """What a corpus shows of its words. Tags are numbers; as keys they are texts, which JSON demands."""

    #: By key, the commonest first.
    forms: dict[str, list[Analysis]]
    #: By case and ending, the tags of rare words.
    endings: dict[str, Counts]
    #: The commonest tags of each lemma.
    lemmas: dict[str, list[str]]
    #: By the ending of a form, the ending of its lemma and another tag of that lemma: the tags of the form.
    inflections: dict[str, dict[str, dict[str, Counts]]]
    #: By tag and ending: how many letters to cut, and what to add, to get the lemma.
    lemma_rules: dict[str, tuple[int, str]]
    #: The tags that are written with a capital.
    name_tags: list[int]
    has_lemmas: bool = True


class Candidates(NamedTuple):
    tags: list[int]
    #: The probability of each, before the context is seen.
    priors: list[float]
    #: `EVIDENCE` figures for each, in one row.
    evidence: list[float]
    #: How often the word was seen.
    seen: int


class Morphology:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self._name_tags = frozenset(tables.name_tags)
        self._guesses = Memo(self._smoothed)

    def analyses(self, key: str) -> list[Analysis]:
        """An abbreviation is found without its full stop too."""
        forms = self.tables.forms
        return forms.get(key) or forms.get(key + ".") or []

    def cases(self, key: str) -> set[int]:
        """Which of SMALL, CAPITAL and UPPER the corpus vouches for."""
        found = set()
        for tag, _, small, capital, upper, _ in self.tables.forms.get(key, ()):
            is_name = tag in self._name_tags
            if small or not (is_name or capital or upper):
                found.add(SMALL)
            if is_name:
                found.add(CAPITAL)
            if upper > small + capital:
                found.add(UPPER)
        return found

    def candidates(self, word: Word) -> Candidates:
        key, case = word
        analyses = self.analyses(key)
        counts = {analysis[0]: sum(analysis[2:]) for analysis in analyses}
        seen = sum(counts.values())
        in_case = {a[0]: a[2:][case] for a in analyses} if case in (SMALL, CAPITAL, UPPER) else counts
        seen_in_case = sum(in_case.values())
        related = self._related(key) if seen <= _FREQUENT else {}
        guessed = self._guess(key, case) if seen_in_case <= _FREQUENT else {}
        least = 0.004 if not seen_in_case else 0.03 if seen_in_case <= RARE else 0.2
        likely = [tag for tag, share in guessed.items() if share >= least]
        tags = list(dict.fromkeys([*counts, *related, *likely])) or [NO_TAG]
        priors, evidence = [], list[float]()
        for tag in tags:
            count, own, kin, guess = counts.get(tag, 0), in_case.get(tag, 0), related.get(tag, 0), guessed.get(tag, 0)
            priors.append(own + 0.2 * count + 0.5 * kin + 0.3 * guess + 1e-6)
            evidence += (count > 0, log1p(count) / 3, count / (seen + 1), own / (seen_in_case + 1))
            evidence += (kin > 0, kin, guess, log(guess + 0.002) / 6 + 1)
        total = sum(priors)
        return Candidates(tags, [prior / total for prior in priors], evidence, seen)

    def _inflected(self, key: str) -> Iterator[tuple[str, Counts]]:
        """The known lemmas that the word may be a form of, with the tags that it would have."""
        lemmas, inflections = self.tables.lemmas, self.tables.inflections
        for cut in range(max(2, len(key) - LONGEST_ENDING), len(key) + 1):
            stem = key[:cut]
            for ending, by_tag in inflections.get(key[cut:], {}).items():
                if (lemma := stem + ending) in lemmas:
                    yield from ((lemma, by_tag[tag]) for tag in lemmas[lemma] if tag in by_tag)

    def _related(self, key: str) -> dict[int, float]:
        """The share of each tag among the word's paradigms. A compound has the tags of its last part."""
        scores: dict[int, float] = {}
        head, _, last = key.rpartition("-")
        for _, counts in self._inflected(last):
            total = sum(map(itemgetter(1), counts)) + 2
            for tag, count in counts:
                scores[tag] = scores.get(tag, 0) + count / total
        for analysis in self.analyses(last) if head and len(last) > 2 else ():
            scores[analysis[0]] = scores.get(analysis[0], 0) + 1
        total_score = sum(scores.values()) + 0.2
        return {tag: score / total_score for tag, score in scores.items() if score >= 0.02 * total_score}

    def _guess(self, key: str, case: int) -> dict[int, float]:
        if case not in (INITIAL, HIDDEN):
            return self._by_ending(key, case)
        small, capital = self._by_ending(key, SMALL), self._by_ending(key, CAPITAL)
        return {tag: (small.get(tag, 0) + capital.get(tag, 0)) / 2 for tag in small | capital}

    def _by_ending(self, key: str, case: int) -> dict[int, float]:
        for start in range(max(0, len(key) - LONGEST_ENDING), len(key) + 1):
            if (ending := f"{case}{key[start:]}") in self.tables.endings:
                return self._guesses[ending]
        return self._by_ending(key, SMALL) if case in (CAPITAL, UPPER, NUMBER) else {}

    def _smoothed(self, ending: str) -> dict[int, float]:
        counts = self.tables.endings[ending]
        shorter = self._guesses[ending[0] + ending[2:]] if len(ending) > 1 else {}
        total = sum(count for _, count in counts) + _SMOOTHING
        shares = {tag: share * _SMOOTHING / total for tag, share in shorter.items()}
        for tag, count in counts:
            shares[tag] = shares.get(tag, 0) + count / total
        return dict(nlargest(_MOST_GUESSES, shares.items(), key=itemgetter(1)))

    def lemma(self, form: str, tag: int) -> str:
        key, case = SPELLINGS[form]
        is_name = tag in self._name_tags
        if not self.tables.has_lemmas:
            return ""
        if not any(map(str.isalpha, form)) or (is_name and len(key.rstrip(".")) == 1):
            return form  # A corpus may spell out a number or an initial, which holds for one place only.
        small = form.lower()
        known = [analysis[1] for analysis in self.analyses(key) if analysis[0] == tag] if key == small else []
        lemma = known[0] if known and known[0] else self._guess_lemma(small, tag)
        if is_name and lemma.isupper() and not form.isupper():
            lemma = lemma.lower()  # The corpus had the name only in a heading.
        return with_capitals_of(form, lemma) if is_name and case != SMALL and lemma.islower() else lemma

    def _guess_lemma(self, small: str, tag: int) -> str:
        fitting = [(count, lemma) for lemma, counts in self._inflected(small) for own, count in counts if own == tag]
        if fitting and tag not in self._name_tags:
            return max(fitting)[1]
        for start in range(max(1, len(small) - LONGEST_ENDING), len(small) + 1):
            if rule := self.tables.lemma_rules.get(f"{tag} {small[start:]}"):
                return small[: len(small) - rule[0]] + rule[1]
        return small


def shared_start(one: str, other: str) -> int:
    """How many first letters the two have in common."""
    shortest = min(len(one), len(other))
    return next((at for at in range(shortest) if one[at] != other[at]), shortest)


def with_capitals_of(form: str, lemma: str) -> str:
    shared = shared_start(form.lower(), lemma)
    return form[:shared] + lemma[shared:] if len(form.lower()) == len(form) else lemma.capitalize()

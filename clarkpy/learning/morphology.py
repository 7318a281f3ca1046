"""All the analyses that a word may have: from the dictionary, from the paradigms of known lemmas, and by its ending.

The guesser smooths an ending with the next shorter one, after Brants, "TnT: A Statistical Part-of-Speech Tagger".
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from clarkpy.learning.spelling import CAPITAL, HIDDEN, INITIAL, NUMBER, SMALL, SPELLINGS, UPPER, Word
from clarkpy.matching.memo import Memo

#: The number of the empty tag, which punctuation has.
NO_TAG = 0
LONGEST_ENDING = 6
#: A word seen more often than this has shown all its tags, or at least all that its ending suggests.
_FREQUENT, RARE = 60, 8
_SMOOTHING = 3.0
_MOST_GUESSES = 20
_SECOND = itemgetter(1)
_LAST_CHARACTER = "\U0010ffff"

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
    #: By tag: how often the word had it, in all and in this case, and its share by the paradigms and by the ending.
    sources: tuple[Mapping[int, float], ...]
    #: How often the word was seen, in all and in this case.
    seen: int
    seen_in_case: int


class Morphology:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self._name_tags = frozenset(tables.name_tags)
        self._guesses = Memo(self._smoothed)
        #: A new word is asked about twice in a row: for its candidates, and for its lemma.
        self._inflected = Memo(self._paradigms, 5000)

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
        counts, in_case = {}, {}
        for tag, _, *by_case in self.analyses(key):
            counts[tag] = sum(by_case)
            in_case[tag] = by_case[case] if case in (SMALL, CAPITAL, UPPER) else counts[tag]
        seen, seen_in_case = sum(counts.values()), sum(in_case.values())
        related = self._related(key) if seen <= _FREQUENT else {}
        guessed = self._guess(key, case) if seen_in_case <= _FREQUENT else {}
        least = 0.004 if not seen_in_case else 0.03 if seen_in_case <= RARE else 0.2
        likely = [tag for tag, share in guessed.items() if share >= least]
        tags = (list(dict.fromkeys([*counts, *related, *likely])) if counts or related else likely) or [NO_TAG]
        return Candidates(tags, (counts, in_case, related, guessed), seen, seen_in_case)

    @cached_property
    def _sorted_lemmas(self) -> list[str]:
        return sorted(self.tables.lemmas)

    def _paradigms(self, key: str) -> list[tuple[str, Counts]]:
        """The known lemmas that the word may be a form of, with the tags that it would have."""
        lemmas, inflections, ordered = self.tables.lemmas, self.tables.inflections, self._sorted_lemmas
        found: list[tuple[str, Counts]] = []
        first, last = 0, len(ordered)
        for cut in range(max(2, len(key) - LONGEST_ENDING), len(key) + 1):
            if (rules := inflections.get(key[cut:])) is None:
                continue
            # The lemmas that begin with the stem. They are mostly fewer than the endings that a lemma could have.
            stem = key[:cut]
            first = bisect_left(ordered, stem, first, last)
            if first == last or not ordered[first].startswith(stem):
                break
            last = bisect_left(ordered, stem + _LAST_CHARACTER, first, last)
            for lemma in ordered[first:last] if last - first <= len(rules) else map(stem.__add__, rules):
                if (by_tag := rules.get(lemma[cut:])) and lemma in lemmas:
                    found += [(lemma, by_tag[tag]) for tag in lemmas[lemma] if tag in by_tag]
        return found

    def _related(self, key: str) -> dict[int, float]:
        """The share of each tag among the word's paradigms. A compound has the tags of its last part."""
        scores: dict[int, float] = {}
        head, _, last = key.rpartition("-")
        for _, counts in self._inflected[last]:
            total = sum(map(_SECOND, counts)) + 2
            for tag, count in counts:
                scores[tag] = scores.get(tag, 0) + count / total
        for analysis in self.analyses(last) if head and len(last) > 2 else ():
            scores[analysis[0]] = scores.get(analysis[0], 0) + 1
        if not scores:
            return scores
        total_score = sum(scores.values()) + 0.2
        return {tag: score / total_score for tag, score in scores.items() if score >= 0.02 * total_score}

    def _guess(self, key: str, case: int) -> dict[int, float]:
        if case not in (INITIAL, HIDDEN):
            return self._by_ending(key, case)
        small, capital = self._by_ending(key, SMALL), self._by_ending(key, CAPITAL)
        return {tag: (small.get(tag, 0) + capital.get(tag, 0)) / 2 for tag in small | capital}

    def _by_ending(self, key: str, case: int) -> dict[int, float]:
        endings, prefix = self.tables.endings, str(case)
        for start in range(max(0, len(key) - LONGEST_ENDING), len(key) + 1):
            if (ending := prefix + key[start:]) in endings:
                return self._guesses[ending]
        return self._by_ending(key, SMALL) if case in (CAPITAL, UPPER, NUMBER) else {}

    def _smoothed(self, ending: str) -> dict[int, float]:
        counts = self.tables.endings[ending]
        shorter = self._guesses[ending[0] + ending[2:]] if len(ending) > 1 else {}
        total = sum(map(_SECOND, counts)) + _SMOOTHING
        shares = {tag: share * _SMOOTHING / total for tag, share in shorter.items()}
        for tag, count in counts:
            shares[tag] = shares.get(tag, 0) + count / total
        return dict(sorted(shares.items(), key=_SECOND, reverse=True)[:_MOST_GUESSES])

    def lemma(self, form: str, tag: int) -> str:
        key, case = SPELLINGS[form]
        is_name = tag in self._name_tags
        if not self.tables.has_lemmas:
            return ""
        if not (form[:1].isalpha() or any(map(str.isalpha, form))) or (is_name and len(key.rstrip(".")) == 1):
            return form  # A corpus may spell out a number or an initial, which holds for one place only.
        small, lemma = form.lower(), ""
        for analysis in self.analyses(key) if key == small else ():
            if analysis[0] == tag:
                lemma = analysis[1]
                break
        lemma = lemma or self._guess_lemma(small, tag)
        if is_name and lemma.isupper() and not form.isupper():
            lemma = lemma.lower()  # The corpus had the name only in a heading.
        return with_capitals_of(form, lemma) if is_name and case != SMALL and lemma.islower() else lemma

    def _guess_lemma(self, small: str, tag: int) -> str:
        paradigms = () if tag in self._name_tags else self._inflected[small]
        if fitting := [(count, lemma) for lemma, counts in paradigms for own, count in counts if own == tag]:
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

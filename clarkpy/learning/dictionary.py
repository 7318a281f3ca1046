"""Gather the tables of a morphology from tagged words."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from clarkpy.learning.morphology import (
    LONGEST_ENDING,
    NO_TAG,
    RARE,
    Analysis,
    Counts,
    Tables,
    shared_start,
    with_capitals_of,
)
from clarkpy.learning.spelling import CAPITAL, HIDDEN, INITIAL, SMALL, UPPER

#: A bracketed note after a lemma, such as an optional particle, is not part of the word.
_NOTE = re.compile(r"(?<=\w)-?\([^()]*\)$")
_Forms = dict[str, list[Analysis]]


class Occurrence(NamedTuple):
    key: str
    case: int
    form: str
    tag: int
    #: Nothing if the corpus gives none.
    lemma: str


def gather(occurrences: Counter[Occurrence], with_lemma_rules: bool = True) -> Tables:
    name_tags = _name_tags(occurrences)
    forms = _forms(occurrences, name_tags)
    lemmas, inflections = _paradigms(forms)
    rules = _lemma_rules(forms) if with_lemma_rules else {}
    endings, has_lemmas = _endings(occurrences, forms, name_tags), any(found.lemma for found in occurrences)
    return Tables(forms, endings, lemmas, inflections, rules, sorted(name_tags), has_lemmas)


def _name_tags(occurrences: Counter[Occurrence]) -> set[int]:
    balance: Counter[int] = Counter()
    for found, count in occurrences.items():
        balance[found.tag] += count if found.case in (CAPITAL, UPPER) else -4 * count if found.case == SMALL else 0
    return set(+balance)


def _forms(occurrences: Counter[Occurrence], name_tags: set[int]) -> _Forms:
    counts: defaultdict[tuple[str, int], list[int]] = defaultdict(lambda: [0, 0, 0, 0])
    lemmas: dict[tuple[str, int], str] = {}
    for (key, case, form, tag, lemma), count in occurrences.most_common():
        counts[key, tag][min(case, INITIAL)] += count
        if not lemmas.get((key, tag)):
            lemma = _NOTE.sub("", lemma)
            lemmas[key, tag] = with_capitals_of(form, lemma) if tag in name_tags and lemma.islower() else lemma
    forms: _Forms = {}
    for (key, tag), (small, capital, upper, other) in sorted(counts.items(), key=lambda pair: -sum(pair[1])):
        forms.setdefault(key, []).append((tag, lemmas[key, tag], small, capital, upper, other))
    return forms


def _endings(occurrences: Counter[Occurrence], forms: _Forms, name_tags: set[int]) -> dict[str, Counts]:
    rare = {key for key, analyses in forms.items() if sum(sum(a[2:]) for a in analyses) <= 3 * RARE} or set(forms)
    words = {
        (key, case if case not in (INITIAL, HIDDEN) else CAPITAL if tag in name_tags else SMALL, tag)
        for key, case, _, tag, _ in occurrences
        if key in rare
    }
    counts = Counter(
        (f"{case}{key[start:]}", tag)
        for key, case, tag in words
        for start in range(max(0, len(key) - LONGEST_ENDING), len(key) + 1)
    )
    endings: dict[str, Counts] = {}
    for (ending, tag), count in counts.items():
        endings.setdefault(ending, []).append((tag, count))
    # An ending of one word says little. The empty one stays, so that even a tiny corpus has a guess for any word.
    kept = (ending for ending, tags in endings.items() if len(tags) > 1 or tags[0][1] > 1 or len(ending) == 1)
    return {ending: sorted(endings[ending]) for ending in kept}


def _inflected(forms: _Forms) -> Iterator[tuple[str, int, str, int, int]]:
    """Each key with a tag, its lemma, the length of the stem that they share, and its frequency."""
    for key, analyses in forms.items():
        for tag, lemma, *counts in analyses:
            lemma = lemma.lower()
            stem = len(lemma) if key.startswith(lemma) else shared_start(key, lemma)
            if tag != NO_TAG and stem >= 2 and len(key) - stem <= LONGEST_ENDING and key.isalpha():
                yield key, tag, lemma, stem, sum(counts)


def _paradigms(forms: _Forms) -> tuple[dict[str, list[str]], dict[str, dict[str, dict[str, Counts]]]]:
    paradigms: dict[str, list[tuple[int, int, str, int]]] = {}
    for key, tag, lemma, stem, count in _inflected(forms):
        paradigms.setdefault(lemma, []).append((-count, tag, key, stem))
    lemmas: dict[str, list[str]] = {}
    counts: Counter[tuple[str, str, int, int]] = Counter()
    for lemma, members in paradigms.items():
        tags = list(dict.fromkeys(tag for _, tag, _, _ in sorted(members)))
        lemmas[lemma] = [str(tag) for tag in tags[:3]]
        counts.update((key[stem:], lemma[stem:], other, tag) for _, tag, key, stem in members for other in tags)
    inflections: dict[str, dict[str, dict[str, Counts]]] = {}
    for (ending, lemma_ending, other, tag), count in sorted(pair for pair in counts.items() if pair[1] > 1):
        inflections.setdefault(ending, {}).setdefault(lemma_ending, {}).setdefault(str(other), []).append((tag, count))
    return lemmas, {ending: dict(sorted(rules.items())) for ending, rules in inflections.items()}


def _lemma_rules(forms: _Forms) -> dict[str, tuple[int, str]]:
    """An ending has a rule only where that differs from the rule of a shorter one."""
    votes: defaultdict[tuple[int, str], Counter[tuple[int, str]]] = defaultdict(Counter)
    for key, tag, lemma, stem, _ in _inflected(forms):
        for start in range(max(1, len(key) - LONGEST_ENDING), stem + 1):
            votes[tag, key[start:]][len(key) - stem, lemma[stem:]] += 1
    rules: dict[str, tuple[int, str]] = {}
    for tag, ending in sorted(votes, key=lambda pair: len(pair[1])):
        shorter = (rules.get(f"{tag} {ending[start:]}") for start in range(1, len(ending) + 1))
        [(rule, _)] = votes[tag, ending].most_common(1)
        if rule != next(filter(None, shorter), (0, "")):
            rules[f"{tag} {ending}"] = rule
    return rules

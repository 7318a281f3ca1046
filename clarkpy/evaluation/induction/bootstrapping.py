"""From context words to names, and from those names to more context words.

This is section 7.1 of Graliński, Jassem and Marcińczuk, "An Environment for Named Entity Recognition and Translation".
The paper does not rank its proposals; `docs/induce.md` gives the score that is used here.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from math import log2
from typing import NamedTuple

from clarkpy.evaluation.induction.evidence import Sentence, Word

_Name = tuple[str, ...]
#: Occurrences that every word is taken to have away from any name, so that one lucky hit does not rank first.
_DOUBT = 3
#: How many words a round passes on to the next.
TRUSTED = 5
#: The items on each side of an example.
_AROUND = 4


class Example(NamedTuple):
    file: str
    before: str
    name: str
    after: str


@dataclass(frozen=True)
class Proposal:
    word: str
    score: float
    round: int
    #: The different known names that it stands next to, and the different other matches of the rule's body.
    names: int
    new_names: int
    #: Its occurrences next to a known name or a match of the rule's body, and all its occurrences.
    matches: int
    occurrences: int
    forms: list[str]
    classes: list[str]
    examples: list[Example]


class _Hit(NamedTuple):
    """A name, with a word on the side of the context."""

    sentence: int
    start: int
    end: int


class Bootstrap:
    def __init__(self, sentences: Sequence[Sentence], left: bool, without: Collection[str] = ()) -> None:
        """Words with a class in `without` are not proposed."""
        self._sentences, self._left = sentences, left
        self._occurrences: Counter[str] = Counter()
        self._candidates: dict[str, list[_Hit]] = defaultdict(list)
        #: The candidates that agree with the names known in this round.
        self._clear: dict[str, list[_Hit]] = {}
        self._settled: set[str] = set()
        self._parts: Counter[str] = Counter()
        #: How often the seed rule matches, and the names that it and the trusted words have given.
        self.matches = sum(len(sentence.names) for sentence in sentences)
        self.names = {sentence.forms[start:end] for sentence in sentences for start, end in sentence.names}
        for number, sentence in enumerate(sentences):
            words = sentence.words
            self._occurrences.update(word.key for word in words if word)
            self._settled.update(word.key for at in sentence.known if (word := words[at]))
            self._settled.update(word.key for word in words if word and not word.classes.isdisjoint(without))
            self._parts.update(word.part for start, _ in sentence.names if start and (word := words[start - 1]))
            for start, end in sentence.candidates:
                if start and (word := words[start - 1]):
                    self._candidates[word.key].append(_Hit(number, start, end))

    def proposals(self, rounds: int, examples: int, least_names: int = 0) -> list[Proposal]:
        """Those that a round has passed on come first, in the order of the rounds."""
        trusted: list[Proposal] = []
        for number in range(1, rounds + 1):
            ranked = [proposal for proposal in self._round(number, examples) if proposal.names >= least_names]
            ranked.sort(key=lambda proposal: (-proposal.score, proposal.word))
            if number == rounds or not ranked:
                return trusted + ranked
            for proposal in ranked[:TRUSTED]:
                trusted.append(proposal)
                self._settled.add(proposal.word)
                self.names.update(map(self._name, self._clear.get(proposal.word, ())))
        return trusted

    def _name(self, hit: _Hit) -> _Name:
        return self._sentences[hit.sentence].forms[hit.start : hit.end]

    def _word(self, hit: _Hit) -> Word:
        word = self._sentences[hit.sentence].words[hit.start - 1]
        assert word is not None
        return word

    def _mentions(self) -> Iterator[_Hit]:
        """The known names, wherever they stand. One that lies inside another does not count."""
        lengths: dict[str, set[int]] = defaultdict(set)
        for name in self.names:
            lengths[name[0]].add(len(name))
        for number, sentence in enumerate(self._sentences):
            forms, covered = sentence.forms, 0
            for start, form in enumerate(forms):
                if form in lengths and start >= covered:
                    found = (forms[start : start + length] for length in lengths[form])
                    if longest := max((len(name) for name in found if name in self.names), default=0):
                        yield _Hit(number, start, covered := start + longest)

    def _round(self, number: int, examples: int) -> Iterator[Proposal]:
        known: dict[str, list[_Hit]] = defaultdict(list)
        owners: dict[tuple[int, int], int] = {}
        for hit in self._mentions():
            owners.update(((hit.sentence, at), hit.start) for at in range(hit.start, hit.end))
            if (
                hit.start
                and (hit.sentence, hit.start - 1) not in owners
                and (word := self._sentences[hit.sentence].words[hit.start - 1])
            ):
                known[word.key].append(hit)

        def is_clear(hit: _Hit) -> bool:
            """Where a known name stands, a match must start with it."""
            return all(owners.get((hit.sentence, at), hit.start) == hit.start for at in range(hit.start - 1, hit.end))

        self._clear = {key: list(filter(is_clear, hits)) for key, hits in self._candidates.items()}
        # The more of the body's matches are known names, the more its other matches can be believed.
        verdicts = [self._name(hit) in self.names for hits in self._clear.values() for hit in hits]
        belief = sum(verdicts) / (len(verdicts) + 1)
        for key in {*known, *self._clear} - self._settled if self.names else ():
            if known[key] or self._clear[key]:
                yield self._proposal(key, known[key], belief, number, examples)

    def _proposal(self, key: str, hits: list[_Hit], belief: float, round: int, examples: int) -> Proposal:
        names = len(set(map(self._name, hits)))
        matches: dict[tuple[int, int], _Hit] = {}
        first: dict[_Name, _Hit] = {}
        for hit in (*hits, *self._clear.get(key, ())):
            if matches.setdefault(hit[:2], hit) is hit:
                first.setdefault(self._name(hit), hit)
        words = list(map(self._word, matches.values()))
        likeness = sum(self._parts[word.part] + 1 for word in words) / len(words) / (self._parts.total() + 1)
        variety = log2(1 + names + belief * (len(first) - names))
        score = variety * len(matches) / (self._occurrences[key] + _DOUBT) * likeness
        return Proposal(
            key,
            score,
            round,
            names,
            len(first) - names,
            len(matches),
            self._occurrences[key],
            [form for form, _ in Counter(word.form for word in words).most_common()],
            sorted({name for word in words for name in word.classes}),
            [self._example(hit) for hit in list(first.values())[:examples]],
        )

    def _example(self, hit: _Hit) -> Example:
        sentence, step = self._sentences[hit.sentence], 1 if self._left else -1
        texts, start, end = sentence.texts, hit.start, hit.end
        parts = texts[max(start - _AROUND, 0) : start], texts[start:end], texts[end : end + _AROUND]
        before, name, after = ("".join(part[::step]) for part in parts[::step])
        return Example(sentence.file, before, name.rstrip(), (name[len(name.rstrip()) :] + after).rstrip())

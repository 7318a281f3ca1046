"""Judge rules without annotation: translate a parallel corpus with and without them, and compare METEOR.

The method is that of Graliński, Jassem and Marcińczuk, "An Environment for Named Entity Recognition and Translation".
"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from clarkpy.cascade.examples import grammars_of
from clarkpy.corpus.annotating import Annotate, load_cascade, load_grammar
from clarkpy.corpus.formats.lines import numbered_lines
from clarkpy.corpus.formats.writing import escape
from clarkpy.corpus.plain_view import plain_view
from clarkpy.document.document import Document, draft_of
from clarkpy.document.view import View
from clarkpy.errors import DocumentError, GrammarError, Place, nearest
from clarkpy.evaluation.meteor import Meteor
from clarkpy.evaluation.translator import Translator, prepared
from clarkpy.files import read_bytes
from clarkpy.stages.run import Run

USEFUL, UNDESIRABLE, UNRELIABLE = "useful", "undesirable", "unreliable"
ALL_RULES = "all rules"


class Corpus(NamedTuple):
    file: str
    #: For each pair: the number of its line, the source and the reference.
    numbers: list[int]
    sources: list[str]
    references: list[str]

    @classmethod
    def read(cls, source: Path, reference: Path, encoding: str | None = None) -> Corpus:
        """Two texts that are aligned by line. A line that is blank in both is no pair."""
        one, other = (_lines(path, encoding) for path in (source, reference))
        if len(one) != len(other):
            message = f"this has {len(one)} lines, but {reference} has {len(other)}"
            raise DocumentError(message, Place(str(source)), "Each line needs its translation on the same line.")
        if not one:
            raise DocumentError("there is no text to translate", Place(str(source)))
        kept = [index for index, pair in enumerate(zip(one, other, strict=True)) if any(pair)]
        return cls(str(source), [i + 1 for i in kept], [one[i] for i in kept], [other[i] for i in kept])


def _lines(path: Path, encoding: str | None) -> list[str]:
    data = sys.stdin.buffer.read() if str(path) == "-" else read_bytes(path, DocumentError)
    lines = [" ".join(line.text.split()) for line in numbered_lines(data, str(path), encoding)]
    while lines and not lines[-1]:
        lines.pop()
    return lines


@dataclass(frozen=True)
class Change:
    """A line whose translation the rules change."""

    line: int
    gain: float
    reference: str
    with_rules: str
    without: str


@dataclass(frozen=True)
class Verdict:
    name: str
    verdict: str
    matches: int
    #: The mean METEOR without the rules, and what they add to it.
    without: float
    gain: float
    #: The worst first.
    changes: list[Change]


def rule_names(annotate: Annotate) -> list[str]:
    rules = grammars_of(load_cascade(annotate.cascade, models=annotate.models)) if annotate.cascade else []
    for grammar in annotate.grammars:
        rules += grammars_of(load_grammar(grammar, given=annotate.given))
    return list(dict.fromkeys(production.name for each in rules for production in each.productions))


def select_rules(patterns: Sequence[str], names: Sequence[str]) -> list[str]:
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in names):
            raise GrammarError(f'there is no rule "{pattern}"', None, nearest(pattern, names))
    return [name for name in names if any(fnmatchcase(name, pattern) for pattern in patterns)]


class Trial:
    """The corpus as all the rules translate it, to set other translations against."""

    def __init__(
        self,
        corpus: Corpus,
        annotate: Annotate,
        translator: Translator,
        thresholds: tuple[float, float],
        one_document: bool = False,
    ) -> None:
        self.corpus, self.thresholds = corpus, thresholds
        self._annotate, self._translator = annotate, translator
        self._meteor = Meteor(corpus.references)
        self._documents = [corpus.sources] if one_document else [[line] for line in corpus.sources]
        #: For each document: its lines as the translator gets them, and the matches of each rule.
        self._first = [self._prepared(lines, frozenset()) for lines in self._documents]
        self._lines = translator.translate([line for lines, _ in self._first for line in lines])
        self._scores = self._meteor.scores(self._lines)
        self.score = fmean(self._scores)

    def _prepared(self, lines: list[str], without: frozenset[str] | None) -> tuple[list[str], Counter[str]]:
        """With None, nothing runs at all. Each line is a paragraph."""
        matches: Counter[str] = Counter()

        def adjust(run: Run) -> None:
            run.without = without or frozenset()
            run.observe = lambda production, _: matches.update([production.name])

        blocks = (f'<p xml:id="line{at}">{escape(line)}</p>' for at, line in enumerate(lines))
        document = Document.parse("<doc>" + "\n".join(blocks) + "</doc>", name=self.corpus.file)
        if without is not None:
            self._annotate.annotate(document, adjust=adjust)
            draft_of(document).settle()
        view = plain_view(draft_of(document).reading(View()))
        found = {block.get("id"): prepared(block, self._translator.entities) for block in view.iter("block")}
        return [found.get(f"line{at}", "") for at in range(len(lines))], matches

    def judge_all(self) -> Verdict:
        bare = [line for lines in self._documents for line in self._prepared(lines, None)[0]]
        return self._verdict(ALL_RULES, sum(own.total() for _, own in self._first), self._translator.translate(bare))

    def judge(self, name: str, rules: Collection[str]) -> Verdict:
        """Where these rules matched, all runs again without them, so that others may take their place."""
        without, total, lines = frozenset(rules), 0, list[str]()
        for document, (first, matches) in zip(self._documents, self._first, strict=True):
            total += (count := sum(matches[rule] for rule in without))
            lines += self._prepared(document, without)[0] if count else first
        return self._verdict(name, total, self._translator.translate(lines))

    def _verdict(self, name: str, matches: int, lines: list[str]) -> Verdict:
        scores, corpus = self._meteor.scores(lines), self.corpus
        changes = [
            Change(corpus.numbers[at], self._scores[at] - scores[at], corpus.references[at], self._lines[at], line)
            for at, line in enumerate(lines)
            if line != self._lines[at]
        ]
        gain = self.score - fmean(scores)
        verdict = USEFUL if gain > self.thresholds[0] else UNDESIRABLE if -gain > self.thresholds[1] else UNRELIABLE
        return Verdict(name, verdict, matches, fmean(scores), gain, sorted(changes, key=lambda change: change.gain))

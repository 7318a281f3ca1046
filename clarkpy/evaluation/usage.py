"""The task that counts the hits of each rule on one file, times the stages and scores the rules; and its sum."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from time import process_time
from typing import Any

from clarkpy.cascade.cascade import Cascade
from clarkpy.cascade.examples import grammars_by_stage
from clarkpy.cascade.grammar import Grammar
from clarkpy.corpus.annotating import Annotate, load_cascade
from clarkpy.corpus.formats import load_any, with_format
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import Outcome
from clarkpy.document.document import Document
from clarkpy.errors import Place
from clarkpy.evaluation.evaluating import Evaluate
from clarkpy.evaluation.findings import Findings
from clarkpy.evaluation.scores import Accuracy, Scores, percent
from clarkpy.evaluation.tables import Table
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Stage

#: What a cascade does before its first stage and after its last.
_AROUND = "(reading, marks)"


@dataclass
class FileUsage:
    #: By the stage, the rule's name and its line.
    hits: Counter[tuple[str, str, int | None]] = field(default_factory=Counter)
    seconds: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    findings: Findings | None = None


class _Meter:
    """Annotates, and is the witness of its own run."""

    def __init__(self, annotate: Annotate) -> None:
        self._annotate, self.usage = annotate, FileUsage()
        self._stages = iter(load_cascade(annotate.cascade, models=annotate.models).stages if annotate.cascade else ())
        self._stage = _AROUND if annotate.cascade else Path(annotate.grammars[0]).stem
        self._since = 0.0

    def annotate(self, document: Document, language: str = "") -> None:
        self._since = process_time()
        self._annotate.annotate(document, language, self._attend)
        self._enter(_AROUND)

    def _attend(self, run: Run) -> None:
        run.observe = lambda rule, _: self.usage.hits.update([(self._stage, rule.name, rule.place.line)])
        run.witness, run.rule_suffix = self, f"?{self._stage}"

    @contextmanager
    def watching(self, stage: Stage, run: Run) -> Iterator[None]:
        """A stage inside another counts for that one."""
        if is_outermost := self._stage == _AROUND:
            self._enter(next(self._stages))
            run.rule_suffix = f"?{self._stage}"
        yield
        if is_outermost:
            self._enter(_AROUND)

    def searching(self, *_: object, **__: object) -> None:
        pass

    def _enter(self, stage: str) -> None:
        now = process_time()
        self.usage.seconds[self._stage] += now - self._since
        self._stage, self._since = stage, now


@dataclass(frozen=True)
class Measure:
    """The payload of its outcome is the file's `FileUsage`."""

    annotate: Annotate
    #: How files are read, and how gold is stripped and scored.
    scoring: Evaluate = field(default_factory=Evaluate)
    #: The inputs that are gold.
    gold: frozenset[Path] = frozenset()

    def __call__(self, source: Input) -> Outcome:
        self.annotate.prepare()  # A worker may not have loaded the grammar yet, and that is no stage's time.
        meter = _Meter(self.annotate)
        if source.path in self.gold:
            meter.usage.findings = replace(self.scoring, annotate=meter).assess(source).findings
        else:
            meter.annotate(load_any(source, with_format(source).format, self.scoring.encoding), source.language)
        return Outcome(payload=meter.usage)


@dataclass(frozen=True)
class RuleUsage:
    name: str
    stage: str
    #: These two are missing for a source of phrases that is no rule of a grammar, such as a model.
    place: Place
    hits: int | None
    #: Of its phrases in the gold files that are scored. None if there are none.
    score: Accuracy | None


class Usage:
    """Without `classes`, those that the gold has are scored."""

    def __init__(self, subject: Cascade | Grammar, files: Sequence[FileUsage], classes: Sequence[str] = ()) -> None:
        self.files = len(files)
        gold = [file.findings for file in files if file.findings]
        self.scores = Scores(gold, classes) if gold else None
        precisions = dict(self.scores.rules) if self.scores else {}
        hits = sum((file.hits for file in files), Counter[tuple[str, str, int | None]]())
        self.rules = [
            RuleUsage(
                p.name, stage, p.place, hits[stage, p.name, p.place.line], precisions.pop(f"{p.name}?{stage}", None)
            )
            for stage, rules in grammars_by_stage(subject)
            for p in rules.productions
        ]
        for source, score in sorted(precisions.items()):
            name, _, stage = source.partition("?")
            self.rules.append(RuleUsage(name, stage, Place(), None, score))
        stages = (
            [_AROUND, *subject.stages] if isinstance(subject, Cascade) else {s: 0 for f in files for s in f.seconds}
        )
        self.seconds = {stage: sum(file.seconds[stage] for file in files) for stage in stages}
        #: Of the stages that have rules.
        self.hits = Counter[str]()
        for rule in self.rules:
            self.hits.update({} if rule.hits is None else {rule.stage: rule.hits})

    def tables(self) -> Iterator[Table]:
        """The rules that matched, in the order in which they run; then the stages."""
        heads = ["Rule", "stage", "hits", *(("precision", "right", "of") if self.scores else ())]
        if rows := [_row(rule)[: len(heads)] for rule in self.rules if rule.hits != 0]:
            yield Table(heads, rows)
        total = sum(self.seconds.values())
        rows = [
            [stage, f"{time:.3f}", f"{percent(time, total):.0f}%", str(self.hits.get(stage, ""))]
            for stage, time in self.seconds.items()
        ]
        yield Table(["Stage", "seconds", "share", "hits"], [*rows, ["all", f"{total:.3f}", "", str(self.hits.total())]])

    def silent(self) -> dict[str, list[str]]:
        """By stage, the rules that matched nothing."""
        found = defaultdict[str, list[str]](list)
        for rule in self.rules:
            if rule.hits == 0:
                found[rule.stage].append(rule.name)
        return found

    def to_json(self) -> dict[str, Any]:
        total = self.scores and self.scores.total
        return {
            "files": self.files,
            "stages": [{"name": n, "seconds": round(s, 4), "hits": self.hits.get(n)} for n, s in self.seconds.items()],
            "rules": list(map(_rule_json, self.rules)),
            "total": total and {name: round(getattr(total, name), 4) for name in ("precision", "recall", "f1")},
        }


def _row(rule: RuleUsage) -> list[str]:
    score = [f"{rule.score.accuracy:.1f}", str(rule.score.right), str(rule.score.total)] if rule.score else [""] * 3
    return [rule.name, rule.stage, "" if rule.hits is None else str(rule.hits), *score]


def _rule_json(rule: RuleUsage) -> dict[str, Any]:
    place, score = rule.place, rule.score
    found = {"name": rule.name, "stage": rule.stage, "file": place.file, "line": place.line, "hits": rule.hits}
    precision = score and round(score.accuracy, 4)
    return found | {"precision": precision, "right": score and score.right, "scored": score and score.total}

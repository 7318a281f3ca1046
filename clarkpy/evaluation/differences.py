"""The task that compares two cascades, or two annotated versions, on one file; and its sum over a corpus."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import accumulate
from pathlib import Path
from typing import Any

from clarkpy.corpus.formats import load_any, with_format
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.plain_view import plain_view
from clarkpy.corpus.running import Outcome
from clarkpy.document import marks
from clarkpy.document.document import Document, draft_of
from clarkpy.document.profile import Profile, Role
from clarkpy.document.reading import Reading
from clarkpy.evaluation.annotation import Annotation, Span
from clarkpy.evaluation.changes import KINDS, Change, Mention, Version, changes_between
from clarkpy.evaluation.comparison import Pair
from clarkpy.evaluation.criteria import Criteria
from clarkpy.evaluation.evaluating import Annotator, Evaluate
from clarkpy.evaluation.findings import Findings
from clarkpy.evaluation.scores import Scores
from clarkpy.evaluation.selection import as_compared
from clarkpy.evaluation.tables import as_json

#: What annotates an input; or, by the input's path, the file that holds its annotation.
Side = Annotator | Mapping[Path, Input]


@dataclass
class FileChanges:
    file: str
    changes: list[Change]
    #: How many phrases the old and the new annotation have.
    phrases: tuple[int, int]
    #: Of a gold file: those of the old and of the new annotation.
    findings: list[Findings] = field(default_factory=list)


@dataclass(frozen=True)
class Diff:
    """The payload of its outcome is the file's `FileChanges`."""

    old: Side
    new: Side
    #: How files are read, and how gold is stripped and scored.
    scoring: Evaluate = field(default_factory=Evaluate)
    #: The inputs that are gold.
    gold: frozenset[Path] = frozenset()

    def __call__(self, source: Input) -> Outcome:
        findings: list[Findings] = []
        documents, pairings = zip(*(self._take(side, source, findings) for side in (self.old, self.new)), strict=True)
        labels, criteria = self.scoring.labels(source), self.scoring.scheme.criteria_for(source.path)
        view = self.scoring.view(labels | _own_elements(documents, self.scoring.reading))
        readings = [draft_of(document).reading(view) for document in documents]
        annotations = [Annotation(plain_view(reading), labels, every_phrase=True) for reading in readings]
        old, new = (Version(a, _judge(pairs, a, criteria)) for a, pairs in zip(annotations, pairings, strict=True))
        shown = self.new[source.path] if isinstance(self.new, Mapping) else source
        line_of = _lines(readings[1]) if with_format(shown).format == "xml" else lambda _: None
        changes = list(changes_between(old, new, str(shown.path), line_of))
        return Outcome(payload=FileChanges(str(shown.path), changes, (len(old.spans), len(new.spans)), findings))

    def _take(self, side: Side, source: Input, findings: list[Findings]) -> tuple[Document, list[Pair]]:
        """One side's annotation of the input, and its pairs with the gold."""
        if source.path in self.gold:
            annotate, outputs = (None, side) if isinstance(side, Mapping) else (side, {})
            assessment = replace(self.scoring, annotate=annotate, outputs=outputs).assess(source)
            findings.append(assessment.findings)
            return assessment.document, assessment.pairs
        source = with_format(side[source.path] if isinstance(side, Mapping) else source)
        document = load_any(source, source.format, self.scoring.encoding)
        if not isinstance(side, Mapping):
            side.annotate(document, source.language)
            draft_of(document).settle()
        return document, []


def _own_elements(documents: Sequence[Document], reading: Path | None) -> frozenset[str]:
    """The elements that the reading would look through, although a rule made them or the two differ in them."""
    sources = [draft_of(document).source for document in documents]
    names: set[str] = set()
    contents = []
    for source in sources:
        roles = Profile.load(source.is_tei, reading).roles
        nodes = [node for node in source.root.walk() if node.parent and roles.get(node.tag.name) in (None, Role.INLINE)]
        names.update(n.tag.name for n in nodes if n.get("source")[:1] == "#" or marks.ADDED in n.get("resp").split())
        contents.append(Counter((n.tag.name, n.tag.source, "".join(source.string(n).split())) for n in nodes))
    old, new = contents
    return frozenset(names | {name for name, *_ in (old - new) + (new - old)})


def _judge(pairs: list[Pair], annotation: Annotation, criteria: Criteria) -> Callable[[Span], bool | None]:
    verdicts = {(pair.found.start, pair.found.end, pair.found.label): pair.is_right for pair in pairs if pair.found}

    def judge(span: Span) -> bool | None:
        [scored] = as_compared([span], annotation, criteria)
        return verdicts.get((scored.start, scored.end, scored.label))

    return judge


def _lines(reading: Reading) -> Callable[[int], int | None]:
    """From an offset of an `Annotation` to the line of the file."""
    tokens = [token for text in reading.texts for unit in text.units for token in unit.tokens()]
    ends = list(accumulate(len("".join(token.text.split())) for token in tokens))
    breaks = [found.end() for found in re.finditer(r"\r\n?|\n", reading.source.text)]
    return lambda offset: bisect_right(breaks, tokens[bisect_right(ends, offset)].start) + 1


class Differences:
    """Without `classes`, those that the gold has are scored."""

    def __init__(self, files: Sequence[FileChanges], classes: Sequence[str] = ()) -> None:
        self.files = [file.file for file in files]
        self.phrases = [sum(file.phrases[side] for file in files) for side in (0, 1)]
        gold = [file.findings for file in files if file.findings]
        #: The old and the new, if there is gold.
        self.scores = [Scores(findings, classes) for findings in zip(*gold, strict=True)]
        unscored = {label for scores in self.scores for label in scores.unscored}

        def scored(mention: Mention | None) -> Mention | None:
            return replace(mention, is_right=None) if mention and mention.label in unscored else mention

        self.changes = [replace(c, old=scored(c.old), new=scored(c.new)) for file in files for c in file.changes]

    def by_rule(self) -> dict[str, list[Change]]:
        """The rule with the most changes first."""
        grouped = defaultdict[str, list[Change]](list)
        for change in self.changes:
            grouped[change.rule].append(change)
        return dict(sorted(grouped.items(), key=lambda item: (-len(item[1]), item[0])))

    def to_json(self) -> dict[str, Any]:
        def figures(scores: Scores) -> dict[str, Any]:
            whole = as_json(scores)
            return {key: whole[key] for key in ("total", "classes", "features", "tokens")}

        return {
            "files": len(self.files),
            "phrases": dict(zip(("old", "new"), self.phrases, strict=True)),
            "counts": tally(self.changes),
            "rules": [
                {"rule": rule, "counts": tally(changes), "changes": list(map(_change_json, changes))}
                for rule, changes in self.by_rule().items()
            ],
            "scores": dict(zip(("old", "new"), map(figures, self.scores), strict=False)) or None,
        }


def tally(changes: Sequence[Change]) -> dict[str, int]:
    """How many there are of each kind, and of each effect."""
    counts = Counter(key for change in changes for key in (change.kind, change.effect))
    return {key: counts[key] for key in (*KINDS, "better", "worse")}


def _change_json(change: Change) -> dict[str, Any]:
    features = [{"name": name, "old": old, "new": new} for name, old, new in change.features]
    return asdict(change) | {"passage": change.passage._asdict(), "features": features, "effect": change.effect}

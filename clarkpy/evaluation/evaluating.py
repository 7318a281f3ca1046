"""The task that compares one gold file with a cascade's work on it, or with another file."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from clarkpy.corpus.formats import load_any
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.plain_view import plain_view
from clarkpy.corpus.running import Outcome
from clarkpy.document.document import Document, draft_of
from clarkpy.document.view import View
from clarkpy.errors import DocumentError, GrammarError, Place, warn
from clarkpy.evaluation.annotation import Annotation
from clarkpy.evaluation.blinding import blinding
from clarkpy.evaluation.comparison import Pair, pair_spans, require_same_text
from clarkpy.evaluation.criteria import Scheme
from clarkpy.evaluation.findings import FEATURES, Findings
from clarkpy.evaluation.selection import chunks_of, names_of
from clarkpy.evaluation.translations import judge_translations


class Annotator(Protocol):
    def annotate(self, document: Document, language: str = "") -> None: ...


class Assessment(NamedTuple):
    findings: Findings
    pairs: list[Pair]
    #: The one that was compared with the gold.
    document: Document


@dataclass(frozen=True)
class Evaluate:
    """The payload of its outcome is the file's `Findings`."""

    scheme: Scheme = field(default_factory=Scheme)
    #: What runs on the stripped gold. Without it, `outputs` has the file to compare each gold file with.
    annotate: Annotator | None = None
    outputs: Mapping[Path, Input] = field(default_factory=dict)
    #: Gold that is given and not scored: `tags`, `lemmas`, `names`.
    keep: frozenset[str] = frozenset()
    one_document: bool = False
    format: str | None = None
    reading: Path | None = None
    encoding: str | None = None

    def __call__(self, source: Input) -> Outcome:
        return Outcome(payload=self.assess(source).findings)

    def companions(self, source: Input) -> list[Path]:
        return [] if self.annotate else [self.outputs[source.path].path]

    def labels(self, source: Input) -> frozenset[str]:
        """The types and element names that count as classes of their own."""
        return frozenset({*self.scheme.criteria_for(source.path).labels, *self.scheme.classes})

    def view(self, names: frozenset[str]) -> View:
        return View(reading=self.reading, named=names, unlisted=frozenset(re.compile(re.escape(n)) for n in names))

    def assess(self, source: Input) -> Assessment:
        criteria, labels = self.scheme.criteria_for(source.path), self.labels(source)
        view = self.view(labels)
        keep = self.keep | {"tags"} if self.scheme.chunks else self.keep
        select = chunks_of if self.scheme.chunks else names_of

        document = load_any(source, self.format, self.encoding)
        reading = draft_of(document).reading(view)
        gold = Annotation(plain_view(reading), labels)
        wanted = criteria.base_nps.from_dependencies(reading) if self.scheme.chunks and criteria.base_nps else None
        if self.annotate:
            draft_of(document).splice(blinding(reading, keep, labels, self.one_document))
            self.annotate.annotate(document, source.language)
            draft_of(document).settle()
        else:
            document = load_any(self.outputs[source.path], None, self.encoding)
        found = Annotation(plain_view(draft_of(document).reading(view)), labels)
        require_same_text(gold, found)

        findings, pairs = Findings(str(source.path)), []
        if self.scheme.chunks or "names" not in keep:
            wanted = select(gold, criteria) if wanted is None else wanted
            pairs = pair_spans(wanted, select(found, criteria), gold, criteria)
            findings.add_spans(pairs, gold, criteria, self.scheme.features or FEATURES)
        if not self.scheme.chunks and "names" not in keep:
            findings.entities = list(judge_translations(gold, found, criteria))
        for key in ("tag", "lemma"):
            if f"{key}s" not in keep and not self.scheme.chunks:
                findings.add_tokens(gold, found, key)
        return Assessment(findings, pairs, document)


def counterparts(gold: Sequence[Input], outputs: Sequence[Input], name: str) -> dict[Path, Input]:
    """The output for each gold file: the one with its relative path, or else with that path and another suffix."""
    if len(gold) == len(outputs) == 1:
        return {gold[0].path: outputs[0]}
    by_stem = defaultdict[Path, list[Input]](list)
    for output in outputs:
        by_stem[output.relative.with_suffix("")].append(output)
    found: dict[Path, Input] = {}
    taken: dict[Path, Path] = {}
    for source in gold:
        similar = by_stem[source.relative.with_suffix("")]
        fitting = [output for output in similar if output.relative == source.relative] or similar
        if len(fitting) != 1:
            cause = "several files" if fitting else "no file"
            hint = "Files are paired by their paths under the two folders; the suffixes may differ."
            raise DocumentError(f"{name} has {cause} to compare this with", Place(str(source.path)), hint)
        if (other := taken.setdefault(fitting[0].path, source.path)) != source.path:
            raise GrammarError(f"{other} and {source.path} would both be compared with {fitting[0].path}")
        found[source.path] = fitting[0]
    if spare := [output.path for output in outputs if output.path not in taken]:
        more = f", nor do {len(spare) - 1} more files" if len(spare) > 1 else ""
        warn(f"this has no gold file{more}", Place(str(spare[0])))
    return found

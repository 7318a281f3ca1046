"""The concordance, and the evaluation and diff reports, for cascades that may have unsaved edits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from clarkpy.cascade.cascade import Cascade
from clarkpy.cascade.grammar import Grammar
from clarkpy.corpus.formats import SUFFIXES
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.query.task import Query
from clarkpy.document.document import Document, draft_of
from clarkpy.errors import DocumentError, Place
from clarkpy.evaluation.annotation import CHUNK
from clarkpy.evaluation.criteria import Scheme
from clarkpy.evaluation.difference_report import difference_tables
from clarkpy.evaluation.differences import Diff, Differences
from clarkpy.evaluation.evaluating import Evaluate
from clarkpy.evaluation.scores import Scores
from clarkpy.evaluation.tables import Table, as_json, tables, unscored_note
from clarkpy.workbench.folder import Folder, Missing
from clarkpy.workbench.outline import Json
from clarkpy.workbench.positions import Positions
from clarkpy.workbench.preview import Preview

MOST_ROWS = 500


@dataclass(frozen=True)
class _Annotator:
    subject: Cascade | Grammar

    def annotate(self, document: Document, language: str = "") -> None:
        if isinstance(self.subject, Cascade):
            document.strip()  # It would skip the units that it has finished.
        self.subject.apply(document, name_rules=True)


def concordance(preview: Preview, expression: str, width: int) -> Json:
    draft = draft_of(preview.document)
    hits = Query(expression, reading=draft.overlay).hits(preview.document)
    positions, tree = Positions(draft.source.text), draft.tree()
    rows = []
    for row, element in zip(hits.rows(width)[:MOST_ROWS], hits.elements(), strict=False):
        start = end = page = None
        if element is not None:
            start, end = positions.at(tree.nodes[element].start), positions.at(tree.nodes[element].end)
            page = preview.whole.page_at(start)
        rows.append(row._asdict() | {"page": page, "start": start, "end": end})
    return {"total": len(hits), "rows": rows}


def gold_files(folder: Folder, name: str) -> list[Input]:
    top = folder.path(name)
    paths = [p for p in folder.files(top) if p.suffix.lower() in SUFFIXES] if top.is_dir() else [folder.file(name)]
    if not paths:
        raise Missing("this folder holds no gold files", Place(name), f"Their names end in {', '.join(SUFFIXES)}.")
    return [Input(path, Path(path.name)) for path in paths]


def _scoring(chunks: bool, subject: Cascade | Grammar | None = None) -> Evaluate:
    return Evaluate(Scheme.load(None, {"chunks": True} if chunks else {}), _Annotator(subject) if subject else None)


def evaluation(subject: Cascade | Grammar, gold: Sequence[Input], chunks: bool) -> Json:
    task = _scoring(chunks, subject)
    scores = Scores([task(source).payload for source in gold], (CHUNK,) if chunks else ())
    if not (scores.total.gold or scores.tokens or scores.translation):
        wanted = "chunks" if chunks else "names and no tags"
        raise DocumentError(f"there is nothing to score: the gold has no {wanted}", Place(str(gold[0].path)))
    return {"tables": _tables([*tables(scores)][::-1]), "note": unscored_note(scores), "scores": as_json(scores)}


def difference(
    old: Cascade | Grammar, new: Cascade | Grammar, sources: Sequence[Input], is_gold: bool, chunks: bool
) -> Json:
    gold = frozenset(source.path for source in sources if is_gold)
    task = Diff(_Annotator(old), _Annotator(new), _scoring(chunks), gold)
    differences = Differences([task(source).payload for source in sources], (CHUNK,) if chunks else ())
    return differences.to_json() | {"tables": _tables([*difference_tables(differences)])}


def _tables(found: Sequence[Table]) -> list[Json]:
    return [{"heads": table.heads, "rows": table.rows} for table in found]

"""Lay scores out as the tables that the terminal and the page share, and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import takewhile
from pathlib import PurePath
from typing import Any

from clarkpy.evaluation.findings import KINDS, LENGTHS
from clarkpy.evaluation.scores import MISTAKES, NOTHING, Accuracy, Mistake, Score, Scores

_SCORE_HEADS = ["P", "R", "F1", "gold", "found"]


@dataclass(frozen=True)
class Table:
    heads: list[str]
    rows: list[list[str]]
    #: Whether the terminal may show only its first rows.
    is_long: bool = False


def tables(scores: Scores) -> Iterator[Table]:
    """The details first, and the main figures last, where a terminal leaves them in sight."""
    if scores.classes:
        yield from (table for table in _span_tables(scores) if table.rows)
    if scores.translation:
        yield _accuracies("Entities found", "accuracy", scores.aspects)
        yield _scores("Translation, in points", scores.translation)
    if scores.tokens:
        yield _accuracies("Tokens", "accuracy", scores.tokens, 2)


def _span_tables(scores: Scores) -> Iterator[Table]:
    rules = dict(sorted(scores.rules.items(), key=lambda item: (item[1].right - item[1].total, item[0])))
    yield Table(["Rule", "precision", "right", "of"], _accuracies("", "", rules).rows, is_long=True)
    yield _confusion(scores)
    yield _scores("Length in tokens", {n: scores.lengths[n] for n in LENGTHS if n in scores.lengths})
    for title, kinds in (("recognised", scores.kinds_recognised), ("categorised", scores.kinds)):
        yield _scores(f"Kind of name, {title}", {kind: kinds[kind] for kind in KINDS if kind in kinds})
    recognised = {"class, where recognised": scores.categorisation} if len(scores.classes) > 1 else {}
    yield _accuracies("Feature", "accuracy", recognised | dict(sorted(scores.features.items())))
    layers = {"recognition": scores.recognition, "categorisation": scores.total}
    yield _scores("Measure", layers | {"MUC type": scores.muc_type, "MUC text": scores.muc_text, "MUC": scores.muc})
    if len(scores.files) > 1:
        files = dict(sorted(scores.files.items(), key=lambda item: (item[1].f1, item[0])))
        yield Table(["File", *_SCORE_HEADS], _scores("", files).rows, is_long=True)
    yield Table(["Class", *_SCORE_HEADS], [_row(*item) for item in (*scores.classes.items(), ("all", scores.total))])


def _row(name: str, score: Score) -> list[str]:
    return [name, *(f"{n:.1f}" for n in (score.precision, score.recall, score.f1)), str(score.gold), str(score.found)]


def _scores(title: str, scores: Mapping[str, Score]) -> Table:
    return Table([title, *_SCORE_HEADS], [_row(*item) for item in scores.items()])


def _accuracies(title: str, measure: str, counts: Mapping[str, Accuracy], digits: int = 1) -> Table:
    rows = [[name, f"{one.accuracy:.{digits}f}", str(one.right), str(one.total)] for name, one in counts.items()]
    return Table([title, measure, "right", "of"], rows)


def _confusion(scores: Scores) -> Table:
    def labels(side: int) -> list[str]:
        others = {pair[side] for pair in scores.confusion} - {*scores.classes, NOTHING}
        return [*scores.classes, *sorted(others), NOTHING]

    rows = [[gold, *(str(scores.confusion[gold, found] or "·") for found in labels(1))] for gold in labels(0)]
    return Table(["Gold \\ found", *labels(1)], rows)


def unscored_note(scores: Scores) -> str:
    counts = ", ".join(f"{count} {label}" for label, count in sorted(scores.unscored.items()))
    return f"Found, but not of a scored class: {counts}." if counts and scores.classes else ""


def mistakes_by_kind(scores: Scores) -> dict[str, list[Mistake]]:
    grouped = {kind: [mistake for mistake in scores.mistakes if mistake.kind == kind] for kind in MISTAKES}
    return {kind: mistakes for kind, mistakes in grouped.items() if mistakes}


def places(scores: Scores) -> Callable[[Mistake], str]:
    """How to say where a mistake is: by its document, and by as much of its file's path as tells the files apart."""
    paths = [PurePath(file).parts for file in scores.files]
    shared = len(list(takewhile(lambda parts: len(set(parts)) == 1, zip(*paths, strict=False))))
    short = {file: "/".join(parts[shared:]) for file, parts in zip(scores.files, paths, strict=True)}
    return lambda mistake: ", ".join(filter(None, (short[mistake.file], mistake.passage.document)))


def answers(mistake: Mistake) -> tuple[str, str]:
    """What the gold says and what was found, with their words where these differ."""
    if mistake.kind == "wrong boundary" or (mistake.kind == "wrong class" and mistake.gold_text != mistake.found_text):
        return f"{mistake.gold} [{mistake.gold_text}]", f"{mistake.found} [{mistake.found_text}]"
    return mistake.gold or NOTHING, mistake.found or NOTHING


def as_json(scores: Scores) -> dict[str, Any]:
    def figures(value: Score | Accuracy) -> dict[str, float]:
        names = ("precision", "recall", "f1") if isinstance(value, Score) else ("accuracy",)
        return {name: round(getattr(value, name), 4) for name in names} | asdict(value)

    def each(values: Mapping[str, Score] | Mapping[str, Accuracy]) -> dict[str, dict[str, float]]:
        return {name: figures(values[name]) for name in sorted(values) if name}

    return {
        "total": figures(scores.total),
        "classes": each(scores.classes),
        "files": each(scores.files),
        "recognition": figures(scores.recognition),
        "categorisation": figures(scores.categorisation),
        "muc": each({"type": scores.muc_type, "text": scores.muc_text, "total": scores.muc}),
        "lengths": each(scores.lengths),
        "kinds": {"recognised": each(scores.kinds_recognised), "categorised": each(scores.kinds)},
        "features": each(scores.features),
        "translation": each(scores.translation),
        "entities": each(scores.aspects),
        "tokens": each(scores.tokens),
        "rules": each(scores.rules),
        "confusion": [{"gold": g, "found": f, "count": count} for (g, f), count in sorted(scores.confusion.items())],
        "unscored": dict(sorted(scores.unscored.items())),
        "mistakes": [vars(mistake) | {"passage": mistake.passage._asdict()} for mistake in scores.mistakes],
    }

"""Lay the differences between two annotations out as tables, and as lines for the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from clarkpy.evaluation.changes import KINDS, Change
from clarkpy.evaluation.differences import Differences, tally
from clarkpy.evaluation.scores import Score, Scores
from clarkpy.evaluation.tables import Table
from clarkpy.evaluation.terminal import harmless, table_lines


def difference_tables(differences: Differences) -> Iterator[Table]:
    """The changes by rule, and then the scores."""
    if differences.changes:
        total = tally(differences.changes)
        keys = [*KINDS[:3], *(kind for kind in KINDS[3:] if total[kind])]
        keys += ["better", "worse"] if differences.scores else []
        counts = [(rule, tally(changes)) for rule, changes in differences.by_rule().items()] + [("all", total)]
        yield Table(["Rule", *keys], [[rule, *(str(count[key] or "·") for key in keys)] for rule, count in counts])
    if differences.scores:
        yield from (table for table in _score_tables(*differences.scores) if table.rows)


def _score_tables(old: Scores, new: Scores) -> Iterator[Table]:
    before, after = (scores.tokens | scores.features for scores in (old, new))
    shared = [(name, before[name].accuracy, after[name].accuracy) for name in before if name in after]
    rows = [[name, f"{one:.2f}", f"{other:.2f}", _gain(one, other)] for name, one, other in shared]
    yield Table(["Accuracy", "old", "new", "change"], rows)
    classes = [(label, old.classes[label], new.classes[label]) for label in old.classes]
    rows = [_score_row(*scores) for scores in (*classes, ("all", old.total, new.total))] if classes else []
    yield Table(["Class", "old P", "new P", "old R", "new R", "old F1", "new F1", "change"], rows)


def _score_row(label: str, old: Score, new: Score) -> list[str]:
    figures = old.precision, new.precision, old.recall, new.recall, old.f1, new.f1
    return [label, *(f"{figure:.1f}" for figure in figures), _gain(old.f1, new.f1)]


def _gain(old: float, new: float) -> str:
    return "·" if old == new else f"{new - old:+.2f}"


def description(change: Change) -> str:
    """What became of the phrase, as in `LOC → ORG`."""
    old, new = change.old, change.new
    if not (old and new):
        return next(mention.label for mention in (old, new) if mention)
    if change.kind == "altered":
        return new.label + ": " + ", ".join(f'{name} "{one}" → "{other}"' for name, one, other in change.features)
    text = f"{old.label} → {new.label}" if change.kind == "retyped" else f"{new.label} [{old.text}] → [{new.text}]"
    return text + (f", was by {old.rule}" if old.rule not in ("", change.rule) else "")


def difference_lines(differences: Differences, limit: int | None) -> Iterator[str]:
    """At most `limit` changes of each rule."""
    return map(harmless, _lines(differences, limit))


def _lines(differences: Differences, limit: int | None) -> Iterator[str]:
    for rule, changes in differences.by_rule().items() if limit != 0 else ():
        shown = _sample(changes, limit)
        more = f", {len(shown)} shown; --changes all shows the rest" if len(shown) < len(changes) else ""
        yield f"{rule} ({len(changes)}{more})"
        for change in shown:
            passage, effect = change.passage, f", {change.effect}" if change.effect else ""
            place = f"{change.file}:{change.line}" if change.line else f"{change.file}, {passage.document}"
            yield f"  {change.kind} {description(change)}{effect}  ({place.removesuffix(', ')})"
            yield f"      {passage.before}[{passage.text}]{passage.after}"
        yield ""
    for table in difference_tables(differences):
        yield from (*table_lines(table, None), "")
    count, (old, new) = len(differences.changes), differences.phrases
    yield f"{f'{count:,}' if count else 'No'} change{'s' * (count > 1)}. Phrases: {old:,} old, {new:,} new."


def _sample(changes: Sequence[Change], limit: int | None) -> list[Change]:
    """What the gold finds worse comes first. Where some must be left out, so does what has been shown of its like."""
    ordered = sorted(changes, key=lambda change: change.effect != "worse")
    if limit is None or len(ordered) <= limit:
        return ordered
    distinct: dict[tuple[str, str], Change] = {}
    for change in ordered:
        distinct.setdefault((change.kind, change.passage.text), change)
    return list(dict.fromkeys([*distinct.values(), *ordered]))[:limit]

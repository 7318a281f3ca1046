"""Write scores and mistakes as lines of text."""

from __future__ import annotations

from collections.abc import Iterator

from clarkpy.evaluation.scores import Mistake, Scores
from clarkpy.evaluation.tables import Table, answers, mistakes_by_kind, places, tables, unscored_note

_LEAST_ROWS = 10


def report_lines(scores: Scores, limit: int | None) -> Iterator[str]:
    """At most `limit` mistakes of each kind."""
    return map(harmless, _lines(scores, limit))


def harmless(line: str) -> str:
    """No character of a corpus can act on the terminal."""
    return "".join(c if c.isprintable() else " " for c in line).rstrip()


def _lines(scores: Scores, limit: int | None) -> Iterator[str]:
    place = places(scores)
    for kind, mistakes in mistakes_by_kind(scores).items() if limit != 0 else ():
        shown = mistakes[:limit]
        more = f", the first {len(shown)}; --errors all shows the rest" if len(shown) < len(mistakes) else ""
        yield f"{kind.capitalize()} ({len(mistakes)}{more})"
        for mistake in shown:
            yield from _mistake(mistake, place(mistake))
        yield ""
    if note := unscored_note(scores):
        yield from (note, "")
    for number, table in enumerate(tables(scores)):
        yield from [""] * bool(number)
        yield from table_lines(table, max(limit, _LEAST_ROWS) if table.is_long and limit is not None else None)


def _mistake(mistake: Mistake, place: str) -> Iterator[str]:
    passage, (gold, found) = mistake.passage, answers(mistake)
    rule = f" by {mistake.rule}" if mistake.rule else ""
    yield f"  gold {gold}, found {found}{rule}" + (f"  ({place})" if place else "")
    yield f"      {passage.before}[{passage.text}]{passage.after}"


def table_lines(table: Table, limit: int | None) -> Iterator[str]:
    rows = [table.heads, *table.rows[:limit]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        figures = (cell.rjust(max(width, 5)) for cell, width in zip(cells, widths[1:], strict=True))
        yield "  ".join([name.ljust(max(widths[0], 25)), *figures])
    if (hidden := len(table.rows) + 1 - len(rows)) > 0:
        yield f"… and {hidden} more"

"""Lay an explanation out as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from clarkpy.evaluation.explanation.results import Change, Explanation, Match, Miss, RuleName, Search, StageReport
from clarkpy.evaluation.explanation.searches import closeness

#: Unless all is asked for: the rivals of one match, and the misses of one explanation.
_RIVALS, _MISSES = 3, 5
_WIDTH = 120


def lines(explanation: Explanation, full: bool = False) -> Iterator[str]:
    """With `full`, or for one rule, nothing is left out."""
    yield f"{explanation.file}{f':{explanation.line}' if explanation.line else ''}: {explanation.context}"
    is_narrow = explanation.text != explanation.context
    yield from [f"about [{explanation.text}]"] if is_narrow else []
    yield from explanation.notes
    is_whole = full or explanation.rule is not None
    shown: set[tuple[str, ...]] = set()
    idle = []
    for stage in explanation.stages:
        if explanation.rule is not None and not (full or stage.searches or (stage.file and stage.note)):
            continue
        if is_whole or stage.changes or any(search.matches for search in stage.searches):
            yield from ("", stage.name + (f" ({Path(stage.file).name})" if stage.file else ""))
            yield from _stage(stage, shown, is_whole)
        else:
            idle.append(stage.name)
    if idle:
        yield from ("", *_filled("Nothing here from: ", list(dict.fromkeys(idle)), ", ", ""))
    if not is_whole:
        yield from _nearest(explanation) if is_narrow or not _has_matches(explanation) else ()
        yield from ("", "Ask why a rule did not fire with --rule NAME, about some words with --on, or for --all.")


def _has_matches(explanation: Explanation) -> bool:
    return any(search.matches for stage in explanation.stages for search in stage.searches)


def _stage(stage: StageReport, shown: set[tuple[str, ...]], is_whole: bool) -> Iterator[str]:
    if stage.note or not (stage.changes or stage.searches):
        yield f"  {stage.note or 'changed nothing here'}"
    yield from _changes(stage.changes)
    for search in stage.searches:
        if is_whole or search.matches:
            yield from [f"  {search.note}"] if search.note else []
            yield from _items(search, shown, is_whole)
            for match in search.matches:
                yield from _match(match, is_whole)
            for miss in search.misses if is_whole else ():
                yield from _miss(miss, search)


def _changes(changes: Sequence[Change]) -> Iterator[str]:
    known: dict[str, dict[str, None]] = {}
    for change in changes:
        if change.action in ("attributes", "lookup"):
            known.setdefault(change.text, {})[change.detail] = None
        else:
            rule = f"  by {change.rule}" if change.rule else ""
            head = "" if change.action in ("tokens", "sentence") else f"{change.action} "
            yield from _filled(head, [f"[{change.text}] {change.detail}{rule}"])
    if known:
        yield from _filled("", [f"[{text}] {' '.join(details)}" for text, details in known.items()])


def _items(search: Search, shown: set[tuple[str, ...]], is_whole: bool) -> Iterator[str]:
    """In short, only the items of matches, and each value once."""
    cells = []
    for at, item in enumerate(search.items):
        key = item.text, *item.values
        if is_whole or (key not in shown and any(match.start <= at < match.end for match in search.matches)):
            shown.add(key)
            value = " | ".join(item.values) + (" (hidden)" if item.hidden else "")
            cells.append(value if value.startswith(f'<"{item.text}"') else f"[{item.text}] {value}")
    yield from _filled("saw ", cells) if cells else ()


def _match(match: Match, is_whole: bool) -> Iterator[str]:
    yield f"  match [{match.text}]  {_rule(match.rule)}"
    yield from (f"      {line}" for line in match.wrote or [match.note] if line)
    rivals = [
        r for r in match.rivals if is_whole or r.reason != "overlap" or r.end > match.end or r.start < match.start
    ]
    rivals.sort(key=lambda rival: (rival.reason == "overlap", rival.start - rival.end))
    for rival in rivals if is_whole else rivals[:_RIVALS]:
        yield f"      lost [{rival.text}]  {_rule(rival.rule)}: {rival.message}"
    if not is_whole and len(rivals) > _RIVALS:
        yield f"      and {len(rivals) - _RIVALS} more"


def _miss(miss: Miss, search: Search) -> Iterator[str]:
    yield f"  miss  {_rule(miss.rule)} " + (f"took [{miss.text}]" if miss.text else "took nothing")
    yield f"      {miss.message}"
    if miss.failed and (miss.failed[0].file, miss.failed[0].line) != (miss.rule.file, miss.rule.line):
        yield f"      written at {Path(miss.failed[0].file or '').name}:{miss.failed[0].line}"
    if miss.at is not None:
        item = search.items[miss.at]
        yield from _filled(f"[{item.text}] is ", item.values, " | ", "      ")


def _nearest(explanation: Explanation) -> Iterator[str]:
    found = [
        (closeness(inside, miss.end - miss.start), miss, search)
        for stage in explanation.stages
        for search in stage.searches
        for miss in search.misses
        if (inside := sum(item.asked for item in search.items[miss.start : miss.end]))
    ]
    found.sort(key=lambda one: -one[0])
    best = {miss.rule: (miss, search) for _, miss, search in reversed(found)}
    rules = list(dict.fromkeys(miss.rule for _, miss, _ in found))
    yield from ("", "Nearest misses") if rules else ()
    for rule in rules[:_MISSES]:
        yield from _miss(*best[rule])


def _rule(rule: RuleName) -> str:
    return f"{rule.name} ({Path(rule.file or '').name}:{rule.line})"


def _filled(head: str, cells: Sequence[str], gap: str = "  ", margin: str = "  ") -> list[str]:
    """Lines break between cells, and inside only those that are too long for a line."""
    rows = [margin + head + cells[0]]
    for cell in cells[1:]:
        if len(rows[-1]) + len(gap) + len(cell) > _WIDTH:
            rows[-1] += gap.rstrip()
            rows.append(margin + "    " + cell)
        else:
            rows[-1] += gap + cell
    indent = margin + "      "
    return [
        line for row in rows for line in textwrap.wrap(row, _WIDTH, subsequent_indent=indent, break_on_hyphens=False)
    ]

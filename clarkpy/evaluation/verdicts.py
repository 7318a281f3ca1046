"""Lay the verdicts on rules out for the terminal, and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from clarkpy.evaluation.meteor import STAGES
from clarkpy.evaluation.parallel import Trial, Verdict
from clarkpy.evaluation.tables import Table
from clarkpy.evaluation.terminal import harmless, table_lines


def verdict_lines(trial: Trial, verdicts: Sequence[Verdict], limit: int | None) -> Iterator[str]:
    """The last verdict is that on all rules. The lines that got worse are shown for it, or for the only other."""
    return map(harmless, _lines(trial, verdicts, limit))


def _lines(trial: Trial, verdicts: Sequence[Verdict], limit: int | None) -> Iterator[str]:
    subject = verdicts[0 if len(verdicts) == 2 else -1]
    worse = [change for change in subject.changes if change.gain < 0]
    if shown := worse[:limit]:
        more = f", the worst {len(shown)}; --errors all shows the rest" if len(shown) < len(worse) else ""
        yield f"Worse with {subject.name} ({len(worse)}{more})"
        for change in shown:
            yield f"  line {change.line}, {change.gain:+.4f}"
            yield f"      reference  {change.reference}"
            yield f"      with       {change.with_rules}"
            yield f"      without    {change.without}"
        yield ""
    heads = ["Rule", "matches", "changed", "better", "worse", "without", "gain", "verdict"]
    yield from table_lines(Table(heads, list(map(_row, verdicts))), None)
    yield ""
    yield f"METEOR is {trial.score:.4f} with the rules and {verdicts[-1].without:.4f} without."
    yield f"It is the mean of {len(trial.corpus.sources):,} lines, by NLTK. Stages: exact, stem (Porter); no synonyms."
    yield "Useful is a gain above {:g}, and undesirable a loss above {:g}.".format(*trial.thresholds)


def _row(verdict: Verdict) -> list[str]:
    gains = [change.gain for change in verdict.changes]
    counts = verdict.matches, len(gains), sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
    return [verdict.name, *map(str, counts), f"{verdict.without:.5f}", f"{verdict.gain:+.5f}", verdict.verdict]


def verdicts_json(trial: Trial, verdicts: Sequence[Verdict]) -> dict[str, Any]:
    return {
        "lines": len(trial.corpus.sources),
        "meteor": trial.score,
        "stages": STAGES,
        "thresholds": dict(zip(("useful", "undesirable"), trial.thresholds, strict=True)),
        "all": asdict(verdicts[-1]),
        "rules": list(map(asdict, verdicts[:-1])),
    }

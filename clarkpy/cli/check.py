"""The command that checks grammars and cascades."""

from __future__ import annotations

import os
import sys
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from clarkpy.cli import options
from clarkpy.cli.gold import corpus_with_gold, gold_options, scoring_of

if TYPE_CHECKING:
    from clarkpy.cascade.checking import Checked
    from clarkpy.corpus.inputs import Input
    from clarkpy.evaluation.evaluating import Evaluate
    from clarkpy.evaluation.usage import Usage


@click.command(short_help="Run the examples in rules, and warn of rules that cannot work.")
@click.argument("subjects", metavar="GRAMMAR|CASCADE...", nargs=-1, required=True)
@click.option("--corpus", metavar="INPUT", multiple=True, callback=options.named, help="Count hits, and time stages.")
@click.option("--strict", is_flag=True, help="Exit with 1 on a warning too.")
@click.option("--require-examples", is_flag=True, help="A rule without an example is a fault.")
@click.option("--json", "is_json", is_flag=True, help="Print all results as JSON.")
@gold_options
def check(subjects: tuple[str, ...], corpus: tuple[str, ...], is_json: bool, strict: bool, **chosen: Any) -> None:
    """Run the examples in grammars and cascades, and warn of rules that cannot work.

    With --corpus, also give the hits of each rule and the time of each stage; with --gold, each rule's precision.
    """
    import json

    from clarkpy.cascade.checking import check_subject
    from clarkpy.notations.clark_xml.definitions import files_among

    names = [
        found
        for name in subjects
        for found in (list(map(str, files_among(Path(name).rglob("*")))) if _is_folder(name) else []) or [name]
    ]
    scoring, (sources, gold) = scoring_of(chosen), corpus_with_gold(corpus, chosen)
    results: list[dict[str, Any]] = []
    for name in names:
        checked = check_subject(name, names, chosen["require_examples"])
        if not is_json:
            _tell(checked, strict)
        usage, failures = _measure(checked, scoring, sources, gold, chosen) if sources else (None, 0)
        if usage and not is_json:
            click.echo("\n".join(_usage_lines(usage)))
        status = max(checked.status(strict), bool(failures))
        measured = usage and usage.to_json() | {"failed": failures}
        results.append(checked.to_json() | {"status": int(status), "corpus": measured})
    status = max(result["status"] for result in results)
    if is_json:
        report = {"status": status, "subjects": results}
        click.echo(json.dumps(report, ensure_ascii=False, indent=1).encode(errors="replace"))
    sys.exit(status)


def _is_folder(name: str) -> bool:
    from clarkpy.cascade.bundle import bundled_cascades

    return bool(name) and os.path.isdir(name) and name not in bundled_cascades()


def _tell(checked: Checked, strict: bool) -> None:
    from clarkpy.cli.progress import plural

    for warning in checked.warnings:
        click.echo(f"warning: {warning}", err=True)
    for fault in filter(None, (checked.error, *checked.failures, *checked.untested)):
        click.echo(str(fault), err=True)
    if checked.error:
        return
    examples = plural(checked.examples, "example")
    if checked.failures:
        parts = [f"{len(checked.failures)} of {examples} failed"]
    elif checked.status(strict):
        parts = [f"{examples} passed"] if checked.examples else []
    else:
        parts = [f"ok, with {examples}" if checked.examples else "ok"]
    parts += [f"{plural(len(checked.untested), 'rule')} without an example"] if checked.untested else []
    parts += [plural(len(checked.warnings), "warning")] if checked.warnings else []
    click.echo(f"{checked.name}: {'; '.join(parts)}")


def _measure(
    checked: Checked, scoring: Evaluate, sources: Sequence[Input], gold: Sequence[Input], chosen: Mapping[str, Any]
) -> tuple[Usage | None, int]:
    """The figures of the files that could be read, and the number of the others."""
    from clarkpy.cli.progress import Batch
    from clarkpy.corpus.annotating import trial_of
    from clarkpy.evaluation.usage import Measure, Usage

    if checked.subject is None:
        return None, 0
    task = Measure(trial_of(checked.name, reading=chosen["reading"]), scoring, frozenset(s.path for s in gold))
    batch = Batch(task, sources, chosen["jobs"])
    files = [outcome.payload for _, outcome in batch]
    if batch.failed and files:
        click.echo(f"{batch.failed} of {len(sources)} files failed, and are left out of the figures.", err=True)
    return Usage(checked.subject, files, scoring.scheme.scored) if files else None, batch.failed


def _usage_lines(usage: Usage) -> Iterator[str]:
    from clarkpy.evaluation.terminal import harmless, table_lines

    if silent := usage.silent():
        yield f"\nNo hits ({sum(map(len, silent.values()))})"
    for stage, names in silent.items():
        line = harmless(f"  {stage}: {', '.join(names)}")
        yield textwrap.fill(line, 100, subsequent_indent="      ", break_on_hyphens=False)
    for table in usage.tables():
        yield from ("", *map(harmless, table_lines(table, None)))
    if usage.scores and ((total := usage.scores.total).gold or total.found):
        yield f"\nOn the gold: precision {total.precision:.1f}, recall {total.recall:.1f}, F1 {total.f1:.1f}."
    elif usage.scores:
        yield "\nThe gold has nothing to score. --classes names elements of your own, and --chunks scores chunks."

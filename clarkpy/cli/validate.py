"""The command that checks documents against schemas and constraints."""

from __future__ import annotations

import sys
from typing import Any

import click

from clarkpy.cli import options


@click.command(short_help="Check documents against schemas and constraints.")
@options.inputs
@click.option(
    "--schema",
    "schemas",
    metavar="FILE",
    multiple=True,
    callback=options.named,
    help="RELAX NG, XSD, a DTD or Schematron; or `plain`, the bundled one.  [default: those that each file names]",
)
@click.option("--constraints", metavar="FILE", multiple=True, callback=options.named, help="A file of constraints.")
@click.option("--added", is_flag=True, help="Report only the errors that annotation added.")
@options.jobs
@options.reading
@options.encoding
def validate(inputs: tuple[str, ...], jobs: int | None, **chosen: Any) -> None:
    """Check documents against schemas and constraints, and print each error with its file and line."""
    from clarkpy.cli.progress import Batch, plural
    from clarkpy.corpus.validation.validating import Validate, whole_documents

    task = Validate(**chosen)
    task.prepare()
    batch = Batch(task, whole_documents(inputs, task.encoding), jobs)
    for _, outcome in batch:
        for line in outcome.payload:
            click.echo(line)
    counts = batch.counts
    errors = plural(counts["errors"], "new error" if task.added else "error")
    where = f" in {plural(counts['invalid'], 'document')}" if counts["invalid"] else ""
    summary = [f"Checked {plural(batch.done, 'document')}: {errors}{where}."]
    if counts["old"]:
        summary.append(f"Not shown: {counts['old']:,} that the stripped text has too.")
    if counts["unmarked"]:
        summary.append(f"No cascade has left its marks in {plural(counts['unmarked'], 'document')}.")
    if counts["unchecked"]:
        summary.append(f"With no schema, only well-formedness and ids were checked in {counts['unchecked']:,}.")
    batch.finish(" ".join(summary) if batch.done else "")
    if counts["errors"]:
        sys.exit(1)

"""The command that writes documents in other formats."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import click

from clarkpy.cli import options


def _parameters(
    context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    for value in values:
        if not re.match(r"[^\W\d][\w.-]*=", value):
            raise click.BadParameter(f'"{value}" must have the form NAME=VALUE')
    return tuple(value.partition("=")[::2] for value in values)


@click.command()
@click.argument("format", metavar="FORMAT|STYLESHEET")
@options.inputs
@options.output
@click.option(
    "--param", "parameters", metavar="NAME=VALUE", multiple=True, callback=_parameters, help="For the stylesheet."
)
@click.option("--plain", is_flag=True, help="Give your stylesheet the plain view, not the document as it is.")
@options.jobs
@options.reading
@options.encoding
def export(inputs: tuple[str, ...], output: str | None, jobs: int | None, **chosen: Any) -> None:
    """Write documents in a bundled format (see `clarkpy list`), or through your own XSLT stylesheet."""
    from clarkpy.cli.progress import Batch
    from clarkpy.corpus.exports import Export
    from clarkpy.corpus.inputs import collect, with_targets

    task = Export(**chosen)
    task.prepare()
    sources = [source for source in collect(inputs, Path(output) if output else None, task.encoding) if source.is_text]
    if output or task.format != "jsonl":
        sources = with_targets(sources, inputs, output, suffix=task.suffix)
    batch = Batch(task, sources, jobs)
    batch.run()
    batch.finish()

"""The command that writes documents in other formats."""

from __future__ import annotations

import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from clarkpy.cli import options
from clarkpy.errors import GrammarError, Place


def _parameters(
    context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    for value in values:
        if not re.match(r"[^\W\d][\w.-]*=", value):
            raise click.BadParameter(f'"{value}" must have the form NAME=VALUE')
    return tuple(value.partition("=")[::2] for value in values)


@click.command(short_help="Write documents as HTML, CoNLL-U, CSV and more.")
@click.argument("format", metavar="FORMAT|STYLESHEET")
@options.inputs
@options.output
@click.option(
    "--param", "parameters", metavar="NAME=VALUE", multiple=True, callback=_parameters, help="For the stylesheet."
)
@click.option("--plain", is_flag=True, help="Give your stylesheet the plain view, not the document as it is.")
@options.running
@options.reading
@options.encoding
def export(inputs: tuple[str, ...], output: str | None, running: options.Running, **chosen: Any) -> None:
    """Write documents in a bundled format (see `clarkpy list`), or through your own XSLT stylesheet."""
    from clarkpy.cli.progress import Batch
    from clarkpy.corpus.exports import Export
    from clarkpy.corpus.inputs import collect, with_targets
    from clarkpy.corpus.spool import Spool
    from clarkpy.files import write_atomically

    task = Export(**chosen)
    with running.needs:
        task.prepare()
    path = Path(output) if output and output != "-" else None
    sources = [source for source in collect(inputs, path, task.encoding) if source.is_text]
    names_file = path and output and output.lower().endswith(task.suffix) and not path.is_dir()
    if not task.joins or (path and not names_file):
        batch = Batch(task, with_targets(sources, inputs, output, suffix=task.suffix), running)
        batch.run()
    else:
        if path and any(source.path.resolve() == path.resolve() for source in sources):
            raise GrammarError("the result would replace an input", Place(str(path)))
        batch = Batch(replace(task, joined=True), sources, running)
        parts = task.join(outcome.payload for _, outcome in batch)
        if not path:
            sys.stdout.buffer.writelines(parts)
            sys.stdout.buffer.flush()
        else:
            data = Spool(parts)
            if batch.done:
                write_atomically(path, data)
    batch.finish()

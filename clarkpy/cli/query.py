"""The command that searches a corpus."""

from __future__ import annotations

import sys
from typing import Any

import click

from clarkpy.cli import options


@click.command()
@click.argument("expression", metavar="XPATH")
@options.inputs
@options.jobs
@options.reading
@options.encoding
def query(inputs: tuple[str, ...], jobs: int | None, **chosen: Any) -> None:
    """Print the results of an XPath 3.1 expression, one a line. Elements need no namespace prefix."""
    from clarkpy.cli.progress import Batch
    from clarkpy.corpus.inputs import collect
    from clarkpy.corpus.queries import Query

    task = Query(**chosen)
    task.prepare()
    batch = Batch(task, [source for source in collect(inputs, None, task.encoding) if source.is_xml], jobs)
    for _, outcome in batch:
        sys.stdout.buffer.write("".join(f"{text}\n" for text in outcome.payload).encode(errors="replace"))
        sys.stdout.buffer.flush()
    batch.finish()

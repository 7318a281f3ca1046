"""The command that searches a corpus."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable
from typing import Any

import click

from clarkpy.cli import options

_FORMATS = ("bare", "text", "xml", "kwic", "tsv", "json")


@click.command(short_help="Search by XPath or by a pattern.")
@click.argument("expression")
@options.inputs
@click.option("-p", "--pattern", is_flag=True, help="EXPRESSION is the right-hand side of a .clark rule.")
@click.option("--value", metavar="KEYS", help="What <…> sees of a word in a pattern.  [default: form,tag]")
@click.option(
    "-f",
    "--format",
    type=click.Choice(_FORMATS),
    default="bare",
    help="All but bare give file and line.  [default: bare]",
)
@click.option(
    "--width",
    type=click.IntRange(1, 10_000),
    default=40,
    metavar="N",
    help="Characters of context on each side.  [default: 40]",
)
@click.option("--sort", type=click.Choice(("left", "match", "right")), help="Sort by a context, or by the match.")
@click.option("--count", is_flag=True, help="Print only the number of results in all the files.")
@click.option(
    "--group-by", metavar="XPATH", multiple=True, help="Print a frequency list by a key, such as . or lemma()."
)
@options.running
@options.reading
@options.encoding
def query(inputs: tuple[str, ...], running: options.Running, **chosen: Any) -> None:
    """Search with XPath 3.1, in which elements need no namespace prefix, or with a pattern.

    XPath also has text-of(), form(), tag(), lemma() and like(TEXT, WILDCARD).
    """
    from clarkpy.cli.progress import Batch
    from clarkpy.corpus.inputs import collect
    from clarkpy.corpus.query.hits import Row
    from clarkpy.corpus.query.layout import framed, frequency_entries, in_order
    from clarkpy.corpus.query.task import Query
    from clarkpy.corpus.spool import unspooled

    task = Query(**chosen)
    if task.count + bool(task.group_by) + bool(task.sort) > 1:
        raise click.UsageError("Give only one of --count, --group-by and --sort.")
    if task.value is not None and not task.pattern:
        raise click.UsageError("--value goes with --pattern.")
    with running.needs:
        task.prepare()
    batch = Batch(task, [source for source in collect(inputs, None, task.encoding) if source.is_xml], running)
    payloads = unspooled(outcome.payload for _, outcome in batch)
    output: Iterable[str]
    if task.count:
        output = [f"{sum(payloads)}\n"]
    elif task.group_by:
        counts: Counter[tuple[str, ...]] = Counter()
        for some in payloads:
            counts.update(some)
        output = framed([list(frequency_entries(counts, task.format))], task.format, ("count", *task.group_by))
    elif task.sort:
        output = framed([in_order((pair for some in payloads for pair in some), task.sort)], task.format, Row._fields)
    else:
        output = framed(payloads, task.format, Row._fields)
    for text in output:
        sys.stdout.buffer.write(text.encode(errors="replace"))
        sys.stdout.buffer.flush()
    batch.finish()

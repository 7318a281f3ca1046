"""The commands that change documents: annotate and strip."""

from __future__ import annotations

import gc
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from clarkpy.cli import options


@click.command()
@options.inputs
@options.cascade
@options.language
@click.option("-g", "--grammar", "grammars", metavar="GRAMMAR", multiple=True, help="Runs after -c, or else alone.")
@click.option("--model", "models", metavar="FILE", multiple=True, help="A model from `train`, for any cascade.")
@options.output
@options.in_place
@options.running
@click.option("--until", metavar="STAGE", help="Stop after this stage, and keep the working markup.")
@click.option("--from", "start", metavar="STAGE", help="Start with this stage.")
@click.option("--markup", metavar="np|tei|FILE", help="The markup to write.  [default: tei in TEI documents]")
@click.option("--redo", is_flag=True, help="First strip what cascades added before.")
@click.option("--name-rules", is_flag=True, help="Give each phrase the name of its rule, in `source`.")
@click.option("--app-info", is_flag=True, help="Record the run in the TEI header.")
@options.reading
@options.encoding
def annotate(
    inputs: tuple[str, ...], output: str | None, in_place: bool, running: options.Running, language: str, **chosen: Any
) -> None:
    """Add markup to XML or text files, folders or standard input (-)."""
    from clarkpy.cascade.options import collector_paused
    from clarkpy.cli.progress import Batch, plural
    from clarkpy.corpus.annotating import Annotate
    from clarkpy.corpus.formats import TEXT_SUFFIXES, with_format
    from clarkpy.corpus.inputs import collect, with_targets

    task = Annotate(**chosen)
    with running.needs, collector_paused():
        task.prepare()
        gc.freeze()  # The cascade stays to the end, so the collector need never walk through it.
    found = collect(inputs, Path(output) if output else None, task.encoding, otherwise=TEXT_SUFFIXES)
    sources = [with_format(replace(source, language=source.language or language)) for source in found]
    batch = Batch(task, with_targets(sources, inputs, output, in_place), running)
    batch.run()
    added = ", ".join(f"{count:,} {name}" for name, count in batch.counts.most_common()) or "nothing"
    batch.finish(f"Annotated {plural(batch.done, 'file')}; added {added}." if batch.done else "")


@click.command()
@options.inputs
@options.output
@options.in_place
@click.option("--select", metavar="XPATH", help="Take out the tags of these elements instead.")
@options.running
@options.encoding
def strip(inputs: tuple[str, ...], output: str | None, in_place: bool, running: options.Running, **chosen: Any) -> None:
    """Take out what cascades added."""
    from clarkpy.cli.progress import Batch, plural
    from clarkpy.corpus.annotating import Strip
    from clarkpy.corpus.inputs import collect, with_targets

    task = Strip(**chosen)
    with running.needs:
        task.prepare()
    sources = collect(inputs, Path(output) if output else None, task.encoding)
    batch = Batch(task, with_targets(sources, inputs, output, in_place), running)
    batch.run()
    unchanged = f"; {count:,} had nothing to take out" if (count := batch.counts["unchanged"]) else ""
    batch.finish(f"Stripped {plural(batch.done, 'file')}{unchanged}." if batch.done else "")

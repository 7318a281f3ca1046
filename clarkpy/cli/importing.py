"""The command that brings in files of other formats."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import click

from clarkpy.cli import options


@click.command("import", short_help="Read text, CoNLL-U, IOB, MUC, JSONL or CLaRK's files.")
@click.argument("format", type=click.Choice(["text", "conllu", "iob", "muc", "jsonl", "clark"], case_sensitive=False))
@options.inputs
@options.output
@options.language
@click.option(
    "--paragraphs",
    type=click.Choice(["lines", "blank-lines"]),
    help="What parts the paragraphs of a text.  [default: by its layout]",
)
@options.jobs
@options.encoding
def import_files(
    format: str,
    inputs: tuple[str, ...],
    output: str | None,
    language: str,
    paragraphs: str | None,
    jobs: int | None,
    encoding: str | None,
) -> None:
    """Turn text, CoNLL-U, IOB, MUC or JSONL into XML, or CLaRK's own files into grammars and cascades."""
    from clarkpy.cli.progress import Batch, plural
    from clarkpy.corpus.formats import suffixes_of
    from clarkpy.corpus.importing import Import
    from clarkpy.corpus.inputs import named_inputs, with_targets

    if paragraphs and format != "text":
        raise click.UsageError("--paragraphs goes with the format text.")
    if format == "clark":
        if language:
            raise click.UsageError("--language is for documents, not for CLaRK's grammars.")
        _import_clark(inputs, output, encoding)
        return
    found = named_inputs(inputs, Path(output) if output else None, suffixes_of(format))
    sources = [replace(source, format=format, language=language) for source in found]
    batch = Batch(Import(encoding, paragraphs), with_targets(sources, inputs, output), jobs)
    batch.run()
    batch.finish(f"Imported {plural(batch.done, 'file')}." if batch.done else "")


def _import_clark(inputs: tuple[str, ...], output: str | None, encoding: str | None) -> None:
    from clarkpy.cli.progress import plural
    from clarkpy.corpus.clark_import import import_clark

    if output is None or "-" in (output, *inputs):
        raise click.UsageError("`import clark` reads files, and writes into a folder: add -o FOLDER.")
    written = import_clark([Path(name) for name in inputs], Path(output), encoding)
    click.echo("\n".join([f"Wrote {plural(len(written), 'file')}.", *(f"  {path}" for path in written)]), err=True)

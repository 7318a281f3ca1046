"""The command that learns a model from annotated files."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from clarkpy.cli import options
from clarkpy.errors import DocumentError, GrammarError, Place, warn


@click.group()
def train() -> None:
    """Learn a model from annotated files, for `annotate --model`."""


@train.command()
@options.inputs
@click.option(
    "-o",
    "--output",
    metavar="MODEL",
    required=True,
    type=click.Path(dir_okay=False, readable=False, writable=True, path_type=Path),
    help="The model file to write.",
)
@click.option("--language", metavar="CODE", help="The language to record in the model.  [default: by xml:lang]")
@click.option("--seed", type=click.IntRange(min=0), default=0, metavar="N", help="The same seed gives the same model.")
@options.reading
@options.encoding
def tagger(
    inputs: tuple[str, ...], output: Path, language: str | None, seed: int, reading: Path | None, encoding: str | None
) -> None:
    """Learn tags and lemmas from CoNLL-U or tagged XML, in any language and tagset."""
    from clarkpy.cascade.options import collector_paused
    from clarkpy.cli.progress import plural
    from clarkpy.corpus.inputs import XML_SUFFIXES, collect
    from clarkpy.corpus.tagged import TaggedWord, read_tagged
    from clarkpy.files import write_atomically
    from clarkpy.learning.training import train_tagger

    sources = [source for source in collect(inputs, None, encoding, (*XML_SUFFIXES, ".conllu")) if source.is_text]
    _check_target(output)
    sentences: list[list[TaggedWord]] = []
    with _progress() as report:
        for done, source in enumerate(sources, 1):
            with collector_paused():
                own_language, found = read_tagged(source, encoding, reading)
            if not found and len(sources) > 1:
                warn("no word in the file has a tag", Place(str(source.path)))
            sentences += found
            language = language or own_language
            report("Files", done, len(sources))
        if not sentences:
            hint = "A tag stands in the XPOS or UPOS column of CoNLL-U, or in the msd or pos of a w."
            raise DocumentError("no word has a tag", Place(inputs[0] if len(inputs) == 1 else None), hint)
        model = train_tagger(sentences, language or "", seed, report)
    write_atomically(output, model.to_bytes())
    tokens, tags = sum(map(len, sentences)), len(model.tables["tags"]) - 1
    click.echo(f"Wrote {output}: {plural(tags, 'tag')}, learnt from {plural(tokens, 'token')}.", err=True)


def _check_target(path: Path) -> None:
    """Before the work, not after it. `-o *.xml` with its name forgotten must not cost a corpus file."""
    from clarkpy.learning.modelfile import kind_of

    if path.is_file() and path.stat().st_size:
        try:
            kind_of(path)
        except GrammarError:
            hint = "Choose another name, or delete the file first."
            raise GrammarError("this file is not a model, so it is not replaced", Place(str(path)), hint) from None
    folder = next((parent for parent in path.absolute().parents if parent.exists()), path)
    if not path.name or not (folder.is_dir() and (path.exists() or os.access(folder, os.W_OK))):
        raise GrammarError("the model cannot be written here", Place(str(path)))


@contextmanager
def _progress() -> Iterator[Callable[[str, int, int], None]]:
    """Bars on a terminal, and a few lines in a log."""
    if not sys.stderr.isatty():

        def tell(task: str, done: int, total: int) -> None:
            if 4 * done // total > 4 * (done - 1) // total:
                click.echo(f"{task}: {100 * done // total}%", err=True)

        yield tell
        return
    from rich.console import Console
    from rich.progress import Progress, TaskID

    with Progress(console=Console(stderr=True), transient=True) as bars:
        tasks: dict[str, TaskID] = {"Files": bars.add_task("Files", total=None)}

        def show(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task)
            bars.update(tasks[task], completed=done, total=total)

        yield show

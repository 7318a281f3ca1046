"""The command that learns a model from annotated files."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from clarkpy.cli import options
from clarkpy.errors import DocumentError, GrammarError, Place, warn
from clarkpy.learning.names.recipe import DECODERS, GROUPS, SCHEMES, Recipe

_Command = TypeVar("_Command", bound=Callable[..., None])
_output = click.option(
    "-o",
    "--output",
    metavar="MODEL",
    required=True,
    type=click.Path(dir_okay=False, readable=False, writable=True, path_type=Path),
    help="The model file to write.",
)
_seed = click.option(
    "--seed", type=click.IntRange(min=0), default=0, metavar="N", help="The same seed gives the same model."
)


@click.group()
def train() -> None:
    """Learn a model from annotated files, for `annotate --model`."""


@train.command(short_help="Learn tags and lemmas.")
@options.inputs
@_output
@click.option("--language", metavar="CODE", help="The language to record in the model.  [default: by xml:lang]")
@_seed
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


def _name_types(context: click.Context, parameter: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    from clarkpy.document.markup import NAME_TYPES

    types = {label: kind for kind, label in NAME_TYPES.items()}
    for pair in pairs:
        if pair.partition("=")[2] not in types:
            raise click.BadParameter(f'write LABEL=CLASS, where the class is one of {", ".join(types)}, not "{pair}"')
    return {label: types[kind] for label, _, kind in (pair.partition("=") for pair in pairs)}


def _count(name: str, default: int, help: str, most: int | None = None) -> Callable[[_Command], _Command]:
    return click.option(name, type=click.IntRange(1, most), default=default, show_default=True, metavar="N", help=help)


@train.command(short_help="Learn to find and classify names.")
@options.inputs
@_output
@options.language
@click.option(
    "-c",
    "--cascade",
    metavar="CASCADE",
    callback=options.named,
    help="The cascade that the model is for.  [default: by language]",
)
@click.option("--model", "models", metavar="FILE", multiple=True, help="A tagger that will run in that cascade too.")
@click.option(
    "--scheme",
    type=click.Choice(list(SCHEMES)),
    default=Recipe.scheme,
    show_default=True,
    help="How the bounds of names are found.",
)
@click.option(
    "--decoder",
    type=click.Choice(DECODERS),
    default=Recipe.decoder,
    show_default=True,
    help="The best consistent sequence, or word by word.",
)
@_count("--depth", Recipe.depth, "The depth of the trees.", 8)
@_count("--rounds", Recipe.rounds, "Trees for each decision on bounds.")
@_count("--class-rounds", Recipe.class_rounds, "Trees for each class.")
@click.option(
    "--without",
    type=click.Choice(GROUPS),
    metavar="GROUP",
    multiple=True,
    help=f"Leave out a group of features: {', '.join(GROUPS)}.",
)
@click.option(
    "--held-out",
    type=click.FloatRange(0, 0.5),
    default=Recipe.held_out,
    show_default=True,
    metavar="SHARE",
    help="The share of the text that is kept for the learning curve.",
)
@click.option("--correct", is_flag=True, help="Only learn to correct the names of a cascade whose rules are strong.")
@click.option("--keep-tags", is_flag=True, help="Use the inputs' own tags and lemmas, for texts that will have such.")
@click.option(
    "--label",
    "labels",
    metavar="LABEL=CLASS",
    multiple=True,
    callback=_name_types,
    help="Learn another label as PER, LOC, ORG or MISC.",
)
@_seed
@options.reading
@options.encoding
def names(
    inputs: tuple[str, ...],
    output: Path,
    language: str,
    cascade: str | None,
    models: tuple[str, ...],
    without: tuple[str, ...],
    correct: bool,
    keep_tags: bool,
    labels: dict[str, str],
    reading: Path | None,
    encoding: str | None,
    **choices: Any,
) -> None:
    """Learn to find and classify names from IOB, JSONL, MUC or annotated XML, in any language."""
    from dataclasses import replace

    from clarkpy.cli.progress import plural
    from clarkpy.corpus.formats import SUFFIXES
    from clarkpy.corpus.inputs import collect
    from clarkpy.evaluation.gold_names import GoldNames
    from clarkpy.files import write_atomically
    from clarkpy.learning.names.correcting import train_corrector
    from clarkpy.learning.names.training import train_names

    recipe = Recipe(groups=tuple(group for group in GROUPS if group not in without), **choices)
    if not recipe.groups:
        raise click.UsageError("--without leaves no features to learn from")
    if correct and recipe != Recipe(seed=recipe.seed):
        raise click.UsageError("--correct has no scheme, decoder, depth, rounds, groups or held-out share to choose")
    sources = [source for source in collect(inputs, None, encoding, tuple(SUFFIXES)) if source.is_text]
    _check_target(output)
    gold = GoldNames(cascade, language, models, keep_tags, labels, reading, encoding)
    files: list[int] = []
    with _progress() as report:
        for done, source in enumerate(sources, 1):
            files.append(len(gold.text))
            if not gold.add(source) and len(sources) > 1:
                warn("the file has no names, so it is left out", Place(str(source.path)))
            report("Files", done, len(sources))
        if not (gold.names and gold.cascade):
            hint = "A name is a persName, placeName or orgName, or has the label PER, LOC, ORG or MISC."
            raise DocumentError("there is no name to learn from", Place(inputs[0] if len(inputs) == 1 else None), hint)
        model, curve = (
            (train_corrector(gold.text, gold.names, files, recipe.seed, report), [])
            if correct
            else train_names(gold.text, gold.names, recipe, report)
        )
    model = replace(model, cascade=gold.cascade.name, stages=gold.cascade.stages)
    write_atomically(output, model.to_file(gold.language).to_bytes())
    if curve:
        click.echo(
            "Learning curve, on held-out text:\nRounds  Class rounds  Bounds F1  Precision  Recall     F1", err=True
        )
        for point in curve:
            click.echo("{:6} {:13} {:10.1f} {:10.1f} {:7.1f} {:6.1f}".format(*point), err=True)
    elif recipe.held_out and not correct:
        click.echo("There are too few names to hold some out, so there is no learning curve.", err=True)
    learnt = f"{plural(len(gold.names), 'name')} in {plural(len(gold.text), 'token')}"
    click.echo(f"Wrote {output}: {', '.join(model.types)}, from {learnt}, for the cascade {model.cascade}.", err=True)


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

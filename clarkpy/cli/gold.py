"""The options with which `check` and `diff` take a corpus and its gold."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

from clarkpy.cli import options
from clarkpy.cli.evaluate import kept_layers, word_list

if TYPE_CHECKING:
    from clarkpy.corpus.inputs import Input
    from clarkpy.evaluation.evaluating import Evaluate

_Command = TypeVar("_Command", bound=Callable[..., Any])
_OPTIONS = (
    click.option("--gold", metavar="GOLD", multiple=True, callback=options.named, help="A file or folder to score on."),
    click.option("--settings", metavar="FILE", callback=options.named, help="Classes and boundaries, as for `eval`."),
    click.option(
        "--classes", metavar="A,B", multiple=True, callback=word_list, help="To score.  [default: the gold's]"
    ),
    click.option("--chunks", is_flag=True, help="Score chunks, on gold tags, instead of names."),
    click.option(
        "--keep", metavar="tags,lemmas,names", multiple=True, callback=kept_layers, help="Gold to leave in place."
    ),
    options.jobs,
    options.reading,
    options.encoding,
)


def gold_options(command: _Command) -> _Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def scoring_of(chosen: Mapping[str, Any]) -> Evaluate:
    from clarkpy.evaluation.criteria import Scheme
    from clarkpy.evaluation.evaluating import Evaluate

    for key in ("settings", "classes", "chunks", "keep"):
        if chosen[key] and not chosen["gold"]:
            raise click.UsageError(f"--{key} goes with --gold.")
    scheme = Scheme.load(chosen["settings"], {key: chosen[key] for key in ("classes", "chunks") if chosen[key]})
    return Evaluate(scheme, keep=chosen["keep"], reading=chosen["reading"], encoding=chosen["encoding"])


def texts_in(names: Sequence[str], encoding: str | None, is_annotated: bool = False) -> list[Input]:
    """A folder gives plain text only if it has nothing else, and never where annotation is wanted."""
    from clarkpy.corpus.formats import SUFFIXES, TEXT_SUFFIXES
    from clarkpy.corpus.inputs import collect

    found = collect(names, None, encoding, list(SUFFIXES), () if is_annotated else TEXT_SUFFIXES)
    return [source for source in found if source.is_text]


def corpus_with_gold(corpus: Sequence[str], chosen: Mapping[str, Any]) -> tuple[list[Input], list[Input]]:
    """All the inputs, each once; and those that are gold."""
    gold = texts_in(chosen["gold"], chosen["encoding"], is_annotated=True)
    paths = {source.path.resolve() for source in gold}
    return [
        source for source in texts_in(corpus, chosen["encoding"]) if source.path.resolve() not in paths
    ] + gold, gold

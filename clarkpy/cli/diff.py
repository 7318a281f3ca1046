"""The command that compares two cascades, or two annotated versions of a corpus."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from clarkpy.cli import options
from clarkpy.cli.evaluate import number_or_all
from clarkpy.cli.gold import corpus_with_gold, gold_options, scoring_of, texts_in

if TYPE_CHECKING:
    from clarkpy.corpus.inputs import Input
    from clarkpy.evaluation.differences import Diff


@click.command(short_help="Compare two cascades, or two annotated versions.")
@click.argument("old", callback=options.named)
@click.argument("new", callback=options.named)
@click.argument("inputs", metavar="[INPUT]...", nargs=-1, callback=options.named)
@click.option("-c", "--cascade", metavar="CASCADE", callback=options.named, help="Runs before a grammar.")
@click.option(
    "--changes", metavar="N|all", default="5", callback=number_or_all, help="To show for each rule.  [default: 5]"
)
@click.option("--exit-code", is_flag=True, help="Exit with 1 if anything changed.")
@click.option("--json", "is_json", is_flag=True, help="Print all changes and scores as JSON.")
@gold_options
def diff(old: str, new: str, inputs: tuple[str, ...], is_json: bool, exit_code: bool, **chosen: Any) -> None:
    """Show the phrases that were added, lost and retyped, by rule.

    OLD and NEW are two cascades or grammars, which run over INPUT and over the stripped gold; or they are two
    annotated versions of a file or folder.
    """
    import json

    from clarkpy.cascade.subjects import holds_rules
    from clarkpy.cli.progress import Batch
    from clarkpy.evaluation.difference_report import difference_lines
    from clarkpy.evaluation.differences import Differences

    are_rules = [holds_rules(name) for name in (old, new)]
    if inputs and not any(are_rules) and all(Path(name).exists() for name in (old, new)):
        raise click.UsageError("Give two annotated versions alone, or two cascades or grammars and then the corpus.")
    task, sources = (_of_rules if any(are_rules) else _of_versions)(old, new, inputs, chosen)
    batch = Batch(task, sources, chosen["jobs"])
    files = [outcome.payload for _, outcome in batch]
    batch.finish("No comparison is given, since it would not be that of the whole corpus." if batch.failed else "")
    differences = Differences(files, task.scoring.scheme.scored)
    if differences.scores and not any(s.total.gold or s.total.found or s.tokens for s in differences.scores):
        click.echo("warning: the gold has nothing to score; see --classes and --chunks", err=True)
    if is_json:
        click.echo(json.dumps(differences.to_json(), ensure_ascii=False, indent=1).encode(errors="replace"))
    else:
        click.echo("\n".join(difference_lines(differences, chosen["changes"])))
    sys.exit(1 if exit_code and differences.changes else 0)


def _of_rules(old: str, new: str, inputs: Sequence[str], chosen: Mapping[str, Any]) -> tuple[Diff, list[Input]]:
    from clarkpy.cascade.subjects import holds_rules, is_cascade
    from clarkpy.corpus.annotating import trial_of
    from clarkpy.evaluation.differences import Diff

    for name in (old, new):
        if Path(name).exists() and not holds_rules(name):
            raise click.UsageError(f"{name} is no cascade or grammar. Give two of those, or two annotated versions.")
    if chosen["cascade"] and is_cascade(old) and is_cascade(new):
        raise click.UsageError("-c names the cascade that runs before a grammar, and these are both cascades.")
    before, after = (trial_of(name, chosen["cascade"], chosen["reading"]) for name in (old, new))
    if not (inputs or chosen["gold"]):
        raise click.UsageError("Name the corpus to run them on, or give --gold.")
    sources, gold = corpus_with_gold(inputs, chosen)
    return Diff(before, after, scoring_of(chosen), frozenset(source.path for source in gold)), sources


def _of_versions(old: str, new: str, inputs: Sequence[str], chosen: Mapping[str, Any]) -> tuple[Diff, list[Input]]:
    from clarkpy.errors import DocumentError, Place
    from clarkpy.evaluation.differences import Diff
    from clarkpy.evaluation.evaluating import counterparts

    if chosen["cascade"]:
        raise click.UsageError("-c goes with two grammars, not with two annotated versions.")
    before, after = (texts_in([name], chosen["encoding"], is_annotated=True) for name in (old, new))
    sources = texts_in(chosen["gold"], chosen["encoding"], is_annotated=True) or after
    known = {source.relative.with_suffix("") for source in after}
    for source in before if len(before) > 1 and not chosen["gold"] else ():
        if source.relative.with_suffix("") not in known:
            raise DocumentError(f"{new} has no file to compare this with", Place(str(source.path)))
    gold = frozenset(source.path for source in sources if chosen["gold"])
    return Diff(
        counterparts(sources, before, old), counterparts(sources, after, new), scoring_of(chosen), gold
    ), sources

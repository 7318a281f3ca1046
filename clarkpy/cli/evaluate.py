"""The command that scores an annotation against gold."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from clarkpy.cli import options, parallel
from clarkpy.errors import DocumentError, GrammarError, Place

if TYPE_CHECKING:
    from clarkpy.corpus.inputs import Input
    from clarkpy.evaluation.evaluating import Evaluate

_MODES = ("exact", "left", "right", "inside", "around", "overlap")
_KEPT = ("tags", "lemmas", "names")


def word_list(context: click.Context, parameter: click.Parameter, values: Sequence[str]) -> list[str]:
    return [word.strip() for value in values for word in value.split(",") if word.strip()]


def _groups(context: click.Context, parameter: click.Parameter, values: Sequence[str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for value in values:
        label, _, members = value.partition("=")
        if not label.strip() or not (words := word_list(context, parameter, [members])):
            raise click.BadParameter("write a class, = and its members, as in MISC=EVT,PRO")
        groups.setdefault(label.strip(), []).extend(words)
    return groups


def kept_layers(context: click.Context, parameter: click.Parameter, values: Sequence[str]) -> frozenset[str]:
    return frozenset(click.Choice(_KEPT).convert(w, parameter, context) for w in word_list(context, parameter, values))


def number_or_all(context: click.Context, parameter: click.Parameter, value: str) -> int | None:
    if value != "all" and not value.isdecimal():
        raise click.BadParameter('give a number, or "all"')
    return None if value == "all" else int(value)


@click.command("eval", short_help="Score a cascade or an annotated corpus against gold.")
@click.argument("gold", metavar="GOLD...", nargs=-1, required=True, callback=options.named)
@click.option("-c", "--cascade", metavar="CASCADE", callback=options.named, help="Strip the gold, and run this.")
@click.option("-g", "--grammar", "grammars", metavar="GRAMMAR", multiple=True, help="Runs after -c, or else alone.")
@click.option("--against", metavar="OUTPUT", callback=options.named, help="Compare with this file or folder instead.")
@click.option("--model", "models", metavar="FILE", multiple=True, help="A model from `train`.")
@click.option(
    "--keep", metavar="tags,lemmas,names", multiple=True, callback=kept_layers, help="Gold to leave in place."
)
@click.option("--one-document", is_flag=True, help="Run over each file as one document.")
@click.option("--settings", metavar="FILE", callback=options.named, help="A TOML file of classes and boundaries.")
@click.option("--chunks", is_flag=True, help="Score chunks, on gold tags, instead of names and tags.")
@click.option("--classes", metavar="A,B", multiple=True, callback=word_list, help="To score.  [default: the gold's]")
@click.option("--same", metavar="A=B,C", multiple=True, callback=_groups, help="Read B and C as A.")
@click.option("--subclasses", metavar="A=B,C", multiple=True, callback=_groups, help="B or C is right for a gold A.")
@click.option("--ignore", metavar="A,B", multiple=True, callback=word_list, help="Gold spans where nothing counts.")
@click.option("--ignore-quotes", is_flag=True, help="Leave quotation marks off the edges of spans.")
@click.option("--nested", is_flag=True, help="Score names inside names too.")
@click.option("--boundary", type=click.Choice(_MODES), help="How a span must fit the gold one.  [default: exact]")
@click.option("--tolerance", type=click.IntRange(min=0), metavar="N", help="How many tokens an edge may be off.")
@click.option("--features", metavar="A,B", multiple=True, callback=word_list, help="The attributes of spans to score.")
@click.option("--reference", metavar="FILE", callback=options.named, help="The translation of GOLD, line by line.")
@click.option("--rules", metavar="A,B", multiple=True, callback=word_list, help="With --reference: the rules to judge.")
@click.option("--each-rule", is_flag=True, help="With --reference: judge each rule on its own.")
@click.option("--translator", metavar="COMMAND", help="Translates lines.  [default: copy the rest through]")
@click.option(
    "--entities", type=click.Choice(["all", "sure", "marked"]), default="all", help="What the translator is given."
)
@click.option(
    "--threshold",
    metavar="GAIN[,LOSS]",
    default="0.0001",
    show_default=True,
    callback=parallel.thresholds,
    help="For a verdict.",
)
@click.option(
    "--errors", metavar="N|all", default="5", callback=number_or_all, help="Mistakes of each kind.  [default: 5]"
)
@click.option("--html", metavar="FILE", callback=options.named, help="Also write a page with every mistake.")
@click.option("--json", "is_json", is_flag=True, help="Print all scores and mistakes as JSON.")
@click.option(
    "--format", type=click.Choice(["xml", "conllu", "iob", "muc", "jsonl"]), help="Of GOLD.  [default: by suffix]"
)
@options.running
@options.reading
@options.encoding
def evaluate(gold: tuple[str, ...], against: str | None, html: str | None, is_json: bool, **chosen: Any) -> None:
    """Score a cascade, or an annotated corpus, against gold in XML, CoNLL-U, IOB, MUC or JSONL.

    With --reference, judge translation rules by METEOR on a parallel text instead.
    """
    parallel.check_options(bool(chosen["reference"]))
    if chosen["reference"]:
        parallel.judge_rules(gold, is_json, chosen)
        return
    import json

    from clarkpy.cli.progress import Batch
    from clarkpy.evaluation.page import report_page
    from clarkpy.evaluation.scores import Scores
    from clarkpy.evaluation.tables import as_json
    from clarkpy.evaluation.terminal import report_lines
    from clarkpy.files import write_atomically

    with chosen["running"].needs:
        task, sources = _task(gold, against, chosen)
    inputs = {os.path.realpath(source.path) for source in (*sources, *task.outputs.values())}
    if html and os.path.realpath(html) in inputs:
        raise GrammarError("the report would replace an input", Place(html))
    batch = Batch(task, sources, chosen["running"])
    findings = [outcome.payload for _, outcome in batch]
    batch.finish("No scores are given, since they would not be those of the whole corpus." if batch.failed else "")
    scores = Scores(findings, task.scheme.scored)
    if not (scores.total.gold or scores.tokens or scores.translation or (task.scheme.classes and scores.total.found)):
        raise _nothing_to_score(task.scheme.chunks, any(file.expected for file in findings))
    if html:
        subject = against or ", ".join(filter(None, (chosen["cascade"], *chosen["models"], *chosen["grammars"])))
        write_atomically(Path(html), report_page(scores, f"Evaluation of {subject}"))
    if is_json:
        click.echo(json.dumps(as_json(scores), ensure_ascii=False, indent=1).encode(errors="replace"))
    else:
        click.echo("\n".join(report_lines(scores, chosen["errors"])))


def _task(gold: Sequence[str], against: str | None, chosen: dict[str, Any]) -> tuple[Evaluate, list[Input]]:
    from clarkpy.corpus.annotating import Annotate
    from clarkpy.corpus.formats import SUFFIXES
    from clarkpy.corpus.inputs import collect
    from clarkpy.evaluation.criteria import Scheme
    from clarkpy.evaluation.evaluating import Evaluate, counterparts

    def files(names: Sequence[str], format: str | None) -> list[Input]:
        suffixes = [suffix for suffix, kind in SUFFIXES.items() if format in (None, kind)]
        return [source for source in collect(names, None, chosen["encoding"], suffixes) if source.is_text]

    if bool(against) == bool(chosen["cascade"] or chosen["grammars"] or chosen["models"]):
        raise click.UsageError("Give either --against, or what to run on the stripped gold: -c, -g or --model.")
    if against and chosen["one_document"]:
        raise click.UsageError("--one-document goes with -c, not with --against.")
    keys = ("chunks", "classes", "same", "subclasses", "ignore", "ignore_quotes", "nested", "boundary", "features")
    flags = {key.replace("_", "-"): chosen[key] for key in keys if chosen[key]}
    flags |= {} if chosen["tolerance"] is None else {"tolerance": chosen["tolerance"]}
    scheme = Scheme.load(chosen["settings"], flags)
    shared = {key: chosen[key] for key in ("keep", "one_document", "format", "reading", "encoding")}
    sources = files(gold, chosen["format"])
    if against:
        return Evaluate(scheme, None, counterparts(sources, files([against], None), against), **shared), sources
    annotate = Annotate(name_rules=True, **{key: chosen[key] for key in ("cascade", "grammars", "models", "reading")})
    annotate.prepare()
    return Evaluate(scheme, annotate, **shared), sources


def _nothing_to_score(is_chunks: bool, has_tags: bool) -> DocumentError:
    if is_chunks:
        return DocumentError("the gold has no chunks", None, "For a treebank, give --settings with a [base-nps] table.")
    tags = "the output has no tags" if has_tags else "no tags"
    hint = "--chunks scores chunks, and --classes names elements of your own."
    return DocumentError(f"there is nothing to score: the gold has no names of these classes, and {tags}", None, hint)

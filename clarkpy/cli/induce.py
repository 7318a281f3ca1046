"""The command that proposes new context words for a rule."""

from __future__ import annotations

import sys
from typing import Any

import click

from clarkpy.cli import options


@click.command(short_help="Propose new context words for a rule, from a corpus.")
@options.inputs
@click.option("-g", "--grammar", metavar="GRAMMAR", callback=options.named, help="The grammar with the seed rule.")
@click.option(
    "-c", "--cascade", metavar="CASCADE", callback=options.named, help="Runs before -g, or else holds the seed rule."
)
@click.option("--until", metavar="STAGE", help="The last stage of the cascade that runs before -g.")
@click.option("--rule", metavar="NAME", help="The seed rule.  [default: the only one with a context]")
@click.option("--side", type=click.Choice(("left", "right")), help="Its context.  [default: left, if it has one]")
@click.option("--by", type=click.Choice(("lemma", "form")), default="lemma", show_default=True, help="What a word is.")
@click.option("--without", metavar="CLASS", multiple=True, help="Propose no word of this gazetteer class.")
@click.option(
    "--rounds", type=click.IntRange(1, 100), default=1, metavar="N", help="Rounds of bootstrapping.  [default: 1]"
)
@click.option(
    "--min-names", type=click.IntRange(min=0), default=0, metavar="N", help="Known names a word needs.  [default: 0]"
)
@click.option("--top", type=click.IntRange(min=1), default=50, metavar="N", help="How many proposals.  [default: 50]")
@click.option("--examples", type=click.IntRange(min=0), default=3, metavar="N", help="For each word.  [default: 3]")
@click.option("-f", "--format", type=click.Choice(("list", "rules")), help="A word list, or rules.  [default: list]")
@click.option("--json", "is_json", is_flag=True, help="Print the proposals as JSON.")
@options.jobs
@options.reading
@options.encoding
def induce(
    inputs: tuple[str, ...],
    without: tuple[str, ...],
    rounds: int,
    min_names: int,
    top: int,
    examples: int,
    format: str | None,
    is_json: bool,
    jobs: int | None,
    **chosen: Any,
) -> None:
    """Propose new context words for a rule: those that stand next to the names that it finds. No file is changed."""
    from clarkpy.cli.progress import Batch, plural
    from clarkpy.corpus.formats import TEXT_SUFFIXES, with_format
    from clarkpy.corpus.inputs import collect
    from clarkpy.document.profile import Profile
    from clarkpy.errors import GrammarError, nearest
    from clarkpy.evaluation.induction import reports
    from clarkpy.evaluation.induction.bootstrapping import Bootstrap
    from clarkpy.evaluation.induction.evidence import Gather
    from clarkpy.evaluation.induction.rewriting import rewriter

    if format and is_json:
        raise click.UsageError("Give only one of --format and --json.")
    task = Gather(**chosen)
    seed = task.seed()
    Profile.load(True, task.reading)
    for name in without:
        if name not in seed.classes:
            raise GrammarError(f'no stage before the rule gives the class "{name}"', None, nearest(name, seed.classes))
    rewrite = rewriter(seed, task.by == "lemma") if format == "rules" else None
    found = collect(inputs, None, task.encoding, otherwise=TEXT_SUFFIXES)
    batch = Batch(task, [with_format(source) for source in found if source.is_text], jobs)
    bootstrap = Bootstrap([s for _, outcome in batch for s in outcome.payload], seed.context.left, without)
    matches = f"{seed.production.name} matches {plural(bootstrap.matches, 'time')}"
    names = plural(len(bootstrap.names), "different name")
    proposals = bootstrap.proposals(rounds, examples, min_names)
    shown = proposals[:top]
    if is_json:
        text = reports.as_json(seed, shown)
    else:
        text = reports.as_rules(seed, rewrite, shown) if rewrite else reports.as_list(shown)
    sys.stdout.buffer.write(text.encode(errors="replace"))
    sys.stdout.buffer.flush()
    summary = f"In {plural(batch.done, 'file')}, {matches}, with {names}. "
    if not bootstrap.matches:
        summary += "Give its context more words, or use a larger corpus."
    else:
        summary += f"Proposed {len(shown):,} of the {plural(len(proposals), 'new word')}."
    batch.finish(summary if batch.done else "")

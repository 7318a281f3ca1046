"""The part of `eval` that judges rules on a parallel corpus."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

OWN = ("rules", "each_rule", "translator", "entities", "threshold")
_SHARED = (
    "gold",
    "reference",
    "cascade",
    "grammars",
    "models",
    "one_document",
    "errors",
    "is_json",
    "encoding",
    "jobs",
)


def thresholds(context: click.Context, parameter: click.Parameter, value: str) -> tuple[float, float]:
    try:
        numbers = [float(part) for part in value.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) not in (1, 2) or not all(0 <= number < 1 for number in numbers):
        raise click.BadParameter("give one number from 0 to below 1, or two with a comma, as in 0.001,0.0005")
    return numbers[0], numbers[-1]


def check_options(is_parallel: bool) -> None:
    """Each way of evaluating refuses the options of the other."""
    context = click.get_current_context()
    for option in context.command.params:
        name = option.name or ""
        is_given = context.get_parameter_source(name) is click.core.ParameterSource.COMMANDLINE
        if is_given and name not in _SHARED and (name in OWN) != is_parallel:
            raise click.UsageError(f"{option.opts[-1]} {'does not go with' if is_parallel else 'needs'} --reference.")


def judge_rules(sources: Sequence[str], is_json: bool, chosen: dict[str, Any]) -> None:
    from rich.console import Console
    from rich.progress import track

    from clarkpy.corpus.annotating import Annotate
    from clarkpy.evaluation.parallel import Corpus, Trial, rule_names, select_rules
    from clarkpy.evaluation.translator import Translator
    from clarkpy.evaluation.verdicts import verdict_lines, verdicts_json

    if len(sources) != 1 or not (chosen["cascade"] or chosen["grammars"]):
        raise click.UsageError("--reference takes one source text, and the rules to judge: -c or -g.")
    if chosen["entities"] == "marked" and not chosen["translator"]:
        raise click.UsageError("--entities marked needs a --translator that reads the marks.")
    translator = Translator(chosen["translator"], chosen["entities"])
    corpus = Corpus.read(Path(sources[0]), Path(chosen["reference"]), chosen["encoding"])
    annotate = Annotate(**{key: chosen[key] for key in ("cascade", "grammars", "models")})
    annotate.prepare()
    rules = select_rules(chosen["rules"], rule_names(annotate)) if chosen["rules"] else rule_names(annotate)
    groups = {", ".join(chosen["rules"]): rules} if chosen["rules"] else {}
    if chosen["each_rule"]:
        groups = {rule: [rule] for rule in rules}
    trial = Trial(corpus, annotate, translator, chosen["threshold"], chosen["one_document"])
    console = Console(stderr=True)
    steps = track(groups.items(), "rules", console=console, transient=True) if console.is_terminal else groups.items()
    verdicts = [*sorted((trial.judge(*step) for step in steps), key=lambda one: -one.gain), trial.judge_all()]
    if is_json:
        click.echo(json.dumps(verdicts_json(trial, verdicts), ensure_ascii=False, indent=1).encode(errors="replace"))
    else:
        click.echo("\n".join(verdict_lines(trial, verdicts, chosen["errors"])))

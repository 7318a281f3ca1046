"""The command that checks grammars and cascades."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from clarkpy.errors import GrammarError


@click.command()
@click.argument("subjects", metavar="GRAMMAR|CASCADE...", nargs=-1, required=True)
def check(subjects: tuple[str, ...]) -> None:
    """Check the syntax of grammars and cascades, and run their examples."""
    sys.exit(max([_check(subject) for subject in subjects]))


def _check(subject: str) -> int:
    from clarkpy.cascade.cascade import Cascade
    from clarkpy.cascade.examples import check_examples, grammars_of
    from clarkpy.cascade.grammar import Grammar
    from clarkpy.cascade.lints import misfits
    from clarkpy.cli.progress import plural

    path = Path(subject)
    try:
        is_cascade = path.suffix.lower() == ".toml" or not (path.suffix or path.is_file())
        loaded = Cascade.load(subject) if is_cascade else Grammar.load(subject)
        results = list(check_examples(loaded))
    except GrammarError as error:
        click.echo(str(error), err=True)
        return 2
    for misfit in misfits(grammars_of(loaded)):
        click.echo(f"warning: {misfit}", err=True)
    faults = [result for result in results if result is not None]
    for fault in faults:
        click.echo(str(fault), err=True)
    verdict = f"{len(faults)} of {plural(len(results), 'example')} failed" if faults else "ok"
    click.echo(
        f"{subject}: {verdict}" + (f", with {plural(len(results), 'example')}" if results and not faults else "")
    )
    return 1 if faults else 0

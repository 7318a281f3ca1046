"""The command that checks grammars and cascades."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from pathlib import Path

import click

from clarkpy.errors import GrammarError


@click.command()
@click.argument("subjects", metavar="GRAMMAR|CASCADE...", nargs=-1, required=True)
def check(subjects: tuple[str, ...]) -> None:
    """Check the syntax of grammars and cascades, and run their examples."""
    from clarkpy.notations.clark_xml.definitions import files_among

    names = [
        found
        for name in subjects
        for found in (list(map(str, files_among(Path(name).rglob("*")))) if _is_folder(name) else []) or [name]
    ]
    sys.exit(max([_check(name, names) for name in names]))


def _is_folder(name: str) -> bool:
    from clarkpy.cascade.bundle import bundled_cascades

    return bool(name) and os.path.isdir(name) and name not in bundled_cascades()


def _check_xml(subject: str, subjects: list[str]) -> int:
    """CLaRK's own files have no examples. One that is broken is reported once, and not with each of the others."""
    from clarkpy.cascade.grammar import Grammar
    from clarkpy.notations.clark_xml.definitions import TOKENIZER, is_xml, read_definitions
    from clarkpy.notations.clark_xml.library import Library

    sound = []
    for path in filter(is_xml, map(Path, subjects)):
        with suppress(GrammarError):
            read_definitions(path)
            sound.append(path)
    library = Library([Path(subject), *sound])
    for tokenizer in read_definitions(Path(subject)):
        if tokenizer.kind == TOKENIZER:
            library.categories(next(part for part in library.given(TOKENIZER) if part.name == tokenizer.name))
    Grammar.load(subject, given=sound)
    click.echo(f"{subject}: ok")
    return 0


def _check(subject: str, subjects: list[str]) -> int:
    from clarkpy.cascade.cascade import Cascade
    from clarkpy.cascade.examples import check_examples, grammars_of
    from clarkpy.cascade.grammar import Grammar
    from clarkpy.cascade.lints import misfits
    from clarkpy.cli.progress import plural
    from clarkpy.notations.clark_xml.definitions import is_xml

    path = Path(subject)
    try:
        if is_xml(path):
            return _check_xml(subject, subjects)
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

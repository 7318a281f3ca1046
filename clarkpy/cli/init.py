"""The command that starts a project."""

from __future__ import annotations

import shlex
from pathlib import Path

import click


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@click.option("-c", "--cascade", default="en", show_default=True, metavar="NAME", help="The bundled cascade to extend.")
def init(folder: Path, cascade: str) -> None:
    """Make a small working project in FOLDER, or here.

    It has a cascade, a grammar with examples, word lists, a text and its gold. No file is ever overwritten.
    """
    from clarkpy.cascade.starter import CASCADE_FILE, make_project

    for path in make_project(folder, cascade):
        click.echo(path.as_posix())
    steps = [] if folder == Path() else [f"cd {shlex.quote(str(folder))}"]
    steps += [
        f"clarkpy check {CASCADE_FILE}",
        f"clarkpy annotate texts -c {CASCADE_FILE} -o out",
        f"clarkpy eval gold -c {CASCADE_FILE}",
    ]
    click.echo("\n    ".join([f"Made a project that extends {cascade}. Try:", *steps]), err=True)

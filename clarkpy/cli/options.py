"""The options that several commands share."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

if TYPE_CHECKING:
    from clarkpy.corpus.needs import Needs


def named(context: click.Context, parameter: click.Parameter, value: Any) -> Any:
    # An unset shell variable gives an empty name, which would stand for the current folder.
    if value == "" or (isinstance(value, tuple) and "" in value):
        raise click.BadParameter("the name is empty")
    return value


def _known_encoding(context: click.Context, parameter: click.Parameter, name: str | None) -> str | None:
    try:
        "".encode(name or "utf-8")
    except (LookupError, ValueError):
        hint = "Common ones are utf-8, windows-1251, koi8-r and iso-8859-1."
        raise click.BadParameter(f'unknown encoding "{name}". {hint}') from None
    return name


def _language_tag(context: click.Context, parameter: click.Parameter, tag: str | None) -> str:
    if tag is not None and not re.fullmatch(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{1,8})*", tag):
        raise click.BadParameter(f'"{tag}" is not a language code such as bg, en or pt-BR')
    return (tag or "").replace("_", "-")


inputs = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, callback=named)
output = click.option(
    "-o", "--output", metavar="OUT", callback=named, help="The file for one result, or the folder for several."
)
cascade = click.option(
    "-c", "--cascade", metavar="CASCADE", callback=named, help="A bundled name or a TOML file.  [default: by xml:lang]"
)
in_place = click.option("--in-place", is_flag=True, help="Replace each input by its result.")
jobs = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many files to work on at once.  [default: all cores]",
)
_scheduler = click.option(
    "--scheduler", metavar="ADDRESS", callback=named, help="Run on the Dask cluster at this address or scheduler file."
)
_needs = click.option(
    "--needs",
    metavar="PATH",
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="A file or folder that your own code or stylesheet opens as it runs.",
)
_restart = click.option("--restart", is_flag=True, help="Do not resume a stopped run: do every file again.")


class Running(NamedTuple):
    """How a command runs over its files. None of this bears on a result."""

    jobs: int | None
    scheduler: str | None
    restart: bool
    #: The files of the task, which the command loads inside `with running.needs:`.
    needs: Needs


def running(command: Callable[..., None]) -> Callable[..., None]:
    """The options of the commands that can run long. They arrive as one argument, `running`."""

    @wraps(command)
    def gathered(jobs: int | None, scheduler: str | None, restart: bool, needs: Sequence[Path], **rest: Any) -> None:
        from clarkpy.corpus.needs import Needs

        if jobs and scheduler:
            raise click.UsageError("--jobs does not go with --scheduler: the cluster's workers set the number.")
        chosen = Running(jobs, scheduler, restart, Needs(needs))
        if rest.get("reading"):
            from clarkpy.document.profile import Profile

            with chosen.needs:
                Profile.load(True, rest["reading"])
        command(running=chosen, **rest)

    return jobs(_scheduler(_needs(_restart(gathered))))


encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_known_encoding,
    help="The encoding of inputs that declare none, or a wrong one.",
)
language = click.option(
    "--language", metavar="CODE", callback=_language_tag, help="The language of inputs that declare none, such as bg."
)
reading = click.option(
    "--reading",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A project's own rules on how its elements are read.",
)

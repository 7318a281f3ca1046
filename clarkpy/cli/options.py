"""The options that several commands share."""

from __future__ import annotations

from pathlib import Path

import click

inputs = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
output = click.option("-o", "--output", metavar="OUT", help="The file for one result, or the folder for several.")
in_place = click.option("--in-place", is_flag=True, help="Replace each input by its result.")
jobs = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many files to work on at once.  [default: all cores]",
)
encoding = click.option("--encoding", metavar="NAME", help="The encoding of inputs that declare none, or a wrong one.")
reading = click.option(
    "--reading",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A project's own rules on how its elements are read.",
)

"""The command that shows what is bundled."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from clarkpy.cascade.plan import Plan


@click.command("list", short_help="List cascades and export formats, or a cascade's stages.")
@click.argument("cascade", required=False)
def list_bundled(cascade: str | None) -> None:
    """List the bundled cascades and export formats, or the stages of one CASCADE."""
    from clarkpy.cascade.bundle import bundled_cascades, find_cascade
    from clarkpy.cascade.plan import read_plan
    from clarkpy.corpus.exports import FORMATS

    if cascade:
        path = find_cascade(cascade, Path())
        _table(f"Stages of {path}", dict(_stages(read_plan(path), "")))
        return
    _table("Cascades", {name: read_plan(path).description for name, path in bundled_cascades().items()})
    click.echo()
    _table("Export formats", {name: format.description for name, format in FORMATS.items()})


def _stages(plan: Plan, prefix: str) -> Iterator[tuple[str, str]]:
    for name, table in plan.stages.items():
        kind, parts = table.require("kind"), plan.parts.get(name, [])
        files = " | ".join(file for file, _ in parts) or table.get("file", str, "")
        repeats = table.get("repeat", bool, False)
        yield prefix + name, f"{kind:<10} {files}{', repeated' if repeats else ''}"
        if kind == "cascade" and not repeats:
            yield from _stages(parts[0][1], f"{prefix}{name}/")


def _table(title: str, rows: dict[str, str]) -> None:
    click.secho(title, bold=True)
    width = max(map(len, rows), default=0)
    for name, description in rows.items():
        click.echo(f"  {name:<{width}}  {description}".rstrip())

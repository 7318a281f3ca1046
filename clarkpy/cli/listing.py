"""The command that shows what is bundled."""

from __future__ import annotations

from pathlib import Path

import click


@click.command("list")
@click.argument("cascade", required=False)
def list_bundled(cascade: str | None) -> None:
    """List the bundled cascades and export formats, or the stages of one CASCADE."""
    from clarkpy.cascade.bundle import bundled_cascades, find_cascade
    from clarkpy.cascade.plan import read_plan
    from clarkpy.corpus.exports import FORMATS

    if cascade:
        path = find_cascade(cascade, Path())
        stages = read_plan(path).stages
        _table(
            f"Stages of {path}",
            {name: f"{s.require('kind'):<10} {s.get('file', str, '')}" for name, s in stages.items()},
        )
        return
    _table("Cascades", {name: read_plan(path).description for name, path in bundled_cascades().items()})
    click.echo()
    _table("Export formats", {name: format.description for name, format in FORMATS.items()})


def _table(title: str, rows: dict[str, str]) -> None:
    click.secho(title, bold=True)
    width = max(map(len, rows), default=0)
    for name, description in rows.items():
        click.echo(f"  {name:<{width}}  {description}".rstrip())

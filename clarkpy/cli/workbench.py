"""The command that opens the workbench."""

from __future__ import annotations

from pathlib import Path

import click

from clarkpy.errors import require_extra


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@click.option("-c", "--cascade", metavar="CASCADE", help="The cascade or grammar to open first.")
@click.option("--document", metavar="FILE", help="The document to open first.")
@click.option("--resp", metavar="NAME", default="editor", show_default=True, help="Whose decisions a review records.")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="[default: a free one]")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def workbench(folder: Path, cascade: str | None, document: str | None, resp: str, port: int, no_browser: bool) -> None:
    """Write grammars and review their work in a local web page.

    It reads and writes only under FOLDER, which is the current one by default.
    """
    for module in ("flask", "waitress", "django_ace"):
        require_extra(module, "workbench", "the workbench")
    import webbrowser

    from clarkpy.workbench.server import Server

    with Server(folder, cascade, document, port, resp) as server:
        click.echo(server.url)
        click.echo("The workbench is open at this address. Save your edits there, then stop it with Ctrl-C.", err=True)
        if not no_browser:
            webbrowser.open(server.url)
        server.wait()

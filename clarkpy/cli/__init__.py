"""The `clarkpy` command. Each subcommand imports the library only when it runs, so that `--help` is instant."""

from __future__ import annotations

import io
import os
import signal
import sys
import warnings

import click

from clarkpy import __version__
from clarkpy.cli.annotate import annotate, strip
from clarkpy.cli.check import check
from clarkpy.cli.diff import diff
from clarkpy.cli.evaluate import evaluate
from clarkpy.cli.explain import explain
from clarkpy.cli.export import export
from clarkpy.cli.importing import import_files
from clarkpy.cli.induce import induce
from clarkpy.cli.init import init
from clarkpy.cli.listing import list_bundled
from clarkpy.cli.query import query
from clarkpy.cli.train import train
from clarkpy.cli.validate import validate
from clarkpy.cli.workbench import workbench
from clarkpy.errors import ClarkError, ClarkWarning, GrammarError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        before = signal.signal(signal.SIGINT, _interrupt)
        # A plain exit would wait for the workers. These end by themselves when their parent has gone.
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            os._exit(1)
        finally:
            signal.signal(signal.SIGINT, before)


def _interrupt(*_: object) -> None:
    """End here and now. A KeyboardInterrupt is lost if it is raised in a finalizer, and the run would go on."""
    try:
        if files := sys.modules.get("clarkpy.files"):
            files.remove_scratch_files()
        show_cursor = b"\x1b[?25h" if os.isatty(2) else b""
        os.write(2, show_cursor + b"\nInterrupted.\n")
    finally:
        os._exit(1)


@click.group(
    cls=_Commands,
    commands=[
        annotate,
        strip,
        query,
        export,
        import_files,
        validate,
        evaluate,
        train,
        induce,
        init,
        explain,
        check,
        diff,
        workbench,
        list_bundled,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="clarkpy")
def commands() -> None:
    """Annotate XML and TEI corpora with cascaded regular grammars.

    To begin, run `clarkpy init`. `clarkpy COMMAND --help` lists a command's options.

    Exit status: 0 done; 1 some file failed or a check found faults; 2 a wrong call or a broken grammar.
    """


def _prepare_streams() -> None:
    """A closed stream reads and writes nothing, and no name of a file is too odd to print."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _terminate(number: int, frame: object) -> None:
    """A huge result takes hours to write, and its beginning should not be left behind."""
    if files := sys.modules.get("clarkpy.files"):
        files.remove_scratch_files()
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def main() -> None:
    _prepare_streams()
    signal.signal(signal.SIGTERM, _terminate)
    warnings.simplefilter("always", ClarkWarning)
    warnings.showwarning = lambda message, *_, **__: click.echo(f"warning: {message}", err=True)
    try:
        commands(prog_name="clarkpy")
    except ClarkError as error:
        click.echo(str(error), err=True)
        sys.exit(2 if isinstance(error, GrammarError) else 1)
    except OSError as error:
        click.echo(f"{error.filename or 'cannot write the output'}: {error.strerror}", err=True)
        os._exit(1)  # A plain exit would try to flush the same output again.
    except Exception as error:
        from clarkpy.corpus.running import internal_error

        click.echo(str(internal_error(error)), err=True)
        sys.exit(1)

"""Run a task for a command: show progress, warnings and errors, and work out the exit status."""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import click

from clarkpy.cli.options import Running
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import Outcome, Task, run_over, share_out
from clarkpy.errors import GrammarError

if TYPE_CHECKING:
    from clarkpy.corpus.journal import Journal

_MOST_WARNINGS = 20


class Batch:
    def __init__(self, task: Task, inputs: Sequence[Input], running: Running | int | None) -> None:
        """`running` is only the number of jobs in the commands that neither resume nor use a cluster."""
        self._task, self._inputs = task, inputs
        self._running = running if isinstance(running, Running) else None
        jobs = running.jobs if isinstance(running, Running) else running
        self._jobs = jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
        self.done = self.failed = 0
        self.counts: Counter[str] = Counter()
        self._all_wrong_calls = True

    def __iter__(self) -> Iterator[tuple[Input, Outcome]]:
        """The files that succeeded, in order. A result that has no target goes to standard output."""
        if len(self._inputs) > 1:
            _keep_freed_memory()
        journal, recalled = self._journal(), 0
        with _progress(self._inputs) as advance, closing(self._outcomes(journal)) as outcomes:
            for source, outcome in outcomes:
                recalled += outcome.is_recalled
                for warning in outcome.warnings[:_MOST_WARNINGS]:
                    _tell(f"warning: {warning}")
                if (more := len(outcome.warnings) - _MOST_WARNINGS) > 0:
                    _tell(f"warning: {source.path}: and {more} more")
                advance()
                if outcome.error is not None:
                    error = outcome.error
                    _tell(f"{source.path}: {error}" if error.file != str(source.path) else str(error))
                    self.failed += 1
                    self._all_wrong_calls &= isinstance(error, GrammarError)
                    continue
                self.done += 1
                self.counts += outcome.counts
                if outcome.data is not None:
                    sys.stdout.buffer.writelines([outcome.data] if isinstance(outcome.data, bytes) else outcome.data)
                    sys.stdout.buffer.flush()
                yield source, outcome
        if recalled:
            _tell(f"Resumed: an earlier run had finished {plural(recalled, 'file')}. --restart would do them again.")
        if journal and not self.failed:
            journal.forget(self._inputs)

    def _journal(self) -> Journal | None:
        if self._running is None or len(self._inputs) < 2:
            return None
        from clarkpy.corpus.journal import Journal

        journal = Journal.open(self._task, _choices(), self._running.needs)
        if self._running.restart:
            journal.forget(self._inputs)
        return journal

    def _outcomes(self, journal: Journal | None) -> Generator[tuple[Input, Outcome]]:
        if not (self._running and self._running.scheduler):
            yield from run_over(self._task, self._inputs, self._jobs, journal)
            return
        from clarkpy.corpus.cluster.client import Cluster

        cluster = Cluster(self._running.scheduler, self._task, self._running.needs, journal, _tell)
        yield from share_out(cluster, self._inputs)

    def run(self) -> None:
        for _ in self:
            pass

    def finish(self, summary: str = "") -> None:
        if self.failed and self.failed + self.done > 1:
            summary = f"{summary}\n{self.failed} of {self.failed + self.done} files failed.".lstrip()
        if summary:
            click.echo(summary, err=True)
        if self.failed:
            sys.exit(2 if self._all_wrong_calls and not self.done else 1)


def _choices() -> str:
    """The command and those of its options that bear on the result for a file."""
    context = click.get_current_context()
    chosen = {name: value for name, value in context.params.items() if name not in (*Running._fields, "inputs", "gold")}
    return ascii([context.info_name, *sorted((n, sorted(v) if type(v) is frozenset else v) for n, v in chosen.items())])


def _tell(message: str) -> None:
    print(message, file=sys.stderr)  # Looked up now, since the progress bar puts itself in its place.


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@contextmanager
def _progress(inputs: Sequence[Input]) -> Iterator[Callable[[], None]]:
    prints_results = sys.stdout.isatty() and any(source.target is None for source in inputs)
    if not sys.stderr.isatty() or prints_results:
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeRemainingColumn

    columns = SpinnerColumn(), BarColumn(), MofNCompleteColumn(), "files", TimeRemainingColumn()
    # Workers are forked, which is safe only while no other thread draws; so the bar is redrawn as files end.
    with Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=len(inputs))
        bar.refresh()
        yield lambda: bar.update(task, advance=1, refresh=True)


def _keep_freed_memory() -> None:
    """glibc returns a freed document's pages at once, and faulting them in for the next costs a fifth of a query."""
    if sys.platform == "linux":
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            trim_threshold, mmap_threshold = -1, -3
            mallopt(trim_threshold, 64 << 20)
            mallopt(mmap_threshold, 16 << 20)

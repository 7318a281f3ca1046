"""Worker processes that take one file at a time, so that it is known which file a dead one held."""

from __future__ import annotations

import contextlib
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import TRIES, Outcome, died, internal_error
from clarkpy.files import remove_scratch_files

#: A forked worker inherits the loaded cascade. Elsewhere forking is unsafe, and each worker loads its own.
_CONTEXT: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")


class Processes:
    def __init__(self, work: Callable[[Input], Outcome], jobs: int) -> None:
        self._work, self._jobs = work, jobs
        self._processes: dict[Connection, BaseProcess] = {}
        #: The number of each busy worker's file, the file, and how often it has been tried.
        self._busy: dict[Connection, tuple[int, Input, int]] = {}

    def has_room(self) -> bool:
        return len(self._busy) < self._jobs

    def start(self, number: int, source: Input, tries: int = 1) -> None:
        idle = (line for line in self._processes if line not in self._busy)
        line = next(idle, None) if tries == 1 else None
        line = line or self._add_worker()
        self._busy[line] = number, source, tries
        with contextlib.suppress(OSError):  # Its death shows when the answer is awaited.
            line.send(source)

    def finished(self) -> Iterator[tuple[int, Outcome]]:
        ready = wait(list(self._busy))
        for line in [line for line in self._busy if line in ready]:
            number, source, tries = self._busy.pop(line)
            try:
                outcome = line.recv()
            except (EOFError, OSError):
                self._remove_worker(line)
                if tries < TRIES:
                    self.start(number, source, tries + 1)
                    continue
                outcome = died(source)
            yield number, outcome

    def close(self) -> None:
        for line in list(self._processes):
            self._remove_worker(line)

    def _add_worker(self) -> Connection:
        ours, theirs = _CONTEXT.Pipe()
        process = _CONTEXT.Process(target=_serve, args=(self._work, theirs))
        gc.freeze()  # A collection in the worker would touch, and so copy, all that it shares with us.
        with _interrupts_held(), theirs:
            process.start()
        self._processes[ours] = process
        line: Connection = ours
        return line

    def _remove_worker(self, line: Connection) -> None:
        process = self._processes.pop(line)
        if line in self._busy:
            process.terminate()
        else:
            with contextlib.suppress(OSError):
                line.send(None)
        process.join()
        line.close()


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker that starts now would die of Ctrl-C before it learns to ignore it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(work: Callable[[Input], Outcome], line: Connection) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive a parent that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _end)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, OSError):
        while (source := line.recv()) is not None:
            try:
                line.send(work(source))
            except Exception as error:  # An outcome that cannot be pickled.
                line.send(Outcome(error=internal_error(error, str(source.path))))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        _end()


def _end(*_: object) -> None:
    remove_scratch_files()
    os._exit(1)

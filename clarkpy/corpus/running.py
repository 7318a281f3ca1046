"""Run one task over many files, in order, so that a bad file costs only itself."""

from __future__ import annotations

import gc
import signal
import warnings
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from clarkpy.cascade.options import collector_paused
from clarkpy.corpus.inputs import Input
from clarkpy.errors import ClarkError, ClarkWarning, DocumentError, Place
from clarkpy.files import remove_scratch_files, write_atomically

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future


@dataclass
class Outcome:
    """What came of one file."""

    #: The bytes of the result, until they are written to the input's target.
    data: bytes | None = None
    counts: Counter[str] = field(default_factory=Counter)
    #: Anything else that the task has to tell.
    payload: Any = None
    warnings: list[str] = field(default_factory=list)
    error: ClarkError | None = None


#: It is sent to other processes, so it holds names and options, and loads the rest there.
Task = Callable[[Input], Outcome]


def run_over(task: Task, inputs: Sequence[Input], jobs: int = 1) -> Iterator[tuple[Input, Outcome]]:
    if jobs > 1 and len(inputs) > 1:
        yield from _in_processes(task, inputs, min(jobs, len(inputs)))
        return
    for source in inputs:
        yield source, run_one(task, source, source is not inputs[-1])


def run_one(task: Task, source: Input, collect: bool = True) -> Outcome:
    with warnings.catch_warnings(record=True) as caught, collector_paused():
        warnings.simplefilter("always", ClarkWarning)
        try:
            outcome = task(source)
            if outcome.data is not None and source.target is not None:
                _write(source, outcome.data)
                outcome.data = None
        except ClarkError as error:
            outcome = Outcome(error=error)
        except MemoryError:
            outcome = Outcome(error=DocumentError("there is not enough memory for this file", Place(str(source.path))))
        except Exception as error:
            outcome = Outcome(error=internal_error(error, str(source.path)))
        if collect:
            gc.collect(0)  # A document's outline is full of cycles, and all of it is still in the youngest generation.
        else:
            gc.freeze()  # After the last file, looking for cycles would only delay the end of the command.
    outcome.warnings = list(dict.fromkeys(str(w.message) for w in caught if w.category is ClarkWarning))
    return outcome


def internal_error(error: Exception, file: str | None = None) -> ClarkError:
    import traceback

    frame = traceback.extract_tb(error.__traceback__)[-1]
    message = f"internal error: {type(error).__name__}: {error}"
    return ClarkError(message, Place(file), f"This is a fault of clarkpy, at {frame.filename}:{frame.lineno}.")


def _write(source: Input, data: bytes) -> None:
    assert source.target is not None
    # A file that needs no change keeps its date.
    if source.target != source.path or source.path.read_bytes() != data:
        write_atomically(source.target, data)


def _in_processes(task: Task, inputs: Sequence[Input], jobs: int) -> Iterator[tuple[Input, Outcome]]:
    from concurrent.futures import ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool

    waiting = deque(inputs)
    while waiting:
        running: deque[tuple[Input, Future[Outcome]]] = deque()
        pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
        try:
            while waiting or running:
                while waiting and len(running) < 8 * jobs:
                    running.append((waiting[0], _submit(pool, task, waiting[0])))
                    waiting.popleft()
                yield running[0][0], running[0][1].result()
                running.popleft()
        except BrokenProcessPool:
            # A worker died, and the pool cannot tell on which file. Each that was under way gets a process to itself.
            for source, future in running:
                with ProcessPoolExecutor(1, initializer=_start_worker) as alone:
                    retried = future if future.exception() is None else _submit(alone, task, source)
                    failure = DocumentError("the process that worked on this file died", Place(str(source.path)))
                    yield source, Outcome(error=failure) if retried.exception() else retried.result()
        finally:
            # Ctrl-C or a closed pipe should not wait for the files that are under way.
            pool.shutdown(wait=not running, cancel_futures=True)


def _submit(pool: Executor, task: Task, source: Input) -> Future[Outcome]:
    """Ctrl-C is held back meanwhile: a worker that starts now would die of it before it learns to ignore it."""
    if not hasattr(signal, "pthread_sigmask"):
        return pool.submit(run_one, task, source)
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        return pool.submit(run_one, task, source)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive a parent that is killed."""
    import multiprocessing
    import os
    import threading

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            remove_scratch_files()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()

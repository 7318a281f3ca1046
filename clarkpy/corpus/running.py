"""Run one task over many files, in order, so that a bad file costs only itself."""

from __future__ import annotations

import gc
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from clarkpy.cascade.options import collector_paused
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.spool import Spool
from clarkpy.errors import ClarkError, ClarkWarning, DocumentError, Place
from clarkpy.files import write_atomically

if TYPE_CHECKING:
    from clarkpy.corpus.journal import Journal


@dataclass
class Outcome:
    """What came of one file."""

    #: The bytes of the result, until they are written to the input's target. Those of a huge file come in parts.
    data: bytes | Iterable[bytes] | None = None
    counts: Counter[str] = field(default_factory=Counter)
    #: Anything else that the task has to tell.
    payload: Any = None
    warnings: list[str] = field(default_factory=list)
    error: ClarkError | None = None
    #: Whether it is that of an earlier run, which was stopped.
    is_recalled: bool = False


#: It is sent to other processes, so it holds names and options, and loads the rest there.
Task = Callable[[Input], Outcome]
#: How often a file is tried when its worker dies. The first death may have had nothing to do with the file.
TRIES = 2
#: How far the work may run ahead of a slow file, if results wait in memory and if they are written at once.
_AHEAD_IN_MEMORY, _AHEAD_ON_DISK = 8, 10_000


class Workers(Protocol):
    """Processes on this machine, or a cluster."""

    def has_room(self) -> bool: ...

    def start(self, number: int, source: Input) -> None: ...

    def finished(self) -> Iterator[tuple[int, Outcome]]:
        """Wait a while, and give the outcomes that are ready."""

    def close(self) -> None: ...


def run_over(
    task: Task, inputs: Sequence[Input], jobs: int = 1, journal: Journal | None = None
) -> Iterator[tuple[Input, Outcome]]:
    if jobs > 1 and len(inputs) > 1:
        from clarkpy.corpus.processes import Processes

        yield from share_out(Processes(partial(_resume, task, journal), jobs), inputs)
        return
    for source in inputs:
        yield source, _resume(task, journal, source, source is not inputs[-1])


def share_out(workers: Workers, inputs: Sequence[Input]) -> Iterator[tuple[Input, Outcome]]:
    """Keep the workers busy, and give the outcomes in the order of the inputs."""
    ready: dict[int, Outcome] = {}
    started = given = most_busy = 0
    with closing(workers):
        while given < len(inputs):
            while started < len(inputs) and workers.has_room():
                ahead = _AHEAD_ON_DISK if inputs[started].target else _AHEAD_IN_MEMORY * most_busy
                if len(ready) > ahead:
                    break
                workers.start(started, inputs[started])
                started += 1
                most_busy = max(most_busy, started - given - len(ready))
            if given in ready:
                yield inputs[given], ready.pop(given)
                given += 1
            else:
                ready.update(workers.finished())


def _resume(task: Task, journal: Journal | None, source: Input, collect: bool = True) -> Outcome:
    if journal is None:
        return run_one(task, source, collect)
    attempt = journal.attempt(source)
    return attempt.recall() or attempt.record(run_one(task, source, collect))


def companions(task: Task, source: Input) -> list[Path]:
    """The other files that a task reads for this input. A task that has any names them in a method of this name."""
    return task.companions(source) if hasattr(task, "companions") else []


def died(source: Input) -> Outcome:
    return Outcome(error=DocumentError("the process that worked on this file died", Place(str(source.path))))


def run_one(task: Task, source: Input, collect: bool = True) -> Outcome:
    with warnings.catch_warnings(record=True) as caught, collector_paused():
        warnings.simplefilter("always", ClarkWarning)
        try:
            outcome = task(source)
            if outcome.data is not None and source.target is not None:
                _write(source, outcome.data)
                outcome.data = None
            elif isinstance(outcome.data, Iterator):
                outcome.data = Spool(outcome.data)  # The work is done as the parts are asked for, and may yet fail.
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


def _write(source: Input, data: bytes | Iterable[bytes]) -> None:
    assert source.target is not None
    # A file that needs no change keeps its date.
    if not isinstance(data, bytes):
        write_atomically(source.target, data, unless_same=source.target == source.path)
    elif source.target != source.path or source.path.read_bytes() != data:
        write_atomically(source.target, data)

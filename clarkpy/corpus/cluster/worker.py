"""What runs on a Dask worker: each thread hands its files to a process of its own, which lasts as long as the run.

A worker outlives runs and shares one interpreter among its threads. In a separate process, a cascade is loaded once
and is never stale, each thread has a core, and a crash costs one file and not the worker.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, NamedTuple

import clarkpy
from clarkpy.corpus.cluster.kit import Kit
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import TRIES, Outcome, died, run_one
from clarkpy.errors import ClarkError, Place
from clarkpy.files import reading_through, unmirrored

_START = "import sys; sys.path.append(sys.argv[1]); from clarkpy.corpus.cluster.worker import serve; serve()"


class Parcel(NamedTuple):
    """An input that holds its bytes, and those of the files that go with it."""

    source: Input
    companions: Mapping[Path, bytes]

    def admit(self, path: Path, place: Place | None) -> None:
        pass

    def unsaved(self, path: Path) -> bytes | None:
        return self.companions.get(path)


class _Process:
    def __init__(self, kit: Kit) -> None:
        root = os.path.realpath(tempfile.mkdtemp(prefix="clarkpy-"))
        command = sys.executable, "-P", "-c", _START, str(Path(clarkpy.__file__).parent.parent), root
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._first: list[object] = [kit]
        weakref.finalize(self, _stop, self._process, root)

    def ask(self, parcel: Parcel) -> Outcome:
        assert self._process.stdin and self._process.stdout
        requests, self._first = [*self._first, parcel], []
        for request in requests:
            pickle.dump(request, self._process.stdin)
        self._process.stdin.flush()
        outcome: Outcome = pickle.load(self._process.stdout)
        return outcome


def _stop(process: subprocess.Popen[bytes], root: str) -> None:
    process.kill()
    with contextlib.suppress(OSError):
        process.communicate()
    shutil.rmtree(root, ignore_errors=True)


#: Dask drops a kit when its client has gone, for whatever reason, and that ends the kit's processes.
_idle = weakref.WeakKeyDictionary[Kit, list[_Process]]()
_lock = threading.Lock()


def open_kit(packed: bytes) -> Kit:
    """As the result of a task, a kit can be made again when the workers that held it have died."""
    kit: Kit = pickle.loads(packed)
    return kit


def work(kit: Kit, packed: bytes) -> Outcome:
    parcel: Parcel = pickle.loads(packed)
    for tries in range(TRIES):
        with _lock:
            idle = _idle.setdefault(kit, [])
            process = idle.pop() if idle and not tries else _Process(kit)
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            outcome = process.ask(parcel)
            idle.append(process)
            return outcome
    return died(parcel.source)


def serve() -> None:
    """The life of such a process: a kit, and then parcels until the worker has gone."""
    root, requests = Path(sys.argv[2]), queue.SimpleQueue[Any]()
    asked, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # What a user's stage prints goes to the worker's log.
    threading.Thread(target=_listen, args=(asked, requests, root), daemon=True).start()
    try:
        task = requests.get().unpack(root)
    except (ClarkError, OSError) as error:
        task = _Refusal(error if isinstance(error, ClarkError) else ClarkError(f"cannot set up the worker: {error}"))
    while True:
        parcel = requests.get()
        with reading_through(parcel) if parcel.companions else contextlib.nullcontext():
            pickle.dump(_as_on_client(run_one(task, parcel.source)), answers)
        answers.flush()
        del parcel


def _listen(asked: IO[bytes], requests: queue.SimpleQueue[Any], root: Path) -> None:
    """Reading goes on during the work, so that the worker's death is noticed at once."""
    try:
        while True:
            requests.put(pickle.load(asked))
    finally:
        shutil.rmtree(root, ignore_errors=True)
        os._exit(0)


class _Refusal(NamedTuple):
    error: ClarkError

    def __call__(self, source: Input) -> Outcome:
        return Outcome(error=self.error)


def _as_on_client(outcome: Outcome) -> Outcome:
    """Messages name the user's files, not their copies."""
    outcome.warnings = list(map(unmirrored, outcome.warnings))
    if error := outcome.error:
        place = replace(error.place, file=error.file and unmirrored(error.file))
        outcome.error = type(error)(unmirrored(error.message), place, error.hint and unmirrored(error.hint))
    return outcome

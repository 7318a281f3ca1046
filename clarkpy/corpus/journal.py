"""Remember which files a run has finished, so that the same command goes on where it was stopped.

An entry counts only while the options, the task's files, the installed software, the input and the output are all as
they were. A run in which every file succeeds leaves no entry behind.
"""

from __future__ import annotations

import os
import pickle
import shutil
import stat
import sys
import sysconfig
import time
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from clarkpy.cache import private_folder
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.needs import Needs, installation
from clarkpy.corpus.running import Outcome, Task, companions
from clarkpy.corpus.spool import Spool

#: A result that has no file of its own is kept in its entry, if it took this long to make and is no larger than this.
_LEAST_SECONDS, _MOST_BYTES = 0.2, 1 << 20
_DAYS_KEPT = 30

#: What changes whenever a file is written, replaced or given back its old date. None if it is no plain file.
_Stamp = tuple[int, int, int, int] | None


class Journal:
    """Without a folder it remembers nothing."""

    def __init__(self, task: Task, folder: Path | None = None) -> None:
        self._task, self._folder = task, folder

    @classmethod
    def open(cls, task: Task, options: str, needs: Needs) -> Journal:
        """`options` says all that was chosen and bears on a result."""
        with suppress(OSError):
            if (runs := private_folder("runs")) and (files := needs.digest()):
                libraries = sorted(path.name for path in Path(sysconfig.get_path("purelib")).glob("*.dist-info"))
                folder = runs / _name((options, os.getcwd(), files, installation(), sys.version, libraries))
                _prune(runs)
                return cls(task, folder)
        return cls(task)

    def attempt(self, source: Input) -> Attempt:
        entry = self._folder / _name(source) if self._folder and source.data is None else None
        return Attempt(entry, [source.path, *companions(self._task, source)], source.target)

    def forget(self, inputs: Iterable[Input]) -> None:
        """The entries of other inputs stay: the same command may be at work on another part of the corpus."""
        if self._folder and self._folder.exists():
            for source in inputs:
                with suppress(OSError):
                    os.unlink(self._folder / _name(replace(source, data=None)))
            with suppress(OSError):
                self._folder.rmdir()


class Attempt:
    """The work on one file. It is made before that file is read."""

    def __init__(self, entry: Path | None, read: list[Path], target: Path | None) -> None:
        self._read, self._target = read, target
        self._stamps = list(map(_stamp, read)) if entry else []
        self._entry = entry if all(self._stamps) else None
        self._is_in_place = bool(self._entry and target and _stamp(target) == self._stamps[0])
        self._started = time.monotonic()

    def recall(self) -> Outcome | None:
        if self._entry:
            with suppress(Exception):  # A damaged entry only means that the work is done again.
                data = self._entry.read_bytes()
                if data[:4] == _checksum(data[4:]):
                    stamps, written, outcome = pickle.loads(data[4:])
                    if stamps == self._stamps and written == (self._target and _stamp(self._target)):
                        return replace(outcome, is_recalled=True)  # type: ignore[no-any-return]
        return None

    def record(self, outcome: Outcome) -> Outcome:
        written = self._target and _stamp(self._target)
        is_worth_it = written if self._target else time.monotonic() - self._started >= _LEAST_SECONDS
        is_huge = isinstance(outcome.payload, Spool) or isinstance(outcome.data, Spool)
        if self._entry and is_worth_it and not is_huge and outcome.error is None:
            stamps = list(map(_stamp, self._read)) if self._is_in_place else self._stamps
            data = pickle.dumps((stamps, written, outcome))
            if written or len(data) <= _MOST_BYTES:
                with suppress(OSError):
                    self._entry.parent.mkdir(exist_ok=True)
                    self._entry.write_bytes(_checksum(data) + data)
        return outcome


def _stamp(path: Path) -> _Stamp:
    with suppress(OSError):
        if stat.S_ISREG((status := path.stat()).st_mode):
            return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
    return None


def _name(key: object) -> str:
    return sha256(ascii(key).encode()).hexdigest()[:40]


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _prune(runs: Path) -> None:
    for folder in runs.glob("[0-9a-f]" * 40):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _DAYS_KEPT * 86_400:
                shutil.rmtree(folder)

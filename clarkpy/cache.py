"""Keep what is slow to build from files, such as compiled grammars and word lists, from one run to the next.

An entry holds a pickle, the digest of every file that was read to build it, and the warnings that this gave.
It is named by its key, the code of clarkpy and the version of Python. One that does not fit is built again.
"""

from __future__ import annotations

import io
import os
import pickle
import re
import sys
import time
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

from clarkpy.errors import ClarkError, Place, hearing_warnings, warn
from clarkpy.files import GATE, announce, reading_through, write_atomically

T = TypeVar("T")
#: Beyond these, the entries that were used longest ago are removed.
MOST_BYTES, MOST_ENTRIES = 256 << 20, 500
#: An entry, or the scratch file of one. Nothing else is ever removed.
_OWN_NAME = re.compile(r"[0-9a-f]{40}\.pickle|\.[0-9a-f]{40}\.pickle\.\d+\.clarkpy-tmp")
#: A module saved after this time may differ from the one that is running.
_STARTED = time.time() - 2


def cached(key: object, build: Callable[[], T], shared: Sequence[object] = ()) -> T:
    """What `build` returns, taken from the cache if no file that it read has changed.

    `build` must read through `clarkpy.files`. The `repr` of `key` must say all else that the result depends on,
    and be the same in every process: so no sets. The objects in `shared` are not stored: where the result
    refers to one, it gets the caller's. A result that cannot be pickled is built every time.
    """
    # Behind a gate, files may be unsaved or forbidden. An entry that is being built is a gate too.
    if GATE.get() is not None or (folder := private_folder("compiled")) is None or (code := _code()) is None:
        return build()
    path = folder / f"{sha256(code + ascii(key).encode()).hexdigest()[:40]}.pickle"
    if (entry := _read(path, shared)) is not None:
        warnings, result = entry
        for message, place in warnings:
            warn(message, place)
        return result  # type: ignore[no-any-return]
    with reading_through(sources := _Sources()), hearing_warnings() as warnings:
        result = build()
    if sources.are_all:
        _write(path, sources.digests, (warnings, result), shared)
    return result


def forgo() -> None:
    """Keep what is being built out of the cache, because it depends on more than the files that it reads."""
    if isinstance(sources := GATE.get(), _Sources):
        sources.are_all = False


class _Sources:
    """A gate that notes the very bytes that are read."""

    def __init__(self) -> None:
        self.digests: dict[str, bytes] = {}
        self.are_all = True

    def admit(self, path: Path, place: Place | None) -> None:
        pass

    def unsaved(self, path: Path) -> bytes | None:
        if (data := _content(str(path))) is None:
            self.are_all = False
        else:
            digest = sha256(data).digest()
            self.are_all &= self.digests.setdefault(str(path), digest) == digest
        return data


def _content(path: str) -> bytes | None:
    """Nothing for a pipe, which can be read only once."""
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb", buffering=0) as file:
                return file.readall()
    return None


def private_folder(name: str) -> Path | None:
    """Reading a pickle can run code, so a folder that someone else could write to is not used."""
    chosen = os.environ.get("CLARKPY_CACHE")
    if chosen and chosen.lower() == "off":
        return None
    try:
        folder = (Path(chosen).expanduser() if chosen else _users_folder() / "clarkpy") / name
        folder.mkdir(0o700, parents=True, exist_ok=True)
        return folder if _is_private(folder.stat(), 0o077) else None
    except (OSError, RuntimeError):
        return None


def _is_private(status: os.stat_result, forbidden: int = 0) -> bool:
    return sys.platform == "win32" or (status.st_uid == os.geteuid() and not status.st_mode & forbidden)


def _users_folder() -> Path:
    named = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
    if os.path.isabs(named):
        return Path(named)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


@cache
def _code() -> bytes | None:
    """The digest of Python's version and of our source, if that is surely what is running."""
    package = os.path.dirname(__file__)
    modules = sorted(
        os.path.join(folder, name) for folder, _, names in os.walk(package) for name in names if name.endswith(".py")
    )
    digest = sha256(f"{sys.version} {package!a}".encode())
    for module in modules:
        if (data := _content(module)) is None or _STARTED < os.path.getmtime(module) <= time.time():
            return None
        digest.update(data)
    return digest.digest() if modules else None


def _read(path: Path, shared: Sequence[object]) -> Any:
    # A pickle that no longer fits a library can fail in any way.
    with suppress(Exception), open(path, "rb") as file:
        if not _is_private(os.fstat(file.fileno())):
            return None
        checksum, data = file.read(4), file.read()
        if checksum != _checksum(data):
            return None
        stream = io.BytesIO(data)
        for source, digest in (digests := pickle.load(stream)).items():
            if (content := _content(source)) is None or sha256(content).digest() != digest:
                return None
        for source in digests:
            announce(Path(source))
        with suppress(OSError):
            os.utime(path)
        return _Unpickler(stream, shared).load()
    return None


def _write(path: Path, digests: Mapping[str, bytes], entry: object, shared: Sequence[object]) -> None:
    pickle.dump(digests, stream := io.BytesIO())
    try:
        _Pickler(stream, shared).dump(entry)
    except (pickle.PicklingError, AttributeError, RecursionError, TypeError):
        return
    if len(data := stream.getvalue()) < MOST_BYTES:
        with suppress(ClarkError, OSError):
            write_atomically(path, _checksum(data) + data)
            _prune(path.parent)


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _prune(folder: Path) -> None:
    found = [(entry.stat(), entry.path) for entry in os.scandir(folder) if _OWN_NAME.fullmatch(entry.name)]
    size = 0
    for count, (status, path) in enumerate(sorted(found, key=lambda pair: -pair[0].st_mtime_ns), 1):
        size += status.st_size
        if size > MOST_BYTES or count > MOST_ENTRIES:
            os.unlink(path)


def _shared(number: int) -> object:
    """Stands in a pickle for one of the caller's objects."""
    raise pickle.UnpicklingError


class _Pickler(pickle.Pickler):
    def __init__(self, stream: io.BytesIO, shared: Sequence[object]) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._numbers = {id(thing): number for number, thing in enumerate(shared)}

    # Unlike `persistent_id`, this is not asked about each of a million strings.
    def reducer_override(self, thing: object) -> Any:
        return (_shared, (self._numbers[id(thing)],)) if id(thing) in self._numbers else NotImplemented


class _Unpickler(pickle.Unpickler):
    def __init__(self, stream: io.BytesIO, shared: Sequence[object]) -> None:
        super().__init__(stream)
        self._shared = shared

    def find_class(self, module: str, name: str) -> Any:
        is_shared = (module, name) == (__name__, _shared.__name__)
        return self._shared.__getitem__ if is_shared else super().find_class(module, name)

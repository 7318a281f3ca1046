"""Read text files as people save them, replace files atomically, and find the bundled ones."""

from __future__ import annotations

import contextlib
import filecmp
import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Protocol

from clarkpy.encoding import decode
from clarkpy.errors import ClarkError, DocumentError, GrammarError, Place, nearest

_PACKAGE = Path(__file__).resolve().parent
_BINARY = getattr(os, "O_BINARY", 0)
_scratch_files: set[Path] = set()
_CODING = re.compile(rb"\A(?:[^\n]*\n)?[ \t\"]*#[^\n]*?coding[:=][ \t]*([\w.-]+)")


class Gate(Protocol):
    """What stands between the library and the disk while files are edited in the workbench."""

    def admit(self, path: Path, place: Place | None) -> None:
        """Is told of each file that is wanted, and raises an error if it may not be read."""

    def unsaved(self, path: Path) -> bytes | None:
        """What is read in place of the file, if anything."""


GATE = ContextVar[Gate | None]("gate", default=None)


@contextlib.contextmanager
def reading_through(gate: Gate) -> Iterator[None]:
    before = GATE.set(gate)
    try:
        yield
    finally:
        GATE.reset(before)


#: Each is told of every file that is read, or that something from the cache was built from.
LISTENERS = ContextVar[tuple[Callable[[Path], None], ...]]("listeners", default=())
#: On a cluster's worker, the folder that stands for the root of the client's files.
MIRROR = ContextVar[Path | None]("mirror", default=None)


@contextlib.contextmanager
def listening(listener: Callable[[Path], None]) -> Iterator[None]:
    before = LISTENERS.set((*LISTENERS.get(), listener))
    try:
        yield
    finally:
        LISTENERS.reset(before)


def announce(path: Path) -> None:
    for listener in LISTENERS.get():
        listener(path)


def mirrored(path: Path) -> Path:
    """Where a path that the client knows leads on a worker. Anywhere else, the path itself."""
    root = MIRROR.get()
    return root / path.relative_to(path.anchor) if root and path.anchor and not path.is_relative_to(root) else path


def unmirrored(text: str) -> str:
    return text.replace(str(root), "") if (root := MIRROR.get()) else text


def bundled(folder: str) -> Path:
    """`grammars`, `xslt` or `schemas`: inside the package once installed, beside it in a checkout."""
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder


def locate(name: str, folder: Path) -> Path:
    """A file that another names: relative to that one's folder, or under `grammars/` after `clarkpy:`."""
    name = name.replace("\\", "/")
    if name.startswith("clarkpy:"):
        return bundled("grammars") / name.removeprefix("clarkpy:")
    return folder / mirrored(Path(name))


def resolve(name: str, folder: Path, place: Place | None = None) -> Path:
    """Like `locate`, for a file that must be there."""
    name = name.replace("\\", "/")
    path = locate(name, folder)
    if gate := GATE.get():
        gate.admit(path, place)
    announce(path)
    if not os.path.isfile(path):
        siblings = [p.name for p in path.parent.iterdir()] if os.path.isdir(path.parent) else []
        hint = nearest(path.name, siblings) if siblings else f"Paths are relative to {folder}."
        raise GrammarError(f'there is no file "{name}"', place, hint)
    return path


def read_bytes(path: Path, fault: type[ClarkError]) -> bytes:
    announce(path)
    if gate := GATE.get():
        gate.admit(path, None)
        if (data := gate.unsaved(path)) is not None:
            return data
    try:
        return path.read_bytes()
    except OSError as error:
        raise fault(f"cannot read the file: {error.strerror}", Place(str(path))) from None


def read_text(path: Path) -> str:
    """A grammar, cascade or word list, with plain line ends and no byte-order mark."""
    return plain_lines(decode_text(read_bytes(path, GrammarError), str(path))[0])


def decode_text(data: bytes, name: str) -> tuple[str, str]:
    """The text of such a file exactly as it was saved, and its codec."""
    coding = _CODING.match(data)
    mend = 'Save it as UTF-8, or make its first line "# encoding: {}".'
    return decode(data, name, GrammarError, mend, declared=coding[1].decode() if coding else None)


def plain_lines(text: str) -> str:
    return text.removeprefix("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: Path, data: bytes | Iterable[bytes], unless_same: bool = False) -> None:
    """Leave the file either old or new, whatever happens, with its permissions and its symbolic links.

    With `unless_same`, a file that has these bytes already is left alone.
    """
    parts = [data] if isinstance(data, bytes) else data
    target = Path(os.path.realpath(path))
    # Fifty characters of any script leave room in a name of 255 bytes.
    scratch = target.parent / f".{target.name[:50]}.{os.getpid()}.clarkpy-tmp"
    _scratch_files.add(scratch)
    try:
        old = path.stat() if path.exists() else None
        if old and not stat.S_ISREG(old.st_mode):
            with path.open("wb") as file:  # A pipe or a device must not be replaced by a file.
                file.writelines(parts)
            return
        if old and not os.access(target, os.W_OK):
            raise PermissionError(0, "it is read-only")
        with contextlib.suppress(FileExistsError):  # A file in the way is named better by the next step.
            target.parent.mkdir(parents=True)
        scratch.unlink(missing_ok=True)
        # The copy of a private file is private from its first byte.
        handle = os.open(scratch, os.O_WRONLY | os.O_CREAT | os.O_EXCL | _BINARY, 0o600 if old else 0o666)
        with open(handle, "wb") as file:
            file.writelines(parts)
            file.flush()
            os.fsync(handle)
        if old and unless_same and filecmp.cmp(scratch, target, shallow=False):
            return
        if old:
            _copy_owner(old, scratch)
            _copy_attributes(target, scratch)
            scratch.chmod(stat.S_IMODE(old.st_mode))
        os.replace(scratch, target)
    except OSError as error:
        raise DocumentError(f"cannot write the file: {error.strerror}", Place(str(path))) from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()
        _scratch_files.discard(scratch)


def remove_scratch_files() -> None:
    """For a process that is about to end in the middle of a write."""
    for scratch in list(_scratch_files):
        with contextlib.suppress(OSError):
            scratch.unlink()


def _copy_attributes(old: Path, new: Path) -> None:
    """Access control lists are among the extended attributes."""
    with contextlib.suppress(OSError):
        for name in os.listxattr(old) if hasattr(os, "listxattr") else ():
            with contextlib.suppress(OSError):
                os.setxattr(new, name, os.getxattr(old, name))


def _copy_owner(old: os.stat_result, path: Path) -> None:
    if hasattr(os, "chown"):
        # Only root may give a file away, but a member may still keep its group.
        for owner in (old.st_uid, -1):
            with contextlib.suppress(OSError):
                return os.chown(path, owner, old.st_gid)

"""Find what a task's results depend on beside its inputs: the user's files, and this installation of clarkpy."""

from __future__ import annotations

import hashlib
import os
import re
import sys
import sysconfig
import time
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import clarkpy
from clarkpy.cache import private_folder
from clarkpy.files import LISTENERS, bundled, listening

#: The folders that come with clarkpy, which every machine has for itself.
BUNDLED = ("grammars", "xslt", "schemas")
_PACKAGE = Path(clarkpy.__file__).resolve().parent
_LOOKUP = re.compile(r"""\b(?:document|doc|json-doc|unparsed-text(?:-lines)?)\(\s*(["'])(.+?)\1""")


class Needs:
    """The user's own files that are read inside `with needs:`, and any that are named."""

    def __init__(self, named: Iterable[Path] = ()) -> None:
        self._paths = {file for path in named for file in (_under(path) if path.is_dir() else [path])}
        self._since = time.time_ns()

    def __enter__(self) -> Needs:
        self._modules = set(sys.modules)
        self._listening = listening(self._note)
        self._listening.__enter__()
        return self

    def __exit__(self, *fault: Any) -> None:
        self._listening.__exit__(*fault)
        new = (getattr(sys.modules[name], "__file__", None) for name in set(sys.modules) - self._modules)
        self._paths.update(Path(file) for file in new if isinstance(file, str) and not _is_installed(file))

    def _note(self, path: Path) -> None:
        self._paths.add(path)
        if path.suffix == ".py":
            _hear_every_opening()

    def files(self) -> list[Path]:
        """Each by the absolute form of the path that reached it, with any links and `..` left in."""
        paths = {*self._paths, *(table for path in self._paths for table in _looked_up(path))}
        compiled = private_folder("compiled")
        return sorted({path.absolute() for path in paths if os.path.isfile(path) and path.parent != compiled})

    def digest(self) -> str | None:
        """None if a file was saved since loading began, so that what runs may not be what is on the disk."""
        own = [path for path in self.files() if not is_bundled(path)]
        digest = _digest((str(path), path) for path in own)
        return None if any(self._since < path.stat().st_ctime_ns <= time.time_ns() for path in own) else digest


def is_bundled(path: Path) -> bool:
    return os.path.realpath(path).startswith(tuple(os.path.realpath(bundled(name)) + os.sep for name in BUNDLED))


@cache
def installation() -> str:
    """A digest of clarkpy's code and bundled files, which is the same wherever and however they are installed."""
    code = [(path.relative_to(_PACKAGE), path) for path in _PACKAGE.rglob("*.py")]
    data = [(path.relative_to(bundled(name).parent), path) for name in BUNDLED for path in _under(bundled(name))]
    return _digest(sorted({name.as_posix(): path for name, path in code + data}.items()))


def _digest(files: Iterable[tuple[str, Path]]) -> str:
    whole = hashlib.sha256()
    for name, path in files:
        with path.open("rb") as file:
            whole.update(os.fsencode(name) + b"\0" + hashlib.file_digest(file, "sha256").digest())
    return whole.hexdigest()


def _under(folder: Path) -> Iterator[Path]:
    for path in folder.rglob("*"):
        if path.is_file() and not any(
            part[0] == "." or part == "__pycache__" for part in path.relative_to(folder).parts
        ):
            yield path


def _looked_up(path: Path) -> list[Path]:
    """The files that a stylesheet names outright, as in `document('places.xml')`. Its processor reads them unheard."""
    if path.suffix.lower() not in (".xsl", ".xslt") or not path.is_file():
        return []
    return [path.parent / unquote(found[2]) for found in _LOOKUP.finditer(path.read_text("utf-8", "replace"))]


def _is_installed(file: str) -> bool:
    """Whether it belongs to Python, a library or the system."""
    path = os.path.abspath(file)
    return path.startswith(_homes()) or not {"site-packages", "dist-packages"}.isdisjoint(path.split(os.sep))


@cache
def _homes() -> tuple[str, ...]:
    python = map(sysconfig.get_path, ("stdlib", "platstdlib"))
    return tuple(os.path.join(home, "") for home in (str(_PACKAGE), *python, "/proc", "/sys", "/dev", "/etc"))


@cache
def _hear_every_opening() -> None:
    """A user's code opens its files itself. The hook slows Python a little for good, so only such code brings it in."""

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and (listeners := LISTENERS.get()) and not isinstance(arguments[0], int):
            file = os.fsdecode(arguments[0])
            if not (arguments[2] & (os.O_WRONLY | os.O_RDWR) or file.endswith(".pyc") or _is_installed(file)):
                for listener in listeners:
                    listener(Path(file))

    sys.addaudithook(hear)

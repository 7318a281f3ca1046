"""The one folder that the workbench may read and write, and the names that the page knows its files by."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from pathlib import Path

from clarkpy.errors import ClarkError, DocumentError, Place
from clarkpy.files import bundled, locate, read_bytes, write_atomically

BUNDLED = "clarkpy:"
#: A listing stops here, so that a home folder given by mistake still opens.
MOST_FILES = 5000


class Refusal(ClarkError):
    """A request that the workbench will not carry out."""

    status = 400


class Forbidden(Refusal):
    status = 403


class Missing(Refusal):
    status = 404


class Conflict(Refusal):
    status = 409


def real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def version_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = real(root)
        self._grammars = real(bundled("grammars"))
        self._readable = [self.root, self._grammars, real(bundled("xslt")), real(bundled("schemas"))]

    def admit(self, path: Path, place: Place | None = None) -> Path:
        """The file behind any links, if it may be read."""
        found = real(path)
        if not any(map(found.is_relative_to, self._readable)):
            hint = "Move the file into that folder, or start the workbench on a folder that holds both."
            raise Forbidden(f'"{path.name}" is outside the folder that the workbench was given', place, hint)
        return found

    def path(self, name: str) -> Path:
        """The file or folder that the page names. It need not exist."""
        if not name or "\0" in name:
            raise Refusal("this is not the name of a file")
        path = Path(os.path.normpath(locate(name, self.root)))
        self.admit(path)
        return path

    def file(self, name: str) -> Path:
        path = self.path(name)
        if not os.path.isfile(path):
            raise Missing("there is no such file", Place(name))
        return path

    def name(self, file: str | Path) -> str:
        """What is no path of a known file, such as `<text>`, stays as it is."""
        path = Path(os.path.normpath(file))
        if path.is_relative_to(self.root):
            return path.relative_to(self.root).as_posix()
        if path.is_absolute() and real(path).is_relative_to(self._grammars):
            return BUNDLED + real(path).relative_to(self._grammars).as_posix()
        return str(file)

    def is_own(self, path: Path) -> bool:
        return real(path).is_relative_to(self.root)

    def files(self, top: Path | None = None) -> Iterator[Path]:
        """Without hidden files, virtual environments, and links that lead outside."""
        count = 0
        for folder, inner, names in os.walk(top or self.root):
            inner[:] = sorted(n for n in inner if n[0] != "." and not os.path.exists(Path(folder, n, "pyvenv.cfg")))
            for path in (Path(folder, name) for name in sorted(names) if name[0] != "."):
                if os.path.isfile(path) and self.is_own(path):
                    yield path
                    if (count := count + 1) == MOST_FILES:
                        return

    def unchanged(self, path: Path, version: str | None) -> bytes:
        """The content of a file that is about to be replaced. Without a version, it must not exist yet."""
        place = Place(self.name(path))
        if not self.is_own(path):
            raise Forbidden("a bundled file is read-only", place, "Save a copy in your own folder.")
        data = read_bytes(path, DocumentError) if os.path.isfile(path) else None
        if version is None and os.path.lexists(path):
            raise Conflict("there is a file of this name already", place, "Choose another name.")
        if version is not None and (data is None or version_of(data) != version):
            hint = "Nothing was written. Open the file again to see what is there now."
            raise Conflict("the file has changed on disk since it was opened", place, hint)
        return data or b""

    def replace(self, path: Path, data: bytes, version: str | None) -> str:
        """Write atomically, and give the new version."""
        if self.unchanged(path, version) != data or version is None:
            write_atomically(path, data)
        return version_of(data)

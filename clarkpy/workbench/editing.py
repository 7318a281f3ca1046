"""Grammars, cascades and word lists as the editor has them, and as they go back to the disk."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from difflib import SequenceMatcher
from pathlib import Path

from clarkpy.document.source import decode_xml
from clarkpy.errors import GrammarError, Place
from clarkpy.files import decode_text, plain_lines
from clarkpy.notations.clark_xml.definitions import files_among, is_xml
from clarkpy.workbench.folder import Folder, Forbidden, real

GRAMMARS = {".clark": "clark", ".xtdl": "xtdl", ".tdl": "xtdl", ".mice": "mice", ".nert": "nert"}
_NOTATIONS = {**GRAMMARS, ".toml": "toml", ".txt": "text", ".tsv": "text"}
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_LINE_END = re.compile(r"\r\n?|\n")

#: What tells whether a file is still as it was: its unsaved text, or its time, size and inode.
Stamp = str | tuple[int, int, int] | None


def notation_of(path: Path) -> str | None:
    """None for what the editor leaves alone: documents, models, and code of any kind."""
    if path.suffix.lower() == ".xml":
        return "xml" if files_among(iter([path])) else None
    return _NOTATIONS.get(path.suffix.lower())


def require_editable(folder: Folder, path: Path) -> str:
    notation = notation_of(path)
    is_hidden = any(part[0] == "." for part in Path(folder.name(real(path))).parts)
    if notation is None or notation_of(real(path)) is None or is_hidden:
        hint = f"It opens CLaRK's XML grammars, and files that end in {', '.join(_NOTATIONS)}."
        raise Forbidden("the editor does not open this kind of file", Place(folder.name(path)), hint)
    return notation


def decoded(path: Path, data: bytes) -> tuple[str, str]:
    return (decode_xml if is_xml(path) else decode_text)(data, str(path))


def encoded(path: Path, text: str, old: bytes) -> bytes:
    """The editor's text in the file's own encoding. A line that is not edited keeps its line end."""
    before, codec = decoded(path, old)
    mark = "\ufeff" * before.startswith("\ufeff")
    kept = _LINE.findall(before.removeprefix(mark))
    usual = found[0] if (found := _LINE_END.search(before)) else "\n"
    plain = _LINE.findall(plain_lines(text))
    lines = [line.replace("\n", usual) for line in plain]
    if len(set(_LINE_END.findall(before))) > 1:
        for was, now, count in SequenceMatcher(None, list(map(plain_lines, kept)), plain).get_matching_blocks():
            lines[now : now + count] = kept[was : was + count]
    whole = mark + "".join(lines)
    try:
        return whole.encode(codec)
    except UnicodeEncodeError as error:
        hint = "Convert the file to UTF-8, or leave the character out."
        message = f"the file is in {codec}, which has no character U+{ord(whole[error.start]):04X}"
        raise GrammarError(message, Place.at(str(path), whole, error.start), hint) from None


class Buffers:
    """The gate through which the library reads for one request: unsaved text first, and nothing from outside."""

    def __init__(self, folder: Folder, texts: Mapping[str, str]) -> None:
        self.folder = folder
        self._texts: dict[Path, str] = {}
        self._records: list[dict[Path, Stamp]] = []
        for name, text in texts.items():
            require_editable(folder, path := folder.path(name))
            self._texts[real(path)] = text

    def admit(self, path: Path, place: Place | None) -> None:
        found = self.folder.admit(path, place)
        for record in self._records:
            record[found] = self.stamp(found)

    def unsaved(self, path: Path) -> bytes | None:
        text = self._texts.get(real(path))
        return None if text is None else encoded(path, text, path.read_bytes() if os.path.isfile(path) else b"")

    def stamp(self, path: Path) -> Stamp:
        if path in self._texts:
            return self._texts[path]
        try:
            status = path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size, status.st_ino

    @contextmanager
    def recording(self) -> Iterator[dict[Path, Stamp]]:
        """The files that are wanted meanwhile."""
        record: dict[Path, Stamp] = {}
        self._records.append(record)
        try:
            yield record
        finally:
            self._records.pop()

    def note(self, stamps: Mapping[Path, Stamp]) -> None:
        """Record files whose content is at hand from an earlier request."""
        for record in self._records:
            record.update(stamps)

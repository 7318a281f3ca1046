"""Take a huge file a few documents at a time, each portion inside copies of the tags that stand around it."""

from __future__ import annotations

import gc
import io
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO, TypeVar

from clarkpy.document import marks
from clarkpy.document.document import Document
from clarkpy.document.profile import Profile
from clarkpy.document.reach import Reach
from clarkpy.document.seams import CHUNK, OVERLAP, Scan, Seam, Seamless, Window
from clarkpy.document.source import Source, Surroundings, decode_xml
from clarkpy.encoding import marked_encoding
from clarkpy.errors import ClarkError, ClarkWarning, DocumentError, Place, warn

#: A portion ends with the document that takes it past so many bytes.
PORTION = 1 << 19
_MOST_WARNINGS = 1000
#: In these, what a byte means depends on the bytes before it.
_SHIFTING = ("iso2022", "utf-7", "hz")
_POINTER = re.compile(rf"#({marks.GENERATED_ID.pattern})")
_ROOT_TAG = re.compile(r"(?:\s|<!--.*?-->|<\?.*?\?>)*+<[^!?/][^<]*<", re.S)
_OWN_ID = re.compile(rf"""xml:id\s*=\s*["']({marks.GENERATED_ID.pattern})""")
_ONE_DOCUMENT = "it is one document (a reading file can name the elements of its texts under `documents`)"
Result = TypeVar("Result")


@dataclass(frozen=True)
class Portion:
    document: Document
    documents_before: int
    #: The copies that make it a whole file: the prolog with the start tags, and the end tags.
    before: bytes
    after: bytes
    #: What to add to a line of its own to get that of the file.
    lines_before: int

    def to_bytes(self) -> bytes:
        """Its own share of the file, as changed."""
        data = self.document.to_bytes()
        if not (data.startswith(self.before) and data.endswith(self.after)):
            raise DocumentError("the tags around the documents were changed, so the file cannot be put together again")
        return data[len(self.before) : len(data) - len(self.after)]


class Portions:
    """Raises `Seamless` for a file that has to be read whole."""

    def __init__(self, opener: Callable[[], BinaryIO], name: str, encoding: str | None, reading: Path | None) -> None:
        self._opener, self._name, self._encoding = opener, name, encoding
        self._stamp: tuple[int, int] | None = None
        self._pointed_at: frozenset[str] = frozenset()
        self._warned: set[str] = set()
        try:
            self._scan(reading)
        except UnicodeError:
            raise Seamless("its encoding is damaged") from None

    @contextmanager
    def _open(self) -> Iterator[BinaryIO]:
        """The work may take hours, and must not go on with a file that was changed meanwhile."""
        try:
            with self._opener() as file:
                self._require_unchanged(file)
                yield file
                self._require_unchanged(file)
        except OSError as error:
            raise DocumentError(f"cannot read the file: {error.strerror}", Place(self._name)) from None

    def _require_unchanged(self, file: BinaryIO) -> None:
        if not isinstance(file, io.BytesIO):
            status = os.stat(file.name)
            self._stamp = self._stamp or (status.st_size, status.st_mtime_ns)
            if self._stamp != (status.st_size, status.st_mtime_ns):
                raise DocumentError("the file was changed while it was read", Place(self._name))

    def _scan(self, reading: Path | None) -> None:
        with self._open() as file:
            head = file.read(400)
            try:
                self._codec = marked_encoding(head) or decode_xml(head.split(b">")[0], self._name, self._encoding)[1]
            except DocumentError:
                raise Seamless("it does not start like XML") from None
            if self._codec.startswith(_SHIFTING):
                raise Seamless(f"it is in {self._codec}")
            file.seek(0)
            window = Window(file, self._codec)
            start = _start_of(window, self._codec, self._name)
            profile = Profile.load(start.is_tei, reading)
            if not self._has_several(profile):
                raise Seamless(_ONE_DOCUMENT)
            self._prolog = start.text[: start.entities.prolog_end]
            scan = Scan(window, self._name, start.entities, profile)
            #: Where each portion starts, with the number of documents before it, and then the end of the file.
            self._cuts = [(Seam(0, 1, 1, ()), 0)]
            for number, seam in enumerate(scan.seams()):
                if not seam.frame or (number and seam.byte - self._cuts[-1][0].byte >= PORTION):
                    self._cuts.append((seam, number))
        if self._cuts[-1][1] < 2:
            raise Seamless(_ONE_DOCUMENT)
        self.reach = Reach(scan.frames, scan.tops)
        #: Whether its documents are parts of another, as the texts of a `group` can be.
        self.are_parts = not profile.documents.isdisjoint(scan.frames)

    def _has_several(self, profile: Profile) -> bool:
        """A quick look, which spares a file of one document the scan."""
        found, text = 0, ""
        with self._open() as file:
            decoded = io.TextIOWrapper(file, self._codec, "replace", newline="")
            while found < 2 and (more := decoded.read(CHUNK)):
                text = text[-OVERLAP:] + more  # What is counted twice only costs a scan.
                found += sum(len(opening.findall(text)) for opening in profile.document_openings)
        return found >= 2

    def check(self, look: Callable[[Portion], Result]) -> list[Result]:
        """Find a fault anywhere in the file before long work starts, and note the pointers between portions."""
        pointed_at: set[str] = set()

        def checked(portion: Portion) -> Result:
            if pointers := set(_POINTER.findall(text := str(portion.document))):
                pointed_at.update(pointers.difference(_OWN_ID.findall(text)))
            return look(portion)

        seen = list(self.map(checked, quietly=True))
        self._pointed_at = frozenset(pointed_at)
        return seen

    def map(self, work: Callable[[Portion], Result], quietly: bool = False) -> Iterator[Result]:
        """Do the work on each portion in turn. Its errors and warnings name places in the whole file.

        `quietly` leaves out the warnings of reading the portions, though not those of the work.
        """
        encoding = self._encoding
        with self._open() as file:
            for (start, number), (end, _) in pairwise(self._cuts):
                opening = self._prolog + "".join(f"<{tag.source}>" for tag in start.frame) if start.frame else ""
                closing = "".join(f"</{tag.qualified}>" for tag in reversed(end.frame))
                before, after = opening.encode(self._codec, "replace"), closing.encode(self._codec, "replace")
                data = b"".join([before, file.read(end.byte - start.byte), after])
                shift = _Shift(self._name, opening, start)
                with self._placing(shift):
                    with warnings.catch_warnings(action="ignore") if quietly else nullcontext():
                        source = Source.from_bytes(data, self._name, encoding)
                    source.surroundings = Surroundings(number, self._pointed_at)
                    result = work(Portion(Document(source), number, before, after, shift.lines))
                if not data.isascii():
                    encoding = self._codec  # The words have shown that it is the right one.
                del source, data
                gc.collect(0)  # The collector is paused while a file is worked on, and an outline is full of cycles.
                yield result

    @contextmanager
    def _placing(self, shift: _Shift) -> Iterator[None]:
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", ClarkWarning)
                yield
        except ClarkError as error:
            raise shift.moved(error) from None
        for warning in caught:
            if not isinstance(warning.message, ClarkWarning):
                warnings.warn(warning.message, stacklevel=1)
                continue
            moved = shift.moved(warning.message._as_error())
            if str(moved) not in self._warned and len(self._warned) <= _MOST_WARNINGS:
                self._warned.add(str(moved))
                if len(self._warned) <= _MOST_WARNINGS:
                    warn(moved.message, moved.place)
                else:
                    warn(f"warnings after the first {_MOST_WARNINGS:,} are not counted", Place(self._name))


class _Shift:
    """From a place in a portion to the same place in the file."""

    def __init__(self, name: str, opening: str, start: Seam) -> None:
        *lines, last = re.split(r"\r\n?|\n", opening)
        self._name, self._first = name, len(lines) + 1
        self.lines, self._columns = start.line - self._first, start.column - len(last) - 1

    def moved(self, error: ClarkError) -> ClarkError:
        place, message = error.place, error.message
        if place.file != self._name or place.line is None or place.line < self._first:
            return error
        if place.line == self._first and place.column and self._columns:
            place = replace(place, column=max(place.column + self._columns, 1), excerpt=None)
        if message.startswith("malformed XML"):
            message = re.sub(r"(?<= line )\d+", lambda line: str(self._line(int(line[0]))), message)
        return type(error)(message, replace(place, line=self._line(place.line or 1)), error.hint)

    def _line(self, line: int) -> int:
        return line + self.lines if line >= self._first else line


def _start_of(window: Window, codec: str, name: str) -> Source:
    """Enough of the file to hold its prolog and the start tag of its root."""
    while len(window.text) < 64 * CHUNK:
        start = Source(window.text, codec, name)
        if _ROOT_TAG.match(start.text, start.entities.prolog_end):
            return start
        if not window.extend():
            break
    raise Seamless("it does not start like XML")

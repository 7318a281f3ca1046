"""Find the places between documents at which a huge file can be cut, without holding the file."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

from clarkpy.document import marks
from clarkpy.document.entities import Entities
from clarkpy.document.outline import Node, Tag
from clarkpy.document.profile import FRAME_ROLES, Profile, Role
from clarkpy.document.source import DEPTH_LIMIT
from clarkpy.errors import DocumentError, Place

CHUNK = 1 << 18
#: No name is longer, so a search that fails can forget all but so many characters.
OVERLAP = 400
_CLOSERS = {"<!--": "-->", "<![CDATA[": "]]>", "<?": "?>"}
_ASIDE = r"<!--|<!\[CDATA\[|<\?"
_MARKUP = re.compile(rf"{_ASIDE}|<|[^<\s]")
_TAG = re.compile(r"""<(/?)([^\s<>/"'](?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+)>""")
_NOT_TEXT = (*FRAME_ROLES, Role.SKIP, Role.PAGE_BREAK, Role.LINE_BREAK)


class Seam(NamedTuple):
    """The start of a document, or the end of the file."""

    byte: int
    line: int
    column: int
    #: The tags that are open here, from the root down.
    frame: tuple[Tag, ...]


class Seamless(Exception):
    """The documents of the file cannot be taken apart, for the reason in `args`."""


class Window:
    """The part of a file's text that a scan is at."""

    def __init__(self, file: BinaryIO, codec: str) -> None:
        # Bytes that fit no character pass here, and are reported with the portion that holds them.
        self._codec, self._errors = codec, "surrogatepass" if codec[:6] in ("utf-16", "utf-32") else "surrogateescape"
        self._file = io.TextIOWrapper(file, codec, self._errors, newline="")
        self.text, self.at = self._file.read(CHUNK), 0
        #: The byte, line and column at the offset `_counted`.
        self._counted, self._byte, self._line, self._column = 0, 0, 1, 1

    def position(self) -> tuple[int, int, int]:
        passed, self._counted = self.text[self._counted : self.at], self.at
        self._byte += len(passed.encode(self._codec, self._errors))
        self._line += passed.count("\n")
        if "\r" in passed:
            self._line += passed.count("\r") - passed.count("\r\n") - (passed[-1] == "\r" and self.is_at("\n"))
        last = max(passed.rfind("\n"), passed.rfind("\r"))
        self._column = self._column + len(passed) if last < 0 else len(passed) - last
        return self._byte, self._line, self._column

    def is_at(self, text: str) -> bool:
        return self.text.startswith(text, self.at)

    def extend(self) -> bool:
        """Forget what lies behind, and read on. False at the end of the file."""
        self.position()
        more = self._file.read(CHUNK)
        self.text, self.at, self._counted = self.text[self.at :] + more, 0, 0
        return bool(more)

    def seek(self, pattern: re.Pattern[str]) -> str:
        """Move to the start of the next match, and give it. There is none at the end of the file."""
        has_more = True
        while True:
            found = pattern.search(self.text, self.at)
            safe = len(self.text) - OVERLAP * has_more
            if found and found.start() < safe:
                self.at = found.start()
                return found[0]
            self.at = max(self.at, safe)
            if not has_more:
                return ""
            has_more = self.extend()

    def tag(self) -> re.Match[str] | None:
        """The tag that starts here."""
        while not (found := _TAG.match(self.text, self.at)) and self.text.find("<", self.at + 1) < 0 and self.extend():
            pass
        return found


class Scan:
    """One pass over a file, which looks closely only at what stands outside its documents."""

    def __init__(self, window: Window, name: str, entities: Entities, profile: Profile) -> None:
        self._window, self._name, self._entities, self._profile = window, name, entities, profile
        #: The names of the elements that hold documents, and of their children.
        self.frames: set[str] = set()
        self.tops: set[str] = set()
        self._children: dict[Node, set[str]] = {}
        self._with_text: set[Node] = set()
        self._documents = 0
        self._obstacle = ""

    def seams(self) -> Iterator[Seam]:
        """One for each document, then one for the end. A fault in the XML between them is an error."""
        window, parent, has_root = self._window, None, False
        window.at = self._entities.prolog_end
        while found := window.seek(_MARKUP):
            if found in _CLOSERS:
                if found == "<![CDATA[":
                    self._meet_text(parent)
                self._pass_aside(found)
            elif found != "<":
                self._meet_text(parent)
                window.seek(re.compile("<"))
            elif not (tag := window.tag()) or (has_root and parent is None):
                raise self._malformed("no tag can start here" if tag else "this tag is broken")
            elif tag[1]:
                if parent is None or tag[2].rstrip() != parent.tag.qualified:
                    raise self._malformed(f"{tag[0]} does not close the element that is open")
                self._children.pop(parent, None)
                parent, window.at = parent.parent, tag.end()
            else:
                node, has_root = Node(Tag(tag[2], self._entities), parent, 0, 0, 0), True
                role = self._profile.role(node)
                is_document = parent is not None and role in FRAME_ROLES and self._profile.is_document(node)
                if parent is not None:
                    self._children[parent].add(node.tag.name)
                    if role not in _NOT_TEXT:
                        self._meet_text(parent)
                    if is_document:
                        yield self._seam(parent)
                    if parent.tag.name in self.frames:
                        self.tops.add(node.tag.name)
                if node.tag.empty:
                    window.at = tag.end()
                elif is_document or (parent is not None and role not in FRAME_ROLES):
                    self._pass_element(node.tag.qualified)
                elif sum(1 for _ in node.lineage()) > DEPTH_LIMIT:
                    raise Seamless("its elements nest too deep")
                else:
                    parent, window.at, self._children[node] = node, tag.end(), set()
        if parent is not None:
            raise self._malformed(f"the file ends inside <{parent.tag.qualified}>", _CUT_SHORT)
        if self._obstacle:
            raise Seamless(self._obstacle)
        yield Seam(*window.position(), ())

    def _seam(self, parent: Node) -> Seam:
        self._documents += 1
        frame = list(parent.lineage())[::-1]
        for node in frame:
            self.frames.add(node.tag.name)
            self.tops |= self._children[node]
            if node in self._with_text or marks.ADDED in node.tag.source:
                self._obstacle = self._obstacle or f"its documents stand in the running text of <{node.tag.qualified}>"
        return Seam(*self._window.position(), tuple(node.tag for node in frame))

    def _meet_text(self, parent: Node | None) -> None:
        """All text outside the documents is one more document, so it has to lie in one portion: the first."""
        if parent is None:
            raise self._malformed("there is text outside the root element")
        if not self._documents:
            self._with_text.add(parent)
        elif not self._obstacle:
            self._obstacle = f"the text in line {self._window.position()[1]} is in none of its documents"

    def _pass_aside(self, opener: str) -> None:
        window, closer = self._window, _CLOSERS[opener]
        place = self._place()
        window.at += len(opener)
        if not window.seek(re.compile(re.escape(closer))):
            raise DocumentError(f"malformed XML: {opener} is never closed", place)
        window.at += len(closer)

    def _pass_element(self, name: str) -> None:
        window, depth, place = self._window, 0, self._place()
        markup = re.compile(rf"<(?:/?{re.escape(name)}(?=[\s/>])|!--|!\[CDATA\[|\?)")
        while found := window.seek(markup):
            if found in _CLOSERS:
                self._pass_aside(found)
                continue
            if not (tag := window.tag()):
                raise self._malformed("this tag is broken")
            window.at = tag.end()
            depth += -1 if tag[1] else not tag[2].endswith("/")
            if not depth:
                return
        raise DocumentError(f"malformed XML: this <{name}> is never closed", place, _CUT_SHORT)

    def _place(self) -> Place:
        return Place(self._name, *self._window.position()[1:])

    def _malformed(self, cause: str, hint: str | None = None) -> DocumentError:
        return DocumentError(f"malformed XML: {cause}", self._place(), hint)


_CUT_SHORT = "The file is cut short, or an end tag is missing."

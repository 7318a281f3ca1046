"""The text of an XML file exactly as it was saved, and the one way to change it: by splices."""

from __future__ import annotations

import re
import sys
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import Any, NamedTuple

from lxml import etree

from clarkpy.document import marks
from clarkpy.document.entities import Entities
from clarkpy.document.outline import Node, Tag, TooDeep, outline, root_tag
from clarkpy.encoding import decode
from clarkpy.errors import DocumentError, Place

TEI_NAMESPACE = "http://www.tei-c.org/ns/1.0"
SIZE_LIMIT = 2**31
DEPTH_LIMIT = 500

#: Replace the text from an offset to an end. The rank orders splices at one offset: (offset, rank, end, text).
Splice = tuple[int, int, int, str]

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']""")
_TEI_ROOTS = frozenset({"TEI", "TEI.2", "teiCorpus", "teiCorpus.2"})
_OTHER_FILES = {b"PK\x03\x04": "a ZIP archive or an office document", b"\x1f\x8b": "a gzip archive", b"%PDF": "a PDF"}
_MENDS = {
    "EntityRef": "Write a bare & as &amp;.",
    "xmlParseEntityRef": "Write a bare & as &amp;.",
    "Namespace prefix": "Declare the prefix with an xmlns attribute.",
    "not defined": "Declare it in the file, or write the character itself.",
    "Start tag expected": "This is not an XML file.",
    "declaration allowed only": "Nothing may come before <?xml, not even an empty line.",
    "invalid element name": "Write a bare < as &lt;.",
    "invalid Char value": "XML allows no control characters. Delete this one.",
    "Extra content": "A file has one root element. Put one around the others.",
    "Premature end": "The file is cut short, or an end tag is missing.",
    "AttValue": "Put the value between straight quotes.",
}


_KEEPS_TREE = ContextVar("keeps_tree", default=False)


@contextmanager
def keeping_trees(wanted: bool = True) -> Iterator[None]:
    """A file that is opened meanwhile keeps the tree from its check, which saves a caller who needs it a parse."""
    before = _KEEPS_TREE.set(wanted)
    try:
        yield
    finally:
        _KEEPS_TREE.reset(before)


class _Discard:
    """A parser target that builds no tree."""

    def close(self) -> None:
        return None


class _NothingOutside(etree.Resolver):
    """Without `collect_ids`, libxml2 loads DTDs whatever `load_dtd` says. Each one that it asks for is empty."""

    def resolve(self, system_url: str | None, public_id: str | None, context: object, /) -> Any:
        return self.resolve_string("", context)


class Surroundings(NamedTuple):
    """What a portion of a huge file must know of the rest."""

    documents_before: int = 0
    #: The generated ids that are pointed at from another portion than their own.
    pointed_at: frozenset[str] = frozenset()


class Source:
    """Well-formed XML text. A byte-order mark is its first character."""

    def __init__(self, text: str, codec: str, name: str) -> None:
        self.text = text
        self.codec = codec
        self.name = name
        self.entities = Entities(text)
        self.surroundings = Surroundings()
        self._kept: etree._Element | None = None

    @classmethod
    def from_bytes(cls, data: bytes, name: str, encoding: str | None = None) -> Source:
        check_size(len(data), name)
        if kind := next((kind for start, kind in _OTHER_FILES.items() if data.startswith(start)), None):
            raise DocumentError(f"this is {kind}, not an XML file", Place(name, 1))
        text, codec = decode_xml(data, name, encoding)
        if not codec.startswith(("utf-8", "utf-16", "utf-32")) and text.encode(codec, "replace") != data:
            raise DocumentError(f"the file would not come back byte for byte from {codec}", Place(name), _TO_UTF8)
        return cls(text, codec, name).checked(data if codec == "utf-8" else None)

    @classmethod
    def from_text(cls, text: str, name: str) -> Source:
        declared = _DECLARED.match(text[:200].removeprefix("\ufeff").encode("ascii", "replace"))
        codec = declared[1].decode() if declared else "utf-8"
        try:
            data = text.encode(codec, "xmlcharrefreplace")
        except LookupError:
            raise DocumentError(f'unknown encoding "{codec}"', Place(name, 1)) from None
        return cls.from_bytes(data, name, codec)

    def checked(self, utf8: bytes | None = None) -> Source:
        self.entities.check_growth(self.text, self.name)
        try:
            self._kept = self._parse(utf8, None if _KEEPS_TREE.get() else _Discard())
        except DocumentError:
            if "\n" not in self.text and "\r" in self.text:
                # libxml2 does not count lines that end in a carriage return alone.
                Source(self.text.replace("\r", "\n"), self.codec, self.name)._parse(None, _Discard())
            raise
        self.entities.warn_of_undeclared(self.text, self.name)
        return self

    def parse(self) -> etree._Element:
        root: etree._Element = self._parse(None, None) if self._kept is None else self._kept
        self._kept = None
        return root

    def _parse(self, utf8: bytes | None, target: Any) -> Any:
        parser = etree.XMLParser(
            encoding="utf-8",
            resolve_entities=False,
            no_network=True,
            load_dtd=False,
            huge_tree=True,
            collect_ids=False,
            target=target,
        )
        parser.resolvers.add(_NothingOutside())
        try:
            result = etree.fromstring(self.text.encode() if utf8 is None else utf8, parser)
        except etree.XMLSyntaxError as error:
            raise self._malformed(error.msg, *error.position) from None
        # With a target, lxml logs faults such as an undeclared prefix, and does not raise them.
        for fault in parser.error_log.filter_from_errors():
            if fault.type_name != "WAR_UNDECLARED_ENTITY":
                raise self._malformed(fault.message, fault.line, fault.column)
        return result

    def _malformed(self, message: str, line: int, column: int) -> DocumentError:
        if not self.text.removeprefix("\ufeff").strip():
            return DocumentError("the file is empty", Place(self.name, 1))
        message = re.sub(r",? line \d+, column \d+$", "", message).strip()
        lines = self.text.split("\n", line)
        place = Place(self.name, line, column or None, lines[line - 1].rstrip("\r") if 0 < line <= len(lines) else None)
        if "amplification" in message or "entity nesting" in message:
            return DocumentError("entities expand to many times the size of the file", place)
        if "depth" in message:
            return DocumentError(_TOO_DEEP, place)
        hint = next((mend for cause, mend in _MENDS.items() if cause in message), None)
        return DocumentError(f"malformed XML: {message}", place, hint)

    def to_bytes(self) -> bytes:
        return self.text.encode(self.codec, "xmlcharrefreplace")

    @cached_property
    def _outline(self) -> tuple[Node, list[Tag]]:
        # Annotating makes a document deeper, and it must still open.
        deepest = DEPTH_LIMIT * (3 if marks.ADDED in self.text else 1)
        # Reading takes a few calls for each level of elements.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 10 * deepest))
        try:
            return outline(self.text, self.entities.prolog_end, self.entities, deepest)
        except TooDeep as error:
            raise DocumentError(_TOO_DEEP, self.place(error.args[0])) from None

    @property
    def root(self) -> Node:
        return self._outline[0]

    @property
    def tags(self) -> list[Tag]:
        return self._outline[1]

    @cached_property
    def _root_tag(self) -> Tag:
        return root_tag(self.text, self.entities.prolog_end, self.entities)

    @cached_property
    def namespace(self) -> str:
        """The namespace of the root element, or nothing."""
        return self._root_tag.attributes.get(f"xmlns:{self._root_tag.prefix}".rstrip(":"), "")

    @cached_property
    def is_tei(self) -> bool:
        return self.namespace == TEI_NAMESPACE or self._root_tag.name in _TEI_ROOTS

    def string(self, node: Node) -> str:
        """All the text inside an element."""
        return self.entities.expand(self.text[node.inner : node.close])

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer(r"\r\n?|\n", self.text))]

    def place(self, offset: int) -> Place:
        line = bisect_right(self._line_starts, offset)
        return Place(self.name, line, offset - self._line_starts[line - 1] + 1)

    def lines(self, offsets: Sequence[int]) -> list[int]:
        """The line of each offset, counted in one sweep."""
        text, line, at, lines = self.text, 1, 0, {}
        has_returns = "\r" in text
        for offset in sorted(offsets):
            line += text.count("\n", at, offset)
            if has_returns:
                line += text.count("\r", at, offset) - text.count("\r\n", at, offset + 1)
            lines[offset], at = line, offset
        return [lines[offset] for offset in offsets]

    def spliced(self, splices: Iterable[Splice]) -> Source:
        """A source with these changes. A splice inside text that an earlier one replaced goes with that text."""
        text, at, parts = self.text, 0, []
        for start, _, end, new in sorted(splices):
            if start >= at:
                parts.append(text[at:start])
                parts.append(new)
                at = end
        if not parts:
            return self
        parts.append(text[at:])
        changed = Source("".join(parts), self.codec, self.name)
        changed.surroundings = self.surroundings
        return changed


_TO_UTF8 = "Convert it to UTF-8 first."
_TOO_DEEP = f"elements nest more than {DEPTH_LIMIT} deep"


def decode_xml(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text of an XML file, well formed or not, and its codec."""
    declared = _DECLARED.match(data)
    mend = "If it is, correct the XML declaration, or give the option --encoding {}"
    return decode(data, name, DocumentError, mend, declared[1].decode() if declared else None, encoding)


def check_size(size: int, name: str) -> None:
    if size > SIZE_LIMIT:
        raise DocumentError(f"the file is larger than {SIZE_LIMIT // 2**30} GiB", Place(name), "Split it into texts.")

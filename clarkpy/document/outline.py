"""Find where each element stands in the source text, which lxml does not tell."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import attrgetter

from clarkpy.document.entities import Entities

_INSIDE_TAG = r"""(?:[^>"']++|"[^"]*+"|'[^']*+')*+"""
# An element that holds only text is taken in one step, since most elements of a corpus are tokens.
_MARKUP = re.compile(
    rf"<(?:([^!?/]{_INSIDE_TAG})>(?:(?<!/>)[^<]*+(</)[^>]*+>)?|(/)[^>]*+>|!--.*?-->|!\[CDATA\[.*?]]>|\?.*?\?>)", re.S
)
#: Content that is nothing but tokens of plain text and white space, with its end tag.
_ROW = re.compile(r"(?>(?:\s*+<(?:w|pc)(?=[ >])[^>]*+(?<!/)>[^<>&]*+</[^>]*+>){4,})\s*+(</)[^>]*+>", re.A)
_START_TAG = re.compile(rf"<[^!?/]{_INSIDE_TAG}>")
_NAME = re.compile(r"[^ \t\r\n/]+")
ATTRIBUTE = re.compile(r"""[ \t\r\n]+([^ \t\r\n=]+)[ \t\r\n]*=[ \t\r\n]*("[^"]*"|'[^']*')""")


class Tag:
    """What stands between `<` and `>` in a start tag. Tags that are spelled alike share one object."""

    __slots__ = ("_attributes", "_entities", "empty", "length", "name", "prefix", "qualified", "source")

    def __init__(self, source: str, entities: Entities) -> None:
        self.source = source
        self.length = len(source) + 2
        self.empty = source[-1] == "/"
        #: `prefix` is the namespace prefix with its colon, or nothing.
        self.qualified, self.prefix, self.name = _names(source.partition(" ")[0])
        self._entities = entities
        self._attributes: dict[str, str] | None = None

    @property
    def attributes(self) -> dict[str, str]:
        if self._attributes is None:
            self._attributes = {name: value[1:-1] for name, value in ATTRIBUTE.findall(self.source)}
            if "&" in self.source:
                self._attributes = {name: self._entities.expand(value) for name, value in self._attributes.items()}
        return self._attributes


@lru_cache(maxsize=1000)
def _names(beginning: str) -> tuple[str, str, str]:
    qualified = _NAME.findall(beginning, 0, 200)[0]
    prefix, colon, name = qualified.rpartition(":")
    return qualified, prefix + colon, name


class Node:
    """An element: its start tag at `start`, its content from `inner` to `close`, and its `end`."""

    __slots__ = ("children", "close", "end", "inner", "parent", "start", "tag")

    def __init__(self, tag: Tag, parent: Node | None, start: int, close: int, end: int) -> None:
        self.tag = tag
        self.parent = parent
        self.start = start
        self.inner = start + tag.length
        self.close = close
        self.end = end
        self.children: Sequence[Node] = ()

    def get(self, attribute: str, default: str = "") -> str:
        return self.tag.attributes.get(attribute, default)

    def walk(self) -> Iterator[Node]:
        """This element and all below it, in document order."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.children)

    def lineage(self) -> Iterator[Node]:
        """This element, then its ancestors."""
        node: Node | None = self
        while node is not None:
            yield node
            node = node.parent

    def gaps(self) -> Iterator[tuple[int, int]]:
        """The stretches of content before, between and after the children."""
        at = self.inner
        for child in self.children:
            yield at, child.start
            at = child.end
        yield at, self.close


class Row(Node):
    """An element that holds only tokens. They are most of a corpus, so they get nodes only when these are asked for."""

    __slots__ = ("_children", "_scanner")

    def __init__(self, tag: Tag, parent: Node | None, start: int, close: int, end: int, scanner: Scanner) -> None:
        self.tag, self.parent, self.start, self.inner = tag, parent, start, start + tag.length
        self.close, self.end, self._scanner = close, end, scanner
        self._children: Sequence[Node] = ()

    @property
    def children(self) -> Sequence[Node]:  # type: ignore[override]
        if not self._children:
            self._children = self._scanner.elements(self.inner, self.close, self, 1)
        return self._children

    def tag_of(self, source: str) -> Tag:
        return self._scanner.tags[source]

    def child_at(self, start: int) -> Node:
        return self.children[bisect_left(self.children, start, key=attrgetter("start"))]


class TooDeep(Exception):
    """Elements nest past the limit at the offset in `args`."""


class _Tags(dict[str, Tag]):
    def __init__(self, entities: Entities) -> None:
        self._entities = entities

    def __missing__(self, source: str) -> Tag:
        self[source] = tag = Tag(source, self._entities)
        return tag


class Scanner:
    """Finds the elements of a well-formed text."""

    def __init__(self, text: str, entities: Entities) -> None:
        self._text = text
        self.tags = _Tags(entities)

    def elements(self, at: int, end: int, parent: Node | None, deepest: int) -> list[Node]:
        text, tags, search = self._text, self.tags, _MARKUP.search
        top: list[Node] = []
        siblings = top
        stack: list[list[Node]] = []
        while found := search(text, at, end):
            begin, at = found.span()
            if source := found[1]:
                tag = tags[source]
                if (close := found.start(2)) >= 0:
                    siblings.append(Node(tag, parent, begin, close, at))
                elif tag.empty:
                    siblings.append(Node(tag, parent, begin, at, at))
                elif len(stack) >= deepest:
                    raise TooDeep(begin)
                elif row := _ROW.match(text, at):
                    at = row.end()
                    siblings.append(Row(tag, parent, begin, row.start(1), at, self))
                else:
                    siblings.append(parent := Node(tag, parent, begin, at, at))
                    stack.append(siblings)
                    parent.children = siblings = []
            elif found[3] and parent is not None:
                parent.close, parent.end = begin, at
                parent, siblings = parent.parent, stack.pop()
        return top


def root_tag(text: str, start: int, entities: Entities) -> Tag:
    return Tag(next(found[1] for found in _MARKUP.finditer(text, start) if found[1]), entities)


def is_in_start_tag(text: str, offset: int) -> bool:
    """It may also say so of what only looks like a tag, in a comment or the like."""
    found = _START_TAG.match(text, max(text.rfind("<", 0, offset), 0))
    return found is not None and found.start() < offset < found.end()


def starts_of(text: str, start: int, names: Iterable[str]) -> list[int]:
    """Where the elements with these local names start, at a fraction of the cost of an outline."""
    name = rf"(?:{'|'.join(map(re.escape, names))})[ \t\r\n/>]"
    tags = re.compile(rf"<(?:{name}|(!--.*?-->|!\[CDATA\[.*?]]>|\?.*?\?>)|[^ \t\r\n/>:]++:{name})", re.S)
    return [found.start() for found in tags.finditer(text, start) if not found.lastindex]


def outline(text: str, start: int, entities: Entities, deepest: int) -> tuple[Node, list[Tag]]:
    """The root element of a document whose prolog ends at `start`, and its distinct tags, apart from those in rows."""
    scanner = Scanner(text, entities)
    return scanner.elements(start, len(text), None, deepest)[0], list(scanner.tags.values())

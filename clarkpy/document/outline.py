"""Find where each element stands in the source text, which lxml does not tell."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from clarkpy.document.entities import Entities

_INSIDE_TAG = r"""(?:[^>"']++|"[^"]*+"|'[^']*+')*+"""
# An element that holds only text is taken in one step, since most elements of a corpus are tokens.
_MARKUP = re.compile(
    rf"<(?:([^!?/]{_INSIDE_TAG})>(?:(?<!/>)[^<]*+(</)[^>]*+>)?|(/)[^>]*+>|!--.*?-->|!\[CDATA\[.*?]]>|\?.*?\?>)", re.S
)
_NAME = re.compile(r"[^ \t\r\n/]+")
ATTRIBUTE = re.compile(r"""[ \t\r\n]+([^ \t\r\n=]+)[ \t\r\n]*=[ \t\r\n]*("[^"]*"|'[^']*')""")


class Tag:
    """What stands between `<` and `>` in a start tag. Tags that are spelled alike share one object."""

    def __init__(self, source: str, entities: Entities) -> None:
        self.source = source
        self.length = len(source) + 2
        self.empty = source[-1] == "/"
        self.qualified: str = _NAME.findall(source, 0, 200)[0]
        self.name = self.qualified.rpartition(":")[2]
        self._entities = entities

    @property
    def prefix(self) -> str:
        """The namespace prefix with its colon, or nothing."""
        return self.qualified.removesuffix(self.name)

    @cached_property
    def attributes(self) -> dict[str, str]:
        pairs = ATTRIBUTE.findall(self.source)
        if "&" in self.source:
            return {name: self._entities.expand(value[1:-1]) for name, value in pairs}
        return {name: value[1:-1] for name, value in pairs}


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


class TooDeep(Exception):
    """Elements nest past the limit at the offset in `args`."""


def outline(text: str, start: int, entities: Entities, deepest: int) -> tuple[Node, list[Tag]]:
    """The root element and the distinct tags of a well-formed document whose prolog ends at `start`."""
    tags: dict[str, Tag] = {}
    top: list[Node] = []
    siblings = top
    parent: Node | None = None
    stack: list[list[Node]] = []
    for found in _MARKUP.finditer(text, start):
        source = found[1]
        if source:
            tag = tags.get(source)
            if tag is None:
                tag = tags[source] = Tag(source, entities)
            begin, end = found.span()
            close = found.start(2)
            if close >= 0:
                siblings.append(Node(tag, parent, begin, close, end))
                continue
            node = Node(tag, parent, begin, end, end)
            siblings.append(node)
            if not tag.empty:
                stack.append(siblings)
                if len(stack) > deepest:
                    raise TooDeep(begin)
                node.children = siblings = []
                parent = node
        elif found[3] and parent is not None:
            parent.close, parent.end = found.span()
            parent, siblings = parent.parent, stack.pop()
    return top[0], list(tags.values())

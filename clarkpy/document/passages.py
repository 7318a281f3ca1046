"""The text of an element as a person reads it, its keys, and the text around it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path

from lxml.etree import _Element as Element

from clarkpy.document.items import Item, Token, key_of, phrases_in, text_of
from clarkpy.document.layouts import read_keys
from clarkpy.document.outline import Node
from clarkpy.document.profile import TOKEN_ROLES, Profile
from clarkpy.document.reader import read
from clarkpy.document.reading import Reading
from clarkpy.document.source import Source
from clarkpy.document.tokenizer import SPELLINGS, normal_form
from clarkpy.document.view import View

_LINKS = frozenset({"part", "next", "prev"})
_ID = "{http://www.w3.org/XML/1998/namespace}id"


class Index:
    """The tokens of a reading, by their place in the source and in their text."""

    def __init__(self, reading: Reading) -> None:
        self._order = {text: index for index, text in enumerate(reading.texts)}
        self._texts = {text: [token for unit in text.units for token in unit.tokens()] for text in reading.texts}
        self._tokens = [(token, text) for text, tokens in self._texts.items() for token in tokens]
        self._tokens.sort(key=lambda pair: pair[0].start)
        self._starts = [token.start for token, _ in self._tokens]

    @cached_property
    def items(self) -> dict[Node, Item]:
        """The token, phrase or sentence that each element is, or is a piece of."""
        units = [unit for text in self._texts for unit in text.units]
        every = (item for unit in units for item in (unit, *(p for _, p in phrases_in(unit)), *unit.tokens()))
        return {node: item for item in every for node in item.nodes}

    @cached_property
    def _places(self) -> dict[Token, tuple[list[Token], int]]:
        return {token: (tokens, at) for tokens in self._texts.values() for at, token in enumerate(tokens)}

    def runs(self, node: Node) -> list[Sequence[Token]]:
        """An element's tokens, block by block and without its notes. None, if it is not read or cuts a word."""
        if (item := self.items.get(node)) is not None:
            return [item.tokens()]
        inside = self._tokens[bisect_left(self._starts, node.start) : bisect_left(self._starts, node.end)]
        if not inside or inside[-1][0].end > node.end or self._starts_in_word(node):
            return []
        running = [pair for pair in inside if not pair[1].aside or pair[1].node.start <= node.start] or inside
        running.sort(key=lambda pair: self._order[pair[1]])
        return [[token for token, _ in group] for _, group in groupby(running, lambda pair: pair[1])]

    def _starts_in_word(self, node: Node) -> bool:
        index = bisect_left(self._starts, node.start)
        return index > 0 and any(node.start < start < node.end for start, _, _ in self._tokens[index - 1][0].pieces)

    def around(self, first: Token, last: Token, width: int) -> tuple[str, str]:
        """Up to `width` characters of their block on each side of some tokens, with any space that parts them."""
        tokens, at = self._places[first]
        left = "".join([token.text + " " * token.space for token in tokens[max(at - width, 0) : at]])
        tokens, at = self._places[last]
        right = (" " * last.space + text_of(tokens[at + 1 : at + 1 + width])).rstrip()
        return left[max(len(left) - width, 0) :], right[:width]

    def beside(self, node: Node, width: int) -> tuple[str, str]:
        """The same for an element. One that has no tokens of its own stands between those of its block."""
        if tokens := [token for run in self.runs(node) for token in run]:
            return self.around(tokens[0], tokens[-1], width)
        at, above = bisect_left(self._starts, node.start), set(node.lineage())
        near = self._tokens[max(at - 1, 0) : at + 1]
        token = next((token for token, text in near if text.node in above), None)
        if token is None:
            return "", ""
        left, right = self.around(token, token, width)
        if token.start >= node.start:
            return left, (token.text + right)[:width]
        return (left + token.text + " " * token.space)[-width:], right


class Passages:
    """The document is read only when an answer needs that."""

    def __init__(self, source: Source, nodes: Callable[[], Mapping[Element, Node]], overlay: Path | None) -> None:
        self.overlay = overlay
        self._source, self._nodes = source, nodes
        self._profile = profile = Profile.load(source.is_tei, overlay)
        names = {name for name, role in profile.roles.items() if role in TOKEN_ROLES} - profile.conditions.keys()
        self._token_tags = {f"{{{source.namespace}}}{name}" if source.namespace else name for name in names}

    @cached_property
    def index(self) -> Index:
        return Index(read(self._source, View(reading=self.overlay)))

    @cached_property
    def _linked(self) -> set[str]:
        links = (re.findall(rf"""{link}\s*=\s*["']([^"']*)""", self._source.text) for link in ("next", "prev"))
        return {self._source.entities.expand(target)[1:] for targets in links for target in targets}

    def _may_be_piece(self, element: Element) -> bool:
        names = element.keys()
        return not _LINKS.isdisjoint(names) or (_ID in names and element.get(_ID) in self._linked)

    def whole(self, element: Element) -> Item | None:
        """The item of which an element is one of several pieces."""
        item = self.index.items.get(self._nodes()[element]) if self._may_be_piece(element) else None
        return item if item and len(item.nodes) > 1 else None

    def _plain_token(self, element: Element) -> str:
        """The text of a whole token with no markup in it, which reads as it is written wherever it stands."""
        if element.tag in self._token_tags and not len(element) and not self._may_be_piece(element):
            written = element.text or ""
            if written.isalnum() or SPELLINGS[written][0] == written:
                return written
        return ""

    def text(self, element: Element) -> str:
        """Linked pieces give the whole; notes inside are left out; what is not read gives its plain text."""
        return self._plain_token(element) or self.text_as_read(self._nodes()[element])

    def text_as_read(self, node: Node) -> str:
        runs = self.index.runs(node)
        return " ".join(map(text_of, runs)) if runs else " ".join(self._source.string(node).split())

    def key(self, element: Element, key: str) -> str:
        """The form, tag or lemma, as a rule's markup would get it for the element."""
        if key == "form":
            return normal_form(self._plain_token(element)) or " ".join(map(normal_form, self.text(element).split()))
        node = self._nodes()[element]
        item = self.index.items.get(node)
        if items := [item] if item else [token for run in self.index.runs(node) for token in run]:
            return key_of(items, key)
        # Such as a word inside a multiword token.
        keys = read_keys(node, False, self._profile, self._source)
        return keys.tag if key == "tag" else keys.lemma

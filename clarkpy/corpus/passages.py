"""The text of an element as a person reads it."""

from __future__ import annotations

from bisect import bisect_left
from itertools import groupby

from clarkpy.document.items import Item, Text, Token, phrases_in, text_of
from clarkpy.document.outline import Node
from clarkpy.document.reading import Reading


class Passages:
    def __init__(self, reading: Reading) -> None:
        self._source = reading.source
        self._order = {text: index for index, text in enumerate(reading.texts)}
        self._tokens: list[tuple[Token, Text]] = []
        #: The token, phrase or sentence that each element is, or is a piece of.
        self.items: dict[Node, Item] = {}
        for text in reading.texts:
            for unit in text.units:
                tokens = unit.tokens()
                self._tokens += [(token, text) for token in tokens]
                for item in (unit, *(phrase for _, phrase in phrases_in(unit)), *tokens):
                    self.items.update(dict.fromkeys(item.nodes, item))
        self._tokens.sort(key=lambda pair: pair[0].start)
        self._starts = [token.start for token, _ in self._tokens]

    def text(self, node: Node) -> str:
        """Linked pieces give the whole; notes inside are left out; what is not read gives its plain text."""
        if (item := self.items.get(node)) is not None:
            return text_of(item.tokens())
        inside = self._tokens[bisect_left(self._starts, node.start) : bisect_left(self._starts, node.end)]
        if not inside or inside[-1][0].end > node.end or self._starts_in_word(node):
            return " ".join(self._source.string(node).split())
        running = [pair for pair in inside if not pair[1].aside or pair[1].node.start <= node.start] or inside
        running.sort(key=lambda pair: self._order[pair[1]])
        return " ".join(text_of(token for token, _ in group) for _, group in groupby(running, lambda pair: pair[1]))

    def _starts_in_word(self, node: Node) -> bool:
        index = bisect_left(self._starts, node.start)
        return index > 0 and any(node.start < start < node.end for start, _, _ in self._tokens[index - 1][0].pieces)

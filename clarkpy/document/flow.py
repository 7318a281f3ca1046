"""Build the units and items of one running text, as the reader meets its parts."""

from __future__ import annotations

from itertools import pairwise

from clarkpy.document.items import Item, Phrase, Text, Token, Unit
from clarkpy.document.outline import Node
from clarkpy.document.reading import Reading
from clarkpy.document.stretch import Stretch, is_dividing, starts_anew
from clarkpy.document.tokenizer import SPELLINGS


class Flow:
    def __init__(self, reading: Reading, node: Node, document: Node, aside: bool) -> None:
        self._reading = reading
        self.stretch = Stretch()
        #: Whether no bare text is waiting, so that a token can simply be appended.
        self.idle = True
        #: The phrases and the sentence that are open, each with the list that it stands in.
        self._open: list[tuple[Phrase, list[Item]]] = []
        #: The extents of the open elements that are looked through.
        self.extents: list[list[int]] = []
        #: The mark that tokens have without showing it.
        self.token_mark = ""
        self.broken = False
        #: The tokens right before something that is not read.
        self._seams: set[Token] = set()
        self.last = Token("", "", 0, "", 0, 0, None)
        self.items: list[Item] = []
        self.text = Text(node, document, aside)
        reading.texts.append(self.text)

    @property
    def inside_item(self) -> bool:
        return bool(self._open)

    @property
    def is_empty(self) -> bool:
        return not (self.items or self.text.units or any(s.text.strip() for s in self.stretch.segments))

    def add_source(self, start: int, end: int, home: Node) -> None:
        source = self._reading.source
        for text, first, last, atomic in source.entities.segments(source.text, start, end):
            self.add_text(text, first, last, home, atomic)

    def add_text(self, text: str, start: int, end: int, home: Node, atomic: bool) -> None:
        self.idle = False
        self.stretch.add(text, start, end, home, atomic)
        if self.extents and (solid := text.strip()):
            if not atomic:
                start += len(text) - len(text.lstrip())
                end = start + len(solid)
            self.extend(start, end)

    def extend(self, start: int, end: int) -> None:
        for extent in self.extents:
            extent[:] = extent[0] if extent else start, end

    def space(self) -> None:
        self.idle = False
        self.stretch.space()

    def seam(self) -> None:
        """Step over something. The word goes on after it, unless a capital starts another."""
        if self.stretch.segments:
            self.stretch.at_seam = True
        elif not self.last.space:
            self._seams.add(self.last)

    def line_break(self, parts_words: bool, certain: bool) -> None:
        if not (parts_words or certain):
            self.seam()
        self.idle, self.broken = False, True
        self.stretch.line_break(parts_words, certain)
        if certain and not self.stretch.segments:
            self.last.space = False

    def settle(self) -> None:
        """Turn the waiting text into tokens."""
        if self.idle:
            return
        text = self.stretch.text()
        if text[:1].isspace():
            self.last.space = True
        if text and (tokens := self.stretch.tokens(text, self._reading.view.tokenizer)):
            self.items += tokens
            self.last = tokens[-1]
        if self.stretch.at_seam and not self.last.space:
            self._seams.add(self.last)
        self.stretch.clear()
        self.idle = True

    def add_token(self, token: Token) -> Token:
        """Append a token that is an element, or join it to the piece before it. Return the token that holds it."""
        self.settle()
        if self.extents:
            self.extend(token.start, token.end)
        before = self.items[-1] if self.items else None
        if isinstance(before, Token) and _continues(before, token.nodes[0]):
            kept = before.text[:-1] if self.broken and is_dividing(before.text, token.text) else before.text
            was_tagged = before.label != SPELLINGS[before.text][3]
            before.text, before.form, kind, label = SPELLINGS[kept + token.text]
            if not was_tagged:
                before.kind, before.label = kind, label
            before.space = token.space
            _add_piece(before, token.nodes[0])
            token = before
        else:
            self.items.append(token)
        self.last, self.broken = token, False
        return token

    def open_phrase(self, phrase: Phrase, node: Node) -> Phrase:
        """Go into a phrase, or back into the one before if this element is its next piece."""
        self.settle()
        before = self.items[-1] if self.items else None
        if isinstance(before, Phrase) and _continues(before, node):
            phrase = before
        else:
            self.items.append(phrase)
        return self._enter(phrase, node)

    def open_sentence(self, sentence: Unit, node: Node) -> Phrase:
        self.end_unit()
        units = self.text.units
        if not (units and _continues(units[-1], node)):
            units.append(sentence)
        return self._enter(units[-1], node)

    def _enter(self, phrase: Phrase, node: Node) -> Phrase:
        _add_piece(phrase, node)
        self._open.append((phrase, self.items))
        self.items = phrase.items
        return phrase

    def close(self) -> None:
        self.settle()
        phrase, self.items = self._open.pop()
        if self.extents:
            self.extend(phrase.nodes[-1].start, phrase.nodes[-1].end)

    def end_unit(self) -> None:
        """Make a unit of the items that stand in no sentence."""
        self.settle()
        if self.items:
            unit = Unit("", {}, self.items)
            unit.start, unit.end = self.items[0].start, self.items[-1].end
            self.text.units.append(unit)
            self.items = []

    def end_text(self) -> None:
        """A block interrupts the text. No new element may reach across it."""
        self.end_unit()
        self.last.space = True
        if self._seams:
            for token, following in pairwise(token for unit in self.text.units for token in unit.tokens()):
                token.space |= token in self._seams and starts_anew(token.text, following.text)
            self._seams.clear()
        for extent in self.extents:
            extent[:] = -1, -1

    def resume(self) -> None:
        self.text = Text(self.text.node, self.text.document, self.text.aside)
        self._reading.texts.append(self.text)


def _continues(before: Item, node: Node) -> bool:
    """Whether an element is the next piece of the item before it."""
    if "=" not in node.tag.source or not before.nodes or before.nodes[-1].tag.name != node.tag.name:
        return False
    last = before.nodes[-1]
    if last.get("part") in ("I", "M") and node.get("part") in ("M", "F"):
        return True
    return any(a.get(link) == "#" + b.get("xml:id", " ") for a, link, b in ((last, "next", node), (node, "prev", last)))


def _add_piece(item: Item, node: Node) -> None:
    if item.nodes:
        item.occupy([*item.pieces, (node.start, node.end, node.parent or node)])
    else:
        item.start, item.end, item.home = node.start, node.end, node.parent or node
    item.nodes = (*item.nodes, node)

"""An open document, its pages, and the part of a long one that the preview works on."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

from clarkpy.cascade.cascade import Cascade
from clarkpy.cascade.grammar import Grammar
from clarkpy.document import marks
from clarkpy.document.document import Document, draft_of
from clarkpy.document.outline import Node
from clarkpy.document.reader import read
from clarkpy.document.source import Source
from clarkpy.document.view import View
from clarkpy.errors import Place, warn
from clarkpy.workbench.positions import Positions

#: A page ends with the block in which it reaches this many characters of tokens.
PAGE_LENGTH = 6000
#: A longer document is annotated this many pages at a time, so that the preview keeps up with the typing.
PAGES_AT_ONCE = 6


@dataclass(eq=False)
class Opened:
    """A document as it is on disk, or a pasted text."""

    source: Source
    version: str | None = None
    is_writable: bool = False
    #: Of a part: what is added to its positions to give those of the whole.
    shift: int = 0

    @cached_property
    def positions(self) -> Positions:
        return Positions(self.source.text, self.shift)

    @cached_property
    def _stripped(self) -> Opened:
        document = Document(self.source)
        document.strip()
        return Opened(draft_of(document).source)

    def input_of(self, subject: Cascade | Grammar) -> Opened:
        """A cascade would skip what it has finished, and no edit would show. So it starts anew, as with `--redo`."""
        is_done = isinstance(subject, Cascade) and marks.finished_by(subject.name) in self.source.text
        return self._stripped if is_done else self

    @cached_property
    def _breaks(self) -> list[Node]:
        """The blocks that start a page after the first."""
        breaks, length, reach = [], 0, 0
        for text in read(self.source, View()).texts:
            if length >= PAGE_LENGTH and text.units and not text.aside and text.node.start >= reach:
                breaks.append(text.node)
                length = 0
            length += sum(len(token.text) for unit in text.units for token in unit.tokens())
            reach = max([reach, *(unit.end for unit in text.units)])
        return breaks

    @property
    def pages(self) -> int:
        return len(self._breaks) + 1

    def page_at(self, position: int) -> int:
        return bisect_right(self._breaks, position, key=lambda node: self.positions.at(node.start))

    def around(self, page: int) -> Opened:
        """The whole of a short document; of a long one, some pages inside the tags that are open there."""
        if self.pages <= PAGES_AT_ONCE:
            return self
        first = min(max(page - PAGES_AT_ONCE + 2, 0), self.pages - PAGES_AT_ONCE)
        after = first + PAGES_AT_ONCE
        message = (
            f"the document is long, so only pages {first + 1} to {after} are annotated here; "
            "a name that rests on a mention elsewhere may differ from that of a whole run"
        )
        warn(message, Place())
        text, root = self.source.text, self.source.root
        head, start, end, tail = "", 0, len(text), ""
        if first:
            node, *above = self._breaks[first - 1].lineage()
            head, start = text[: root.start] + "".join(text[a.start : a.inner] for a in reversed(above)), node.start
        if after < self.pages:
            node, *above = self._breaks[after - 1].lineage()
            end, tail = node.start, "".join(text[a.close : a.end] for a in above)
        # Line ends in a comment keep the numbers of the lines, which messages give.
        skipped = text.count("\n", 0, start) - head.count("\n")
        head += "<!--" + "\n" * skipped + "-->" if skipped else ""
        shift = self.positions.at(start) - Positions(head).at(len(head))
        return Opened(Source(head + text[start:end] + tail, self.source.codec, self.source.name), shift=shift)

"""An expression as it was written. Compiled rules keep these, so they stand apart from the slow-loading parser."""

from __future__ import annotations

import re
from typing import NamedTuple

from clarkpy.errors import Place
from clarkpy.notations.passage import Passage
from clarkpy.notations.quoting import quotation

QUOTED = re.compile(r'"(?:[^"^]|\^.)*"|/(?:[^/\\]|\\.)+/|"')


class Syntax(NamedTuple):
    """A node of an expression, with its place in the passage that it was read from."""

    kind: str
    text: str
    parts: tuple[Syntax, ...]
    at: int


class Written(NamedTuple):
    """An expression, with the passage that it was read from."""

    syntax: Syntax
    passage: Passage

    def quote(self) -> tuple[str, Place]:
        nodes = [self.syntax]
        for node in nodes:
            nodes += node.parts
        start, end = min(node.at for node in nodes), max(node.at + len(node.text) for node in nodes)
        return quotation(self.passage.file, self.passage.offset + start, self.passage.offset + end, QUOTED)

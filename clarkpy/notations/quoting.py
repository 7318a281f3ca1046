"""Find a part of a rule again in its file, to quote it as it was written."""

from __future__ import annotations

import re

from clarkpy.errors import Place
from clarkpy.notations.passage import GrammarFile

_CLOSING = re.compile(r"\s*[])>]")


def quotation(file: GrammarFile, start: int, end: int, literal: re.Pattern[str]) -> tuple[str, Place]:
    """The text from one word to another, with the brackets that it leaves open. Those in a `literal` do not count."""
    text = "\n".join(file.lines)
    depth = 0
    for sign in literal.sub("", text[start:end]):
        depth += (sign in "[(<") - (sign in "])>")
        if depth < 0:
            start, depth = max(len(text[:start].rstrip()) - 1, 0), 0
    while depth and (closing := _CLOSING.match(text, end)):
        end, depth = closing.end(), depth - 1
    return " ".join(text[start:end].split()), file.place(start)

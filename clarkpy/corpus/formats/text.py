"""Read plain text as paragraphs, with all its white space where it was."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from clarkpy.corpus.formats.lines import Line
from clarkpy.corpus.formats.writing import element, escape

#: No editor wraps its lines at a greater width.
_WIDEST = 120
_PARAGRAPH = {"lines": re.compile(r"(\S(?:.*\S)?)"), "blank-lines": re.compile(r"(\S(?:.*\S)?(?:[^\S\n]*\n.*\S)*)")}


def read_text(lines: list[Line], paragraphs: str | None = None) -> Iterator[str]:
    """One `doc`. `paragraphs` says what parts them: `lines` or `blank-lines`."""
    if text := "\n".join(line.text for line in lines).strip():
        parts = _PARAGRAPH[paragraphs or parted_by(text)].split(escape(text))
        parts[1::2] = [f"<p>{paragraph}</p>" for paragraph in parts[1::2]]
        yield element("doc", {}, "\n" + "".join(parts) + "\n")


def parted_by(text: str) -> str:
    """Whether each line is a paragraph, or the lines are wrapped."""
    lines = [line.strip() for line in text.strip().split("\n")]
    pairs = [(line, following) for line, following in pairwise(lines) if line and following]
    if 10 * sum(len(line) > _WIDEST for line, _ in pairs) > len(pairs):
        return "lines"
    runs_on = 4 * sum(following[0].islower() for _, following in pairs) > len(pairs)
    return "blank-lines" if runs_on or not all(lines) else "lines"

"""Find the stretch of a document that a user means: by line and column, by XPath, or by its words."""

from __future__ import annotations

import re
from itertools import islice
from pathlib import Path

from clarkpy.corpus.formats.lines import numbered_lines
from clarkpy.document.document import Document, draft_of
from clarkpy.document.source import Source
from clarkpy.document.tags import escape_text, escape_value
from clarkpy.document.xpath import XPath
from clarkpy.errors import DocumentError, GrammarError, Place
from clarkpy.evaluation.explanation.anchor import Characters
from clarkpy.files import read_bytes

Stretch = tuple[int, int]
_NAMED = {"&": "|amp", "<": "|lt", ">": "|gt", '"': "|quot", "'": "|apos"}


def sentence_document(text: str, language: str = "") -> Document:
    """Plain text, or XML if it starts with a tag."""
    content = text if re.match(r"\s*<[^\W\d].*>", text, re.S) else escape_text(text)
    declared = f' xml:lang="{escape_value(language)}"' if language else ""
    return Document.parse(f"<text{declared}><p>{content}</p></text>", name="the sentence")


def at_line(source: Source, line: int, column: int | None = None) -> Stretch:
    """The text of a line, or the word at a column. A line or column with only a start tag stands for its element."""
    starts = [0, *(found.end() for found in re.finditer(r"\r\n?|\n", source.text)), len(source.text)]
    if not 0 < line < len(starts) or starts[line - 1] == len(source.text):
        last = source.place(len(source.text) - 1).line
        raise DocumentError(f"there is no line {line}", Place(source.name), f"The lines are 1 to {last}.")
    start, end = starts[line - 1] + (line == 1 and source.text.startswith("\ufeff")), starts[line]
    if column is not None:
        if not 0 < column <= end - start:
            raise DocumentError(f"the line has no column {column}", Place(source.name, line))
        start += column - 1
        node = next((node for node in source.root.walk() if node.start <= start < node.inner), None)
        return (node.start, node.end) if node else (start, start)
    characters = Characters(source)
    if not characters.text[characters.number(start) : characters.number(end)].strip():
        node = next((node for node in source.root.walk() if start <= node.start < end), None)
        return (node.start, node.end) if node else (start, end)
    return start, end


def in_text(source: Source, file: Path, encoding: str | None, line: int, column: int | None = None) -> Stretch:
    """As `at_line`, for a file of plain text that `source` was made from."""
    lines = [found.text for found in numbered_lines(read_bytes(file, DocumentError), str(file), encoding, True)]
    if not 0 < line <= len(lines) or not lines[line - 1][(column or 1) - 1 :].strip() or column == 0:
        raise DocumentError("there is no text at this place", Place(str(file), line, column))
    before = len("".join(" ".join([*lines[: line - 1], lines[line - 1][: (column or 1) - 1]]).split()))
    length = 1 if column else len("".join(lines[line - 1].split()))
    characters = Characters(source)
    signs = list(islice(re.finditer(r"&[^;]+;|\S", characters.text), before, before + length))
    return characters.offset(signs[0].start()), characters.offset(signs[-1].end() - 1) + 1


def selected(document: Document, expression: str) -> list[Stretch]:
    tree = draft_of(document).tree()
    nodes = [tree.nodes[element] for element in XPath(expression).select_elements(tree)]
    if not nodes:
        raise DocumentError(f"{expression} selects no element", Place(draft_of(document).name))
    return [(node.start, node.end) for node in nodes]


def of_words(source: Source, words: str, within: Stretch) -> list[Stretch]:
    """Where they stand, whatever markup and white space is between them. Whole words are preferred."""
    if not (signs := "".join(words.split())):
        raise GrammarError("--on needs some words")
    characters = Characters(source)
    first, last = map(characters.number, within)
    pattern = r"\s*".join(
        f"(?:&(?i:#x0*{ord(sign):x}|#0*{ord(sign)}{_NAMED.get(sign, '')});|{re.escape(sign)})" for sign in signs
    )
    for expression in (rf"(?<!\w){pattern}(?!\w)", pattern):
        if found := list(re.compile(expression).finditer(characters.text, first, last)):
            return [(characters.offset(one.start()), characters.offset(one.end() - 1) + 1) for one in found]
    raise DocumentError(f'the words "{words}" are not there', Place(source.name), "Spell them as the text does.")

"""Cut a `.clark` file into directives and rules, with its includes in place."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from clarkpy.errors import Place
from clarkpy.files import read_text
from clarkpy.notations.directives import Statement, is_first_read
from clarkpy.notations.passage import GrammarFile, Passage

_BEFORE_COMMENT = re.compile(r"""(?:"[^"]*"|'[^']*'|[^#]|(?<=\S)#)*+""")
#: In other directives a hash is text, or the parser of expressions sees to it.
_PLAIN = {
    "include", "list", "tokenizer", "rule", "priority", "value", "within",
    "direction", "match", "case", "spaces", "repeat",
}  # fmt: skip


def statements(
    text: str, name: str, folder: Path, seen: set[Path], origins: Sequence[Place] = ()
) -> Iterator[Statement]:
    """`seen` holds the files read so far: one that is included again adds nothing."""
    for passage in _logical_lines(GrammarFile(name, text, origins)):
        directive = re.match(r"@([\w-]*)", passage.text)
        if not directive:
            yield Statement("", passage, passage, folder)
            continue
        content = passage.cut(directive.end())
        is_plain = directive[1] in _PLAIN or (directive[1] == "filter" and content.text.startswith("//"))
        if is_plain and (kept := _BEFORE_COMMENT.match(content.text)):
            content = content.cut(0, kept.end())
        statement = Statement(directive[1] or "@", content, passage, folder)
        if statement.directive != "include":
            yield statement
        elif is_first_read(path := statement.file(), seen):
            yield from statements(read_text(path), str(path), path.parent, seen)


def _logical_lines(file: GrammarFile) -> Iterator[Passage]:
    """A line that is indented further than the first one continues the one above."""
    margin: int | None = None
    start, held = 0, list[str]()
    for offset, line in zip(file.starts, file.lines, strict=True):
        content = line.lstrip()
        if not content or content.startswith("#"):
            held += [" " * len(line)] if held else []
            continue
        indent = len(line) - len(content)
        margin = indent if margin is None else min(margin, indent)
        if indent > margin and held:
            held.append(line)
            continue
        if held:
            yield Passage("\n".join(held), file, start).cut(0)
        start, held = offset, [line]
    if held:
        yield Passage("\n".join(held), file, start).cut(0)

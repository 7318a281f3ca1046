"""Cut a `.nert` file into directives, definitions and the parts of rules, with its includes in place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from unicodedata import normalize

from clarkpy.files import read_text
from clarkpy.notations.directives import Statement, is_first_read
from clarkpy.notations.passage import GrammarFile, Passage

NAME = r"[^\W\d][\w-]*"
DEFINITION, RULE, END = "=", "Rule", "end of file"
_START = re.compile(
    rf"\s*(?:(@[\w-]*)|((?i:rule)(?=\s*\()|(?:Example|Counter-example)(?=\([^()]*\):))\s*"
    rf"|((?i:not\s+)?[A-Z][\w-]*|(?i:match|action|left|right))\s*:|(?={NAME}\s*=))"
)
_LONE_NAME = re.compile(rf"\s*{NAME}\s*")
_SIGN = re.compile(r"\\.|\(\?<[=!]|[<>()\[\]#]")
_FREE_TEXT = ("Example", "Counter-example")


def statements(text: str, name: str, folder: Path, seen: set[Path]) -> Iterator[Statement]:
    """The `directive` of each is `@name`, the name of a part, or one of the constants above."""
    file = GrammarFile(name, normalize("NFC", text))
    for kind, skipped, whole in _logical_lines(file):
        statement = Statement(kind, whole.cut(skipped), whole.cut(0), folder)
        if kind != "@include":
            yield statement
        elif is_first_read(path := statement.file(), seen):
            yield from statements(read_text(path), str(path), path.parent, seen)
    yield Statement(END, end := Passage("", file, 0), end, folder)


def _logical_lines(file: GrammarFile) -> Iterator[tuple[str, int, Passage]]:
    """Each with its kind, and the length of the word that says so."""
    kind, skipped, start, depth, held = "", 0, 0, 0, list[str]()
    for index, (offset, line) in enumerate(zip(file.starts, file.lines, strict=True)):
        if not line.strip() or line.lstrip().startswith("#"):
            held += [" " * len(line)] if held else []
            continue
        found = _START.match(line)
        word = " ".join((found[1] or found[2] or found[3] or DEFINITION).split()) if found else ""
        if _LONE_NAME.fullmatch(line) and "".join(file.lines[index + 1 : index + 2]).lstrip().startswith("="):
            word = DEFINITION
        # Inside brackets, `sem=person` is a command or a condition, and `Note:` is text.
        if word and not (depth > 0 and (word == DEFINITION or kind == "Action") and word not in (RULE, *_FREE_TEXT)):
            if held:
                yield kind, skipped, Passage("\n".join(held), file, start)
            kind = word if word[0] == "@" else word.capitalize()
            skipped, start, depth, held = found.end() if found else 0, offset, 0, []
        elif not held or kind[0] == "@":
            hint = "Expected a definition (Name = …), a directive (@include …), Rule(name), or a part such as Match:"
            raise Passage(line, file, offset).cut(0).fault("cannot read this line", 0, hint)
        if kind not in _FREE_TEXT:
            line, depth = _without_comment(line, depth, "()" if kind == "Action" else "<>()[]")
        held.append(line)
    if held:
        yield kind, skipped, Passage("\n".join(held), file, start)


def _without_comment(line: str, depth: int, brackets: str) -> tuple[str, int]:
    """The line with its comment blanked, and how many brackets are open after it."""
    in_set = False
    for found in _SIGN.finditer(line):
        sign, at = found[0][0], found.start()
        if sign == "#" and depth <= 0 and line[at - 1].isspace() and not line[at + 1 : at + 2].strip():
            return line[:at].ljust(len(line)), depth
        if sign in "[]" and sign in brackets:
            in_set = sign == "["
        elif sign in brackets and not in_set:
            depth += 1 if sign in "<(" else -1
    return line, depth

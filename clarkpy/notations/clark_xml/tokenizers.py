"""Turn a CLaRK tokenizer, with its parents, into regular expressions and a tokenizer file."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field

import regex

from clarkpy.errors import GrammarError, Place, warn
from clarkpy.notations.clark_xml.definitions import Part
from clarkpy.notations.clark_xml.rules import NAME, STRING, category_name

#: The characters of CLaRK's built-in tokenizer, as far as they can be inferred.
DEFAULT = {
    "LAT": r"[\p{Latin}&&\p{L}]",
    "CYR": r"[\p{Cyrillic}&&\p{L}]",
    "LATc": r"[\p{Latin}&&\p{Lu}]",
    "LATs": r"[\p{Latin}&&\p{Ll}]",
    "CYRc": r"[\p{Cyrillic}&&\p{Lu}]",
    "CYRs": r"[\p{Cyrillic}&&\p{Ll}]",
    "NUMBER": r"[\p{Nd}]",
    "DIGIT": r"[\p{Nd}]",
    "SPACE": r"[\s]",
    "TAB": r"[\t]",
    "PUNCT": r"[\p{P}]",
    "SYMBOL": r"[\p{S}]",
}
_CHARACTER = r"""'.'|".\"|\d+"""
_RANGE = re.compile(rf"[\s,;]*({_CHARACTER})(?:\s*-\s*({_CHARACTER}))?[\s,;]*", re.S)
_PIECE = re.compile(rf"({STRING})|\$?({NAME})|(\S)", re.S)
_JOKERS = {"#": r"\S*", "%": r"\S", "@": r"\S?"}
_NOTHING = "(?!)"


@dataclass
class Categories:
    #: A regular expression for each category, in which `$NAME` stands for another.
    sources: dict[str, str] = field(default_factory=dict)
    #: For a category that ends in a run of characters, the categories of those characters.
    runs: dict[str, list[str]] = field(default_factory=dict)
    #: The character that each one counts as under normalisation.
    normal: dict[str, str] = field(default_factory=dict)

    def written_out(self, name: str) -> str:
        return re.sub(r"\$(\w+)", lambda used: f"(?:{self.written_out(used[1])})", self.sources[name])

    def is_space(self, name: str) -> bool:
        return name in self.sources and bool(regex.fullmatch(self.written_out(name), " ", regex.V1))

    def shadow(self, name: str, other: str) -> None:
        """Free a name for a child tokenizer's own category."""
        self.sources = {
            other if key == name else key: re.sub(rf"\${name}\b", f"${other}", source)
            for key, source in self.sources.items()
        }
        self.runs = {
            other if key == name else key: [other if used == name else used for used in run]
            for key, run in self.runs.items()
        }

    def toml(self, title: str) -> str:
        lines = [f"# CLaRK's tokenizer {title}, with its parents.", "longest = true"]
        lines += [f"tokens = {json.dumps(list(self.sources), ensure_ascii=False)}", "", "[categories]"]
        for name, source in self.sources.items():
            lines.append(f"{name if name.isascii() else json.dumps(name, ensure_ascii=False)} = '{source}'")
        return "\n".join(lines) + "\n"


def categories_of(tokenizer: Part, find: Callable[[str], Part | None], below: tuple[str, ...] = ()) -> Categories:
    """`find` gives a tokenizer by its name."""
    lines = [line for line in tokenizer.all("line") if line.get("cat") and line.get("value")]
    parent, kind = tokenizer.reference("parent"), tokenizer.get("type").lower()
    is_primitive = kind == "primitive" or (not kind and all(_RANGE.match(line.get("value")) for line in lines))
    if parent in below:
        raise GrammarError(f'the tokenizer "{parent}" is its own ancestor', tokenizer.place)
    if parent and parent != tokenizer.name and (above := find(parent)):
        found = categories_of(above, find, (*below, tokenizer.name))
    else:
        if parent.lower() not in ("", "default"):
            warn(f'the tokenizer "{parent}" is not given, so Default stands in for it', tokenizer.place)
        found = Categories(dict(DEFAULT) if parent or not is_primitive else {})
    inherited = {name: name for name in found.sources}
    for name in dict.fromkeys(category_name(line.get("cat")) for line in lines):
        if name in inherited:
            inherited[name] = f"{name}_{len(below) + 1}"
            found.shadow(name, inherited[name])
    own: dict[str, list[str]] = {}
    for line in lines:
        name = category_name(line.get("cat"))
        own.setdefault(name, []).append(_characters(line) if is_primitive else _expression(line, found, inherited))
    found.sources |= {name: f"[{''.join(parts)}]" if is_primitive else "|".join(parts) for name, parts in own.items()}
    for name in own:
        last = re.findall(r"\$(\w+)[+*]\)*[+*?]?(?:\||$)", found.sources[name])
        found.runs[name] = [used for used in dict.fromkeys(last) if not found.runs.get(used)]
    for unit in tokenizer.all("unit"):
        if unit.get("val") and unit.get("nval"):
            found.normal[_character(unit.get("val"), unit.place)] = _character(unit.get("nval"), unit.place)
    return found


def _character(text: str, place: Place) -> str:
    if text.isdecimal() and len(text) < 9 and int(text) <= sys.maxunicode:
        return chr(int(text))
    if len(text) == 1 or (len(text) == 3 and text[0] == text[2] in "'\""):
        return text[len(text) // 2]
    raise GrammarError(f"{text} is neither a character nor a code point", place)


def _plain(character: str) -> str:
    # An apostrophe would end the TOML string, and a dollar sign would read as a category.
    if "!" <= character <= "~" and not character.isalnum() and character not in "'$":
        return "\\" + character
    code = ord(character)
    return character if character.isalnum() else f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def _characters(line: Part) -> str:
    text, at, ranges = line.text("value").strip(), 0, []
    while at < len(text):
        if not (found := _RANGE.match(text, at)):
            place = Place(line.place.file, line.place.line, at + 1, text)
            raise GrammarError("expected a character or a code point", place, "Write 'A'-'Z',32,192-195")
        ranges.append("-".join(map(_plain, sorted(_character(end, line.place) for end in found.groups() if end))))
        at = found.end()
    return "".join(ranges)


def _expression(line: Part, parent: Categories, names: dict[str, str]) -> str:
    pieces = [""]
    for string, written, sign in _PIECE.findall(line.text("value")):
        if string:
            parts = re.findall(r"\^.|.", string[1:-1], re.S)
            pieces.append(f"(?:{''.join(_JOKERS.get(part) or _plain(part[-1]) for part in parts)})")
        elif written and (name := names.get(category_name(written))):
            # A token of the parent is as long as it can be, so it cannot end in the middle of a run.
            run = "|".join(f"${used}" for used in parent.runs.get(name, ()))
            pieces.append(f"(?:${name}(?!{run}))" if run else f"${name}")
        elif written:
            warn(f"the parent tokenizer has no category {written}, so it matches nothing", line.place)
            pieces.append(f"(?:{_NOTHING})")
        elif sign in "*+?" and pieces[-1] in ("*", "+", "?"):
            pieces[-1] = sign if sign == pieces[-1] else "*"
        elif sign in "|*+?()":
            pieces.append("(?:" if sign == "(" else sign)
        elif sign != ",":
            raise GrammarError(f"{sign} means nothing here in a tokenizer", line.place)
    source = "".join(pieces)
    try:
        regex.compile(re.sub(r"\$\w+", "x", source), regex.V1)
    except regex.error as error:
        raise GrammarError(f"bad expression: {str(error).partition(' at position')[0]}", line.place) from None
    return source

"""The directives that every notation reads alike: named files, includes, priorities, rule names and settings."""

from __future__ import annotations

import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from clarkpy.document.xpath import XPath
from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.files import resolve
from clarkpy.matching.patterns import Mode
from clarkpy.notations.passage import Passage
from clarkpy.notations.ruleset import RuleSet

#: The directives that `apply_setting` knows.
SETTINGS = ("within", "direction", "match", "repeat")
_LONGEST_FILE_NAME = 250


class Statement(NamedTuple):
    """A logical line of a notation that is written in lines."""

    #: The directive's name; nothing for a rule.
    directive: str
    #: What follows the directive's name, or the whole rule.
    content: Passage
    whole: Passage
    folder: Path

    def file(self, name: Passage | None = None) -> Path:
        return named_file(name or self.content, self.folder)


def named_file(name: Passage, folder: Path | None = None) -> Path:
    """By default it is relative to the file that names it."""
    file = name.text.strip("\"'“”„")
    if not file or "\n" in file or any(len(part.encode()) > _LONGEST_FILE_NAME for part in file.split("/")):
        raise name.fault("expected the name of a file", 0, "It is relative to this grammar, and on one line.")
    return resolve(file, folder or Path(name.file.name).parent, name.place())


def is_first_read(path: Path, seen: set[Path]) -> bool:
    """`seen` gains the file. One that is included again adds nothing."""
    count = len(seen)
    seen.add(path.resolve())
    return len(seen) > count


def check_directive(word: str, known: Collection[str], place: Place) -> None:
    """The word and the known ones begin with `@`."""
    if word not in known:
        raise GrammarError(f"unknown directive {word}", place, nearest(word, known))


def claim_name(name: str, place: Place, taken: dict[str, Place]) -> str:
    if name in taken:
        hint = f"The first is at {taken[name]}. Give one of them another name."
        raise GrammarError(f'another rule is named "{name}"', place, hint)
    taken[name] = place
    return name


def name_by_place(place: Place) -> str:
    return f"{Path(place.file or '').stem.strip('<>')}.{place.line}"


def read_priority(content: Passage | None, spelling: str = "@priority") -> int:
    if content and not re.fullmatch(r"[+-]?[0-9]{1,9}", content.text):
        raise content.fault("expected a whole number", 0, f"Write {spelling} 1; the default is 0.")
    return int(content.text) if content else 0


def read_xpath(content: Passage) -> XPath:
    if not content.text:
        raise content.fault("expected an XPath", 0, "Write, for example, //s")
    return XPath(content.text, content.place())


def read_choice(directive: str, content: Passage, choices: Collection[str]) -> str:
    """Hyphens and underscores count as the same."""
    spellings = {choice.replace("_", "-"): choice for choice in choices}
    if (spelled := content.text.replace("_", "-")) not in spellings:
        hint = nearest(content.text, filter(None, choices)) if any(choices) else "It stands on a line of its own."
        raise content.fault(f'@{directive} cannot be "{content.text}"', 0, hint)
    return spellings[spelled]


def read_switch(directive: str, content: Passage) -> bool:
    return read_choice(directive, content, ("", "yes", "no")) != "no"


def apply_setting(rules: RuleSet, directive: str, content: Passage) -> None:
    match directive:
        case "within":
            rules.within = read_xpath(content)
        case "direction":
            rules.backwards = read_choice(directive, content, ("left-to-right", "right-to-left")) == "right-to-left"
        case "match":
            rules.mode = Mode(read_choice(directive, content, [mode.value for mode in Mode]))
        case "repeat":
            rules.repeats = read_switch(directive, content)

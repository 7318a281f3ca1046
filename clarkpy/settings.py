"""Read TOML files whose faults are reported with their line and column."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterable
from functools import lru_cache
from glob import glob
from pathlib import Path
from typing import Any, TypeVar

from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.files import bundled, mirrored, read_text, resolve

T = TypeVar("T")
_KINDS = {str: "text in quotes", bool: "true or false", int: "a whole number", float: "a number", dict: "a table"}
_COMMENT = re.compile(r"""('{3}.*?'{3}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')|#[^\n]*""", re.S)
_BEFORE_KEY, _AFTER_KEY = re.compile(r"""(?m)(?:^|[{,])[ \t\[]*["']?\Z"""), re.compile(r"""["']?[ \t]*[=\].]""")
_BEFORE_TEXT, _AFTER_TEXT = re.compile(r"""["']\Z"""), re.compile(r"""["']""")


class Settings:
    """One table of a TOML file."""

    def __init__(self, values: dict[str, Any], path: Path, text: str, offset: int = 0) -> None:
        self.values = values
        self.path = path
        self._text = text
        self._offset = offset

    @classmethod
    def load(cls, path: Path) -> Settings:
        text = read_text(path)
        try:
            return cls(tomllib.loads(text), path, text)
        except tomllib.TOMLDecodeError as error:
            found = re.fullmatch(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", str(error), re.S)
            lines = text.rstrip("\n").split("\n")
            line = min(int(found[2]), len(lines)) if found and found[2] else len(lines)
            column = int(found[3]) if found and found[3] else len(lines[-1]) + 1
            message = found[1] if found else str(error)
            hint = 'Write a setting as name = "text", name = true or name = ["one", "two"], with straight quotes.'
            if "\\" in lines[line - 1]:
                hint = "Put a text with a backslash in single quotes: '…'."
            elif re.match("Cannot (overwrite|declare|mutate)", message):
                message, hint = (
                    "this is set twice",
                    "Each stage needs a line [[stage]] of its own, and each option one line.",
                )
            place = Place(str(path), line, column, lines[line - 1])
            raise GrammarError(message[0].lower() + message[1:], place, hint) from None
        except (RecursionError, ValueError):
            raise GrammarError("a value is too long or too deeply nested", Place(str(path))) from None

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def place(self, key: str | None = None, value: str | None = None) -> Place:
        """Where the table, one of its keys, or a text in that key's value stands."""
        offset = self._offset
        if key is not None:
            # Comments are blanked out, since they often hold an older value of the same option.
            text = _without_comments(self._text)
            if (found := _find(key, text, offset, _BEFORE_KEY, _AFTER_KEY)) is not None:
                quoted = _find(value, text, found + len(key) + 1, _BEFORE_TEXT, _AFTER_TEXT) if value else None
                offset = found if quoted is None else quoted
        return Place.at(str(self.path), self._text, offset)

    def allow(self, keys: Collection[str]) -> None:
        for key in self.values:
            if key not in keys:
                raise GrammarError(f'unknown option "{key}"', self.place(key), nearest(key, keys))

    def get(self, key: str, kind: type[T], default: T) -> T:
        value = self.values.get(key, default)
        if kind is float and type(value) is int:
            value = float(value)
        if type(value) is not kind:
            raise GrammarError(f'"{key}" must be {_KINDS[kind]}', self.place(key))
        return value

    def require(self, key: str) -> str:
        if key not in self.values:
            raise GrammarError(f'the option "{key}" is missing', self.place(), f'Add a line {key} = "…".')
        return self.get(key, str, "")

    def choice(self, key: str, choices: Iterable[str], default: str) -> str:
        value = self.get(key, str, default)
        if value not in choices:
            raise GrammarError(f'"{key}" cannot be "{value}"', self.place(key, value), nearest(value, choices))
        return value

    def strings(self, key: str) -> list[str]:
        """A list of texts; one text alone counts as a list."""
        value = self.values.get(key, [])
        values = [value] if isinstance(value, str) else value
        if not isinstance(values, list) or not all(isinstance(v, str) for v in values):
            raise GrammarError(f'"{key}" must be a list of texts in quotes', self.place(key))
        return values

    def file(self, key: str) -> Path:
        name = self.require(key)
        return resolve(name, self.path.parent, self.place(key, name))

    def files(self, key: str) -> list[Path]:
        """Named files, where a name with `*` stands for all that fit it."""
        found: list[Path] = []
        for name in self.strings(key):
            place = self.place(key, name)
            if "*" not in name:
                found.append(resolve(name, self.path.parent, place))
            elif fitting := _glob(name, self.path.parent):
                found += fitting
            else:
                raise GrammarError(f'no file fits "{name}"', place, f"Paths are relative to {self.path.parent}.")
        return found

    def table(self, key: str) -> Settings:
        found = re.compile(rf"(?m)^[ \t\[]*(?:\w+\.)?{re.escape(key)}\b").search(self._text, self._offset)
        return Settings(self.get(key, dict, {}), self.path, self._text, found.start() if found else self._offset)

    def tables(self, key: str) -> list[Settings]:
        values = self.values.get(key, [])
        if not isinstance(values, list) or not all(isinstance(v, dict) for v in values):
            raise GrammarError(f'"{key}" must be a list of tables', self.place(key), f"Open each with [[{key}]].")
        starts = [found.start() for found in re.finditer(rf"(?m)^[ \t]*\[\[\s*{re.escape(key)}\s*\]\]", self._text)]
        if len(starts) != len(values):
            starts = [self._offset] * len(values)
        return [Settings(v, self.path, self._text, at) for v, at in zip(values, starts, strict=True)]

    def lineage(self) -> list[Settings]:
        """This file, after those that it `extends`."""
        chain = [self]
        while "extends" in chain[0]:
            path = chain[0].file("extends")
            if any(path.samefile(other.path) for other in chain):
                raise GrammarError("the file extends itself", chain[0].place("extends"))
            chain.insert(0, Settings.load(path))
        return chain


def _find(word: str, text: str, start: int, before: re.Pattern[str], after: re.Pattern[str]) -> int | None:
    """The first place of a word between two patterns. One pattern for each word would be slow to compile."""
    at = text.find(word, start)
    while at >= 0:
        if after.match(text, at + len(word)) and before.search(text, max(start, text.rfind("\n", 0, at)), at):
            return at
        at = text.find(word, at + 1)
    return None


@lru_cache(16)
def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda found: found[1] or " " * len(found[0]), text)


def _glob(name: str, folder: Path) -> list[Path]:
    name = re.sub(r"[\[?]", r"[\g<0>]", name.replace("\\", "/"))
    if name.startswith("clarkpy:"):
        name, folder = name.removeprefix("clarkpy:"), bundled("grammars")
    name = str(mirrored(Path(name)))
    return [
        folder / found for found in sorted(glob(name, root_dir=folder, recursive=True)) if (folder / found).is_file()
    ]

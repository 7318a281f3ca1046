"""The markup map between the plain markup of grammars and a document's own: see `grammars/shared/markup-tei.toml`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from clarkpy.errors import GrammarError
from clarkpy.files import bundled
from clarkpy.settings import Settings

#: The types of `np` that are names, and the class of each in exports.
NAME_TYPES = {"PersNE": "PER", "LocNE": "LOC", "OrgNE": "ORG", "OtherNE": "MISC", "NE": "NAME"}
UNTYPED_NAME = "NE"

_SHAPE = re.compile(r'\s*([\w.-]+)((?:\s+[\w:.-]+="[^"]*")*)\s*')
_Shape = tuple[str, dict[str, str]]


@dataclass(frozen=True)
class _Entry:
    plain: _Shape
    write: _Shape
    read: list[_Shape]
    #: For each plain attribute: its other name, and what goes before its value.
    attributes: dict[str, tuple[str, str]]


class Markup:
    def __init__(self, settings: Settings) -> None:
        settings.allow({"element", "attributes"})
        self._attributes = _renamings(settings.table("attributes"))
        self._by_plain: dict[str, list[_Entry]] = {}
        self._by_own: dict[str, list[tuple[dict[str, str], _Entry]]] = {}
        for table in settings.tables("element"):
            table.allow({"plain", "write", "read", "attributes"})
            entry = _Entry(
                read_shape(table.require("plain"), table, "plain"),
                read_shape(table.require("write"), table, "write"),
                [read_shape(source, table, "read") for source in table.strings("read")],
                self._attributes | _renamings(table.table("attributes")),
            )
            self._by_plain.setdefault(entry.plain[0], []).append(entry)
            for name, attributes in (entry.write, *entry.read):
                self._by_own.setdefault(name, []).append((attributes, entry))

    @staticmethod
    @cache
    def load(path: Path | None = None) -> Markup:
        return Markup(Settings.load(path or bundled("grammars") / "shared" / "markup-tei.toml"))

    def knows(self, name: str) -> bool:
        return name in self._by_own

    def write(self, name: str, attributes: Mapping[str, str]) -> _Shape:
        """A plain element in the document's markup."""
        for entry in self._by_plain.get(name, ()):
            fixed = entry.plain[1]
            if fixed.items() <= attributes.items():
                rest = {key: value for key, value in attributes.items() if key not in fixed}
                return entry.write[0], entry.write[1] | _renamed(rest, entry.attributes)
        return name, _renamed(attributes, self._attributes)

    def write_attributes(self, name: str, attributes: Mapping[str, str], added: Mapping[str, str]) -> dict[str, str]:
        """The attributes `added` to such a plain element, in the document's markup."""
        for entry in self._by_plain.get(name, ()):
            if entry.plain[1].items() <= attributes.items():
                return _renamed(added, entry.attributes)
        return _renamed(added, self._attributes)

    def read(self, name: str, attributes: Mapping[str, str]) -> tuple[str, Mapping[str, str]]:
        """An element of the document in plain markup."""
        for wanted, entry in self._by_own.get(name, ()):
            if all(key in attributes and _fits(attributes[key], value) for key, value in wanted.items()):
                plain = {key: value for key, value in attributes.items() if key not in wanted}
                for key, (other, prefix) in entry.attributes.items():
                    if other in plain and plain[other].startswith(prefix):
                        plain[key] = plain.pop(other).removeprefix(prefix)
                return entry.plain[0], entry.plain[1] | plain | entry.plain[1]
        return name, attributes


def _fits(value: str, pattern: str) -> bool:
    return fnmatchcase(value.lower(), pattern.lower().replace("#", "*"))


def _renamed(attributes: Mapping[str, str], renamings: dict[str, tuple[str, str]]) -> dict[str, str]:
    renamed = {}
    for key, value in attributes.items():
        other, prefix = renamings.get(key, (key, ""))
        renamed[other] = prefix + value
    return renamed


def _renamings(table: Settings) -> dict[str, tuple[str, str]]:
    return {key: table.get(key, str, "").partition(" ")[::2] for key in table.values}


def read_shape(source: str, table: Settings, key: str) -> _Shape:
    found = _SHAPE.fullmatch(source)
    if not found:
        hint = """Write a name and any attributes, as in 'name type="other"'."""
        raise GrammarError(f"cannot read the element {source}", table.place(key, source), hint)
    return found[1], dict(re.findall(r'([\w:.-]+)="([^"]*)"', found[2]))

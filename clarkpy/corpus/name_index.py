"""Make an index of the names in plain views, as a table for a spreadsheet."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from clarkpy.corpus.cells import sheet
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.tree import Element

_COLUMNS = ("name", "type", "key", "count", "forms", "files")


class Mention(NamedTuple):
    type: str
    #: What an editor identified the name by, if anything.
    key: str
    #: The base form of its fullest mention.
    name: str
    form: str
    file: str


@dataclass
class _Entry:
    names: Counter[str] = field(default_factory=Counter)
    forms: Counter[str] = field(default_factory=Counter)
    files: Counter[str] = field(default_factory=Counter)


def mentions(corpus: Element) -> list[Mention]:
    """The names in order. A part of a name of the same type, such as a surname, is not one of them."""
    names = [np for np in corpus.iter("np") if np.get("type") in NAME_TYPES]
    by_pointer = {f"#{name.get('id')}": name for name in names if name.get("id")}
    found = []
    for name in names:
        kind = name.attrib["class"]
        if (form := _text(name)) and not any(outer.get("class") == kind for outer in name.iterancestors("np")):
            full = name if _key(name) else by_pointer.get(name.get("corresp", ""), name)
            lemma = "" if _is_keyed(full) else full.get("lemma")
            found.append(Mention(kind, _key(full), lemma or _text(full), form, corpus.get("file", "")))
    return found


def _text(name: Element) -> str:
    return " ".join("".join(name.itertext()).split())


def _is_keyed(name: Element) -> bool:
    """In TEI's `key`, a cascade writes the base form, and an editor an identifier."""
    return name.get("element") != "np" and not name.get("resp")


def _key(name: Element) -> str:
    return name.get("ref") or (name.get("lemma", "") if _is_keyed(name) else "")


def index_table(files: Iterable[list[Mention]]) -> bytes:
    """A row for each name."""
    entries: dict[tuple[str, str, str], _Entry] = defaultdict(_Entry)
    for found in files:
        for mention in found:
            entry = entries[mention.type, mention.key, "" if mention.key else mention.name]
            entry.names[mention.name] += 1
            entry.forms[mention.form] += 1
            entry.files[mention.file] += 1
    rows = [
        (e.names.most_common(1)[0][0], kind, key, e.forms.total(), " | ".join(e.forms), " | ".join(e.files))
        for (kind, key, _), e in entries.items()
    ]
    rows.sort(key=lambda row: (row[0].casefold(), row))
    return sheet(_COLUMNS, rows)

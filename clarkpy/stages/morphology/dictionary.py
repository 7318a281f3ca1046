"""The dictionary of Morfeusz 2 (Kieraś and Woliński), which comes with the extra `pl`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from threading import Lock
from typing import Any, NamedTuple

#: One analyser serves the whole process, and two threads cannot use it at once.
_LOCK = Lock()


class Entry(NamedTuple):
    form: str
    #: The base form, and after a colon what tells it from its homonyms.
    lexeme: str
    #: Parts are parted by colons, and the alternatives of a part by full stops.
    tag: str
    labels: list[str]
    #: Such as "archaic" or "colloquial".
    qualifiers: list[str]

    @property
    def base(self) -> str:
        return self.lexeme[0] + self.lexeme[1:].partition(":")[0]


@cache
def _morfeusz() -> Any:
    import morfeusz2

    return morfeusz2.Morfeusz(praet="composite")


def analyse(form: str) -> Iterator[Entry]:
    """The entries for the whole form, and for each first segment of it."""
    with _LOCK:
        found = _morfeusz().analyse(form)
    return (Entry(*entry) for start, _, entry in found if start == 0)


def generate(lexeme: str) -> list[Entry]:
    with _LOCK:
        found = _morfeusz().generate(lexeme)
    return [Entry(*entry) for entry in found if entry[1] == lexeme]

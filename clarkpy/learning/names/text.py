"""What a name model reads: the tokens of some documents in one row, and what earlier stages made of them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int
    type: str = ""


@dataclass(slots=True)
class Earlier:
    """A name, a date or another phrase that was there before the model ran."""

    start: int
    end: int
    type: str
    rule: str = ""
    is_guess: bool = False


@dataclass
class Text:
    forms: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    lemmas: list[str] = field(default_factory=list)
    classes: list[frozenset[str]] = field(default_factory=list)
    #: The first token of each.
    sentences: list[int] = field(default_factory=list)
    documents: list[int] = field(default_factory=list)
    #: The entries of word lists that have several tokens, once for each of their classes.
    entries: list[Span] = field(default_factory=list)
    #: Outer ones first.
    earlier: list[Earlier] = field(default_factory=list)
    #: The names that are settled, so that the model must go around them.
    fixed: list[Span] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.forms)

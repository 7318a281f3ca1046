"""Where the phrases of a unit lie among its tokens, for the stages that work on both."""

from __future__ import annotations

from clarkpy.document.items import Phrase, Token

#: A phrase with the number of its first token and of the one after its last.
Placed = tuple[int, int, Phrase]


def place_phrases(holder: Phrase, first: int = 0) -> list[Placed]:
    """The phrases at any depth, outer ones first. `first` is the number of the holder's first token."""
    placed: list[Placed] = []
    _place(holder, first, placed)
    return placed


def _place(holder: Phrase, at: int, placed: list[Placed]) -> int:
    for item in holder.items:
        if type(item) is not Token and isinstance(item, Phrase):  # The first test is only the quicker one.
            index, start = len(placed), at
            at = _place(item, at, placed)
            placed.insert(index, (start, at, item))
        else:
            at += 1
    return at

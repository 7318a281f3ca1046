"""Decide the regular expressions that name no small letter once for all words with the same kinds of character."""

from __future__ import annotations

import re

import regex

from clarkpy.matching.memo import Memo

_ESCAPE = r"\\[pP]\{\w+\}|\\[dDsSwW]|\\[!-/:-@\[-`{-~]"
#: A piece of an expression: structure, or else (in the group) something that matches one character.
_PIECE = re.compile(
    r"\((?:\?[:=!]|(?![?*]))|[)|*+?]|\{\d+(?:,\d*)?\}"
    rf"|({_ESCAPE}|\[(?!\^?\])(?:{_ESCAPE}|[^\w\[\]\\]|[\dA-Z])+\]|[^\w\[\]\\(){{}}^$]|[\dA-Z])"
)
_CASELESS = re.compile(r"(?:\\[ds!-/:-@]|[ -@{|}])*")
_USUAL_FLAGS = regex.UNICODE | regex.VERSION1 | regex.FULLCASE | regex.IGNORECASE | regex.DOTALL


class Outlines:
    """A word's outline has, for each character, the first one met that no expression can tell from it."""

    def __init__(self) -> None:
        self._patterns: dict[int, regex.Pattern[str]] = {}
        #: The source and the flags of all that matches one character in them.
        self._atoms: dict[tuple[str, int], None] = {}
        self._compiled = Memo[tuple[str, int], regex.Pattern[str]](lambda atom: regex.compile(*atom))
        self._kinds: dict[tuple[bool, ...], int] = {}
        self._characters = Memo(self._first_like)
        self._matched = Memo(self._match)

    def add(self, number: int, pattern: regex.Pattern[str]) -> bool:
        """Whether outlines can decide this expression. If so, they do from now on."""
        source, flags = pattern.pattern, pattern.flags
        if flags & ~_USUAL_FLAGS or _PIECE.sub("", source):
            return False
        # Where case is ignored, letters and sets may match several characters at once, as ß does.
        if flags & regex.IGNORECASE and not _CASELESS.fullmatch(source):
            return False
        self._patterns[number] = pattern
        self._atoms.update({(atom, flags): None for atom in _PIECE.findall(source) if atom})
        for table in (self._kinds, self._characters, self._matched):
            table.clear()
        return True

    def matching(self, word: str) -> list[int]:
        """The numbers of the expressions that match the whole word."""
        return self._matched[word.translate(self._characters)] if self._patterns else []

    def _first_like(self, code: int) -> int:
        character = chr(code)
        kind = tuple([self._compiled[atom].fullmatch(character) is None for atom in self._atoms])
        return self._kinds.setdefault(kind, code)

    def _match(self, outline: str) -> list[int]:
        return [number for number, pattern in self._patterns.items() if pattern.fullmatch(outline)]

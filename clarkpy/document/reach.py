"""Tell whether an XPath gives, portion by portion, just what it gives for the whole file."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from enum import IntEnum
from typing import Any

from clarkpy.document.xpath import XPath


class Level(IntEnum):
    """How much of what stands around a node is sure to be in its portion."""

    #: It may hold documents, so that each portion has only a part of it.
    FRAME = 0
    #: It is there as a whole.
    WHOLE = 1
    #: So is its parent.
    INNER = 2


_NAME_TESTS = ("(name)", ":", "{", "Q{")
_FAR = ("following", "preceding", "root", "id", "idref", "element-with-id", "path", "generate-id", "function", "#")
_TRUTHS = "= != < <= > >= eq ne lt le gt ge and or not exists empty like matches contains starts-with ends-with lang"


class _TooFar(Exception):
    pass


class Reach:
    """The answers err on the safe side. `frames` name the elements that hold documents, and `tops` their children."""

    def __init__(self, frames: Collection[str], tops: Collection[str]) -> None:
        self._frames, self._tops = frames, tops

    def allows(self, paths: Iterable[XPath], keys: Iterable[XPath]) -> bool:
        """Whether the `paths` stay in their portions, and also the `keys`, which start at what is selected."""
        try:
            level = min((self._level(path.syntax(), Level.FRAME) for path in paths), default=Level.INNER)
            return bool(level) and all(self._level(key.syntax(), level) for key in keys)
        except _TooFar:
            return False

    def _level(self, token: Any, context: Level) -> Level:
        symbol = token.symbol
        _require(symbol not in _FAR)
        if symbol in ("/", "//") and len(token) < 2:
            _require(not context and len(token) == 1)
            return self._level(token[0], context)
        if symbol in ("/", "//", "!"):
            left = self._level(token[0], context)
            _require(bool(left) or symbol != "!")
            _require(bool(context) or not _counts(token[1]))
            return self._level(token[1], left)
        if symbol == "[" and len(token) == 2 and token.label == "operator":
            return self._filtered(token, context)
        if symbol in ("|", "union") or (symbol == "(" and len(token) == 1):
            return min(self._level(operand, context) for operand in token)
        if symbol in (".", "@", "attribute") or token.label == "kind test":
            return context
        if symbol == "..":
            return self._along("parent", None, context)
        if token.label == "axis":
            return self._along(symbol, token[0], context)
        if _name(token) or (symbol == "*" and not len(token)):
            return self._along("child", token, context)
        _require(bool(context) and all(self._level(operand, context) for operand in token))
        return Level.WHOLE

    def _along(self, axis: str, test: Any, context: Level) -> Level:
        name = _name(test) if test is not None else ""
        named = Level.WHOLE if name in self._tops else Level.INNER
        named = Level.FRAME if not name or name in self._frames else named
        if axis in ("child", "descendant"):
            return Level.INNER if context else named
        if axis in ("self", "descendant-or-self"):
            return max(context, named)
        _require(bool(context))
        if axis.endswith("-sibling"):
            _require(context is Level.INNER)
            return context
        level = max(named, Level(context - 1)) if axis == "parent" else named
        _require(bool(level))
        return level

    def _filtered(self, token: Any, context: Level) -> Level:
        level, step = self._level(token[0], context), token[0]
        _require(bool(level and self._level(token[1], level)))
        while step.symbol == "[":
            step = step[0]
        # A position is safe among the children of one element that is there as a whole.
        _require(bool(context) or (level is Level.INNER and bool(_name(step))) or _ignores_position(token[1]))
        return level


def _require(holds: bool) -> None:
    if not holds:
        raise _TooFar


def _name(token: Any) -> str:
    """The local name that a token tests for, if it is such a test."""
    if token.symbol not in _NAME_TESTS:
        return ""
    last = token[-1] if len(token) else token
    return str(last.value) if last.symbol == "(name)" else ""


def _counts(token: Any) -> bool:
    """Whether it asks for the position of its own context."""
    if token.symbol in ("[", "/", "//", "!"):
        return len(token) > 0 and _counts(token[0])
    return token.symbol in ("position", "last") or any(map(_counts, token))


def _ignores_position(predicate: Any) -> bool:
    last = predicate
    while last.symbol in ("/", "//", "[") and len(last):
        last = last[0] if last.symbol == "[" else last[-1]
    is_number = not (_name(last) or last.symbol in ("@", *_TRUTHS.split()) or last.label == "axis")
    return not (is_number or _counts(predicate))

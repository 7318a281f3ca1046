"""Errors and warnings that name the file, the place, the cause and the mend."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

_EXCERPT_WIDTH = 100


@dataclass(frozen=True)
class Place:
    """A position in a file. Lines and columns count from 1; `excerpt` is the text of the line."""

    file: str | None = None
    line: int | None = None
    column: int | None = None
    excerpt: str | None = None

    @classmethod
    def at(cls, file: str, text: str, offset: int) -> Place:
        start = text.rfind("\n", 0, offset) + 1
        end = text.find("\n", offset)
        excerpt = text[start : end if end >= 0 else len(text)].rstrip("\r")
        return cls(file, text.count("\n", 0, offset) + 1, offset - start + 1, excerpt)

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)

    def pointing(self) -> list[str]:
        """The excerpt and a caret under the column, cut to fit a terminal."""
        if not self.excerpt:
            return []
        at = (self.column or 1) - 1
        skipped = max(0, at - _EXCERPT_WIDTH * 2 // 3) if len(self.excerpt) > _EXCERPT_WIDTH else 0
        shown = self.excerpt[skipped : skipped + _EXCERPT_WIDTH]
        line = "".join(c if c.isprintable() else " " for c in shown)
        return [line, " " * (at - skipped) + "^"] if self.column else [line]


class ClarkError(Exception):
    """The root of all errors. `file`, `line` and `column` are None where they do not apply."""

    def __init__(self, message: str, place: Place | None = None, hint: str | None = None) -> None:
        super().__init__(message, place, hint)
        self.message = message
        self.place = place or Place()
        self.hint = hint

    @property
    def file(self) -> str | None:
        return self.place.file

    @property
    def line(self) -> int | None:
        return self.place.line

    @property
    def column(self) -> int | None:
        return self.place.column

    def __str__(self) -> str:
        head = f"{self.place}: {self.message}" if str(self.place) else self.message
        details = [*self.place.pointing(), *(self.hint or "").splitlines()]
        return "\n    ".join([head, *details])


class GrammarError(ClarkError):
    """A fault in what the user asked for: a grammar, cascade, word list, query or option."""


class DocumentError(ClarkError):
    """A document that cannot be read or written."""


class ClarkWarning(UserWarning):
    """Something was left undone, and the rest of the work stands."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(f"{place}: {message}" if place and str(place) else message)
        self._message, self._place = message, place

    def _as_error(self) -> ClarkError:
        return ClarkError(self._message, self._place and replace(self._place, excerpt=None))


_HEARD = ContextVar[list[tuple[str, Place]] | None]("heard", default=None)


@contextmanager
def hearing_warnings() -> Iterator[list[tuple[str, Place]]]:
    """Note the warnings of this thread, which are given as always."""
    heard: list[tuple[str, Place]] = []
    before = _HEARD.set(heard)
    try:
        yield heard
    finally:
        _HEARD.reset(before)


def warn(message: str, place: Place) -> None:
    if (heard := _HEARD.get()) is not None:
        heard.append((message, place))
    warnings.warn(ClarkWarning(message, place), stacklevel=2)


def require_extra(module: str, extra: str, purpose: str, place: Place | None = None) -> None:
    """Stop with the line that installs an extra, unless its `module` is there. The module is not imported."""
    from importlib.util import find_spec

    if find_spec(module) is None:
        raise GrammarError(f'{purpose} needs the extra "{extra}"', place, f"Run: {install_line(extra)}")


def install_line(extra: str) -> str:
    """Only the pip of this environment knows clarkpy. Any other would look for the name in a package index."""
    from shlex import quote
    from shutil import which

    pip = which("pip")
    if pip and os.path.dirname(pip) == os.path.dirname(sys.executable):
        return f'pip install "clarkpy[{extra}]"'
    python = f'"{sys.executable}"' if sys.platform == "win32" else quote(sys.executable)
    return f'{python} -m pip install "clarkpy[{extra}]"'


def nearest(word: str, known: Iterable[str], prefix: str = "") -> str:
    """A hint for an unknown name: the most similar known one, or else a list of them."""
    from difflib import get_close_matches

    names = {name.casefold(): name for name in sorted(known)}
    if close := get_close_matches(word.casefold(), names, n=1):
        return f"Did you mean {prefix}{names[close[0]]}?"
    if not names:
        return "None is defined."
    listed = ", ".join(prefix + name for name in list(names.values())[:15])
    return f"Known: {listed}{', …' if len(names) > 15 else ''}"

"""The choices of markup and reading that cascades and grammars have in common."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike, fspath
from pathlib import Path

from clarkpy.document.markup import Markup
from clarkpy.errors import GrammarError, nearest

AnyPath = str | PathLike[str]


def choose_markup(markup: AnyPath | None, own: Path | None, is_tei: bool) -> tuple[Markup, bool]:
    """The map, and whether to write through it. `own` is the one that a cascade file names."""
    if markup is None:
        return Markup.load(own), is_tei or own is not None
    name = fspath(markup)
    if name in ("np", "tei"):
        return Markup.load(own if name == "np" else None), name == "tei"
    if not os.path.isfile(name):
        raise GrammarError(f'unknown markup "{name}"', None, f"{nearest(name, ('np', 'tei'))} Or name a file.")
    return Markup.load(Path(name)), True


@contextmanager
def collector_paused() -> Iterator[None]:
    """Millions of small, lasting objects make Python's cycle collector cost more than the work itself."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()

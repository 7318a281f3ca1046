"""The choices that decide how a document is read."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from clarkpy.document.markup import Markup
from clarkpy.document.tokenizer import Tokenizer


@dataclass(frozen=True)
class View:
    tokenizer: Tokenizer = field(default_factory=Tokenizer.load)
    #: A project's reading file, laid over the defaults.
    reading: Path | None = None
    #: The map that is read backwards, and that `mapped` phrases are written through.
    markup: Markup = field(default_factory=Markup.load)
    #: Inline elements that a grammar names, and so wants as items.
    named: frozenset[str] = frozenset()
    #: The inline elements of an unknown vocabulary are items if their name fits one of these, else looked through.
    unlisted: frozenset[re.Pattern[str]] = frozenset()


ANY_NAME = re.compile(".*")

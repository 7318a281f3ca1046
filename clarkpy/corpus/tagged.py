"""Read the tagged sentences of a corpus, to train on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from clarkpy.corpus.formats import load_any
from clarkpy.corpus.inputs import Input
from clarkpy.document.document import draft_of
from clarkpy.document.items import PUNCTUATION, Token
from clarkpy.document.language import language_of
from clarkpy.document.view import View

#: Form, tag and lemma. Punctuation has the empty tag, and a word without one sure tag has None.
TaggedWord = tuple[str, str | None, str]


def read_tagged(source: Input, encoding: str | None, reading: Path | None) -> tuple[str, list[list[TaggedWord]]]:
    """The file's language, and those of its units in which some word has a tag."""
    draft = draft_of(load_any(source, encoding=encoding))
    units = (unit.tokens() for unit in draft.reading(View(reading=reading)).units())
    sentences = [list(_words(tokens)) for tokens in units]
    return language_of(draft.root) or source.language, [s for s in sentences if any(tag for _, tag, _ in s)]


def _words(tokens: Sequence[Token]) -> Iterator[TaggedWord]:
    for token in tokens:
        yield token.form, "" if token.kind == PUNCTUATION else token.tag or None, token.lemma

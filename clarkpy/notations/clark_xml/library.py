"""CLaRK's files taken together: they name one another, and each grammar needs its settings and its tokenizer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from clarkpy.errors import GrammarError, nearest
from clarkpy.notations.clark_xml.definitions import GRAMMAR, SETTINGS, Part, files_among, read_definitions
from clarkpy.notations.clark_xml.tokenizers import Categories, categories_of


class Library:
    def __init__(self, paths: Iterable[Path], encoding: str | None = None) -> None:
        self._encoding = encoding
        unique = {path.resolve(): path for path in paths}
        self._parts = [part for path in unique.values() for part in read_definitions(path, encoding)]
        self._beside: dict[Path, list[Part]] = {}
        self._categories: dict[Part, Categories] = {}

    def given(self, kind: str) -> list[Part]:
        return [part for part in self._parts if part.kind == kind]

    def find(self, kind: str, name: str, asker: Part) -> Part | None:
        """A definition among the given files, or else in the folder of the file that names it."""
        return (name and (_named(self.given(kind), name) or _named(self._near(kind, asker.path.parent), name))) or None

    def _near(self, kind: str, folder: Path) -> list[Part]:
        if folder not in self._beside:
            self._beside[folder] = []
            for path in files_among(folder.glob("*")):
                with suppress(GrammarError):  # Nobody asked for this file.
                    self._beside[folder] += read_definitions(path, self._encoding)
        return [part for part in self._beside[folder] if part.kind == kind]

    def categories(self, tokenizer: Part) -> Categories:
        if tokenizer not in self._categories:
            self._categories[tokenizer] = categories_of(tokenizer, lambda n: self.find(tokenizer.kind, n, tokenizer))
        return self._categories[tokenizer]

    def runs(self, path: Path) -> Iterator[tuple[Part, Part]]:
        """The grammars that a file stands for, each with its settings; an older grammar holds its own."""
        grammars = self.given(GRAMMAR)
        chosen = {settings: _named(grammars, settings.reference(GRAMMAR)) for settings in self.given(SETTINGS)}
        here = path.resolve()
        for part in (part for part in self._parts if part.path.resolve() == here):
            if part.kind == GRAMMAR:
                yield from [(part, s) for s, grammar in chosen.items() if grammar == part] or [(part, part)]
            elif part.kind == SETTINGS and chosen[part] is None:
                yield self._grammar_of(part), part

    def _grammar_of(self, settings: Part) -> Part:
        name, inner = settings.reference(GRAMMAR), settings.child(GRAMMAR)
        if found := inner if inner and inner.child("line") else self.find(GRAMMAR, name, settings):
            return found
        known = [part.name for part in (*self.given(GRAMMAR), *self._near(GRAMMAR, settings.path.parent))]
        hint = f"Give its file too, or put it beside these settings. {nearest(name, known)}"
        raise GrammarError(f'the grammar "{name}" is not given', (inner or settings).place, hint)


def _named(parts: list[Part], name: str) -> Part | None:
    exact = (part for part in parts if part.name == name)
    loose = (p for p in parts if name.casefold() in (p.name.casefold(), p.path.stem.casefold(), p.path.name.casefold()))
    return next(exact, None) or next(loose, None)

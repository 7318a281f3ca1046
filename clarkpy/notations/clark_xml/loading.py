"""Compile CLaRK's XML grammars by way of their translation."""

from __future__ import annotations

import tomllib
from collections.abc import Collection, Sequence
from functools import lru_cache
from pathlib import Path

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.notations.clark.parser import parse
from clarkpy.notations.clark_xml.definitions import GRAMMAR, SETTINGS, is_xml
from clarkpy.notations.clark_xml.library import Library
from clarkpy.notations.clark_xml.translation import Translation
from clarkpy.notations.ruleset import RuleSet
from clarkpy.settings import Settings


def read_grammars(path: Path, tokenizer: Tokenizer, classes: Collection[str], given: Sequence[Path]) -> list[RuleSet]:
    """A file that only serves the others gives none."""
    library = Library([path, *filter(is_xml, given)])
    if not (given or library.given(GRAMMAR) or library.given(SETTINGS)):
        raise GrammarError("this file holds no grammar", Place(str(path)), "Give a grammar together with it.")
    known = {*tokenizer.categories, *classes}
    found = []
    for grammar, settings in library.runs(path):
        translation = Translation(grammar, settings, library, known)
        for name, place in translation.unknown.items() if translation.has_named_tokenizer else ():
            raise GrammarError(f"unknown category ${name}", place, nearest(name, translation.categories.sources, "$"))
        translation.warn_of_unknown()
        found.append(compile_translation(translation, tokenizer, classes))
    return found


def compile_translation(translation: Translation, tokenizer: Tokenizer, classes: Collection[str] = ()) -> RuleSet:
    if own := translation.tokenizer:
        tokenizer = _tokenizer(translation.categories.toml(own.name), own.path)
    path, origins = translation.grammar.path, [place for _, place in translation.lines]
    rules = parse(translation.text, str(path), path.parent, tokenizer, classes, origins)
    rules.definitions = []  # The macros are the translation's own.
    return rules


@lru_cache(32)
def _tokenizer(text: str, path: Path) -> Tokenizer:
    """Grammars that share a tokenizer also share the reading of a document."""
    return Tokenizer([Settings.load(Tokenizer.load().files[0]), Settings(tomllib.loads(text), path, text)])

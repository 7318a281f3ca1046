"""Cut text into tokens and say which categories a token has. Both are data: see `grammars/shared/tokens.toml`."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, cached_property
from pathlib import Path

import regex

from clarkpy.document.entities import UNKNOWN
from clarkpy.document.items import PUNCTUATION, UNKNOWN_TAG, WORD
from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.files import bundled
from clarkpy.settings import Settings
from clarkpy.wordlists import read_entries

_REFERENCE = re.compile(r"\\.|\$([^\W\d]\w*)", re.S)
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
# A stress mark is what composition leaves on a Cyrillic letter. The grave composes with two vowels,
# which are letters in their own right only in short words such as the Bulgarian pronoun.
_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]")
_GRAVE_VOWELS = str.maketrans("\u045d\u040d\u0450\u0400", "\u0438\u0418\u0435\u0415")
_VARIANTS = str.maketrans("\u2010\u2011\u00a0\u202f", "--  ")
_IRREGULAR = re.compile("[^ -~\u00ae-\u02ff\u0401-\u040c\u0410-\u044f\u0451-\u045c]")
_CACHE_SIZE = 500_000


def normal_form(text: str) -> str:
    """A word as rules and lists see it: composed, without soft hyphens and stress marks."""
    if text.isascii() or not _IRREGULAR.search(text):
        return text
    form = _STRESS.sub("", unicodedata.normalize("NFC", text.translate(_INVISIBLE))).translate(_VARIANTS)
    return form.translate(_GRAVE_VOWELS) if len(form) > 2 else form


class _Spellings(dict[str, tuple[str, str, int, str]]):
    """For a token as it is written: its text, its form, and its kind and label if it has no tag."""

    def __missing__(self, written: str) -> tuple[str, str, int, str]:
        if len(self) > _CACHE_SIZE:
            self.clear()
        text = " ".join(written.translate(_INVISIBLE).split())
        form = normal_form(text)
        is_word = not form or UNKNOWN in form or any(c.isalnum() for c in form)
        self[written] = found = (text, form, WORD, UNKNOWN_TAG) if is_word else (text, form, PUNCTUATION, form)
        return found


SPELLINGS = _Spellings()


class Tokenizer:
    """The categories, the order in which they cut text, and a language's abbreviations."""

    def __init__(self, settings: list[Settings]) -> None:
        self.files = [layer.path for layer in settings]
        self._definitions: dict[str, tuple[str, Place]] = {}
        self._order: list[str] = []
        #: Each abbreviation with its full stop, and whether it may end a sentence.
        self.abbreviations: dict[str, bool] = {}
        self._compiled: dict[str, regex.Pattern[str]] = {}
        for layer in settings:
            self._read(layer)
        for name in self._definitions:
            self._source(name, ())

    @staticmethod
    def load(path: Path | None = None) -> Tokenizer:
        """The bundled tokenizer, with a project's own file laid over it."""
        shared = bundled("grammars") / "shared" / "tokens.toml"
        if path is None or path.samefile(shared):
            return _bundled_tokenizer(shared)
        return Tokenizer([Settings.load(shared), *Settings.load(path).lineage()])

    def _read(self, layer: Settings) -> None:
        layer.allow({"extends", "tokens", "abbreviations", "categories"})
        categories = layer.table("categories")
        for name in categories.values:
            self._definitions[name] = categories.get(name, str, ""), categories.place(name)
        for name in (order := layer.strings("tokens")):
            if name not in self._definitions:
                hint = nearest(name, self._definitions)
                raise GrammarError(f'unknown category "{name}"', layer.place("tokens", name), hint)
        self._order = order + [name for name in self._order if name not in order]
        for path in layer.files("abbreviations"):
            for entry in read_entries(path):
                form, final = normal_form(entry.text).rstrip(".") + ".", "final" in entry.classes
                self.abbreviations[form] = final
                if len(form) > 2:  # A capital letter with a full stop is an initial.
                    self.abbreviations.setdefault(form[0].upper() + form[1:], final)

    def __contains__(self, category: str) -> bool:
        return category in self._definitions

    @property
    def categories(self) -> list[str]:
        return list(self._definitions)

    def _source(self, name: str, path: tuple[str, ...]) -> str:
        """A category's expression, with the categories that it uses written out."""
        source, place = self._definitions[name]
        if name in path:
            raise GrammarError(f"the category ${name} is defined by itself", place)

        def expand(found: re.Match[str]) -> str:
            if not found[1]:
                return found[0]
            if found[1] not in self._definitions:
                raise GrammarError(f"unknown category ${found[1]}", place, nearest(found[1], self._definitions, "$"))
            return f"(?:{self._source(found[1], (*path, name))})"

        return _REFERENCE.sub(expand, source)

    def category(self, name: str) -> regex.Pattern[str]:
        """The expression that the whole form of a token of this category matches."""
        if name not in self._compiled:
            try:
                self._compiled[name] = regex.compile(self._source(name, ()), regex.V1)
            except regex.error as error:
                raise GrammarError(
                    f"bad regular expression: {str(error).partition(' at position')[0]}", self._definitions[name][1]
                ) from None
        return self._compiled[name]

    def check(self) -> None:
        """Compile the categories that a project's own files define."""
        for name, (_, place) in self._definitions.items():
            if place.file != str(self.files[0]):
                self.category(name)

    @cached_property
    def _cutter(self) -> regex.Pattern[str]:
        return regex.compile("|".join(f"(?:{self._source(name, ())})" for name in self._order), regex.V1)

    def spans(self, text: str) -> list[tuple[int, int]]:
        spans = [span for found in self._cutter.finditer(text) if (span := found.span())[0] < span[1]]
        return self._with_abbreviations(text, spans) if self.abbreviations and "." in text else spans

    def _with_abbreviations(self, text: str, spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """Give each abbreviation its full stop."""
        joined: list[tuple[int, int]] = []
        for span in spans:
            start, end = span
            if text[start] == "." and end == start + 1 and joined and joined[-1][1] == start:
                first = joined[-1][0]
                if SPELLINGS[text[first:end]][1] in self.abbreviations:
                    joined[-1] = first, end
                    continue
            joined.append(span)
        return joined


@cache
def _bundled_tokenizer(path: Path) -> Tokenizer:
    return Tokenizer([Settings.load(path)])

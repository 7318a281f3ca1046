"""Cut text into tokens and say which categories a token has. Both are data: see `grammars/shared/tokens.toml`."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from functools import cache, cached_property
from pathlib import Path

import regex

from clarkpy.document import clitics
from clarkpy.document.entities import UNKNOWN
from clarkpy.document.items import PUNCTUATION, UNKNOWN_TAG, WORD
from clarkpy.document.segmenter import Segmenter
from clarkpy.document.unspaced import close_gaps, plain_letters
from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.files import bundled
from clarkpy.settings import Settings
from clarkpy.wordlists import read_entries

_NAME = re.compile(r"[^\W\d]\w*")
_REFERENCE = re.compile(rf"\\.|\$({_NAME.pattern})|\[\^?\]?|\]", re.S)
_CHARACTERS = regex.compile(r"\\[pP]\{[^}]*\}|\\[dswDSW]|(\[(?:\\.|[^\[\]\\]|(?1))+\])")
_FULL_STOP = re.compile(r"\.")
_NUMBER_BEFORE = re.compile(r"\d+(?=\D)")
_ABBREVIATION_CLASSES = ("inner", "final")
#: The most tokens that an abbreviation joins.
_LONGEST_ABBREVIATION = 8
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
# A stress mark is what composition leaves on a Cyrillic letter. The grave composes with two vowels,
# which are letters in their own right only in short words such as the Bulgarian pronoun.
_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]")
_GRAVE_VOWELS = str.maketrans("\u045d\u040d\u0450\u0400", "\u0438\u0418\u0435\u0415")
_VARIANTS = str.maketrans("\u2010\u2011\u00a0\u202f", "--  ")
_IRREGULAR = re.compile("[^ -~\u00ae-\u02ff\u0401-\u040c\u0410-\u044f\u0451-\u045c]")
_CACHE_SIZE = 100_000
#: Most tokens. The bundled categories cut them just so, but only after several others have been tried.
_PLAIN_WORD = r"\p{L}++(?=[\s,])"


def normal_form(text: str) -> str:
    """A word as rules and lists see it: composed, without soft hyphens and stress marks."""
    if text.isascii() or not _IRREGULAR.search(text):
        return text
    form = _STRESS.sub("", unicodedata.normalize("NFC", plain_letters(text).translate(_INVISIBLE))).translate(_VARIANTS)
    return form.translate(_GRAVE_VOWELS) if len(form) > 2 else form


class _Spellings(dict[str, tuple[str, str, int, str]]):
    """For a token as it is written: its text, its form, and its kind and label if it has no tag."""

    def __missing__(self, written: str) -> tuple[str, str, int, str]:
        if len(self) > _CACHE_SIZE:
            self.clear()
        if written.isalnum() and not _IRREGULAR.search(written):
            self[written] = found = (written, written, WORD, UNKNOWN_TAG)
            return found
        text = close_gaps(" ".join(written.translate(_INVISIBLE).split()))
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
        self._longest = False
        self.segmenter: Segmenter | None = None
        #: Each abbreviation with its full stop, and whether it may end a sentence.
        self.abbreviations: dict[str, bool] = {}
        #: The last parts of the abbreviations that have several.
        self._tails: set[str] = set()
        self._compiled: dict[str, regex.Pattern[str]] = {}
        self._clitics = clitics.Clitics()
        self._classified: dict[str, str] = {}
        self._read(settings[0])
        self._bundled_choices = self._choices()
        for layer in settings[1:]:
            self._read(layer)
        for name in self._definitions:
            self._source(name, ())
        self._check()
        #: All that its files say, for the keys of the cache.
        self.description = repr([*(layer.values for layer in settings), self.abbreviations])

    @staticmethod
    def load(path: Path | None = None) -> Tokenizer:
        """The bundled tokenizer, with a project's own file laid over it."""
        shared = bundled("grammars") / "shared" / "tokens.toml"
        if path is None or path.samefile(shared):
            return _bundled_tokenizer(shared)
        return Tokenizer([Settings.load(shared), *Settings.load(path).lineage()])

    def _read(self, layer: Settings) -> None:
        layer.allow({"extends", "longest", "tokens", "abbreviations", "categories", "segmenter", *clitics.OPTIONS})
        self._clitics.read(layer)
        if "segmenter" in layer:
            self.segmenter = Segmenter(layer.table("segmenter"))
        categories = layer.table("categories")
        for name in categories.values:
            if not _NAME.fullmatch(name):
                hint = "Use letters, digits and underscores, and begin with a letter."
                raise GrammarError(f'"{name}" cannot be the name of a category', categories.place(name), hint)
            self._definitions[name] = categories.get(name, str, ""), categories.place(name)
        for name in (order := layer.strings("tokens")):
            if name not in self._definitions:
                hint = nearest(name, self._definitions)
                raise GrammarError(f'unknown category "{name}"', layer.place("tokens", name), hint)
        if layer.get("longest", bool, False) and not self._longest:
            self._longest, self._order = True, []
        self._order = order + [name for name in self._order if name not in order]
        for path in layer.files("abbreviations"):
            for entry in read_entries(path):
                for name in entry.classes:
                    if name.lower() not in _ABBREVIATION_CLASSES:
                        message = f'an abbreviation is "inner" or "final", not "{name}"'
                        raise GrammarError(message, Place(str(path), entry.line))
                self._add_abbreviation(entry.text, "final" in map(str.lower, entry.classes))

    def _add_abbreviation(self, text: str, final: bool) -> None:
        form = SPELLINGS[text][1].rstrip(".") + "."
        self.abbreviations[form] = final
        # One capital with a full stop is an initial, and two or three are more often an acronym.
        capitals = [form[0].upper() + form[1:]] * (len(form) > 2) + [form.upper()] * (len(form) > 4)
        for spelled in (form, *capitals):
            self.abbreviations.setdefault(spelled, final)
            if len(parts := re.split(r"[^\w-]", spelled[:-1])) > 1:
                self._tails.add(parts[-1].lstrip("-") + ".")

    def __contains__(self, category: str) -> bool:
        return category in self._definitions or category in self.token_classes

    @property
    def categories(self) -> list[str]:
        return list(dict.fromkeys([*self._definitions, *self.token_classes]))

    @cached_property
    def token_classes(self) -> list[str]:
        """The shared classes, of which each token has exactly one."""
        return [name for name in _class_table() if not name.startswith("_")]

    def token_class(self, form: str) -> str:
        """The first class in `grammars/shared/token-classes.toml` that fits a token's form."""
        if form not in self._classified:
            if len(self._classified) > _CACHE_SIZE:
                self._classified.clear()
            self._classified[form] = next(name for name in self.token_classes if _class_pattern(name).fullmatch(form))
        return self._classified[form]

    def _source(self, name: str, path: tuple[str, ...]) -> str:
        """A category's expression, with the categories that it uses written out."""
        source, place = self._definitions[name]
        if name in path:
            raise GrammarError(f"the category ${name} is defined by itself", place)

        depth = 0

        def expand(found: re.Match[str]) -> str:
            nonlocal depth
            used = found[1]
            if not used:
                depth = max(0, depth + (found[0][0] == "[") - (found[0] == "]"))
                return found[0]
            if used not in self._definitions:
                raise GrammarError(f"unknown category ${used}", place, nearest(used, self._definitions, "$"))
            written = self._source(used, (*path, name))
            if _CHARACTERS.fullmatch(written):
                return written
            if depth:
                hint = f"Write the choices with a bar: (?:${used}|…)."
                raise GrammarError(f"${used} is no set of characters, so it cannot stand in […]", place, hint)
            return f"(?:{written})"

        return _REFERENCE.sub(expand, source)

    def category(self, name: str) -> regex.Pattern[str]:
        """The expression that the whole form of a token of this category matches."""
        if name not in self._definitions:
            return _exclusive_pattern(name)
        if name not in self._compiled:
            try:
                self._compiled[name] = regex.compile(self._source(name, ()), regex.V1)
            except regex.error as error:
                raise GrammarError(
                    f"bad regular expression: {str(error).partition(' at position')[0]}", self._definitions[name][1]
                ) from None
        return self._compiled[name]

    def _check(self) -> None:
        """Compile the categories that a project's own files define."""
        for name, (_, place) in self._definitions.items():
            if place.file != str(self.files[0]):
                self.category(name)
        for name in self._order if len(self.files) > 1 and not self._longest else ():
            if (name == "SPACE" or name in self._compiled) and self.category(name).fullmatch(" "):
                raise GrammarError(f"white space cannot be a token, but ${name} matches it", self._definitions[name][1])

    def _choices(self) -> list[str]:
        return [f"(?:{self._source(name, ())})" for name in self._order]

    @cached_property
    def _cutter(self) -> regex.Pattern[str]:
        choices, bundled_ones = self._choices(), self._bundled_choices
        if self._longest:
            return regex.compile(r"(?=\S)(?:" + "|".join([*choices, r"\X"]) + r")(?<=\S)", regex.V1 | regex.POSIX)
        if choices[-len(bundled_ones) :] == bundled_ones:  # The project has at most put its own before them.
            choices[-len(bundled_ones) :] = [rf"(?=\S)(?:{'|'.join([_PLAIN_WORD, *bundled_ones])})"]
        return regex.compile("|".join(choices), regex.V1)

    @cached_property
    def _clitic_finder(self) -> regex.Pattern[str]:
        return self._clitics.finder(self._source("URL", ()))

    def _cut(self, text: str, start: int, end: int) -> list[tuple[int, int]]:
        # Left to itself, `regex` gives up the interpreter's lock for each match, which costs a third of the time.
        matches = self._cutter.finditer(text, start, end, concurrent=False)
        return [span for found in matches if (span := found.span())[0] < span[1]]

    def spans(self, text: str) -> list[tuple[int, int]]:
        return self.segmenter.spans(text, self._spaced) if self.segmenter else self._spaced(text)

    def _spaced(self, text: str) -> list[tuple[int, int]]:
        spans: list[tuple[int, int]] = []
        start = 0
        for clitic in self._clitic_finder.finditer(text) if self._clitics else ():
            spans += [*self._cut(text, start, clitic.start()), clitic.span()]
            start = clitic.end()
        spans += self._cut(text, start, len(text))
        return self._with_abbreviations(text, spans) if self.abbreviations and "." in text else spans

    def _with_abbreviations(self, text: str, spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """Make each abbreviation one token, with its full stop."""
        joined: list[tuple[int, int]] = []
        taken = 0
        for stop in _FULL_STOP.finditer(text):
            reached = bisect_left(spans, (stop.end(),), taken)
            if reached > taken and spans[reached - 1][1] == stop.end():
                joined += spans[taken:reached]
                taken = reached
                if len(joined) > 1:
                    self._join_last(text, joined)
        return joined + spans[taken:]

    def _join_last(self, text: str, spans: list[tuple[int, int]]) -> None:
        """The last of the spans ends in a full stop."""
        start, end = spans[-1]
        is_bare = end - start == 1
        if is_bare:
            if spans[-2][1] != start:
                return
            start = spans[-2][0]
        form = SPELLINGS[text[start:end]][1]
        for count in range(min(len(spans), _LONGEST_ABBREVIATION), 1, -1) if form in self._tails else ():
            if SPELLINGS[text[spans[-count][0] : end]][1] in self.abbreviations:
                spans[-count:] = [(spans[-count][0], end)]
                return
        if is_bare and form in self.abbreviations:
            spans[-2:] = [(start, end)]
        elif is_bare and (number := _NUMBER_BEFORE.match(text, start, end - 1)):
            cut = number.end()  # People leave out the space between a number and its unit.
            if SPELLINGS[text[cut:end]][1] in self.abbreviations:
                spans[-2:] = [(start, cut), (cut, end)]


@cache
def _bundled_tokenizer(path: Path) -> Tokenizer:
    return Tokenizer([Settings.load(path)])


@cache
def _class_table() -> dict[str, tuple[str, Place]]:
    table = Settings.load(bundled("grammars") / "shared" / "token-classes.toml").table("classes")
    return {name: (table.get(name, str, ""), Place(str(table.path))) for name in table.values}


@cache
def _class_tokenizer() -> Tokenizer:
    """The classes are built on the bundled categories, whatever a language has made of those."""
    tokenizer = Tokenizer([Settings.load(Tokenizer.load().files[0])])
    tokenizer._definitions |= _class_table()
    return tokenizer


def _class_pattern(name: str) -> regex.Pattern[str]:
    return _class_tokenizer().category(name)


@cache
def _exclusive_pattern(name: str) -> regex.Pattern[str]:
    """What fits a token class, and none that stands before it."""
    names = Tokenizer.load().token_classes
    *earlier, own = (_class_tokenizer()._source(other, ()) for other in names[: names.index(name) + 1])
    return regex.compile("".join(rf"(?!(?:{source})\Z)" for source in earlier) + f"(?:{own})", regex.V1)

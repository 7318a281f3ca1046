"""Find the words of scripts without spaces for the tokenizer, as its table `segmenter` says."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise

import regex

from clarkpy.document.analysers import ANALYSERS, Word
from clarkpy.document.unspaced import LETTER, LETTERS, SELECTORS
from clarkpy.errors import GrammarError, require_extra
from clarkpy.settings import Settings

Spans = list[tuple[int, int]]

#: What an analyser is not shown: a line break inside a word, and characters that belong to the letter before them.
_HIDDEN = regex.compile(
    rf"(?<=[{LETTERS}{SELECTORS}])[ \t]*+[\r\n][ \t\r\n]*+(?=[{LETTERS}])|[{SELECTORS}\u00ad\u200c\u200d\u2060\ufeff]+"
)
#: An analyser gets a sentence at a time. Sudachi refuses long input, so an endless one is cut, at a sign if it has one.
_PORTION = re.compile(r"[^。！？]{1,1500}(?:[。！？]|\Z)|.{1,1499}\W|.{1,1500}", re.S)
_MARKS = regex.compile(r"\p{M}*")


class Segmenter:
    def __init__(self, table: Settings) -> None:
        table.allow({"name", "mode", "parts"})
        table.require("name")
        name = table.choice("name", ANALYSERS, "")
        self._analyser = ANALYSERS[name]
        self._mode = table.choice("mode", self._analyser.modes, self._analyser.modes[0])
        self._parts = []
        for source in table.strings("parts"):
            try:
                self._parts.append(regex.compile(source, regex.V1))
            except regex.error as error:
                message = f"bad regular expression: {str(error).partition(' at position')[0]}"
                raise GrammarError(message, table.place("parts")) from None
        for module in self._analyser.modules:
            require_extra(module, self._analyser.extra, f"the segmenter {name}", table.place("name"))
        self._cuts = lru_cache(100_000)(self._cuts_in)

    def words(self, text: str) -> Iterator[Word]:
        """The analyser's own words, of any script."""
        analyse = self._analyser.load(self._mode)
        for portion in _PORTION.finditer(text):
            shift = portion.start()
            for start, end, tag, lemma, is_listed in analyse(portion[0]):
                if start < end:
                    yield Word(start + shift, end + shift, tag, lemma, is_listed)

    def spans(self, text: str, cut_rest: Callable[[str], Spans]) -> Spans:
        """The tokens of a text. `cut_rest` cuts what lies between the words that have a letter of such a script."""
        if not LETTER.search(text):
            return cut_rest(text)
        spans: Spans = []
        done = 0
        for start, end in self._unspaced_words(text):
            if done < start:
                spans += [(done + first, done + last) for first, last in cut_rest(text[done:start])]
            marks = _MARKS.match(text, end)
            start, done = max(start, done), marks.end() if marks else end
            if start < done:
                spans.append((start, done))
        return spans + [(done + first, done + last) for first, last in cut_rest(text[done:])]

    def _unspaced_words(self, text: str) -> Iterator[tuple[int, int]]:
        shown, places = _without_hidden(text)
        for start, end, *_ in self.words(shown):
            for first, last in self._cuts(shown[start:end]):
                yield places[start + first], places[start + last - 1] + 1

    def _cuts_in(self, word: str) -> tuple[tuple[int, int], ...]:
        """The pieces of an analyser's word that are tokens: the groups of the first of `parts` that fits, or all."""
        edges = {0, len(word)}
        if found := next(filter(None, (pattern.fullmatch(word) for pattern in self._parts)), None):
            edges.update(
                edge for group in range(len(found.groups())) for span in found.spans(group + 1) for edge in span
            )
        edges.update(edge for space in re.finditer(r"[\s\u200b]+", word) for edge in space.span())
        return tuple(span for span in pairwise(sorted(edges)) if LETTER.search(word, *span))


def _without_hidden(text: str) -> tuple[str, range | list[int]]:
    """What the analyser is shown, and where each of its characters stands in the text."""
    hidden = {at for found in _HIDDEN.finditer(text) for at in range(*found.span())}
    if not hidden:
        return text, range(len(text))
    places = [at for at in range(len(text)) if at not in hidden]
    return "".join([text[at] for at in places]), places

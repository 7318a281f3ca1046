"""The libraries that find and tag the words of text without spaces. Each comes with an extra."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple


class Word(NamedTuple):
    start: int
    end: int
    tag: str
    lemma: str
    #: Whether the dictionary has it. The tag of any other word is a guess.
    is_listed: bool


Analyse = Callable[[str], Iterator[Word]]


class Analyser(NamedTuple):
    extra: str
    modules: tuple[str, ...]
    #: The ways in which it can cut. The first is the default.
    modes: tuple[str, ...]
    load: Callable[[str], Analyse]


@cache
def _sudachi(mode: str) -> Analyse:
    import sudachipy

    dictionary = sudachipy.Dictionary(dict="core")
    units = sudachipy.SplitMode({"long": "C", "middle": "B", "short": "A"}[mode])

    @cache
    def tag(levels: tuple[str, ...]) -> str:
        return "-".join(level for level in levels[:4] if level != "*")

    def analyse(text: str) -> Iterator[Word]:
        # A tokenizer costs little to make, and two threads cannot share one.
        for word in dictionary.tokenizer(units).tokenize(text):
            yield Word(word.begin(), word.end(), tag(word.part_of_speech()), word.dictionary_form(), not word.is_oov())

    return analyse


@cache
def _jieba(mode: str) -> Analyse:
    import opencc
    import rjieba

    converter = opencc.OpenCC("t2s")

    def analyse(text: str) -> Iterator[Word]:
        # The dictionary knows only simplified characters. They stand one for one for the traditional ones.
        simplified = converter.convert(text)
        start = 0
        for word, tag in rjieba.tag(simplified if len(simplified) == len(text) else text, mode == "guess"):
            yield Word(start, start + len(word), tag, word, rjieba.has_word(word))
            start += len(word)

    return analyse


ANALYSERS = {
    "sudachi": Analyser("ja", ("sudachipy", "sudachidict_core"), ("long", "middle", "short"), _sudachi),
    "jieba": Analyser("zh", ("rjieba", "opencc"), ("dictionary", "guess"), _jieba),
}

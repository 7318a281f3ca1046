"""Score a translation with NLTK's METEOR: Banerjee and Lavie, "METEOR: An Automatic Metric for MT Evaluation"."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from types import SimpleNamespace
from unicodedata import normalize

import regex

from clarkpy.errors import require_extra

#: WordNet's data does not come with NLTK. Using it where it happens to be would make scores differ by machine.
STAGES = ("exact", "stem")
_NO_SYNONYMS = SimpleNamespace(synsets=lambda word: ())
_WORD = regex.compile(r"\w+")


class Meteor:
    def __init__(self, references: Sequence[str]) -> None:
        require_extra("nltk", "meteor", "METEOR")
        from nltk.stem.porter import PorterStemmer
        from nltk.translate.meteor_score import single_meteor_score

        self._score = single_meteor_score
        self._stemmer = SimpleNamespace(stem=cache(PorterStemmer().stem))
        self._references = list(map(_words, references))
        self._known: dict[tuple[int, str], float] = {}

    def scores(self, lines: Sequence[str]) -> list[float]:
        """Each line against its reference."""
        for key in enumerate(lines):
            if key not in self._known:
                self._known[key] = self._score(
                    self._references[key[0]], _words(key[1]), stemmer=self._stemmer, wordnet=_NO_SYNONYMS
                )
        return [self._known[key] for key in enumerate(lines)]


def _words(line: str) -> list[str]:
    """Punctuation is left out: it would match even where nothing is translated."""
    return _WORD.findall(normalize("NFC", line))

"""The stage that gives words the tags and lemmas of the tokenizer's segmenter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest
from typing import Self

from clarkpy.document.analysers import Word
from clarkpy.document.items import UNKNOWN_TAG, WORD, Lookup, Token
from clarkpy.document.reading import LEMMA, TAG
from clarkpy.document.segmenter import Segmenter
from clarkpy.document.unspaced import is_unspaced
from clarkpy.errors import GrammarError
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage

_UNLISTED = Lookup(1, frozenset({"unlisted-word"}))


class SegmenterStage(Stage):
    classes = _UNLISTED.classes

    def __init__(self, segmenter: Segmenter) -> None:
        self._segmenter = segmenter
        self._alone = Memo(self._analysis_alone)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        if setup.tokenizer.segmenter is None:
            hint = 'Give the tokenizer file a table [segmenter] with a line name = "sudachi" or name = "jieba".'
            raise GrammarError("the cascade's tokenizer has no segmenter", settings.place("kind"), hint)
        return cls(setup.tokenizer.segmenter)

    def apply(self, run: Run) -> None:
        reading = run.reading()
        for unit in run.units(reading):
            for token, word in self._analyses(unit.tokens()):
                if token.name and token.label == UNKNOWN_TAG:
                    keys = {TAG: word.tag} if token.lemma else {TAG: word.tag, LEMMA: word.lemma}
                    reading.set_keys(unit, token, keys)
                if not word.is_listed:
                    reading.look_up(token, _UNLISTED)

    def _analyses(self, tokens: Sequence[Token]) -> Iterator[tuple[Token, Word]]:
        """A token that is no word to the segmenter, as in a text that others have cut, is analysed alone."""
        pieces = [token.form + " " * _is_parted(token, after) for token, after in zip_longest(tokens, tokens[1:])]
        words = {word[:2]: word for word in self._segmenter.words("".join(pieces))}
        for token, start in zip(tokens, accumulate(map(len, pieces), initial=0), strict=False):
            if token.kind == WORD and (word := words.get((start, start + len(token.form))) or self._alone[token.form]):
                yield token, word

    def _analysis_alone(self, form: str) -> Word | None:
        """A compound has the tag of its last part, which is its head."""
        words = list(self._segmenter.words(form))
        if not words:
            return None
        lemma = "".join(word.lemma for word in words)
        lemma = lemma if len(words) == 1 or len(lemma) == len(form) else form
        return Word(0, len(form), words[-1].tag, lemma, all(word.is_listed for word in words))


def _is_parted(token: Token, after: Token | None) -> bool:
    """White space beside a script without spaces is layout, and would only mislead the segmenter."""
    return token.space and after is not None and not (is_unspaced(token.form[-1:]) or is_unspaced(after.form[:1]))

"""The stage that gives words the tags and lemmas of the tokenizer's segmenter."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Self

from clarkpy.document.analysers import Word
from clarkpy.document.items import UNKNOWN_TAG, WORD, Token
from clarkpy.document.reading import LEMMA, TAG
from clarkpy.document.segmenter import Segmenter
from clarkpy.document.unspaced import is_unspaced
from clarkpy.errors import GrammarError
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage


class SegmenterStage(Stage):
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
            tokens = unit.tokens()
            for token, (tag, lemma) in self._analyses(tokens) if any(map(_lacks_tag, tokens)) else ():
                if tag:
                    reading.set_keys(unit, token, {TAG: tag} if token.lemma else {TAG: tag, LEMMA: lemma})

    def _analyses(self, tokens: Sequence[Token]) -> Iterator[tuple[Token, tuple[str, str]]]:
        """A token that is no word to the segmenter, as in a text that others have cut, is analysed alone."""
        pieces = [
            token.form + " " * _is_parted(token, after)
            for token, after in zip(tokens, [*tokens[1:], None], strict=True)
        ]
        words = list(self._segmenter.words("".join(pieces)))
        for token, start in zip(tokens, accumulate(map(len, pieces), initial=0), strict=False):
            if _lacks_tag(token):
                at = bisect_left(words, start, key=_start)
                is_word = at < len(words) and words[at][:2] == (start, start + len(token.form))
                yield token, (words[at].tag, words[at].lemma) if is_word else self._alone[token.form]

    def _analysis_alone(self, form: str) -> tuple[str, str]:
        """A compound has the tag of its last part, which is its head."""
        words = list(self._segmenter.words(form))
        if not words:
            return "", ""
        last = words[-1]
        return last.tag, "".join(word.lemma for word in words) if len(last.lemma) == last.end - last.start else form


def _start(word: Word) -> int:
    return word.start


def _lacks_tag(token: Token) -> bool:
    return bool(token.name) and token.kind == WORD and token.label == UNKNOWN_TAG


def _is_parted(token: Token, after: Token | None) -> bool:
    """White space beside a script without spaces is layout, and would only mislead the segmenter."""
    return token.space and after is not None and not (is_unspaced(token.form[-1:]) or is_unspaced(after.form[:1]))

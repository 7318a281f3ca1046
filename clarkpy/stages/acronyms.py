"""Find the runs of words that a document's acronyms stand for."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from clarkpy.document.items import PUNCTUATION, Token
from clarkpy.matching.memo import Memo

#: The most tokens in an expansion.
LONGEST = 16
_HYPHEN = re.compile("[-\u2010\u2011]")
_INITIALS = Memo[str, str](lambda form: "".join([part[:1] for part in _HYPHEN.split(form)]).upper())


def letters_of(form: str) -> str:
    """The letters of an acronym such as UN, U.N. or DoJ, as capitals. Nothing for any other form."""
    if form.islower():
        return ""
    letters = form.replace(".", "")
    is_acronym = 1 < len(letters) < 9 and letters.isalpha() and letters[0].isupper() and letters[-1].isupper()
    return letters.upper() if is_acronym else ""


class Acronyms:
    def __init__(self, forms: Iterable[str], small_words: Collection[str]) -> None:
        self._small_words = small_words
        #: The forms of each row of letters.
        self.forms: dict[str, list[str]] = {}
        for form in sorted(filter(letters_of, forms)):
            self.forms.setdefault(letters_of(form), []).append(form)
        self._beginnings = {letters[:end] for letters in self.forms for end in range(1, len(letters) + 1)}
        self._steps = Memo(self._step)

    def _step(self, step: tuple[tuple[str, ...], str, bool]) -> tuple[str, ...]:
        """The beginnings of acronyms after one more word, in order. A small word may give no letter."""
        rows, initials, is_small = step
        longer = {row + more for row in rows for more in (initials, initials[:1])} & self._beginnings
        return tuple(sorted(longer.union(rows) if is_small else longer))

    def is_small(self, token: Token) -> bool:
        return token.kind == PUNCTUATION or token.form.lower() in self._small_words

    def spelled(self, tokens: Sequence[Token], start: int) -> Iterator[tuple[int, str]]:
        """The end and the letters of each expansion that starts here, shorter ones first."""
        rows: tuple[str, ...] = ("",)
        for at in range(start, min(start + LONGEST, len(tokens))):
            token = tokens[at]
            if token.kind == PUNCTUATION and at > start and token.form not in "().:;":
                continue
            is_small = self.is_small(token)
            if is_small and (at == start or token.kind == PUNCTUATION):
                return
            rows = self._steps[rows, _INITIALS[token.form], is_small]
            if not rows:
                return
            if at > start and not is_small:
                for row in rows:
                    if row in self.forms:
                        yield at + 1, row

    def definitions(self, tokens: Sequence[Token]) -> Iterator[tuple[int, int, Token]]:
        """The start, the end and the acronym of each "Full Name (FN)" and "FN (Full Name)"."""
        for bracket in [at for at, token in enumerate(tokens) if token.form == "(" and 0 < at < len(tokens) - 2]:
            before, after = _word(tokens, bracket, -1), _word(tokens, bracket, 1)
            letters = letters_of(tokens[after].form)
            if letters and _closes(tokens, after + 1):
                starts = range(before - 1, max(before - LONGEST, -1), -1)
                fitting = [start for start in starts if (before + 1, letters) in self.spelled(tokens, start)]
                if fitting:
                    capitalised = (start for start in fitting if tokens[start].form[:1].isupper())
                    yield next(capitalised, fitting[0]), before + 1, tokens[after]
            elif letters := letters_of(tokens[before].form):
                for end, found in self.spelled(tokens, after):
                    if found == letters and _closes(tokens, end):
                        yield after, end, tokens[before]


def _word(tokens: Sequence[Token], bracket: int, step: int) -> int:
    """The token next to a bracket, beyond any quote."""
    at = bracket + step
    return at + step if tokens[at].kind == PUNCTUATION and tokens[at].form != ")" and at + step >= 0 else at


def _closes(tokens: Sequence[Token], at: int) -> bool:
    return any(token.form in (")", ",") for token in tokens[at : at + 2]) and tokens[at].kind == PUNCTUATION

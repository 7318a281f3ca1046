"""Part a token into the key under which it is looked up, and what its capitals say where it stands."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter

from clarkpy.matching.memo import Memo

#: Cases. A capital says little on an INITIAL word, the first of its sentence, and nothing on a HIDDEN one,
#: which stands in a headline or a passage in capitals. UPPER is a word in capitals among ordinary words.
SMALL, CAPITAL, UPPER, INITIAL, HIDDEN, NUMBER, MARK = range(7)
#: A token's key and case.
Word = tuple[str, int]

_PLAIN = str.maketrans({**dict.fromkeys("„“”‟«»‚‘‹›", '"'), **dict.fromkeys("‒–—―−", "-"), "’": "'", "…": "..."})
_DIGITS = re.compile(r"\d{2,}")
_YEAR = re.compile(r"(?:1[5-9]|20)\d\d")
#: So many letters in a row of words in capitals are a passage, and not a few acronyms.
_PASSAGE = 12
#: So many words, all with a capital, are a headline, and not a name.
_HEADLINE = 6
_CASE = itemgetter(1)


def _spell(form: str) -> Word:
    if form.isalpha() and form.islower():
        return form, SMALL
    key = _DIGITS.sub(_sample_number, form.lower().translate(_PLAIN))
    if form[:1].isupper():
        return key, UPPER if form.isupper() and sum(map(str.isupper, form)) > 1 else CAPITAL
    if form[:1].isalpha():
        return key, SMALL
    return key, NUMBER if any(map(str.isalnum, form)) else MARK


def _sample_number(digits: re.Match[str]) -> str:
    return "1999" if _YEAR.fullmatch(digits[0]) else "9" * min(len(digits[0]), 5)


#: Each form as a word, wherever it stands.
SPELLINGS = Memo(_spell)


def words_of(forms: Sequence[str]) -> list[Word]:
    """The words of one sentence."""
    words = list(map(SPELLINGS.__getitem__, forms))
    cases = list(map(_CASE, words))
    if SMALL not in cases and (cases.count(CAPITAL) >= _HEADLINE or (UPPER in cases and _is_in_capitals(words))):
        return without_case(words)
    if cases.count(UPPER) > 1:
        _hide_passages(words)
    for at, (key, case) in enumerate(words):
        if case == CAPITAL:
            words[at] = key, INITIAL
        if case != MARK:
            break
    return words


def without_case(words: Sequence[Word]) -> list[Word]:
    return [(key, case if case in (NUMBER, MARK) else HIDDEN) for key, case in words]


def _is_in_capitals(words: Sequence[Word]) -> bool:
    return all(case != CAPITAL or len(key.rstrip(".")) == 1 for key, case in words)


def _hide_passages(words: list[Word]) -> None:
    start = 0
    for is_upper, group in groupby(tuple(words), _is_upper):
        row = list(group)
        if is_upper and len(row) > 1 and sum(len(key) for key, _ in row) >= _PASSAGE:
            words[start : start + len(row)] = without_case(row)
        start += len(row)


def _is_upper(word: Word) -> bool:
    key, case = word
    return case == UPPER or (case == CAPITAL and len(key) == 1)

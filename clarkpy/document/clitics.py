"""Find the clitics and elided words that a language splits off before its text is cut into tokens."""

from __future__ import annotations

from collections.abc import Iterable
from unicodedata import normalize

import regex

from clarkpy.errors import GrammarError
from clarkpy.settings import Settings

OPTIONS = ("proclitics", "enclitics", "unsplit")
_APOSTROPHE, _HYPHEN = "['’ʼ]", r"[\-\u2010\u2011]"
_SIGNS = dict.fromkeys("'’ʼ", _APOSTROPHE) | dict.fromkeys("-\u2010\u2011", _HYPHEN)
_START = rf"(?<![\w\u00ad]|\w{_HYPHEN})"
_END = rf"(?![[\w\u00ad]--ʼ]|{_HYPHEN}\w)"


class Clitics:
    def __init__(self) -> None:
        self._words: dict[str, list[str]] = {key: [] for key in OPTIONS}

    def __bool__(self) -> bool:
        return bool(self._words["proclitics"] or self._words["enclitics"])

    def read(self, layer: Settings) -> None:
        for key, words in self._words.items():
            for word in layer.strings(key):
                if len(word.split()) != 1:
                    message = f'each of "{key}" must be one word, with no space in it'
                    raise GrammarError(message, layer.place(key, word))
                words.append(word.strip())

    def finder(self, addresses: str) -> regex.Pattern[str]:
        """An expression that finds each clitic, and passes over the exceptions and what fits `addresses`."""
        before, after, whole = (_choice(self._words[key]) for key in OPTIONS)
        quoted = rf"(?<!\S){_APOSTROPHE}\w{_APOSTROPHE}(?!\w)"
        kept = rf"{_START}(?:{whole}(?![\w--ʼ])|{addresses}|{quoted})(*SKIP)(*FAIL)"
        return regex.compile(rf"{kept}|{_START}{before}|{after}(?={after}*{_END})", regex.V1)


def _choice(words: Iterable[str]) -> str:
    """Longer words come first. The text may add capitals but not drop them."""
    spellings = sorted({normalize(form, w) for w in words for form in ("NFC", "NFD")}, key=lambda w: (-len(w), w))
    return "(?:" + ("|".join("".join(map(_character, word)) for word in spellings) or "(?!)") + ")"


def _character(sign: str) -> str:
    if sign.islower() and len(sign.upper()) == 1:
        return f"[{sign}{sign.upper()}]"
    return _SIGNS.get(sign) or regex.escape(sign)

"""Find the entries of word lists in a run of tokens, whatever their case and their endings."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from clarkpy.document.items import Token
from clarkpy.document.tokenizer import normal_form
from clarkpy.document.unspaced import is_unspaced
from clarkpy.errors import GrammarError, nearest
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings

T = TypeVar("T", bound=Hashable)
CASES = ("exact", "capitals", "ignore")
_KEYS = ("form", "lemma")
#: No ending is taken off if it would leave fewer letters than this.
SHORTEST_STEM = 3
#: The most letters in a part of a compound.
_LONGEST_PART = 30

_NEEDLESS_SPACE = re.compile(r"(?<![^\W_]) +| +(?![^\W_])")
_HEAD = re.compile(r"[^\W_]+|.")
_SIGNS = str.maketrans("’ʼ‘„“”«»–—", '\'\'\'"""""--')
_ODD_SIGN = re.compile(f"[{''.join(map(chr, _SIGNS))}]")
#: For each character, whether it is a capital: "A" or ".".
_CAPITALS = Memo[int, str](lambda code: "A" if chr(code) != chr(code).lower() else ".")


def spelling(text: str) -> str:
    """A text with a space only where one parts two words.

    Entries and tokens are compared in this form, so they agree however either was cut into tokens.
    """
    text = normal_form(text)
    if text.isalnum() and "ʼ" not in text:
        return text
    if text.replace(" ", "").isalnum() and "  " not in text and "ʼ" not in text:
        return text.strip()
    return _NEEDLESS_SPACE.sub("", " ".join(_ODD_SIGN.sub(lambda sign: sign[0].translate(_SIGNS), text).split()))


@dataclass(frozen=True)
class Matching:
    """How freely a token may differ from an entry."""

    case: str = "exact"
    forms: bool = True
    lemmas: bool = False
    #: An ending in the text, and what the entry has in its place.
    endings: tuple[tuple[str, str], ...] = ()
    #: A word that is no entry counts as the longest entry that is its "first" or its "last" part.
    compounds: str = "whole"

    OPTIONS = ("case", "match", "endings", "compounds")

    @classmethod
    def from_settings(cls, settings: Settings, case: str = "exact") -> Matching:
        keys = settings.strings("match") or ["form"]
        for key in keys:
            if key not in _KEYS:
                raise GrammarError(f'"match" cannot be "{key}"', settings.place("match", key), nearest(key, _KEYS))
        endings = tuple(normal_form(ending).lower().partition(">")[::2] for ending in settings.strings("endings"))
        compounds = settings.choice("compounds", ("whole", "first", "last"), "whole")
        return cls(settings.choice("case", CASES, case), "form" in keys, "lemma" in keys, endings, compounds)

    @cached_property
    def _bare_endings(self) -> tuple[str, ...]:
        return tuple(ending for ending, _ in self.endings)

    def variants(self, form: str, lemma: str) -> tuple[str, ...]:
        """The spellings under which a token may stand in a list."""
        found = [form] if self.forms or not lemma else []
        if self.lemmas and lemma:
            found.append(lemma[0].upper() + lemma[1:] if form[:1].isupper() else lemma)
        small = form.lower()
        for ending, other in self.endings if small.endswith(self._bare_endings) else ():
            if small.endswith(ending) and len(form) - len(ending) >= SHORTEST_STEM:
                found.append(form[: len(form) - len(ending)] + (other.upper() if form.isupper() else other))
        return tuple(dict.fromkeys(map(spelling, found)))

    def parts(self, words: Sequence[str]) -> Iterator[str]:
        """The first or last parts of some spellings of a compound, the longest first."""
        for size in range(min(max(map(len, words), default=0), _LONGEST_PART), 0, -1):
            yield from (word[:size] if self.compounds == "first" else word[-size:] for word in words)


class Lexicon(Generic[T]):
    """Entries, each with what is known of it. Add them all before the first search."""

    def __init__(self, matching: Matching) -> None:
        self._matching = matching
        self._folds = matching.case != "exact"
        #: By key: what is known, each with the capitals that the text must have, as in `_CAPITALS`.
        self._entries: dict[str, tuple[tuple[str, T], ...]] = {}
        # Most entries differ only in their key, so they share the rest.
        self._shared = Memo[tuple[tuple[str, T], ...], tuple[tuple[str, T], ...]](lambda entries: entries, 20_000)
        #: The first words of the entries that go on after one.
        self._heads: set[str] = set()
        self._tokens = Memo(self._describe)

    def add(self, text: str, known: T) -> None:
        spelled = spelling(text)
        key, capitals = spelled.casefold() if self._folds else spelled, ""
        if key != spelled and self._matching.case == "capitals":
            capitals = "A" if key[1:] == spelled[1:] else spelled.translate(_CAPITALS).rstrip(".")
        entry = capitals, known
        if key and entry not in (entries := self._entries.get(key, ())):
            self._entries[key] = self._shared[(*entries, entry)]
            if not key.isalnum():
                self._heads.add(_head(key))

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._entries)

    def _key(self, text: str) -> str:
        return text.casefold() if self._folds else text

    def _known(self, text: str) -> list[T]:
        entries = self._entries.get(self._key(text), ())
        return [known for capitals, known in entries if not capitals or _has_capitals(text, capitals)]

    def in_parts(self, parts: Iterable[str]) -> list[T]:
        """What is known of those parts of a word that are entries, with a capital or without."""
        return [known for part in parts for known in self._known(part[:1].upper() + part[1:])]

    def _begins_entry(self, text: str) -> bool:
        keys, key = self._sorted, self._key(text)
        at = bisect_left(keys, key + " ")
        return at < len(keys) and keys[at].startswith(key)

    def _runs_on(self, text: str) -> bool:
        """In a script without spaces an entry goes on in the next token, even if white space lies between them."""
        return is_unspaced(text[-1]) and self._begins_entry(text)

    def _describe(self, token: tuple[str, str]) -> tuple[tuple[str, ...], Collection[T], tuple[str, ...]]:
        """A token's variants, what is known of it alone, and the variants with which longer entries start."""
        variants = tuple(filter(None, self._matching.variants(*token)))
        known = dict.fromkeys(known for variant in variants for known in self._known(variant))
        if self._matching.compounds != "whole" and not known:
            known = dict.fromkeys(next(filter(None, map(self._known, self._matching.parts(variants))), ()))
        heads = tuple(v for v in variants if _head(self._key(v)) in self._heads or self._runs_on(v))
        return variants, tuple(known), heads

    def find(self, tokens: Sequence[Token], starts: Iterable[int] | None = None) -> Iterator[tuple[int, int, T]]:
        """The start, the length and what is known of every entry in the tokens, overlapping ones too.

        With `starts`, only the entries that start there are looked for.
        """
        memo, lemmas, count = self._tokens, self._matching.lemmas, len(tokens)
        for start in range(count) if starts is None else starts:
            token = tokens[start]
            variants, known, texts = memo[token.form, token.lemma if lemmas else ""]
            if not (known or texts) and token.space:
                continue
            for found in known:
                yield start, 1, found
            end = start + 1
            if not token.space and end < count and tokens[end].form[:1].isalnum():
                texts = variants  # A script without spaces, or a word that an edition has cut in two.
            while texts and end < count:
                spaced, token = token.space, tokens[end]
                longer = [
                    f"{text} {variant}" if spaced and _need_space(text[-1], variant[0]) else text + variant
                    for text in texts
                    for variant in memo[token.form, token.lemma if lemmas else ""][0]
                ]
                end += 1
                for found in dict.fromkeys(found for text in longer for found in self._known(text)):
                    yield start, end - start, found
                texts = tuple(text for text in longer if self._begins_entry(text))


def _need_space(before: str, after: str) -> bool:
    return before.isalnum() and after.isalnum() and not (is_unspaced(before) and is_unspaced(after))


def _head(key: str) -> str:
    found = _HEAD.match(key)
    return found[0] if found else ""


def _has_capitals(text: str, capitals: str) -> bool:
    return text.isupper() or not any(wanted == "A" and c.islower() for c, wanted in zip(text, capitals, strict=False))

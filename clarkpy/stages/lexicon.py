"""Find the entries of word lists in a run of tokens, whatever their case and their endings."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Generic, Self, TypeVar

from clarkpy.document.items import Token
from clarkpy.document.tokenizer import normal_form
from clarkpy.document.unspaced import FIRST, is_unspaced
from clarkpy.errors import GrammarError, nearest
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings

T = TypeVar("T", bound=Hashable)
#: A form, with its lemma where that counts.
_Word = str | tuple[str, str]
#: What is known of some tokens, and those of their spellings with which longer entries may start.
_Step = tuple[tuple[T, ...], tuple[str, ...]]
_NOTHING = (), ()
CASES = ("exact", "capitals", "ignore")
_KEYS = ("form", "lemma")
#: No ending is taken off if it would leave fewer letters than this.
SHORTEST_STEM = 3
#: The most letters in a part of a compound.
_LONGEST_PART = 30
_MOST_SHARED = 20_000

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


def _stem(form: str) -> str:
    """The first letters of all the variants of a form, in no case. Nothing unless it is a plain word."""
    is_plain = len(form) >= SHORTEST_STEM and form.isalnum() and _SPELLINGS[form] == form
    return form[:SHORTEST_STEM].casefold()[:SHORTEST_STEM] if is_plain else ""


#: The spellings and the stems of tokens, worked out once for all lexicons.
_SPELLINGS, _STEMS = Memo(spelling), Memo(_stem)
#: Whether a form goes on with the word before it, if no space parts them: in a script without spaces, or where
#: an edition has cut a word in two.
JOINS = Memo[str, bool](lambda form: form[:1].isalnum())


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
    def _endings_in(self) -> Memo[str, list[tuple[str, str]]]:
        """The endings that a word with some last letter may have."""
        return Memo(lambda letter: [pair for pair in self.endings if letter.endswith(pair[0][-1:])])

    def variants(self, form: str, lemma: str = "") -> tuple[str, ...]:
        """The spellings under which a token may stand in a list."""
        found: tuple[str, ...] = (_SPELLINGS[form],) if self.forms or not lemma else ()
        if self.lemmas and lemma:
            spelled = _SPELLINGS[lemma[0].upper() + lemma[1:] if form[:1].isupper() else lemma]
            if spelled not in found:
                found += (spelled,)
        if self.endings:
            small = form.lower()
            for ending, other in self._endings_in[small[-1:]]:
                if small.endswith(ending) and (stem := len(form) - len(ending)) >= SHORTEST_STEM:
                    spelled = _SPELLINGS[form[:stem] + (other.upper() if form.isupper() else other)]
                    if spelled not in found:
                        found += (spelled,)
        return found

    def parts(self, words: Sequence[str]) -> Iterator[str]:
        """The first or last parts of some spellings of a compound, the longest first."""
        for size in range(min(max(map(len, words), default=0), _LONGEST_PART), 0, -1):
            yield from (word[:size] if self.compounds == "first" else word[-size:] for word in words)


class Entries(Generic[T]):
    """Entries by their keys, each with what is known of it. This is plain data, which the cache can keep."""

    def __init__(self, case: str) -> None:
        self._case = case
        self.key: Callable[[str], str] = str if case == "exact" else str.casefold
        #: What is known, each with the capitals that the text must have, as in `_CAPITALS`.
        self.by_key: dict[str, tuple[tuple[str, T], ...]] = {}
        #: The first words of the entries that go on after one.
        self.heads: set[str] = set()
        #: The keys in order, and all that `_stem` may give for a word that starts one. `close` fills them.
        self.keys: list[str] = []
        self.beginnings: set[str] = set()
        # Most entries differ only in their key, so they share the rest.
        self._shared: dict[tuple[tuple[str, T], ...], tuple[tuple[str, T], ...]] = {}

    def add(self, text: str, known: T) -> None:
        spelled = spelling(text)
        key, capitals = self.key(spelled), ""
        if key != spelled and self._case == "capitals":
            capitals = "A" if key[1:] == spelled[1:] else spelled.translate(_CAPITALS).rstrip(".")
        entry = capitals, known
        if key and entry not in (entries := self.by_key.get(key, ())):
            if len(self._shared) > _MOST_SHARED:
                self._shared.clear()
            entries += (entry,)
            self.by_key[key] = self._shared.setdefault(entries, entries)
            if not key.isalnum():
                self.heads.add(_head(key))

    def close(self) -> Self:
        """Call this after the last entry."""
        self._shared.clear()
        self.keys = sorted(self.by_key)
        starts = {key[:SHORTEST_STEM] for key in self.by_key}
        self.beginnings = {"", *(start.casefold()[:SHORTEST_STEM] for start in starts)}
        return self

    def go_on_from(self, key: str) -> bool:
        """Whether some key is longer than this one, and starts with it."""
        at = bisect_left(self.keys, key + " ")
        return at < len(self.keys) and self.keys[at].startswith(key)


class Lexicon(Generic[T]):
    """A search for entries. It works out each distinct word, and each step from some words to the next, only once."""

    def __init__(self, entries: Entries[T], matching: Matching) -> None:
        self._matching, self._key = matching, entries.key
        self._entries, self._heads, self._beginnings = entries.by_key, entries.heads, entries.beginnings
        self._begins_entry = entries.go_on_from
        self._word: Callable[[Token], _Word] = attrgetter("form", "lemma") if matching.lemmas else attrgetter("form")
        self._firsts = Memo(self._first)
        self._steps = Memo(self._step, 100_000)
        self._openings = Memo(self._opening)

    def _known(self, text: str) -> list[T]:
        entries = self._entries.get(self._key(text), ())
        return [known for capitals, known in entries if not capitals or _has_capitals(text, capitals)]

    def _known_of_any(self, texts: Iterable[str]) -> tuple[T, ...]:
        return tuple(dict.fromkeys(chain.from_iterable(map(self._known, texts))))

    def in_parts(self, parts: Iterable[str]) -> list[T]:
        """What is known of those parts of a word that are entries, with a capital or without."""
        return [known for part in parts for known in self._known(part[:1].upper() + part[1:])]

    def _variants(self, word: _Word) -> tuple[str, ...]:
        variants = self._matching.variants(word) if isinstance(word, str) else self._matching.variants(*word)
        return tuple(filter(None, variants)) if "" in variants else variants

    def _opening(self, word: _Word) -> tuple[str, ...]:
        """The variants that an entry goes on from, be it in the middle of one of its words."""
        variants = self._variants(word)
        return tuple([variant for variant in variants if self._begins_entry(self._key(variant))])

    def _first(self, word: _Word) -> _Step[T] | None:
        """None for the many words that are no entry, and are the first word of none."""
        variants, is_listed = self._variants(word), False
        heads: tuple[str, ...] = ()
        for variant in variants:
            key = self._key(variant)
            if key in self._entries:
                is_listed = True
            # In a script without spaces an entry goes on in the next token, even if white space lies between them.
            runs_on = key[-1] >= FIRST and is_unspaced(key[-1]) and self._begins_entry(key)
            if runs_on or (key if key.isalnum() else _head(key)) in self._heads:
                heads += (variant,)
        known = self._known_of_any(variants) if is_listed else ()
        if not known and self._matching.compounds != "whole":
            known = tuple(dict.fromkeys(next(filter(None, map(self._known, self._matching.parts(variants))), ())))
        return (known, heads) if known or heads else None

    def _step(self, step: tuple[tuple[str, ...], bool, _Word]) -> _Step[T]:
        """From the spellings of some tokens, over white space or not, to the next word."""
        texts, spaced, word = step
        variants, listed = self._variants(word), []
        open_ended: tuple[str, ...] = ()
        for text in texts:
            for variant in variants:
                longer = f"{text} {variant}" if spaced and _need_space(text[-1], variant[0]) else text + variant
                key = self._key(longer)
                if key in self._entries:
                    listed.append(longer)
                if self._begins_entry(key):
                    open_ended += (longer,)
        return (self._known_of_any(listed), open_ended) if listed or open_ended else _NOTHING

    def openers(self, forms: Collection[str]) -> set[str]:
        """Those forms with which an entry may start even if a space follows, whatever their lemmas."""
        if self._matching.lemmas:
            return set(forms)
        if self._matching.compounds == "whole":
            # No ending changes a word's first letters, and most words start like no entry.
            beginnings, stem = self._beginnings, _STEMS.__getitem__
            forms = [form for form in forms if stem(form) in beginnings]
        return set(filter(self._firsts.__getitem__, forms))

    def find(self, units: Sequence[Sequence[Token]]) -> Iterator[tuple[Token, int, tuple[T, ...]]]:
        """The first token, the length and what is known of every entry in some units, overlapping ones too."""
        if self._matching.lemmas:
            pairs = {(token.form, token.lemma) for tokens in units for token in tokens}
            openers = {pair[0] for pair in filter(self._firsts.__getitem__, pairs)}
        else:
            openers = self.openers({token.form for tokens in units for token in tokens})
        joins = JOINS.__getitem__
        for tokens in units:
            last = len(tokens) - 1
            for at, token in enumerate(tokens):
                if token.form in openers or (not token.space and at < last and joins(tokens[at + 1].form)):
                    for length, known in self.entries_at(tokens, at):
                        yield token, length, known

    def entries_at(self, tokens: Sequence[Token], start: int) -> list[tuple[int, tuple[T, ...]]]:
        """The length of each run of tokens from `start` that is listed, shorter ones first, and what is known of it."""
        token, end, count = tokens[start], start + 1, len(tokens)
        known, texts = self._firsts[word := self._word(token)] or _NOTHING
        found = [(1, known)] if known else []
        if not token.space and end < count and JOINS[tokens[end].form]:
            texts = self._openings[word]
        while texts and end < count:
            spaced, token = token.space, tokens[end]
            known, texts = self._steps[texts, spaced, self._word(token)]
            end += 1
            if known:
                found.append((end - start, known))
        return found


def _need_space(before: str, after: str) -> bool:
    return before.isalnum() and after.isalnum() and not (is_unspaced(before) and is_unspaced(after))


def _head(key: str) -> str:
    found = _HEAD.match(key)
    return found[0] if found else ""


def _has_capitals(text: str, capitals: str) -> bool:
    if capitals == "A":
        return not text[0].islower()
    return text.isupper() or not any(wanted == "A" and c.islower() for c, wanted in zip(text, capitals, strict=False))

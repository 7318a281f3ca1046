"""The stage that classifies a name by the other names of its document.

After Mikheev, Grover and Moens's partial matching, as Osenova and Kolkovska use it in BulName.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, Self

from clarkpy.document.items import Item, Phrase, Token, Unit, form_of, phrases_in
from clarkpy.document.markup import NAME_TYPES, UNTYPED_NAME
from clarkpy.document.reading import Reading
from clarkpy.errors import GrammarError, nearest
from clarkpy.settings import Settings
from clarkpy.stages.grammar import absorb
from clarkpy.stages.lexicon import Lexicon, Matching
from clarkpy.stages.run import Run, is_name
from clarkpy.stages.stage import Setup, Stage


class _Variant(NamedTuple):
    """A way to mention a name. A whole name outweighs a part of one."""

    text: str
    type: str
    is_whole: bool


class PartialStage(Stage):
    OPTIONS = ("parts", *Matching.OPTIONS)

    def __init__(self, matching: Matching, parts: frozenset[str]) -> None:
        self._matching = matching
        self._parts = parts

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        parts = settings.strings("parts") if "parts" in settings else ["PersNE"]
        for kind in parts:
            if kind not in NAME_TYPES:
                raise GrammarError(f'unknown type "{kind}"', settings.place("parts", kind), nearest(kind, NAME_TYPES))
        return cls(Matching.from_settings(settings, "capitals"), frozenset(parts))

    def apply(self, run: Run) -> None:
        reading = run.reading()
        for every, due in run.documents(reading):
            mentions: dict[_Variant, list[Phrase]] = {}
            for unit in every:
                for _, phrase in phrases_in(unit):
                    for variant in self._variants(phrase) if is_name(phrase) and phrase.type != UNTYPED_NAME else ():
                        mentions.setdefault(variant, []).append(phrase)
            lexicon = Lexicon[_Variant](self._matching)
            for variant in mentions:
                lexicon.add(variant.text, variant)
            small = {token.form for unit in every for token in unit.tokens() if token.form.islower()}
            for unit in due if mentions else ():
                self._classify(run, reading, unit, lexicon, mentions, small)

    def _variants(self, name: Phrase) -> Iterator[_Variant]:
        tokens = name.tokens()
        if any(not token.form.islower() and token.form[:1].isalpha() for token in tokens):
            yield _Variant(form_of(tokens), name.type, True)
        for start in range(len(tokens)) if name.type in self._parts and 1 < len(tokens) < 8 else ():
            for end in range(start + 1, len(tokens) + (start > 0)):
                if all(
                    token.form[:1].isupper() and token.form[-1].isalpha() and len(token.form) > 1
                    for token in (tokens[start], tokens[end - 1])
                ):
                    yield _Variant(form_of(tokens[start:end]), name.type, False)

    def _classify(
        self,
        run: Run,
        reading: Reading,
        unit: Unit,
        lexicon: Lexicon[_Variant],
        mentions: dict[_Variant, list[Phrase]],
        small: set[str],
    ) -> None:
        """Type the untyped names, and find the mentions that no rule took for a name."""
        tokens = unit.tokens()
        found: dict[tuple[Token, Token], list[_Variant]] = {}
        for start, length, variant in lexicon.find(tokens):
            found.setdefault((tokens[start], tokens[start + length - 1]), []).append(variant)
        starts = {first for first, _ in found}
        opening = next((token for token in tokens if token.form[:1].isalnum()), None)
        items: list[Item] = []
        at = 0
        while found and at < len(unit.items):
            span, variants = (
                _longest(unit.items, at, found)
                if unit.items[at].tokens()[:1] and unit.items[at].tokens()[0] in starts
                else ([], [])
            )
            # A word that only opens its sentence, and that the document also has in small letters, is no name.
            if span and not (len(span) == 1 and span[0] is opening and span[0].form.lower() in small):
                votes: Counter[tuple[bool, str]] = Counter()
                for variant in variants:
                    votes[variant.is_whole, variant.type] += len(mentions[variant])
                kind = max(votes, key=lambda vote: (vote[0], votes[vote]))[1]
                if phrase := run.phrase(reading, unit, span, "np", {"type": kind}, self.name):
                    named = [name for variant in variants if variant.type == kind for name in mentions[variant]]
                    reading.links.append((phrase, max(named, key=lambda name: len(name.tokens()))))
                    absorb(reading, phrase, [item for item in span if isinstance(item, Phrase)])
                    items.append(phrase)
                    at += len(span)
                    continue
            items.append(unit.items[at])
            at += 1
        unit.items = items or unit.items


def _longest(
    items: list[Item], at: int, found: dict[tuple[Token, Token], list[_Variant]]
) -> tuple[list[Item], list[_Variant]]:
    """The most items from here, each a token or an untyped name of the cascade's, that are one mention."""
    best: tuple[list[Item], list[_Variant]] = [], []
    for end in range(at + 1, min(at + 20, len(items)) + 1):
        item = items[end - 1]
        if isinstance(item, Phrase) and not (item.mark and item.label == UNTYPED_NAME):
            break
        if variants := found.get((items[at].tokens()[0], item.tokens()[-1])):
            best = items[at:end], variants
    return best

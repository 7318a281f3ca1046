"""The stage that classifies a name by the other names of its document.

After Mikheev, Grover and Moens's partial matching, as Osenova and Kolkovska use it in BulName.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from operator import attrgetter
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

_START = attrgetter("start")


class _Variant(NamedTuple):
    """A way to mention a name. A whole name outweighs a part of one."""

    text: str
    type: str
    is_whole: bool


class _Evidence(NamedTuple):
    """What one document says of its names."""

    lexicon: Lexicon[_Variant]
    #: In the order of the text.
    mentions: dict[_Variant, list[Phrase]]
    #: For each name, the first with the same words and type.
    first_of: dict[Phrase, Phrase]
    forms: set[str]

    def decide(self, variants: list[_Variant], offset: int) -> tuple[str, Phrase]:
        """The type of a mention at this offset, and the name that it repeats: the last one used, if several fit."""
        votes: Counter[tuple[bool, str]] = Counter()
        for variant in variants:
            votes[variant.is_whole, variant.type] += len(self.mentions[variant])
        kind = max(votes, key=lambda vote: (vote[0], votes[vote]))[1]
        names = self.mentions[min((v for v in variants if v.type == kind), key=lambda variant: variant.is_whole)]
        return kind, self.first_of[names[max(bisect_left(names, offset, key=_START) - 1, 0)]]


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
            firsts: dict[tuple[str, str], Phrase] = {}
            first_of: dict[Phrase, Phrase] = {}
            for name in sorted((p for unit in every for _, p in phrases_in(unit) if _is_typed(p)), key=_START):
                first_of[name] = firsts.setdefault((form_of(name.tokens()), name.type), name)
                for variant in self._variants(name):
                    mentions.setdefault(variant, []).append(name)
            lexicon = Lexicon[_Variant](self._matching)
            for variant in mentions:
                lexicon.add(variant.text, variant)
            forms = {token.form for unit in every for token in unit.tokens()}
            evidence = _Evidence(lexicon, mentions, first_of, forms)
            for unit in due if mentions else ():
                self._classify(run, reading, unit, evidence)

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

    def _classify(self, run: Run, reading: Reading, unit: Unit, evidence: _Evidence) -> None:
        """Type the untyped names, and find the mentions that no rule took for a name."""
        tokens = unit.tokens()
        found: dict[tuple[Token, Token], list[_Variant]] = {}
        for start, length, variant in evidence.lexicon.find(tokens):
            found.setdefault((tokens[start], tokens[start + length - 1]), []).append(variant)
        if not found:
            return
        starts = {first for first, _ in found}
        # A word that only opens its sentence, and that the document also has in small letters, is no name.
        opening = next((token for token in tokens if token.form[:1].isalnum()), None)
        common = [opening] if opening and opening.form.lower() in evidence.forms else None

        def classified(old: list[Item]) -> list[Item]:
            items: list[Item] = []
            at = 0
            while at < len(old):
                item = old[at]
                span, variants = ([], []) if starts.isdisjoint(item.tokens()[:1]) else _longest(old, at, found)
                if span and span != common:
                    kind, fuller = evidence.decide(variants, item.start)
                    if phrase := run.phrase(reading, unit, span, "np", {"type": kind}, self.name):
                        reading.links.append((phrase, fuller))
                        absorb(reading, phrase, [part for part in span if isinstance(part, Phrase)])
                        items.append(phrase)
                        at += len(span)
                        continue
                if isinstance(item, Phrase) and item.name == "np" and not is_name(item):
                    item.items = classified(item.items)
                items.append(item)
                at += 1
            return items

        unit.items = classified(unit.items)


def _is_typed(phrase: Phrase) -> bool:
    return is_name(phrase) and phrase.type != UNTYPED_NAME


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

"""The features of words, of names that are still open, and of whole names. Changing one changes the model format."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clarkpy.learning.forest import Indices
from clarkpy.learning.names.evidence import distances, other_mentions, uses_elsewhere
from clarkpy.learning.names.space import Block, Describe, Properties, Ragged
from clarkpy.learning.names.spelling import affixes, orthography, symbol
from clarkpy.learning.names.text import Text
from clarkpy.matching.memo import Memo

#: The channels that tell of single tokens, each with its group.
_GROUP_OF = {"form": "forms", "lemma": "tags"} | {
    group: group
    for group in ("orthography", "affixes", "tags", "triggers", "gazetteers", "document", "earlier", "rules")
}
#: How far each channel looks to the left and to the right.
_WINDOWS = {"form": 3, "orthography": 3, "triggers": 3, "gazetteers": 3, "earlier": 2, "tags": 2}
_WINDOWS |= {"affixes": 1, "lemma": 1, "document": 1, "rules": 1}
_BAG, _LONGEST_PATTERN = 5, 8
#: The tags of the three words before a word, as a number in base 3 whose last digit is the nearest.
HISTORIES = 27
TAGS = "OBI"


@dataclass(frozen=True)
class Language:
    """What training found out about a language before it learnt any tree."""

    function_words: frozenset[str]
    #: The classes of word lists that hold common words. All other classes are gazetteers.
    triggers: frozenset[str]

    @cached_property
    def symbols(self) -> Mapping[str, str]:
        return Memo[str, str](lambda form: symbol(form, self.function_words))

    @cached_property
    def describers(self) -> dict[str, Describe]:
        """For each channel, the properties of a token's key. Beyond the sentence the key is None."""
        triggers = self.triggers
        describers: dict[str, Describe] = {
            "form": lambda form: [form.lower()],
            "lemma": lambda lemma: [lemma.lower()],
            "orthography": lambda form: orthography(form, self.function_words),
            "affixes": affixes,
            "tags": lambda tag: dict.fromkeys([tag[:1], tag[:2], tag[:3], tag]),
            "triggers": lambda classes: sorted(c for c in classes if c.partition(" ")[0] in triggers),
            "gazetteers": lambda classes: sorted(c for c in classes if c and c.partition(" ")[0] not in triggers),
            **dict.fromkeys(("document", "earlier", "rules"), tuple),
        }

        def guarded(describe: Describe) -> Callable[[Hashable], Iterable[str]]:
            return lambda key: ["(edge)"] if key is None else describe(key) if key else ()

        return {channel: guarded(describe) for channel, describe in describers.items()}


class Features:
    """The features of one text."""

    def __init__(self, text: Text, language: Language, groups: Iterable[str], properties: Properties) -> None:
        self.text, self._language, self._groups, self._properties = text, language, frozenset(groups), properties
        edges = np.array([*text.sentences, len(text)], np.intp)
        #: For each token, where its sentence starts and ends.
        self.starts, self.ends = edges[:-1].repeat(np.diff(edges)), edges[1:].repeat(np.diff(edges))
        self._channels: dict[str, Ragged] = {}

    def of_words(self, tokens: Indices) -> Iterator[Block]:
        rows = np.arange(len(tokens))
        for offset in range(-3, 4):
            channels = [channel for channel, reach in _WINDOWS.items() if abs(offset) <= reach]
            yield from self._at(channels, f"{offset:+}", rows, self._beside(tokens, offset))

    def of_histories(self, histories: Indices) -> Iterator[Block]:
        table = self._properties.encode("history", range(HISTORIES), _history)
        yield Block("history", "", *table.take(histories, np.arange(len(histories))))

    def of_open_names(self, starts: Indices, ends: Indices) -> Iterator[Block]:
        """For the decision whether a name closes at `ends`."""
        rows = np.arange(len(starts))
        yield from self._of_spans(starts, ends, 2)
        for back in (2, 3, 4):
            long = ends - back >= starts
            yield from self._at(("form", "orthography"), f"last-{back - 1}", rows[long], ends[long] - back)

    def of_names(self, starts: Indices, ends: Indices) -> Iterator[Block]:
        """The names must be in the order of the text, since each is evidence for the others."""
        yield from self._of_spans(starts, ends, 3)
        spans, forms = list(zip(starts.tolist(), ends.tolist(), strict=True)), self.text.forms
        names = [tuple([form.lower() for form in forms[start:end]]) for start, end in spans]
        if "forms" in self._groups:
            yield from self._own("name", [(" ".join(words),) for words in names])
        if "bag" in self._groups:
            around = [self._beside(starts, -n) for n in range(1, _BAG + 1)]
            around += [self._beside(ends - 1, n) for n in range(1, _BAG + 1)]
            rows = np.tile(np.arange(len(starts)), 2 * _BAG)
            yield Block("form", "bag", *self._channel("form").take(np.concatenate(around), rows))
        if "triggers" in self._groups:
            yield from self._own("context", [self._left_patterns(start) for start, _ in spans])
        if "gazetteers" in self._groups:
            yield from self._own("entry", [self._classes_of(*span) for span in spans])
        if "document" in self._groups:
            yield from self._of_mentions(names, starts, ends)

    def _of_spans(self, starts: Indices, ends: Indices, left: int) -> Iterator[Block]:
        rows, sizes = np.arange(len(starts)), ends - starts
        for offset in (1, 2, 3):
            channels = [channel for channel, reach in _WINDOWS.items() if offset <= reach]
            if offset <= left:
                yield from self._at(channels, f"-{offset}", rows, self._beside(starts, -offset))
            yield from self._at(channels, f"+{offset}", rows, self._beside(ends - 1, offset))
        yield from self._at(_WINDOWS, "first", rows, starts)
        yield from self._at(_WINDOWS, "last", rows, ends - 1)
        yield from self._at(_WINDOWS, "inside", *Ragged(sizes, starts, self._tokens).take(rows, rows))
        spans = list(zip(starts.tolist(), ends.tolist(), strict=True))
        if "patterns" in self._groups:
            yield from self._own("pattern", [self._patterns(*span) for span in spans])
        if "earlier" in self._groups:
            yield from self._own("same-span", [self._earlier_spans.get(span, ("none",)) for span in spans])

    def _of_mentions(self, names: Sequence[tuple[str, ...]], starts: Indices, ends: Indices) -> Iterator[Block]:
        pairs = defaultdict[str, list[tuple[int, int]]](list)
        for relation, name, other in other_mentions(names, self._positions[starts].tolist()):
            pairs[relation].append((name, other))
        channels = ("form", "triggers", "gazetteers", "earlier", "rules")
        for relation, found in pairs.items():
            rows, others = np.array(found, np.intp).T
            yield from self._at(channels, f"{relation} first", rows, starts[others])
            yield from self._at(channels, f"{relation} -1", rows, self._beside(starts[others], -1))
            yield from self._at(channels, f"{relation} -2", rows, self._beside(starts[others], -2))
            yield from self._at(channels, f"{relation} +1", rows, self._beside(ends[others] - 1, 1))

    def _patterns(self, start: int, end: int) -> tuple[str, ...]:
        forms = self.text.forms[start : min(end, start + _LONGEST_PATTERN)]
        symbols = [self._language.symbols[form] for form in forms]
        spelled = [form if letter == "F" else letter for form, letter in zip(forms, symbols, strict=True)]
        quotes = ("open quote",) * (symbols.count("C") % 2)
        return f"length {min(end - start, _LONGEST_PATTERN)}", "_".join(symbols), "=" + "_".join(spelled), *quotes

    def _left_patterns(self, start: int) -> tuple[str, ...]:
        """The two and the three words before a name, with each trigger word as its class."""
        patterns, found = [""], list[str]()
        for at in range(start - 1, max(start - 3, int(self.starts[start])) - 1, -1):
            form = self.text.forms[at]
            letter = self._language.symbols[form]
            classes = sorted(self.text.classes[at] & self._language.triggers)[:3]
            patterns = [
                f"{own}_{rest}" for own in ([form] if letter == "F" else classes or [letter]) for rest in patterns
            ]
            found += patterns if at < start - 1 else ()
        return tuple(found)

    def _classes_of(self, start: int, end: int) -> tuple[str, ...]:
        classes = self.text.classes[start] if end - start == 1 else self._entries.get((start, end), ())
        return tuple(sorted(name for name in classes if name and name not in self._language.triggers))

    def _beside(self, tokens: Indices, offset: int) -> Indices:
        """The tokens at an offset. The one after the text's last stands for all beyond the sentence."""
        others = tokens + offset
        return np.where(
            others >= self.starts[tokens] if offset < 0 else others < self.ends[tokens], others, len(self.text)
        )

    def _at(self, channels: Iterable[str], place: str, rows: Indices, tokens: Indices) -> Iterator[Block]:
        for channel in channels:
            if _GROUP_OF[channel] in self._groups and self._properties.wants(channel, place):
                yield Block(channel, place, *self._channel(channel).take(tokens, rows))

    def _own(self, channel: str, keys: Sequence[tuple[str, ...]]) -> Iterator[Block]:
        table = self._properties.encode(channel, keys, tuple)
        yield Block(channel, "", np.arange(len(keys)).repeat(table.sizes), table.values)

    def _channel(self, channel: str) -> Ragged:
        if channel not in self._channels:
            keys = [*self._keys(channel), None if channel in ("form", "orthography") else ""]
            distinct = {key: row for row, key in enumerate(dict.fromkeys(keys))}
            table = self._properties.encode(channel, distinct, self._language.describers[channel])
            rows = np.fromiter(map(distinct.__getitem__, keys), np.intp, len(keys))
            self._channels[channel] = Ragged(table.sizes[rows], table.starts[rows], table.values)
        return self._channels[channel]

    def _keys(self, channel: str) -> Sequence[Hashable]:
        text = self.text
        if channel in ("triggers", "gazetteers"):
            return self._classes
        if channel in ("earlier", "rules"):
            return self._earlier(channel == "rules")
        if channel == "document":
            return uses_elsewhere(text, self._positions)
        return {"tags": text.tags, "lemma": text.lemmas}.get(channel, text.forms)

    def _earlier(self, by_rule: bool) -> list[tuple[str, ...]]:
        found: list[tuple[str, ...]] = [()] * len(self.text)
        for phrase in self.text.earlier:
            kind, rule, is_guess = phrase.type, phrase.rule, phrase.is_guess
            for at in range(phrase.start, phrase.end):
                part = "I" if at > phrase.start else "B"
                if by_rule:
                    found[at] += (rule, f"{rule} {part}") if rule else ()
                else:
                    family = "name" if kind.endswith("NE") else "phrase"
                    found[at] += kind, f"{kind}{'?' * is_guess} {part}", family, f"{family} {part}"
        return found

    @cached_property
    def _classes(self) -> list[frozenset[str]]:
        classes = list(self.text.classes)
        for start, end, name in self.text.entries:
            for at in range(start, end):
                classes[at] |= {f"{name} {'I' if at > start else 'B'}"}
        return classes

    @cached_property
    def _entries(self) -> dict[tuple[int, int], list[str]]:
        entries = defaultdict[tuple[int, int], list[str]](list)
        for start, end, name in self.text.entries:
            entries[start, end].append(name)
        return entries

    @cached_property
    def _earlier_spans(self) -> dict[tuple[int, int], tuple[str, ...]]:
        return {(e.start, e.end): (e.type, f"{e.type} {'guess' if e.is_guess else 'sure'}") for e in self.text.earlier}

    @cached_property
    def _tokens(self) -> Indices:
        return np.arange(len(self.text))

    @cached_property
    def _positions(self) -> Indices:
        return distances(self.text)


def _history(number: int) -> list[str]:
    tags = [TAGS[number // 3**back % 3] for back in range(3)]
    return [f"-{back} {tag}" for back, tag in enumerate(tags, 1)]

"""Number features. A feature is a property, from one channel, of whatever stands in one place: form, -1, "de"."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from clarkpy.learning.forest import Indices
from clarkpy.matching.memo import Memo

Feature = tuple[str, str, str]
Describe = Callable[[Any], Iterable[str]]


@dataclass(frozen=True)
class Ragged:
    """Rows of numbers, of any lengths."""

    sizes: Indices
    starts: Indices
    values: Indices

    @classmethod
    def of(cls, sizes: Indices, values: Indices) -> Ragged:
        return cls(sizes, sizes.cumsum() - sizes, values)

    def take(self, rows: Indices, owners: Indices) -> tuple[Indices, Indices]:
        """The numbers in some rows, each after the owner of its row."""
        sizes = self.sizes[rows]
        shifts = (self.starts[rows] - sizes.cumsum() + sizes).repeat(sizes)
        return owners.repeat(sizes), self.values[shifts + np.arange(len(shifts))]


@dataclass(frozen=True)
class Block:
    """For one channel and place, the pairs of an example and a property that it has."""

    channel: str
    place: str
    rows: Indices
    properties: Indices


class Properties:
    """The numbers of each channel's properties. Made from features it knows only theirs, and otherwise it grows."""

    def __init__(self, features: Iterable[Feature] | None = None) -> None:
        self.numbers = defaultdict[str, dict[str, int]](dict)
        self._places: set[tuple[str, str]] | None = None if features is None else set()
        self._memos: dict[str, Memo[Hashable, tuple[int, ...]]] = {}
        for channel, place, name in features or ():
            self.numbers[channel].setdefault(name, len(self.numbers[channel]))
            assert self._places is not None
            self._places.add((channel, place))

    def wants(self, channel: str, place: str) -> bool:
        return self._places is None or (channel, place) in self._places

    def encode(self, channel: str, keys: Iterable[Hashable], describe: Describe) -> Ragged:
        """A row for each key. A channel must always come with the same `describe`, whose results are kept."""
        if channel not in self._memos:
            self._memos[channel] = Memo(partial(self._numbered, self.numbers[channel], describe))
        rows = list(map(self._memos[channel].__getitem__, keys))
        return Ragged.of(np.fromiter(map(len, rows), np.intp), np.fromiter(chain.from_iterable(rows), np.intp))

    def _numbered(self, numbers: dict[str, int], describe: Describe, key: Hashable) -> tuple[int, ...]:
        if self._places is None:
            return tuple([numbers.setdefault(name, len(numbers)) for name in describe(key)])
        return tuple([numbers[name] for name in describe(key) if name in numbers])


class Space:
    """The features of one kind of example, each with its column."""

    def __init__(self, features: Sequence[Feature], properties: Properties) -> None:
        self.features = features
        self._columns: dict[tuple[str, str], Indices] = {}
        for column, (channel, place, name) in enumerate(features):
            numbers = properties.numbers[channel]
            if (channel, place) not in self._columns:
                self._columns[channel, place] = np.full(len(numbers), -1)
            self._columns[channel, place][numbers[name]] = column

    @classmethod
    def of_frequent(cls, blocks: Iterable[Block], properties: Properties, least: int) -> Space:
        names = {channel: list(numbers) for channel, numbers in properties.numbers.items()}
        features = [
            (block.channel, block.place, names[block.channel][number])
            for block in blocks
            for number in np.flatnonzero(np.bincount(block.properties) >= least).tolist()
        ]
        return cls(sorted(features), properties)

    def pairs(self, blocks: Iterable[Block]) -> tuple[Indices, Indices]:
        """Each example with the column of each of its features, in the order of examples."""
        found = [np.empty(0, np.intp)]
        for block in blocks:
            if (table := self._columns.get((block.channel, block.place))) is not None:
                columns = table[block.properties]
                found.append((block.rows << 32 | columns)[columns >= 0])
        cells = np.concatenate(found)
        cells.sort()
        return cells >> 32, cells & 0xFFFFFFFF

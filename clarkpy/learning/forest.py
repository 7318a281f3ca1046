"""Decision trees over binary features whose real-valued predictions add up. They test eight examples a byte."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
Floats = NDArray[np.float64]
Bits = NDArray[np.uint8]

#: The number of a leaf must fit a byte.
DEEPEST = 8
#: What a node tests that does not split: the last row of bits, which is empty.
NEVER = -1
_EXAMPLES_AT_ONCE, _CELLS_AT_ONCE = 1024, 60_000


@dataclass(frozen=True)
class Forest:
    #: A row for each tree. Node n has the children 2n + 1 for "no" and 2n + 2 for "yes".
    tests: NDArray[np.int32]
    values: NDArray[np.float32]

    def first(self, rounds: int) -> Forest:
        return Forest(self.tests[:rounds], self.values[:rounds])

    @cached_property
    def _paired(self) -> NDArray[np.float32]:
        return (self.values[::2, :, None] + self.values[1::2, None, :]).reshape(len(self.values) // 2, -1)

    def sums(self, bits: Bits, count: int) -> Floats:
        leaves = leaves_reached(self.tests, bits, count)
        table = self.values
        if (width := table.shape[1]) <= 16 and len(table) % 2 == 0 < len(
            table
        ):  # Two trees share a byte, and one look-up.
            leaves, table = leaves[::2] * np.uint8(width) + leaves[1::2], self._paired
        total, step = np.zeros(count), max(1, _CELLS_AT_ONCE // count)
        for at in range(0, len(leaves), step):  # In pieces that stay in the processor's cache.
            values = table[at : at + step]
            cells = leaves[at : at + step] + np.arange(0, values.size, values.shape[1])[:, None]
            total += values.take(cells, mode="clip").sum(axis=0)
        return total


def leaves_reached(tests: NDArray[np.int32], bits: Bits, count: int) -> Bits:
    """The leaf for each tree and example. `bits` has a row for each feature, and a bit in it for each example."""
    reach = np.full((len(tests), 1, bits.shape[1]), 255, np.uint8)
    leaves = np.zeros((len(tests), count), np.uint8)
    while (width := reach.shape[1]) <= tests.shape[1]:
        yes = reach & bits[tests[:, width - 1 : 2 * width - 1]]
        leaves += leaves
        leaves += np.unpackbits(np.bitwise_or.reduce(yes, axis=1), axis=1, count=count)
        if 2 * width > tests.shape[1]:
            break
        reach = np.stack([reach ^ yes, yes], axis=2).reshape(len(tests), 2 * width, -1)
    return leaves


def score(forests: Sequence[Forest], rows: Indices, columns: Indices, count: int, width: int) -> Floats:
    """A row of scores for each example, from the pairs of an example and a feature, in the order of examples."""
    scores = np.empty((count, len(forests)))
    for start in range(0, count, _EXAMPLES_AT_ONCE):
        size = min(_EXAMPLES_AT_ONCE, count - start)
        first, last = np.searchsorted(rows, [start, start + size])
        present = np.zeros((width + 1, size), np.bool_)
        present[columns[first:last], rows[first:last] - start] = True
        bits = np.packbits(present, axis=1)
        for index, forest in enumerate(forests):
            scores[start : start + size, index] = forest.sums(bits, size)
    return scores


def probability(scores: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-np.clip(scores, -30, 30))), np.float64)

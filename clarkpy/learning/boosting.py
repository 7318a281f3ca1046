"""AdaBoost with confidence-rated predictions, over decision trees on sparse binary features.

After Schapire and Singer, "Improved Boosting Algorithms Using Confidence-rated Predictions".
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from clarkpy.learning.forest import NEVER, Bits, Floats, Forest, Indices, leaves_reached

#: About how many examples choose the tests of one tree. All examples set its predictions.
_SAMPLE = 4000
#: The share of each tree's prediction that counts. Small steps generalise better.
_RATE = 0.3


class Booster:
    """Examples on which any number of binary decisions can be learnt."""

    def __init__(self, rows: Indices, columns: Indices, count: int, width: int) -> None:
        """From the pairs of an example and a feature that it has."""
        self._by_example = sparse.csr_array((np.ones(len(rows), np.bool_), (rows, columns)), (count, max(width, 1)))
        self._by_feature = self._by_example.tocsc()
        self._count = count
        self._bits: dict[int, Bits] = {NEVER: np.packbits(np.zeros(count, np.bool_))}

    def learn(
        self,
        labels: NDArray[np.bool_],
        rounds: int,
        depth: int,
        random: np.random.Generator,
        among: NDArray[np.bool_] | None = None,
        report: Callable[[int], None] = lambda done: None,
    ) -> Forest:
        """`among` says which examples count for this decision."""
        forest = Forest(np.full((rounds, 2**depth - 1), NEVER, np.int32), np.zeros((rounds, 2**depth), np.float32))
        weights = np.ones(self._count) if among is None else among.astype(np.float64)
        size = weights.sum()
        nodes = np.arange(2**depth - 1, dtype=np.int32)[None]
        for done, (tests, values) in enumerate(zip(forest.tests, forest.values, strict=True), 1) if size else ():
            chosen, shares = _sample(weights, size, random)
            _grow(tests, self._by_example[chosen], labels[chosen], shares)
            leaves = leaves_reached(nodes, np.stack([self._column(test) for test in tests]), self._count)[0]
            cells = 2 * leaves.astype(np.intp) + labels
            sums = np.bincount(cells, weights, 2 * len(values)).reshape(-1, 2)
            # The weights average 1, so this is the smoothing by 1/m that Schapire and Singer advise.
            values[:] = _RATE * 0.5 * np.log((sums[:, 1] + 1) / (sums[:, 0] + 1))
            factors = np.exp(np.outer(values, [1.0, -1.0]))
            weights *= (factors * (size / (sums * factors).sum())).take(cells, mode="clip")
            report(done)
        return forest

    def _column(self, feature: int) -> Bits:
        if feature not in self._bits:
            matrix, present = self._by_feature, np.zeros(self._count, np.bool_)
            present[matrix.indices[matrix.indptr[feature] : matrix.indptr[feature + 1]]] = True
            self._bits[feature] = np.packbits(present)
        return self._bits[feature]


def _sample(weights: Floats, total: float, random: np.random.Generator) -> tuple[Indices, Floats]:
    """Every heavy example, and light ones in proportion to their weight, each standing for those left out."""
    if total <= _SAMPLE:
        chosen = np.flatnonzero(weights)
        return chosen, weights[chosen]
    step = total / _SAMPLE
    marks = (np.arange(_SAMPLE) + random.random()) * step
    chosen = np.unique(np.searchsorted(np.cumsum(weights), marks).clip(max=len(weights) - 1))
    return chosen, np.maximum(weights[chosen], step)


def _grow(tests: NDArray[np.int32], matrix: Any, labels: NDArray[np.bool_], weights: Floats) -> None:
    """Give each node the test that leaves the least Z, the sum over both sides of sqrt(W+ W-)."""
    is_present = np.zeros(matrix.shape[1], np.bool_)
    is_present[matrix.indices] = True
    features = np.flatnonzero(is_present)
    if not len(features):
        return
    columns = (np.cumsum(is_present, dtype=np.int32) - 1).take(matrix.indices)
    matrix = sparse.csr_array((np.ones(len(columns)), columns, matrix.indptr), (len(labels), len(features)))
    by_feature = matrix.tocsc()
    signed = np.stack([weights * ~labels, weights * labels], axis=1)

    def sums(rows: Indices) -> Floats:
        return np.ascontiguousarray((matrix[rows].T @ signed[rows]).T)

    def split(node: int, rows: Indices, having: Floats) -> None:
        total = signed[rows].sum(axis=0)
        if total.min() <= 0:
            return
        lacking = total[:, None] - having
        z = np.sqrt(np.abs(having[0] * having[1])) + np.sqrt(np.abs(lacking[0] * lacking[1]))
        best = int(z.argmin())
        has = np.zeros(len(labels), np.bool_)
        has[by_feature.indices[by_feature.indptr[best] : by_feature.indptr[best + 1]]] = True
        sides = rows[~has[rows]], rows[has[rows]]
        if not (len(sides[0]) and len(sides[1])):
            return
        tests[node] = features[best]
        if 2 * node + 1 < len(tests):
            small = int(len(sides[1]) < len(sides[0]))
            part = sums(sides[small])  # The larger side's sums are what is left.
            split(2 * node + 1 + small, sides[small], part)
            split(2 * node + 2 - small, sides[1 - small], having - part)

    split(0, np.arange(len(labels)), np.ascontiguousarray((by_feature.T @ signed).T))

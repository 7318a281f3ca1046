"""Fit the weights of the disambiguator, by Kingma and Ba, "Adam: A Method for Stochastic Optimization"."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from clarkpy.learning.network import DILATIONS, EVIDENCE, LEXICAL, WIDTH, Choices, Floats, Integers

_RATE, _FEATURE_RATE = 0.003, 0.01
_DROPOUT, _WORD_DROPOUT, _FEATURE_DROPOUT = 0.25, 0.25, 0.1
_MASK_ROWS = 20_000


@dataclass(frozen=True)
class Batch:
    """Some sentences, with a row for each token."""

    sentences: Integers
    features: Integers
    choices: Choices
    gold: Integers


class Descent:
    def __init__(self, features: int, tags: Sequence[str], random: np.random.Generator) -> None:
        self._random = random
        self._parts = _parts_of(tags)
        self._features = self._normal(0.03, features, WIDTH)
        self._features[0] = 0
        self._feature_squares = np.zeros(features, np.float32)
        self._weights = {
            "tags-in": self._normal(0.1, self._parts.shape[1], WIDTH),
            "tags-out": self._normal(0.02, self._parts.shape[1], WIDTH),
            "trust": self._normal(0.01, WIDTH, EVIDENCE),
            "trust-bias": np.ones(EVIDENCE, np.float32),
        }
        for layer in range(len(DILATIONS)):
            self._weights[f"layer{layer}"] = self._normal(0.03, 3, WIDTH, WIDTH)
            self._weights[f"bias{layer}"] = np.zeros(WIDTH, np.float32)
        self._means = {name: np.zeros_like(values) for name, values in self._weights.items()}
        self._squares = {name: np.zeros_like(values) for name, values in self._weights.items()}
        # Drawing new masks for each step would take as long as the step.
        self._masks = (random.random((_MASK_ROWS, WIDTH)) >= _DROPOUT).astype(np.float32) / np.float32(1 - _DROPOUT)
        self._steps = 0

    def _normal(self, deviation: float, *shape: int) -> Floats:
        return self._random.normal(0, deviation, shape).astype(np.float32)

    def _mask(self, rows: int) -> Floats:
        start = self._random.integers(_MASK_ROWS - rows)
        return self._masks[start : start + rows]

    def weights(self) -> dict[str, Floats]:
        tags = {name: self._parts @ self._weights[name] for name in ("tags-in", "tags-out")}
        return {**self._weights, **tags, "features": self._features}

    def step(self, batch: Batch, pace: float) -> None:
        """Learn from one batch. `pace` scales the rates."""
        weights, choices, count = self.weights(), batch.choices, len(batch.gold)
        rows, bag = self._bag(batch.features)
        priors = self._by_tag(choices.priors, choices)
        first_mask = self._mask(count)
        vectors = (bag @ self._features[rows] + priors @ weights["tags-in"]) * first_mask
        layers = []
        for layer, distance in enumerate(DILATIONS):
            joined = _neighbours(batch.sentences, distance)
            sums = _convolve(vectors, weights[f"layer{layer}"], joined, distance) + weights[f"bias{layer}"]
            passed = (sums > 0) * self._mask(count)
            layers.append((layer, distance, vectors, joined, passed))
            vectors = vectors + sums * passed

        slopes, back = self._score(vectors, batch, weights)
        for layer, distance, inputs, joined, passed in reversed(layers):
            own, matrices = back * passed, weights[f"layer{layer}"]
            later, earlier = own[distance:] * joined, own[:-distance] * joined
            slopes[f"bias{layer}"] = own.sum(axis=0)
            slopes[f"layer{layer}"] = np.stack(
                [inputs.T @ own, inputs[:-distance].T @ later, inputs[distance:].T @ earlier]
            )
            back += own @ matrices[0].T
            back[:-distance] += later @ matrices[1].T
            back[distance:] += earlier @ matrices[2].T
        back *= first_mask
        slopes["tags-in"] = self._parts.T @ (priors.T @ back)
        self._move(slopes, pace)
        self._move_features(rows, bag.T @ back, pace)

    def _bag(self, features: Integers) -> tuple[Integers, csr_array]:
        """The features that occur, and which tokens have them. Some are dropped, as if the word were new."""
        draws = self._random.random(features.shape)
        kept = draws >= _FEATURE_DROPOUT
        kept[:, :LEXICAL] = draws[:, :LEXICAL] >= _WORD_DROPOUT
        rows, columns = np.unique(features.ravel(), return_inverse=True)
        values = (kept & (features > 0)).ravel().astype(np.float32)
        starts = np.arange(0, features.size + 1, features.shape[1])
        return rows, csr_array((values, columns, starts), shape=(len(features), len(rows)))

    def _by_tag(self, values: Floats, choices: Choices) -> csr_array:
        starts = np.append(choices.starts, len(values))
        return csr_array((values, choices.tags, starts), shape=(len(choices.sizes), self._parts.shape[0]))

    def _score(self, vectors: Floats, batch: Batch, weights: dict[str, Floats]) -> tuple[dict[str, Floats], Floats]:
        """The slopes of the loss for the output weights and for the vectors."""
        choices, owners = batch.choices, batch.choices.owners
        trust = vectors @ weights["trust"] + weights["trust-bias"]
        scores = np.einsum("ij,ij->i", vectors[owners], weights["tags-out"][choices.tags])
        scores += np.einsum("ij,ij->i", trust[owners], choices.evidence)
        right = choices.tags == batch.gold[owners]
        # A token whose tag is not among its candidates has nothing to teach.
        errors = (choices.softmax(scores) - right) * np.logical_or.reduceat(right, choices.starts)[owners]
        errors[np.abs(errors) < 1e-6] = 0  # Denormal numbers are slow.
        by_tag, by_trust = (
            self._by_tag(errors, choices),
            np.add.reduceat(errors[:, None] * choices.evidence, choices.starts),
        )
        slopes = {
            "tags-out": self._parts.T @ (by_tag.T @ vectors),
            "trust": vectors.T @ by_trust,
            "trust-bias": by_trust.sum(axis=0),
        }
        return slopes, by_tag @ weights["tags-out"] + by_trust @ weights["trust"].T

    def _move(self, slopes: dict[str, Floats], pace: float) -> None:
        self._steps += 1
        rate = pace * _RATE * (1 - 0.99**self._steps) ** 0.5 / (1 - 0.9**self._steps)
        for name, slope in slopes.items():
            mean, square = self._means[name], self._squares[name]
            slope += 1e-12  # As above.
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope - square)
            self._weights[name] -= rate * mean / (np.sqrt(square) + 1e-3)

    def _move_features(self, rows: Integers, slopes: Floats, pace: float) -> None:
        """Only the rows of this batch move, each with one running square."""
        squares = 0.99 * self._feature_squares[rows] + 0.01 * np.einsum("ij,ij->i", slopes, slopes) / WIDTH
        self._feature_squares[rows] = squares
        self._features[rows] -= slopes * (pace * _FEATURE_RATE / (np.sqrt(squares) + 0.01))[:, None]


def _parts_of(tags: Sequence[str]) -> csr_array:
    """A tag's vector is the sum of those of its parts, so that rare tags learn from common ones."""
    numbers: dict[str, int] = {}
    rows, columns = [], []
    for row, tag in enumerate(tags):
        fields = re.split(r"[|:;.]", tag) if re.search(r"\w[|:;.]\w", tag) else list(tag)
        parts = [f"whole {tag}", *(f"start {fields[:length]}" for length in (1, 2))]
        for place, field in enumerate(fields[1:]):
            parts += [f"at {fields[0]} {place} {field}", f"has {field}"] if field != "-" else []
        for part in dict.fromkeys(parts):
            rows.append(row)
            columns.append(numbers.setdefault(part, len(numbers)))
    return csr_array((np.full(len(rows), 0.5, np.float32), (rows, columns)))


def _neighbours(sentences: Integers, distance: int) -> Floats:
    """For each token but the last few: 1 if the token at that distance after it is in the same sentence."""
    same: Floats = (sentences[distance:] == sentences[:-distance]).astype(np.float32)[:, None]
    return same


def _convolve(inputs: Floats, weights: Floats, joined: Floats, distance: int) -> Floats:
    """`weights` are three matrices: for the token, the one before it and the one after it."""
    sums: Floats = inputs @ weights[0]
    sums[distance:] += (inputs[:-distance] * joined) @ weights[1]
    sums[:-distance] += (inputs[distance:] * joined) @ weights[2]
    return sums

"""The disambiguator: summed embeddings, dilated convolutions over the sentence, and a score for each candidate.

After Strubell and others, "Fast and Accurate Entity Recognition with Iterated Dilated Convolutions".
Weights and inputs are whole numbers, small enough for every sum of products to be exact in 32-bit floats.
The order of adding then cannot matter, so the result is the same in any batch and with any number of threads.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clarkpy.learning.morphology import EVIDENCE, Candidates, Morphology
from clarkpy.learning.spelling import Word

Floats = NDArray[np.float32]
Integers = NDArray[np.intp]

WIDTH = 96
#: How far to each side each layer looks.
DILATIONS = (1, 2, 4, 1)
#: Inputs are multiples of 1 / GRID, up to _LIMIT of them. WIDTH * 127 * _LIMIT stays below 2 ** 24.
GRID, _LIMIT = 32, 1023


def features_of(word: Word, candidates: Candidates, morphology: Morphology) -> tuple[str, ...]:
    """Always the same number. The first `LEXICAL` ones are those that a new word lacks."""
    key, case = word
    analyses = morphology.analyses(key)
    script = ord(key[0]) >> 8 if key else 0
    return (
        f"w {key}" if analyses else "",
        f"l {analyses[0][1]}" if analyses else "",
        f"a {sorted(analysis[0] for analysis in analyses)}",
        f"c {case} {min(candidates.seen.bit_length(), 5)}",
        f"s {case} {script} {'-' in key} {key.endswith('.')} {min(len(key), 5)}",
        f"p {key[:3]}",
        f"1 {key[-1:]}",
        f"2 {key[-2:]}",
        f"3 {key[-3:]}",
        f"4 {key[-4:]}",
    )


LEXICAL = 2


@dataclass(frozen=True)
class Choices:
    """The candidates of a number of words, end to end."""

    sizes: Integers
    starts: Integers
    tags: Integers
    priors: Floats
    evidence: Floats

    @classmethod
    def of(cls, words: Sequence[Candidates]) -> Choices:
        sizes = np.array([len(word.tags) for word in words], np.intp)
        return cls(
            sizes,
            np.cumsum(sizes) - sizes,
            np.fromiter(chain.from_iterable(word.tags for word in words), np.intp),
            np.fromiter(chain.from_iterable(word.priors for word in words), np.float32),
            np.fromiter(chain.from_iterable(word.evidence for word in words), np.float32).reshape(-1, EVIDENCE),
        )

    def take(self, words: Integers) -> Choices:
        sizes = self.sizes[words]
        starts = np.cumsum(sizes) - sizes
        rows = np.repeat(self.starts[words] - starts, sizes) + np.arange(sizes.sum())
        return Choices(sizes, starts, self.tags[rows], self.priors[rows], self.evidence[rows])

    @property
    def owners(self) -> Integers:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def softmax(self, scores: Floats) -> Floats:
        raised = np.exp(scores - np.repeat(np.maximum.reduceat(scores, self.starts), self.sizes))
        shares: Floats = raised / np.repeat(np.add.reduceat(raised, self.starts), self.sizes)
        return shares


def neighbours(sentences: Integers, distance: int) -> Floats:
    """For each token but the last few: 1 if the token at that distance after it is in the same sentence."""
    same: Floats = (sentences[distance:] == sentences[:-distance]).astype(np.float32)[:, None]
    return same


def convolve(inputs: Floats, weights: Floats, joined: Floats, distance: int) -> Floats:
    """`weights` are three matrices: for the token, the one before it and the one after it."""
    sums: Floats = inputs @ weights[0]
    sums[distance:] += (inputs[:-distance] * joined) @ weights[1]
    sums[:-distance] += (inputs[distance:] * joined) @ weights[2]
    return sums


def quantise(weights: Mapping[str, Floats]) -> dict[str, NDArray[Any]]:
    """Each matrix as bytes, with the scale that restores it."""
    arrays: dict[str, NDArray[Any]] = {}
    for name, values in weights.items():
        if values.ndim == 1:
            arrays[name] = values.astype("<f4")
        else:
            scale = max(float(np.abs(values).max()), 1e-6) / 127
            arrays[name], arrays[f"{name}-scale"] = np.rint(values / scale).astype(np.int8), np.array(scale, "<f4")
    return arrays


class Network:
    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self._weights = {name: array.astype(np.float32) for name, array in arrays.items()}

    def _step(self, name: str) -> np.float32:
        return np.float32(self._weights[f"{name}-scale"] / GRID)

    def embed(self, features: Integers, choices: Choices) -> Floats:
        """A vector for each word, whatever its context."""
        weights = self._weights
        tags = weights["tags-in"][choices.tags] * on_grid(choices.priors)[:, None]
        vectors: Floats = weights["features"][features].sum(axis=1) * weights["features-scale"]
        vectors += np.add.reduceat(tags, choices.starts) * self._step("tags-in")
        return vectors

    def read(self, vectors: Floats, sentences: Integers) -> Floats:
        """A vector for each token in its sentence."""
        for layer, distance in enumerate(DILATIONS):
            name = f"layer{layer}"
            sums = convolve(on_grid(vectors), self._weights[name], neighbours(sentences, distance), distance)
            sums *= self._step(name)
            sums += self._weights[f"bias{layer}"]
            vectors = vectors + np.maximum(sums, 0, out=sums)
        return vectors

    def probabilities(self, vectors: Floats, choices: Choices) -> Floats:
        weights, owners, vectors = self._weights, choices.owners, on_grid(vectors)
        scores = np.einsum("ij,ij->i", vectors[owners], weights["tags-out"][choices.tags]) * self._step("tags-out")
        trust = (vectors @ weights["trust"]) * self._step("trust") + weights["trust-bias"]
        scores += np.einsum("ij,ij->i", on_grid(trust)[owners], on_grid(choices.evidence)) / GRID**2
        return choices.softmax(scores)


def on_grid(values: Floats) -> Floats:
    scaled = values * np.float32(GRID)
    np.rint(scaled, out=scaled)
    return np.clip(scaled, -_LIMIT, _LIMIT, out=scaled)

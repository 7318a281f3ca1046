"""The disambiguator: summed embeddings, dilated convolutions over the sentence, and a score for each candidate.

After Strubell and others, "Fast and Accurate Entity Recognition with Iterated Dilated Convolutions".
Weights and inputs are whole numbers, small enough for every sum of products to be exact in 32-bit floats.
The order of adding then cannot matter, so the result is the same in any batch and with any number of threads.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clarkpy.learning.morphology import Candidates, Morphology
from clarkpy.learning.spelling import Word

Floats = NDArray[np.float32]
Integers = NDArray[np.intp]

WIDTH = 96
#: How many figures speak for each candidate.
EVIDENCE = 8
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
        f"a {sorted([analysis[0] for analysis in analyses])}" if analyses else "a []",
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
    #: The probability of each, before the context is seen.
    priors: Floats
    evidence: Floats

    @classmethod
    def of(cls, words: Sequence[Candidates]) -> Choices:
        sizes = np.array([len(word.tags) for word in words], np.intp)
        starts, tags = np.cumsum(sizes) - sizes, [word.tags for word in words]
        every = np.fromiter(chain.from_iterable(tags), np.intp)
        count, own, kin, guess = (_figures(tags, [word.sources[at] for word in words]) for at in range(4))
        seen = np.repeat([word.seen + 1 for word in words], sizes)
        seen_in_case = np.repeat([word.seen_in_case + 1 for word in words], sizes)
        priors = own + 0.2 * count + 0.5 * kin + 0.3 * guess + 1e-6
        priors /= np.repeat(np.add.reduceat(priors, starts), sizes)
        by_corpus = count > 0, np.log1p(count) / 3, count / seen, own / seen_in_case
        by_spelling = kin > 0, kin, guess, np.log(guess + 0.002) / 6 + 1
        evidence = np.stack([*by_corpus, *by_spelling], 1, dtype=np.float32)
        return cls(sizes, starts, every, priors.astype(np.float32), evidence)

    def take(self, words: Integers) -> Choices:
        sizes = self.sizes[words]
        starts = np.cumsum(sizes) - sizes
        rows = np.repeat(self.starts[words] - starts, sizes) + np.arange(sizes.sum())
        return Choices(sizes, starts, self.tags[rows], self.priors[rows], self.evidence.take(rows, 0))

    @property
    def owners(self) -> Integers:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def softmax(self, scores: Floats) -> Floats:
        raised = np.exp(scores - np.repeat(np.maximum.reduceat(scores, self.starts), self.sizes))
        shares: Floats = raised / np.repeat(np.add.reduceat(raised, self.starts), self.sizes)
        return shares


def _figures(tags: Sequence[list[int]], sources: Sequence[Mapping[int, float]]) -> NDArray[np.float64]:
    """What each word's source says of each of its tags, end to end."""
    figures: list[float] = []
    for own, source in zip(tags, sources, strict=True):
        figures += map(source.get, own, repeat(0.0)) if source else repeat(0.0, len(own))
    return np.fromiter(figures, np.float64, len(figures))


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
        self._features = arrays["features"]  # By far the largest table, so it stays in bytes.
        self._weights = {name: array.astype(np.float32) for name, array in arrays.items() if name != "features"}

    def _step(self, name: str) -> np.float32:
        return np.float32(self._weights[f"{name}-scale"] / GRID)

    def embed(self, features: Integers, choices: Choices) -> Floats:
        """A vector for each word, whatever its context."""
        weights = self._weights
        tags = weights["tags-in"].take(choices.tags, 0)
        tags *= on_grid(choices.priors)[:, None]
        vectors: Floats = self._features.take(features.T, 0).sum(0, np.int16).astype(np.float32)
        vectors *= weights["features-scale"]
        vectors += np.add.reduceat(tags, choices.starts) * self._step("tags-in")
        return vectors

    def read(self, vectors: Floats, words: Integers, sentences: Integers, wanted: Integers) -> Floats:
        """A vector for each wanted token in its sentence. `words` gives each token's row among the `vectors`.

        The first layer multiplies once for each word, and the last once for each wanted token.
        """
        zeros = np.zeros((len(words), WIDTH), np.float32)
        tokens = np.arange(len(words))
        for layer, distance in enumerate(DILATIONS):
            name = f"layer{layer}"
            # The last row stands for all that lies outside a sentence.
            inputs = np.empty((len(vectors) + 1, WIDTH), np.float32)
            inputs[-1] = 0
            on_grid(vectors, inputs[:-1])
            places = _places(tokens if layer else words, sentences, distance)
            if layer == len(DILATIONS) - 1:
                places = places[:, wanted]
            own, before, after = self._weights[name]
            if layer in (0, len(DILATIONS) - 1):
                vectors, sums = vectors.take(places[0], 0), _product(inputs, places[0], own)
            else:
                sums = inputs[:-1] @ own
            sums += _product(inputs, places[1], before)
            sums += _product(inputs, places[2], after)
            sums *= self._step(name)
            sums += self._weights[f"bias{layer}"]
            vectors += np.maximum(sums, zeros[: len(sums)], out=sums)  # Five times as fast as with a scalar.
        return vectors

    def probabilities(self, vectors: Floats, choices: Choices) -> Floats:
        weights, owners, vectors = self._weights, choices.owners, on_grid(vectors)
        scores = np.einsum("ij,ij->i", vectors.take(owners, 0), weights["tags-out"].take(choices.tags, 0))
        scores *= self._step("tags-out")
        trust = (vectors @ weights["trust"]) * self._step("trust") + weights["trust-bias"]
        scores += np.einsum("ij,ij->i", on_grid(trust).take(owners, 0), on_grid(choices.evidence)) / GRID**2
        return choices.softmax(scores)


def _places(rows: Integers, sentences: Integers, distance: int) -> Integers:
    """The row of each token, of the one so far before it and of the one so far after it; -1 outside its sentence."""
    places = np.full((3, len(rows)), -1)
    joined = sentences[distance:] == sentences[:-distance]
    places[0] = rows
    np.copyto(places[1, distance:], rows[:-distance], where=joined)
    np.copyto(places[2, :-distance], rows[distance:], where=joined)
    return places


def _product(inputs: Floats, rows: Integers, weights: Floats) -> Floats:
    """Some rows of the inputs times the weights, in whichever order is less work."""
    found: Floats = (inputs @ weights).take(rows, 0) if len(inputs) < len(rows) else inputs.take(rows, 0) @ weights
    return found


def on_grid(values: Floats, out: Floats | None = None) -> Floats:
    scaled: Floats = np.multiply(values, np.float32(GRID), out=out)
    np.rint(scaled, out=scaled)
    return scaled.clip(-_LIMIT, _LIMIT, out=scaled)

"""The features and candidates of words. Finding them is half of tagging, so a model holds those of its corpus."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, repeat

import numpy as np

from clarkpy.learning.modelfile import ModelFile
from clarkpy.learning.morphology import Morphology, Tables
from clarkpy.learning.network import GRID, Choices, Integers, features_of, on_grid
from clarkpy.learning.spelling import CAPITAL, INITIAL, SMALL, UPPER, Word


class Vocabulary:
    def __init__(self, model: ModelFile, morphology: Morphology) -> None:
        self._morphology, self._numbers = morphology, _feature_numbers(model)
        self._arrays = model.arrays
        keys, cases = model.tables["words"], model.arrays["word-cases"].tolist()
        self._rows: dict[Word, int] = dict(zip(zip(keys, cases, strict=True), range(len(keys)), strict=True))
        sizes = model.arrays["word-sizes"].astype(np.intp)
        tags, priors, evidence = (model.arrays[f"word-{name}"] for name in ("tags", "priors", "evidence"))
        self._choices = Choices(sizes, np.cumsum(sizes) - sizes, tags, priors, evidence)

    def describe(self, words: Sequence[Word]) -> Iterator[tuple[list[Word], Integers, Choices]]:
        """The words that the model holds, and then the others, each with their features and candidates."""
        if known := [word for word in words if word in self._rows]:
            rows = np.array([self._rows[word] for word in known])
            found, step = self._choices.take(rows), np.float32(1 / GRID)
            choices = replace(found, priors=found.priors * step, evidence=found.evidence * step)
            yield known, self._arrays["word-features"][rows], choices
        if new := [word for word in words if word not in self._rows]:
            yield new, *analyse(new, self._morphology, self._numbers)


def analyse(words: Sequence[Word], morphology: Morphology, numbers: Mapping[str, int]) -> tuple[Integers, Choices]:
    candidates = [morphology.candidates(word) for word in words]
    features = chain.from_iterable(map(features_of, words, candidates, repeat(morphology)))
    rows = np.fromiter(map(numbers.get, features, repeat(0)), np.intp).reshape(len(words), -1)
    return rows, Choices.of(candidates)


def with_vocabulary(model: ModelFile) -> ModelFile:
    """Priors and evidence are kept as the whole numbers that the network makes of them, so nothing is lost."""
    tables = Tables(**model.tables["morphology"])
    words = [
        (key, case)
        for key, analyses in sorted(tables.forms.items())
        for case in (SMALL, CAPITAL, UPPER, INITIAL)
        if key[:1].isalpha() and any(analysis[2 + case] for analysis in analyses)
    ]
    features, choices = analyse(words, Morphology(tables), _feature_numbers(model))
    arrays = {
        "word-cases": np.array([case for _, case in words], np.int8),
        "word-features": features.astype("<i4"),
        "word-sizes": choices.sizes.astype("<i4"),
        "word-tags": choices.tags.astype("<i4"),
        "word-priors": on_grid(choices.priors).astype(np.int8),
        "word-evidence": on_grid(choices.evidence).astype("<i2"),
    }
    keys = [key for key, _ in words]
    return replace(model, tables={**model.tables, "words": keys}, arrays={**model.arrays, **arrays})


def _feature_numbers(model: ModelFile) -> dict[str, int]:
    return {feature: number for number, feature in enumerate(model.tables["features"])}

"""A trained tagger: it finds the candidates of each word, and how likely each is in its sentence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, repeat
from pathlib import Path
from threading import Lock
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from clarkpy.cache import cached
from clarkpy.learning.modelfile import ModelFile
from clarkpy.learning.morphology import Morphology, Tables
from clarkpy.learning.network import EVIDENCE, WIDTH, Choices, Floats, Integers, Network
from clarkpy.learning.spelling import Word
from clarkpy.learning.vocabulary import Vocabulary

KIND = "tagger"
#: With fewer tokens, numpy's cost for each call shows; with more, the arrays outgrow the processor's cache.
_BATCH = 2500
_MOST_WORDS = 100_000
_Number = TypeVar("_Number", np.intp, np.float32)


@dataclass(frozen=True)
class Tagging:
    """The result for some sentences, with a place for each token. Tags are numbers in `Tagger.tags`."""

    best: list[int]
    #: Each token's place in `rivals`, or -1 if it has only one candidate.
    places: Integers
    rivals: Choices
    probabilities: Floats

    def ranking(self, token: int) -> list[tuple[int, float]]:
        """All the token's candidates with their probabilities, the likeliest first."""
        if (place := self.places[token]) < 0:
            return [(self.best[token], 1.0)]
        rows = slice(start := self.rivals.starts[place], start + self.rivals.sizes[place])
        pairs = zip(self.rivals.tags[rows].tolist(), self.probabilities[rows].tolist(), strict=True)
        return sorted(pairs, key=lambda pair: -pair[1])


class _Words:
    """The vector and the candidates of each word met so far, in arrays that grow by doubling."""

    def __init__(self) -> None:
        self.rows: dict[Word, int] = {}
        self.vectors: Floats = np.empty((0, WIDTH), np.float32)
        numbers = np.empty(0, np.intp)
        self.choices = Choices(numbers, numbers, numbers, np.empty(0, np.float32), np.empty((0, EVIDENCE), np.float32))
        self._candidates = 0

    def add(self, words: Sequence[Word], vectors: Floats, new: Choices) -> None:
        old, row, at = self.choices, len(self.rows), self._candidates
        self.vectors = _put(self.vectors, row, vectors)
        self.choices = Choices(
            _put(old.sizes, row, new.sizes),
            _put(old.starts, row, new.starts + at),
            _put(old.tags, at, new.tags),
            _put(old.priors, at, new.priors),
            _put(old.evidence, at, new.evidence),
        )
        self.rows.update(zip(words, range(row, row + len(words)), strict=True))
        self._candidates += len(new.tags)


def _put(array: NDArray[_Number], at: int, rows: NDArray[_Number]) -> NDArray[_Number]:
    end = at + len(rows)
    if end > len(array):
        array, old = np.empty((2 * end, *array.shape[1:]), array.dtype), array
        array[:at] = old[:at]
    array[at:end] = rows
    return array


class Tagger:
    def __init__(self, model: ModelFile) -> None:
        self.tags: list[str] = model.tables["tags"]
        self.morphology = Morphology(Tables(**model.tables["morphology"]))
        self._vocabulary = Vocabulary(model, self.morphology)
        self._network = Network({name: own for name, own in model.arrays.items() if not name.startswith("word-")})
        self._words = _Words()
        self._threads = ThreadpoolController()
        self._lock = Lock()

    def tag(self, sentences: Sequence[Sequence[Word]]) -> Iterator[Tagging]:
        """The sentences, in batches that follow each other."""
        start = size = 0
        for end, sentence in enumerate(sentences, 1):
            size += len(sentence)
            if size >= _BATCH or (size and end == len(sentences)):
                # The matrices are too small for threads to pay, and files are spread over processes.
                with self._lock, self._threads.limit(limits=1):
                    tagging = self._tag(sentences[start:end])
                yield tagging
                start, size = end, 0

    def _tag(self, sentences: Sequence[Sequence[Word]]) -> Tagging:
        rows = self._rows(list(chain.from_iterable(sentences)))
        known = self._words.choices
        best, is_doubtful = known.tags[known.starts[rows]], known.sizes[rows] > 1
        rivals = known.take(rows[doubtful := np.flatnonzero(is_doubtful)])
        probabilities = np.empty(0, np.float32)
        if len(doubtful):
            numbers = np.repeat(np.arange(len(sentences)), list(map(len, sentences)))
            distinct, words = np.unique(rows, return_inverse=True)
            vectors = self._network.read(self._words.vectors.take(distinct, 0), words, numbers, doubtful)
            probabilities = self._network.probabilities(vectors, rivals)
            highest = np.maximum.reduceat(probabilities, rivals.starts)
            winners = np.flatnonzero(probabilities == np.repeat(highest, rivals.sizes))
            best[doubtful] = rivals.tags[winners[np.searchsorted(winners, rivals.starts)]]
        return Tagging(best.tolist(), np.where(is_doubtful, np.cumsum(is_doubtful) - 1, -1), rivals, probabilities)

    def _rows(self, words: Sequence[Word]) -> Integers:
        if len(self._words.rows) > _MOST_WORDS:
            self._words = _Words()
        rows = self._words.rows
        found = np.fromiter(map(rows.get, words, repeat(-1)), np.intp, len(words))
        if new := [words[at] for at in np.flatnonzero(found < 0).tolist()]:
            for some, features, choices in self._vocabulary.describe(list(dict.fromkeys(new))):
                self._words.add(some, self._network.embed(features, choices), choices)
            found[found < 0] = list(map(rows.__getitem__, new))
        return found


def load_tagger(path: Path) -> Tagger:
    """Stages and cascades that name the same file share one tagger, as long as the file stays the same."""
    status = path.stat()
    return _load(path, status.st_ino, status.st_mtime_ns, status.st_size)


@lru_cache(4)
def _load(path: Path, *_stamp: int) -> Tagger:
    key = KIND, str(path.absolute()), str(path), np.__version__
    return Tagger(cached(key, lambda: ModelFile.load(path, KIND)))

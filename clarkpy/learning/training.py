"""Train a tagger from tagged sentences."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
from threadpoolctl import threadpool_limits

from clarkpy.learning.descent import Batch, Descent
from clarkpy.learning.dictionary import Occurrence, gather
from clarkpy.learning.modelfile import ModelFile
from clarkpy.learning.morphology import Candidates, Morphology
from clarkpy.learning.network import Choices, Integers, features_of, quantise
from clarkpy.learning.spelling import Word, without_case, words_of
from clarkpy.learning.tagger import KIND
from clarkpy.learning.vocabulary import with_vocabulary

#: Each token's form, tag and lemma. Punctuation has the empty tag, and a word whose tag is not known has None.
Sentence = Sequence[tuple[str, str | None, str]]
#: Is told what is being done, how many steps of it are done, and how many there are.
Report = Callable[[str, int, int], None]

_FOLDS = 10
_PASSES = 12
_LEAST_STEPS = 200
_BATCH, _LONGEST_SENTENCE = 500, 500
#: Every so many sentences, one is learnt a second time as if it were in capitals.
_CASELESS = 20
#: A feature of fewer tokens gets no weights.
_LEAST_TOKENS = 4
_UNTAGGED = -1


class _Examples:
    """Sentences as rows of a table of words."""

    def __init__(self) -> None:
        self.candidates: list[Candidates] = []
        self.features: list[tuple[str, ...]] = []
        self.rows: list[Integers] = []
        self.gold: list[Integers] = []

    def add(self, sentences: Sequence[Sequence[Occurrence]], morphology: Morphology) -> None:
        rows: dict[Word, int] = {}
        for number, sentence in enumerate(sentences, 1):
            words = [(found.key, found.case) for found in sentence]
            for variant in (words,) if number % _CASELESS else (words, without_case(words)):
                for word in variant:
                    if word not in rows:
                        rows[word] = len(self.candidates)
                        self.candidates.append(morphology.candidates(word))
                        self.features.append(features_of(word, self.candidates[-1], morphology))
                self.rows.append(np.array([rows[word] for word in variant]))
                self.gold.append(np.array([found.tag for found in sentence]))

    def common_features(self) -> list[str]:
        counts: Counter[str] = Counter()
        for features, count in zip(self.features, np.bincount(np.concatenate(self.rows)).tolist(), strict=True):
            for feature in features:
                counts[feature] += count
        return ["", *sorted(feature for feature, count in counts.items() if feature and count >= _LEAST_TOKENS)]


def train_tagger(
    sentences: Sequence[Sentence], language: str = "", seed: int = 0, report: Report = lambda *_: None
) -> ModelFile:
    tags = ["", *sorted({tag for sentence in sentences for _, tag, _ in sentence if tag})]
    corpus = _occurrences(sentences, tags)
    everything = _count(corpus)
    examples = _Examples()
    # Each part is seen through the dictionary of the others, so that the network meets new words as it will in use.
    block = max(1, min(50, len(corpus) // (4 * _FOLDS)))
    for fold in range(_FOLDS):
        part = [sentence for index, sentence in enumerate(corpus) if index // block % _FOLDS == fold]
        examples.add(part, Morphology(gather(everything - _count(part), with_lemma_rules=False)))
        report("Dictionary", fold + 1, _FOLDS)
    features = examples.common_features()
    with threadpool_limits(1):  # Threads would add in another order, and so give other bytes.
        descent = _fit(examples, features, tags, seed, report)
    tables = {"tags": tags, "features": features, "morphology": vars(gather(everything))}
    return with_vocabulary(ModelFile(KIND, language, tables, quantise(descent.weights())))


def _occurrences(sentences: Sequence[Sentence], tags: Sequence[str]) -> list[list[Occurrence]]:
    numbers: dict[str | None, int] = {tag: number for number, tag in enumerate(tags)}
    corpus = []
    for sentence in sentences:
        words = words_of([form for form, _, _ in sentence])
        found = [
            Occurrence(*word, form, numbers.get(tag, _UNTAGGED), lemma)
            for word, (form, tag, lemma) in zip(words, sentence, strict=True)
        ]
        corpus += [found[start : start + _LONGEST_SENTENCE] for start in range(0, len(found), _LONGEST_SENTENCE)]
    return corpus


def _count(sentences: Sequence[Sequence[Occurrence]]) -> Counter[Occurrence]:
    return Counter(found for found in chain.from_iterable(sentences) if found.tag != _UNTAGGED)


def _fit(examples: _Examples, features: Sequence[str], tags: Sequence[str], seed: int, report: Report) -> Descent:
    random = np.random.default_rng(seed)
    numbers = {feature: number for number, feature in enumerate(features)}
    table = np.array([[numbers.get(feature, 0) for feature in word] for word in examples.features])
    choices, lengths = Choices.of(examples.candidates), np.array([len(rows) for rows in examples.rows])
    per_pass = -(-int(lengths.sum()) // _BATCH)
    batches: list[Integers] = []
    for _ in range(max(_PASSES, _LEAST_STEPS // per_pass)):
        order = random.permutation(len(lengths))
        batches += np.split(order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // _BATCH)) + 1)
    descent = Descent(len(features), tags, random)
    for step, chosen in enumerate(batches):
        rows = np.concatenate([examples.rows[index] for index in chosen])
        gold = np.concatenate([examples.gold[index] for index in chosen])
        batch = Batch(np.repeat(chosen, lengths[chosen]), table[rows], choices.take(rows), gold)
        descent.step(batch, min((step + 1) / 50, 1 - step / len(batches)))
        report("Network", step + 1, len(batches))
    return descent

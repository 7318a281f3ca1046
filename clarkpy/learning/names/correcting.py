"""Train a corrector, so that it learns from the kinds of mistake that the rules make, and not from a few names."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from clarkpy.learning.boosting import Booster
from clarkpy.learning.forest import NEVER, Forest
from clarkpy.learning.names.corrector import EXACT, MISTYPED, Corrector, pairs_of
from clarkpy.learning.names.proposals import KNOWN, Line, Proposal, Surroundings, documents_of
from clarkpy.learning.names.spelling import QUOTES
from clarkpy.learning.names.text import Span, Text
from clarkpy.learning.names.training import Report

_ROUNDS, _DEPTH = 250, 3
#: The most examples with the same words and answer. A topic repeats its few names thousands of times.
_MOST_REPEATS = 4
#: A feature must come with this many different first words, or in two files. Otherwise it only memorises a name.
_FEWEST_NAMES = 4


class _Example(NamedTuple):
    features: list[str]
    word: str
    file: int
    #: None if the span is no name, and empty if its type is not known.
    type: str | None
    #: The type that the rules gave it.
    old_type: str
    #: Whether the rules' decision and the lists are hidden. It then teaches only how to type an unknown name.
    is_blind: bool = False


def train_corrector(
    text: Text, names: Sequence[Span], files: Sequence[int], seed: int = 0, report: Report = lambda *_: None
) -> Corrector:
    """`files` has the first token of each input file."""
    random = np.random.default_rng(seed)
    examples = list(_examples(text, names, files, random))
    features = _general(examples)
    pairs = pairs_of([example.features for example in examples], {name: at for at, name in enumerate(features)})
    booster = Booster(*pairs, len(examples), len(features))
    types = np.array([example.type or "" for example in examples], np.str_)
    exact = np.array([example.type is not None for example in examples], np.bool_)
    sighted = np.array([not example.is_blind for example in examples], np.bool_)
    old_types = np.array([example.old_type for example in examples], np.str_)
    kinds = sorted({name.type for name in names} - {""})
    tasks = {
        EXACT: (exact, sighted),
        MISTYPED: (types != old_types, sighted & (types != "") & np.isin(old_types, kinds)),
    }
    tasks |= {kind: (types == kind, types != "") for kind in kinds}
    forests = {}
    for done, (name, (labels, among)) in enumerate(tasks.items(), 1):
        forests[name] = booster.learn(labels, _ROUNDS, _DEPTH, random, among)
        report("Learning", done, len(tasks))
    used = np.setdiff1d(np.concatenate([forest.tests.ravel() for forest in forests.values()]), [NEVER])
    columns = np.full(len(features) + 1, NEVER, np.int32)
    columns[used] = np.arange(len(used))
    kept = {name: Forest(columns[forest.tests], forest.values) for name, forest in forests.items()}
    return Corrector([features[column] for column in used], kept)


def _examples(
    text: Text, names: Sequence[Span], files: Sequence[int], random: np.random.Generator
) -> Iterator[_Example]:
    gold = {_unquoted(text, start, end): kind for start, end, kind in names}
    alike = defaultdict[tuple[str, str | None, int], list[tuple[Surroundings, Line, Proposal]]](list)
    for lines in documents_of(text):
        surroundings = Surroundings(lines)
        for line in lines:
            for proposal in surroundings.open_proposals(line):
                kind = gold.get(_unquoted(text, line.first + proposal.start, line.first + proposal.end))
                words = " ".join([*line.forms[proposal.start : proposal.end], proposal.edit])
                alike[words, kind, bisect_right(files, line.first)].append((surroundings, line, proposal))
    for (words, kind, file), own in alike.items():
        for at in random.permutation(len(own))[:_MOST_REPEATS]:
            surroundings, line, proposal = own[at]
            old = proposal.replaced[0].type if proposal.replaced else ""
            example = _Example(surroundings.features(line, proposal), words.split()[0].lower(), file, kind, old)
            yield example
            if kind:
                yield example._replace(features=[f for f in example.features if f[0] != KNOWN], is_blind=True)


def _unquoted(text: Text, start: int, end: int) -> tuple[int, int]:
    """Corpora differ on whether a name holds its quotation marks."""
    while start < end - 1 and text.forms[start] in QUOTES:
        start += 1
    while start < end - 1 and text.forms[end - 1] in QUOTES:
        end -= 1
    return start, end


def _general(examples: Sequence[_Example]) -> list[str]:
    words, files = defaultdict[str, set[str]](set), defaultdict[str, set[int]](set)
    for example in examples:
        for feature in () if example.is_blind else example.features:
            words[feature].add(example.word)
            files[feature].add(example.file)
    return sorted(feature for feature in words if len(words[feature]) >= _FEWEST_NAMES or len(files[feature]) > 1)

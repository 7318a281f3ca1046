"""Train a name model on a text and its true names, and measure it on the part that was held out."""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clarkpy.learning.boosting import Booster
from clarkpy.learning.forest import NEVER, Forest, Indices, probability
from clarkpy.learning.names.decoding import BEGIN, INSIDE, OUTSIDE
from clarkpy.learning.names.features import Features, Language
from clarkpy.learning.names.model import CLASSES, CLOSING, WORDS, Classifiers, Name, NameModel, Reader, log_odds
from clarkpy.learning.names.openers import may_open, small_openers
from clarkpy.learning.names.recipe import SCHEMES, Recipe
from clarkpy.learning.names.space import Block, Properties, Space
from clarkpy.learning.names.text import Span, Text

Mask = NDArray[np.bool_]
#: Is told the task, how much of it is done, and its size.
Report = Callable[[str, int, int], None]
#: A feature must be seen this often, as in the paper. With few names, every feature is needed.
_LEAST, _FEW_NAMES = 3, 500
_FUNCTION_WORDS, _LONGEST_FUNCTION_WORD = 30, 4
#: Text is held out in stretches, since sentences that are neighbours share their names.
_STRETCH, _FEWEST_STRETCHES = 1500, 20
#: With fewer names than this, none can be spared.
_FEWEST_TO_HOLD_OUT = 100
_CURVE = (0.02, 0.05, 0.1, 0.25, 0.5, 1.0)


class Point(NamedTuple):
    """A point of the learning curve. `bounds` is F1 without regard to the class."""

    rounds: int
    class_rounds: int
    bounds: float
    precision: float
    recall: float
    f1: float


def train_names(
    text: Text, names: Sequence[Span], recipe: Recipe, report: Report = lambda *_: None
) -> tuple[NameModel, list[Point]]:
    """`names` are in order, and neither overlap nor cross a sentence. One with no type teaches only recognition."""
    held = _held_out(text, recipe) if len(names) >= _FEWEST_TO_HOLD_OUT else np.zeros(len(text), np.bool_)
    if not any(name.type and not held[name.start] for name in names):
        held[:] = False
    taught = [name for name in names if not held[name.start]]
    openers = small_openers(text, taught)
    asked = may_open(text, openers)
    for start, end, _ in taught:
        asked[start : end + 1] = True
    trainer = Trainer(text, taught, np.flatnonzero(asked & ~held), recipe, report)
    parts = {**trainer.recognisers(SCHEMES[recipe.scheme]), CLASSES: trainer.classifiers()}
    model = NameModel(recipe, trainer.language, parts, openers=openers)
    if not (wanted := {name for name in names if held[name.start]}):
        return model, []
    reader, curve, found = Reader(model, text, np.flatnonzero(held)), [], []
    steps = ((max(1, round(share * recipe.rounds)), max(1, round(share * recipe.class_rounds))) for share in _CURVE)
    for rounds in dict.fromkeys(steps):
        reader.model = model.after(*rounds)
        found = reader.classify(reader.recognise())
        bounds = f_measure(
            sum(map({name[:2] for name in wanted}.__contains__, (n[:2] for n in found))), len(found), len(wanted)
        )
        right = sum(_is_right(name, wanted) for name in found)
        curve.append(Point(*rounds, bounds[2], *f_measure(right, len(found), len(wanted))))
    return replace(model, calibration=_calibration(found, wanted)), curve


def f_measure(right: int, found: int, wanted: int) -> tuple[float, float, float]:
    """Precision, recall and F1, in percent."""
    return 100 * right / max(found, 1), 100 * right / max(wanted, 1), 200 * right / max(found + wanted, 1)


class Trainer:
    """Learns from some tokens of a text, and from the names among them."""

    def __init__(
        self, text: Text, names: Sequence[Span], tokens: Indices, recipe: Recipe, report: Report = lambda *_: None
    ) -> None:
        self._names, self._tokens, self._recipe, self._report = names, tokens, recipe, report
        self.language = _language_of(text)
        self._properties = Properties()
        self._features = Features(text, self.language, recipe.groups, self._properties)

    def recognisers(self, decisions: Collection[str]) -> dict[str, Classifiers]:
        tokens, features, rounds = self._tokens, self._features, self._recipe.rounds
        tags, firsts = np.full(len(features.text) + 1, OUTSIDE), np.zeros(len(features.text), np.intp)
        for start, end, _ in self._names:
            tags[start:end], tags[start], firsts[start:end] = INSIDE, BEGIN, start
        histories = np.zeros(len(tokens), np.intp)
        for back in (3, 2, 1):
            earlier = np.maximum(tokens - back, 0)
            histories = 3 * histories + np.where(tokens - back >= features.starts[tokens], tags[earlier], OUTSIDE)
        own = tags[tokens]
        tasks: dict[str, tuple[Mask, Mask | None]] = {
            "O": (own == OUTSIDE, None),
            "B": (own == BEGIN, None),
            "I": (own == INSIDE, None),
            "open": (own == BEGIN, own != INSIDE),
        }
        blocks = chain(features.of_words(tokens), features.of_histories(histories))
        parts = {WORDS: self._learn(blocks, {name: tasks[name] for name in tasks if name in decisions}, rounds)}
        if "close" in decisions:
            lasts = tokens[own != OUTSIDE]
            closing = {"close": (tags[lasts + 1] != INSIDE, None)}
            parts[CLOSING] = self._learn(features.of_open_names(firsts[lasts], lasts + 1), closing, rounds)
        return parts

    def classifiers(self) -> Classifiers:
        starts, ends = np.array([name[:2] for name in self._names], np.intp).T
        types = np.array([name.type for name in self._names])
        tasks = {kind: (types == kind, types != "") for kind in sorted({name.type for name in self._names} - {""})}
        rounds = self._recipe.class_rounds if len(tasks) > 1 else 1
        return self._learn(self._features.of_names(starts, ends), tasks, rounds)

    def _learn(
        self, blocks: Iterable[Block], tasks: Mapping[str, tuple[Mask, Mask | None]], rounds: int
    ) -> Classifiers:
        """Each task has the labels of the examples, and may say which of them count."""
        blocks = list(blocks)
        space = Space.of_frequent(blocks, self._properties, _LEAST if len(self._names) > _FEW_NAMES else 1)
        pairs = space.pairs(blocks)
        del blocks
        booster = Booster(*pairs, len(next(iter(tasks.values()))[0]), len(space.features))
        del pairs
        forests = {}
        for name, (labels, among) in tasks.items():
            random = np.random.default_rng([self._recipe.seed, zlib.crc32(name.encode())])

            def report(done: int, name: str = name) -> None:
                self._report(f"Learning {name}", done, rounds)

            forests[name] = booster.learn(labels, rounds, self._recipe.depth, random, among, report)
        used = np.setdiff1d(np.concatenate([forest.tests.ravel() for forest in forests.values()]), [NEVER])
        columns = np.full(len(space.features) + 1, NEVER, np.int32)
        columns[used] = np.arange(len(used))
        kept = {name: Forest(columns[forest.tests], forest.values) for name, forest in forests.items()}
        return Classifiers([space.features[column] for column in used], kept)


def _language_of(text: Text) -> Language:
    """Function words are the commonest short words. Trigger words are in lists that often match small letters."""
    short = Counter(form for form in text.forms if len(form) <= _LONGEST_FUNCTION_WORD and form.islower())
    matches = Counter(
        (name, form[:1].islower()) for form, own in zip(text.forms, text.classes, strict=True) for name in own
    )
    matches.update((name, text.forms[start][:1].islower()) for start, _, name in text.entries)
    triggers = {name for name, _ in matches if name and 4 * matches[name, True] > matches[name, False]}
    return Language(frozenset(form for form, _ in short.most_common(_FUNCTION_WORDS)), frozenset(triggers))


def _held_out(text: Text, recipe: Recipe) -> Mask:
    edges = np.array([*text.sentences, len(text)])
    size = max(1, min(_STRETCH, len(text) // _FEWEST_STRETCHES))
    stretches = (edges[:-1] // size).repeat(np.diff(edges))
    every = np.random.default_rng(recipe.seed).permutation(np.unique(stretches))
    return np.isin(stretches, every[: int(np.ceil(recipe.held_out * len(every)))])


def _is_right(name: Name, wanted: Collection[Span]) -> bool:
    return Span(*name[:3]) in wanted or Span(*name[:2]) in wanted


def _calibration(found: Sequence[Name], wanted: Collection[Span]) -> tuple[float, float]:
    """Platt's scaling. Few names move it little from leaving the confidences as they are."""
    from scipy.optimize import minimize

    odds = log_odds(np.array([name.confidence for name in found], np.float64))
    right = np.array([_is_right(name, wanted) for name in found], np.bool_)

    def loss(line: Sequence[float]) -> float:
        chances = probability(np.where(right, 1, -1) * (line[0] * odds + line[1]))
        return float((line[0] - 1) ** 2 + line[1] ** 2 - np.log(chances).sum())

    slope, intercept = minimize(loss, [1.0, 0.0], bounds=[(0.01, None), (None, None)]).x
    return round(float(slope), 3), round(float(intercept), 3)

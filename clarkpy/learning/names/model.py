"""A trained model of names: it recognises them, then classifies them, and says how sure it is of each."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from clarkpy.learning.forest import Floats, Forest, Indices, probability, score
from clarkpy.learning.modelfile import ModelFile
from clarkpy.learning.names.decoding import OUTSIDE, Bounds, decode
from clarkpy.learning.names.features import HISTORIES, Features, Language
from clarkpy.learning.names.openers import may_open
from clarkpy.learning.names.recipe import Recipe
from clarkpy.learning.names.space import Block, Feature, Properties, Ragged, Space
from clarkpy.learning.names.text import Text

KIND = "names"
#: The kinds of example: a word, a name that is still open, and a whole name.
WORDS, CLOSING, CLASSES = "words", "closing", "classes"
#: AdaBoost's score estimates half the logarithm of the odds.
_SHARPNESS = 2.0


class Name(NamedTuple):
    start: int
    end: int
    type: str
    confidence: float


@dataclass(frozen=True)
class Classifiers:
    """The binary classifiers for one kind of example, and the features that their trees test."""

    features: Sequence[Feature] = ()
    forests: Mapping[str, Forest] = field(default_factory=dict)

    def first(self, rounds: int) -> Classifiers:
        return Classifiers(self.features, {name: forest.first(rounds) for name, forest in self.forests.items()})


@dataclass(frozen=True)
class NameModel:
    recipe: Recipe
    language: Language
    parts: Mapping[str, Classifiers]
    #: The slope and the intercept that turn the log odds of a name into those measured on held-out text.
    calibration: tuple[float, float] = (1.0, 0.0)
    #: The cascade that prepared the training text, and its stages that ran.
    cascade: str = ""
    stages: Sequence[str] = ()
    #: As `small_openers` gives them.
    openers: frozenset[str] | None = None

    @property
    def types(self) -> list[str]:
        return list(self.parts[CLASSES].forests)

    def find(self, text: Text) -> list[Name]:
        reader = Reader(self, text)
        return reader.classify(reader.recognise())

    def after(self, rounds: int, class_rounds: int) -> NameModel:
        """The model as it was earlier in its training."""
        parts = {kind: part.first(class_rounds if kind == CLASSES else rounds) for kind, part in self.parts.items()}
        return replace(self, parts=parts)

    @cached_property
    def properties(self) -> Properties:
        return Properties(chain.from_iterable(part.features for part in self.parts.values()))

    @cached_property
    def spaces(self) -> dict[str, Space]:
        return {kind: Space(part.features, self.properties) for kind, part in self.parts.items()}

    def to_file(self, language: str) -> ModelFile:
        tables = {
            "recipe": asdict(self.recipe),
            "function-words": sorted(self.language.function_words),
            "triggers": sorted(self.language.triggers),
            "calibration": self.calibration,
            "cascade": self.cascade,
            "stages": self.stages,
            "openers": None if self.openers is None else sorted(self.openers),
            "features": {kind: part.features for kind, part in self.parts.items()},
            "decisions": {kind: list(part.forests) for kind, part in self.parts.items()},
        }
        forests = {f"{kind}-{name}": f for kind, part in self.parts.items() for name, f in part.forests.items()}
        arrays = {f"{key}-{half}": getattr(f, half) for key, f in forests.items() for half in ("tests", "values")}
        return ModelFile(KIND, language, tables, arrays)

    @classmethod
    def load(cls, path: Path) -> NameModel:
        file = ModelFile.load(path, KIND)
        tables, arrays = file.tables, file.arrays
        parts = {
            kind: Classifiers(
                [tuple(feature) for feature in tables["features"][kind]],
                {name: Forest(arrays[f"{kind}-{name}-tests"], arrays[f"{kind}-{name}-values"]) for name in names},
            )
            for kind, names in tables["decisions"].items()
        }
        recipe = Recipe(**{**tables["recipe"], "groups": tuple(tables["recipe"]["groups"])})
        language = Language(frozenset(tables["function-words"]), frozenset(tables["triggers"]))
        openers = None if tables.get("openers") is None else frozenset(tables["openers"])
        return cls(recipe, language, parts, tuple(tables["calibration"]), tables["cascade"], tables["stages"], openers)


class Reader:
    """A model at work on one text, or on some of its sentences."""

    def __init__(self, model: NameModel, text: Text, tokens: Indices | None = None) -> None:
        #: May be replaced by one with the same features, as `NameModel.after` gives.
        self.model = model
        self._spaces = model.spaces
        self._features = Features(text, model.language, model.recipe.groups, model.properties)
        self._tokens = np.arange(len(text)) if tokens is None else tokens
        self._may_open = may_open(text, model.openers)
        #: The columns of each token's window. A size of -1 says that they have not been asked for.
        self._windows = Ragged(np.full(len(text), -1), np.zeros(len(text), np.intp), np.empty(0, np.intp))

    def recognise(self) -> list[Bounds]:
        recipe, features = self.model.recipe, self._features
        return decode(self, recipe.scheme, recipe.decoder == "greedy", self._tokens, features.ends, features.text.fixed)

    def classify(self, found: Sequence[Bounds]) -> list[Name]:
        if not found:
            return []
        chances, types = self.of_classes(found), self.model.types
        raw = chances.max(axis=1) / chances.sum(axis=1) * np.array([bounds.probability for bounds in found])
        slope, intercept = self.model.calibration
        confidences = probability(slope * log_odds(raw) + intercept).tolist()
        return [
            Name(bounds.start, bounds.end, types[best], confidence)
            for bounds, best, confidence in zip(found, chances.argmax(axis=1).tolist(), confidences, strict=True)
        ]

    def of_classes(self, found: Sequence[Bounds]) -> Floats:
        """For each name, what the classifier of each class says."""
        starts, ends = np.array([bounds[:2] for bounds in found], np.intp).T
        return self._decide(CLASSES, self.model.types, self._features.of_names(starts, ends), len(found))

    def of_closing(self, starts: Indices, ends: Indices) -> Floats:
        return self._decide(CLOSING, ["close"], self._features.of_open_names(starts, ends), len(starts))[:, 0]

    def of_words(self, names: Sequence[str], tokens: Indices, histories: Indices) -> Floats:
        chances = np.tile([float(name == "O") for name in names], (len(tokens), 1))
        if (asked := self._may_open[tokens] | (histories % 3 != OUTSIDE)).any():
            chances[asked] = self._of_words(names, tokens[asked], histories[asked])
        return chances

    def _of_words(self, names: Sequence[str], tokens: Indices, histories: Indices) -> Floats:
        self._add_windows(tokens)
        rows, part = np.arange(len(tokens)), self.model.parts[WORDS]
        around, before = self._windows.take(tokens, rows), self._histories.take(histories, rows)
        rows, columns = np.concatenate([around[0], before[0]]), np.concatenate([around[1], before[1]])
        order = np.argsort(rows, kind="stable")
        forests = [part.forests[name] for name in names]
        return probability(_SHARPNESS * score(forests, rows[order], columns[order], len(tokens), len(part.features)))

    def _decide(self, kind: str, names: Sequence[str], blocks: Iterable[Block], count: int) -> Floats:
        if not count:
            return np.empty((0, len(names)))
        part = self.model.parts[kind]
        forests = [part.forests[name] for name in names]
        return probability(_SHARPNESS * score(forests, *self._spaces[kind].pairs(blocks), count, len(part.features)))

    def _add_windows(self, tokens: Indices) -> None:
        """Also those of the next tokens, which later waves would ask for a few at a time."""
        sizes, starts, values = self._windows.sizes, self._windows.starts, self._windows.values
        if len(missing := tokens[sizes[tokens] < 0]):
            ahead = np.unique((missing[:, None] + np.arange(5 if len(values) else 2)).clip(max=len(sizes) - 1))
            missing = ahead[sizes[ahead] < 0]
            rows, columns = self._spaces[WORDS].pairs(self._features.of_words(missing))
            new = Ragged.of(np.bincount(rows, minlength=len(missing)), columns)
            sizes[missing], starts[missing] = new.sizes, new.starts + len(values)
            self._windows = Ragged(sizes, starts, np.concatenate([values, columns]))

    @cached_property
    def _histories(self) -> Ragged:
        rows, columns = self._spaces[WORDS].pairs(self._features.of_histories(np.arange(HISTORIES)))
        return Ragged.of(np.bincount(rows, minlength=HISTORIES), columns)


def log_odds(chances: Floats) -> Floats:
    bounded = chances.clip(1e-6, 1 - 1e-6)
    return np.asarray(np.log(bounded / (1 - bounded)), np.float64)

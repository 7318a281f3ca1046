"""A name model for a cascade whose rules are strong: it weighs their names, and overrules them only by a margin."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from clarkpy.learning.forest import Floats, Forest, Indices, probability, score
from clarkpy.learning.modelfile import ModelFile
from clarkpy.learning.names.model import KIND
from clarkpy.learning.names.proposals import SAME, Line, Proposal, Surroundings, documents_of
from clarkpy.learning.names.text import Span, Text

#: The table that marks a model file as a corrector's.
CORRECTS = "corrects"
#: The decisions whether a span is exactly one name, and whether the rules gave a name the wrong type.
EXACT, MISTYPED = "exact", "mistyped"
#: By how much the probability of new bounds, and of a new type, must exceed that of the rules' own answer.
_MARGIN, _TYPE_MARGIN = 0.1, 0.6
#: The least probability of a name where the rules gave no answer.
_LIKELY = 0.75
#: The same for the type of a name that the rules left untyped. Such names are odd ones, and the trees overrate them.
_CERTAIN = 0.95
#: Below these a guess loses its type, and is dropped.
_DOUBTFUL, _HOPELESS = 0.3, 0.1


class Correction(NamedTuple):
    #: Nothing, if the old names are only dropped.
    name: Span | None
    replaced: Sequence[Span]


@dataclass(frozen=True)
class Corrector:
    features: Sequence[str]
    #: `EXACT` and `MISTYPED` first, then one for each type.
    forests: Mapping[str, Forest]
    #: The cascade that prepared the training text, and its stages that ran.
    cascade: str = ""
    stages: Sequence[str] = ()

    @cached_property
    def types(self) -> list[str]:
        return list(self.forests)[2:]

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {feature: column for column, feature in enumerate(self.features)}

    def corrections(self, text: Text, untyped: str) -> Iterator[Correction]:
        """No two of them overlap. `untyped` is the type for a name whose kind is not known."""
        for lines in documents_of(text):
            surroundings = Surroundings(lines)
            open_lines = [(line, own) for line in lines if (own := surroundings.open_proposals(line))]
            chances = iter(self._chances(surroundings, open_lines).tolist() if open_lines else ())
            for line, own in open_lines:
                yield from self._choose(line, {proposal: next(chances) for proposal in own}, untyped)

    def _chances(self, surroundings: Surroundings, lines: Sequence[tuple[Line, list[Proposal]]]) -> Floats:
        """Proposals of one document that have the same words share their scores, since they mean the same."""
        examples = [surroundings.features(line, proposal) for line, own in lines for proposal in own]
        rows, columns = pairs_of(examples, self._columns)
        scores = score(list(self.forests.values()), rows, columns, len(examples), len(self.features))
        numbers: dict[tuple[str, ...], int] = {}
        keys = [(p.edit, *line.forms[p.start : p.end]) for line, own in lines for p in own]
        groups = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
        sums = np.zeros((len(numbers), scores.shape[1]))
        np.add.at(sums, groups, scores)
        # AdaBoost's score estimates half the logarithm of the odds.
        chances: Floats = probability(2 * sums / np.bincount(groups)[:, None])[groups]
        chances[:, 2:] /= chances[:, 2:].sum(axis=1, keepdims=True).clip(min=1)
        return chances

    def _choose(self, line: Line, chances: Mapping[Proposal, list[float]], untyped: str) -> Iterator[Correction]:
        """New bounds go before new types, and likely ones before the others."""
        kept = {p.replaced[0]: own[0] for p, own in chances.items() if p.edit == SAME}
        taken: set[int] = set()
        hopeful = [p for p, own in chances.items() if p.edit == SAME or own[0] > _LIKELY]
        for proposal in sorted(hopeful, key=lambda p: (p.edit == SAME, -chances[p][0])):
            (start, end, edit, replaced), (exact, mistyped, *shares) = proposal, chances[proposal]
            by_type = dict(zip(self.types, shares, strict=True))
            kind, old = max(by_type, key=by_type.__getitem__), replaced[0].type if replaced else ""
            is_trusted = mistyped < 0.5 and not all(name.is_guess for name in replaced)
            if old in by_type and (is_trusted or by_type[kind] < by_type[old] + _TYPE_MARGIN):
                kind = old
            if edit != SAME:
                rival = sum(kept.get(name, 0.5) for name in replaced) / len(replaced) if replaced else 0.0
                is_wanted = exact * by_type[kind] > _LIKELY and exact > rival + _MARGIN
            elif old not in by_type:
                is_wanted = replaced[0].is_guess and exact * by_type[kind] > _CERTAIN
            elif replaced[0].is_guess and exact * by_type[kind] < _DOUBTFUL:
                is_wanted, kind = True, "" if exact < _HOPELESS else untyped
            else:
                is_wanted = kind != old
            if not is_wanted:
                continue
            tokens = set(range(start, end)).union(*(range(n.start, n.end) for n in replaced))
            if taken.isdisjoint(tokens):
                taken |= tokens
                name = Span(line.first + start, line.first + end, kind) if kind else None
                yield Correction(name, [Span(line.first + n.start, line.first + n.end) for n in replaced])

    def to_file(self, language: str) -> ModelFile:
        tables = {CORRECTS: list(self.forests), "features": self.features}
        arrays = {
            f"{name}-{half}": getattr(f, half) for name, f in self.forests.items() for half in ("tests", "values")
        }
        return ModelFile(KIND, language, {**tables, "cascade": self.cascade, "stages": self.stages}, arrays)

    @classmethod
    def from_file(cls, file: ModelFile) -> Corrector:
        tables, arrays = file.tables, file.arrays
        forests = {name: Forest(arrays[f"{name}-tests"], arrays[f"{name}-values"]) for name in tables[CORRECTS]}
        return cls(tables["features"], forests, tables["cascade"], tables["stages"])


def pairs_of(examples: Sequence[Sequence[str]], columns: Mapping[str, int]) -> tuple[Indices, Indices]:
    """The number of an example and the column of a feature, for each known feature that an example has."""
    rows = np.arange(len(examples)).repeat([len(example) for example in examples])
    found = np.fromiter(map(columns.get, chain.from_iterable(examples), repeat(-1)), np.intp, len(rows))
    return rows[found >= 0], found[found >= 0]

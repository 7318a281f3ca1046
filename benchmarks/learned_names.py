"""Reproduce tables 6, 8 and 9 of Arévalo et al., "A Proposal for Wide-Coverage Spanish Named Entity Recognition".

python benchmarks/learned_names.py $DATA/es/train.iob $DATA/es/names.jsonl
"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from clarkpy.corpus.inputs import Input
from clarkpy.evaluation.gold_names import GoldNames
from clarkpy.learning.names.decoding import Bounds
from clarkpy.learning.names.model import CLASSES, NameModel, Reader
from clarkpy.learning.names.recipe import DECODERS, SCHEMES, Recipe
from clarkpy.learning.names.training import Trainer, f_measure

RECOGNITION = Recipe(groups=("forms", "orthography", "patterns"), depth=3, rounds=500)
CLASSIFICATION = Recipe(groups=("forms", "patterns", "bag"), depth=3, class_rounds=600)
#: The paper learns recognition from this many words, and classification from all.
RECOGNITION_TOKENS = 100_000
FEATURE_SETS = {
    "basic": (),
    "basic+tw": ("triggers",),
    "basic+gaz": ("gazetteers",),
    "basic+tw+gaz": ("triggers", "gazetteers"),
}
EARLIER_ROUNDS = (10, 50, 200)


def read(path: str) -> GoldNames:
    gold = GoldNames("es-capitals")
    gold.add(Input(Path(path), Path(path)))
    return gold


def show(title: str, heads: Sequence[str], rows: dict[str, Iterable[float]]) -> None:
    print(f"\n{title}\n\n| | {' | '.join(heads)} |\n{'|---' * (len(heads) + 1)}|")
    for name, figures in rows.items():
        print(f"| {name} | {' | '.join(f'{figure:.1f}' for figure in figures)} |", flush=True)


def measure(found: Iterable[tuple[object, ...]], wanted: Iterable[tuple[object, ...]]) -> tuple[float, float, float]:
    ours, theirs = set(found), set(wanted)
    return f_measure(len(ours & theirs), len(ours), len(theirs))


def recognition(train: GoldNames, test: GoldNames) -> list[Bounds]:
    """Prints table 6, and returns the names of the paper's best method."""
    stop = next((start for start in train.text.sentences if start >= RECOGNITION_TOKENS), len(train.text))
    names = [name for name in train.names if name.start < stop]
    trainer = Trainer(train.text, names, np.arange(stop), RECOGNITION)
    model = NameModel(RECOGNITION, trainer.language, trainer.recognisers({d for own in SCHEMES.values() for d in own}))
    reader, wanted = Reader(model, test.text), [name[:2] for name in test.names]

    def recognise(scheme: str, decoder: str, rounds: int = RECOGNITION.rounds) -> list[Bounds]:
        reader.model = replace(model.after(rounds, 0), recipe=replace(RECOGNITION, scheme=scheme, decoder=decoder))
        return reader.recognise()

    def row(found: list[tuple[int, int]]) -> list[float]:
        edges = [measure([(s[side],) for s in found], [(s[side],) for s in wanted])[1] for side in (0, 1)]
        return [*edges, *measure(found, wanted)]

    rows, curves = {"capitals": row([(name.start, name.end) for name in test.text.earlier])}, {}
    for decoder in reversed(DECODERS):
        for scheme in SCHEMES:
            rows[f"{scheme}, {decoder}"] = row([name[:2] for name in recognise(scheme, decoder)])
    for scheme in SCHEMES:
        curves[scheme] = [row([name[:2] for name in recognise(scheme, "greedy", n)])[-1] for n in EARLIER_ROUNDS]
    show("Table 6: recognition", ["B", "E", "P", "R", "F1"], {**rows})
    show("F1 of greedy recognition after fewer rounds", [*map(str, EARLIER_ROUNDS)], {**curves})
    return recognise("open-close-i", "greedy")


def classified(reader: Reader, spans: Sequence[Bounds], test: GoldNames) -> list[float]:
    """P, R and F1 of all classes that say yes; then the share of names that are right with the likeliest class."""
    chances, types = reader.of_classes(spans), reader.model.types
    proposed = [(*spans[row][:2], types[column]) for row, column in zip(*np.nonzero(chances > 0.5), strict=True)]
    forced = [(*span[:2], types[best]) for span, best in zip(spans, chances.argmax(axis=1), strict=True)]
    return [*measure(proposed, test.names), measure(forced, test.names)[1]]


def classification(train: GoldNames, test: GoldNames, recognised: list[Bounds]) -> None:
    tables = {
        "Table 8: classification of the true names": [Bounds(start, end, 1.0) for start, end, _ in test.names],
        "Table 9: classification after recognition": recognised,
    }
    commonest = Counter(name.type for name in train.names).most_common(1)[0][0]
    rows: dict[str, dict[str, Iterable[float]]] = {}
    for title, spans in tables.items():
        figures = measure([(*span[:2], commonest) for span in spans], test.names)
        rows[title] = {"most frequent": [*figures, figures[1]]}
    curves: dict[str, Iterable[float]] = {}
    for name, more in FEATURE_SETS.items():
        recipe = replace(CLASSIFICATION, groups=(*CLASSIFICATION.groups, *more))
        trainer = Trainer(train.text, train.names, np.arange(len(train.text)), recipe)
        model = NameModel(recipe, trainer.language, {CLASSES: trainer.classifiers()})
        reader = Reader(model, test.text)
        for title, spans in tables.items():
            rows[title][name] = classified(reader, spans, test)
        curves[name] = curve = list[float]()
        for rounds in EARLIER_ROUNDS:
            reader.model = model.after(0, rounds)
            curve.append(classified(reader, next(iter(tables.values())), test)[-1])
    for title in tables:
        show(title, ["P", "R", "F1", "Acc"], rows[title])
    show("Accuracy on the true names after fewer rounds", [*map(str, EARLIER_ROUNDS)], curves)


if __name__ == "__main__":
    training, testing = map(read, sys.argv[1:3])
    classification(training, testing, recognition(training, testing))

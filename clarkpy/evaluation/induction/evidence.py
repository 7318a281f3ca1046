"""Read a file once, and keep all that any round of bootstrapping needs of it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from sys import intern
from typing import NamedTuple

from clarkpy.corpus.formats import load_any
from clarkpy.corpus.inputs import Input
from clarkpy.corpus.running import Outcome
from clarkpy.document.items import Item, Lookup, Token, form_of, text_of
from clarkpy.evaluation.induction.seeds import Seed, load_seed
from clarkpy.matching.patterns import EDGE, Mode, Rule, tests_in
from clarkpy.notations.ruleset import Output, Production
from clarkpy.notations.xtdl.signs import MORPH
from clarkpy.stages.engine import Engine, Found
from clarkpy.stages.values import Evaluate

Span = tuple[int, int]
#: What may be proposed. It needs no escape in a word list, and is no formula in a spreadsheet.
_WORD = re.compile(r"[^\W\d_][\w.'’ -]*")
#: How many items past the end of a match a shorter one that starts inside it may look.
_REACH = 30


class Word(NamedTuple):
    #: What it is counted under: its lemma or its form, in small letters unless it is an acronym.
    key: str
    form: str
    #: Its part of speech, if it has a tag or readings.
    part: str
    classes: frozenset[str]


class Sentence(NamedTuple):
    """The items of a unit. Everything is in the order in which the context comes before the name."""

    file: str
    forms: tuple[str, ...]
    #: As they are written, each with the space after it.
    texts: tuple[str, ...]
    #: None for punctuation, numbers and phrases.
    words: tuple[Word | None, ...]
    #: The matches of the seed rule.
    names: tuple[Span, ...]
    #: The matches of the meta-rule, which takes any word for the context.
    candidates: tuple[Span, ...]
    #: The places of the words that the seed's context already takes alone. `prime minister` leaves `minister` new.
    known: tuple[int, ...]


@dataclass(frozen=True)
class Gather:
    """The task. Its payload is a list of `Sentence`."""

    cascade: str | None = None
    grammar: str | None = None
    until: str | None = None
    rule: str | None = None
    side: str | None = None
    by: str = "lemma"
    reading: Path | None = None
    encoding: str | None = None

    def seed(self) -> Seed:
        return load_seed(self.cascade, self.grammar, self.until, self.rule, self.side)

    def __call__(self, source: Input) -> Outcome:
        seed, recorder = self.seed(), _recorder(self)
        run = seed.prepare(load_any(source, source.format, self.encoding), self.reading)
        recorder.file, recorder.sentences = str(source.path), []
        stage = copy(seed.stage)
        stage.engine = recorder
        stage.apply(run)
        return Outcome(payload=recorder.sentences)


@cache
def _recorder(task: Gather) -> _Recorder:
    return _Recorder(task.seed(), task.by == "lemma")


class _Recorder(Engine):
    """Stands in for a stage's engine, and so sees just the units and items that the rule would. It adds nothing."""

    def __init__(self, seed: Seed, by_lemma: bool) -> None:
        production, context, classes = seed.production, seed.context, seed.classes

        def only(rule: Rule) -> list[Production]:
            return [replace(production, rule=rule, output=Output())]

        rules, rule = seed.stage.rules, production.rule
        super().__init__(replace(rules, productions=only(rule)), classes)
        meta = replace(rule, contexts=tuple(other for other in rule.contexts if other is not context))
        self._meta = Engine(replace(rules, productions=only(meta), backwards=not context.left), classes)
        alone = replace(rule, body=context.pattern, contexts=())
        self._context = None
        if EDGE not in tests_in(context.pattern):  # Only a context can hold the edge.
            self._context = Engine(replace(rules, productions=only(alone), mode=Mode.ANY_DOWN), classes)
        self._left, self._by_lemma, self._classes = context.left, by_lemma, classes
        self.file = ""
        self.sentences: list[Sentence] = []

    def find(
        self,
        items: Sequence[Item],
        evaluate: Evaluate | None = None,
        hides: Callable[[Item], bool] | None = None,
        sights: object = None,
    ) -> list[Found]:
        assert evaluate is not None
        seen = [items[place] for place in self._visible(items, evaluate, hides)[1] if place >= 0]
        count, step = len(seen), 1 if self._left else -1
        ordered = seen[::step]

        def spans(find: Callable[..., list[Found]], start: int = 0, end: int = count) -> list[Span]:
            found = find(ordered[start:end][::step], evaluate)
            last = min(end, count)
            return [(start + a, start + b) if self._left else (last - b, last - a) for a, b, *_ in found]

        candidates = spans(self._meta.find)
        # A capitalised context word is swallowed by the name after it, as in "Wiceprezes Polmos S.A.".
        for start, end in tuple(candidates):
            for inner in range(start + 1, min(end, start + _REACH)):
                candidates += [span for span in spans(self._meta.find, inner, end + _REACH) if span[0] == inner]
        names = spans(super().find)
        taken = spans(self._context.find) if self._context else [(start - 1, start) for start, _ in names if start]
        self.sentences.append(
            Sentence(
                self.file,
                tuple(intern(form_of(item.tokens())) for item in ordered),
                tuple(intern(_written(item)) for item in ordered),
                tuple(map(self._word, ordered)),
                tuple(names),
                tuple(candidates),
                tuple(start for start, end in taken if end == start + 1),
            )
        )
        return []

    def _word(self, item: Item) -> Word | None:
        if not isinstance(item, Token):
            return None
        return _word(item.form, item.lemma, item.tag, item.classes & self._classes, item.lookups, self._by_lemma)


def _written(item: Item) -> str:
    tokens = item.tokens()
    return text_of(tokens) + " " * any(token.space for token in tokens[-1:])


@lru_cache(200_000)
def _word(
    form: str, lemma: str, tag: str, classes: frozenset[str], lookups: tuple[Lookup, ...], by_lemma: bool
) -> Word | None:
    if not _WORD.fullmatch(form):
        return None
    readings = [dict(lookup.features) for lookup in lookups if MORPH in lookup.classes and lookup.length == 1]
    # Of several readings, the one that is spelled like the word is the likeliest.
    reading = min(readings, key=lambda features: features.get("base") != form.lower(), default={})
    lemma = lemma or reading.get("base", "")
    key = lemma if by_lemma and _WORD.fullmatch(lemma) else form
    key = key if len(key) > 1 and key.isupper() else key.lower()
    return Word(key, form, tag[:2] or reading.get("pos", ""), classes - {MORPH})

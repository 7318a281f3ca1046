"""The stage that runs a grammar: what it reads, where its rules apply, and how often."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Self

from clarkpy.document.items import Phrase, Unit, phrases_in
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile, Role
from clarkpy.document.reader import holders
from clarkpy.document.reading import Reading
from clarkpy.document.view import View
from clarkpy.document.xpath import XPath
from clarkpy.errors import GrammarError, Place, warn
from clarkpy.matching.descriptions import Named, Wildcard, Words
from clarkpy.notations.inflection import Inflector
from clarkpy.notations.loading import load_rules
from clarkpy.notations.ruleset import RuleSet
from clarkpy.settings import Settings
from clarkpy.stages.engine import Engine
from clarkpy.stages.grammar_morphology import morphology_for
from clarkpy.stages.likenesses import Likenesses
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage
from clarkpy.stages.sweep import ENDLESS, MOST_PASSES, Sweep

_PLAIN_ROLES = (None, Role.ITEM, Role.INLINE)


class GrammarStage(Stage):
    OPTIONS = ("file", "repeat", "given")

    def __init__(
        self,
        rules: RuleSet,
        classes: frozenset[str] = frozenset(),
        inflector: Inflector | None = None,
        shared: Likenesses | None = None,
    ) -> None:
        self.rules = rules
        self.engine = Engine(rules, classes, shared)
        self.keeps_items = rules.transfer is None
        self._inflector, self._morphology = inflector, None
        if rules.transfer is not None:
            setup = Setup(rules.tokenizer, set(classes), inflector=inflector)
            self._inflector, self._morphology = morphology_for(rules.transfer, setup)
        #: The other grammars of a file that holds several.
        self._following: Sequence[GrammarStage] = ()
        outputs = [production.output for production in rules.productions]
        self._written = {wrapper.name for output in outputs for wrapper in output.wrappers}
        self._written |= rules.signs.markup.elements if rules.signs else set()
        self._written |= {name for name, _ in rules.transfer.elements.values()} if rules.transfer else set()
        self._rewrites = any(output.rewriting for output in outputs)
        keys = [key for keys in rules.element_keys.values() for key in keys]
        self._needs_tree = bool(rules.hidden_paths) or any(isinstance(key, XPath) for key in keys)
        names = [test.test for test in self.engine.tests if isinstance(test, Named)]
        words = [word for test in names if isinstance(test, Words) for word in test.words]
        self.named = frozenset({*words, *self._written, *rules.element_keys})
        self.unlisted = frozenset(re.compile(test.source) for test in names if isinstance(test, Wildcard))

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        grammars = load_rules(settings.file("file"), setup.tokenizer, setup.classes, settings.files("given"))
        if not grammars:
            raise GrammarError("this file holds no grammar of its own", settings.place("file"), "Name it in given.")
        for rules in grammars:
            rules.repeats = settings.get("repeat", bool, rules.repeats)
        first, *rest = (cls(rules, frozenset(setup.classes), setup.inflector, setup.likenesses) for rules in grammars)
        first._following = rest
        first.keeps_items = all(stage.keeps_items for stage in (first, *rest))
        first.named = first.named.union(*(stage.named for stage in rest))
        first.unlisted = first.unlisted.union(*(stage.unlisted for stage in rest))
        return first

    @property
    def rule_sets(self) -> list[RuleSet]:
        return [stage.rules for stage in (self, *self._following)]

    def apply(self, run: Run) -> None:
        for stage in (self, *self._following):
            stage._apply(run)

    def _apply(self, run: Run) -> None:
        # What rewrites the text, or changes the way it is read, cannot wait in the items.
        profile = Profile.load(run.draft.is_tei, run.view.reading)
        settles = self._rewrites or any(profile.roles.get(name) not in _PLAIN_ROLES for name in self._written)
        rereads = settles or self._needs_tree
        for _ in range(MOST_PASSES if self.rules.repeats and rereads else 1):
            before = run.draft.source if rereads else None
            reading, targets = self._targets(run)
            if self._morphology is not None:
                recorded = len(reading.looked_up)
                self._morphology.apply(run)
                del reading.looked_up[recorded:]  # The readings are the grammar's own affair, and are never written.
            tree = run.draft.tree() if self._needs_tree else None
            engine = self.engine.without(run.without)
            sweep = Sweep(engine, run, reading, tree, self._inflector)
            sweep.apply(targets, MOST_PASSES if self.rules.repeats and not rereads else 1)
            if not rereads or run.draft.source.text == (before and before.text) or not self.rules.repeats:
                return
        warn(ENDLESS.format(self.rules.file), Place(run.draft.name))

    def _targets(self, run: Run) -> tuple[Reading, list[tuple[Unit, Phrase]]]:
        """The sentences, blocks or phrases whose items the rules run over, each with its unit."""
        view, within = replace(run.view, tokenizer=self.rules.tokenizer), self.rules.within
        if within is None or within.expression == "//s":
            reading = run.draft.reading(view)
            whole = within is None or reading.source.root.tag.name == "s"  # The root is always read as a block.
            targets: list[tuple[Unit, Phrase]] = [(u, u) for u in run.units(reading) if whole or u.name]
        else:
            reading, targets = _selected(run, view, within)
        if self.rules.inside is None:
            return reading, targets
        inner = [(unit, phrase) for unit, holder in targets for _, phrase in phrases_in(holder)]
        return reading, list(compress(inner, self.engine.passing([phrase for _, phrase in inner], self.rules.inside)))


def _selected(run: Run, view: View, within: XPath) -> tuple[Reading, list[tuple[Unit, Phrase]]]:
    tree = run.draft.tree()
    profile = Profile.load(tree.source.is_tei, view.reading)

    def is_wanted(node: Node) -> bool:
        """`//p` does not mean those of the header, but `//teiHeader//p` does."""
        return not any(
            run.is_finished(above) or (profile.role(above) is Role.SKIP and above.tag.name not in words)
            for above in node.lineage()
        )

    words = set(re.findall(r"[\w.-]+", within.expression))
    nodes = [node for element in within.select_elements(tree) if is_wanted(node := tree.nodes[element])]
    reading = run.draft.reading(view)
    known = holders(reading)
    if all(node.start in known for node in nodes):
        return reading, list(dict.fromkeys(known[node.start] for node in nodes))
    reading = run.draft.reading_within(view, nodes)
    return reading, [(unit, unit) for unit in run.units(reading)]

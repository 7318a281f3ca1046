"""What a cascade is made of, as the page lists it: stages, rules, files and types."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from clarkpy.cascade.cascade import Cascade, stages_of
from clarkpy.cascade.grammar import Grammar
from clarkpy.cascade.lints import misfits
from clarkpy.cascade.plan import Plan
from clarkpy.errors import GrammarError
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.files import locate
from clarkpy.notations.ruleset import Production, RuleSet
from clarkpy.settings import Settings
from clarkpy.stages.composition import leaves
from clarkpy.stages.grammar import GrammarStage
from clarkpy.stages.stage import Stage
from clarkpy.workbench.editing import notation_of
from clarkpy.workbench.folder import Folder
from clarkpy.workbench.loading import Loaded

Json = dict[str, Any]


class Outline:
    def __init__(self, loaded: Loaded, folder: Folder) -> None:
        self._loaded, self._folder = loaded, folder
        subject = loaded.subject
        self.stage_names = subject.stages if isinstance(subject, Cascade) else []
        #: Each grammar, after the name of its stage.
        self.grammars = list(_grammars(subject))

    @cached_property
    def _stage_of(self) -> dict[int, str | None]:
        return {id(rule): stage for stage, rules in self.grammars for rule in (*rules.productions, *rules.called)}

    def rule(self, rule: Production | str) -> Json:
        """A text is the name of a stage that has no rules."""
        if isinstance(rule, str):
            stage = next((name for name in self.stage_names if name.rpartition("/")[2] == rule), None)
            return {"name": rule, "file": None, "line": None, "stage": stage, "examples": 0}
        file, stage = self._folder.name(rule.place.file or ""), self._stage_of.get(id(rule))
        return {
            "name": rule.name,
            "file": file,
            "line": rule.place.line,
            "stage": stage,
            "examples": len(rule.examples),
        }

    def rules(self) -> list[Json]:
        return [self.rule(rule) for _, rules in self.grammars for rule in (*rules.productions, *rules.called)]

    def stages(self) -> list[Json]:
        tables = dict(_tables(self._loaded.plan)) if self._loaded.plan else {}
        return [self._stage(name, tables[name]) for name in self.stage_names]

    def _stage(self, name: str, table: Settings) -> Json:
        kind = table.require("kind")
        file = locate(table.require("file"), table.path.parent) if kind == "grammar" else table.path
        return {"name": name, "kind": kind, "file": self._folder.name(file)}

    def doubts(self) -> Iterator[GrammarError]:
        """What `check` warns of, in the grammars that the person can mend."""
        own = [rules for _, rules in self.grammars if self._folder.is_own(Path(rules.file))]
        return misfits(own, self._loaded.plan is not None)

    def files(self) -> list[str]:
        return [self._folder.name(path) for path in self._loaded.stamps if notation_of(path) and path.is_file()]

    def hierarchies(self) -> list[Json]:
        """Grammars that have the same types give one."""
        found: list[Json] = []
        for _, rules in self.grammars:
            types = list(_types(rules.signs.hierarchy)) if rules.signs else []
            if types and all(types != other["types"] for other in found):
                found.append({"file": self._folder.name(rules.file), "types": types})
        return found


def _grammars(subject: Cascade | Grammar) -> Iterator[tuple[str | None, RuleSet]]:
    steps: Sequence[tuple[str | None, Stage]]
    if isinstance(subject, Cascade):
        steps = list(zip(subject.stages, stages_of(subject), strict=True))
    else:
        steps = [(None, stage) for stage in subject._stages]
    for name, step in steps:
        for stage in leaves([step]):
            if isinstance(stage, GrammarStage):
                yield from ((name, one.rules) for one in (stage, *stage._following))


def _tables(plan: Plan) -> Iterator[tuple[str, Settings]]:
    for name, table in plan.stages.items():
        yield name, table
        for _, part in plan.parts[name]:
            yield from ((f"{name}/{inner}", settings) for inner, settings in _tables(part))


def _types(hierarchy: Hierarchy) -> Iterator[Json]:
    for name, bit in hierarchy.exact.items():
        features = [
            {
                "name": feature,
                "value": hierarchy.name(hierarchy.appropriate(bit, feature)[1]),
                "own": any(owner == hierarchy.types[name] for owner, _ in hierarchy.declared[feature]),
            }
            for feature in hierarchy.features(bit)
        ]
        yield {"name": name, "parents": list(hierarchy.parents[name]), "features": features}

"""The stages that run other cascades: in sequence, until nothing changes, and side by side.

These are the three operators of SProUT's system description language, SDL.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self

from clarkpy.document.document import Document
from clarkpy.errors import GrammarError, Place, warn
from clarkpy.settings import Settings
from clarkpy.stages.merging import Lookups, Merger
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Module, Setup, Stage
from clarkpy.stages.sweep import MOST_PASSES


class Composite(Stage):
    def __init__(self, modules: Sequence[Module]) -> None:
        self.modules = modules
        stages = [stage for module in modules for stage in module.stages]
        self.classes = frozenset(name for stage in stages for name in stage.classes)
        self.named = frozenset(name for stage in stages for name in stage.named)
        self.unlisted = frozenset(pattern for stage in stages for pattern in stage.unlisted)


class CascadeStage(Composite):
    OPTIONS = ("file", "repeat")

    def __init__(self, module: Module, repeats: bool = False) -> None:
        super().__init__([module])
        self.repeats = repeats

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        return cls(setup.modules[0], settings.get("repeat", bool, False))

    def apply(self, run: Run) -> None:
        if not self.repeats:
            _run(self.modules[0], run)
            return
        for _ in range(MOST_PASSES):
            before = run.draft.source.text
            _run(self.modules[0], run)
            if run.draft.source.text == before:
                return
        message = f"the stage {self.name} still changes the document after {MOST_PASSES} passes, and is stopped"
        warn(message, Place(run.draft.name))


class ParallelStage(Composite):
    OPTIONS = ("files",)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        if len(setup.modules) < 2:
            place = settings.place("files" if "files" in settings else None)
            raise GrammarError('"files" must name two cascades or more', place, 'Write files = ["a.toml", "b.toml"].')
        for name, module in zip(settings.strings("files")[1:], setup.modules[1:], strict=True):
            if whole := next((stage for stage in leaves(module.stages) if stage.WHOLE), None):
                message = f'the stage "{whole.name}" of {name} works on the whole XML, so it cannot be merged'
                hint = "Make that cascade the first, or run its stage before or after this one."
                raise GrammarError(message, settings.place("files", name), hint)
        return cls(setup.modules)

    def apply(self, run: Run) -> None:
        for module in self.modules:
            _run(_cutting(module), run)
        lookups = Lookups(run)
        source = run.draft.source
        branches = [replace(run, document=Document(source)) for _ in self.modules[1:]]
        for each in (run, *branches):
            lookups.give(each)
        merger = Merger(run, self.name)
        _run(self.modules[0], run)
        for module, branch in zip(self.modules[1:], branches, strict=True):
            _run(module, branch)
            merger.merge(branch)


def _run(module: Module, run: Run) -> None:
    view = replace(run.view, tokenizer=module.tokenizer, reading=run.view.reading or module.reading)
    inner = replace(run, view=view, working=run.working | module.working)
    for stage in module.stages:
        inner.perform(stage)
    run.draft.overlay = run.view.reading


def _cutting(module: Module) -> Module:
    """A module with only the stages that mark tokens and sentences."""
    stages: list[Stage] = []
    for stage in module.stages:
        if isinstance(stage, Composite):
            stages += [CascadeStage(_cutting(inner)) for inner in stage.modules]
        elif stage.CUTS:
            stages.append(stage)
    return replace(module, stages=stages)


def routes(stages: Sequence[Stage]) -> Iterator[list[Stage]]:
    """For each plain stage at any depth, what runs before it, and then the stage itself."""
    for index, stage in enumerate(stages):
        if not isinstance(stage, Composite):
            yield [*stages[: index + 1]]
            continue
        for module in stage.modules:
            for *before, last in routes(module.stages):
                yield [*stages[:index], CascadeStage(replace(module, stages=before)), last]


def leaves(stages: Sequence[Stage]) -> list[Stage]:
    """The plain stages at any depth."""
    return [route[-1] for route in routes(stages)]

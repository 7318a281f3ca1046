"""Keep cascades loaded between edits: only a stage whose files or settings changed is made anew."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from clarkpy.cascade.bundle import bundled_cascades
from clarkpy.cascade.cascade import Cascade
from clarkpy.cascade.grammar import Grammar
from clarkpy.cascade.options import collector_paused
from clarkpy.cascade.plan import Plan, make_stages, read_plan
from clarkpy.document.markup import Markup
from clarkpy.document.profile import Profile
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.notations.inflection import Inflector
from clarkpy.settings import Settings
from clarkpy.stages.stage import Setup, Stage
from clarkpy.workbench.editing import Buffers, Stamp
from clarkpy.workbench.folder import Forbidden

T = TypeVar("T")
#: Enough for a few cascades, with the saved and some unsaved forms of their stages.
_MOST_KEPT = 80


@dataclass
class Loaded:
    subject: Cascade | Grammar
    #: All the files that it was made from.
    stamps: dict[Path, Stamp]
    #: Of a grammar that runs alone: None.
    plan: Plan | None


@dataclass(eq=False)
class _Kept:
    key: object
    value: Any
    stamps: dict[Path, Stamp]
    warned: list[warnings.WarningMessage]


class _Assembled(Cascade):
    def __init__(self, name: str, plan: Plan, tokenizer: Tokenizer, stages: list[Stage]) -> None:
        self.name, self._plan, self._tokenizer, self._stages = name, plan, tokenizer, stages


class Loader:
    def __init__(self) -> None:
        #: The one that was used last comes last.
        self._kept: list[_Kept] = []
        self._views: object = None

    def load(self, name: str, buffers: Buffers) -> Loaded:
        """A cascade, or a grammar that runs alone. The library must be reading through `buffers`."""
        path = bundled_cascades().get(name) or buffers.folder.file(name)
        with buffers.recording() as stamps, collector_paused():
            if path.suffix.lower() != ".toml":
                return Loaded(self._keep(path, buffers, lambda: Grammar.load(path)), stamps, None)
            plan = read_plan(path)
            _require_own_code(plan, buffers)
            self._load_views(plan, buffers)
            file = plan.files.get("tokenizer")
            tokenizer = self._keep(("tokenizer", file), buffers, lambda: Tokenizer.load(file))
            setup = Setup(tokenizer)
            stages = [self._stage(plan, stage, setup, buffers) for stage in plan.stages]
            return Loaded(_Assembled(path.stem, plan, tokenizer, stages), stamps, plan)

    def _load_views(self, plan: Plan, buffers: Buffers) -> None:
        """The library keeps reading files and markup maps by their paths, and would not see an edit."""
        reading, markup = plan.files.get("reading"), plan.files.get("markup")
        with buffers.recording() as stamps:
            for file in filter(None, (reading, markup)):
                Settings.load(file).lineage()
        if stamps and stamps != self._views:
            self._views = stamps
            Profile.load.cache_clear()
            Markup.load.cache_clear()
        Profile.load(True, reading)
        Markup.load(markup)

    def _stage(self, plan: Plan, name: str, setup: Setup, buffers: Buffers) -> Stage:
        alone = replace(plan, stages={name: plan.stages[name]})

        def make() -> tuple[Stage, Inflector | None]:
            own = replace(setup, classes=set(setup.classes))
            return make_stages(alone, own)[0], own.inflector

        key = _settings_of(alone), frozenset(setup.classes), setup.tokenizer, setup.inflector
        stage, setup.inflector = self._keep(key, buffers, make)
        setup.classes |= stage.classes
        return stage

    def _keep(self, key: object, buffers: Buffers, make: Callable[[], T]) -> T:
        for kept in reversed(self._kept):
            if kept.key == key and all(buffers.stamp(path) == stamp for path, stamp in kept.stamps.items()):
                self._kept.remove(kept)
                buffers.note(kept.stamps)
                break
        else:
            with buffers.recording() as stamps, warnings.catch_warnings(record=True, action="always") as warned:
                kept = _Kept(key, make(), stamps, warned or [])
            # Typing must not crowd out the other stages. The oldest form stays, since it is mostly the saved one.
            for stale in [other for other in self._kept if other.key == key][1:-1]:
                self._kept.remove(stale)
        self._kept = [*self._kept[-_MOST_KEPT:], kept]
        for warning in kept.warned:
            warnings.warn(warning.message, stacklevel=1)
        value: T = kept.value
        return value


def _settings_of(plan: Plan) -> object:
    """All that its stages are made from, but for the content of files."""
    return tuple(
        (
            name,
            table.path,
            repr(table.values),
            tuple(file for key in table.values if _is_pattern(table.values[key]) for file in table.files(key)),
            tuple((repr(part.files), frozenset(part.working), _settings_of(part)) for _, part in plan.parts[name]),
        )
        for name, table in plan.stages.items()
    )


def _is_pattern(value: object) -> bool:
    names = value if isinstance(value, list) else [value]
    return all(isinstance(n, str) and Path(n).suffix for n in names) and any("*" in str(name) for name in names)


def _require_own_code(plan: Plan, buffers: Buffers) -> None:
    """Code runs only from files of the folder that the page cannot write, so that no edit can bring in other code."""
    for name, table in plan.stages.items():
        kind = table.require("kind")
        if kind == "xslt" and table.file("file").suffix.lower() not in (".xsl", ".xslt"):
            raise Forbidden("in the workbench, a stylesheet's name must end in .xsl or .xslt", table.place("file"))
        if kind == "python":
            module = table.require("class").rpartition(":")[0]
            path = table.path.parent / (module if module.endswith(".py") else f"{module}.py")
            buffers.admit(path, table.place("class"))
            if module and not module.endswith(".py") and not os.path.isfile(path):
                hint = 'Import the class in a file beside the cascade, and write class = "stages.py:Name".'
                raise Forbidden("the workbench runs no class from an installed module", table.place("class"), hint)
        for _, part in plan.parts[name]:
            _require_own_code(part, buffers)

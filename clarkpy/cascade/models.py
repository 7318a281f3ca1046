"""Put a model into the plan of any cascade. The file says its kind, and the kind says which stages use it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from clarkpy.cascade.plan import KINDS, Plan, read_plan
from clarkpy.errors import GrammarError, Place, warn
from clarkpy.settings import Settings


@dataclass(frozen=True)
class _Use:
    #: The kind of stage that applies the model, and other kinds that draw on it.
    stage: str
    others: tuple[str, ...]
    #: A cascade without that stage gets it after the last of these kinds.
    after: tuple[str, ...]
    #: But before the first of these kinds, if it has one.
    before: tuple[str, ...] = ()


_USES = {
    "tagger": _Use("tags", ("classify",), ("tokens", "sentences", "classify")),
    "names": _Use("names", (), tuple(KINDS), ("partial",)),
}


def add_models(plan: Plan, paths: Iterable[Path]) -> None:
    kinds: set[str] = set()
    of_names = None
    for path in paths:
        if (kind := _add_model(plan, path)) in kinds:
            raise GrammarError(f'this is a second model of the kind "{kind}"', Place(str(path)), "Give one of each.")
        kinds.add(kind)
        if kind == "names":
            of_names = path
    if of_names:  # Only now, since a tagger may have brought stages of its own.
        _check_stages(plan, of_names)


def _check_stages(plan: Plan, path: Path) -> None:
    """A name model leans on the stages that ran before it in training."""
    from clarkpy.learning.modelfile import ModelFile

    tables = ModelFile.load(path, "names").tables
    needed = dict.fromkeys(stage.partition("/")[0] for stage in tables.get("stages", ()))
    if missing := [name for name in needed if name not in (*plan.stages, "tokens")]:
        origin = f"the model was trained in the cascade {tables['cascade']}"
        warn(f"{origin}, and will miss names without its stages {', '.join(missing)}", Place(str(path)))


def _add_model(plan: Plan, path: Path) -> str:
    """Returns the model's kind."""
    from clarkpy.learning.modelfile import kind_of

    kind = kind_of(path)
    if (use := _USES.get(kind)) is None:
        hint = "It may be from a newer clarkpy. Upgrade to that version."
        raise GrammarError(f'unknown kind of model "{kind}"', Place(str(path)), hint)
    _make_room(plan, use, path)
    for table in plan.stages.values():
        if table.require("kind") in (use.stage, *use.others):
            table.values["model"] = str(path.absolute())
    return kind


def plan_before_names(path: Path, models: Iterable[Path]) -> Plan:
    """The stages of a cascade that run before a name model, and so must prepare the text that it is trained on."""
    plan = read_plan(path)
    add_models(plan, models)
    _make_room(plan, _USES["names"], path)
    plan.stages = dict(takewhile(lambda stage: stage[1].require("kind") != "names", plan.stages.items()))
    if not plan.stages:
        plan.stages = dict([_new_stage("tokens", plan, path)])
    return plan


def _make_room(plan: Plan, use: _Use, path: Path) -> None:
    """Give the cascade the stage that applies a model, unless it has one."""
    stages = list(plan.stages.items())
    kinds = [table.require("kind") for _, table in stages]
    if use.stage not in kinds:
        if use.stage == "tags" and "tokens" not in kinds:  # A tag needs an element to stand on.
            stages.insert(0, _new_stage("tokens", plan, path))
            kinds.insert(0, "tokens")
        at = max((index + 1 for index, own in enumerate(kinds) if own in use.after), default=0)
        at = next((index for index, own in enumerate(kinds) if own in use.before), at)
        stages.insert(at, _new_stage(use.stage, plan, path))
    plan.stages = dict(stages)


def _new_stage(kind: str, plan: Plan, path: Path) -> tuple[str, Settings]:
    return f"model-{kind}" if kind in plan.stages else kind, Settings({"kind": kind}, path, "")

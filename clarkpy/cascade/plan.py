"""Read a cascade file, with those that it extends, into its settings and its stages in order."""

from __future__ import annotations

import importlib
from dataclasses import dataclass, field, replace
from pathlib import Path

from clarkpy.cascade.bundle import find_cascade
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.errors import GrammarError, nearest
from clarkpy.settings import Settings
from clarkpy.stages.stage import Module, Setup, Stage

#: Each kind's module under `clarkpy.stages`, and its class. A module is imported only if a cascade uses it.
KINDS = {
    "tokens": "tokens.TokensStage",
    "sentences": "sentences.SentencesStage",
    "classify": "classify.ClassifyStage",
    "tags": "tags.TagsStage",
    "segmenter": "segmenter.SegmenterStage",
    "spacy": "spacy_pipeline.SpacyStage",
    "morphology": "morphology.stage.MorphologyStage",
    "lemmas": "morphology.lemmas.LemmasStage",
    "numerals": "numerals.NumeralsStage",
    "gazetteer": "gazetteer.GazetteerStage",
    "grammar": "grammar.GrammarStage",
    "names": "names.NamesStage",
    "partial": "partial.PartialStage",
    "edit": "edit.EditStage",
    "constraints": "constraining.ConstraintsStage",
    "xslt": "xslt.XsltStage",
    "python": "python.PythonStage",
    "cascade": "composition.CascadeStage",
    "parallel": "composition.ParallelStage",
}
_OPTIONS = ("description", "languages", "extends", "without", "tokenizer", "reading", "markup", "working", "stage")
_STAGE_OPTIONS = ("name", "kind", "before", "after")
#: A cascade needs only one stage of these kinds, so a second is surely meant to replace the first.
_SINGLE = ("tokens", "sentences", "classify", "tags", "partial")


@dataclass
class Plan:
    description: str = ""
    #: The files named by the options `tokenizer`, `reading` and `markup`.
    files: dict[str, Path] = field(default_factory=dict)
    working: set[str] = field(default_factory=set)
    stages: dict[str, Settings] = field(default_factory=dict)
    #: For each stage, the cascades that it runs, by the names that it gives them.
    parts: dict[str, list[tuple[str, Plan]]] = field(default_factory=dict)


def read_plan(path: Path, extending: tuple[Path, ...] = ()) -> Plan:
    settings = Settings.load(path)
    settings.allow(_OPTIONS)
    plan = Plan()
    if "extends" in settings:
        name = settings.require("extends")
        parent = find_cascade(name, path.parent, settings.place("extends", name))
        if any(parent.samefile(other) for other in (path, *extending)):
            raise GrammarError("the cascade extends itself", settings.place("extends", name))
        plan = read_plan(parent, (path, *extending))
    settings.strings("languages")
    plan.description = settings.get("description", str, "")
    plan.files |= {key: settings.file(key) for key in ("tokenizer", "reading", "markup") if key in settings}
    plan.working.update(settings.strings("working"))
    for name in settings.strings("without"):
        del plan.stages[_known(name, plan, settings, "without")]
    own: set[str] = set()
    for table in settings.tables("stage"):
        name = _name_of(table)
        if name in own:
            raise GrammarError(f'two stages are named "{name}"', table.place(), 'Give each a line name = "…".')
        if name in plan.stages and "name" not in table and table.require("kind") not in _SINGLE:
            hint = f'To replace it, add a line name = "{name}". To keep both, give this one another name.'
            raise GrammarError(f'the extended cascade already has a stage "{name}"', table.place(), hint)
        own.add(name)
        _insert(plan, name, table)
        plan.parts[name] = _read_parts(table, (path, *extending))
        for _, part in plan.parts[name]:
            plan.files = part.files | plan.files
    if not plan.stages:
        raise GrammarError("the cascade has no stage", settings.place(), 'Add [[stage]] and a line kind = "tokens".')
    return plan


def _read_parts(table: Settings, within: tuple[Path, ...]) -> list[tuple[str, Plan]]:
    if (key := {"cascade": "file", "parallel": "files"}.get(table.require("kind"))) is None:
        return []
    parts = []
    for name in [table.require(key)] if key == "file" else table.strings(key):
        path = find_cascade(name, table.path.parent, table.place(key, name))
        if any(path.samefile(other) for other in within):
            raise GrammarError("the cascade runs itself", table.place(key, name), "To repeat one, say repeat = true.")
        parts.append((name, read_plan(path, within)))
    return parts


def _name_of(table: Settings) -> str:
    for key in table.values:
        if key in _OPTIONS:
            raise GrammarError(
                f'"{key}" is no option of a stage', table.place(key), "Move it above the first [[stage]]."
            )
        if "kind" not in table and _resembles_kind(key):
            raise GrammarError(f'unknown option "{key}"', table.place(key), "Did you mean kind?")
    if "kind" not in table:
        raise GrammarError('the option "kind" is missing', table.place(), f"The kinds are {', '.join(KINDS)}.")
    kind = table.require("kind")
    file = table.get("file", str, "").removeprefix("clarkpy:").replace("\\", "/")
    name = table.get("name", str, Path(file).stem or kind)
    if "name" in table and not name.strip():
        raise GrammarError("the name is empty", table.place("name"))
    return name


def _resembles_kind(key: str) -> bool:
    from difflib import get_close_matches

    return bool(get_close_matches(key.lower(), ["kind", "type"]))


def _known(name: str, plan: Plan, settings: Settings, key: str) -> str:
    if name not in plan.stages:
        raise GrammarError(f'unknown stage "{name}"', settings.place(key, name), nearest(name, plan.stages))
    return name


def _insert(plan: Plan, name: str, table: Settings) -> None:
    """A stage goes where it asks to, else in the place of the one with its name, else last."""
    if "before" in table and "after" in table:
        raise GrammarError('a stage goes "before" one or "after" one, not both', table.place("after"))
    key = next((key for key in ("before", "after") if key in table), None)
    if key is None:
        plan.stages[name] = table
        return
    plan.stages.pop(name, None)
    stages = list(plan.stages.items())
    at = list(plan.stages).index(_known(table.require(key), plan, table, key)) + (key == "after")
    plan.stages = dict([*stages[:at], (name, table), *stages[at:]])


def make_stages(plan: Plan, setup: Setup) -> list[Stage]:
    stages = []
    for name, table in plan.stages.items():
        setup.modules = [_make_module(part, setup) for _, part in plan.parts.get(name, ())]
        stages.append(_make_stage(name, table, setup))
    return stages


def _make_module(plan: Plan, outer: Setup) -> Module:
    """It knows the classes of the stages before it, but not those of the cascades beside it."""
    own = plan.files.get("tokenizer")
    is_shared = own is None or own.samefile(outer.tokenizer.files[-1])
    tokenizer = outer.tokenizer if is_shared else Tokenizer.load(own)
    stages = make_stages(plan, replace(outer, tokenizer=tokenizer, classes=set(outer.classes)))
    return Module(stages, tokenizer, plan.files.get("reading"), frozenset(plan.working))


def _make_stage(name: str, table: Settings, setup: Setup) -> Stage:
    kind = table.require("kind")
    if kind not in KINDS:
        from clarkpy.stages.python import installed_kinds

        if kind not in (installed := installed_kinds()):
            hint = nearest(kind, [*KINDS, *installed])
            raise GrammarError(f'unknown kind of stage "{kind}"', table.place("kind", kind), hint)
    module, _, class_name = KINDS.get(kind, KINDS["python"]).rpartition(".")
    stage_class: type[Stage] = getattr(importlib.import_module(f"clarkpy.stages.{module}"), class_name)
    table.allow([*_STAGE_OPTIONS, *stage_class.OPTIONS])
    stage = stage_class.from_settings(table, setup)
    stage.name = name
    setup.classes |= stage.classes
    return stage

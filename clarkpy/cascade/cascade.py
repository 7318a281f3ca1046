"""A cascade: stages that run in order, mark their work, and leave alone what they have finished."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from os import fspath
from pathlib import Path

from clarkpy.cascade.bundle import find_cascade
from clarkpy.cascade.models import add_models
from clarkpy.cascade.options import AnyPath, choose_markup, collector_paused
from clarkpy.cascade.plan import Plan, make_stages, read_plan
from clarkpy.document import marks
from clarkpy.document.document import Document, draft_of
from clarkpy.document.items import Item, Phrase
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile
from clarkpy.document.stripping import strip_working
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.document.view import View
from clarkpy.errors import GrammarError, nearest
from clarkpy.stages.composition import CascadeStage, Composite, leaves
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage


class Cascade:
    """Make one with `Cascade.load`. It can be applied to any number of documents."""

    def __init__(self, name: str, plan: Plan) -> None:
        self.name = name
        self._plan = plan
        self._tokenizer = Tokenizer.load(plan.files.get("tokenizer"))
        choose_markup(None, plan.files.get("markup"), True)
        Profile.load(True, plan.files.get("reading"))
        setup = Setup(self._tokenizer)
        with collector_paused():
            self._stages = make_stages(plan, setup)

    @classmethod
    def load(cls, name: AnyPath, *, models: Iterable[AnyPath] = ()) -> Cascade:
        """A bundled cascade by its name, or a TOML file by its path. `models` replace or join the cascade's own."""
        path = find_cascade(fspath(name), Path())
        plan = read_plan(path)
        add_models(plan, map(Path, models))
        return cls(path.stem, plan)

    @property
    def stages(self) -> list[str]:
        """The names of the stages, in order."""
        return [name for name, _ in _steps(self._stages)]

    def apply(
        self,
        document: Document,
        *,
        start: str | None = None,
        until: str | None = None,
        markup: AnyPath | None = None,
        reading: AnyPath | None = None,
        name_rules: bool = False,
    ) -> None:
        """Annotate the document, from the stage `start` up to and including the stage `until`.

        `markup` is "np", "tei" or a markup map; `reading` is a reading file. With `name_rules`,
        each phrase names the rule that made it.
        """
        run_cascade(self, start_run(self, document, markup, reading, name_rules), start, until)


def stages_of(cascade: Cascade, start: str | None = None, until: str | None = None) -> Sequence[Stage]:
    steps = dict(_steps(cascade._stages))
    names = list(steps)

    def ends(name: str) -> list[int]:
        """A stage that runs another cascade stands for all the stages of that."""
        found = [at for at, other in enumerate(names) if other == name or other.startswith(name + "/")]
        if not found:
            is_inner = any(name.startswith(other + "/") and isinstance(steps[other], Composite) for other in names)
            hint = "A repeated or parallel stage runs as a whole." if is_inner else nearest(name, names)
            raise GrammarError(f'the cascade {cascade.name} has no stage "{name}"', None, hint)
        return found

    first, last = 0 if start is None else ends(start)[0], len(names) - 1 if until is None else ends(until)[-1]
    if first > last:
        raise GrammarError(f'the stage "{start}" comes after "{until}"', None, f"The order is: {', '.join(names)}")
    return list(steps.values())[first : last + 1]


def reading_file_of(cascade: Cascade) -> Path | None:
    return cascade._plan.files.get("reading")


def _steps(stages: Sequence[Stage]) -> Iterator[tuple[str, Stage]]:
    """The stages at which a run can stop. Those of a cascade that runs once inside another are `outer/inner`."""
    for stage in stages:
        if isinstance(stage, CascadeStage) and not stage.repeats:
            module = stage.modules[0]
            for name, step in _steps(module.stages):
                part = CascadeStage(replace(module, stages=[step]))
                part.name = stage.name
                yield f"{stage.name}/{name}", part
        else:
            yield stage.name, stage


def start_run(
    cascade: Cascade,
    document: Document,
    markup: AnyPath | None = None,
    reading: AnyPath | None = None,
    name_rules: bool = False,
    wants: Callable[[Node], bool] | None = None,
) -> Run:
    plan, stages = cascade._plan, cascade._stages
    markup_map, mapped = choose_markup(markup, plan.files.get("markup"), draft_of(document).is_tei)
    view = View(
        cascade._tokenizer,
        Path(reading) if reading else plan.files.get("reading"),
        markup_map,
        frozenset(name for stage in stages for name in stage.named),
        frozenset(pattern for stage in stages for pattern in stage.unlisted),
    )
    return Run(document, view, mapped, marks.finished_by(cascade.name), frozenset(plan.working), name_rules, wants)


def run_cascade(cascade: Cascade, run: Run, start: str | None = None, until: str | None = None) -> None:
    stages = stages_of(cascade, start, until)
    run.pauses = until is not None
    with collector_paused():
        run.draft.settle()  # Only what this cascade changes may count as its work.
        reading = run.reading()
        if run.texts(reading) and not run.units(reading):
            return
        for stage in stages:
            run.perform(stage)
        if until is None:
            _finish(
                run,
                any(stage.WHOLE for stage in leaves(stages)),
                any(isinstance(s, Composite) for s in cascade._stages),
            )
        else:
            for stage in leaves(stages_of(cascade)[len(stages_of(cascade, until=until)) :]):
                stage.before_pause(run)


def _finish(run: Run, everywhere: bool, has_parts: bool) -> None:
    """Take the working markup out, and mark the units that got something as finished."""
    reading = run.reading()
    text = reading.source.text
    reading.looked_up.clear()
    for unit in run.units(reading):
        if run.working or has_parts:
            _drop_working(unit)
        if everywhere or unit.changed or (text.find(marks.ADDED, unit.start, unit.end) >= 0 and _has_work(unit)):
            unit.pointers, unit.changed = (run.finished,), True
    if marks.WORKING in text:
        run.draft.splice(strip_working(run.draft.source))


def _has_work(item: Item) -> bool:
    """Whether an earlier stage wrote into it. A note inside it does not count, nor an id for a link from elsewhere."""
    if item.mark or any(set(marks.attributes_in(node.get("resp").split())) - {"xml:id"} for node in item.nodes):
        return True
    return isinstance(item, Phrase) and any(map(_has_work, item.items))


def _drop_working(holder: Phrase) -> None:
    working: dict[Item, list[Item]] = {}
    for item in holder.items:
        if isinstance(item, Phrase):
            _drop_working(item)
            if item.mark == marks.WORKING and item.new:
                working[item] = item.items
    if working:
        holder.items = [kept for item in holder.items for kept in working.get(item, (item,))]

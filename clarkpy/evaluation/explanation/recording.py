"""The witness that writes an explanation while the stages run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from clarkpy.document.items import Item, Phrase
from clarkpy.document.reading import Reading
from clarkpy.evaluation.explanation import changes, spelling
from clarkpy.evaluation.explanation.anchor import Anchor
from clarkpy.evaluation.explanation.results import Explanation, Match, StageReport
from clarkpy.evaluation.explanation.searches import Inquiry, overlaps
from clarkpy.notations.ruleset import Production
from clarkpy.stages.composition import Composite, ParallelStage
from clarkpy.stages.engine import Engine, Scene
from clarkpy.stages.grammar import GrammarStage
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Stage

_CALLED = "only other rules call this one; it is shown as though it ran alone"
_SET_NOTHING = "wrote nothing: the phrase has these attributes already, or is the document's own"
_WROTE_NOTHING = "wrote nothing: the markup is there already, the rule has no output, or no tag can stand there"


class Recorder:
    def __init__(self, explanation: Explanation, anchor: Anchor) -> None:
        self._explanation, self._anchor = explanation, anchor
        self._path: list[str] = []
        #: Notes what the last search wrote, once the grammar has gone on.
        self._settle: Callable[[], None] = lambda: None
        #: The names of all the rules that were met.
        self.rules: set[str] = set()

    @contextmanager
    def watching(self, stage: Stage, run: Run) -> Iterator[None]:
        self._path.append(stage.name or (Path(stage.rules.file).stem if isinstance(stage, GrammarStage) else ""))
        report = StageReport("/".join(filter(None, self._path)))
        if isinstance(stage, GrammarStage):
            self._explanation.stages.append(report)
            yield
            self._finish(stage, report)
        elif isinstance(stage, Composite) and not isinstance(stage, ParallelStage):
            yield
        else:
            before = self.look(run.reading())
            yield
            report.changes = changes.between(before, self.look(run.reading()))
            if isinstance(stage, ParallelStage):
                report.changes = [change for change in report.changes if change.action in ("added", "removed")]
                report.note = "what stands once the branches are merged"
            self._explanation.stages.append(report)
        self._path.pop()

    def look(self, reading: Reading) -> changes.Snapshot:
        found = changes.snapshot(reading, self._anchor)
        explanation = self._explanation
        explanation.text = explanation.text or found.text
        if found.context and found.context in (explanation.context or found.context):
            explanation.context = found.context
        return found

    def _finish(self, stage: GrammarStage, report: StageReport) -> None:
        self._settle()
        rules, report.file = stage.rules, stage.rules.file
        own = {production.name for production in (*rules.productions, *rules.called)}
        self.rules |= own
        if not report.searches and self._explanation.rule in (None, *own):
            report.note = "it does not run here"
            if rules.inside is not None:
                report.note += ": no phrase at this place passes its @inside"
            elif rules.within is not None:
                report.note += f": the place is not in {rules.within.expression}"

    def searching(self, reading: Reading, holder: Phrase, scene: Callable[[Engine], Scene], engine: Engine) -> None:
        self._settle()
        stretch, rules, only = self._anchor.within(reading.source), engine.rules, self._explanation.rule
        if not overlaps(holder, stretch):
            return
        if not self._explanation.text:
            self.look(reading)
        report = self._explanation.stages[-1]
        self.rules.update(production.name for production in rules.productions)
        if called := [production for production in rules.called if production.name == only]:
            alone = Engine(replace(rules, productions=called), engine.classes)
            report.searches.append(Inquiry(scene(alone), alone.rules, stretch, only).search()[0])
            report.searches[-1].note = _CALLED
        if only is None or any(production.name == only for production in rules.productions):
            seen = scene(engine)
            search, productions = Inquiry(seen, rules, stretch, only).search()
            report.searches.append(search)
            self._await(holder, seen.items, list(zip(search.matches, productions, strict=True)), rules.sets)

    def _await(
        self, holder: Phrase, items: Sequence[Item], matches: list[tuple[Match, Production]], sets: bool
    ) -> None:
        before, attributes = changes.state_of(holder), spelling.attributes_of(holder)

        def settle() -> None:
            self._settle = lambda: None
            new = {p: markup for p, markup in changes.state_of(holder).items() if before.get(p) != markup}
            fresh = {name: value for name, value in spelling.attributes_of(holder).items() if not attributes.get(name)}
            for match, production in matches:
                if sets:
                    names = [name for name, _ in production.output.wrappers[0].attributes if name in fresh]
                    match.wrote = [spelling.attributes({name: fresh.pop(name)}) for name in names]
                elif match.end > match.start:
                    span = items[match.start].start, items[match.end - 1].end
                    match.wrote = [
                        markup if phrase.text == match.text else f"{markup} on [{phrase.text}]"
                        for phrase, markup in new.items()
                        if overlaps(phrase, span)
                    ]
                if not match.wrote:
                    match.note = _SET_NOTHING if sets else _WROTE_NOTHING

        self._settle = settle

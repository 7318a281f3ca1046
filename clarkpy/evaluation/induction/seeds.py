"""Find the seed rule, with the stages that must run before it and the context that is to get new words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from clarkpy.cascade.bundle import find_cascade
from clarkpy.cascade.cascade import Cascade, stages_of, start_run
from clarkpy.cascade.grammar import Grammar, grammar_run, stage_of
from clarkpy.cascade.plan import read_plan
from clarkpy.document.document import Document
from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.files import read_bytes
from clarkpy.matching.patterns import Context, Reach
from clarkpy.notations.ruleset import Production
from clarkpy.settings import Settings
from clarkpy.stages.composition import routes
from clarkpy.stages.grammar import GrammarStage
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Stage

_OWN_STAGE = "the seed grammar"


@dataclass(frozen=True)
class Seed:
    #: Starts a run, given the document and, as `reading`, a reading file.
    start: Callable[..., Run]
    before: Sequence[Stage]
    stage: GrammarStage
    production: Production
    context: Context

    @property
    def classes(self) -> frozenset[str]:
        return frozenset(name for stage in self.before for name in stage.classes)

    def prepare(self, document: Document, reading: Path | None) -> Run:
        """Bring the document to the state in which the rule sees it."""
        document.strip()  # A cascade would skip the units that it has finished.
        run = self.start(document, reading=reading)
        for stage in self.before:
            stage.apply(run)
        return run


@cache
def load_seed(cascade: str | None, grammar: str | None, until: str | None, rule: str | None, side: str | None) -> Seed:
    """The rule is one of the grammar if that is given, and else one of the cascade."""
    start: Callable[..., Run]
    if until and not (cascade and grammar):
        raise GrammarError("--until says where in a cascade a grammar runs", None, "Give both -c and -g, or omit it.")
    if cascade:
        loaded = _with_grammar(cascade, Path(grammar), until) if grammar else Cascade.load(cascade)
        stages = stages_of(loaded)
        start, ways = partial(start_run, loaded), [list(stages)] if grammar else list(routes(stages))
    elif grammar:
        alone = Grammar.load(grammar)
        start, ways = partial(grammar_run, alone), [[stage_of(alone)]]
    else:
        raise GrammarError("there is no seed rule", None, "Add -g GRAMMAR, or -c CASCADE and --rule NAME.")
    found = [
        (before, stage, production)
        for *before, stage in ways
        if isinstance(stage, GrammarStage)
        for production in stage.rules.productions
    ]
    before, stage, production = found[_choose([production for *_, production in found], rule, grammar or cascade)]
    return Seed(start, before, stage, production, _context(production, side))


def _with_grammar(name: str, grammar: Path, until: str | None) -> Cascade:
    """As a stage of the cascade, the grammar can use its classes and its morphology."""
    read_bytes(grammar, GrammarError)
    path = find_cascade(name, Path())
    plan = read_plan(path)
    names = list(plan.stages)
    if until is not None:
        if until not in names:
            raise GrammarError(f'the cascade {path.stem} has no stage "{until}"', None, nearest(until, names))
        plan.stages = {name: plan.stages[name] for name in names[: names.index(until) + 1]}
    plan.stages[_OWN_STAGE] = Settings({"kind": "grammar", "file": grammar.name}, grammar, "")
    return Cascade(path.stem, plan)


def _choose(productions: Sequence[Production], rule: str | None, file: str | None) -> int:
    names = [production.name for production in productions]
    usable = [production.name for production in productions if _adjacent(production)]
    if rule is None:
        if len(names) != 1 and len(usable) != 1:
            hint = f"Choose the seed with --rule. {nearest('', usable)}" if usable else None
            raise GrammarError(f"{len(usable) or 'no'} rules have a context", Place(file), hint)
        rule = (usable or names)[0]
    if rule not in names:
        raise GrammarError(f'there is no rule "{rule}"', Place(file), nearest(rule, usable))
    if names.count(rule) > 1:
        places = ", ".join(str(production.place) for production in productions if production.name == rule)
        raise GrammarError(f'several rules are named "{rule}"', Place(file), f"Rename one: {places}")
    return names.index(rule)


def _adjacent(production: Production) -> list[Context]:
    """The contexts that must touch the body; the left ones first."""
    contexts = [context for context in production.rule.contexts if context.reach is Reach.NEXT and not context.negated]
    return sorted(contexts, key=lambda context: not context.left)


def _context(production: Production, side: str | None) -> Context:
    for context in _adjacent(production):
        if side is None or context.left == (side == "left"):
            return context
    message = f"the rule {production.name} has no {side or 'left or right'} context to find words for"
    raise GrammarError(message, production.place, "Put the known words in a context next to the name.")

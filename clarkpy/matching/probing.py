"""Try one rule at one position, and keep what stopped it. It chooses nothing: only explanations use it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from clarkpy.matching.patterns import Call, Capture, Choice, Context, Origin, Pattern, Reach, Repeat, Rule, Series, Step
from clarkpy.matching.tracing import DEEPEST, Bind, Edges

#: The steps that one attempt may take.
MOST_WORK = 100_000

#: Boundaries with the bindings that reach them, in the order in which they were found.
_States = dict[tuple[int, Any], None]


class Obstacle(NamedTuple):
    """`kind` is "test", "agreement" or "condition". `at` is a boundary: the item after it, or before it, failed."""

    kind: str
    at: int
    origin: Origin | None
    bindings: Any = ()
    #: What the item would have bound on its own.
    offered: Any = ()


@dataclass
class Obstacles:
    """Those that were met furthest from the start."""

    backwards: bool = False
    found: list[Obstacle] = field(default_factory=list)

    def add(self, obstacle: Obstacle) -> None:
        lead = (obstacle.at - self.found[0].at) * (-1 if self.backwards else 1) if self.found else 1
        if lead > 0:
            self.found = [obstacle]
        elif lead == 0:
            self.found.append(obstacle)


class Refusal(NamedTuple):
    """Why a whole body is no match: a context, or else a condition of the rule."""

    end: int
    context: Context | None
    obstacles: Sequence[Obstacle] = ()
    #: Where a negated context was found.
    found: tuple[int, int] | None = None


@dataclass
class Attempt:
    start: int
    #: The ends of all bodies, an empty one too, and of those that are matches.
    bodies: list[int]
    ends: list[int]
    refusals: list[Refusal]
    obstacles: list[Obstacle]
    exhausted: bool


class Probe:
    def __init__(
        self, edges: Edges, numbers: Mapping[Hashable, int], bind: Bind, length: int, text: Callable[[int, int], str]
    ) -> None:
        self._edges, self._numbers, self._bind, self._length, self._text = edges, numbers, bind, length, text
        self._number_of: dict[int, int] = {}
        self._called: dict[Hashable, tuple[_States, list[Obstacle]]] = {}
        self._work = self._depth = 0

    def attempt(self, rule: Rule, start: int) -> Attempt:
        self._work, obstacles = MOST_WORK, Obstacles()
        reached = self._walk(rule.body, {(start, ()): None}, obstacles)
        bodies = sorted({end for end, _ in reached})
        # A negation is tried last, once the variables have their values.
        contexts = sorted(rule.contexts, key=lambda context: context.negated)
        ends, refusals = [], []
        for end in (end for end in bodies if start < end <= self._length):
            ways = [bindings for at, bindings in reached if at == end]
            if refusal := self._refusal(rule, contexts, start, end, ways):
                refusals.append(refusal)
            else:
                ends.append(end)
        if self._work < 0:
            self._called.clear()
            return Attempt(start, [], [], [], [], True)
        return Attempt(start, bodies, ends, refusals, obstacles.found, False)

    def _refusal(self, rule: Rule, contexts: list[Context], start: int, end: int, ways: list[Any]) -> Refusal | None:
        for context in contexts:
            obstacles, kept, seen = Obstacles(context.left), list[Any](), None
            for bindings in ways:
                found = list(self._occurrences(context, start if context.left else end, bindings, obstacles))
                if not context.negated:
                    kept += [extended for _, extended in found]
                elif found:
                    seen = found[0][0]
                else:
                    kept.append(bindings)
            if not (ways := list(dict.fromkeys(kept))):
                return Refusal(end, context, obstacles.found if context.reach is Reach.NEXT else (), seen)
        if rule.result is not None and rule.binds and all(rule.result(bindings) is None for bindings in ways):
            origin = rule.objection(ways[0]) if rule.objection else None
            return Refusal(end, None, [Obstacle("condition", end, origin, ways[0])])
        return None

    def _occurrences(
        self, context: Context, at: int, bindings: Any, obstacles: Obstacles
    ) -> Iterator[tuple[tuple[int, int], Any]]:
        if context.reach is Reach.UNIT:
            at = self._length + 1 if context.left else -1
        starts = range(at, -1, -1) if context.left else range(at, self._length + 1)
        for start in starts[:1] if context.reach is Reach.NEXT else starts:
            for end, extended in self._walk(context.pattern, {(start, bindings): None}, obstacles):
                yield (min(start, end), max(start, end)), extended

    def _walk(self, pattern: Pattern, states: _States, obstacles: Obstacles, origin: Origin | None = None) -> _States:
        """Where the pattern can end. `origin` stands for the steps that have none."""
        self._work -= len(states)
        if not states or self._work < 0:
            return {}
        if isinstance(pattern, Step):
            return self._step(pattern, states, obstacles, pattern.origin or origin)
        if isinstance(pattern, Series):
            for part in pattern.parts[::-1] if obstacles.backwards else pattern.parts:
                if not (states := self._walk(part, states, obstacles, origin)):
                    break
            return states
        if isinstance(pattern, Choice):
            origin = pattern.origin or origin
            return {state: None for part in pattern.parts for state in self._walk(part, states, obstacles, origin)}
        if isinstance(pattern, Capture):
            return self._walk(pattern.part, states, obstacles, origin)
        if isinstance(pattern, Repeat):
            return self._repeat(pattern, states, obstacles, origin)
        return {state: None for at, bindings in states for state in self._call(pattern, at, bindings, obstacles)}

    def _repeat(self, pattern: Repeat, states: _States, obstacles: Obstacles, origin: Origin | None) -> _States:
        for _ in range(pattern.least):
            states = self._walk(pattern.part, states, obstacles, origin)
        reached, count = dict(states), pattern.least
        while states and count != pattern.most:
            following = self._walk(pattern.part, states, obstacles, origin)
            states, count = {state: None for state in following if state not in reached}, count + 1
            reached |= states
        return reached

    def _step(self, step: Step, states: _States, obstacles: Obstacles, origin: Origin | None) -> _States:
        # Hashing a whole description costs more than the step.
        if (number := self._number_of.get(id(step))) is None:
            number = self._number_of[id(step)] = self._numbers[step.test]
        reached: _States = {}
        for at, bindings in states:
            edges = [edge for edge in self._edges(at, obstacles.backwards) if number in edge.tests]
            moves = [
                (edge.start if obstacles.backwards else edge.end, extended)
                for edge in edges
                for extended in self._bind(step.test, edge, bindings)
            ]
            reached |= dict.fromkeys(moves)
            if not edges:
                obstacles.add(Obstacle("test", at, origin))
            elif not moves:
                offered = next(iter(self._bind(step.test, edges[0], ())), ())
                obstacles.add(Obstacle("agreement", at, origin, bindings, offered))
        return reached

    def _call(self, call: Call, at: int, bindings: Any, obstacles: Obstacles) -> Iterator[tuple[int, Any]]:
        routine, backwards = call.routine, obstacles.backwards
        if routine.recursive and self._depth == DEEPEST:
            return
        given = bindings if routine.shares else ()
        if (key := (routine, at, backwards, given, self._depth)) not in self._called:
            self._depth += routine.recursive
            inside = Obstacles(backwards)
            self._called[key] = self._walk(routine.body, {(at, given): None}, inside), inside.found
            self._depth -= routine.recursive
        ends, met = self._called[key]
        # A call that cannot even start says more by its own name than by all that it could start with.
        if call.objection and met and met[0].at == at and all(obstacle.kind == "test" for obstacle in met):
            met = [Obstacle("test", at, call.origin)]
        for obstacle in met:
            obstacles.add(obstacle)
        for end, inner in ends:
            returned = list(call.returns(inner, bindings, min(at, end), max(at, end), self._text))
            if not returned:
                origin = call.objection(inner) if call.objection else None
                obstacles.add(Obstacle("condition", end, origin or call.origin, inner if origin else bindings))
            yield from ((end, extended) for extended in returned)

"""Follow one rule through a candidate match, for its variables and its captures."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from clarkpy.matching.automata import CALL, Positions
from clarkpy.matching.patterns import Call, Context, Pattern, Reach, Routine, Rule

#: The steps that rules with variables may take in a unit: this many, and `WORK_PER_ITEM` for each item.
WORK_PER_UNIT = 1_000_000
WORK_PER_ITEM = 50
#: How deep the calls of recursive rules may nest.
DEEPEST = 40
#: Joining the text of this many items costs about as much as a step.
_ITEMS_PER_STEP = 16


class Edge(NamedTuple):
    """One reading of the items from `start` to `end`."""

    start: int
    end: int
    tests: frozenset[int]
    value: Any


@dataclass(slots=True)
class Trace:
    """The values of the variables, and the captured edges as a linked list, last first. It never changes."""

    bindings: Any
    names: tuple[str, ...] = ()
    edge: Edge | None = None
    before: Trace | None = None

    def binding(self, bindings: Any) -> Trace:
        """With the same captures."""
        return Trace(bindings, self.names, self.edge, self.before)

    def captures(self) -> dict[str, list[Edge]]:
        found: dict[str, list[Edge]] = {}
        trace: Trace | None = self
        while trace is not None and trace.edge is not None:
            for name in trace.names:
                found.setdefault(name, []).append(trace.edge)
            trace = trace.before
        return {name: sorted(edges, key=lambda edge: edge.start) for name, edges in found.items()}


#: The edges that start at a boundary between items; or, read backwards, those that end there.
Edges = Callable[[int, bool], Iterable[Edge]]
#: The ways in which a test extends some bindings on an edge that has passed its filter.
Bind = Callable[[Hashable, Edge, Any], Iterable[Hashable]]
#: From a call, a boundary, the direction and the caller's bindings: where the call can end, with the new bindings.
Enter = Callable[[Call, int, bool, Any], Iterable[tuple[int, Hashable]]]


class Route:
    """One pattern, ready to be followed in one direction."""

    def __init__(self, pattern: Pattern, number: Callable[[Hashable], int], backwards: bool = False) -> None:
        self._backwards = backwards
        self._positions = Positions(number, backwards, calls=True)
        self._positions.add(pattern, self._positions.add_root(), 0)
        self.captures = any(self._positions.captures)
        self._targets: dict[tuple[int, frozenset[int]], list[int]] = {}

    def opening(self) -> list[Hashable] | None:
        """The steps and calls that can come first; None if it can match nothing at all."""
        positions = self._positions
        return None if 0 in positions.labels else [positions.steps[target] for target in positions.follow[0][0]]

    def _open_to(self, position: int, tests: frozenset[int]) -> list[int]:
        """The calls that can follow a position, and the steps that pass one of these tests."""
        if len(self._targets) > 20_000:
            self._targets.clear()
        numbers, following = self._positions.tests, chain.from_iterable(self._positions.follow[position])
        found = self._targets[position, tests] = [t for t in following if numbers[t] in tests or numbers[t] == CALL]
        return found

    def follow(
        self,
        at: int,
        trace: Trace,
        edges: Edges,
        bind: Bind,
        spend: Callable[[], bool] = lambda: True,
        enter: Enter = lambda *_: (),
    ) -> Iterator[tuple[int, Trace]]:
        """Each boundary where the pattern can end, with its trace. Greedy repetition comes first."""
        positions, backwards, known = self._positions, self._backwards, self._targets
        following, numbers, steps, labels = positions.follow, positions.tests, positions.steps, positions.labels
        waiting = [(0, at, trace, False)]
        seen: set[Hashable] = set()
        while waiting and spend():
            position, at, trace, is_end = waiting.pop()
            if is_end:
                yield at, trace
                continue
            count, before = len(seen), trace.bindings
            seen.add((position, at, before))
            if len(seen) == count:
                continue
            if position in labels:
                waiting.append((position, at, trace, True))
            if not following[position]:
                continue
            offered = list(edges(at, backwards))
            tests = offered[0].tests if len(offered) == 1 else frozenset().union(*[edge.tests for edge in offered])
            if (targets := known.get((position, tests))) is None:
                targets = self._open_to(position, tests)
            moves = []
            for target in targets:
                number, step = numbers[target], steps[target]
                if isinstance(step, Call):
                    for end, bindings in enter(step, at, backwards, before):
                        moves.append((target, end, trace if bindings is before else trace.binding(bindings), False))
                    continue
                for edge in offered:
                    if number in edge.tests:
                        for bindings in bind(step, edge, before):
                            if names := positions.captures[target]:
                                extended = Trace(bindings, names, edge, trace)
                            else:
                                extended = trace if bindings is before else trace.binding(bindings)
                            moves.append((target, edge.start if backwards else edge.end, extended, False))
            if moves:
                waiting += reversed(moves)


class Routes:
    """The routes of a grammar's rules, each built when a match first needs it."""

    def __init__(self, rules: Sequence[Rule], number: Callable[[Hashable], int], bind: Bind) -> None:
        self.rules = rules
        self.bind = bind
        self._number = number
        self._routes: dict[int, tuple[Route, list[tuple[Context, Route]]]] = {}
        self._routines: dict[tuple[Routine, bool], tuple[Route, frozenset[int] | None]] = {}

    def routine(self, routine: Routine, backwards: bool) -> tuple[Route, frozenset[int] | None]:
        """Its route, and the tests of which its first edge must pass one, if those are known."""
        if (routine, backwards) not in self._routines:
            route = Route(routine.body, self._number, backwards)
            self._routines[routine, backwards] = route, None
            if (steps := route.opening()) is not None:
                parts = [
                    self.routine(step.routine, backwards)[1] if isinstance(step, Call) else {self._number(step)}
                    for step in steps
                ]
                if None not in parts:
                    self._routines[routine, backwards] = route, frozenset().union(*filter(None, parts))
        return self._routines[routine, backwards]

    def of(self, rule: int) -> tuple[Route, list[tuple[Context, Route]]]:
        if rule not in self._routes:
            # A negation is tried last, once the variables have their values.
            contexts = sorted(self.rules[rule].contexts, key=lambda context: context.negated)
            self._routes[rule] = (
                Route(self.rules[rule].body, self._number),
                [
                    (context, Route(context.pattern, self._number, context.left))
                    for context in contexts
                    if context.binds or not context.negated
                ],
            )
        return self._routes[rule]


class Tracer:
    """The judge of one unit, within a bound on its work."""

    def __init__(self, routes: Routes, edges: Edges, length: int, text: Callable[[int, int], str]) -> None:
        """`text` gives the text between two boundaries."""
        self._text = text
        self._length = length
        self._depth = 0
        self.is_too_deep = False
        self._called: dict[Hashable, list[tuple[int, Hashable]]] = {}
        #: For a span that a rule has won, the later rules that the automaton accepts there too.
        self.ties: dict[tuple[int, int], list[int]] = {}
        self._routes = routes
        self._edges = edges
        self._work = WORK_PER_UNIT + WORK_PER_ITEM * length
        self.exhausted = False
        self._bodies: dict[tuple[int, int], dict[int, list[Trace]]] = {}
        self._upheld: dict[tuple[int, int, int], Trace] = {}

    def spend(self, work: int) -> None:
        self._work -= work
        self.exhausted = self._work < 0

    def _step(self) -> bool:
        self._work -= 1
        self.exhausted = self._work < 0
        return not self.exhausted

    def note_ties(self, start: int, end: int, rules: list[int]) -> None:
        self.ties[start, end] = rules

    def _enter(self, call: Call, at: int, backwards: bool, bindings: Any) -> list[tuple[int, Hashable]]:
        routine = call.routine
        route, opening = self._routes.routine(routine, backwards)
        if opening is not None:
            for edge in self._edges(at, backwards):
                if not opening.isdisjoint(edge.tests):
                    break
            else:
                return []
        if routine.recursive and self._depth == DEEPEST:
            self.is_too_deep |= not backwards  # Read backwards, a rule that ends in itself always goes this deep.
            return []
        given = bindings if routine.shares else ()
        if (ends := self._called.get(key := (routine, at, backwards, given, self._depth))) is None:
            self._depth += routine.recursive
            traces = route.follow(at, Trace(given), self._edges, self._routes.bind, self._step, self._enter)
            ends = self._called[key] = [(end, trace.bindings) for end, trace in traces]
            self._depth -= routine.recursive
        found: list[tuple[int, Hashable]] = []
        covered = 0
        for end, _ in ends:
            covered += abs(end - at)
        self.spend(covered // _ITEMS_PER_STEP)
        for end, inner in () if self.exhausted else ends:
            start, stop = (end, at) if end < at else (at, end)
            for returned in call.returns(inner, bindings, start, stop, self._text):
                found.append((end, returned))
        return found

    def _traces(self, rule: int, start: int, end: int) -> list[Trace]:
        if (rule, start) not in self._bodies:
            ends: dict[int, list[Trace]] = {}
            for at, trace in self._routes.of(rule)[0].follow(
                start, Trace(()), self._edges, self._routes.bind, self._step, self._enter
            ):
                ends.setdefault(at, []).append(trace)
                if len(trace.bindings) > _ITEMS_PER_STEP:
                    self.spend(2 * len(trace.bindings))  # A long collection is copied at each step, and then built.
            self._bodies[rule, start] = ends
        return [] if self.exhausted else self._bodies[rule, start].get(end, [])

    def has_body(self, rule: int, start: int, end: int) -> bool:
        return bool(self._traces(rule, start, end))

    def holds(self, rule: int, start: int, end: int) -> bool:
        result = self._routes.rules[rule].result
        for trace in self._ways(rule, start, end):
            if result is None or result(trace.bindings) is not None:
                if not self.exhausted:
                    self._upheld[rule, start, end] = trace
                return not self.exhausted
        return False

    def _ways(self, rule: int, start: int, end: int) -> Iterator[Trace]:
        bodies, contexts = self._traces(rule, start, end), self._routes.of(rule)[1]
        if not contexts:
            return iter(bodies)
        return (way for body in bodies for way in self._around(contexts, start, end, body, self._step))

    def results(self, rule: int, start: int, end: int) -> Iterator[Any]:
        """What a candidate comes to in each of the ways that it matches, the preferred one first."""
        result = self._routes.rules[rule].result
        assert result is not None
        if not self._routes.rules[rule].binds:
            yield result(())
            return
        if upheld := self._upheld.get((rule, start, end)):
            yield result(upheld.bindings)
        for trace in self._ways(rule, start, end):
            if (upheld is None or trace.bindings != upheld.bindings) and (found := result(trace.bindings)) is not None:
                yield found

    def trace(self, rule: int, start: int, end: int) -> Trace:
        """The variables and captures of a match that the matcher chose."""
        if (rule, start, end) in self._upheld:
            return self._upheld[rule, start, end]

        def inside(at: int, backwards: bool) -> Iterable[Edge]:
            return self._edges(at, backwards) if at < end else ()

        body, contexts = self._routes.of(rule)
        found = next(trace for at, trace in body.follow(start, Trace(()), inside, self._routes.bind) if at == end)
        capturing = [(context, route) for context, route in contexts if route.captures]
        return next(self._around(capturing, start, end, found, self._step), found)

    def _around(
        self, contexts: Sequence[tuple[Context, Route]], start: int, end: int, trace: Trace, spend: Callable[[], bool]
    ) -> Iterator[Trace]:
        if not contexts:
            yield trace
            return
        (context, route), rest = contexts[0], contexts[1:]
        if not (context.binds or route.captures):
            yield from self._around(rest, start, end, trace, spend)  # The automaton has decided it.
            return
        found = self._occurrences(context, route, start if context.left else end, trace, spend)
        if not context.negated:
            for extended in found:
                yield from self._around(rest, start, end, extended, spend)
        elif next(found, None) is None:
            yield from self._around(rest, start, end, trace, spend)

    def _occurrences(
        self, context: Context, route: Route, at: int, trace: Trace, spend: Callable[[], bool]
    ) -> Iterator[Trace]:
        """Each way that a context fits, the nearest to `at` first; or, anywhere in the unit, in reading order."""
        if context.reach is Reach.UNIT:
            at = self._length + 1 if context.left else -1
        starts = range(at, -1, -1) if context.left else range(at, self._length + 1)
        for start in starts[:1] if context.reach is Reach.NEXT else starts:
            for _, extended in route.follow(start, trace, self._edges, self._routes.bind, spend, self._enter):
                yield extended
            if self.exhausted:
                return

"""Follow one rule through a candidate match, for its variables and its captures."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from clarkpy.matching.automata import Positions
from clarkpy.matching.patterns import Context, Pattern, Rule

#: The steps that rules with variables may take in a unit: this many, and `WORK_PER_ITEM` for each item.
WORK_PER_UNIT = 1_000_000
WORK_PER_ITEM = 50


class Edge(NamedTuple):
    """One reading of the items from `start` to `end`."""

    start: int
    end: int
    tests: frozenset[int]
    value: Any


class Trace(NamedTuple):
    """The values of the variables, and the captured edges as a linked list, last first."""

    bindings: Any
    names: tuple[str, ...] = ()
    edge: Edge | None = None
    before: Trace | None = None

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
#: The ways in which a test extends some bindings on a value that has passed its filter.
Bind = Callable[[Hashable, Any, Any], Iterable[Hashable]]


class Route:
    """One pattern, ready to be followed in one direction."""

    def __init__(self, pattern: Pattern, number: Callable[[Hashable], int], backwards: bool = False) -> None:
        self._backwards = backwards
        self._positions = Positions(number, backwards)
        self._positions.add(pattern, self._positions.add_root(), 0)
        self.captures = any(self._positions.captures)

    def follow(
        self, at: int, trace: Trace, edges: Edges, bind: Bind, spend: Callable[[], bool] = lambda: True
    ) -> Iterator[tuple[int, Trace]]:
        """Each boundary where the pattern can end, with its trace. Greedy repetition comes first."""
        positions, backwards = self._positions, self._backwards
        waiting = [(0, at, trace, False)]
        seen = set()
        while waiting and spend():
            position, at, trace, is_end = waiting.pop()
            if is_end:
                yield at, trace
                continue
            if (position, at, trace.bindings) in seen:
                continue
            seen.add((position, at, trace.bindings))
            moves = []
            offered = list(edges(at, backwards)) if positions.follow[position] else []
            for target in chain.from_iterable(positions.follow[position]):
                names = positions.captures[target]
                for edge in offered:
                    if positions.tests[target] in edge.tests:
                        for bindings in bind(positions.steps[target], edge.value, trace.bindings):
                            extended = (
                                Trace(bindings, names, edge, trace) if names else trace._replace(bindings=bindings)
                            )
                            moves.append((target, edge.start if backwards else edge.end, extended, False))
            if position in positions.labels:
                moves.append((position, at, trace, True))
            waiting += reversed(moves)


class Routes:
    """The routes of a grammar's rules, each built when a match first needs it."""

    def __init__(self, rules: Sequence[Rule], number: Callable[[Hashable], int], bind: Bind) -> None:
        self.rules = rules
        self.bind = bind
        self._number = number
        self._routes: dict[int, tuple[Route, list[tuple[Context, Route]]]] = {}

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

    def __init__(self, routes: Routes, edges: Edges, length: int) -> None:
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
        self.spend(1)
        return not self.exhausted

    def _traces(self, rule: int, start: int, end: int) -> list[Trace]:
        if (rule, start) not in self._bodies:
            ends: dict[int, list[Trace]] = {}
            for at, trace in self._routes.of(rule)[0].follow(
                start, Trace(()), self._edges, self._routes.bind, self._step
            ):
                ends.setdefault(at, []).append(trace)
            self._bodies[rule, start] = ends
        return [] if self.exhausted else self._bodies[rule, start].get(end, [])

    def has_body(self, rule: int, start: int, end: int) -> bool:
        return bool(self._traces(rule, start, end))

    def holds(self, rule: int, start: int, end: int) -> bool:
        for body in self._traces(rule, start, end):
            for trace in self._around(self._routes.of(rule)[1], start, end, body, self._step):
                if not self.exhausted:
                    self._upheld[rule, start, end] = trace
                return not self.exhausted
        return False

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
        found = route.follow(start if context.left else end, trace, self._edges, self._routes.bind, spend)
        if not context.negated:
            for _, extended in found:
                yield from self._around(rest, start, end, extended, spend)
        elif next(found, None) is None:
            yield from self._around(rest, start, end, trace, spend)

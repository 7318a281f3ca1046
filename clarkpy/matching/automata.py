"""Position automata, and the DFA that is built from one as the text asks for its states.

The construction is that of Glushkov, "The abstract theory of automata".
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import chain
from typing import Any

from clarkpy.matching.patterns import Call, Capture, Choice, Pattern, Repeat, Series, Step, tests_in

#: A DFA forgets what it has built once it has this many transitions, or this many positions in its states.
TRANSITION_LIMIT = 300_000
POSITION_LIMIT = 5_000_000
#: A group of more targets than this has a table of its own.
_LARGE = 64

CALL = -2
_NO_POSITIONS: frozenset[int] = frozenset()

_Moves = dict[int, list[int]]
_Ends = tuple[list[int], list[int], bool]


class Symbol:
    """All that a position offers: the tests that its item passes, and those of longer edges with their lengths."""

    __slots__ = ("longer", "tests")

    def __init__(self, tests: frozenset[int], longer: frozenset[tuple[int, int]] = frozenset()) -> None:
        self.tests = tests
        self.longer = longer


class Symbols(dict[tuple[frozenset[int], frozenset[tuple[int, int]]], Symbol]):
    """One object for equal symbols, so that a transition is found by identity."""

    def __missing__(self, key: tuple[frozenset[int], frozenset[tuple[int, int]]]) -> Symbol:
        self[key] = symbol = Symbol(*key)
        return symbol

    def of(self, tests: frozenset[int]) -> Symbol:
        return self[tests, frozenset()]


class Positions:
    """An automaton with a position for each step of its patterns, and roots from which those start."""

    def __init__(self, number: Callable[[Hashable], int], backwards: bool = False, calls: bool = False) -> None:
        """With `calls`, a call is one position, whose test is `CALL`. Otherwise its routine is written out."""
        self._calls = calls
        self._is_recursing = False
        self._number = number
        self._backwards = backwards
        self.steps: list[Hashable] = []
        self.tests: list[int] = []
        self.captures: list[tuple[str, ...]] = []
        #: In order of preference: a repetition goes round again before it ends. Positions share
        #: their groups of targets, or one word list after another would cost the product of their sizes.
        self.follow: list[list[list[int]]] = []
        #: The patterns that may end at each position.
        self.labels: dict[int, list[int]] = {}

    def add_root(self) -> int:
        root = self._position(None, -1, ())
        self.follow[root].append([])
        return root

    def add(self, pattern: Pattern, root: int, label: int) -> None:
        first, last, optional = self._build(pattern, ())
        self.follow[root][0] += first
        for position in [*last, root] if optional else last:
            self.labels.setdefault(position, []).append(label)

    def _position(self, step: Hashable, test: int, captures: tuple[str, ...]) -> int:
        self.steps.append(step)
        self.tests.append(test)
        self.captures.append(captures)
        self.follow.append([])
        return len(self.tests) - 1

    def _build(self, pattern: Pattern, captures: tuple[str, ...]) -> _Ends:
        """The positions that can come first and last in a pattern, and whether it matches nothing too."""
        if isinstance(pattern, Step):
            position = self._position(pattern.test, self._number(pattern.test), captures)
            return [position], [position], False
        if isinstance(pattern, Call):
            return self._call(pattern, captures)
        if isinstance(pattern, Capture):
            return self._build(pattern.part, (*captures, pattern.name))
        if isinstance(pattern, Choice):
            ends = [self._build(part, captures) for part in pattern.parts]
            return [p for e in ends for p in e[0]], [p for e in ends for p in e[1]], any(e[2] for e in ends)
        if isinstance(pattern, Series):
            parts = pattern.parts[::-1] if self._backwards else pattern.parts
            return self._chain(self._build(part, captures) for part in parts)
        return self._repeat(pattern, captures)

    def _call(self, call: Call, captures: tuple[str, ...]) -> _Ends:
        if self._calls:
            position = self._position(call, CALL, captures)
            return [position], [position], False
        routine, was_recursing = call.routine, self._is_recursing
        if routine.recursive and was_recursing:
            # No automaton can count, so this one lets any of the routine's steps pass, and tracing decides.
            steps = Choice(tuple(map(Step, dict.fromkeys(tests_in(routine.body)))))
            return self._repeat(Repeat(steps, 0, None), captures)
        self._is_recursing |= routine.recursive
        ends = self._build(routine.body, captures)
        self._is_recursing = was_recursing
        return ends

    def _chain(self, parts: Iterable[_Ends]) -> _Ends:
        first: list[int] = []
        last: list[int] = []
        optional = True
        for part_first, part_last, part_optional in parts:
            for position in last:
                self.follow[position].append(part_first)
            first = first + part_first if optional else first
            last = last + part_last if part_optional else part_last
            optional = optional and part_optional
        return first, last, optional

    def _repeat(self, pattern: Repeat, captures: tuple[str, ...]) -> _Ends:
        count = max(pattern.least, 1) if pattern.most is None else pattern.most
        copies = [self._build(pattern.part, captures) for _ in range(count)]
        if pattern.most is None:
            for position in copies[-1][1]:
                self.follow[position].append(copies[-1][0])
        # Nested as x(x(x)?)?, so that each optional copy leads only to the next.
        rest: _Ends = [], [], True
        for copy in reversed(copies[pattern.least :]):
            rest = *self._chain([copy, rest])[:2], True
        return self._chain([*copies[: pattern.least], rest])


class State(dict[Symbol, "State | None"]):
    """A set of positions, and a table of the transitions found so far. None is the dead state."""

    __slots__ = ("_dfa", "accepts", "moves", "positions", "tables", "waiting", "wanted")

    def __init__(self, dfa: Dfa, positions: frozenset[int], accepts: tuple[int, ...]) -> None:
        self._dfa = dfa
        self.positions = positions
        self.accepts = accepts
        self.tables: list[_Moves] | None = None
        #: The tests in each table, and the transitions by those of them that a symbol passes.
        self.wanted: list[frozenset[int]] = []
        self.moves: dict[Hashable, State | None] = {}
        #: The positions that are in the next state whatever is read.
        self.waiting: frozenset[int] = _NO_POSITIONS

    def __missing__(self, symbol: Symbol) -> State | None:
        self[symbol] = target = self._dfa.step(self, symbol)
        return target


class Dfa:
    """Reads one symbol for each item.

    A position reached over an edge of several items waits in the state, and counts down until its
    edge ends. The scan therefore needs no second loop for gazetteer entries.
    """

    def __init__(self, positions: Positions, restart: frozenset[int] = frozenset()) -> None:
        self._positions = positions
        self._restart = restart
        self._count = len(positions.tests)
        self._states: dict[frozenset[int], State] = {}
        self._large: dict[int, tuple[_Moves, frozenset[int]]] = {}
        self._transitions = self._size = 0

    def state(self, positions: frozenset[int]) -> State:
        state = self._states.get(positions)
        if state is None:
            labels = self._positions.labels
            accepts = sorted(set(chain.from_iterable(filter(None, map(labels.get, positions)))))
            state = self._states[positions] = State(self, positions, tuple(accepts))
            self._size += len(positions)
        return state

    def step(self, state: State, symbol: Symbol) -> State | None:
        self._transitions += 1
        if self._transitions > TRANSITION_LIMIT or self._size > POSITION_LIMIT:
            self._forget()
        count = self._count
        if state.tables is None:
            # A scan or a caller may have kept this state from before the last forgetting.
            self._states.setdefault(state.positions, state)
            reached, state.waiting = state.positions, self._restart
            if max(reached, default=0) >= count:
                state.waiting |= {position - count for position in reached if position >= count}
                reached = frozenset(position for position in reached if position < count)
            state.tables, state.wanted = self._tables(reached)
        # Most symbols differ only in tests that do not matter here.
        key: Any = symbol.longer, *map(symbol.tests.intersection, state.wanted)
        if key in state.moves:
            return state.moves[key]
        targets: list[int] = []
        for at, table in enumerate(state.tables, 1):
            for test in key[at]:
                targets += table[test]
            for test, length in symbol.longer:
                if test in table:
                    targets += [position + (length - 1) * count for position in table[test]]
        target = state.moves[key] = self.state(state.waiting.union(targets)) if targets or state.waiting else None
        return target

    def _forget(self) -> None:
        for state in self._states.values():
            state.clear()
            state.tables, state.moves = None, {}
        self._states = {}
        self._transitions = self._size = 0

    def _tables(self, positions: frozenset[int]) -> tuple[list[_Moves], list[frozenset[int]]]:
        """The moves out of a state by test. A large group of targets has one table for all the states that hold it."""
        follow = self._positions.follow
        small: list[int] = []
        tables, wanted = [], []
        for key, group in {id(group): group for position in positions for group in follow[position]}.items():
            if len(group) <= _LARGE:
                small += group
                continue
            if key not in self._large:
                self._large[key] = (moves := self._moves(group)), frozenset(moves)
            tables.append(self._large[key][0])
            wanted.append(self._large[key][1])
        if small:
            tables.append(moves := self._moves(set(small)))
            wanted.append(frozenset(moves))
        return tables, wanted

    def _moves(self, targets: Iterable[int]) -> _Moves:
        moves: _Moves = {}
        tests = self._positions.tests
        for target in targets:
            if (test := tests[target]) in moves:
                moves[test].append(target)
            else:
                moves[test] = [target]
        return moves

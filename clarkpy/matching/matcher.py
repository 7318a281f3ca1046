"""Choose the matches of a set of rules in a unit, in time that is linear in its length.

Failures are remembered by state and position, as in Reps, "'Maximal-munch' tokenization in linear time".
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from itertools import accumulate, chain, compress
from operator import getitem
from typing import Any, NamedTuple, Protocol

from clarkpy.matching.automata import Dfa, Positions, State, Symbol, Symbols
from clarkpy.matching.memo import Memo
from clarkpy.matching.patterns import EDGE, Choice, Context, Mode, Pattern, Reach, Rule

#: Start, end, and the rule's index.
Match = tuple[int, int, int]
#: An edge over several items: start, length, and the tests that it passes.
LongEdge = tuple[int, int, frozenset[int]]

#: A scan that reads no more than this past its last match is cheaper to repeat than to remember.
_SHORT = 16
#: What is remembered of positions that the scan has left behind is dropped once there is this much more.
_STALE = 50_000
_Conditions = frozenset[tuple[int, bool]]
#: The ends of a rule's bodies in rising order, as a linked list: the first, the last, and the rest.
_Ends = tuple[int, int, "_Ends | None"]
#: For each rule, where its bodies end if the scan goes on.
_Future = dict[int, _Ends]
_NOTHING: _Future = {}


class Judge(Protocol):
    """Decides the candidates of rules that bind variables. See `tracing.Tracer`."""

    exhausted: bool

    def spend(self, work: int) -> None: ...

    def note_ties(self, start: int, end: int, rules: list[int]) -> None: ...

    def has_body(self, rule: int, start: int, end: int) -> bool: ...

    def holds(self, rule: int, start: int, end: int) -> bool: ...


class _Held(NamedTuple):
    """The contexts that hold at a boundary, as a state would give them if it knew of the distant ones."""

    accepts: tuple[int, ...]


_Holding = Sequence[State | _Held]
#: The symbols and the long edges of a unit, from left to right.
_Unit = tuple[list[Symbol], Sequence[LongEdge]]


class _Contexts:
    """The contexts on one side, all decided in one pass from that side."""

    def __init__(self, number: Callable[[Hashable], int], backwards: bool) -> None:
        self.positions = Positions(number, backwards)
        self._root = self.positions.add_root()
        self.numbers: dict[tuple[Pattern, Reach], int] = {}
        self._start: State | None = None
        #: Distant contexts are kept out of the automaton's states, which would double in number with each.
        self._distant: set[int] = set()
        self._unit_wide: set[int] = set()
        self._carried = Memo(self._carry)

    def add(self, context: Context) -> int:
        if (key := (context.pattern, context.reach)) not in self.numbers:
            number = self.numbers[key] = len(self.numbers)
            self.positions.add(context.pattern, self._root, number)
            if context.reach is not Reach.NEXT:
                self._distant.add(number)
            if context.reach is Reach.UNIT:
                self._unit_wide.add(number)
        return self.numbers[key]

    def _carry(self, key: tuple[_Held, tuple[int, ...]]) -> _Held:
        """From what held at one boundary and what ends at the next: what holds there."""
        return _Held(tuple(sorted(self._distant.intersection(key[0].accepts).union(key[1]))))

    def holding(self, symbols: list[Symbol], edge: Symbol, last: int) -> _Holding:
        """What accepts the contexts that hold at each boundary between items, at least up to the `last`."""
        if self._start is None:
            root = frozenset({self._root})
            self._start = Dfa(self.positions, restart=root).state(root)
        read: list[Any] = symbols if self._unit_wide else symbols[:last]
        # The root is in every state, so none is dead.
        first: Any = self._start[edge]
        states: list[Any] = list(accumulate(read, getitem, initial=first))
        if not self._distant:
            return states
        ending = [state.accepts for state in states]
        held = _Held(tuple(sorted(self._unit_wide.intersection(chain(*ending, states[-1][edge].accepts)))))
        return [(held := self._carried[held, accepts]) for accepts in ending]


class _Futures(dict[frozenset[int], dict[int, _Future]]):
    """By state and position, what a scan from there finds.

    A table for each state, rather than one of pairs, is read in rising order, and so stays in the processor's cache.
    """

    def __init__(self) -> None:
        self._room = _STALE

    def __missing__(self, positions: frozenset[int]) -> dict[int, _Future]:
        self[positions] = {}
        return self[positions]

    def _make_room(self, start: int, needed: int) -> None:
        if self._room < 0:
            kept = {key: {at: future for at, future in table.items() if at >= start} for key, table in self.items()}
            self.clear()
            self.update((key, table) for key, table in kept.items() if table)
            self._room = _STALE + sum(map(len, self.values()))
        self._room -= needed

    def note_failure(self, state: State | None, symbols: list[Symbol], start: int, at: int, end: int) -> None:
        """The scan from `start` was in this state `at` its last match, and went on in vain until `end`."""
        self._make_room(start, end - at)
        while state is not None and at + 1 < end:
            state, at = state[symbols[at]], at + 1
            if state is not None:
                self[state.positions][at] = _NOTHING

    def of(self, state: State | None, symbols: list[Symbol], start: int) -> _Future:
        path, at = [], start
        while state is not None and at not in self.get(state.positions, ()):
            path.append(state)
            state, at = state[symbols[at]], at + 1
        future = _NOTHING if state is None else self[state.positions][at]
        if is_long := len(path) > _SHORT:
            self._make_room(start, len(path))
        for state in reversed(path):
            at -= 1
            if state.accepts:
                future = future | {r: (at, future[r][1] if r in future else at, future.get(r)) for r in state.accepts}
            if is_long:
                self[state.positions][at] = future
        return future


class Matcher:
    """Inside, rules are numbered by rank: the higher priority first, then the earlier rule."""

    def __init__(
        self,
        rules: Sequence[Rule],
        number: Callable[[Hashable], int],
        mode: Mode = Mode.ANY_DOWN,
        backwards: bool = False,
    ) -> None:
        self._rules, self._number = rules, number
        self._mode = mode
        self._backwards = backwards
        self.symbols = Symbols()
        self._edge = self.symbols.of(frozenset({number(EDGE)}))
        self._order = sorted(range(len(rules)), key=lambda index: -rules[index].priority)
        self._binds = [rules[index].binds for index in self._order]
        self._behind, self._ahead = _Contexts(number, backwards), _Contexts(number, not backwards)
        self._needs_ahead: list[_Conditions] = []
        self._roots: dict[_Conditions, int] = {}
        positions = Positions(number, backwards)
        for rank, index in enumerate(self._order):
            # The automaton sees a variable as a wildcard, so it would refuse too much under a negation.
            contexts = [context for context in rules[index].contexts if not (context.negated and context.binds)]
            behind = frozenset((self._behind.add(c), c.negated) for c in contexts if c.left != backwards)
            self._needs_ahead.append(
                frozenset((self._ahead.add(c), c.negated) for c in contexts if c.left == backwards)
            )
            if behind not in self._roots:
                self._roots[behind] = positions.add_root()
            positions.add(rules[index].body, self._roots[behind], rank)
        #: All the tests that it asks of a symbol.
        self.tests = frozenset(chain(positions.tests, self._behind.positions.tests, self._ahead.positions.tests))
        self._dfa = Dfa(positions)
        self._starts = Memo(self._start)
        self._allowed = Memo(self._allow)
        self._looks_ahead = Memo[tuple[int, ...], bool](lambda ranks: any(self._needs_ahead[r] for r in ranks))
        self._first = frozenset(
            positions.tests[at] for root in self._roots.values() for at in positions.follow[root][0]
        )
        self._opens = Memo(self._may_open).__getitem__
        self._is_upwards, self._is_any = mode is Mode.ANY_UP, mode in (Mode.ANY_DOWN, Mode.ANY_UP)

    def without(self, dropped: Collection[int]) -> Matcher:
        """One that reads the same symbols, and in which the rules at these indices match nothing."""
        rules = [Rule(Choice(())) if index in dropped else rule for index, rule in enumerate(self._rules)]
        matcher = Matcher(rules, self._number, self._mode, self._backwards)
        matcher.symbols = self.symbols
        return matcher

    def _start(self, behind: tuple[int, ...]) -> State:
        return self._dfa.state(frozenset(root for needs, root in self._roots.items() if _met(needs, behind)))

    def _allow(self, key: tuple[tuple[int, ...], tuple[int, ...]]) -> tuple[int, ...]:
        return tuple(rank for rank in key[0] if _met(self._needs_ahead[rank], key[1]))

    def _may_open(self, symbol: Symbol) -> bool:
        return not self._first.isdisjoint(chain(symbol.tests, (test for test, _ in symbol.longer)))

    def matches(self, symbols: list[Symbol], edges: Sequence[LongEdge] = (), judge: Judge | None = None) -> list[Match]:
        """The matches from left to right. `judge` is needed if any rule binds variables."""
        count = len(symbols)
        along = self._oriented(symbols, edges, self._backwards) if edges or self._backwards else symbols
        openings = list(compress(range(count), map(self._opens, along)))
        if not openings:
            return []
        behind = self._behind.holding(along, self._edge, openings[-1]) if self._behind.numbers else None
        scan = self._scan_any if self._is_any else self._scan_extremes
        found = scan([*along, self._edge], openings, behind, (symbols, edges), judge)
        if self._backwards:
            return [(count - end, count - start, rule) for start, end, rule in reversed(found)]
        return found

    def _ahead_of(self, start: int, unit: _Unit) -> _Holding:
        """The contexts that hold at each boundary after `start`, counted from the far end."""
        symbols = self._oriented(*unit, not self._backwards)
        return self._ahead.holding(symbols, self._edge, len(symbols) - start - 1)

    def _oriented(self, symbols: list[Symbol], edges: Sequence[LongEdge], backwards: bool) -> list[Symbol]:
        """The symbols in reading order, each long edge offered at the first of its items to be read."""
        if edges:
            symbols = symbols.copy()
            for start, length, tests in edges:
                at = start + length - 1 if backwards else start
                longer = symbols[at].longer | {(test, length) for test in tests}
                symbols[at] = self.symbols[symbols[at].tests, longer]
        return symbols[::-1] if backwards else symbols

    def _span(self, start: int, end: int, count: int) -> tuple[int, int]:
        return (count - end, count - start) if self._backwards else (start, end)

    def _scan_any(
        self, symbols: list[Symbol], openings: list[int], behind: _Holding | None, unit: _Unit, judge: Judge | None
    ) -> list[Match]:
        """The longest, or the shortest, body whose contexts hold."""
        found: list[Match] = []
        candidates: list[tuple[int, tuple[int, ...]]] = []
        failures = ahead = None
        upwards, starts, has_ahead = self._is_upwards, self._starts, bool(self._ahead.numbers)
        first = starts[()]
        reached, count = 0, len(symbols) - 1
        for start in openings:
            if start < reached:
                continue
            state = (first if behind is None else starts[behind[start].accepts])[symbols[start]]
            if state is None:
                continue
            end = last_end = start + 1
            last_state, best = state, None
            while state is not None:
                if ranks := state.accepts:
                    if has_ahead and self._looks_ahead[ranks]:
                        ahead = ahead or self._ahead_of(start, unit)
                        ranks = self._allowed[ranks, ahead[count - end].accepts]
                    if judge is not None and judge.exhausted:
                        ranks = self._unbound(ranks)
                    if ranks:
                        last_state, last_end, best = state, end, ranks
                        if judge is not None:
                            candidates.append((end, ranks))
                        if upwards and (judge is None or self._unbound(ranks)):
                            break
                if failures and end in failures.get(state.positions, ()):
                    break
                state = state[symbols[end]]
                end += 1
            if end - last_end > _SHORT:
                failures = failures or _Futures()
                failures.note_failure(last_state, symbols, start, last_end, end)
            if best is None:
                continue
            if judge is None:
                found.append((start, last_end, self._order[best[0]]))
                reached = last_end
                continue
            match = self._first_upheld(start, candidates if upwards else candidates[::-1], count, judge)
            judge.spend(last_end - (match[1] if match else start))
            candidates = []
            if match is not None:
                found.append(match)
                reached = match[1]
        return found

    def _unbound(self, ranks: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(rank for rank in ranks if not self._binds[rank])

    def _first_upheld(
        self, start: int, candidates: list[tuple[int, tuple[int, ...]]], count: int, judge: Judge
    ) -> Match | None:
        for end, ranks in candidates:
            for rank in ranks:
                if not self._binds[rank] or judge.holds(self._order[rank], *self._span(start, end, count)):
                    if rank != ranks[-1]:
                        judge.note_ties(*self._span(start, end, count), [self._order[r] for r in ranks if r > rank])
                    return start, end, self._order[rank]
        return None

    def _scan_extremes(
        self, symbols: list[Symbol], openings: list[int], behind: _Holding | None, unit: _Unit, judge: Judge | None
    ) -> list[Match]:
        """Each rule offers only its longest, or shortest, body, and is out if the context fails there."""
        found: list[Match] = []
        futures = _Futures()
        sign = -1 if self._mode is Mode.LONGEST else 1
        count = len(symbols) - 1
        ahead = self._ahead_of(openings[0], unit) if self._ahead.numbers else None
        for start in openings:
            if found and start < found[-1][1]:
                continue
            if (state := self._starts[() if behind is None else behind[start].accepts][symbols[start]]) is None:
                continue
            offers = []
            for rank, ends in futures.of(state, symbols, start + 1).items():
                end: int | None = ends[1] if sign < 0 else ends[0]
                if judge is not None and self._binds[rank]:
                    end = self._extreme_upheld(self._order[rank], start, ends, count, judge)
                if end is not None and (ahead is None or _met(self._needs_ahead[rank], ahead[count - end].accepts)):
                    offers.append((sign * end, rank))
            if offers:
                signed, rank = min(offers)
                found.append((start, abs(signed), self._order[rank]))
                if judge is not None:
                    tied = [self._order[other] for length, other in sorted(offers)[1:] if length == signed]
                    judge.note_ties(*self._span(start, abs(signed), count), tied)
        return found

    def _extreme_upheld(self, rule: int, start: int, ends: _Ends | None, count: int, judge: Judge) -> int | None:
        candidates = []
        while ends is not None and not judge.exhausted:
            candidates.append(ends[0])
            ends = ends[2]
        judge.spend(len(candidates))
        for end in reversed(candidates) if self._mode is Mode.LONGEST else candidates:
            if judge.has_body(rule, *(span := self._span(start, end, count))):
                return end if judge.holds(rule, *span) else None
        return None


def _met(needs: _Conditions, holding: tuple[int, ...]) -> bool:
    return all((context in holding) != negated for context, negated in needs)

"""Find the rules that can never win, because wherever they match, a preferred rule does too.

A rule's position automaton is walked beside the subset automaton of all the rules, as in the usual test for the
inclusion of regular languages. Where the walk cannot show that a rule always loses, it is not reported.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass

from clarkpy.matching.automata import Positions
from clarkpy.matching.implication import beginnings_in, required_beginnings
from clarkpy.matching.memo import Memo
from clarkpy.matching.patterns import EDGE, Context, Mode, Reach, Rule, Series, Step, tests_in

#: The most pairs of states that are looked at for one rule.
_MOST_STATES = 5_000


@dataclass(frozen=True)
class Defeat:
    #: The indices of the rules that take all its matches between them.
    winners: tuple[int, ...]
    #: Whether some of those win by their length, and not by priority or order.
    by_length: bool


class _Moves:
    """A group of positions, indexed so that a grammar of many literals costs no more than their number."""

    def __init__(self, positions: Iterable[int], steps: Sequence[Hashable]) -> None:
        self._general: list[int] = []
        self._by_beginning = defaultdict[str, list[int]](list)
        for position in positions:
            if (words := required_beginnings(steps[position])) is None:
                self._general.append(position)
            for word in words or ():
                self._by_beginning[word].append(position)

    def candidates(self, test: Hashable) -> set[int]:
        words = beginnings_in(test) if self._by_beginning else ()
        return {*self._general, *(position for word in words for position in self._by_beginning.get(word, ()))}


class Rivalry:
    def __init__(
        self,
        rules: Sequence[Rule],
        mode: Mode,
        backwards: bool,
        implies: Callable[[Hashable, Hashable], bool],
        shares_ties: bool = False,
    ) -> None:
        """With `shares_ties`, a rule that loses only by its order still adds to the result."""
        self._rules, self._mode, self._backwards, self._shares_ties = rules, mode, backwards, shares_ties
        self._implies = implies
        self._all = Positions(lambda _: 0, backwards)
        self._root = self._all.add_root()
        for index, rule in enumerate(rules):
            if not rule.binds:
                self._all.add(rule.body, self._root, index)
        self._moves: dict[int, _Moves] = {}
        self._step = Memo(self._targets)

    def defeat(self, index: int) -> Defeat | None:
        rule = self._rules[index]
        found = self._walk(index, rule)
        ahead = [c for c in rule.contexts if c.left == self._backwards and not c.negated and c.reach is Reach.NEXT]
        if found or self._mode not in (Mode.ANY_DOWN, Mode.LONGEST):
            return found
        # A rival that reads on through the rule's context is longer.
        for context in ahead:
            if EDGE not in tests_in(context.pattern) and not matches_empty(Rule(context.pattern)):
                parts = (context.pattern, rule.body) if self._backwards else (rule.body, context.pattern)
                found = found or self._walk(index, Rule(Series(parts)))
        return found

    def _walk(self, index: int, rule: Rule) -> Defeat | None:
        """`rule` is that at `index`, or else its body with the context that follows."""
        is_extended, stops_early = rule is not self._rules[index], self._mode in (Mode.ANY_UP, Mode.SHORTEST)
        own = Positions(lambda _: 0, self._backwards)
        own.add(rule.body, root := own.add_root(), 0)
        winners, by_length = set[int](), is_extended
        seen = {(root, frozenset({self._root}))}
        waiting = list(seen)
        while waiting:
            position, state = waiting.pop()
            if position != root:
                ending = sorted({other for p in state for other in self._all.labels.get(p, ())} - {index})
                if position in own.labels:
                    beating = (o for o in ending if self._is_free(o, index, not is_extended))
                    if (winner := next((o for o in beating if is_extended or self._precedes(o, index)), None)) is None:
                        return None
                    winners.add(winner)
                if stops_early and (shorter := [o for o in ending if self._is_free(o, index, False)]):
                    by_length |= position not in own.labels
                    winners.update(shorter[:1] if position not in own.labels else ())
                    continue
            for target in (target for group in own.follow[position] for target in group):
                if not (following := self._step[state, own.steps[target]]) or len(seen) > _MOST_STATES:
                    return None
                if (pair := (target, following)) not in seen:
                    seen.add(pair)
                    waiting.append(pair)
        return Defeat(tuple(sorted(winners)), by_length) if winners else None

    def _targets(self, key: tuple[frozenset[int], Hashable]) -> frozenset[int]:
        """Where the rules surely get to, over any item that passes the test."""
        (state, test), steps = key, self._all.steps
        candidates: set[int] = set()
        for group in (group for position in state for group in self._all.follow[position]):
            if id(group) not in self._moves:
                self._moves[id(group)] = _Moves(group, steps)
            candidates |= self._moves[id(group)].candidates(test)
        return frozenset(position for position in candidates if self._implies(test, steps[position]))

    def _precedes(self, other: int, index: int) -> bool:
        lead = self._rules[other].priority - self._rules[index].priority
        return lead > 0 or (lead == 0 and other < index and not self._shares_ties)

    def _is_free(self, other: int, index: int, ends_alike: bool) -> bool:
        """Whether the other's contexts hold wherever the rule's do. One ahead holds only at the end of the body."""
        same_end = ends_alike and self._mode in (Mode.ANY_DOWN, Mode.ANY_UP)
        return all(
            (same_end or wide.left != self._backwards or wide.reach is Reach.UNIT)
            and any(self._entails(narrow, wide) for narrow in self._rules[index].contexts)
            for wide in self._rules[other].contexts
        )

    def _entails(self, narrow: Context, wide: Context) -> bool:
        if narrow.binds or (narrow.left, narrow.negated, narrow.reach) != (wide.left, wide.negated, wide.reach):
            return False
        one, other = (wide.pattern, narrow.pattern) if wide.negated else (narrow.pattern, wide.pattern)
        if isinstance(one, Step) and isinstance(other, Step):
            return self._implies(one.test, other.test)
        return one == other


def matches_empty(rule: Rule) -> bool:
    positions = Positions(lambda _: 0)
    positions.add(rule.body, root := positions.add_root(), 0)
    return root in positions.labels

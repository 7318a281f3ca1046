"""A compiled grammar: it finds the matches among some items, and changes nothing."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from copy import copy
from functools import partial
from itertools import islice
from operator import itemgetter
from typing import Any, NamedTuple

from clarkpy.document.items import PUNCTUATION, Item, Token, text_of, tokens_in
from clarkpy.matching.automata import Symbol
from clarkpy.matching.binding import Binder
from clarkpy.matching.classifier import Classifier, Numbering
from clarkpy.matching.matcher import LongEdge, Match, Matcher
from clarkpy.matching.memo import Memo
from clarkpy.matching.patterns import tests_in
from clarkpy.matching.spellings import Spellings
from clarkpy.matching.tracing import Bind, Edges, Routes, Tracer
from clarkpy.notations.ruleset import WHOLE, Production, RuleSet
from clarkpy.stages.likenesses import Likenesses, Sights
from clarkpy.stages.outputs import Filler, Sign
from clarkpy.stages.values import Evaluate, Values
from clarkpy.stages.words import Words

_SPACE = Token(" ", " ", PUNCTUATION, " ", 0, 0, None)
_ONLY_WHOLE = frozenset({WHOLE})
_EDGE = itemgetter(0)


#: A match: its place among the items, its rule, and what it captured, if the rule's markup needs that.
Found = tuple[int, int, Production, Filler | Sign | None]
#: The most ways in which one rule's match is looked at for alternatives.
_MOST_WAYS = 64


class Scene(NamedTuple):
    """All that one search goes by, and what it chooses. Positions count `seen`, unless `places` maps them."""

    items: Sequence[Item]
    seen: Sequence[Item]
    #: The place of each seen item among all the items; -1 for white space.
    places: Sequence[int]
    #: Of each item: `Value`s, or the attributes of its readings, or feature structures.
    readings: list[list[Any]]
    long_edges: list[LongEdge]
    edges: Edges
    numbers: Mapping[Hashable, int]
    bind: Bind
    text: Callable[[int, int], str]
    matches: list[Match]


def _no_xpath(*_: object) -> list[str]:
    return []


class Engine:
    def __init__(self, rules: RuleSet, classes: frozenset[str] = frozenset(), shared: Likenesses | None = None) -> None:
        """The grammars of a cascade test each spelling and sort each item once, through what is `shared`."""
        self.rules = rules
        compiled = [production.rule for production in rules.productions]
        self._binds = rules.signs is not None or any(rule.binds for rule in compiled)
        self._captures = any(production.output.references for production in rules.productions)
        if shared is None or rules.normal or rules.transfer or self._binds:
            shared = Likenesses(Spellings(rules.normal), exact=self._binds)
        self.likenesses = shared
        tokenizer = rules.tokenizer
        classifier: Numbering
        bind: Bind
        if rules.signs is None:
            classifier = keys = Classifier(
                lambda name: tokenizer.category(name) if name in tokenizer else None, shared.spellings
            )
            bind = Binder(keys).bind
        else:
            from clarkpy.matching.readings import ReadingTests
            from clarkpy.stages.readings import Readings

            classifier = tests = ReadingTests(rules.signs.hierarchy, rules.signs.hierarchy.types["morph"])
            bind = tests.bind
        self._matcher = Matcher(compiled, classifier.number, rules.mode, rules.backwards)
        # By identity, since hashing a whole description costs more than putting it to an item.
        self._asked = {id(test): classifier.number(test) for test in (rules.inside, rules.absorbs) if test is not None}
        for rule in compiled:
            for context in rule.contexts if rule.binds else ():
                for test in tests_in(context.pattern):
                    classifier.number(test)
        self._hidden = frozenset(map(classifier.number, rules.hidden))
        self._routes = Routes(compiled, classifier.number, bind)
        # Items that differ only in the parts of a description share a symbol, and so the automata's transitions.
        symbols, wanted = self._matcher.symbols, self._matcher.tests.union(self._hidden, self._asked.values())
        self.words = Words(rules.transfer, keys, self._matcher.symbols) if rules.transfer else None
        # Each of the three has signatures of its own kind, which only pass through here.
        self._values: Any = self.words or (
            Values(rules, keys, lambda tests: symbols.of(tests & wanted), classes, shared)
            if rules.signs is None
            else Readings(rules.signs, tokenizer, tests, self._matcher.symbols)
        )
        self._look = self._values.look if isinstance(self._values, Values) else self._look_anew
        self._reduced = Memo[frozenset[int], Matcher](self._matcher.without, 1)
        self.classes = classes
        self._numbers = classifier.numbers
        self.tests = list(classifier.numbers)
        #: Whether the last search gave up on the rules with variables.
        self.exhausted = False

    def without(self, names: frozenset[str]) -> Engine:
        """An engine in which the rules of these names match nothing, though others may still call them."""
        productions = self.rules.productions if names else ()
        if not (dropped := frozenset(at for at, rule in enumerate(productions) if rule.name in names)):
            return self
        engine = copy(self)
        engine._matcher = self._reduced[dropped]
        return engine

    def passing(self, items: Sequence[Item], test: Hashable, evaluate: Evaluate = _no_xpath) -> list[bool]:
        """Which items pass one of the grammar's tests, such as `inside` or `absorbs`."""
        signatures, symbols, _ = self._look(items, evaluate)
        if (number := self._asked.get(id(test))) is None:
            number = self._numbers[test]
            if isinstance(self._values, Values):
                return [self._values.passes(signature, number) for signature in signatures]
        return [number in symbol.tests for symbol in symbols]

    def _look_anew(
        self, items: Sequence[Item], evaluate: Evaluate, sights: Sights | None = None
    ) -> tuple[Any, list[Symbol], list[tuple[LongEdge, Any]]]:
        signatures = self._values.signatures(items, evaluate)
        return signatures, self._values.symbols(signatures), self._values.long_edges(items)

    def _tracer(self, seen: Sequence[Item], signatures: Any, long_edges: list[tuple[LongEdge, Any]]) -> Tracer:
        return Tracer(self._routes, self._values.edges(signatures, long_edges), len(seen), partial(_text, seen))

    def find(
        self,
        items: Sequence[Item],
        evaluate: Evaluate = _no_xpath,
        hides: Callable[[Item], bool] | None = None,
        sights: Sights | None = None,
    ) -> list[Found]:
        """`sights` holds what earlier grammars saw of lists of items, none of which has changed since."""
        seen, places = items, None
        if self._hidden or hides or self.rules.spaces:
            (seen, places), sights = self._visible(items, evaluate, hides), None
        signatures, symbols, long_edges = self._look(seen, evaluate, sights)
        tracer = self._tracer(seen, signatures, long_edges) if self._binds else None
        longer = list(map(_EDGE, long_edges)) if long_edges else ()
        matches = self._matcher.matches(symbols, longer, tracer)
        productions = self.rules.productions
        if tracer is None and not (matches and (self._captures or places is not None)):
            self.exhausted = False
            return [(start, end, productions[index], None) for start, end, index in matches] if matches else []
        found: list[Found] = []
        for start, end, index in matches:
            production = productions[index]
            filler: Filler | Sign | None = None
            first, last = start, end
            if places is not None:
                if not (real := [place for place in places[start:end] if place >= 0]):
                    continue
                first, last = real[0], real[-1] + 1
            if tracer is not None and self.rules.signs is not None:
                filler = self._sign(tracer, index, start, end, places, first)
            elif references := production.output.references:
                variables = {}
                captures: dict[str, Sequence[Sequence[Item]]] = {WHOLE: list(zip(items[first:last]))}
                if references != _ONLY_WHOLE or long_edges:
                    tracer = tracer or self._tracer(seen, signatures, long_edges)
                    trace = tracer.trace(index, start, end)
                    variables = dict(trace.bindings)
                    for name, edges in trace.captures().items():
                        captures[name] = [kept for e in edges if (kept := _real(seen[max(e.start, 0) : e.end]))]
                    if (start, end - start) in {edge[:2] for edge in longer}:
                        captures[WHOLE] = [list(items[first:last])]
                filler = Filler(captures, variables)
            found.append((first, last, production, filler))
        # Captures in contexts draw on the same bound as variables.
        self.exhausted = tracer is not None and (tracer.exhausted or tracer.is_too_deep)
        return found

    def scene(self, items: Sequence[Item], evaluate: Evaluate, hides: Callable[[Item], bool] | None) -> Scene:
        """What `find` goes by, for an explanation."""
        values = self._values
        seen, places = self._visible(items, evaluate, hides)
        signatures, symbols, long_edges = self._look(seen, evaluate)
        edges, longer = values.edges(signatures, long_edges), list(map(_EDGE, long_edges))
        text = partial(_text, seen)
        tracer = Tracer(self._routes, edges, len(seen), text) if self._binds else None
        matches = self._matcher.matches(symbols, longer, tracer)
        readings = list(map(values.shown, items, self._look(items, evaluate)[0]))
        return Scene(items, seen, places, readings, longer, edges, self._numbers, self._routes.bind, text, matches)

    def _sign(self, tracer: Tracer, index: int, start: int, end: int, places: list[int] | None, first: int) -> Sign:
        """What a rule over feature structures writes, with the outputs of equal matches as alternatives."""
        signs, productions = self.rules.signs, self.rules.productions
        assert signs is not None
        results = tracer.results(index, start, end)
        output, span = next(results)
        if output is None:
            return Sign(0, 0, "", {}, [])
        outputs = [output]
        if signs.keeps_alternatives:
            priority = productions[index].rule.priority
            tied = [rule for rule in tracer.ties.get((start, end), ()) if productions[rule].rule.priority == priority]
            for ways in (results, *(tracer.results(rule, start, end) for rule in tied)):
                for other, its_span in islice(ways, _MOST_WAYS):
                    if other is not None and (its_span or (start, end)) == (span or (start, end)):
                        outputs.append(other)
        start, end = span or (start, end)
        start, end = (start, end) if places is None else (places[start], places[end - 1] + 1)
        return Sign(start - first, end - first, *signs.markup.write(outputs))

    def _visible(
        self, items: Sequence[Item], evaluate: Evaluate, hides: Callable[[Item], bool] | None
    ) -> tuple[list[Item], list[int]]:
        """The items that the rules see, and the place of each among all the items; -1 for white space."""
        seen: list[Item] = []
        places: list[int] = []
        symbols = self._look(items, evaluate)[1]
        for place, item in enumerate(items):
            if self._hidden.isdisjoint(symbols[place].tests) and not (hides and hides(item)):
                seen.append(item)
                places.append(place)
            if self.rules.spaces and place + 1 < len(items) and any(token.space for token in item.tokens()[-1:]):
                seen.append(_SPACE)
                places.append(-1)
        return seen, places


def _text(items: Sequence[Item], start: int, end: int) -> str:
    return text_of(tokens_in(items[max(start, 0) : end]))


def _real(items: Sequence[Item]) -> list[Item]:
    return [item for item in items if item is not _SPACE]

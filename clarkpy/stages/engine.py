"""A compiled grammar: it finds the matches among some items, and changes nothing."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

from clarkpy.document.items import PUNCTUATION, Item, Token
from clarkpy.matching.binding import Binder
from clarkpy.matching.classifier import Classifier
from clarkpy.matching.matcher import Matcher
from clarkpy.matching.patterns import tests_in
from clarkpy.matching.tracing import Routes, Tracer
from clarkpy.notations.ruleset import WHOLE, Production, RuleSet
from clarkpy.stages.outputs import Filler
from clarkpy.stages.values import Evaluate, Values

_SPACE = Token(" ", " ", PUNCTUATION, " ", 0, 0, None)


#: A match: its place among the items, its rule, and what it captured, if the rule's markup needs that.
Found = tuple[int, int, Production, Filler | None]


def _no_xpath(*_: object) -> list[str]:
    return []


class Engine:
    def __init__(self, rules: RuleSet, classes: frozenset[str] = frozenset()) -> None:
        self.rules = rules
        tokenizer = rules.tokenizer
        classifier = Classifier(lambda name: tokenizer.category(name) if name in tokenizer else None, rules.normal)
        compiled = [production.rule for production in rules.productions]
        self._matcher = Matcher(compiled, classifier.number, rules.mode, rules.backwards)
        for test in (rules.inside, rules.absorbs):
            if test is not None:
                classifier.number(test)
        for rule in compiled:
            for context in rule.contexts if rule.binds else ():
                for test in tests_in(context.pattern):
                    classifier.number(test)
        self._hidden = frozenset(map(classifier.number, rules.hidden))
        self._routes = Routes(compiled, classifier.number, Binder(classifier).bind)
        self._binds = any(rule.binds for rule in compiled)
        self._values = Values(rules, classifier, self._matcher.symbols, classes)
        self.tests = list(classifier.numbers)
        #: Whether the last search gave up on the rules with variables.
        self.exhausted = False

    def passing(self, items: Sequence[Item], test: Hashable, evaluate: Evaluate = _no_xpath) -> list[bool]:
        """Which items pass the grammar's `inside` or `absorbs` test."""
        values = self._values
        return [values.passes(symbol, test) for symbol in values.symbols(values.signatures(items, evaluate))]

    def find(
        self, items: Sequence[Item], evaluate: Evaluate = _no_xpath, hides: Callable[[Item], bool] | None = None
    ) -> list[Found]:
        values, productions = self._values, self.rules.productions
        seen, places = items, None
        if self._hidden or hides or self.rules.spaces:
            seen, places = self._visible(items, evaluate, hides)
        signatures = values.signatures(seen, evaluate)
        long_edges = values.long_edges(seen)
        tracer = Tracer(self._routes, values.edges(signatures, long_edges), len(seen)) if self._binds else None
        matches = self._matcher.matches(values.symbols(signatures), [edge for edge, _ in long_edges], tracer)
        found: list[Found] = []
        for start, end, index in matches:
            production, filler = productions[index], None
            first, last = start, end
            if places is not None:
                if not (real := [place for place in places[start:end] if place >= 0]):
                    continue
                first, last = real[0], real[-1] + 1
            if references := production.output.references:
                captures, variables = {WHOLE: [[item] for item in items[first:last]]}, {}
                if references != {WHOLE} or long_edges:
                    tracer = tracer or Tracer(self._routes, values.edges(signatures, long_edges), len(seen))
                    trace = tracer.trace(index, start, end)
                    variables = dict(trace.bindings)
                    for name, edges in trace.captures().items():
                        captures[name] = [kept for e in edges if (kept := _real(seen[max(e.start, 0) : e.end]))]
                    if any(edge[:2] == (start, end - start) for edge, _ in long_edges):
                        captures[WHOLE] = [list(items[first:last])]
                filler = Filler(captures, variables)
            found.append((first, last, production, filler))
        # Captures in contexts draw on the same bound as variables.
        self.exhausted = tracer is not None and tracer.exhausted
        return found

    def _visible(
        self, items: Sequence[Item], evaluate: Evaluate, hides: Callable[[Item], bool] | None
    ) -> tuple[list[Item], list[int]]:
        """The items that the rules see, and the place of each among all the items; -1 for white space."""
        seen: list[Item] = []
        places: list[int] = []
        symbols = self._values.symbols(self._values.signatures(items, evaluate))
        for place, item in enumerate(items):
            if self._hidden.isdisjoint(symbols[place].tests) and not (hides and hides(item)):
                seen.append(item)
                places.append(place)
            if self.rules.spaces and place + 1 < len(items) and any(token.space for token in item.tokens()[-1:]):
                seen.append(_SPACE)
                places.append(-1)
        return seen, places


def _real(items: Sequence[Item]) -> list[Item]:
    return [item for item in items if item is not _SPACE]

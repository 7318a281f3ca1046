"""Give values to the variables in token descriptions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator

from clarkpy.matching.classifier import Classifier
from clarkpy.matching.descriptions import (
    All,
    Form,
    Keys,
    Not,
    OneOf,
    Value,
    Variable,
    Wildcard,
    compile_regex,
    source_of,
    variables_in,
)
from clarkpy.matching.memo import Memo
from clarkpy.matching.tracing import Edge, Route, Trace

#: Pairs of a variable and its value, sorted.
Bindings = tuple[tuple[str, str], ...]
_Key = tuple[str, frozenset[str]]


class Binder:
    def __init__(self, classifier: Classifier) -> None:
        self._classifier = classifier
        # Tests are found by identity here: hashing a whole description at each step would cost more than the step.
        self._binds: dict[int, bool] = {}
        self._routes = Memo[Keys, Route](lambda test: Route(test.pattern, classifier.keys.number))
        self._results: dict[tuple[int, Value, Bindings], list[Bindings]] = {}

    def bind(self, test: Hashable, edge: Edge, bindings: Bindings) -> Iterable[Bindings]:
        """The ways in which a test that has passed as a filter extends the bindings."""
        if id(test) not in self._binds:
            self._binds[id(test)] = bool(variables_in(test))
        if not self._binds[id(test)]:
            return (bindings,)
        value: Value = edge.value
        key = id(test), value, bindings
        if key not in self._results:
            if len(self._results) > 300_000:
                self._results.clear()
            self._results[key] = list(dict.fromkeys(self._item(test, value, bindings)))
        return self._results[key]

    def _item(self, test: Hashable, value: Value, bindings: Bindings) -> Iterable[Bindings]:
        classifier = self._classifier
        if classifier.numbers[test] not in classifier.passed(value):
            return ()
        if not variables_in(test):
            return (bindings,)
        if isinstance(test, Form):
            return self._key(test.test, (value.form or "", value.classes), bindings)
        if isinstance(test, Keys):
            return self._keys(test, value, bindings)
        return _combination(test, bindings, lambda inner, bound: self._item(inner, value, bound))

    def _keys(self, test: Keys, value: Value, bindings: Bindings) -> Iterator[Bindings]:
        symbols = self._classifier.key_symbols(value)

        def edges(at: int, _: bool) -> Iterator[Edge]:
            if at < len(symbols):
                yield Edge(at, at + 1, symbols[at].tests, (value.keys[at], frozenset() if at else value.classes))

        def bind(inner: Hashable, edge: Edge, bound: Bindings) -> Iterable[Bindings]:
            return self._key(inner, edge.value, bound)

        for end, trace in self._routes[test].follow(0, Trace(bindings), edges, bind):
            if end == len(symbols):
                yield trace.bindings

    def _key(self, test: Hashable, key: _Key, bindings: Bindings) -> Iterable[Bindings]:
        tests = self._classifier.keys
        if tests.numbers[test] not in tests.symbol(*key).tests:
            return ()
        if not variables_in(test):
            return (bindings,)
        if isinstance(test, Wildcard):
            text = tests.spellings.spelling(key[0])
            return _divisions(test, text.casefold() if test.folded else text, bindings)
        return _combination(test, bindings, lambda inner, bound: self._key(inner, key, bound))


def _combination(
    test: Hashable, bindings: Bindings, bind: Callable[[Hashable, Bindings], Iterable[Bindings]]
) -> list[Bindings]:
    if isinstance(test, Not):
        return [] if list(bind(test.test, bindings)) else [bindings]
    if isinstance(test, OneOf):
        return [bound for inner in test.tests for bound in bind(inner, bindings)]
    found = [bindings]
    for inner in test.tests if isinstance(test, All) else ():
        found = [bound for earlier in found for bound in bind(inner, earlier)]
    return found


def _divisions(test: Wildcard, text: str, bindings: Bindings) -> list[Bindings]:
    """Each way of sharing the text out among the parts, longer values first."""
    reached = [(0, bindings)]
    for part in test.parts:
        following: dict[tuple[int, Bindings], None] = {}
        for at, bound in reached:
            known = (
                dict(bound).get(part.name) if isinstance(part, Variable) else part if isinstance(part, str) else None
            )
            if known is not None:
                known = known.casefold() if test.folded else known
                if text.startswith(known, at):
                    following[at + len(known), bound] = None
                continue
            expression = compile_regex(source_of(part), test.folded)
            for end in range(len(text), at - 1, -1):
                if expression.fullmatch(text[at:end]):
                    new = ((part.name, text[at:end]),) if isinstance(part, Variable) else ()
                    following[end, tuple(sorted(bound + new))] = None
        reached = list(following)
    return [bound for at, bound in reached if at == len(text)]

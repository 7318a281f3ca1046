"""The right side of a rule: its functional operators, and the output that it builds from the coreferences."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial
from inspect import Signature, signature
from typing import NamedTuple

import regex

from clarkpy.errors import DocumentError, nearest
from clarkpy.features.bindings import MOST_VALUES, NAME_SPAN, SUBJECT, Bindings, collected, merged
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type
from clarkpy.features.unification import unify
from clarkpy.matching.memo import Memo
from clarkpy.notations.usercode import describe
from clarkpy.notations.xtdl.operators import ON_TEXTS, Argument, Operator, conc_with_blanks
from clarkpy.notations.xtdl.syntax import RuleSyntax, Syntax
from clarkpy.notations.xtdl.terms import Terms, string_of

_Evaluate = Callable[[dict[str, Structure]], Argument]


class Result(NamedTuple):
    #: None for a rule that writes nothing.
    output: Structure | None
    #: The span of `@name(…)`.
    name: tuple[int, int] | None


def is_dummy(rule: RuleSyntax) -> bool:
    return rule.output is None or (rule.output.kind == "name" and rule.output.text.lower() == "dummy")


@cache
def _signature(operator: Operator) -> Signature:
    return signature(operator)


class Conclusion:
    def __init__(self, rule: RuleSyntax, terms: Terms, operators: Mapping[str, Operator]) -> None:
        self._terms, self._operators = terms, operators
        self._hierarchy = terms.hierarchy
        self._clauses, self._written = list(rule.clauses), rule.output
        self._frame: Structure | None = None
        #: The coreferences in the output, each with the type that its place allows.
        self.uses: list[tuple[Syntax, Type]] = []
        if rule.output is not None and not is_dummy(rule):
            self._frame = terms.output(self._without_calls(rule.output))
            self.uses = terms.uses
        self._allowed = {name.text: kind for name, kind in self.uses}
        self._steps = [(c.kind, c.text, self._evaluator(c if c.kind == "call" else c.parts[0])) for c in self._clauses]
        parts = [part for side in (rule.output, *rule.clauses) if side for part in side.walk()]
        self._collections = sorted({part.text for part in parts if part.kind == "coreference" and part.text[0] == "%"})
        self._outputs = Memo(self._output, 20_000)

    @property
    def type(self) -> Type:
        subject = self._frame and self._frame.get(SUBJECT)
        return subject.type if subject else self._hierarchy.top

    def _without_calls(self, syntax: Syntax) -> Syntax:
        """A call in the output is a coreference, and one more clause."""
        if syntax.kind != "call":
            return syntax._replace(parts=tuple(map(self._without_calls, syntax.parts)))
        self._clauses.append(syntax.made("=", syntax, text=(name := f"#({syntax.at})")))
        return syntax.made("coreference", text=name)

    def _evaluator(self, syntax: Syntax) -> _Evaluate:
        hierarchy, name = self._hierarchy, syntax.text
        if syntax.kind == "coreference":
            return partial(_look_up, hierarchy, name)
        if syntax.kind in ("string", "name"):
            text = string_of(syntax) if syntax.kind == "string" else hierarchy.name(self._terms.named(syntax))
            return partial(_constant, text)
        if syntax.kind != "call":
            raise syntax.fault("expected a string, a type, a coreference or a function")
        operator, arguments = self._operator(syntax), list(map(self._evaluator, syntax.parts))
        return partial(_call, syntax, operator, operator in ON_TEXTS, arguments)

    def _operator(self, call: Syntax) -> Operator:
        found = [operator for name, operator in self._operators.items() if name.lower() == call.text.lower()]
        if not found:
            raise call.fault(f'unknown function "{call.text}"', nearest(call.text, self._operators))
        try:
            _signature(found[-1]).bind(*call.parts)
        except TypeError:
            names = ", ".join(_signature(found[-1]).parameters)
            raise call.fault(f"wrong number of arguments for {call.text}", f"It takes: {names}.") from None
        for pattern in call.parts[1:2] if call.text.lower() in ("matches", "replace") else ():
            try:
                regex.compile(string_of(pattern) if pattern.kind == "string" else "")
            except regex.error as error:
                raise pattern.fault(f"bad regular expression: {str(error).partition(' at position')[0]}") from None
        return found[-1]

    def _with_lists(self, bindings: Bindings) -> Bindings:
        lists = [(name, collected(bindings, name)) for name in self._collections]
        return (*bindings, *[(name, self._hierarchy.list_of(members)) for name, members in lists])

    def objection(self, bindings: Bindings) -> Syntax | None:
        """The first clause that rules these bindings out, or else the output that they do not unify with."""
        if self.result(bindings) is not None:
            return None
        values = self._with_lists(bindings)
        failing = (clause for at, clause in enumerate(self._clauses, 1) if self._evaluated(values, at) is None)
        return next(failing, self._written)

    def _evaluated(self, bindings: Bindings, count: int | None = None) -> Bindings | None:
        hierarchy, values = self._hierarchy, dict(bindings)
        for kind, name, evaluate in self._steps[:count]:
            result = evaluate(values)
            if kind != "=":
                if bool(result) == (kind == "not"):
                    return None
            elif result:
                allowed = self._allowed.get(name, hierarchy.top)
                if isinstance(result, str):
                    value = Structure(hierarchy.value(result, allowed))
                elif len(result) > MOST_VALUES:
                    return None
                else:
                    value = hierarchy.list_of([Structure(member) for member in result])
                if name not in values:
                    values[name] = value
                elif (extended := merged(hierarchy, tuple(values.items()), ((name, value),))) is None:
                    return None
                else:
                    values = dict(extended)
        return tuple(sorted(values.items()))

    def shared(self, bindings: Bindings) -> Bindings | None:
        """The coreferences that a rule with no output hands back, once its operators have run."""
        found = self._evaluated(self._with_lists(bindings))
        return found and tuple([pair for pair in found if pair[0] not in self._collections])

    def result(self, bindings: Bindings) -> Result | None:
        span = None
        if bindings and bindings[-1][0] == NAME_SPAN:
            start, _, end = str(bindings[-1][1].type).partition(" ")
            bindings, span = bindings[:-1], (int(start), int(end))
        if self._collections:
            bindings = tuple([pair for pair in self._with_lists(bindings) if " " not in pair[0]])
        output = self._outputs[bindings]
        return output and Result(output[0], span)

    def _output(self, bindings: Bindings) -> tuple[Structure | None] | None:
        hierarchy = self._hierarchy
        if (values := self._evaluated(bindings)) is None:
            return None
        if self._frame is None:
            return (None,)
        used = tuple([pair for pair in values if pair[0] in self._allowed])
        whole = unify(hierarchy, self._frame, Structure(hierarchy.top, used), only=SUBJECT)
        return whole and (whole,)


# The three kinds of `_Evaluate`. They are no closures, so that a compiled grammar can be kept in the cache.
def _constant(text: str, _: dict[str, Structure]) -> Argument:
    return text


def _look_up(hierarchy: Hierarchy, name: str, values: dict[str, Structure]) -> Argument:
    value = values.get(name)
    if value is None or isinstance(value.type, str):
        return value.type if value and isinstance(value.type, str) else ""
    return list(map(hierarchy.text, value.members())) if hierarchy.is_list(value.type) else hierarchy.text(value)


def _call(
    syntax: Syntax, operator: Operator, on_texts: bool, arguments: list[_Evaluate], values: dict[str, Structure]
) -> Argument:
    given = [argument(values) for argument in arguments]
    if on_texts:
        given = [one if isinstance(one, str) else conc_with_blanks(one) for one in given]
    try:
        result = operator(*given)
    except (Exception, SystemExit) as error:
        raise DocumentError(f"the function {syntax.text} failed: {describe(error)}", syntax.place()) from error
    if isinstance(result, list | tuple):
        return list(map(str, result))
    return "" if result is None or result is False else "true" if result is True else str(result)

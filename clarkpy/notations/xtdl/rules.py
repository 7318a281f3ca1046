"""Compile the left sides of rules into the matcher's patterns, with their calls."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from clarkpy.errors import GrammarError, nearest
from clarkpy.features.bindings import NAME_SPAN, Bindings, merged, placed
from clarkpy.features.descriptions import Description
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type
from clarkpy.matching.descriptions import ANYTHING, All, Not, OneOf
from clarkpy.matching.patterns import EDGE, Call, Choice, Context, Pattern, Reach, Repeat, Routine, Rule, Series, Step
from clarkpy.notations.clark.extent import LARGEST, bounds
from clarkpy.notations.distant import DISTANT
from clarkpy.notations.passage import Passage
from clarkpy.notations.ruleset import Example
from clarkpy.notations.xtdl.calls import Calls
from clarkpy.notations.xtdl.conclusions import Conclusion, is_dummy
from clarkpy.notations.xtdl.operators import Operator
from clarkpy.notations.xtdl.syntax import CONTEXTS, RuleSyntax, Syntax
from clarkpy.notations.xtdl.terms import Terms, combined, conjuncts, coreferences, variants

_Text = Callable[[int, int], str]


@dataclass(eq=False)
class Source:
    """A rule as it stands in the grammar, and what it is compiled to."""

    syntax: RuleSyntax
    priority: int = 0
    examples: list[Example] = field(default_factory=list)
    routine: Routine = field(default_factory=lambda: Routine(Choice(())))
    #: Whether the automaton alone cannot decide its body.
    binds: bool = True
    size: int = 1
    #: The types that the left side gives to each coreference.
    uses: list[tuple[Syntax, Type]] = field(default_factory=list)


class Compiler:
    def __init__(self, named: Mapping[str, Sequence[Source]], terms: Terms, operators: Mapping[str, Operator]) -> None:
        self._named, self._terms, self._hierarchy = named, terms, terms.hierarchy
        self._descriptions: dict[object, list[tuple[Description, list[tuple[Syntax, Type]]]]] = {}
        self._uses: list[tuple[Syntax, Type]] = []
        self._binds, self._size = False, 0
        self.doubts: list[GrammarError] = []
        calls = Calls({name: [source.syntax for source in sources] for name, sources in named.items()})
        self._conclusions = {s: Conclusion(s.syntax, terms, operators) for own in named.values() for s in own}
        for name, sources in named.items():
            for source in sources:
                source.routine.shares, source.routine.recursive = is_dummy(source.syntax), name in calls.recursive
        for name in calls.order:
            for source in named[name]:
                self._uses, self._binds, self._size = source.uses, False, 0
                body = [part for part in _parts(source.syntax.pattern) if part.kind not in CONTEXTS]
                if not body:
                    raise source.syntax.name.fault("the rule has nothing but contexts")
                source.routine.body = Series(tuple(map(self._pattern, body)))
                source.binds, source.size = self._binds or bool(source.syntax.clauses), self._size
                self._check_size(source.syntax.name)

    def _check_size(self, syntax: Syntax) -> None:
        if self._size > LARGEST // 10:
            message = "the rule is too large once its counts and calls are written out"
            raise syntax.fault(message, "Write * or + for a large count; put a long list in a gazetteer.")

    def rule(self, source: Source) -> Rule:
        parts, contexts = _parts(source.syntax.pattern), []
        inner = [index for index, part in enumerate(parts) if part.kind not in CONTEXTS]
        self._uses = source.uses
        for index, part in enumerate(parts):
            if part.kind in CONTEXTS:
                word = part.kind[1:].removeprefix("not-")
                left, reach = DISTANT.get(word, (word == "after", Reach.NEXT))
                if reach is Reach.UNIT:
                    if inner[0] < index < inner[-1]:
                        raise part.fault(f"{part.kind} must stand first or last in its rule")
                elif index > inner[0] if left else index < inner[-1]:
                    raise part.fault(f"{part.kind} must stand {'first' if left else 'last'} in its rule")
                for inside in part.walk():
                    if inside.kind == "@name":
                        raise inside.fault("@name cannot stand in a context")
                self._binds, self._size = False, 0
                pattern = self._pattern(part.parts[0])
                contexts.append(Context(pattern, left, "not" in part.kind, self._binds, reach, part.parts[0]))
                self._check_size(part)
        conclusion = self._conclusions[source]
        self._check_coreferences(source, conclusion)
        binds = source.binds or any(context.binds for context in contexts) or conclusion.result(()) is None
        return Rule(
            source.routine.body, tuple(contexts), source.priority, binds, conclusion.result, conclusion.objection
        )

    def _check_coreferences(self, source: Source, conclusion: Conclusion) -> None:
        hierarchy, syntax = self._hierarchy, source.syntax
        for name, allowed in conclusion.uses:
            given = [kind for other, kind in source.uses if other.text == name.text]
            if name.text[0] == "%":
                given = [hierarchy.types["*list*"]]
            if given and not any(hierarchy.meet(kind, allowed) for kind in given):
                one, other = hierarchy.name(given[0]), hierarchy.name(allowed)
                hint = f"Write ConcWithBlanks({name.text}) for its text, or < {name.text} > for a list of it."
                raise name.fault(f"{name.text} holds {one}, but this feature holds {other}", hint)
        if is_dummy(syntax):
            return
        known = {name.text for name, _ in source.uses} | {c.text for c in syntax.clauses if c.kind == "="}
        if any(part.kind == "@seek" and not self._named[part.parts[0].text] for part in syntax.pattern.walk()):
            return  # A hook may give the value.
        wanted = [name for side in (syntax.output, *syntax.clauses) if side for name in coreferences(side)]
        for name in wanted:
            if name.text not in known and sum(other.text == name.text for other in wanted) == 1:
                self.doubts.append(name.fault(f"nothing gives {name.text} a value", nearest(name.text, known)))

    def _pattern(self, syntax: Syntax) -> Pattern:
        kind, parts = syntax.kind, syntax.parts
        if kind in ("series", "or"):
            return (Series if kind == "series" else Choice)(tuple(map(self._pattern, parts)))
        if kind == "repeated":
            least, most = bounds(Passage(syntax.text, syntax.file, syntax.at), syntax.text, 0)
            before, part = self._size, self._pattern(parts[0])
            self._size += (self._size - before) * (max(most or least, 1) - 1)
            return Repeat(part, least, most)
        if kind in ("capture", "@name"):
            return self._span(syntax)
        if kind in CONTEXTS:
            hint = "Put the rest of the rule in round brackets, if it holds a | of its own."
            raise syntax.fault(f"{kind} must stand first or last in its rule, outside all brackets", hint)
        if any(part.kind == "@seek" for part in conjuncts(syntax)):
            return self._seek(syntax)
        tests = [EDGE] if kind == "$$" else self._tests(syntax)
        self._size += len(tests)
        return Step(tests[0], syntax) if len(tests) == 1 else Choice(tuple(map(Step, tests)), syntax)

    def _span(self, syntax: Syntax) -> Pattern:
        hierarchy, name = self._hierarchy, syntax.text
        routine, self._binds = Routine(self._pattern(syntax.parts[0])), True
        self._uses.append((syntax, hierarchy.types["string"]))
        return Call(routine, partial(_with_span, hierarchy, name), syntax)

    def _seek(self, syntax: Syntax) -> Pattern:
        seek, *others = (part for part in conjuncts(syntax) if part.kind == "@seek")
        if others:
            raise others[0].fault("two calls cannot be joined by &")
        rest = syntax.made("and", *(part for part in conjuncts(syntax) if part is not seek), text="")
        return Choice(tuple(self._call(source, seek, rest) for source in self._named[seek.parts[0].text]))

    def _call(self, source: Source, seek: Syntax, rest: Syntax) -> Pattern:
        hierarchy, conclusion, routine = self._hierarchy, self._conclusions[source], source.routine
        name = source.syntax.name.text
        if any(part.kind in CONTEXTS for part in _parts(source.syntax.pattern)):
            raise seek.fault(f'the rule "{name}" has a context, so it cannot be called', "Move its body to a :/ rule.")
        if routine.shares and rest.parts:
            hint = f"Use its coreferences by their names, or write #text=@seek({name}) for its text."
            raise seek.fault(f'the rule "{name}" has no output to unify with', hint)
        self._size += source.size
        self._uses += source.uses if routine.shares and source.uses is not self._uses else []
        if routine.shares:
            self._uses += [(clause, hierarchy.top) for clause in source.syntax.clauses if clause.kind == "="]
        if not (routine.recursive or source.syntax.clauses) and (routine.shares or not (source.binds or rest.parts)):
            self._binds |= source.binds
            return routine.body
        self._binds = True
        descriptions = [] if routine.shares else self._described(rest, hierarchy.top)
        returns = partial(_shared, conclusion) if routine.shares else partial(_unified, conclusion, descriptions)
        written = seek.made("and", seek, *rest.parts, text="")
        return Call(routine, returns, written, conclusion.objection)

    def _described(self, syntax: Syntax, allowed: Type) -> list[Description]:
        key = syntax.spelling(), allowed
        if key not in self._descriptions:
            terms = self._terms
            self._descriptions[key] = [(terms.description(one, allowed), terms.uses) for one in variants(syntax)]
        for _, uses in self._descriptions[key]:
            self._uses += uses
            self._binds |= bool(uses)
        return [description for description, _ in self._descriptions[key]]

    def test(self, syntax: Syntax) -> Hashable:
        """A test on one item."""
        tests = self._tests(syntax)
        return tests[0] if len(tests) == 1 else OneOf(tuple(tests))

    def _tests(self, syntax: Syntax) -> list[Hashable]:
        if syntax.kind == "or":
            return [test for part in syntax.parts for test in self._tests(part)]
        if syntax.kind == "both":
            return [All(tuple(map(self.test, syntax.parts)))]
        if syntax.kind == "not":
            before, test = len(self._uses), self.test(syntax.parts[0])
            if found := coreferences(syntax):
                hint = "Compare the values with a predicate: where !Equal(#a, #b)."
                raise found[0].fault('a coreference cannot stand under "!"', hint)
            del self._uses[before:]
            return [Not(test)]
        if syntax.kind == "name" and syntax.text.lower() == "any":
            return [ANYTHING]
        if syntax.kind == "@seek":
            return self._sought_tests(syntax)
        top = self._hierarchy.top
        return [test for one in self._readings(syntax) for test in self._described(self._reading(one), top)]

    def _sought_tests(self, seek: Syntax) -> list[Hashable]:
        """A rule that only names a kind of item can be negated, and joined by `&&`."""
        if seek.parts[0].text not in self._named:
            raise seek.fault(f'there is no rule "{seek.parts[0].text}"', nearest(seek.parts[0].text, self._named))
        sources = self._named[seek.parts[0].text]
        if any(s.routine.recursive or s.syntax.clauses or not s.routine.shares for s in sources):
            raise seek.fault("expected a description of one item", "Only a plain rule with no output can stand here.")
        return [test for source in sources for test in self._tests(source.syntax.pattern)]

    def _readings(self, syntax: Syntax) -> list[Syntax]:
        """`(a | b) & c` is `a & c` or `b & c`."""
        if syntax.kind == "or":
            return [one for part in syntax.parts for one in self._readings(part)]
        return combined(syntax, list(map(self._readings, syntax.parts))) if syntax.kind == "and" else [syntax]

    def _reading(self, syntax: Syntax) -> Syntax:
        """A description with its short forms written out."""
        hierarchy, parts, is_spelled = self._hierarchy, list[Syntax](), False
        for part in conjuncts(syntax):
            if part.kind == "class":
                name = part.made("name", text=part.text[1:])
                is_token = hierarchy.subsumes(hierarchy.types["tokentype"], self._terms.named(name))
                parts += [part.made("name", text="token" if is_token else "gazetteer")]
                parts += [part.made("feature", name, text="TYPE")]
            elif part.kind in ("string", "regex"):
                parts.append(part.made("feature", part, text="SURFACE"))
                is_spelled = True
                if part.kind == "string" and len(part.text.split()) > 1 and syntax.kind == "string":
                    self.doubts.append(part.fault(f"{part.text} describes one token, with a space inside it"))
            elif part.kind not in ("name", "feature", "coreference"):
                raise part.fault("expected a description of one item", "!, & and && work on single items.")
            elif part.kind == "name" and hierarchy.subsumes(hierarchy.types["atom"], self._terms.named(part)):
                raise part.fault(f'no item is of the type "{part.text}"', f"For its class, write ${part.text}")
            else:
                parts.append(part)
        if is_spelled and not any(part.kind == "name" for part in parts):
            parts.append(syntax.made("name", text="token"))
        return syntax.made("and", *parts, text="")


def _parts(pattern: Syntax) -> Sequence[Syntax]:
    return pattern.parts if pattern.kind == "series" else (pattern,)


# What a call hands back. These are no closures, so that a compiled grammar can be kept in the cache.
def _with_span(
    hierarchy: Hierarchy, name: str, inner: Bindings, _: Bindings, start: int, end: int, text: _Text
) -> Iterable[Bindings]:
    if start == end:
        return (inner,)
    if name == "@name":
        return (_with_name(inner, f"{start} {end}"),)
    found = merged(hierarchy, inner, placed(((name, Structure(text(start, end))),), start, end))
    return () if found is None else (found,)


def _shared(conclusion: Conclusion, inner: Bindings, *_: object) -> Iterable[Bindings]:
    return () if (found := conclusion.shared(inner)) is None else (found,)


def _unified(
    called: Conclusion, wanted: list[Description], inner: Bindings, outer: Bindings, start: int, end: int, _: _Text
) -> Iterable[Bindings]:
    output, span = called.result(inner) or (None, None)
    for description in wanted:
        if output is not None and description.fits(output) and (new := description.bind(output)) is not None:
            found = merged(description.hierarchy, outer, placed(new, start, end) if description.collects else new)
            if found is not None:
                yield _with_name(found, f"{span[0]} {span[1]}") if span else found


def _with_name(bindings: Bindings, span: str) -> Bindings:
    """The last `@name` to end stands. Its key sorts after those of coreferences and collections."""
    return (*(bindings[:-1] if bindings and bindings[-1][0] == NAME_SPAN else bindings), (NAME_SPAN, Structure(span)))

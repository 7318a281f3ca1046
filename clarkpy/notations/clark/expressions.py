"""Turn parsed expressions into patterns over the engine's tests."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Hashable
from dataclasses import dataclass, field

import regex

from clarkpy.document.tokenizer import Tokenizer, normal_form
from clarkpy.errors import nearest
from clarkpy.matching.descriptions import (
    ANYTHING,
    All,
    Category,
    Form,
    Joker,
    Keys,
    Named,
    Not,
    OneOf,
    Regex,
    Variable,
    Wildcard,
    Words,
)
from clarkpy.matching.patterns import EDGE, Capture, Choice, Pattern, Repeat, Series, Step
from clarkpy.notations.clark.extent import Extents, counts
from clarkpy.notations.clark.written import Syntax, Written
from clarkpy.notations.passage import Passage
from clarkpy.notations.ruleset import WHOLE

_JOKERS = {"#": Joker.ANY, "%": Joker.ONE, "@": Joker.MAYBE}
_STRING_PART = re.compile(r"\^(.)|&\{([\w-]+)\}|&([A-Za-z])|([#%@])|([^#%@^&]+|&)", re.S)


@dataclass
class Scope:
    """The names that an expression can use."""

    tokenizer: Tokenizer
    #: The classes that earlier stages give.
    classes: Collection[str] = ()
    macros: dict[str, tuple[Syntax, Passage]] = field(default_factory=dict)
    #: Each list's entries, whole and cut into tokens.
    lists: dict[str, list[tuple[str, ...]]] = field(default_factory=dict)
    variables: dict[str, str] = field(default_factory=dict)
    folded: bool = False
    normal: dict[int, int] = field(default_factory=dict)
    expanded: dict[tuple[str, bool, bool], Pattern] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.extents = Extents(self.macros)


def build(syntax: Syntax, passage: Passage, scope: Scope, on_keys: bool = False) -> Pattern:
    """A pattern over items; or, inside angle brackets, over the keys of one."""
    scope.extents.check(syntax, passage)
    return _Builder(passage, scope, on_keys).pattern(syntax)


def build_test(syntax: Syntax, passage: Passage, scope: Scope, on_keys: bool = False) -> Hashable:
    scope.extents.check(syntax, passage)
    return _Builder(passage, scope, on_keys).test(syntax)


@dataclass
class _Builder:
    passage: Passage
    scope: Scope
    on_keys: bool

    def pattern(self, syntax: Syntax) -> Pattern:
        pattern = self._pattern(syntax)
        if isinstance(pattern, Step):
            return Step(pattern.test, Written(syntax, self.passage))
        return Choice(pattern.parts, Written(syntax, self.passage)) if isinstance(pattern, Choice) else pattern

    def _pattern(self, syntax: Syntax) -> Pattern:
        kind, text, parts, at = syntax
        if kind == "series":
            return Series(tuple(map(self.pattern, parts)))
        if kind == "choice":
            return self._choice([self.pattern(part) for part in parts])
        if kind == "repeated":
            return Repeat(self.pattern(parts[0]), *counts(syntax, self.passage))
        if kind == "negated":
            return Step(Not(self.test(parts[0])))
        if kind == "all":
            return Step(All(tuple(map(self.test, parts))))
        if kind == "ANY":
            return Step(ANYTHING)
        if kind == "NAME":
            return self._name(syntax)
        if kind in ("STRING", "REGEX"):
            return self._of_form(self._string(syntax) if kind == "STRING" else self._regex(syntax))
        if self.on_keys:
            what = {"captured": "a capture", "EDGE": "$$"}.get(kind, "an element")
            raise self.passage.fault(f"{what} cannot stand inside a value", at, 'A value lists keys: <$WORDc, "N#">')
        if kind == "captured":
            if (name := text[:-1].strip()) == WHOLE:
                raise self.passage.fault(f'"{WHOLE}" is the whole match', at, "Give the capture another name.")
            return Capture(name, self.pattern(parts[0]))
        if kind == "value":
            return Step(Keys(_Builder(self.passage, self.scope, True).pattern(parts[0])))
        return Step(EDGE if kind == "EDGE" else Named(self._wildcard(text[1:-1].strip(), False)))

    def test(self, syntax: Syntax) -> Hashable:
        pattern = self.pattern(syntax)
        if not isinstance(pattern, Step) or pattern.test == EDGE:
            hint = 'To rule out a sequence, put "not" before a whole context.'
            raise self.passage.fault("expected a description of one item here", syntax.at, hint)
        return pattern.test

    def _of_form(self, test: Hashable) -> Step:
        return Step(test if self.on_keys else Form(test))

    def _choice(self, parts: list[Pattern]) -> Pattern:
        """Single steps become one test, and their literals one hash lookup."""
        words: dict[bool, set[str]] = {}
        tests: list[Hashable] = []
        longer: list[Pattern] = []
        for part in parts:
            if not isinstance(part, Step) or part.test == EDGE:
                longer.append(part)
            elif isinstance(key := part.test.test if isinstance(part.test, Form) else part.test, Words):
                words.setdefault(key.folded, set()).update(key.words)
            else:
                tests.append(part.test)
        tests += [self._of_form(Words(frozenset(found), folded)).test for folded, found in words.items()]
        steps = [Step(tests[0] if len(tests) == 1 else OneOf(tuple(tests)))] if tests else []
        return Choice((*longer, *steps)) if longer else steps[0]

    def _name(self, syntax: Syntax) -> Pattern:
        name, scope = syntax.text[1:], self.scope
        if name in scope.macros or name in scope.lists:
            key = name, self.on_keys, scope.folded
            if key not in scope.expanded and name in scope.lists:
                scope.expanded[key] = self._list(scope.lists[name])
            elif key not in scope.expanded:
                definition, passage = scope.macros[name]
                scope.expanded[key] = _Builder(passage, scope, self.on_keys).pattern(definition)
            return scope.expanded[key]
        if name not in scope.tokenizer and name not in scope.classes:
            known = [*scope.macros, *scope.lists, *scope.tokenizer.categories, *scope.classes]
            hint = nearest(name, known, "$")
            if not scope.classes and not hint.startswith("Did"):
                hint += "\nIf it is a gazetteer's class, run or check the grammar through its cascade."
            raise self.passage.fault(f"unknown category or macro ${name}", syntax.at, hint)
        return self._of_form(Category(name))

    def _list(self, entries: list[tuple[str, ...]]) -> Pattern:
        """Entries share their beginnings. Inside a value, which describes one item, each entry is one key."""
        folded = self.scope.folded
        if self.on_keys:
            entries = [entry for entry in entries if len(entry) == 1]
        rests: dict[str, list[tuple[str, ...]]] = {}
        for first, *rest in entries:
            rests.setdefault(first.casefold() if folded else first, []).append(tuple(rest))
        single = self._of_form(Words(frozenset(word for word, rest in rests.items() if () in rest), folded))
        longer = [
            Series((self._of_form(Words(frozenset({word}), folded)), self._list(more)))
            for word, rest in rests.items()
            if (more := [entry for entry in rest if entry])
        ]
        return Choice((*longer, single)) if longer else single

    def _string(self, syntax: Syntax) -> Hashable:
        return self._wildcard(syntax.text.removesuffix("i")[1:-1], self.scope.folded or syntax.text[-1] == "i")

    def _wildcard(self, source: str, folded: bool) -> Words | Wildcard:
        parts: list[str | Joker | Variable] = []
        for escaped, long_name, letter, joker, plain in _STRING_PART.findall(source):
            if name := long_name or letter:
                parts.append(Variable(name, self.scope.variables.get(name, ".+")))
            elif joker:
                if not (joker == "#" and parts[-1:] == [Joker.ANY]):
                    parts.append(_JOKERS[joker])
            else:
                text = normal_form(escaped or plain).translate(self.scope.normal)
                earlier = parts.pop() if parts and isinstance(parts[-1], str) else ""
                parts.append(f"{earlier}{text.casefold() if folded else text}")
        if all(isinstance(part, str) for part in parts):
            return Words(frozenset({str(parts[0]) if parts else ""}), folded)
        return Wildcard(tuple(parts), folded)

    def _regex(self, syntax: Syntax) -> Regex:
        source = unicodedata.normalize("NFC", syntax.text.removesuffix("i")[1:-1])
        test = Regex(source, self.scope.folded or syntax.text[-1] == "i")
        try:
            _ = test.expression
        except regex.error as error:
            message = str(error).partition(" at position ")[0]
            hint = "A backslash makes the next sign plain: \\( \\[ \\*"
            at = syntax.at + 1 + (getattr(error, "pos", None) or 0)
            raise self.passage.fault(f"bad regular expression: {message}", at, hint) from None
        except (ArithmeticError, LookupError, RuntimeError, ValueError):
            # The regex package lets these out for clashing flags, huge counts and deep nesting.
            raise self.passage.fault("bad regular expression: it cannot be compiled", syntax.at) from None
        return test

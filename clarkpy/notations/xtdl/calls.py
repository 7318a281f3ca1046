"""Which rules call which: the order in which to compile them, recursion, and left recursion."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from clarkpy.errors import nearest
from clarkpy.notations.xtdl.syntax import CONTEXTS, DEEPEST, RuleSyntax, Syntax


class Calls:
    def __init__(self, rules: Mapping[str, Sequence[RuleSyntax]]) -> None:
        self._rules = rules
        self._called: dict[str, list[Syntax]] = {}
        for name, own in rules.items():
            seeks = [part.parts[0] for rule in own for part in rule.pattern.walk() if part.kind == "@seek"]
            self._called[name] = seeks
            for seek in seeks:
                if seek.text not in rules:
                    hint = f"{nearest(seek.text, rules)}\nFor a rule that may be missing, write @hook {seek.text}"
                    raise seek.fault(f'there is no rule "{seek.text}"', hint)
        #: Each rule after those that it calls, as far as recursion allows.
        self.order: dict[str, int] = {}
        for name in rules:
            self._visit(name, ())
        self.recursive = {name for name in rules if name in self._reached(name)}
        self._optional: set[str] = set()
        while (
            self.recursive
            and (found := {name for name, own in rules.items() if any(self._is_optional(rule.pattern) for rule in own)})
            != self._optional
        ):
            self._optional = found
        self._cleared: set[str] = set()
        for name in rules:
            if name in self.recursive:
                self._check_left((name,))

    def _visit(self, name: str, path: tuple[str, ...]) -> int:
        """How deep the calls under a rule go."""
        if name not in self.order and name not in path:
            depth = 0
            for seek in self._called[name]:
                depth = max(depth, self._visit(seek.text, (*path, name)) + 1 if len(path) < DEEPEST else DEEPEST + 1)
                if depth > DEEPEST:
                    raise seek.fault(f"the calls nest more than {DEEPEST} deep")
            self.order[name] = depth
        return self.order.get(name, 0)

    def _reached(self, name: str) -> set[str]:
        found, waiting = set[str](), [name]
        while waiting:
            new = {seek.text for seek in self._called[waiting.pop()]} - found
            found |= new
            waiting += new
        return found

    def _is_optional(self, syntax: Syntax) -> bool:
        """Whether it can match no item at all."""
        if syntax.kind == "@seek":
            return syntax.parts[0].text in self._optional
        if syntax.kind == "repeated" and syntax.text.strip("{ 0")[:1] in ("?", "*", ",", "}"):
            return True
        if syntax.kind in ("series", "repeated", "capture", "@name"):
            return all(map(self._is_optional, syntax.parts))
        return syntax.kind in CONTEXTS or (syntax.kind in ("or", "and") and any(map(self._is_optional, syntax.parts)))

    def _leftmost(self, syntax: Syntax) -> Iterator[Syntax]:
        if syntax.kind == "@seek":
            yield syntax.parts[0]
        for part in syntax.parts:
            yield from self._leftmost(part)
            if syntax.kind == "series" and not self._is_optional(part):
                return

    def _check_left(self, path: tuple[str, ...]) -> None:
        for rule in () if path[-1] in self._cleared else self._rules[path[-1]]:
            for seek in self._leftmost(rule.pattern):
                if seek.text in path:
                    circle = " calls ".join((*path[path.index(seek.text) :], seek.text))
                    hint = f"{circle}, before any item is read. Write the repetition with * or +."
                    raise seek.fault(f'the rule "{seek.text}" is left-recursive', hint)
                self._check_left((*path, seek.text))
        self._cleared.add(path[-1])

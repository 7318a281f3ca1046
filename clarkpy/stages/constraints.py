"""CLaRK's three kinds of constraint: on an element's content, on the number of an XPath's results, and on a value."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from lxml import etree

from clarkpy.document.items import Item, text_of
from clarkpy.document.outline import Node
from clarkpy.document.reader import read
from clarkpy.document.tags import NAME
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.document.tree import Element, Tree
from clarkpy.document.view import ANY_NAME, View
from clarkpy.document.xpath import XPath
from clarkpy.document.xpath_functions import string_of
from clarkpy.errors import GrammarError
from clarkpy.matching.patterns import Capture, Choice, Pattern, Repeat, Series, Step
from clarkpy.notations.clark.parser import parse
from clarkpy.settings import Settings
from clarkpy.stages.edit import xpath_option
from clarkpy.stages.grammar import GrammarStage
from clarkpy.wordlists import read_entries

_Breaches = Iterator[tuple[Element, str]]


class Constraint(ABC):
    OPTIONS: ClassVar[tuple[str, ...]]

    def __init__(self, table: Settings) -> None:
        table.allow(("name", "message", "select", *self.OPTIONS))
        self.select = xpath_option(table, "select")
        self._name = table.get("name", str, f"{table.path.name}:{table.place().line}")
        self._message = table.get("message", str, "")

    def faults(self, tree: Tree, view: View) -> Iterator[tuple[Node, str]]:
        for element, cause in self._breaches(self.select.select_elements(tree), tree, view):
            node = tree.nodes[element]
            message = f"<{node.tag.name}> {cause} [{self._name}]"
            yield node, f"{self._message.rstrip('.')}: {message}" if self._message else message

    @abstractmethod
    def _breaches(self, elements: Sequence[Element], tree: Tree, view: View) -> _Breaches: ...


class ContentConstraint(Constraint):
    """It is the rule `$$ : content : $$`, run on the items of each element."""

    OPTIONS = ("content", "directives")

    def __init__(self, table: Settings, tokenizer: Tokenizer, directives: str) -> None:
        super().__init__(table)
        self._content = table.require("content").strip()
        lines = f"{directives}\n{table.get('directives', str, '')}".splitlines()
        head = "".join(re.sub(r"^\s+(?=@)", "", line) + "\n" for line in lines)
        body = self._content.replace("\n", "\n ")
        try:
            rules = parse(f"{head}<x>\\w</x> -> $$ :\n {body}\n : $$", table.path.name, table.path.parent, tokenizer)
        except GrammarError as error:
            if error.file != table.path.name:
                raise
            line = (error.place.excerpt or "").strip()
            place = table.place("content" if (error.line or 0) > len(lines) else "directives")
            raise GrammarError(f"{error.message}, in {line}", place, error.hint) from None
        self._stage = GrammarStage(rules)

    def _breaches(self, elements: Sequence[Element], tree: Tree, view: View) -> _Breaches:
        rules = self._stage.rules
        view = replace(view, tokenizer=rules.tokenizer, named=self._stage.named, unlisted=frozenset({ANY_NAME}))
        reading = read(tree.source, view, [tree.nodes[element] for element in elements])
        contents = {text.node: [item for unit in text.units for item in unit.items] for text in reading.texts}
        hidden = {tree.nodes[element] for path in rules.hidden_paths for element in path.select_elements(tree)}

        def evaluate(path: XPath, item: Item) -> list[str]:
            return path.strings(tree, tree.elements[item.nodes[0]]) if item.nodes else []

        for element in elements:
            items = [item for item in contents.get(tree.nodes[element], ()) if hidden.isdisjoint(item.nodes)]
            if not (
                self._stage.engine.find(items, evaluate) if items else _may_be_empty(rules.productions[-1].rule.body)
            ):
                text = text_of(token for item in items for token in item.tokens())
                yield element, f'holds "{text[:60]}{"…" * (len(text) > 60)}", which does not match {self._content}'


def _may_be_empty(pattern: Pattern) -> bool:
    """The matcher never gives an empty match."""
    if isinstance(pattern, Series | Choice):
        return (all if isinstance(pattern, Series) else any)(map(_may_be_empty, pattern.parts))
    if isinstance(pattern, Step):
        return False
    assert isinstance(pattern, Repeat | Capture)
    return (isinstance(pattern, Repeat) and pattern.least == 0) or _may_be_empty(pattern.part)


class NumberConstraint(Constraint):
    OPTIONS = ("count", "min", "max")

    def __init__(self, table: Settings) -> None:
        super().__init__(table)
        self._count = xpath_option(table, "count")
        self._least = table.get("min", int, 0)
        self._most = table.get("max", int, 0) if "max" in table else None
        if "min" not in table and "max" not in table:
            raise GrammarError('"count" needs "min", "max" or both', table.place("count"))
        if self._most is not None and self._most < self._least:
            raise GrammarError('"max" is less than "min"', table.place("max"))

    def _breaches(self, elements: Sequence[Element], tree: Tree, view: View) -> _Breaches:
        for element in elements:
            count = len(self._count.select(tree, element))
            if count < self._least:
                yield element, f"has {count} of {self._count.expression}, and needs at least {self._least}"
            elif self._most is not None and count > self._most:
                yield element, f"has {count} of {self._count.expression}, and may have at most {self._most}"


class ValueConstraint(Constraint):
    OPTIONS = ("target", "values", "lists", "from", "separator", "required")

    def __init__(self, table: Settings) -> None:
        super().__init__(table)
        self.target = table.require("target")
        if self.target not in (".", "..", "*") and not NAME.fullmatch(self.target.removeprefix("@")):
            hint = 'Write "@attribute", "child", "." for the text, ".." for the parent or "*" for the children.'
            raise GrammarError(f'"target" cannot be "{self.target}"', table.place("target", self.target), hint)
        if not any(key in table for key in ("values", "lists", "from")):
            raise GrammarError('"target" needs "values", "lists" or "from"', table.place("target"))
        listed = (entry.text for path in table.files("lists") for entry in read_entries(path))
        self._values = frozenset(filter(None, map(_tidy, (*table.strings("values"), *listed))))
        self._from = xpath_option(table, "from") if "from" in table else None
        self._separator = table.get("separator", str, "")
        self._required = table.get("required", bool, False)

    def allowed(self, tree: Tree, element: Element) -> frozenset[str]:
        if self._from is None:
            return self._values
        return self._values.union(part for text in self._from.strings(tree, element) for part in self._parts(text))

    def _parts(self, text: str) -> list[str]:
        parts = _tidy(text).split(self._separator) if self._separator else [text]
        return list(filter(None, map(_tidy, parts)))

    def holders(self, element: Element) -> list[Element]:
        """The elements whose text is the value."""
        return [element] if self.target == "." else list(element.iterchildren("{*}" + self.target))

    def _found(self, tree: Tree, element: Element) -> list[str]:
        if self.target in ("..", "*"):
            others = element.iterchildren(etree.Element) if self.target == "*" else [element.getparent()]
            return [tree.nodes[other].tag.name for other in others if other is not None]
        if self.target.startswith("@"):
            return self._parts(tree.nodes[element].get(self.target[1:]))
        return [part for holder in self.holders(element) for part in self._parts(string_of(holder))]

    def _breaches(self, elements: Sequence[Element], tree: Tree, view: View) -> _Breaches:
        what = {".": "text", "..": "parent", "*": "child"}.get(self.target, self.target)
        for element in elements:
            found = self._found(tree, element)
            if not found and self._required:
                yield element, f"has no {what}"
            allowed = self.allowed(tree, element) if found else frozenset()
            for value in found:
                if value not in allowed:
                    listed = ", ".join(sorted(allowed)[:10]) + ", …" * (len(allowed) > 10)
                    yield element, f'has the {what} "{value}"; allowed: {listed or "nothing"}'


def _tidy(text: str) -> str:
    return " ".join(text.split())


def read_constraints(path: Path, tokenizer: Tokenizer) -> list[Constraint]:
    settings = Settings.load(path)
    settings.allow(("directives", "constraint"))
    constraints: list[Constraint] = []
    for table in settings.tables("constraint"):
        if "content" in table:
            constraints.append(ContentConstraint(table, tokenizer, settings.get("directives", str, "")))
        elif "count" in table or "target" in table:
            constraints.append(NumberConstraint(table) if "count" in table else ValueConstraint(table))
        else:
            kinds = ContentConstraint, NumberConstraint, ValueConstraint
            table.allow(["name", "message", "select", *(option for kind in kinds for option in kind.OPTIONS)])
            raise GrammarError('a constraint needs "content", "count" or "target"', table.place())
    if not constraints:
        raise GrammarError("the file has no constraint", settings.place(), "Open each with [[constraint]].")
    return constraints

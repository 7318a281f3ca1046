"""Fill a rule's return markup in from what the match captured."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from clarkpy.document.items import Features, Item, Token, key_of, text_of, tokens_in
from clarkpy.document.tags import escape_value
from clarkpy.notations.functions import FUNCTIONS
from clarkpy.notations.ruleset import TOKEN_KEYS, Call, Output, Reference, Structure, Template, Term, Wrapper


class Sign(NamedTuple):
    """The element that a rule over feature structures puts around a part of its match. A blocker's has no name."""

    start: int
    end: int
    name: str
    attributes: Mapping[str, str]
    features: list[Features]


class Filler:
    """`captures` holds the items of each captured edge: one as a rule, and more for a gazetteer entry."""

    def __init__(self, captures: Mapping[str, Sequence[Sequence[Item]]], variables: Mapping[str, str]) -> None:
        self.captures = captures
        self._variables = variables

    def term(self, term: Term) -> str:
        if isinstance(term, str):
            return term
        if isinstance(term, Call):
            return FUNCTIONS[term.function](*map(self.term, term.arguments))
        return self.value(term)

    def value(self, reference: Reference) -> str:
        edges, key = self.captures.get(reference.name), reference.key
        if not edges:
            return self._variables.get(reference.name, "")
        if key and key not in TOKEN_KEYS:
            return " ".join([found for edge in edges if (found := _feature(edge, key))])
        if key == "tag" and isinstance(last := edges[-1][-1], Token):
            return last.label
        items = [item for edge in edges for item in edge]
        return key_of(items, key) if key else text_of(tokens_in(items))

    def text(self, template: Template) -> str:
        return "".join(map(self.term, template))

    def attributes(self, wrapper: Wrapper) -> dict[str, str]:
        """An attribute that was to be filled in, and came out empty, is left out."""
        filled = ((name, self.text(template), template) for name, template in wrapper.attributes)
        return {name: value for name, value, template in filled if value or not template}

    def features(self, structure: Structure) -> Features:
        values = [
            (self.text(name), self.features(value) if isinstance(value, Structure) else self.text(value))
            for name, value in structure.values
        ]
        return Features(self.text(structure.type), [(name, value) for name, value in values if value])

    def rewriting(self, output: Output) -> list[str | None]:
        return [
            part if part is None or isinstance(part, str) else escape_value(self.term(part))
            for part in output.rewriting
        ]


def references_in(output: Output) -> list[Reference]:
    """Those on which the attributes of its elements depend."""
    terms = [term for wrapper in output.wrappers for _, template in wrapper.attributes for term in template]
    return list(dict.fromkeys(_references(terms)))


def _references(terms: Sequence[Term]) -> Iterator[Reference]:
    for term in terms:
        if isinstance(term, Call):
            yield from _references(term.arguments)
        elif isinstance(term, Reference):
            yield term


def _feature(edge: Sequence[Item], name: str) -> str:
    """An attribute of an element, a value in its `fs`, or a feature of the gazetteer entry."""
    first = edge[0]
    if len(edge) == 1 and (found := first.get(name)):
        return found
    if isinstance(first, Token):
        values = [pair for lookup in first.lookups if lookup.length == len(edge) for pair in lookup.features]
    else:
        values = [pair for features in getattr(first, "features", ()) for pair in features.values]
    return next((value for key, value in values if key == name and isinstance(value, str)), "")

"""Turn the values that stand in definitions and rules into structures and conditions, and check their types."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import product

import regex

from clarkpy.document.tokenizer import normal_form
from clarkpy.errors import nearest
from clarkpy.features.bindings import SUBJECT
from clarkpy.features.descriptions import (
    Condition,
    Description,
    Each,
    Either,
    Having,
    Matching,
    OfType,
    Spelled,
    Unlike,
)
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type, structure
from clarkpy.features.unification import expand, unify
from clarkpy.matching.descriptions import compile_regex
from clarkpy.notations.xtdl.syntax import Syntax

#: The feature of a reading that holds whatever a rule puts there.
FREE = "ID"
_MOST_VARIANTS = 1000


def string_of(syntax: Syntax) -> str:
    return re.sub(r'\\(["\\])', r"\1", syntax.text[1 : syntax.text.rindex('"')])


def conjuncts(syntax: Syntax) -> Iterator[Syntax]:
    if syntax.kind == "and":
        for part in syntax.parts:
            yield from conjuncts(part)
    else:
        yield syntax


def coreferences(syntax: Syntax) -> list[Syntax]:
    return [part for part in syntax.walk() if part.kind in ("coreference", "capture", "=")]


def variants(syntax: Syntax) -> list[Syntax]:
    """A value once for each choice that it leaves among coreferences."""
    if syntax.kind not in ("and", "or", "feature") or not coreferences(syntax):
        return [syntax]
    choices = list(map(variants, syntax.parts))
    return [one for ones in choices for one in ones] if syntax.kind == "or" else combined(syntax, choices)


def combined(syntax: Syntax, choices: Sequence[Sequence[Syntax]]) -> list[Syntax]:
    found = []
    for parts in product(*choices):
        found.append(syntax.made(syntax.kind, *parts))
        if len(found) > _MOST_VARIANTS:
            raise syntax.fault("the description leaves too many choices", "Share them among several rules.")
    return found


class Terms:
    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self._tags: dict[str, int] = {}
        #: Each coreference in the last value that was built, with the type that its place allows.
        self.uses: list[tuple[Syntax, Type]] = []

    def named(self, syntax: Syntax) -> int:
        types = self.hierarchy.types
        if (kind := types.get(syntax.text.lower())) is None:
            hint = nearest(syntax.text, [name for name in types if name[0] != '"'])
            hint += "" if hint.startswith("Did") else f'\nFor the word itself, write "{syntax.text}" in quotes.'
            raise syntax.fault(f'undefined type "{syntax.text}"', hint)
        return kind

    def type_of(self, syntax: Syntax) -> Type:
        """The type of a value, as far as it shows without its features."""
        hierarchy = self.hierarchy
        if syntax.kind == "name":
            return self.named(syntax)
        if syntax.kind == "string" and syntax.text[-1] == '"':
            return normal_form(string_of(syntax))
        if syntax.kind in ("string", "regex"):
            return hierarchy.types["string"]
        if syntax.kind == "or":
            union = 0
            for kind in map(self.type_of, syntax.parts):
                union |= hierarchy.types["string"] if isinstance(kind, str) else kind
            return union
        found: Type = hierarchy.top
        for part in syntax.parts if syntax.kind == "and" else ():
            found = self._meet(found, self.type_of(part), part, "")
        return found

    def _meet(self, allowed: Type, kind: Type, syntax: Syntax, feature: str) -> Type:
        hierarchy = self.hierarchy
        if (found := hierarchy.meet(allowed, kind)) is not None:
            return found
        one, other = (f'"{part}"' if isinstance(part, str) else hierarchy.name(part) for part in (allowed, kind))
        if not feature:
            raise syntax.fault(f"{one} and {other} have no common subtype", "For either of them, write | between them.")
        hint = None
        if isinstance(kind, str) and hierarchy.meet(allowed, hierarchy.types.get(kind.lower(), 0)):
            hint = f"Write {kind} without quotes."
        elif hierarchy.meet(allowed, hierarchy.string):
            hint = "A string stands in quotes."
        raise syntax.fault(f"{feature} holds {one}, and cannot hold {other}", hint)

    def _build(self, syntax: Syntax, allowed: Type, feature: str) -> tuple[Structure, list[Condition]]:
        """Only what the value itself says is in the structure: `allowed` serves to check it."""
        hierarchy, parts = self.hierarchy, list(conjuncts(syntax))
        own = self.type_of(syntax)
        kind = self._meet(allowed, own, syntax, feature)
        for part in parts:
            if part.kind == "feature":
                kind = own = self._having(kind, part)
        features: list[tuple[str, Structure]] = []
        conditions: list[Condition] = []
        tag = 0
        for part in parts:
            if part.kind == "feature":
                assert isinstance(kind, int)
                value, inner = self._build(part.parts[0], hierarchy.appropriate(kind, part.text)[1], part.text)
                if earlier := [known for name, known in features if name == part.text]:
                    value = self._joined(earlier[-1], value)
                features.append((part.text, value))
                conditions += [Having(part.text, condition) for condition in inner if part.text != FREE]
            elif part.kind == "coreference":
                self.uses.append((part, kind))
                if tag and part.text in self._tags:
                    self._same.append((tag, self._tags[part.text]))
                tag = tag or self._tags.get(part.text) or self._new_tag()
                self._tags.setdefault(part.text, tag)
            else:
                conditions.append(self._condition(part, kind if part.kind == "or" else allowed, feature))
        return structure(own, dict(features), tag), conditions

    def _new_tag(self) -> int:
        self._count += 1
        return self._count

    def _joined(self, one: Structure, other: Structure) -> Structure:
        """Two values of one feature are made one node."""
        one, other = (part._replace(tag=part.tag or self._new_tag()) for part in (one, other))
        self._same.append((one.tag, other.tag))
        self._extra.append(one)
        return other

    def _having(self, kind: Type, feature: Syntax) -> int:
        hierarchy = self.hierarchy
        if isinstance(kind, int) and (having := hierarchy.appropriate(kind, feature.text)[0]):
            return having
        name, known = hierarchy.name(kind), hierarchy.features(kind) if isinstance(kind, int) else []
        hint = nearest(feature.text, known) + f"\nTo declare it, write: {name} :+ [{feature.text} string]."
        if feature.text in hierarchy.declared:
            raise feature.fault(f"{name} has no feature {feature.text}", hint)
        raise feature.fault(f"undefined feature {feature.text}", hint)

    def _condition(self, syntax: Syntax, allowed: Type, feature: str) -> Condition:
        folded = syntax.text.endswith("i")
        if syntax.kind == "name":
            return OfType(self.named(syntax))
        if syntax.kind == "string":
            text = normal_form(string_of(syntax))
            return Spelled(frozenset({text.casefold() if folded else text}), folded)
        if syntax.kind == "regex":
            try:
                return Matching(compile_regex(syntax.text[1 : syntax.text.rindex("/")].replace("\\/", "/"), folded))
            except (regex.error, RecursionError, OverflowError) as error:
                raise syntax.fault(f"bad regular expression: {str(error).partition(' at position')[0]}") from None
        if syntax.kind not in ("or", "not"):
            what = {"call": "a function", "class": syntax.text}.get(syntax.kind, "this")
            raise syntax.fault(f"{what} cannot stand here", "Functions belong in the output, or after where.")
        if found := coreferences(syntax):
            raise found[0].fault(f'a coreference cannot stand under "{"!" if syntax.kind == "not" else "|"}" here')
        inner = [self._build(part, allowed, feature)[1] for part in syntax.parts]
        choices = [one[0] if len(one) == 1 else Each(tuple(one)) for one in inner]
        if syntax.kind == "not":
            return Unlike(choices[0])
        spelled = [choice for choice in choices if isinstance(choice, Spelled)]
        if len(spelled) == len(choices) and len({choice.folded for choice in spelled}) == 1:
            return Spelled(frozenset().union(*(choice.words for choice in spelled)), spelled[0].folded)
        return Either(tuple(choices))

    def _framed(self, syntax: Syntax, allowed: Type) -> tuple[Structure, list[Condition]]:
        """The value under `SUBJECT`, beside a feature for each of its coreferences."""
        self._tags, self._count, self.uses = {}, 0, []
        self._same: list[tuple[int, int]] = []
        self._extra: list[Structure] = []
        top = self.hierarchy.top
        value, conditions = self._build(syntax, allowed, "")
        features = {SUBJECT: value} | {name: Structure(top, (), tag) for name, tag in self._tags.items()}
        # Two nodes are made one by standing under one name in two structures, and tags hold only within one.
        aside = {f"={index}": part for index, part in enumerate(self._extra)}
        equal: dict[str, Structure] = {}
        for index, tags in enumerate(self._same, 1):
            for side, tag in enumerate(tags):
                aside[f"{index} {side}"], equal[f"{index} {side}"] = Structure(top, (), tag), Structure(top, (), index)
        whole = structure(top, features | {"=": structure(top, aside)})
        frame = unify(self.hierarchy, whole, structure(top, {"=": structure(top, equal)}), without="=")
        if frame is None:
            raise syntax.fault("the description contradicts itself, or contains itself")
        return frame, conditions

    def description(self, syntax: Syntax, allowed: Type) -> Description:
        frame, conditions = self._framed(syntax, allowed)
        subject = frame.get(SUBJECT)
        assert subject is not None
        conditions = [OfType(subject.type), *(c for c in conditions if not isinstance(c, OfType))]
        return Description(self.hierarchy, tuple(conditions), frame if len(frame.features) > 1 else None)

    def _definite(self, syntax: Syntax) -> Structure:
        for part in syntax.walk():
            is_open = part.kind == "or" and any(inner.kind != "name" for inner in part.parts)
            if is_open or part.kind in ("not", "regex") or (part.kind == "string" and part.text[-1] == "i"):
                hint = "Only a pattern may hold !, regular expressions, case-blind strings, or | between strings."
                raise part.fault("expected a definite value", hint)
        return self._framed(syntax, self.hierarchy.top)[0]

    def definition(self, syntax: Syntax) -> Structure:
        frame = self._definite(syntax)
        subject = unify(self.hierarchy, frame.get(SUBJECT) or frame)
        assert subject is not None
        return subject

    def output(self, syntax: Syntax) -> Structure:
        """The frame of an output, with all that its types add to it."""
        if (frame := expand(self._definite(syntax), self.hierarchy)) is None:
            raise syntax.fault("the output contradicts the definition of its type")
        features = {name: self.hierarchy.pruned(value, keeps_shared=True) for name, value in frame.features}
        return structure(frame.type, features)

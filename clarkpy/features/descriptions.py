"""Descriptions of feature structures: conditions that need no unification, and coreferences that do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import regex

from clarkpy.features.bindings import SUBJECT, Bindings
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type
from clarkpy.features.unification import may_unify, unify


@dataclass(frozen=True)
class OfType:
    type: Type


@dataclass(frozen=True)
class Spelled:
    """One of these strings. If `folded`, they are case-folded, and so is the value."""

    words: frozenset[str]
    folded: bool = False


@dataclass(frozen=True)
class Matching:
    expression: regex.Pattern[str]


@dataclass(frozen=True)
class Having:
    feature: str
    condition: Condition


@dataclass(frozen=True)
class Each:
    conditions: tuple[Condition, ...]


@dataclass(frozen=True)
class Either:
    conditions: tuple[Condition, ...]


@dataclass(frozen=True)
class Unlike:
    condition: Condition


Condition = OfType | Spelled | Matching | Having | Each | Either | Unlike


def fits(hierarchy: Hierarchy, condition: Condition, value: Structure | None, is_open: bool) -> bool:
    """`value` is None for a missing feature, which unifies with anything if the structure `is_open`."""
    if isinstance(condition, Matching):
        return value is not None and isinstance(value.type, str) and bool(condition.expression.fullmatch(value.type))
    if isinstance(condition, Unlike):
        return value is None or not fits(hierarchy, condition.condition, value, is_open)
    if isinstance(condition, Each | Either):
        results = (fits(hierarchy, inner, value, is_open) for inner in condition.conditions)
        return all(results) if isinstance(condition, Each) else any(results)
    if isinstance(condition, Having):
        return fits(hierarchy, condition.condition, value and value.get(condition.feature), is_open)
    if value is None:
        return is_open
    if isinstance(condition, OfType):
        return hierarchy.meet(condition.type, value.type) is not None
    if isinstance(value.type, str):
        return (value.type.casefold() if condition.folded else value.type) in condition.words
    return any(hierarchy.meet(word, value.type) is not None for word in condition.words)


def on_strings(hierarchy: Hierarchy, condition: Condition, is_open: bool) -> Callable[[str], object]:
    """`fits` for a value that is a string, made once, since it runs on every distinct word."""
    if isinstance(condition, Matching):
        return condition.expression.fullmatch
    if isinstance(condition, Spelled) and not condition.folded:
        return condition.words.__contains__
    if isinstance(condition, Unlike):
        inner = on_strings(hierarchy, condition.condition, is_open)
        return lambda text: not inner(text)
    return lambda text: fits(hierarchy, condition, Structure(text), is_open)


@dataclass(frozen=True, eq=False)
class Description:
    """Equal ones are one object, since a rule's tests are hashed far more often than they are made."""

    hierarchy: Hierarchy
    #: On the structure's type, and on each of its features.
    conditions: tuple[Condition, ...]
    #: The description as a structure, under `SUBJECT`, beside its coreferences. None if it has none.
    frame: Structure | None

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.frame.features if name != SUBJECT) if self.frame else ()

    @cached_property
    def collects(self) -> bool:
        return any(name[0] == "%" for name in self.names)

    @cached_property
    def _shortcuts(self) -> list[tuple[str, str, Type]] | None:
        """Each coreference with its feature and type, if each is just the whole value of one feature."""
        subject = self.frame and self.frame.get(SUBJECT)
        assert self.frame is not None and subject is not None
        shared = [(feature, value) for feature, value in subject.features if not value.is_tree()]
        features = {value.tag: feature for feature, value in shared if not value.features}
        named = [(name, value) for name, value in self.frame.features if name != SUBJECT]
        if subject.tag or not len(shared) == len(features) == len(named):
            return None
        if {value.tag for _, value in named} != features.keys():
            return None
        return [(name, features[value.tag], value.type) for name, value in named]

    def fits(self, whole: Structure) -> bool:
        return all(fits(self.hierarchy, condition, whole, True) for condition in self.conditions)

    def bind(self, whole: Structure) -> Bindings | None:
        """The values that a structure which meets the conditions gives to the coreferences."""
        hierarchy, frame = self.hierarchy, self.frame
        if frame is None:
            return ()
        if self._shortcuts is not None:
            found = []
            for name, feature, kind in self._shortcuts:
                value = whole.get(feature) or Structure(kind)
                if value.tag or value.features or not hierarchy.subsumes(kind, value.type):
                    break
                if value.type != hierarchy.top:
                    found.append((name, value))
            else:
                return tuple(found)
        given = Structure(hierarchy.top, ((SUBJECT, whole),))
        result = unify(hierarchy, frame, given, without=SUBJECT) if may_unify(hierarchy, frame, given) else None
        return result and result.features

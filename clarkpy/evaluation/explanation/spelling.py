"""Spell values, bindings and markup for a grammar's writer."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from clarkpy.document.items import Features, Phrase
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure
from clarkpy.matching.descriptions import Value
from clarkpy.notations.ruleset import RuleSet


def reading(value: Value | Structure | Mapping[str, str], rules: RuleSet) -> str:
    if isinstance(value, Value):
        keys = ", ".join(f'"{key}"' for key in value.keys)
        element = [f"<{value.names[0]}>"] if value.form is None and value.names else []
        return " ".join([*element, f"<{keys}>", *(f"${name}" for name in sorted(value.classes))])
    if isinstance(value, Structure):
        assert rules.signs is not None
        return _description(value, rules.signs.hierarchy)
    said = [(key, text) for key, text in value.items() if text and key != "orth"]
    return "<" + "; ".join(f"{key}{'~' if key == 'base' else '='}{text}" for key, text in said) + ">"


def _description(whole: Structure, hierarchy: Hierarchy) -> str:
    """Without the item's own text, which stands beside it; and with the short form of a class."""
    kind = whole.get("TYPE") if hierarchy.name(whole.type) in ("token", "gazetteer") else None
    kept = tuple(pair for pair in whole.features if pair[0] != "SURFACE" and pair[1] is not kind)
    spelled = _structure(hierarchy.pruned(whole._replace(features=kept)), hierarchy)
    return spelled if kind is None else f"${hierarchy.name(kind.type)}{spelled[len(hierarchy.name(whole.type)) :]}"


def _structure(whole: Structure, hierarchy: Hierarchy) -> str:
    if isinstance(whole.type, str):
        return f'"{whole.type}"'
    if whole.features and hierarchy.is_list(whole.type):
        return f"< {', '.join(_structure(member, hierarchy) for member in whole.members())} >"
    features = ", ".join(f"{name} {_structure(value, hierarchy)}" for name, value in whole.features)
    return hierarchy.name(whole.type) + (f" & [{features}]" if features else "")


def bindings(pairs: Any, rules: RuleSet) -> dict[str, str]:
    """The variables or coreferences that a writer has named, with their values."""
    if rules.signs is None:
        return {f"&{name}": f'"{value}"' for name, value in pairs}
    hierarchy = rules.signs.hierarchy
    named = ((name, value) for name, value in pairs if name[0] == "#" and name[1] != "(")
    return {name: _structure(hierarchy.pruned(value), hierarchy) for name, value in named}


def attributes(given: Mapping[str, str]) -> str:
    return " ".join(f'{name}="{value}"' for name, value in given.items() if name != "resp")


def attributes_of(phrase: Phrase) -> dict[str, str]:
    return {**phrase.attributes, **phrase.added}


def markup(phrase: Phrase) -> str:
    """Its start tag in plain markup, and its feature structures; or what a rewriting puts in its place."""
    if not phrase.name:
        return "".join(phrase.text if part is None else part for part in phrase.rewriting)
    tag = f"<{phrase.name} {attributes(attributes_of(phrase))}".rstrip() + ">"
    return " ".join([tag, *map(_features, phrase.features)])


def _features(features: Features) -> str:
    values = (
        f"{name} {_features(v) if isinstance(v, Features) else chr(34) + v + chr(34)}" for name, v in features.values
    )
    return f"{features.type}[{', '.join(values)}]"

"""Build the hierarchy from type definitions, which may stand in any order."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from graphlib import CycleError

from clarkpy.document.tokenizer import normal_form
from clarkpy.errors import nearest
from clarkpy.features.hierarchy import BUILT_IN, Hierarchy
from clarkpy.features.unification import constraint_of
from clarkpy.notations.xtdl.syntax import Definition, Syntax
from clarkpy.notations.xtdl.terms import Terms, conjuncts, string_of


def _key(name: Syntax) -> str:
    return f'"{normal_form(string_of(name))}"' if name.kind == "string" else name.text.lower()


def build_hierarchy(definitions: Sequence[Definition], classes: Collection[str]) -> Hierarchy:
    """Each of the `classes` of word lists that no definition names is a type under `gtype`."""
    first: dict[str, Syntax] = {}
    for name, sign, _ in definitions:
        key = _key(name)
        if key in BUILT_IN:
            raise name.fault(f'the type "{name.text}" is built in')
        if sign != ":+" and name.kind == "name" and (earlier := first.setdefault(key, name)) is not name:
            hint = f"The first definition is at {earlier.place()}. To add to it, write :+ for {sign}."
            raise name.fault(f'the type "{name.text}" is defined twice', hint)
    parents: dict[str, list[str]] = {name.lower(): ["gtype"] for name in sorted(classes) if name}
    parents |= {key: [] for key in first} | {_key(d.name): ["string"] for d in definitions if d.name.kind == "string"}
    for name, _, body in definitions:
        parts = list(conjuncts(body))
        for part in parts:
            if part.kind != "name" and (part.kind != "feature" or name.kind == "string"):
                raise part.fault("expected a supertype or [features]", "Write: name := supertype & [FEATURE value].")
        supertypes = [part for part in parts if part.kind == "name"]
        for used in (name, *supertypes):
            if _key(used) not in parents and _key(used) not in BUILT_IN:
                raise used.fault(f'undefined type "{used.text}"', nearest(used.text, [*parents, *BUILT_IN]))
        parents[_key(name)] += map(_key, supertypes)
    try:
        hierarchy = Hierarchy({key: own or ["*avm*"] for key, own in parents.items()})
    except CycleError as error:
        circle = error.args[1][::-1]
        name = next(d.name for d in definitions if _key(d.name) in circle)
        raise name.fault(f'the type "{name.text}" is its own supertype', " :< ".join(circle)) from None
    _add_features(hierarchy, definitions)
    return hierarchy


def _add_features(hierarchy: Hierarchy, definitions: Sequence[Definition]) -> None:
    terms = Terms(hierarchy)
    owned = [(d.name, [part for part in conjuncts(d.body) if part.kind == "feature"]) for d in definitions]
    for name, features in owned:
        for feature in features:
            declared = hierarchy.declared.setdefault(feature.text, [])
            declared.append((hierarchy.types[_key(name)], terms.type_of(feature.parts[0])))
    for name, features in owned:
        if features:
            own = terms.definition(name.made("and", name, *features))
            hierarchy.definitions.setdefault(hierarchy.types[_key(name)], []).append(own)
    # The most general first, so that a fault is reported where it arises.
    for name, _ in sorted(owned, key=lambda pair: -hierarchy.types[_key(pair[0])].bit_count()):
        if constraint_of(hierarchy.types[_key(name)], hierarchy) is None:
            raise name.fault(f'the features of "{name.text}" contradict those that it inherits')

"""The values of a rule's coreferences: a feature structure with a feature for each name.

Each member of a collection is a feature too, named by the collection and by the place where it was found.
"""

from __future__ import annotations

from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure
from clarkpy.features.unification import unify

Bindings = tuple[tuple[str, Structure], ...]
#: The feature under which a structure stands beside the coreferences that point into it.
SUBJECT = "."
#: The name that the span of `@name(…)` is bound to.
NAME_SPAN = "@"
#: The most members of a list, and the most values that one match binds. A longer match fails.
MOST_VALUES = 200


def merged(hierarchy: Hierarchy, old: Bindings, new: Bindings) -> Bindings | None:
    if not old or not new:
        return old or new
    if len(old) + len(new) > MOST_VALUES:
        return None
    values = dict(old)
    for name, value in new:
        known = values.setdefault(name, value)
        if value.features or value.tag:
            if known is value and value.is_tree():
                continue
        elif known is value:
            continue
        else:
            kind = hierarchy.meet(known.type, value.type)
            if kind is None:
                return None
            if kind == known.type:
                continue
            if kind == value.type and not (known.features or known.tag):
                values[name] = value
                continue
        whole = unify(hierarchy, Structure(hierarchy.top, old), Structure(hierarchy.top, new))
        return whole and whole.features
    return tuple(sorted(values.items()))


def placed(new: Bindings, start: int, end: int) -> Bindings:
    """With the place of each value that goes into a collection."""
    return tuple([(f"{name} {start + 1:09} {end}" if name[0] == "%" else name, value) for name, value in new])


def collected(bindings: Bindings, collection: str) -> list[Structure]:
    prefix = collection + " "
    return [value for name, value in bindings if name.startswith(prefix)]

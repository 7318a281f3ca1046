"""Unification, subsumption and a quick test of unifiability. A structure that would contain itself is a failure."""

from __future__ import annotations

from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type


class _ClashError(Exception):
    pass


class _Node:
    """A node while it is being unified. `forward` leads to the node that it has been merged into."""

    __slots__ = ("arcs", "forward", "frozen", "type", "visits")

    def __init__(self, kind: Type) -> None:
        self.type = kind
        self.arcs: dict[str, _Node] = {}
        self.forward: _Node | None = None
        self.frozen: Structure | None = None
        self.visits = 0


def _thaw(whole: Structure, shared: dict[int, _Node], hierarchy: Hierarchy) -> _Node:
    kind, features, tag = whole
    node = _Node(kind)
    for name, value in features:
        node.arcs[name] = _thaw(value, shared, hierarchy)
    if tag and shared.setdefault(tag, node) is not node:
        _merge(shared[tag], node, hierarchy)
    return node


def _merge(one: _Node, other: _Node, hierarchy: Hierarchy) -> None:
    waiting = [(one, other)]
    while waiting:
        one, other = waiting.pop()
        while one.forward:
            one = one.forward
        while other.forward:
            other = other.forward
        if one is other:
            continue
        kind = hierarchy.meet(one.type, other.type)
        if kind is None or (isinstance(kind, str) and (one.arcs or other.arcs)):
            raise _ClashError
        if kind != one.type and kind != other.type:
            if (constraint := constraint_of(kind, hierarchy)) is None:
                raise _ClashError
            if constraint.features:
                waiting.append((one, _thaw(constraint, {}, hierarchy)))
        one.type, other.forward = kind, one
        for name, value in other.arcs.items():
            if one.arcs.setdefault(name, value) is not value:
                waiting.append((one.arcs[name], value))


def _count(node: _Node) -> _Node:
    while node.forward:
        node = node.forward
    node.visits += 1
    if node.visits == 1 and node.arcs:
        node.arcs = {name: _count(node.arcs[name]) for name in sorted(node.arcs)}
    return node


def _freeze(node: _Node, tags: list[_Node]) -> Structure:
    if node.frozen is None:
        if not node.visits:
            raise _ClashError  # It is still being frozen, so it contains itself.
        tag = 0
        if node.visits > 1 and not isinstance(node.type, str):
            tags.append(node)
            tag = len(tags)
        node.visits = 0
        node.frozen = Structure(node.type, tuple([(name, _freeze(v, tags)) for name, v in node.arcs.items()]), tag)
    return node.frozen


def unify(
    hierarchy: Hierarchy, first: Structure, *others: Structure, without: str = "", only: str = ""
) -> Structure | None:
    """The most general structure that all of them subsume, or None; `without` one feature, or `only` the value of one.

    The nodes of one argument that have the same tag are unified too, so one argument alone gives its normal form.
    """
    try:
        root = _thaw(first, {}, hierarchy)
        for other in others:
            _merge(root, _thaw(other, {}, hierarchy), hierarchy)
        while root.forward:
            root = root.forward
        root.arcs.pop(without, None)
        return _freeze(_count(root.arcs[only] if only else root), [])
    except _ClashError:
        return None


def constraint_of(kind: Type, hierarchy: Hierarchy) -> Structure | None:
    """What the definitions of a type and of all above it say; None if they contradict each other."""
    if isinstance(kind, str):
        return Structure(kind)
    if kind not in hierarchy.expanded:
        # A type that holds a value of its own type is written out no deeper than that.
        hierarchy.expanded[kind] = Structure(kind)
        inherited = [part for owner, own in hierarchy.definitions.items() if owner & kind == kind for part in own]
        parts = [expand(part, hierarchy, root=False) for part in inherited]
        sound = [part for part in parts if part is not None]
        hierarchy.expanded[kind] = unify(hierarchy, Structure(kind), *sound) if len(sound) == len(parts) else None
    return hierarchy.expanded[kind]


def expand(whole: Structure, hierarchy: Hierarchy, root: bool = True) -> Structure | None:
    """The well-formed structure: each node has the features of its type, with values that they can hold."""

    def visit(node: _Node, own: bool) -> None:
        kind, below = node.type, list(node.arcs.values())
        if (constraint := constraint_of(kind, hierarchy) if own else Structure(kind)) is None:
            raise _ClashError
        waiting.append((node, constraint))
        for value in below:
            visit(value, True)

    waiting: list[tuple[_Node, Structure]] = []
    if (normal := unify(hierarchy, whole)) is None:
        return None
    try:
        visit(top := _thaw(normal, {}, hierarchy), root)
        for node, constraint in waiting:
            _merge(node, _thaw(constraint, {}, hierarchy), hierarchy)
        return _freeze(_count(top), [])
    except _ClashError:
        return None


def may_unify(hierarchy: Hierarchy, one: Structure, other: Structure) -> bool:
    """Copies nothing, and never refuses two that unify. It overlooks a clash that only coreferences bring about."""
    if hierarchy.meet(one.type, other.type) is None:
        return False
    return all(may_unify(hierarchy, value, found) for name, value in one.features if (found := other.get(name)))


def subsumes(hierarchy: Hierarchy, general: Structure, specific: Structure) -> bool:
    """Whether `specific` has all the information of `general`, its coreferences too."""
    images: dict[int, object] = {}

    def visit(wide: Structure, narrow: Structure, path: tuple[object, ...]) -> bool:
        # A node is known by the last tag on the way to it, and the features from there.
        path = (narrow.type, None) if isinstance(narrow.type, str) else (narrow.tag,) if narrow.tag else path
        if not hierarchy.subsumes(wide.type, narrow.type) or (wide.tag and images.setdefault(wide.tag, path) != path):
            return False
        return all((found := narrow.get(name)) and visit(value, found, (*path, name)) for name, value in wide.features)

    return visit(general, specific, ())

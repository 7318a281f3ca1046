"""Types with multiple inheritance, and the features that are appropriate to them.

A type is coded as the bit vector of itself and its subtypes, as in Aït-Kaci, Boyer, Lincoln and Nasr, "Efficient
implementation of lattice operations". The greatest lower bound is then a bitwise and, whether or not it has a name,
and a disjunction is a bitwise or. A type's own bit alone stands for exactly that type, and none of its subtypes.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter

from clarkpy.features.structures import FIRST, REST, Structure, Type

TOP = "*top*"
BUILT_IN: dict[str, Sequence[str]] = {
    TOP: (),
    "atom": (TOP,),
    "string": ("atom",),
    "*avm*": (TOP,),
    "*list*": (TOP,),
    "*cons*": ("*list*",),
    "*null*": ("*list*",),
}


class Hierarchy:
    def __init__(self, parents: Mapping[str, Sequence[str]]) -> None:
        """A name in quotes is a string with supertypes of its own. A circle raises `graphlib.CycleError`."""
        self.parents = parents = {**parents, **BUILT_IN}
        order = list(TopologicalSorter(parents).static_order())
        self.exact = {name: 1 << index for index, name in enumerate(order)}
        self.types = dict(self.exact)
        for name in reversed(order):
            for parent in parents[name]:
                self.types[parent] |= self.types[name]
        # Whatever is a kind of list may be empty or not.
        lists = self.types["*list*"] & ~(ends := self.types["*cons*"] | self.types["*null*"])
        self.types |= {name: code | ends for name, code in self.types.items() if self.exact[name] & lists}
        self.top, self.string = self.types[TOP], self.exact["string"]
        self._cons, self._null = self.types["*cons*"], self.types["*null*"]
        self._strings = {name[1:-1]: bit for name, bit in self.exact.items() if name[0] == '"'}
        self._names = {code: name for table in (self.exact, self.types) for name, code in table.items()}
        #: For each feature, the types that declare it, each with the type of its value.
        self.declared: dict[str, list[tuple[int, Type]]] = {
            FIRST: [(self._cons, self.top)],
            REST: [(self._cons, self.types["*list*"])],
        }
        #: What the definitions of each type say, beyond naming its supertypes.
        self.definitions: dict[int, list[Structure]] = {}
        #: Each type's definitions, unified with all that it inherits. `unification.expand` fills this in.
        self.expanded: dict[int, Structure | None] = {}
        self._appropriate: dict[tuple[int, str], tuple[int, Type]] = {}
        self._defaults: dict[tuple[Type, str], Type] = {}

    def meet(self, one: Type, other: Type) -> Type | None:
        """The greatest lower bound, or None."""
        if isinstance(one, str):
            if isinstance(other, str):
                return one if one == other else None
            return one if other & self._strings.get(one, self.string) else None
        return self.meet(other, one) if isinstance(other, str) else one & other or None

    def subsumes(self, general: Type, specific: Type) -> bool:
        return self.meet(general, specific) == specific

    def name(self, kind: Type) -> str:
        """A set that has no name of its own is spelled by its most general members: `acc|nom`."""
        if isinstance(kind, str):
            return kind
        if kind not in self._names:
            inside = {name: code for name, code in self.types.items() if self.exact[name] & kind}
            wider = [code for code in inside.values() if code & (code - 1)]
            tops = [name for name, code in inside.items() if not any(code != o and code & o == code for o in wider)]
            self._names[kind] = "|".join(sorted(tops))
        return self._names[kind]

    def appropriate(self, kind: int, feature: str) -> tuple[int, Type]:
        """Those of the types that have the feature, which may be none, and the type of its value there."""
        if (kind, feature) not in self._appropriate:
            declared = [(owner, value) for owner, value in self.declared.get(feature, ()) if owner & kind]
            having = possible = 0
            for owner, value in declared:
                having |= owner & kind
                possible |= self.types["string"] if isinstance(value, str) else value
            allowed: Type = possible
            for owner, value in declared:
                if owner & having == having:
                    allowed = self.meet(allowed, value) or allowed
            self._appropriate[kind, feature] = having, allowed
        return self._appropriate[kind, feature]

    def features(self, kind: int) -> list[str]:
        return [feature for feature in self.declared if self.appropriate(kind, feature)[0]]

    def default(self, kind: Type, feature: str) -> Type:
        """The value of a feature in the most general type that has it: a value that says nothing."""
        if (kind, feature) not in self._defaults:
            owners = [pair for pair in self.declared.get(feature, ()) if self.subsumes(pair[0], kind)]
            value = max(owners, key=lambda pair: pair[0].bit_count())[1] if owners else self.top
            self._defaults[kind, feature] = self.top if isinstance(value, str) else value
        return self._defaults[kind, feature]

    def pruned(self, whole: Structure, keeps_shared: bool = False) -> Structure:
        """Without the features that say nothing."""
        kept = []
        for name, value in whole.features:
            value = self.pruned(value, keeps_shared) if value.features else value
            says = value.features or name == FIRST or not self.subsumes(value.type, self.default(whole.type, name))
            if says or (keeps_shared and value.tag):
                kept.append((name, value))
        return Structure(whole.type, tuple(kept), whole.tag)

    def value(self, text: str, allowed: Type, exact: bool = False) -> Type:
        """A text as the value of a feature: the types that it names, if the feature holds no strings."""
        if self.meet(text, allowed) is not None:
            return text
        code = 0
        for name in text.lower().split("|"):
            code |= (self.exact if exact else self.types).get(name.strip(), 0)
        return self.meet(code, allowed) or text

    def list_of(self, members: Sequence[Structure]) -> Structure:
        whole = Structure(self._null)
        for member in reversed(members):
            whole = Structure(self._cons, ((FIRST, member), (REST, whole)))
        return whole

    def is_list(self, kind: Type) -> bool:
        return self.subsumes(self._cons | self._null, kind)

    def text(self, value: Structure) -> str:
        """A string; a type's name; the members of a list with blanks between them; nothing for an open value."""
        kind = value.type
        if isinstance(kind, str):
            return kind
        if kind & (self._cons | self._null | self.string):
            return " ".join(filter(None, map(self.text, value.members())))
        surface = value.get("SURFACE")
        return (surface and self.text(surface)) or self.name(kind)

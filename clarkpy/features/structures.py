"""Feature structures as values: they never change, and equal ones compare and hash alike."""

from __future__ import annotations

from typing import NamedTuple

#: A string, or a set of types as a bit vector: see `Hierarchy`.
Type = int | str
FIRST, REST = "FIRST", "REST"


class Structure(NamedTuple):
    type: Type
    #: Sorted by name.
    features: tuple[tuple[str, Structure], ...] = ()
    #: Nodes with the same tag, other than 0, are one node. Equal strings are always one, and have no tag.
    tag: int = 0

    def get(self, feature: str) -> Structure | None:
        for name, value in self.features:
            if name == feature:
                return value
        return None

    def is_tree(self) -> bool:
        return not self.tag and all(value.is_tree() for _, value in self.features)

    def members(self) -> list[Structure]:
        """Of a list."""
        found = []
        rest: Structure | None = self
        while rest is not None and (first := rest.get(FIRST)) is not None:
            found.append(first)
            rest = rest.get(REST)
        return found


def structure(kind: Type, features: dict[str, Structure], tag: int = 0) -> Structure:
    return Structure(kind, tuple(sorted(features.items())), tag)

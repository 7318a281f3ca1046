"""Find where the tags of a new element go, so that no existing element is cut."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter

from clarkpy.document.items import Piece
from clarkpy.document.outline import Node
from clarkpy.document.profile import TOKEN_ROLES, Role
from clarkpy.document.reading import Reading

_START = attrgetter("start")
_SPACE = re.compile(r"\s")


def place(element: str, content: Sequence[Piece], reading: Reading) -> list[Piece]:
    """The fewest pieces in which a new element can cover its content, each as far inside as it can be."""
    start, end = content[0][0], content[-1][1]
    around = (node for node in content[0][2].lineage() if node.inner <= start and end <= node.close)
    top = next((node for node in around if node.tag.name not in reading.profile.branches), reading.source.root)
    return _settle(element, top, content, reading)


def place_token(element: str, content: Sequence[Piece], reading: Reading) -> list[Piece]:
    """The same for a token, which leaves out the sealed elements that it cannot hold. That may be all of it."""
    held = [piece for piece in content if _holds_between(element, piece[2], piece[0], piece[1], reading)]
    return place(element, held, reading) if held else []


def _settle(element: str, node: Node, content: Sequence[Piece], reading: Reading) -> list[Piece]:
    pieces: list[Piece] = []
    may_host = node.tag.name not in reading.profile.branches
    for child, group in groupby(content, lambda piece: _child_toward(node, piece[2])):
        found = list(group)
        if child is not None:
            found = _settle(element, child, found, reading)
        if child is not None and may_host and len(found) == 1 and _can_take(element, child, found[0], reading):
            found = [(child.start, child.end, node)]
        for piece in found:
            if (
                pieces
                and piece[2] is node is pieces[-1][2]
                and _holds_between(element, node, pieces[-1][1], piece[0], reading)
            ):
                pieces[-1] = (pieces[-1][0], piece[1], node)
            else:
                pieces.append(piece)
    return pieces


def _child_toward(node: Node, inner: Node) -> Node | None:
    if inner is node:
        return None
    while inner.parent is not node and inner.parent is not None:
        inner = inner.parent
    return inner


def _can_take(element: str, child: Node, piece: Piece, reading: Reading) -> bool:
    """Whether the piece is all that is read in the child, so that the new element can hold the child whole."""
    for node in piece[2].lineage():
        extent = reading.extents.get(node)
        if extent is None or extent[0] < piece[0] or piece[1] < extent[1]:
            return False
        if reading.profile.roles.get(element) in TOKEN_ROLES and _has_space_beside(piece, node, reading):
            return False
        if node is child:
            break
    return reading.profile.holds(element, child.tag.name)


def _has_space_beside(piece: Piece, node: Node, reading: Reading) -> bool:
    """Whether a token that held this element would also hold the boundary between two words."""
    source, (start, end, _) = reading.source, piece
    if node.tag.name in reading.profile.branches:
        return False
    if _SPACE.search(source.entities.expand(source.text[node.inner : start] + source.text[end : node.close])):
        return True
    beside = (inner for inner in node.walk() if inner.end <= start or end <= inner.start)
    return any(reading.profile.role(inner) in (Role.LINE_BREAK, Role.SPACE, Role.LINE) for inner in beside)


def _holds_between(element: str, node: Node, start: int, end: int, reading: Reading) -> bool:
    """Whether the new element may hold the children that start in this stretch."""
    if node not in reading.rough:
        return True
    children = node.children
    between = children[bisect_left(children, start, key=_START) : bisect_left(children, end, key=_START)]
    return all(reading.profile.holds(element, child.tag.name) for child in between)

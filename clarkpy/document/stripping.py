"""Take out what cascades added, by their marks alone."""

from __future__ import annotations

import re

from clarkpy.document import marks
from clarkpy.document.outline import ATTRIBUTE, Node
from clarkpy.document.source import Source, Splice
from clarkpy.document.tags import REPLACING, change_attributes, remove, unwrap

ID = "xml:id"
#: Added elements whose content is ours too.
_WHOLE = frozenset({"fs", "encodingDesc", "appInfo", "application"})
_TOKENS = frozenset({"w", "pc"})
_OUR_POINTERS = re.compile(r""" ?(?<![^\s"'])#clarkpy(?:[.-][^\s"']*)?(?=[\s"'])""")


def strip_working(source: Source) -> list[Splice]:
    splices: list[Splice] = []
    for node in source.root.walk() if marks.WORKING in source.text else ():
        if marks.WORKING in node.get("resp").split():
            splices += remove(node) if node.tag.name == "fs" else unwrap(node)
    return splices


def strip_marked(source: Source) -> list[Splice]:
    """An added element to which a person gave an attribute or a pointer is theirs now: it loses only its marks."""
    if marks.ADDED not in source.text:
        return []
    added, touched = _added_elements(source.root)
    kept = _with_their_pieces({node for node in added if is_adopted(node)} | _pointed_at(source, added), added)
    splices: list[Splice] = []
    lost = {"#" + node.get(ID) for node in added if node not in kept}
    lost |= {"#" + node.get(ID) for node in touched if ID in marks.attributes_in(node.get("resp").split())}
    for node in added:
        if node in kept:
            splices += _drop_marks(node, ["corresp"] if node.get("corresp") in lost else [])
        else:
            splices += remove(node) if _is_ours_throughout(node) else unwrap(node)
    for node in touched:
        splices += _drop_marks(node, marks.attributes_in(node.get("resp").split())) + _drop_text(source, node)
    return splices


def _drop_text(source: Source, node: Node) -> list[Splice]:
    """The value that a constraint wrote into an empty element, before any white space that was there."""
    pointers = node.get("resp").split()
    if node.tag.empty or not all(map(_is_ours_throughout, node.children)):
        return []
    if marks.TEXT_IN_EMPTY in pointers:
        return [(node.inner - 1, REPLACING, node.end, "/>")]
    if marks.TEXT in pointers:
        return [(node.inner, REPLACING, node.inner + len(source.text[node.inner : node.close].rstrip()), "")]
    return []


def _added_elements(root: Node) -> tuple[list[Node], list[Node]]:
    """The elements that a cascade added, and the others that carry a mark."""
    added: list[Node] = []
    touched: list[Node] = []
    tokens_until = 0
    for node in root.walk():
        pointers = node.get("resp").split() if marks.ADDED in node.tag.source else ()
        if marks.TOKENS in pointers:
            tokens_until = max(tokens_until, node.end)
        is_token = node.start < tokens_until and node.tag.name in _TOKENS
        if is_token or marks.ADDED in pointers or marks.WORKING in pointers:
            added.append(node)
        elif any(marks.POINTER.fullmatch(pointer) for pointer in pointers):
            touched.append(node)
    return added, touched


def is_adopted(node: Node) -> bool:
    pointers = node.get("resp").split()
    ours = marks.attributes_in(pointers)
    if node.tag.name in _WHOLE:
        return False
    if "resp" not in ours and not all(marks.POINTER.fullmatch(pointer) for pointer in pointers):
        return True
    return any(
        name not in marks.USUAL_ATTRIBUTES
        and name not in ours
        and not (name == ID and marks.GENERATED_ID.fullmatch(value))
        for name, value in node.tag.attributes.items()
    )


def _is_ours_throughout(node: Node) -> bool:
    """A header element stays around whatever a person has put into it."""
    if node.tag.name in ("encodingDesc", "appInfo"):
        return all(marks.ADDED in child.get("resp").split() and _is_ours_throughout(child) for child in node.children)
    return node.tag.name in _WHOLE or (marks.TEXT in node.get("resp").split() and not node.children)


def _pointed_at(source: Source, added: list[Node]) -> set[Node]:
    """The added elements that a person's markup points at."""
    by_id = {node.get(ID): node for node in added if ID in node.tag.source}
    if not by_id:
        return set()
    ours = set(added)
    theirs = (node for node in source.root.walk() if node not in ours and "#ck-" in node.tag.source)
    return {node for name, node in by_id.items() if name in source.surroundings.pointed_at} | {
        by_id[target]
        for node in theirs
        for name, value in node.tag.attributes.items()
        if name not in marks.attributes_in(node.get("resp").split())
        for target in marks.GENERATED_ID.findall(value)
        if target in by_id
    }


def _with_their_pieces(kept: set[Node], added: list[Node]) -> set[Node]:
    """A linked element stays or goes as a whole."""
    if not kept:
        return kept
    chains: list[list[Node]] = []
    by_id: dict[str, list[Node]] = {}
    unfinished: dict[str, list[list[Node]]] = {}
    for node in added:
        part, waiting = node.get("part"), unfinished.setdefault(node.tag.name, [])
        chain = by_id.get(node.get("prev")[1:]) or (waiting.pop() if part in ("M", "F") and waiting else None)
        if chain is None:
            chains.append(chain := [])
        chain.append(node)
        if node.get("next"):
            by_id[node.get(ID)] = chain
        if part in ("I", "M"):
            waiting.append(chain)
    return {node for chain in chains if not kept.isdisjoint(chain) for node in chain}


def _drop_marks(node: Node, attributes: list[str]) -> list[Splice]:
    splices = change_attributes(node, dict.fromkeys(name for name in attributes if name != "resp"))
    base = node.start + 1
    for found in ATTRIBUTE.finditer(node.tag.source):
        if found[1] == "resp":
            quoted, rest = found[2], _OUR_POINTERS.sub("", found[2])
            if quoted[1] == "#" and len(rest) == 2:
                splices.append((base + found.start(), REPLACING, base + found.end(), ""))
            else:
                rest = rest[0] + rest[1:].lstrip(" ") if quoted[1] == "#" else rest
                splices.append((base + found.start(2), REPLACING, base + found.end(), rest))
    return splices

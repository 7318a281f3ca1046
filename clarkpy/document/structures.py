"""Read and write `fs` elements: the features of a phrase, and lookups that are kept as working markup."""

from __future__ import annotations

from clarkpy.document import marks
from clarkpy.document.items import Features, Lookup
from clarkpy.document.outline import Node
from clarkpy.document.tags import escape_value, spell_attributes

LOOKUP = "lookup"
#: The type of the `fs` that keeps the attributes of a working phrase, which TEI would not allow on it.
ATTRIBUTES = "attributes"


def spell(features: Features, prefix: str, mark: str = "") -> str:
    attributes = {name: value for name, value in (("type", features.type), ("resp", mark)) if value}
    parts = [f"<{prefix}fs{spell_attributes(attributes)}>"]
    for name, value in features.values:
        start = f'<{prefix}f name="{escape_value(name)}"'
        if isinstance(value, str):
            parts.append(f'{start} n="{escape_value(value)}"/>')
        else:
            parts.append(f"{start}>{spell(value, prefix)}</{prefix}f>")
    return "".join([*parts, f"</{prefix}fs>"])


def read(node: Node) -> Features:
    features = Features(node.get("type"))
    for child in node.children:
        inner = child.children[0] if child.children else None
        if inner is not None and inner.tag.name == "fs":
            features.values.append((child.get("name"), read(inner)))
        else:
            features.values.append((child.get("name"), inner.get("value") if inner else child.get("n")))
    return features


def spell_lookup(lookup: Lookup, prefix: str) -> str:
    own = [("length", str(lookup.length)), ("classes", " ".join(sorted(lookup.classes)))]
    return spell(Features(LOOKUP, [*own, *lookup.features]), prefix, marks.WORKING)


def read_lookup(node: Node) -> Lookup | None:
    """None for any other element."""
    if node.tag.name != "fs" or node.get("type") != LOOKUP or node.get("resp") != marks.WORKING:
        return None
    values = [(name, value) for name, value in read(node).values if isinstance(value, str)]
    match values:
        case [("length", length), ("classes", classes), *features] if length.isdecimal() and int(length):
            return Lookup(int(length), frozenset(classes.split()), tuple(features))
    return None

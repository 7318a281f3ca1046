"""Spell new tags, and make the splices that change existing ones as little as possible."""

from __future__ import annotations

import re
from collections.abc import Mapping

from clarkpy.document.outline import ATTRIBUTE, Node
from clarkpy.document.source import Splice

#: The rank of a splice that replaces source text: it comes after all insertions at its offset.
REPLACING = 1_000_000

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;"}
_ESCAPES |= {"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
_FORBIDDEN = "\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff"
_IN_TEXT = re.compile(f"[&<>\r{_FORBIDDEN}]")
_IN_QUOTES = {quote: re.compile(f"[&<>\t\n\r{quote}{_FORBIDDEN}]") for quote in "\"'"}
_NAME_START = r"[^\W\d]"
NAME = re.compile(rf"(?:xml:)?{_NAME_START}[\w.-]*")


def _escape(found: re.Match[str]) -> str:
    return _ESCAPES.get(found[0], " ")


def escape_text(text: str) -> str:
    return _IN_TEXT.sub(_escape, text)


def escape_value(value: str, quote: str = '"') -> str:
    return _IN_QUOTES[quote].sub(_escape, value)


def spell_attributes(attributes: Mapping[str, str]) -> str:
    spelled, is_special = "", _IN_QUOTES['"'].search
    for name, value in attributes.items():
        spelled += f' {name}="{escape_value(value) if is_special(value) else value}"'
    return spelled


def change_attributes(node: Node, changes: Mapping[str, str | None], appended: str = "") -> list[Splice]:
    """Set attributes, or remove those that are None. `appended` goes after the pointers in `resp`."""
    splices: list[Splice] = []
    waiting = dict(changes)
    base = node.start + 1
    last = base + len(node.tag.qualified)
    for found in ATTRIBUTE.finditer(node.tag.source):
        last = base + found.end()
        if found[1] in waiting:
            value = waiting.pop(found[1])
            if value is None:
                splices.append((base + found.start(), REPLACING, last, ""))
            elif value != node.get(found[1]):
                splices.append((base + found.start(2) + 1, REPLACING, last - 1, escape_value(value, found[2][0])))
        elif found[1] == "resp" and appended:
            # The space is there even after an empty value: it tells `strip` that the attribute is not ours.
            splices.append((last - 1, 0, last - 1, " " + appended))
            appended = ""
    new = {name: value for name, value in waiting.items() if value is not None}
    if appended:
        new["resp"] = appended
    if new:
        splices.append((last, 0, last, spell_attributes(new)))
    return splices


def unwrap(node: Node) -> list[Splice]:
    return [(node.start, REPLACING, node.inner, ""), (node.close, REPLACING, node.end, "")][: 2 - node.tag.empty]


def remove(node: Node) -> list[Splice]:
    return [(node.start, REPLACING, node.end, "")]


def rename(node: Node, name: str) -> list[Splice]:
    prefix, length = len(node.tag.prefix), len(node.tag.qualified)
    starts = [node.start + 1] if node.tag.empty else [node.start + 1, node.close + 2]
    return [(start + prefix, REPLACING, start + length, name) for start in starts]

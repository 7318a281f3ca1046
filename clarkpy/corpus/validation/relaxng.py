"""Get every fault out of libxml2's RELAX NG validator, which stops at the first and blames all its ancestors too.

After each round the faulty attribute, text or element is taken out of a copy, and the copy is checked again.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from lxml import etree

from clarkpy.corpus.validation.assembly import Assembly, Fault, element_at, replace
from clarkpy.document.tree import Element

MOST_ROUNDS = 200
_ATTRIBUTE = re.compile(r"Invalid attribute (\S+) for element")
_TEXT = re.compile(r"Did not expect text|has extra content: text$")
_MISPLACED = re.compile(r"Did not expect element|has extra content|Expecting element \S+, got|Extra element")


def faults_by_rounds(schema: etree.RelaxNG, document: Assembly) -> Iterator[Fault]:
    if schema.validate(document.root):
        return
    root = deepcopy(document.root)
    originals = dict(zip(root.iter(etree.Element), document.root.iter(etree.Element), strict=True))
    #: The elements that lost a child or an attribute here, and so may now lack one by no fault of their own.
    mended: set[Element] = set()
    for _ in range(MOST_ROUNDS):
        for element, messages in _causes(root, schema.error_log).items():
            message, attribute = _explain(element, messages)
            if attribute or element not in mended:
                yield Fault(document.place(originals[element]), message)
            if attribute:
                del element.attrib[attribute]
                mended.add(element)
            elif (parent := element.getparent()) is None:
                return
            else:
                replace(element, "")
                mended.add(parent)
        if schema.validate(root):
            return
    yield Fault(document.place(document.root), f"there are more errors: the search ends after {MOST_ROUNDS} rounds")


def _causes(root: Element, log: Any) -> dict[Element, list[str]]:
    """The messages on each element that has no other faulty one inside it."""
    found: dict[Element, list[str]] = {}
    for entry in log:
        found.setdefault(element_at(root, entry.path), []).append(entry.message)
    above = {ancestor for element in found for ancestor in element.iterancestors()}
    return {element: messages for element, messages in found.items() if element not in above}


def _explain(element: Element, messages: list[str]) -> tuple[str, str | None]:
    """One message, and the attribute to blame, if any."""
    name = etree.QName(element).localname
    for found in filter(None, map(_ATTRIBUTE.match, messages)):
        for key, value in element.attrib.items():
            if etree.QName(key).localname == found[1]:
                return f'<{name}> cannot have {found[1]}="{value}"', key
    if any(map(_TEXT.search, messages)) and name != "text":
        return f"<{name}> cannot hold text here", None
    if all(map(_MISPLACED.search, messages)) and (parent := element.getparent()) is not None:
        return f"<{name}> is not allowed here, in <{etree.QName(parent).localname}>", None
    return f"<{name}> is not valid: {'; '.join(list(dict.fromkeys(messages))[:3])}", None

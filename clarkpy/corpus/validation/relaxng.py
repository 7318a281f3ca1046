"""Get every fault out of libxml2's RELAX NG validator, which stops at the first and blames all its ancestors too.

After each round the faulty attribute, text or element is taken out of a copy, and the copy is checked again.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from lxml import etree

from clarkpy.corpus.validation.assembly import XML_ID, Assembly, Fault, element_at, replace
from clarkpy.document.tree import Element

MOST_ROUNDS = 200
#: An element, what is wrong with it, and the attribute or `_OWN_TEXT` to blame, if any.
_Cause = tuple[Element, str, str | None]
_ATTRIBUTE = re.compile(r"Invalid attribute (\S+) for element")
_OWN_TEXT = "text()"
_MISPLACED = re.compile(r"Did not expect element|has extra content|Expecting element \S+, got|Extra element")


def faults_by_rounds(schema: etree.RelaxNG, document: Assembly) -> Iterator[Fault]:
    if schema.validate(document.root):
        return
    root = deepcopy(document.root)
    originals = dict(zip(root.iter(etree.Element), document.root.iter(etree.Element), strict=True))
    #: The elements that lost a child or an attribute here, and so may now lack one by no fault of their own.
    mended: set[Element] = set()
    for _ in range(MOST_ROUNDS):
        causes = _causes(root, schema.error_log)
        for element, message, attribute in [_explain(schema, root, *cause) for cause in causes.items()]:
            if attribute or element not in mended:
                yield Fault(document.place(originals[element]), message)
            if attribute == _OWN_TEXT:
                element.text = None
                for child in element:
                    child.tail = None
            elif attribute:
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


def _explain(schema: etree.RelaxNG, root: Element, element: Element, messages: list[str]) -> _Cause:
    name = etree.QName(element).localname
    for found in filter(None, map(_ATTRIBUTE.match, messages)):
        for key in element.attrib:
            if etree.QName(key).localname == found[1]:
                return _wrong_attribute(element, key)
    # TEI has an element named text, and libxml2 words the two faults alike.
    about_text = ("Did not expect text", f"Element {name} has extra content: text")
    if any(message.startswith(about_text) for message in messages) and element.xpath("text()[normalize-space()]"):
        return element, f"<{name}> cannot hold text here", _OWN_TEXT
    if not all(map(_MISPLACED.search, messages)):
        return element, f"<{name}> is not valid: {'; '.join(list(dict.fromkeys(messages))[:3])}", None

    def is_blamed() -> bool:
        schema.validate(root)
        return any(element in (cause, *cause.iterancestors()) for cause in _causes(root, schema.error_log))

    return _narrowed(element, is_blamed)


def _narrowed(element: Element, is_blamed: Callable[[], bool]) -> _Cause:
    """Where a schema offers a choice, libxml2 names only the outer element. Leave things out until it is content."""

    def fails_with(count: int) -> bool:
        with _first_children(element, count):
            return is_blamed()

    if len(element) and not fails_with(0):
        count = bisect_left(range(len(element)), True, lo=1, key=fails_with)
        with _first_children(element, count):
            if isinstance(element[-1].tag, str):
                return _narrowed(element[-1], is_blamed)
    with _first_children(element, 0):
        for key in list(element.attrib):
            value = element.attrib.pop(key)
            is_cause = not is_blamed()
            element.set(key, value)
            if is_cause:
                return _wrong_attribute(element, key)
    parent = element.getparent()
    where = "as the root" if parent is None else f"here, in <{etree.QName(parent).localname}>"
    return element, f"<{etree.QName(element).localname}> is not allowed {where}", None


@contextmanager
def _first_children(element: Element, count: int) -> Iterator[None]:
    rest = element[count:]
    del element[count:]
    try:
        yield
    finally:
        element.extend(rest)


def _wrong_attribute(element: Element, key: str) -> _Cause:
    name, spaces = etree.QName(key), {**element.nsmap, "xml": etree.QName(XML_ID).namespace}
    prefix = next((f"{prefix}:" for prefix, uri in spaces.items() if prefix and uri == name.namespace), "")
    return element, f'<{etree.QName(element).localname}> cannot have {prefix}{name.localname}="{element.get(key)}"', key

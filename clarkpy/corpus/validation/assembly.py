"""A document with its XInclude parts in place, in which each element knows its own file and line.

libxml2's lines will not do: they end at 65,535, and name no part.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from lxml import etree

from clarkpy.corpus.includes import NAMESPACE, locate_part
from clarkpy.document.document import draft_of, load
from clarkpy.document.outline import Node
from clarkpy.document.source import Source
from clarkpy.document.stripping import strip_marked
from clarkpy.document.tree import Element, Tree
from clarkpy.errors import ClarkError, Place
from clarkpy.files import read_text

XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_STEP = re.compile(r"([^\[\]()@]+)(?:\[(\d+)\])?")


@dataclass(frozen=True)
class Fault:
    place: Place
    message: str
    #: False for what a schema only warns of.
    is_error: bool = True

    def __str__(self) -> str:
        message = "".join(c if c.isprintable() else " " for c in " ".join(self.message.split()))
        return f"{self.place}: {'' if self.is_error else 'warning: '}{message}"


class File:
    """One file of a document. If it is `stripped`, its places are still those of the file as it was saved."""

    def __init__(self, saved: Source, stripped: bool) -> None:
        splices = strip_marked(saved) if stripped else []
        self._saved, self.source = saved, saved.spliced(splices)
        self._starts: dict[Node, int] = {}
        if splices:
            gone, kept, until = sorted(splices, reverse=True), [], 0
            for node in saved.root.walk():
                while gone and gone[-1][0] <= node.start:
                    until = max(until, gone.pop()[2])
                if node.start >= until:
                    kept.append(node.start)
            self._starts = dict(zip(self.source.root.walk(), kept, strict=True))

    def place(self, node: Node) -> Place:
        return self._saved.place(self._starts.get(node, node.start))


class Assembly:
    def __init__(self, source: Source, encoding: str | None, stripped: bool = False) -> None:
        self._encoding, self._stripped = encoding, stripped
        self.files: list[File] = []
        #: What is wrong with the parts.
        self.faults: list[Fault] = []
        self._origins: dict[Element, tuple[File, Node]] = {}
        self.root = self._read(source, ())

    def place(self, element: Element) -> Place:
        file, node = self._origins[element]
        return file.place(node)

    def repeated_ids(self) -> Iterator[Fault]:
        first: dict[str, Element] = {}
        is_p4 = str(self.root.tag).endswith(".2")
        for element in self.root.iter(etree.Element):
            name = element.get("id" if is_p4 else XML_ID, "").strip()
            if name and first.setdefault(name, element) is not element:
                yield Fault(self.place(element), f'the id "{name}" is already used at {self.place(first[name])}')

    def _read(self, source: Source, above: tuple[str, ...]) -> Element:
        self.files.append(file := File(source, self._stripped))
        tree = Tree(file.source)
        self._origins.update((element, (file, node)) for element, node in tree.nodes.items())
        for reference in list(tree.root.iter(etree.Entity)):
            replace(reference, source.entities.text_of((reference.text or "")[1:-1]))
        for include in list(tree.root.iterdescendants(f"{{{NAMESPACE}}}include")):
            if tree.root in include.iterancestors():  # Not so in a fallback that was dropped.
                self._include(include, tree.nodes[include], Path(source.name), (*above, os.path.realpath(source.name)))
        return tree.root

    def _include(self, include: Element, node: Node, holder: Path, above: tuple[str, ...]) -> None:
        path, cause = locate_part(node, holder.parent, None)
        if not cause and os.path.realpath(path) in above and node.get("parse") != "text":
            cause = "includes itself"
        if cause and (fallback := include.find(f"{{{NAMESPACE}}}fallback")) is not None:
            return replace(include, fallback.text or "", *fallback)
        try:
            if not cause and node.get("parse") == "text":
                return replace(include, re.sub("[\0-\b\v\f\x0e-\x1f]", " ", read_text(path)))
            if not cause:
                root = self._read(draft_of(load(path, encoding=self._encoding)).source, above)
                if (part := _pointed_at(root, node.get("xpointer"))) is not None:
                    part.tail = None
                    return replace(include, "", part)
                cause = f'has no element "{node.get("xpointer")}"; an xpointer must be an id or element(…)'
            self.faults.append(Fault(self.place(include), f'the part "{node.get("href")}" {cause}'))
        except ClarkError as error:
            self.faults.append(Fault(error.place, error.message))
        replace(include, "")


def _pointed_at(root: Element, pointer: str) -> Element | None:
    name, *steps = re.sub(r"^element\((.*)\)$", r"\1", pointer).split("/")
    found = next((e for e in root.iter(etree.Element) if e.get(XML_ID) == name), None) if name else root
    for step in steps if name else steps[1:]:
        found = child_at(found, int(step) - 1) if found is not None and re.fullmatch(r"[1-9]\d{,8}", step) else None
    return found


def child_at(parent: Element, index: int) -> Element | None:
    return next(islice(parent.iterchildren(etree.Element), index, None), None)


def replace(old: Element, text: str, *elements: Element) -> None:
    """Put a text and some elements in the place of a node."""
    parent, before, tail = old.getparent(), old.getprevious(), old.tail or ""
    assert parent is not None
    if elements:
        elements[-1].tail, tail = (elements[-1].tail or "") + tail, ""
    if before is None:
        parent.text = (parent.text or "") + text + tail
    else:
        before.tail = (before.tail or "") + text + tail
    for element in elements:
        old.addprevious(element)
    parent.remove(old)


def element_at(root: Element, path: str | None) -> Element:
    """The element of a path in libxml2's log. Its prefixes are the document's own, so XPath cannot follow it."""
    element = root
    for step in (path or "").split("/")[2:]:
        if not (found := _STEP.fullmatch(step)):
            break
        fitting = (child for child in element.iterchildren(etree.Element) if found[1] in ("*", _step_name(child)))
        if (inner := next(islice(fitting, int(found[2] or 1) - 1, None), None)) is None:
            break
        element = inner
    return element


def _step_name(element: Element) -> str:
    return f"{element.prefix}:{etree.QName(element).localname}" if element.prefix else str(element.tag)

"""The document as an lxml tree, and the splices that carry changes in that tree back to the source."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache, cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any, cast

from lxml import etree

from clarkpy.document import marks
from clarkpy.document.outline import Node, is_in_start_tag, starts_of
from clarkpy.document.passages import Passages
from clarkpy.document.source import Source, Splice
from clarkpy.document.tags import REPLACING, change_attributes, escape_text, rename, spell_attributes

Element = etree._Element
_LAST_LINE = 65_535
_XML = "http://www.w3.org/XML/1998/namespace"


class Tree:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.root = _parse(source)
        self._lent: bytes | None = None
        #: A project's reading file, for `passages`.
        self.overlay: Path | None = None
        self._passages: Passages | None = None
        self._was_edited = False

    @property
    def passages(self) -> Passages:
        if self._passages is None or self._passages.overlay != self.overlay:
            self._passages = Passages(self.source, lambda: self.nodes, self.overlay)
            if self._was_edited:
                source = self.source.spliced(rewrite(self.source, self.root, self.nodes, False))
                nodes = dict(zip(self.root.iter(etree.Element), source.root.walk(), strict=True))
                self._passages = Passages(source, lambda: nodes, self.overlay)
        return self._passages

    def lines(self, elements: Collection[Element]) -> dict[Element, int]:
        """The line on which each starts. lxml tells where a start tag ends, and only up to line 65,535."""
        if not elements:
            return {}
        text = self.source.text
        if "\r" not in text and len(rows := text.split("\n", _LAST_LINE)) < _LAST_LINE:
            told = {element: element.sourceline or 1 for element in elements}
            ends = [0, *accumulate(len(row) + 1 for row in rows)]
            if not any(is_in_start_tag(text, ends[line - 1]) for line in set(told.values())):
                return told
        names = {str(tag).rpartition("}")[2] for tag in {element.tag for element in elements}}
        offsets = starts_of(text, self.source.entities.prolog_end, names)
        every = zip(self.root.iter(*(f"{{*}}{name}" for name in names)), offsets, strict=True)
        starts = {element: offset for element, offset in every if element in elements}
        return dict(zip(starts, self.source.lines(list(starts.values())), strict=True))

    @cached_property
    def has_entities(self) -> bool:
        """Whether it holds references that are not mere text."""
        return bool(self.root.getroottree().docinfo.doctype) and next(self.root.iter(etree.Entity), None) is not None

    @property
    def is_lent(self) -> bool:
        return self._lent is not None

    @cached_property
    def nodes(self) -> dict[Element, Node]:
        """Where each element stands in the source."""
        return dict(zip(self.root.iter(etree.Element), self.source.root.walk(), strict=True))

    @cached_property
    def elements(self) -> dict[Node, Element]:
        return {node: element for element, node in self.nodes.items()}

    @cached_property
    def xpath_root(self) -> Any:
        """The tree as elementpath sees it, which costs too much to build for each expression."""
        from elementpath import get_node_tree

        _mend_string_values()
        return get_node_tree(cast(Any, self.root.getroottree()))

    def xpath_node(self, element: Element | None) -> Any:
        return None if element is None else self.xpath_root.get_element_node(element)

    def lend(self) -> None:
        """Note the state of the tree before a user's code gets it."""
        if self._lent is None:
            self._lent = etree.tostring(self.root)
            assert self.nodes

    @property
    def edited(self) -> bool:
        return self._lent is not None and self._lent != etree.tostring(self.root)

    def take_edits(self, marked: bool) -> list[Splice]:
        """Write the edited tree, with the source's own spelling of all that is as it was."""
        self._lent = etree.tostring(self.root)
        self.__dict__.pop("xpath_root", None)
        self._passages, self._was_edited = None, True
        return rewrite(self.source, self.root, self.nodes, marked)


@cache
def _mend_string_values() -> None:
    """elementpath puts the text after an element before that of its children, and drops the text after a comment."""
    from elementpath import xpath_nodes

    theirs = getattr(xpath_nodes, "etree_iter_strings", None)

    def strings(element: Any, normalize: bool = False) -> Any:
        if theirs and (normalize or not isinstance(element, etree._Element | etree._ElementTree)):
            return theirs(element, normalize)
        return iter([str(element.xpath("string()"))])

    vars(xpath_nodes)["etree_iter_strings"] = strings


def _parse(source: Source) -> Element:
    root = source.parse()
    # XPath and XSLT do not look into entity references, so those that are mere text become text.
    for reference in list(root.iter(etree.Entity)) if source.entities.declared else ():
        name, parent, before = (reference.text or "")[1:-1], reference.getparent(), reference.getprevious()
        if "<" not in source.entities.declared.get(name, "<") and parent is not None:
            text = source.entities.text_of(name) + (reference.tail or "")
            if before is None:
                parent.text = (parent.text or "") + text
            else:
                before.tail = (before.tail or "") + text
            parent.remove(reference)
    return root


def counterparts(tree: Tree, root: Element) -> dict[Element, Node]:
    """Pair the elements of a transformed tree with those of the source that they seem to be copies of."""
    pairs: dict[Element, Node] = {}
    waiting = [(tree.root, root)] if tree.root.tag == root.tag else []
    while waiting:
        old, new = waiting.pop()
        pairs[new] = tree.nodes[old]
        originals: dict[object, list[Element]] = {}
        for child in old.iterchildren(etree.Element, reversed=True):
            originals.setdefault(child.tag, []).append(child)
        waiting += [(originals[child.tag].pop(), child) for child in new if originals.get(child.tag)]
    return pairs


def rewrite(source: Source, root: Element, nodes: dict[Element, Node], marked: bool) -> list[Splice]:
    """The splice that replaces the root element by `root`. `nodes` tells which of its elements are the source's."""
    pristine = _parse(source)
    originals = dict(zip(source.root.walk(), pristine.iter(etree.Element), strict=True))
    text = _Rewriter(source, nodes, originals, marked).element(root, {})
    return [(source.root.start, REPLACING, source.root.end, text)]


class _Rewriter:
    def __init__(
        self, source: Source, nodes: dict[Element, Node], originals: dict[Node, Element], marked: bool
    ) -> None:
        self._source, self._nodes, self._originals, self._marked = source, nodes, originals, marked

    def element(self, element: Element, scope: dict[str | None, str]) -> str:
        node = self._nodes.get(element)
        if node is not None and self._originals[node].nsmap != element.nsmap:
            node = None
        spellings = self._spellings(node) if node else {}
        parts = []
        for run, child in _runs(element):
            parts.append(spellings[run].pop(0) if spellings.get(run) else run)
            if child is not None:
                parts.append(self.element(child, element.nsmap))
        content = "".join(parts)
        return self._old_tags(element, node, content) if node else self._new_tags(element, scope, content)

    def _spellings(self, node: Node) -> dict[str, list[str]]:
        """For each run of text in an element as lxml has it, how the source spells it."""
        spellings: dict[str, list[str]] = {}
        for (run, _), (start, end) in zip(_runs(self._originals[node]), node.gaps(), strict=True):
            spellings.setdefault(run, []).append(self._source.text[start:end])
        return spellings

    def _old_tags(self, element: Element, node: Node, content: str) -> str:
        old, new = _attributes(self._originals[node]), _attributes(element)
        changes = {name: new.get(name) for name in (*old, *new) if old.get(name) != new.get(name)}
        added = [marks.of_attribute(name) for name in new if name not in old and self._marked]
        splices = change_attributes(node, changes, "" if "resp" in changes else " ".join(added))
        if (name := etree.QName(element).localname) != node.tag.name:
            splices += rename(node, name)
        start, end = self._spliced(node.start, node.inner, splices), self._spliced(node.close, node.end, splices)
        if node.tag.empty and content:
            start, end = start[:-2] + ">", f"</{node.tag.prefix}{name}>"
        return start + content + end

    def _spliced(self, start: int, end: int, splices: list[Splice]) -> str:
        text = self._source.text[start:end]
        for first, _, last, new in sorted(splices, reverse=True):
            if start <= first < end:
                text = text[: first - start] + new + text[last - start :]
        return text

    def _new_tags(self, element: Element, scope: dict[str | None, str], content: str) -> str:
        # An element made without a namespace joins that of the document, as those of a grammar do.
        name = (f"{element.prefix}:" if element.prefix else "") + etree.QName(element).localname
        attributes = {f"xmlns:{p}" if p else "xmlns": uri for p, uri in element.nsmap.items() if scope.get(p) != uri}
        attributes |= _attributes(element)
        if self._marked and element not in self._nodes:
            unusual = [marks.of_attribute(key) for key in attributes if key not in marks.USUAL_ATTRIBUTES]
            attributes["resp"] = " ".join([*attributes.get("resp", "").split(), marks.ADDED, *unusual])
        start = f"<{name}{spell_attributes(attributes)}"
        return f"{start}>{content}</{name}>" if content else f"{start}/>"


def _runs(element: Element) -> list[tuple[str, Element | None]]:
    """The content between child elements as XML, each run with the child after it."""
    runs: list[tuple[str, Element | None]] = []
    run = escape_text(element.text or "")
    for child in element:
        if isinstance(child.tag, str):
            runs.append((run, child))
            run = ""
        else:
            run += etree.tostring(child, encoding=str, with_tail=False)
        run += escape_text(child.tail or "")
    return [*runs, (run, None)]


def _attributes(element: Element) -> dict[str, str]:
    prefixes = {uri: prefix for prefix, uri in element.nsmap.items() if prefix} | {_XML: "xml"}
    names = ((etree.QName(key), value) for key, value in element.attrib.items())
    return {f"{prefixes[n.namespace]}:{n.localname}" if n.namespace else n.localname: value for n, value in names}

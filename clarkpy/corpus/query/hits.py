"""What a search finds in one document. Each kind of detail is worked out only when it is asked for."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from clarkpy.document.document import Document, draft_of
from clarkpy.document.tags import escape_text
from clarkpy.document.tree import Element
from clarkpy.document.xpath import Located, XPath
from clarkpy.document.xpath_functions import KEYS, key_of_result

#: Expressions that ask for a key of the hit as a whole.
_OWN_KEYS = {".": "text-of"} | {f"{key}({argument})": key for key in KEYS for argument in ("", ".")}


class Row(NamedTuple):
    """A line of a concordance. Its three texts, put together as they are, give the running text."""

    file: str
    #: None for a computed value.
    line: int | None
    left: str
    match: str
    right: str


class Hits(ABC):
    """Each method gives a list with an entry for each hit."""

    def __init__(self, document: Document, reading: Path | None) -> None:
        self.draft = draft_of(document)
        self.draft.overlay = reading

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def keys(self, key: str) -> list[str]:
        """`key` is the name of one of our XPath functions, such as `text-of`."""

    @abstractmethod
    def lines(self) -> Sequence[int | None]: ...

    @abstractmethod
    def contexts(self, width: int) -> list[tuple[str, str]]: ...

    @abstractmethod
    def markup(self) -> list[str]: ...

    @abstractmethod
    def elements(self) -> Sequence[Element | None]:
        """The element that each is, or stands in."""

    def rows(self, width: int = 0) -> list[Row]:
        """A concordance with up to `width` characters on each side."""
        name, contexts = self.draft.name, self.contexts(width) if width and len(self) else [("", "")] * len(self)
        details = zip(self.lines(), contexts, self.keys("text-of"), strict=True)
        return [Row(name, line, left, match, right) for line, (left, right), match in details]

    def values(self, path: XPath) -> list[str]:
        """What an expression gives for each, as one text."""
        if key := _OWN_KEYS.get("".join(path.expression.split())):
            return self.keys(key)
        tree = self.draft.tree()
        return [
            " ".join(key_of_result(tree, "text-of", item) for item in path.select(tree, element))
            for element in self.elements()
        ]

    def spelled(self, element: Element) -> str:
        """An element as XML that can stand outside its file."""
        entities = self.draft.source.entities
        if next(element.iter(etree.Entity), None) is not None:
            element = deepcopy(element)
            for reference in element.iter(etree.Entity):
                reference.tail = entities.text_of((reference.text or "")[1:-1]) + (reference.tail or "")
            etree.strip_elements(element, etree.Entity, with_tail=False)
        return etree.tostring(element, encoding=str, with_tail=False)


class XPathHits(Hits):
    """The results of an expression. The pieces of one element are one hit."""

    def __init__(self, path: XPath, document: Document, reading: Path | None = None) -> None:
        super().__init__(document, reading)
        self._tree = tree = self.draft.tree()
        self._found: list[Located] = []
        met = set()
        for found in path.locate(tree):
            element = found[0]
            whole = tree.passages.whole(element) if isinstance(element, Element) and found[1] is element else None
            if whole is None or whole not in met:
                met.add(whole)
                self._found.append(found)

    def __len__(self) -> int:
        return len(self._found)

    def keys(self, key: str) -> list[str]:
        return [key_of_result(self._tree, key, value) for value, _ in self._found]

    def elements(self) -> list[Element | None]:
        return [element for _, element in self._found]

    def lines(self) -> list[int | None]:
        lines = self._tree.lines({element for _, element in self._found if element is not None})
        return [None if element is None else lines[element] for _, element in self._found]

    def contexts(self, width: int) -> list[tuple[str, str]]:
        tree = self._tree
        return [("", "") if e is None else tree.passages.index.beside(tree.nodes[e], width) for e in self.elements()]

    def markup(self) -> list[str]:
        return [self._markup(*found) for found in self._found]

    def _markup(self, value: object, element: Element | None) -> str:
        if element is None or value is not element:
            return escape_text(key_of_result(self._tree, "text-of", value))
        whole = self._tree.passages.whole(element)
        return "".join(map(self.spelled, [self._tree.elements[node] for node in whole.nodes] if whole else [element]))

"""The public face of a document."""

from __future__ import annotations

from importlib import import_module
from os import PathLike
from os.path import isfile
from pathlib import Path
from typing import Any

from clarkpy.document.draft import Draft
from clarkpy.document.source import Source, check_size
from clarkpy.document.stripping import strip_marked
from clarkpy.document.tags import unwrap
from clarkpy.document.tree import Element
from clarkpy.document.xpath import XPath
from clarkpy.errors import DocumentError, GrammarError, Place
from clarkpy.files import read_bytes, write_atomically


class Document:
    """An XML document. Saving it changes no byte but those of the changes made to it."""

    def __init__(self, source: Source) -> None:
        self._draft = Draft(source)

    @classmethod
    def parse(cls, xml: str | bytes, *, name: str = "<string>", encoding: str | None = None) -> Document:
        """A document from XML text. `name` stands for it in messages."""
        return cls(Source.from_text(xml, name) if isinstance(xml, str) else Source.from_bytes(xml, name, encoding))

    @property
    def root(self) -> Element:
        """The root as an lxml element. Edits are saved, if they are made before the next grammar or cascade runs."""
        return self._draft.lend_tree().root

    def xpath(self, expression: str) -> list[Any]:
        """The results of an XPath 3.1 expression: lxml elements, texts, numbers or truth values."""
        return XPath(expression).select(self._draft.lend_tree())

    def strip(self, select: str | None = None) -> None:
        """Take out what cascades added; or, with an XPath, the tags of the elements that it selects."""
        if select is None:
            self._draft.splice(strip_marked(self._draft.source))
            return
        tree = self._draft.tree()
        elements = XPath(select).select_elements(tree)
        if tree.root in elements:
            raise GrammarError("the root element cannot be stripped", Place(self._draft.name))
        self._draft.splice(splice for element in elements for splice in unwrap(tree.nodes[element]))

    def to_bytes(self) -> bytes:
        """The file as it would be saved, in its own encoding."""
        return self._draft.source.to_bytes()

    def save(self, path: str | PathLike[str]) -> None:
        """Write the file atomically."""
        write_atomically(Path(path), self.to_bytes())

    def _repr_html_(self) -> str:
        """For notebooks. The exports are a layer above, so they are found by name."""
        return str(import_module("clarkpy.corpus.notebook").fragment(self))

    def __str__(self) -> str:
        return self._draft.source.text.removeprefix("\ufeff")


def load(path: str | PathLike[str], *, encoding: str | None = None) -> Document:
    """Read an XML file. `encoding` overrules what the file declares."""
    file = Path(path)
    if isfile(file):
        check_size(file.stat().st_size, str(file))
    return Document.parse(read_bytes(file, DocumentError), name=str(file), encoding=encoding)


def draft_of(document: Document) -> Draft:
    """The inside of a document, for the layers above."""
    return document._draft

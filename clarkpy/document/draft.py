"""A document at work: its source, and the reading or the tree through which it is being changed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from clarkpy.document import writing
from clarkpy.document.outline import Node
from clarkpy.document.reader import read
from clarkpy.document.reading import Reading
from clarkpy.document.source import Source, Splice
from clarkpy.document.tree import Tree
from clarkpy.document.view import View
from clarkpy.errors import DocumentError, Place


class Draft:
    """Changes wait in the reading until something needs the XML, so stages in a row share their items.

    Whatever the change, it reaches the file as splices in the source text.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._reading: Reading | None = None
        self._is_whole = False
        self._tree: Tree | None = None
        self._retired: Tree | None = None
        #: The elements added so far, by name.
        self.counts: Counter[str] = Counter()
        #: Whether what a user's code adds to the tree gets the marks of a cascade.
        self.marks_edits = False
        #: The project's reading file, by which XPath functions read the text.
        self.overlay: Path | None = None

    @property
    def name(self) -> str:
        return self._source.name

    @property
    def is_tei(self) -> bool:
        return self._source.is_tei

    @property
    def source(self) -> Source:
        """The XML with all changes so far."""
        self.settle()
        return self._source

    def settle(self) -> None:
        """Write the changes that wait in the reading or in the tree."""
        self._take_edits()
        if self._reading is not None and self._reading.changed:
            # The items go before the new text is built, which can then take their memory.
            splices = writing.splices(self._take_reading(), self.counts)
            self._replace(self._source.spliced(splices))

    def _take_reading(self) -> Reading:
        reading, self._reading = self._reading, None
        assert reading is not None
        return reading

    @property
    def root(self) -> Node:
        """The outline as it was when changes were last written."""
        return self._source.root

    def reading(self, view: View) -> Reading:
        self._take_edits()
        if self._reading is None or not (self._is_whole and self._reading.suits(view)):
            self._reading, self._is_whole = read(self.source, view), True
        return self._reading

    def reading_within(self, view: View, nodes: Sequence[Node]) -> Reading:
        """A reading of some elements of `source` alone."""
        self._reading, self._is_whole = read(self.source, view, nodes), False
        return self._reading

    def tree(self) -> Tree:
        """The tree of `source`, for reading only."""
        source = self.source
        if self._tree is None or self._tree.source is not source:
            self._replace(source)
            self._tree = Tree(source)
        self._tree.overlay = self.overlay
        return self._tree

    def lend_tree(self) -> Tree:
        """The tree for a user's code. Their edits are saved, and their elements last until a stage adds markup."""
        source = self.source
        if self._tree is None:
            self._tree = Tree(source)
        self._tree.lend()
        return self._tree

    def splice(self, splices: Iterable[Splice]) -> None:
        """Change the text that `source` last gave."""
        changed = self._source.spliced(splices)
        if changed is not self._source:
            self._reading = None
            self._replace(changed)

    def _replace(self, source: Source) -> None:
        self._source = source
        if self._tree is not None:
            self._retired, self._tree = self._tree, None

    def _take_edits(self) -> None:
        if self._retired is not None and self._retired.edited:
            self._retired = None
            raise DocumentError(_STALE, Place(self.name), "Ask for the elements again after each apply().")
        tree = self._tree
        if tree is not None and tree.edited:
            if self._reading is not None and self._reading.changed:
                self._tree = None
                raise DocumentError(_STALE, Place(self.name), "Ask for the elements again after each apply().")
            self._source = tree.source.spliced(tree.take_edits(self.marks_edits)).checked()
            self._reading = None


_STALE = "an element from before the last grammar or cascade was edited, and that edit cannot be saved"

"""One run of a cascade, or of a grammar alone, over one file: what stages read, and how they add to it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from clarkpy.document import marks
from clarkpy.document.document import Document, draft_of
from clarkpy.document.draft import Draft
from clarkpy.document.items import Item, Phrase, Shape, Text, Unit
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.outline import Node
from clarkpy.document.reading import Reading
from clarkpy.document.view import View
from clarkpy.notations.ruleset import Production

if TYPE_CHECKING:
    from clarkpy.stages.likenesses import Sights
    from clarkpy.stages.stage import Stage
    from clarkpy.stages.witness import Witness


@dataclass
class Run:
    document: Document
    view: View
    #: Whether new phrases are written through the markup map.
    mapped: bool = False
    #: The pointer on the units that this cascade has finished. A grammar alone has none, and leaves no marks.
    finished: str = ""
    #: The names of the elements that are only working markup.
    working: frozenset[str] = frozenset()
    #: Whether each phrase names its rule in `source`.
    names_rules: bool = False
    #: Which documents of a corpus to work on.
    wants: Callable[[Node], bool] | None = None
    #: Whether the cascade stops before its end, so that its working markup is saved.
    pauses: bool = False
    #: Is told of each match: the rule, and the items of its body.
    observe: Callable[[Production, list[Item]], None] | None = None
    #: The names of the rules that are left out of this run.
    without: frozenset[str] = frozenset()
    #: Looks on as stages run and grammars search, for an explanation.
    witness: Witness | None = None
    #: What follows a rule's name in `source`, to tell apart the rules of one name in two stages. It starts with `?`.
    rule_suffix: str = ""
    #: What grammars have seen of the items, while no other stage has run between.
    _sights: WeakKeyDictionary[Reading, dict[object, Sights]] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.draft.overlay = self.view.reading

    @property
    def draft(self) -> Draft:
        return draft_of(self.document)

    @property
    def mark(self) -> str:
        return marks.ADDED if self.finished else ""

    def perform(self, stage: Stage) -> None:
        self._sights = (self._sights or WeakKeyDictionary()) if stage.keeps_items else None
        if self.witness is None:
            stage.apply(self)
        else:
            with self.witness.watching(stage, self):
                stage.apply(self)

    def sights_of(self, reading: Reading, edition: object) -> Sights | None:
        """What was seen of a reading under one edition of likenesses. It goes when the reading does."""
        return None if self._sights is None else self._sights.setdefault(reading, {}).setdefault(edition, {})

    def reading(self) -> Reading:
        """Ask again in each stage: an earlier one may have had the document read anew."""
        return self.draft.reading(self.view)

    def texts(self, reading: Reading) -> list[Text]:
        if self.wants is None:
            return reading.texts
        wanted = {document: self.wants(document) for document in {text.document for text in reading.texts}}
        return [text for text in reading.texts if wanted[text.document]]

    def is_finished(self, node: Node) -> bool:
        return bool(self.finished) and self.finished in node.tag.source and self.finished in node.get("resp").split()

    def is_due(self, text: Text, unit: Unit) -> bool:
        return unit.new or not self.is_finished(unit.nodes[0] if unit.nodes else text.node)

    def units(self, reading: Reading) -> list[Unit]:
        """The units that the cascade has still to do."""
        return [unit for text in self.texts(reading) for unit in text.units if self.is_due(text, unit)]

    def documents(self, reading: Reading) -> Iterator[tuple[list[Unit], list[Unit]]]:
        """For each document of the file: all its units, which are its evidence, and those still to do."""
        found: dict[Node, tuple[list[Unit], list[Unit]]] = {}
        for text in self.texts(reading):
            every, due = found.setdefault(text.document, ([], []))
            every += text.units
            due += [unit for unit in text.units if self.is_due(text, unit)]
        return iter(found.values())

    def phrase(
        self, reading: Reading, unit: Unit, items: list[Item], name: str, attributes: Mapping[str, str], rule: str
    ) -> Phrase | None:
        """A new phrase over some items of a unit, for the caller to put in their place."""
        return reading.enclose(unit, items, self.shape(name, attributes, rule))

    def shape(self, name: str, attributes: Mapping[str, str], rule: str) -> Shape:
        """What an element that a rule asks for comes to in this run."""
        if self.names_rules:
            attributes = {**attributes, "source": "#" + rule + self.rule_suffix}
        mark = marks.WORKING if name in self.working else self.mark
        plain_name, plain = self.view.markup.read(name, attributes)
        if plain_name != name:
            return Shape(plain_name, plain, mark, rule, name, written=attributes)
        alias = self.view.markup.write(name, plain)[0] if self.mapped else ""
        return Shape(name, plain, mark, rule, alias, self.mapped)


def is_name(item: Item) -> bool:
    return item.name == "np" and item.label in NAME_TYPES

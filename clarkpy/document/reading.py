"""A document as a person reads it, with the changes that stages have made and that wait to be written."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from clarkpy.document.items import (
    PUNCTUATION,
    UNKNOWN_TAG,
    WORD,
    Features,
    Item,
    Lookup,
    Phrase,
    Shape,
    Text,
    Token,
    Unit,
)
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile
from clarkpy.document.rejections import Rejections
from clarkpy.document.source import Source, Splice
from clarkpy.document.structures import LOOKUP
from clarkpy.document.tags import remove, unwrap
from clarkpy.document.view import View
from clarkpy.errors import warn

TAG, LEMMA = "msd", "lemma"


class Reading:
    """Items live from stage to stage; `writing.splices` turns what changed in them into insertions."""

    def __init__(self, source: Source, view: View, profile: Profile) -> None:
        self.source = source
        self.view = view
        self.profile = profile
        #: In reading order: an aside follows the block that it interrupts.
        self.texts: list[Text] = []
        #: For each element that is looked through, where the text read in it starts and ends.
        self.extents: dict[Node, list[int]] = {}
        #: The elements with a child that a new element cannot be assumed to hold.
        self.rough: set[Node] = set()
        #: The names of inline elements that the view's `named` and `unlisted` decide about.
        self.optional: set[str] = set()
        self.unlisted: set[str] = set()
        self.looked_up: list[tuple[Token, Lookup]] = []
        self.removals: list[Splice] = []
        #: Each phrase with the fuller mention that its `corresp` will point at, if both are still there.
        self.links: list[tuple[Phrase, Phrase]] = []
        #: The phrase that took the place of each absorbed one.
        self.successors: dict[Phrase, Phrase] = {}
        self.rejections = Rejections(source)

    def units(self) -> Iterator[Unit]:
        for text in self.texts:
            yield from text.units

    @property
    def changed(self) -> bool:
        return bool(self.looked_up or self.removals or self.links) or any(unit.changed for unit in self.units())

    def suits(self, view: View) -> bool:
        """Whether reading the document anew in that view would give the same items."""
        mine = self.view
        return (
            (view.tokenizer, view.reading, view.markup) == (mine.tokenizer, mine.reading, mine.markup)
            and self.optional & view.named == self.optional & mine.named
            and all(is_item(name, view) == is_item(name, mine) for name in self.unlisted)
        )

    def add_tokens(self, unit: Unit, mark: str) -> None:
        """Give each token of bare text an element."""
        for token in unit.tokens():
            if not (token.name or token.cut_before or token.cut_after):
                token.name = "pc" if token.kind == PUNCTUATION else "w"
                token.new, token.mark = True, mark
                unit.changed = unit.has_new_tokens = True

    def enclose(self, unit: Unit, items: list[Item], shape: Shape) -> Phrase | None:
        """A new phrase over these items, for the caller to put in their place.

        None if no tag can go there, or if a person has rejected such a phrase.
        """
        first, last = items[0], items[-1]
        if first.cut_before or last.cut_after:
            warn("a match is skipped: it ends inside a CDATA section or an entity", self.source.place(first.start))
            return None
        phrase = Phrase(shape.name, shape.attributes, items)
        if self.rejections.found and self.rejections.forbid(phrase):
            return None
        phrase.new = unit.changed = True
        phrase.start, phrase.end = first.start, last.end
        phrase.mark, phrase.rule = shape.mark, shape.rule
        if shape.alias:
            phrase.alias, phrase.mapped, phrase.written = shape.alias, shape.mapped, shape.written
        phrase.relabel()
        return phrase

    def unwrap(self, phrase: Phrase) -> list[Item]:
        """Drop a phrase, and give its items for the caller to put in its place."""
        for node in phrase.nodes:
            self.removals += unwrap(node)
            for child in node.children:
                if child.tag.name == "fs" and child.get("resp") == phrase.mark and child.get("type") != LOOKUP:
                    self.removals += remove(child)
        # The items move up, or a phrase around them would be cut where the dropped tags stood.
        for item in phrase.items if phrase.nodes else ():
            if item.pieces:
                item.occupy(
                    [(a, b, (home.parent or home) if home in phrase.nodes else home) for a, b, home in item.pieces]
                )
        return phrase.items

    def set_attributes(self, unit: Unit, item: Item, attributes: Mapping[str, str]) -> None:
        """Add attributes. One that a person wrote is never replaced."""
        unit.changed = True
        if item.new:
            item.attributes = {**item.attributes, **attributes} if item.attributes else attributes
        elif item.nodes:
            free = {name: value for name, value in attributes.items() if item.mark or not item.get(name)}
            item.added = {**item.added, **free}

    def set_keys(self, unit: Unit, token: Token, attributes: Mapping[str, str]) -> None:
        """Give a token a tag (`TAG`), a lemma (`LEMMA`) or other attributes."""
        self.set_keys_of_all(unit, [(token, attributes)])

    def set_keys_of_all(self, unit: Unit, keyed: Sequence[tuple[Token, Mapping[str, str]]]) -> None:
        unit.changed |= bool(keyed)
        for token, attributes in keyed:
            if token.new and not token.attributes:
                token.attributes = attributes
            else:
                self.set_attributes(unit, token, attributes)
            if TAG in attributes:
                token.kind, token.label = WORD, attributes[TAG] or UNKNOWN_TAG
            if not token.lemma:
                token.lemma = attributes.get(LEMMA, "")

    def set_features(self, unit: Unit, phrase: Phrase, features: Sequence[Features]) -> None:
        """Give a phrase that a cascade made these feature structures, in place of those that it has."""
        unit.changed, phrase.features, phrase.has_new_features = True, features, True

    def look_up_all(self, token: Token, lookups: Sequence[Lookup]) -> None:
        """As `look_up`, for many different lookups of one token each."""
        fresh = [lookup for lookup in lookups if lookup not in token.lookups] if token.lookups else lookups
        token.lookups += tuple(fresh)
        token.classes = token.classes.union(*{lookup.classes for lookup in fresh})
        self.looked_up += [(token, lookup) for lookup in fresh]

    def look_up(self, token: Token, lookup: Lookup) -> None:
        """Record what is known of a token for later stages. This is working markup."""
        if lookup not in token.lookups:
            token.look_up(lookup)
            self.looked_up.append((token, lookup))


def is_item(unlisted: str, view: View) -> bool:
    return unlisted in view.named or any(pattern.fullmatch(unlisted) for pattern in view.unlisted)

"""What the reading view gives to stages: texts, their units, and the items in those."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from clarkpy.document.outline import Node

#: A stretch of source that lies directly in one element, and can be wrapped: (start, end, element).
Piece = tuple[int, int, Node]

UNKNOWN_TAG = "unknown"
#: Kinds of item. An undecided word has several rival tags.
WORD, PUNCTUATION, UNDECIDED, PHRASE = range(4)
#: Among a token's classes, says that an entry of several tokens starts here.
LONGER = ""
NO_ATTRIBUTES: Mapping[str, str] = MappingProxyType({})
NO_CLASSES: frozenset[str] = frozenset()


class Lookup(NamedTuple):
    """What a gazetteer, or another stage, knows of the `length` tokens that start at a token."""

    length: int
    classes: frozenset[str]
    features: tuple[tuple[str, str], ...] = ()


class Item:
    """A token or a phrase. Its fields are slots, which are read fastest; each kind of item must set them all."""

    __slots__ = (
        "added", "attributes", "classes", "cut_after", "cut_before", "end", "form", "home", "kind", "label", "lemma",
        "mark", "name", "new", "nodes", "scattered", "start",
    )  # fmt: skip

    #: The element's name in plain markup; nothing for bare text.
    name: str
    #: Its name in the file, where the markup map makes that another.
    alias = ""
    kind: int
    form: str
    #: What stands for the item under `@value tag`: a word's tag, a punctuation mark, a phrase's type or words.
    label: str | tuple[str, ...]
    lemma: str
    classes: frozenset[str]
    #: In plain markup, with those that stages added. Items share them, so they are replaced and never changed.
    attributes: Mapping[str, str]
    #: Attributes that wait to be written on an existing element.
    added: Mapping[str, str]
    #: The elements in the source: one as a rule, more for linked pieces, none for bare text and new items.
    nodes: Sequence[Node]
    #: Whether its element waits to be written.
    new: bool
    #: `marks.ADDED` or `marks.WORKING` on a cascade's work, else nothing.
    mark: str
    start: int
    end: int
    #: The element that holds the item, if it is in one piece; otherwise `scattered` lists the pieces.
    home: Node | None
    scattered: Sequence[Piece]
    #: Whether it starts or ends inside a CDATA section or an entity, where nothing can be inserted.
    cut_before: bool
    cut_after: bool

    @property
    def pieces(self) -> Sequence[Piece]:
        return self.scattered if self.home is None else ((self.start, self.end, self.home),)

    def occupy(self, pieces: Sequence[Piece]) -> None:
        self.start, self.end = pieces[0][0], pieces[-1][1]
        self.home, self.scattered = (pieces[0][2], ()) if len(pieces) == 1 else (None, pieces)

    def get(self, attribute: str) -> str:
        """An attribute by its name in plain markup or in the file; nothing if it is missing."""
        found = self.added.get(attribute) or self.attributes.get(attribute)
        return found or (self.nodes[0].get(attribute) if self.nodes else "")

    def tokens(self) -> Sequence[Token]:
        raise NotImplementedError


class Token(Item):
    """A word or a punctuation mark, as bare text or as an element."""

    __slots__ = ("lookups", "space", "text")

    def __init__(self, text: str, form: str, kind: int, label: str, start: int, end: int, home: Node | None) -> None:
        #: As a person reads it. `form` is what rules see: composed, and without stress marks.
        self.text = text
        self.form = form
        self.kind = kind
        self.label: str = label
        self.start = start
        self.end = end
        self.home = home
        #: Whether white space follows it.
        self.space = False
        self.lookups: tuple[Lookup, ...] = ()
        self.name = self.lemma = self.mark = ""
        self.new = self.cut_before = self.cut_after = False
        self.attributes = self.added = NO_ATTRIBUTES
        self.nodes = self.scattered = ()
        self.classes = NO_CLASSES

    @property
    def tag(self) -> str:
        """The one tag of a word, or nothing."""
        return self.label if self.kind == WORD and self.label != UNKNOWN_TAG else ""

    def tokens(self) -> Sequence[Token]:
        return (self,)

    def look_up(self, lookup: Lookup) -> None:
        if lookup not in self.lookups:
            self.lookups += (lookup,)
            self.classes = _united(self.classes, lookup.classes if lookup.length == 1 else _ONLY_LONGER)


_ONLY_LONGER = frozenset({LONGER})


@lru_cache(10_000)
def _united(classes: frozenset[str], more: frozenset[str]) -> frozenset[str]:
    """Tokens share their sets, which saves memory, and the time to hash and compare them."""
    return classes | more


@dataclass
class Features:
    """A feature structure, written as an `fs` that holds no text."""

    type: str = ""
    values: list[tuple[str, str | Features]] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Shape:
    """All that a new phrase is, apart from its items. The fields are those of `Phrase`."""

    name: str
    attributes: Mapping[str, str]
    mark: str = ""
    rule: str = ""
    alias: str = ""
    mapped: bool = False
    written: Mapping[str, str] | None = None


class Phrase(Item):
    """An element that holds items: a name, a chunk, a date."""

    __slots__ = ("alias", "features", "has_new_features", "items", "mapped", "rewriting", "rule", "written")

    def __init__(self, name: str, attributes: Mapping[str, str], items: list[Item]) -> None:
        self.name = name
        self.attributes = attributes
        self.items = items
        #: The rule or stage that made it.
        self.rule = ""
        self.features: Sequence[Features] = ()
        #: Whether `features` wait to be written into an element that is there.
        self.has_new_features = False
        #: What a rewriting rule puts in its place: XML text, and None wherever the match itself goes.
        self.rewriting: Sequence[str | None] = ()
        #: Whether it is written in the document's own markup, rather than exactly as given.
        self.mapped = False
        #: The attributes to write under its `alias`, where a rule gave markup that the map reads as another.
        self.written: Mapping[str, str] | None = None
        self.kind = PHRASE
        self.alias = self.form = self.label = self.lemma = self.mark = ""
        self.new = self.cut_before = self.cut_after = False
        self.start = self.end = 0
        self.home = None
        self.added = NO_ATTRIBUTES
        self.nodes = self.scattered = ()
        self.classes = NO_CLASSES

    @property
    def type(self) -> str:
        return self.attributes.get("type", "")

    @property
    def text(self) -> str:
        return text_of(self.tokens())

    def tokens(self) -> Sequence[Token]:
        return tokens_in(self.items)

    def relabel(self) -> None:
        """Set the default value: the type of an `np`, and the words of anything else."""
        is_typed = self.name == "np"
        self.label = self.attributes.get("type", "") if is_typed else tuple([token.form for token in self.tokens()])


class Unit(Phrase):
    """What a grammar runs over: a sentence, or else a stretch of a block, which has no name."""

    __slots__ = ("_tokens", "changed", "fixed", "has_new_tokens", "pointers")

    def __init__(self, name: str, attributes: Mapping[str, str], items: list[Item]) -> None:
        Phrase.__init__(self, name, attributes, items)
        #: Whether it stands where the vocabulary allows no sentence.
        self.fixed = False
        #: Whether a stage changed anything in it, and whether it has tokens that wait to be written.
        self.changed = self.has_new_tokens = False
        #: Pointers that wait to be added to the `resp` of its element.
        self.pointers: tuple[str, ...] = ()
        self._tokens: Sequence[Token] | None = None

    def tokens(self) -> Sequence[Token]:
        """They are gathered once: stages group a unit's tokens, and neither add nor drop any."""
        if self._tokens is None:
            self._tokens = tokens_in(self.items)
        return self._tokens


@dataclass(eq=False)
class Text:
    """A block of running text, or an aside such as a note. No match crosses its edge."""

    node: Node
    #: The element of the document that it belongs to: a `TEI` in a corpus, or else the root.
    document: Node
    aside: bool = False
    units: list[Unit] = field(default_factory=list)


def tokens_in(items: Iterable[Item]) -> list[Token]:
    found: list[Token] = []
    for item in items:
        if isinstance(item, Token):
            found.append(item)
        else:
            found += item.tokens()
    return found


def phrases_in(holder: Phrase) -> Iterator[tuple[Phrase, Phrase]]:
    """Each phrase at any depth, outer ones first, after the phrase that holds it."""
    for item in holder.items:
        if isinstance(item, Phrase):
            yield holder, item
            yield from phrases_in(item)


def text_of(tokens: Iterable[Token]) -> str:
    return "".join([token.text + " " if token.space else token.text for token in tokens]).rstrip(" ")


def form_of(tokens: Iterable[Token]) -> str:
    return "".join([token.form + " " if token.space else token.form for token in tokens]).rstrip(" ")


def key_of(items: Sequence[Item], key: str) -> str:
    """The form, tag or lemma of some items taken together. The tag is that of the last one."""
    tokens = [token for item in items for token in item.tokens()]
    if key == "form":
        return form_of(tokens)
    if key == "lemma":
        return " ".join(
            item.get("lemma") or " ".join(token.lemma or token.form for token in item.tokens()) for item in items
        )
    last = items[-1]
    return last.label if isinstance(last, Token) else last.get("gram") or (tokens[-1].label if tokens else "")

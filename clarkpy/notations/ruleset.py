"""What every notation compiles to: rules with their outputs, and the settings that they run under."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.document.xpath import XPath
from clarkpy.errors import GrammarError, Place
from clarkpy.matching.patterns import Mode, Rule

if TYPE_CHECKING:
    from clarkpy.notations.nert.actions import Entity
    from clarkpy.notations.nert.transfer import Transfer
    from clarkpy.notations.xtdl.signs import Signs

#: The name under which the whole match is captured.
WHOLE = "w"
TOKEN_KEYS = ("form", "tag", "lemma")


@dataclass(frozen=True)
class Reference:
    """A variable or a capture; or, with `key`, the form, tag, lemma or a feature of a capture."""

    name: str
    key: str = ""


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple[Term, ...]


Term = str | Reference | Call
#: Terms whose values are joined into one text.
Template = tuple[Term, ...]


@dataclass(frozen=True)
class Structure:
    """The template of an `fs`."""

    type: Template
    values: tuple[tuple[Template, Template | Structure], ...]


@dataclass(frozen=True)
class Wrapper:
    name: str
    attributes: tuple[tuple[str, Template], ...] = ()
    structures: tuple[Structure, ...] = ()


@dataclass(frozen=True)
class Output:
    """The elements to put around a match, innermost first; or else what replaces it.

    In `rewriting`, a text is XML as it stands, None is the match, and any other term is text to escape.
    """

    wrappers: tuple[Wrapper, ...] = ()
    rewriting: tuple[Term | None, ...] = ()
    references: frozenset[str] = frozenset()
    #: What a `.nert` rule marks and translates, in place of the above.
    entities: tuple[Entity, ...] = ()


@dataclass(frozen=True)
class Example:
    """A passage in which the rule must match just what stands in brackets; or, if `counter`, nothing."""

    text: str
    counter: bool
    place: Place
    #: The best translation that the match must get, if any is asked for.
    translation: str = ""
    #: The names of the only cascades in which it runs. With none, it runs wherever its rule does.
    cascades: frozenset[str] = frozenset()


@dataclass
class Production:
    name: str
    rule: Rule
    output: Output
    place: Place
    examples: list[Example] = field(default_factory=list)


@dataclass(frozen=True)
class NamedPart:
    """A macro, a word list, or a rule that others can call."""

    name: str
    #: What its notation calls it. Nothing for a rule that also works on its own.
    kind: str
    place: Place
    #: Whether a rule that is run uses it, directly or through others.
    is_used: bool


@dataclass
class RuleSet:
    file: str
    tokenizer: Tokenizer
    productions: list[Production] = field(default_factory=list)
    mode: Mode = Mode.ANY_DOWN
    backwards: bool = False
    #: The elements whose content the rules run over; by default each sentence or block.
    within: XPath | None = None
    #: A test on the phrases in which the rules run, in place of the units.
    inside: Hashable | None = None
    token_keys: tuple[str, ...] = ("form", "tag")
    #: The keys of other elements: each one of `TOKEN_KEYS`, an attribute as `@name`, or an XPath.
    element_keys: dict[str, tuple[str | XPath, ...]] = field(default_factory=dict)
    #: The items that the rules do not see: by a test, and by XPath.
    hidden: list[Hashable] = field(default_factory=list)
    hidden_paths: list[XPath] = field(default_factory=list)
    #: The character that each one counts as when spellings are compared.
    normal: dict[int, int] = field(default_factory=dict)
    #: Whether each stretch of white space is an item.
    spaces: bool = False
    repeats: bool = False
    #: A test on the cascade's own phrases that a match takes the place of, and does not nest.
    absorbs: Hashable | None = None
    #: Whether the rules see the content of those phrases, in their place.
    reads_absorbed: bool = False
    #: Whether a match adds no element, and gives its attributes to the phrase that it is in.
    sets: bool = False
    #: For rules over feature structures: their types, and how items are read and outputs written.
    signs: Signs | None = None
    #: For rules that translate: their lexicon, and the element of each class.
    transfer: Transfer | None = None
    #: The rules that only others call. They stand here for their examples.
    called: list[Production] = field(default_factory=list)
    definitions: list[NamedPart] = field(default_factory=list)
    #: What `check` warns of.
    doubts: list[GrammarError] = field(default_factory=list)

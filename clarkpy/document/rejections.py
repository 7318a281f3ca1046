"""A person's word that some text is not a phrase of some kind: an empty `anchor` before it, which rules obey."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from clarkpy.document.items import Item, Phrase
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.outline import Node
from clarkpy.document.source import Source, Splice
from clarkpy.document.tags import spell_attributes

REJECTED = "rejected"
#: The one kind of all names. A name of the wrong type is retyped, not rejected.
NAME = "name"
_BEFORE_TEXT = re.compile(r"""(?:\s|<!--.*?-->|<(?!!)(?:[^>"']|"[^"]*"|'[^']*')*+>)*+""", re.S)


class Rejection(NamedTuple):
    node: Node
    kind: str
    #: The rejected text, without its white space.
    letters: str


def kind_of(phrase: Phrase) -> str:
    if phrase.name == "np" and phrase.type in NAME_TYPES:
        return NAME
    return "-".join([phrase.name, *phrase.type.split()])


def letters_of(items: Sequence[Item]) -> str:
    return "".join(part for item in items for token in item.tokens() for part in token.text.split())


def rejection_of(phrase: Phrase, resp: str) -> Splice:
    start, _, home = phrase.items[0].pieces[0]
    attributes = {"type": REJECTED, "subtype": kind_of(phrase), "n": phrase.text, "resp": resp}
    return start, 0, start, f"<{home.tag.prefix}anchor{spell_attributes(attributes)}/>"


class Rejections:
    def __init__(self, source: Source) -> None:
        self._text = source.text
        #: By the offset of the text that follows them, so that tags in between play no part.
        self.found: dict[int, list[Rejection]] = {}
        for node in source.root.walk() if REJECTED in source.text else ():
            if node.tag.name == "anchor" and node.get("type") == REJECTED:
                rejection = Rejection(node, node.get("subtype"), "".join(node.get("n").split()))
                self.found.setdefault(self._text_after(node.end), []).append(rejection)

    def _text_after(self, offset: int) -> int:
        skipped = _BEFORE_TEXT.match(self._text, offset)
        return skipped.end() if skipped else offset

    def before(self, item: Item) -> Sequence[Rejection]:
        return self.found.get(self._text_after(item.start), ()) if self.found else ()

    def forbid(self, phrase: Phrase) -> bool:
        return any(
            rejection.kind == kind_of(phrase) and rejection.letters == letters_of(phrase.items)
            for rejection in self.before(phrase.items[0])
        )

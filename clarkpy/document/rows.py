"""Read a row of plain tokens in one sweep. This gives what reading its elements one by one would give."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from clarkpy.document.items import NO_ATTRIBUTES, NO_CLASSES, PUNCTUATION, Token
from clarkpy.document.layouts import Keys
from clarkpy.document.outline import Node, Row
from clarkpy.document.tokenizer import SPELLINGS

#: Text, form, kind, label, element name, lemma, mark; where the token before ends, where this one starts,
#: and where the next piece starts.
_Pattern = tuple[str, str, int, str, str, str, str, int, int, int]
#: Gives None for an element that is more than a plain token. `Rows` must not keep it: that would tie the reader,
#: and so every token, into a cycle that only the collector could free.
_KeysOf = Callable[[Node], Keys | None]


class _RowToken(Token):
    """Its element is found only when it is asked for."""

    __slots__ = ("_nodes", "row")

    row: Row
    # `Rows` sets the fields, since a call of Python code for each token would double the time.
    __init__ = object.__init__

    @property
    def nodes(self) -> Sequence[Node]:
        return self._nodes or (self.row.child_at(self.start),)

    @nodes.setter
    def nodes(self, nodes: Sequence[Node]) -> None:
        self._nodes = nodes


class Rows:
    def __init__(self, text: str) -> None:
        self._text = text
        #: What each start tag tells: the element's name, and its kind, tag, lemma and mark.
        self._tags: dict[str, tuple[str, int | None, str, str, str] | None] = {}
        #: By what stands between one `</` and the next, which recurs as often as words do.
        self._patterns: dict[str, _Pattern] = {}

    def tokens(self, row: Row, mark: str, keys_of: _KeysOf) -> list[Token] | None:
        """None if the row has to be read the long way. `mark` is that of the tokens that show none."""
        pieces = self._text[row.inner : row.close].split("</")
        last, known, at = pieces.pop(), self._patterns.get, row.inner
        tokens: list[Token] = []
        token = _RowToken()
        for piece in pieces:
            pattern = known(piece) or self._learn(piece, row, keys_of)
            if pattern is None:
                return None
            text, form, kind, label, name, lemma, own_mark, closing, opening, length = pattern
            token.end = at + closing
            token.space = opening > closing
            token = _RowToken()
            token.text = text
            token.form = form
            token.kind = kind
            token.label = label
            token.start = at + opening
            token.home = token.row = row
            token.name = name
            token.lemma = lemma
            token.mark = own_mark or mark
            token.new = token.cut_before = token.cut_after = False
            token.attributes = token.added = NO_ATTRIBUTES
            token.lookups = token.scattered = token._nodes = ()
            token.classes = NO_CLASSES
            tokens.append(token)
            at += length
        token.end = at + last.index(">") + 1
        token.space = token.end < row.close
        return tokens

    def _learn(self, piece: str, row: Row, keys_of: _KeysOf) -> _Pattern | None:
        """A piece is the rest of the end tag before it, white space, a start tag and a text."""
        before, _, rest = piece.partition("<")
        source, _, written = rest.partition(">")
        if source not in self._tags:
            tag = row.tag_of(source)
            keys = keys_of(Node(tag, row, 0, 0, 0))
            self._tags[source] = keys and (tag.name, keys.kind, keys.tag, keys.lemma, keys.mark)
        told = self._tags[source]
        if told is None or not written or written.strip() != written:
            return None
        name, own_kind, own_tag, lemma, mark = told
        text, form, kind, label = SPELLINGS[written]
        if own_kind is not None:
            kind, label = own_kind, form if own_kind == PUNCTUATION else own_tag
        pattern = text, form, kind, label, name, lemma, mark, before.find(">") + 1, len(before), len(piece) + 2
        self._patterns[piece] = pattern
        return pattern

"""Read a row of plain tokens in one sweep. This gives what reading its elements one by one would give."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from clarkpy.document.items import NO_ATTRIBUTES, NO_CLASSES, PUNCTUATION, Token
from clarkpy.document.layouts import Keys
from clarkpy.document.outline import Node, Row, Tag
from clarkpy.document.tokenizer import SPELLINGS

#: Text, form, kind, label, element name, lemma, mark; where the token before ends, and where this one starts.
_Pattern = tuple[str, str, int, str, str, str, str, int, int]


class _RowToken(Token):
    """Its element is found only when it is asked for."""

    __slots__ = ("_nodes", "row")

    row: Row

    @property
    def nodes(self) -> Sequence[Node]:
        return self._nodes or (self.row.child_at(self.start),)

    @nodes.setter
    def nodes(self, nodes: Sequence[Node]) -> None:
        self._nodes = nodes


class Rows:
    def __init__(self, text: str, keys_of: Callable[[Node], Keys | None]) -> None:
        """`keys_of` gives None for an element that is more than a plain token."""
        self._text = text
        self._keys_of = keys_of
        self._keys: dict[Tag, Keys | None] = {}
        #: By what stands between one `</` and the next, which recurs as often as words do.
        self._patterns: dict[str, _Pattern] = {}

    def tokens(self, row: Row, mark: str) -> list[Token] | None:
        """None if the row has to be read the long way. `mark` is that of the tokens that show none."""
        *pieces, last = self._text[row.inner : row.close].split("</")
        patterns, tokens, at, new = self._patterns, list[Token](), row.inner, object.__new__
        # The fields are set here, since a call of `Token.__init__` for each would double the time.
        token = new(_RowToken)
        for piece in pieces:
            pattern = patterns.get(piece) or self._learn(piece, row)
            if pattern is None:
                return None
            text, form, kind, label, name, lemma, own_mark, closing, opening = pattern
            token.end = at + closing
            token.space = opening > closing
            token = new(_RowToken)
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
            at += len(piece) + 2
        token.end = at + last.index(">") + 1
        token.space = token.end < row.close
        return tokens

    def _learn(self, piece: str, row: Row) -> _Pattern | None:
        """A piece is the rest of the end tag before it, white space, a start tag and a text."""
        before, _, rest = piece.partition("<")
        source, _, written = rest.partition(">")
        tag = row.tag_of(source)
        if tag not in self._keys:
            self._keys[tag] = self._keys_of(Node(tag, row, 0, 0, 0))
        keys = self._keys[tag]
        if keys is None or not written or written[0].isspace() or written[-1].isspace():
            return None
        text, form, kind, label = SPELLINGS[written]
        if keys.kind is not None:
            kind, label = keys.kind, form if keys.kind == PUNCTUATION else keys.tag
        pattern = text, form, kind, label, tag.name, keys.lemma, keys.mark, before.find(">") + 1, len(before)
        self._patterns[piece] = pattern
        return pattern

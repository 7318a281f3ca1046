"""Gather bare text across markup and line breaks, and cut it into tokens that know their pieces in the source."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

from clarkpy.document.items import Piece, Token
from clarkpy.document.outline import Node
from clarkpy.document.tokenizer import SPELLINGS, Tokenizer
from clarkpy.document.unspaced import is_unspaced

#: The hyphen, and what prints and transcriptions put in its place at the end of a line.
HYPHENS = "-\u2010\u2011\u00ad\u00ac\u2e17\u2e40="
#: Parts two tokens, and is no white space.
_NO_WIDTH = "\u200b"


@dataclass(slots=True)
class _Segment:
    """Text and its source. They agree character by character, unless the segment is atomic or lost a hyphen."""

    text: str
    start: int
    end: int
    #: None for a space that markup stands for.
    home: Node | None
    atomic: bool


def is_dividing(before: str, after: str) -> bool:
    """Whether the hyphen that ends a line only divides a word, unlike the one in `Rimsky-` `Korsakov`."""
    return (
        len(before) > 1
        and before[-1] in HYPHENS
        and not (
            before[-1] in HYPHENS[:3] and (after[:1].isdigit() or (after[:1].isupper() and not before[-2].isupper()))
        )
    )


def starts_anew(before: str, after: str) -> bool:
    """Whether two words meet at a page break or a note that has no space beside it."""
    return before[-1:].islower() and after[:1].isupper()


class Stretch:
    """The text between two items."""

    def __init__(self) -> None:
        self.segments: list[_Segment] = []
        #: Whether a break waits for the rest of its word, and whether the markup says so outright.
        self.joining = False
        self._certain = False
        #: Whether something that is not read has just been stepped over.
        self.at_seam = False

    def add(self, text: str, start: int, end: int, home: Node, atomic: bool) -> None:
        if self.joining:
            rest = text.lstrip()
            if not rest:
                return
            if not atomic:
                start += len(text) - len(rest)
            text = rest
            self._join(text)
        elif self.segments and text:
            last = self.segments[-1]
            if self.at_seam and starts_anew(last.text, text):
                self.space()
            elif text[0].isdigit() and home is not last.home and _ends_in_word(last.text):
                # The number of a footnote, as in `word<ref>1</ref>`.
                self.segments.append(_Segment(_NO_WIDTH, 0, 0, None, True))
        self.at_seam = False
        self.segments.append(_Segment(text, start, end, home, atomic))

    @property
    def ends_in_letter(self) -> bool:
        return bool(self.segments) and self.segments[-1].text[-1:].isalpha()

    def space(self, text: str = " ") -> None:
        self.joining = False
        self.segments.append(_Segment(text, 0, 0, None, True))

    def line_break(self, parts_words: bool, certain: bool) -> None:
        """A break, which joins if it is `certain` to or follows a hyphen. Otherwise it may part two words."""
        tail = self._tail()
        if self.joining:
            self._certain |= certain
        elif certain or (
            len(tail) == 2 and tail[1] in HYPHENS and (tail[0].isalpha() or "\u0300" <= tail[0] < "\u0370")
        ):
            self._trim()
            self.joining, self._certain = True, certain
        elif parts_words:
            # A segmenter reads on over the end of a line, but not over a space.
            self.space("\n" if is_unspaced(tail[-1:]) else " ")

    def _tail(self) -> str:
        tail = ""
        for segment in reversed(self.segments):
            tail = (segment.text + tail).rstrip()
            if len(tail) > 1:
                break
        return tail[-2:]

    def _trim(self) -> None:
        while self.segments and self.segments[-1].text.isspace():
            self.segments.pop()
        if self.segments:
            last = self.segments[-1]
            kept = last.text.rstrip()
            if not last.atomic:
                last.end -= len(last.text) - len(kept)
            last.text = kept

    def _join(self, following: str) -> None:
        self.joining = False
        if not (self._certain or following[0].isalnum()):
            self.space()
        elif is_dividing(self._tail(), following):
            # The hyphen keeps its place in the source, so that it stays inside the word's element.
            last = next(segment for segment in reversed(self.segments) if segment.text)
            last.text = last.text[:-1]

    def text(self) -> str:
        return "".join([segment.text for segment in self.segments])

    def clear(self) -> None:
        self.segments = []
        self.joining = self.at_seam = False

    def tokens(self, text: str, tokenizer: Tokenizer) -> list[Token]:
        """The tokens of `text()`."""
        spans = tokenizer.spans(text)
        tokens: list[Token] = []
        padded, offset, taken = text + "|", 0, 0
        for index, segment in enumerate(self.segments):
            limit, shift, home = offset + len(segment.text), segment.start - offset, segment.home
            first, taken = taken, bisect_left(spans, (limit,), taken)
            for start, end in spans[first:taken]:
                reads, form, kind, label = SPELLINGS[text[start:end]]
                token = Token(reads, form, kind, label, start + shift, end + shift, home)
                token.space = padded[end].isspace()
                tokens.append(token)
            # Only the last token of a plain segment can reach beyond it.
            for at in range(first if segment.atomic else max(first, taken - 1), taken):
                if spans[at][1] > limit or segment.atomic:
                    self._scatter(tokens[at], *spans[at], index, offset)
            offset = limit
        return tokens

    def _scatter(self, token: Token, start: int, end: int, index: int, offset: int) -> None:
        """Find the pieces of a token that is more than plain text in one place."""
        pieces: list[Piece] = []
        while offset < end:
            segment = self.segments[index]
            first, last = max(start - offset, 0), end - offset
            if segment.atomic:
                token.cut_before |= bool(segment.text[:first].strip())
                token.cut_after |= bool(segment.text[last:].strip())
            if segment.home is not None:
                piece_start = segment.start + (0 if segment.atomic else first)
                piece_end = segment.end if segment.atomic or last > len(segment.text) else segment.start + last
                pieces.append((piece_start, piece_end, segment.home))
            index, offset = index + 1, offset + len(segment.text)
        token.occupy(pieces)
        # Even one piece needs placing: it may be a sealed element that a token cannot hold.
        token.home, token.scattered = None, pieces


def _ends_in_word(text: str) -> bool:
    """Unlike the `m` or `km` before a raised digit."""
    return len(text) > 2 and text[-3:].isalpha() and text[-1].islower()

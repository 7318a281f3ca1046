"""What a plain view says of its text: tokens and labelled spans.

Offsets here count only characters that are not white space, so that two annotations of a text agree on them
however they part it into blocks, sentences and tokens.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from clarkpy.corpus.glossary import entity_type, translations_in
from clarkpy.document.tree import Element

UNTYPED = "NAME"
CHUNK = "NP"
_CONTEXT = 50
_NOT_FEATURES = frozenset({"start", "end", "class", "element", "id", "resp", "source", "continues"})


class Token(NamedTuple):
    start: int
    end: int
    is_punctuation: bool
    tag: str
    lemma: str


@dataclass(frozen=True, order=True)
class Span:
    start: int
    end: int
    label: str
    #: The element's name in plain markup.
    element: str = ""
    rule: str = ""
    features: tuple[tuple[str, str], ...] = ()
    #: The best first.
    translations: tuple[str, ...] = ()

    def get(self, feature: str) -> str:
        return next((value for name, value in self.features if name == feature), "")


class Passage(NamedTuple):
    document: str
    #: Where the text stands in its document, as `export jsonl` counts.
    start: int
    end: int
    before: str
    text: str
    after: str


class Annotation:
    """`labels` are further types or element names that count as classes of their own.

    With `every_phrase`, a phrase of no class is a span too, under the name of its element.
    """

    def __init__(self, view: Element, labels: Collection[str] = (), every_phrase: bool = False) -> None:
        self._every_phrase = every_phrase
        self.file = view.get("file", "")
        texts = ["".join(document.itertext()) for document in view]
        self._text = "\n".join(texts)
        self._positions = [found.start() for found in re.finditer(r"\S", self._text)]
        #: The text without its white space.
        self.letters = "".join(self._text.split())
        self.tokens: list[Token] = []
        #: Outer ones first.
        self.spans: list[Span] = []
        #: The phrases of any kind that have a translation. A title with its name has the name's label here.
        self.translated: list[Span] = []
        self._documents: list[tuple[int, int, str]] = []
        offset = 0
        for number, (document, text) in enumerate(zip(view, texts, strict=True), 1):
            name = document.get("id") or document.get("n") or (str(number) if len(view) > 1 else "")
            self._documents.append((offset, offset + len(text), name))
            self._read(document, offset, labels)
            offset += len(text) + 1

    def _read(self, document: Element, offset: int, labels: Collection[str]) -> None:
        by_id: dict[str, int] = {}
        latest: dict[str, int] = {}
        for element in document.iterfind(".//*[@start]"):
            start, end = (bisect_left(self._positions, offset + int(element.attrib[key])) for key in ("start", "end"))
            if start == end or element.tag == "s":
                continue
            if element.tag in ("w", "pc"):
                tag, lemma = element.get("msd", ""), element.get("lemma", "")
                self.tokens.append(Token(start, end, element.tag == "pc", tag, lemma))
                continue
            label, rule = _label(element, labels), element.get("source", "").removeprefix("#")
            if translations := tuple(translation.text for translation in translations_in(element)):
                kind = entity_type(element) if label in ("", CHUNK) else label
                self.translated.append(Span(start, end, kind, str(element.tag), rule, (), translations))
            if label := label or (str(element.tag) if self._every_phrase else ""):
                link = element.get("continues")
                index = by_id.get(link, latest.get(label)) if link else None
                if index is None:
                    index = len(self.spans)
                    self.spans.append(Span(start, end, label, str(element.tag), rule, tuple(_features(element))))
                else:
                    self.spans[index] = replace(self.spans[index], end=max(end, self.spans[index].end))
                by_id[element.get("id", "")] = latest[label] = index

    def tokens_between(self, start: int, end: int) -> list[Token]:
        """Those that lie there in whole or in part."""
        if start >= end:
            return []
        first = bisect_right(self.tokens, start, key=lambda token: token.end)
        return self.tokens[first : bisect_left(self.tokens, end, key=lambda token: token.start)]

    def text(self, start: int, end: int) -> str:
        return self._text[self._positions[start] : self._positions[end - 1] + 1].replace("\n", " ")

    def passage(self, start: int, end: int) -> Passage:
        first, last = self._positions[start], self._positions[end - 1] + 1
        opening, close, name = self._documents[bisect_right(self._documents, first, key=lambda d: d[0]) - 1]
        before = self._text[max(opening, first - _CONTEXT) : first]
        after = self._text[last : min(close, last + _CONTEXT)]
        if first - _CONTEXT > opening:
            before = "…" + re.sub(r"^\S*\s", "", before)
        if last + _CONTEXT < close:
            after = re.sub(r"\s\S*$", "", after) + "…"
        before, after = before.replace("\n", " ¶ "), after.replace("\n", " ¶ ")
        return Passage(name, first - opening, last - opening, before, self.text(start, end), after)


def label_of(name: str, alias: str, kind: str, exported: str, labels: Collection[str]) -> str:
    """The class of a phrase, if any. `alias` is its name in the file, and `exported` its class in exports."""
    chosen = next((label for label in (kind, alias, name) if label in labels), "")
    return chosen or exported or (kind if name == "phr" else "")


def _label(element: Element, labels: Collection[str]) -> str:
    alias, kind, exported = (element.get(name, "") for name in ("element", "type", "class"))
    return label_of(str(element.tag), alias, kind, exported, labels)


def _features(element: Element) -> Iterator[tuple[str, str]]:
    yield from ((name, value) for name, value in element.attrib.items() if name not in _NOT_FEATURES)
    yield from ((f.get("name", ""), f.attrib["n"]) for f in element.iterfind("fs/f[@n]"))

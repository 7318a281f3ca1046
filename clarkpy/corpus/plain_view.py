"""Build the plain view that exports share: pieces joined, one token layout, plain markup, character offsets."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby

from lxml import etree

from clarkpy.corpus.dependencies import add_dependencies
from clarkpy.document import marks
from clarkpy.document.items import PUNCTUATION, UNDECIDED, Features, Item, Phrase, Text, Token
from clarkpy.document.language import language_of
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.outline import Node
from clarkpy.document.reading import Reading
from clarkpy.document.source import Source
from clarkpy.document.tree import Element

_LEFT_OUT = ("part", "next", "prev", "resp", "start", "end", "class", "element", "id", "continues", "join", "xmlns")
_UPOS = "UPosTag="
_OTHER_CLASSES = {
    ("date", ""): "DATE",
    ("time", ""): "TIME",
    ("measure", "currency"): "MONEY",
    ("measure", "percent"): "PERCENT",
}


def class_of(phrase: Phrase) -> str:
    """PER, LOC, ORG, MISC, NAME, NP, DATE, TIME, MONEY or PERCENT; nothing for any other phrase."""
    if phrase.name == "np":
        return NAME_TYPES.get(phrase.type, "NP")
    return _OTHER_CLASSES.get((phrase.name, phrase.type if phrase.name == "measure" else ""), "")


def plain_view(reading: Reading, language: str = "") -> Element:
    """A `corpus` of `document`s. The string value of each is its text, and offsets count in that.

    `language` stands in where a document declares none.
    """
    source = reading.source
    corpus = etree.Element("corpus", file="".join(c if c.isprintable() else "?" for c in source.name))
    grouped = [(node, list(texts)) for node, texts in groupby(reading.texts, lambda text: text.document)]
    if not grouped and not source.root.tag.name.startswith("teiCorpus"):
        grouped = [(source.root, [])]
    for node, texts in grouped:
        document = etree.SubElement(corpus, "document")
        _set(document, id=node.get("xml:id"), lang=language_of(node) or language, title=_title(node, reading))
        _set(document, n=node.get("n"), **{"closing-comments": node.get("closing-comments")})
        builder = _Builder(source)
        for text in texts:
            builder.block(document, text, is_last=text is texts[-1])
    return corpus


def _title(document: Node, reading: Reading) -> str:
    headers = (child for child in document.children if child.tag.name == "teiHeader")
    title = next((node for header in headers for node in header.walk() if node.tag.name == "title"), None)
    return " ".join(reading.source.string(title).split()) if title else ""


def _set(element: Element, /, **attributes: str) -> None:
    for name, value in attributes.items():
        if value:
            element.set(name, value)


def _copy(attributes: Mapping[str, str], element: Element) -> None:
    for name, value in attributes.items():
        if name not in _LEFT_OUT and ":" not in name:
            element.set(name, value)


def _copy_keys(node: Node, token: Element) -> None:
    """A token's own attributes. ParlaMint's `msd` holds what CoNLL-U calls `upos` and `feats`."""
    _copy(node.tag.attributes, token)
    if (msd := node.get("msd")).startswith(_UPOS):
        upos, _, feats = msd.removeprefix(_UPOS).partition("|")
        del token.attrib["msd"]
        _set(token, upos=upos, feats=feats)
    elif "=" in msd and node.get("pos"):
        token.set("feats", token.attrib.pop("msd"))


class _Builder:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._last_token: Element | None = None
        self._offset = 0
        self._spaced = False

    def block(self, document: Element, text: Text, is_last: bool) -> None:
        block = etree.SubElement(document, "block", element=text.node.tag.name)
        _set(block, id=text.node.get("xml:id"), aside="true" if text.aside else "")
        self._spaced, self._last_token = False, None
        for unit in text.units:
            self._item(block, unit, "s")
            add_dependencies(block[-1], unit, self._source)
        if not is_last:
            block.tail = "\n"
            self._offset += 1

    def _item(self, parent: Element, item: Item, name: str = "") -> None:
        if self._spaced and len(parent) and item.tokens():
            parent[-1].tail = " "
            self._offset += 1
            self._spaced = False
        start = self._offset
        if isinstance(item, Token):
            element = self._token(etree.SubElement(parent, "pc" if item.kind == PUNCTUATION else "w"), item)
        else:
            assert isinstance(item, Phrase)
            element = self._phrase(etree.SubElement(parent, name or item.name), item)
        _set(element, id=item.get("xml:id"), start=str(start), end=str(self._offset))

    def _token(self, element: Element, token: Token) -> Element:
        element.text = token.text
        for node in token.nodes[:1]:
            _copy_keys(node, element)
            for child in node.children:
                if child.tag.name == "aa":
                    _set(element, aa=self._source.string(child).strip())
                elif child.tag.name == node.tag.name:
                    self._word(etree.SubElement(element, "word"), child)
        _set(element, msd=token.tag, lemma=token.lemma, aa=token.label if token.kind == UNDECIDED else "")
        if self._last_token is not None and self._last_token.get("end") == str(self._offset):
            self._last_token.set("join", "right")
        self._offset += len(token.text)
        self._spaced, self._last_token = token.space, element
        return element

    def _word(self, word: Element, node: Node) -> None:
        """A word of a multiword token. It is empty, since the text is the token's."""
        _copy_keys(node, word)
        form = node.get("form") or node.get("norm") or " ".join(self._source.string(node).split())
        _set(word, id=node.get("xml:id"), form=form)

    def _phrase(self, element: Element, phrase: Phrase) -> Element:
        _copy(phrase.attributes, element)
        _set(element, element=phrase.alias, resp=marks.ADDED if phrase.mark else "", **{"class": class_of(phrase)})
        # Pieces that the reading could not join, as when they lie in two blocks.
        is_later = phrase.get("part") in ("M", "F")
        _set(element, continues=phrase.get("prev").removeprefix("#") or ("previous" if is_later else ""))
        for item in phrase.items:
            self._item(element, item)
        for features in phrase.features:
            _add_features(element, features)
        return element


def _add_features(parent: Element, features: Features) -> None:
    fs = etree.SubElement(parent, "fs")
    _set(fs, type=features.type)
    for name, value in features.values:
        f = etree.SubElement(fs, "f", name=name)
        if isinstance(value, str):
            f.set("n", value)
        else:
            _add_features(f, value)

"""Read CLaRK's XML files, which stray from their DTDs, into the grammars, settings and tokenizers that they define."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from lxml import etree

from clarkpy.encoding import decode, marked_encoding
from clarkpy.errors import GrammarError, Place
from clarkpy.files import plain_lines, read_bytes

GRAMMAR, SETTINGS, TOKENIZER, FILTER = KINDS = ("grammar", "grammarquery", "tokenizer", "filter")
_HEAD = 8000
_KIND = "(?:grammar(?:query|queries|s)?|tokenizers?|filters?)"
# A rule of a `.clark` file starts with a tag too, so without a prolog the next thing must be another start tag.
_XML = re.compile(rf"\s*(?:<\?xml|<!DOCTYPE|<!--|<{_KIND}\b[^<>]*>\s*<(?!/|[^<>]*>\\w))", re.I)
_OWN = re.compile(rf"<{_KIND}(?:\s+\w|\s*>\s*<(?!/))", re.I)
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>|<!DOCTYPE[^\[>]*>")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?\]\]>)|&(?!(?:[a-z]{2,}|#\d+|#x[0-9a-fA-F]+);)", re.S)
_UNESCAPED = re.compile(r"(<(LC|RE|RC|RM|Comment)>)([^<]*+<(?!/\2>|!)(?:(?!</?line>).)*?)(?=</\2>)", re.S)
_NOTHING = re.compile(r"\[\s*no\s*\w*\s*\]|no(?:tokenizer|filter)", re.I)


@dataclass(frozen=True)
class Part:
    """An element of one of CLaRK's files. Names are compared in small letters."""

    element: etree._Element
    path: Path

    @property
    def kind(self) -> str:
        return str(self.element.tag)

    @property
    def place(self) -> Place:
        return Place(str(self.path), self.element.sourceline)

    @property
    def content(self) -> str:
        return (self.element.text or "") + "".join(child.tail or "" for child in self.element)

    @property
    def name(self) -> str:
        return self.get("name") or self.path.stem

    def all(self, *names: str) -> list[Part]:
        return [Part(found, self.path) for found in self.element.iterdescendants(*names)]

    def child(self, name: str) -> Part | None:
        return next((Part(found, self.path) for found in self.element.iterchildren(name)), None)

    def text(self, name: str) -> str:
        child = self.child(name)
        return child.content if child else self.element.get(name, "")

    def get(self, name: str) -> str:
        """A child's text or an attribute, on one line."""
        return re.sub(r"\s*\n\s*", " ", self.text(name).strip())

    def reference(self, name: str) -> str:
        """The name in `[Grammars] Name`; nothing for `[NoTokenizer]` and its like."""
        child = self.child(name)
        text = self.get(name) or (child.get("name") if child else "")
        return "" if _NOTHING.fullmatch(text) else re.sub(r"^\[[^\]]*\]\s*(?=\S)", "", text)


def _head(path: Path) -> str:
    try:
        if not os.path.isfile(path):
            return ""
        with path.open("rb") as file:
            data = file.read(_HEAD)
    except OSError:
        return ""
    return data.decode(marked_encoding(data) or "latin-1", "replace").lstrip("\ufeff")


def is_xml(path: Path) -> bool:
    return bool(_XML.match(_head(path)))


def files_among(paths: Iterator[Path]) -> list[Path]:
    """Those that look like CLaRK's grammars, settings, tokenizers or filters."""
    return sorted(path for path in paths if _XML.match(head := _head(path)) and _OWN.search(head))


def read_definitions(path: Path, encoding: str | None = None) -> list[Part]:
    return _definitions(read_bytes(path, GrammarError), path, encoding)


@lru_cache(256)
def _definitions(data: bytes, path: Path, encoding: str | None) -> list[Part]:
    root = _parse(data, path, encoding)
    for element in root.iter(etree.Element):
        element.tag = str(element.tag).rpartition("}")[2].lower()
    # Inside settings, the same elements only name a grammar or a tokenizer.
    found = [
        Part(element, path)
        for element in root.iter(*KINDS)
        if next(element.iterancestors(*KINDS), None) is None and (len(element) or element.attrib)
    ]
    if not found:
        hint = "CLaRK's files hold <grammar>, <grammarquery> or <tokenizer>."
        raise GrammarError(f"this XML file, with the root <{root.tag!s}>, holds no grammar", Place(str(path)), hint)
    return found


def _parse(data: bytes, path: Path, encoding: str | None) -> etree._Element:
    found = _DECLARED.match(data)
    # An editor that saves the file anew as UTF-8 leaves its declaration as it was.
    declared = found[1].decode() if found and not re.match(rb"(?i)utf|unicode", found[1]) else None
    mend = 'Save it as UTF-8, or make its first line <?xml version="1.0" encoding="{}"?>'
    text = plain_lines(decode(data, str(path), GrammarError, mend, declared, encoding)[0]).rstrip("\0\x1a \n")
    text = _DECLARATION.sub(lambda prolog: "\n" * prolog[0].count("\n"), text)
    text = _BARE_AMPERSAND.sub(lambda sign: sign[1] or "&amp;", text)
    text = _UNESCAPED.sub(lambda field: field[1] + field[3].replace("<", "&lt;"), text)
    parser = etree.XMLParser(resolve_entities="internal", no_network=True, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        message = re.sub(r", line \d+, column \d+$", "", error.msg)
        raise GrammarError(f"the XML is not well formed: {message}", Place(str(path), error.lineno)) from None

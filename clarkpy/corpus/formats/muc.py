"""Read text whose names are marked as in the Message Understanding Conferences: ENAMEX, TIMEX and NUMEX.

Such files are SGML and seldom well-formed: `p` is left open, values lack their quotes, and `&` and `<` stand bare.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from html.entities import html5

from clarkpy.corpus.formats.lines import Line
from clarkpy.corpus.formats.text import parted_by
from clarkpy.corpus.formats.writing import element, escape, markup_of, start_tag
from clarkpy.errors import DocumentError, Place

_ATTRIBUTE = re.compile(r"""([A-Za-z][\w.-]*)\s*=\s*(?:"([^"]*)"|'([^']*)'|[“”]([^“”]*)[“”]|([^\s"'<>]+))""")
_TAG = re.compile(
    r"<!--.*?-->|<[?!][A-Za-z][^<>]*>"
    rf"|<(?P<end>/|[Ee]_)?(?:[Bb]_)?(?P<name>[A-Za-z][\w.-]*)(?P<attributes>(?:\s+{_ATTRIBUTE.pattern})*)\s*/?>",
    re.DOTALL,
)
_BROKEN_TAG = re.compile(r"</?(?:ENAMEX|TIMEX|NUMEX)\b", re.IGNORECASE)
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w+);")
#: The elements that mark spans, each with the label of one that has no type.
_SPANS = {"ENAMEX": "NAME", "TIMEX": "DATE", "NUMEX": "NUMBER"}
_LABELS = {"PERSON": "PER", "LOCATION": "LOC", "ORGANIZATION": "ORG", "ORGANISATION": "ORG", "OTHER": "MISC"}
_IDENTIFIERS = ("DOCNO", "DOCID")


@dataclass
class _Document:
    name: str = ""
    blocks: list[str] = field(default_factory=list)
    #: The XML of the block that is being read.
    parts: list[str] = field(default_factory=list)

    def end_block(self, tag: str = "") -> None:
        """`tag` is the innermost element around it."""
        content, self.parts = "".join(self.parts).strip(), []
        if content and tag in _IDENTIFIERS and not self.name and "<" not in content:
            self.name = unescape(content)
        elif content:
            kind = "" if tag in ("DOC", "TEXT", "TXT", "P", "S") else tag
            self.blocks.append(element("s" if tag == "S" else "p", {"type": kind}, content) + "\n")

    def xml(self) -> list[str]:
        return [element("doc", {"n": self.name}, "\n" + "".join(self.blocks))] if self.blocks else []


def read_muc(lines: list[Line]) -> Iterator[str]:
    """A `doc` for each `DOC`. Any tag that marks no span ends a block."""
    file, text = lines[0].file, "\n".join(line.text for line in lines)
    # Where the file marks no paragraphs, its layout shows them.
    is_marked = re.search(r"<[ps][\s>]", text, re.IGNORECASE)
    by_line = not is_marked and parted_by(_TAG.sub("", re.sub(r"(?m)^(?:<[^<>]*>[ \t]*)+\n", "", text))) == "lines"
    paragraph_end = re.compile(r"\n" if by_line else r"\n\s*\n")
    document, around, at = _Document(), [""], 0
    spans: list[tuple[re.Match[str], str]] = []
    for tag in [*_TAG.finditer(text), None]:
        end = tag.start() if tag else len(text)
        if broken := _BROKEN_TAG.search(text, at, end):
            hint = 'A name looks like <ENAMEX TYPE="PERSON">Ann</ENAMEX>.'
            raise DocumentError("this tag is malformed", Place.at(file, text, broken.start()), hint)
        for index, piece in enumerate(
            [text[at:end]] if spans or around[-1] == "S" else paragraph_end.split(text[at:end])
        ):
            if index:
                document.end_block(around[-1])
            document.parts.append(escape(_ENTITY.sub(_character, piece)))
        at = tag.end() if tag else end
        name = (tag["name"] or "").upper() if tag else "DOC"
        if tag and name in _SPANS:
            document.parts.append(_span_tag(tag, spans, file))
        elif name:
            if spans:
                raise _left_open(spans[-1][0], file)
            document.end_block(around[-1])
            if name == "DOC":
                yield from document.xml()
                attributes = _attributes(tag) if tag else {}
                document = _Document(attributes.get("id") or attributes.get("docno", ""))
            if name in around:
                del around[around.index(name) :]
            if tag and not tag["end"] and not tag[0].endswith("/>"):
                around.append(name)


def _span_tag(tag: re.Match[str], spans: list[tuple[re.Match[str], str]], file: str) -> str:
    """Its counterpart in plain markup. `spans` holds the open tags, each with the name of its counterpart."""
    name = tag["name"].upper()
    if not tag["end"]:
        attributes = _attributes(tag)
        label = attributes.pop("type", "").strip().upper() or _SPANS[name]
        plain, kind = markup_of(_LABELS.get(label, label))
        spans.append((tag, plain))
        return start_tag(plain, {"type": kind, **attributes})
    if not spans:
        raise DocumentError(f"no {name} is open here", Place.at(file, tag.string, tag.start()))
    opening, plain = spans.pop()
    if opening["name"].upper() != name:
        raise _left_open(opening, file)
    return f"</{plain}>"


def _left_open(tag: re.Match[str], file: str) -> DocumentError:
    name = tag["name"].upper()
    return DocumentError(f"this {name} is not closed", Place.at(file, tag.string, tag.start()), f"Add </{name}>.")


def _attributes(tag: re.Match[str]) -> dict[str, str]:
    found = _ATTRIBUTE.findall(tag["attributes"])
    return {name.lower(): _ENTITY.sub(_character, "".join(values)) for name, *values in found}


def _character(entity: re.Match[str]) -> str:
    """An unknown entity stays as it is written."""
    found = unescape(entity[0]) if entity[1].startswith("#") else html5.get(f"{entity[1]};", entity[0])
    return found if found >= " " or found in ("\n", "\t") else " "

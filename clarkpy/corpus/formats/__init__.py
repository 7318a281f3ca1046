"""Read text, CoNLL-U, IOB, MUC and JSONL as plain XML documents, and load any input by its format."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from clarkpy.corpus.formats.conllu import read_conllu
from clarkpy.corpus.formats.iob import read_iob
from clarkpy.corpus.formats.jsonl import read_jsonl
from clarkpy.corpus.formats.lines import Line, numbered_lines
from clarkpy.corpus.formats.muc import read_muc
from clarkpy.corpus.formats.text import read_text
from clarkpy.corpus.formats.writing import start_tag
from clarkpy.corpus.inputs import XML_SUFFIXES, Input
from clarkpy.document.document import Document
from clarkpy.encoding import marked_encoding
from clarkpy.errors import DocumentError, GrammarError, Place, nearest
from clarkpy.files import read_bytes

_READERS = {"conllu": read_conllu, "iob": read_iob, "jsonl": read_jsonl, "muc": read_muc}
FORMATS = ("xml", "text", *_READERS)
_PACKED = (b"PK\x03\x04", b"\x1f\x8b", b"%PDF-", b"\xd0\xcf\x11\xe0", b"{\\rtf")
#: The format that each file suffix stands for.
SUFFIXES = {
    **dict.fromkeys(XML_SUFFIXES, "xml"),
    ".conllu": "conllu",
    **dict.fromkeys((".iob", ".iob1", ".iob2", ".bio", ".bilou", ".bioes"), "iob"),
    **dict.fromkeys((".jsonl", ".ndjson"), "jsonl"),
    ".muc": "muc",
}
TEXT_SUFFIXES = (".txt", ".text")
#: Suffixes that many formats share. They count only where the user has named the format.
_LOOSE_SUFFIXES = {
    "text": TEXT_SUFFIXES,
    "conllu": (".conll",),
    "iob": (".conll", ".tsv", ".txt"),
    "muc": (".sgml", ".sgm", ".txt"),
    "jsonl": (".json",),
}
_XML_START = re.compile(r"\ufeff?\s*<(?:\?xml\s|!DOCTYPE\s|(?:!--.*?-->\s*<)?([^\W\d][\w:.-]*))", re.DOTALL)


def suffixes_of(format: str) -> list[str]:
    """Those of the files that a folder gives."""
    return [*(suffix for suffix, kind in SUFFIXES.items() if kind == format), *_LOOSE_SUFFIXES[format]]


def with_format(source: Input) -> Input:
    """Give a file the format that its suffix stands for. XML that is saved as `.txt` is still XML."""
    suffix = source.path.suffix.lower()
    if not source.is_text:
        return source
    if suffix in TEXT_SUFFIXES:
        return source if _holds_xml(source.path) else replace(source, format="text")
    return replace(source, format=SUFFIXES.get(suffix, "xml"))


def _holds_xml(path: Path) -> bool:
    try:
        data = path.read_bytes() if path.is_file() else b""
    except OSError:
        return False  # It fails in its turn.
    text = data.decode(marked_encoding(data) or "utf-8", "replace")
    start = _XML_START.match(text)
    return start is not None and (not start[1] or text.rstrip().endswith(f"</{start[1]}>"))


def load_any(
    source: Input | Path, format: str | None = None, encoding: str | None = None, paragraphs: str | None = None
) -> Document:
    """The input as an XML document. Without `format`, its suffix tells, or else its first lines.

    Any format but XML gives a `corpus` of `doc`s, and each `doc` is a document of its own to a cascade.
    """
    if isinstance(source, Path):
        source = Input(source, Path(source.name))
    name = str(source.path)
    if format is not None and format not in FORMATS:
        raise GrammarError(f'unknown format "{format}"', None, nearest(format, FORMATS))
    format = format or SUFFIXES.get(source.path.suffix.lower())
    if format == "xml":
        return source.load(encoding)
    data = read_bytes(source.path, DocumentError) if source.data is None else source.data
    if format is None and data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return source.load(encoding)
    if data.startswith(_PACKED):
        hint = "Unpack it, or save it as plain text from the program that made it."
        raise DocumentError("this is an archive, a PDF or a file of an office program", Place(name), hint)
    lines = numbered_lines(data, name, encoding, has_pages=format in ("text", "muc"))
    documents = list(read_text(lines, paragraphs) if format == "text" else _READERS[format or _guess(lines)](lines))
    if not documents:
        raise DocumentError("the file holds no text", Place(name))
    root = start_tag("corpus", {"xml:lang": source.language})
    return Document.parse("\n".join([root, *documents, "</corpus>\n"]), name=name)


def _guess(lines: list[Line]) -> str:
    first = next((line.text.lstrip() for line in lines if line.text.strip() and line.text[0] != "#"), "")
    if first.startswith('{"'):
        return "jsonl"
    return "conllu" if first[:1].isdigit() and first.rstrip().count("\t") == 9 else "iob"

"""Read CoNLL-U, IOB and JSONL as plain XML documents, and load any input by its format."""

from __future__ import annotations

from pathlib import Path

from clarkpy.corpus.formats.conllu import read_conllu
from clarkpy.corpus.formats.iob import read_iob
from clarkpy.corpus.formats.jsonl import read_jsonl
from clarkpy.corpus.formats.lines import Line, numbered_lines
from clarkpy.corpus.formats.writing import start_tag
from clarkpy.corpus.inputs import XML_SUFFIXES, Input
from clarkpy.document.document import Document
from clarkpy.errors import DocumentError, GrammarError, Place, nearest
from clarkpy.files import read_bytes

_READERS = {"conllu": read_conllu, "iob": read_iob, "jsonl": read_jsonl}
FORMATS = ("xml", *_READERS)
#: The format that each file suffix stands for.
SUFFIXES = {
    **dict.fromkeys(XML_SUFFIXES, "xml"),
    ".conllu": "conllu",
    **dict.fromkeys((".iob", ".iob1", ".iob2", ".bio", ".bilou", ".bioes"), "iob"),
    **dict.fromkeys((".jsonl", ".ndjson"), "jsonl"),
}


def load_any(source: Input | Path, format: str | None = None, encoding: str | None = None) -> Document:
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
    lines = numbered_lines(data, name, encoding)
    documents = list(_READERS[format or _guess(lines)](lines))
    if not documents:
        raise DocumentError("the file holds no text", Place(name))
    root = start_tag("corpus", {"xml:lang": source.language})
    return Document.parse("\n".join([root, *documents, "</corpus>\n"]), name=name)


def _guess(lines: list[Line]) -> str:
    first = next((line.text.lstrip() for line in lines if line.text.strip() and line.text[0] != "#"), "")
    if first.startswith('{"'):
        return "jsonl"
    return "conllu" if first[:1].isdigit() and first.rstrip().count("\t") == 9 else "iob"

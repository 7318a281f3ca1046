"""The entities of a plain view as records, with their features."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from clarkpy.document.tree import Element

_STRUCTURE = ("block", "s", "w", "pc", "word", "fs", "f")
#: Attributes of the plain view that a record gives in another way, or not at all.
_APART = ("id", "start", "end", "class", "element", "resp", "corresp")
_LIST = "list"


def document_name(document: Element, number: int, corpus: Element) -> str:
    """A document's own id, or else the name of its file, with its number if the file holds several."""
    before = corpus.get("before")  # Only a portion of a huge file has it.
    ending = f".{number + int(before or 0)}" if before or len(corpus) > 1 else ""
    return document.get("id") or Path(corpus.get("file", "")).stem + ending


def records(corpus: Element) -> list[dict[str, Any]]:
    """In the order of the text, outer entities first."""
    return [
        {"file": corpus.get("file"), "document": document_name(document, number, corpus), **_record(element)}
        for number, document in enumerate(corpus, 1)
        for element in document.iterdescendants()
        if _is_entity(element)
    ]


def record_array(groups: Iterable[list[dict[str, Any]]]) -> Iterator[bytes]:
    """One JSON array, with a record on each line."""
    opening = "[\n"
    for group in groups:
        for record in group:
            yield (opening + json.dumps(record, ensure_ascii=False)).encode()
            opening = ",\n"
    yield b"\n]\n" if opening == ",\n" else b"[]\n"


def _is_entity(element: Element) -> bool:
    if element.tag in _STRUCTURE or element.get("start") == element.get("end"):
        return False
    return element.get("class") != "NP" or element.find("fs") is not None


def _record(element: Element) -> dict[str, Any]:
    features, *alternatives = [_structure(fs) for fs in element.iterfind("fs")] or [{}]
    return {
        "type": element.get("class") or element.get("type") or element.tag,
        "text": "".join(element.itertext()),
        "start": int(element.attrib["start"]),
        "end": int(element.attrib["end"]),
        "id": element.get("id"),
        "corresp": element.get("corresp", "").removeprefix("#") or None,
        "element": element.tag,
        "attributes": {name: value for name, value in element.attrib.items() if name not in _APART},
        "features": features,
        "alternatives": alternatives,
    }


def _structure(fs: Element) -> Any:
    pairs = [(f.get("name", ""), _structure(f[0]) if len(f) else f.get("n", "")) for f in fs]
    if fs.get("type") == _LIST:
        return [value for _, value in pairs]
    values: dict[str, list[Any]] = {"@type": [fs.get("type")]} if fs.get("type") else {}
    for name, value in pairs:
        values.setdefault(name, []).append(value)
    return {name: each[0] if len(each) == 1 else each for name, each in values.items()}

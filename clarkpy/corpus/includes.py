"""Find the local parts that a corpus root includes with XInclude. Nothing is fetched."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from clarkpy.document.document import draft_of, load
from clarkpy.document.language import language_of
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile, Role
from clarkpy.errors import ClarkError, warn

NAMESPACE = "http://www.w3.org/2001/XInclude"


class Part(NamedTuple):
    path: Path
    language: str
    is_xml: bool
    #: False for what a header includes, which is copied and not annotated.
    is_text: bool


def included_parts(path: Path, top: Path, encoding: str | None) -> Iterator[Part]:
    """Only files under the folder `top` count: a document must not make a command write elsewhere."""
    try:
        if not (path.is_file() and _mentions_xinclude(path)):
            return
        with warnings.catch_warnings(action="ignore"):
            source = draft_of(load(path, encoding=encoding)).source
        nodes = [node for node in source.root.walk() if _is_include(node)]
    except (ClarkError, OSError):
        return  # The file is reported when its own turn comes.
    profile = Profile.load(source.is_tei)
    for node in nodes:
        href, address = node.get("href"), urlsplit(node.get("href"))
        part = Path(os.path.normpath(path.parent / unquote(address.path)))
        if address.scheme or address.netloc or not Path(os.path.abspath(part)).is_relative_to(os.path.abspath(top)):
            warn(
                f'the part "{href}" is not under the folder of its corpus, and is left alone', source.place(node.start)
            )
        elif address.path and not part.is_file():
            warn(f'the part "{href}" does not exist', source.place(node.start))
        elif address.path:
            is_xml = node.get("parse") != "text"
            is_read = not any(profile.role(above) is Role.SKIP for above in node.lineage())
            yield Part(part, language_of(node), is_xml, is_xml and is_read)


def _mentions_xinclude(path: Path) -> bool:
    data = path.read_bytes()
    return any(
        NAMESPACE.encode(codec) in data
        for codec in ("ascii", "utf-16-le", "utf-16-be")[: 3 if b"\0" in data[:4] else 1]
    )


def _is_include(node: Node) -> bool:
    if node.tag.name != "include":
        return False
    declaration = f"xmlns:{node.tag.prefix}".rstrip(":")
    return next(filter(None, (above.get(declaration) for above in node.lineage())), "") == NAMESPACE

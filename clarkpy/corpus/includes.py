"""Find the local parts that a corpus root includes with XInclude. Nothing is fetched."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from clarkpy.document.document import draft_of, load
from clarkpy.document.language import language_of
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile, Role
from clarkpy.document.source import check_size
from clarkpy.errors import ClarkError, warn

NAMESPACE = "http://www.w3.org/2001/XInclude"
_ADDRESS = re.compile(r"[A-Za-z][\w+.-]*:|//|\\\\")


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
        nodes = [node for node in source.root.walk() if _is_include(node) and node.get("href")]
    except (ClarkError, OSError):
        return  # The file is reported when its own turn comes.
    profile = Profile.load(source.is_tei)
    for node in nodes:
        part, fault = locate_part(node, path.parent, top)
        if fault:
            warn(f'the part "{node.get("href")}" {fault}', source.place(node.start))
            continue
        is_xml = node.get("parse") != "text"
        is_read = not any(profile.role(above) is Role.SKIP for above in node.lineage())
        yield Part(part, language_of(node), is_xml, is_xml and is_read)


def locate_part(include: Node, folder: Path, top: Path | None) -> tuple[Path, str]:
    """The file of a part, and the reason, if any, to leave it alone."""
    bases = [base for above in include.lineage() if (base := above.get("xml:base"))]
    steps = [*(base[: base.rfind("/") + 1] for base in reversed(bases)), include.get("href").partition("#")[0]]
    part = Path(os.path.normpath(folder.joinpath(*map(unquote, steps))))
    if any(_ADDRESS.match(step) for step in steps):
        return part, "is named by an address, and is not fetched"
    if not os.path.isfile(part):
        return part, "does not exist"
    # The path as written places the result, and the path behind its links is what --in-place replaces.
    if top and not all(Path(whole(part)).is_relative_to(whole(top)) for whole in (os.path.abspath, os.path.realpath)):
        return part, "is not under the folder of its corpus, and is left alone"
    return part, ""


def _mentions_xinclude(path: Path) -> bool:
    check_size(path.stat().st_size, str(path))
    data = path.read_bytes()
    codecs = ("utf-16-le", "utf-32-le") if b"\0" in data[:4] else ("ascii",)
    return any(NAMESPACE.encode(codec) in data for codec in codecs)


def _is_include(node: Node) -> bool:
    if node.tag.name != "include":
        return False
    declaration = f"xmlns:{node.tag.prefix}".rstrip(":")
    return next(filter(None, (above.get(declaration) for above in node.lineage())), "") == NAMESPACE

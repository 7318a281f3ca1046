"""Find the local parts that a corpus root includes with XInclude. Nothing is fetched."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from clarkpy.corpus.huge import portions_of
from clarkpy.document.document import Document, draft_of, load
from clarkpy.document.language import language_of
from clarkpy.document.outline import Node
from clarkpy.document.profile import Profile, Role
from clarkpy.errors import ClarkError, warn

NAMESPACE = "http://www.w3.org/2001/XInclude"
_CHUNK = 1 << 20
_ADDRESS = re.compile(r"[A-Za-z][\w+.-]*:|//|\\\\")


class Part(NamedTuple):
    path: Path
    language: str
    is_xml: bool
    #: False for what a header includes, which is copied and not annotated.
    is_text: bool


def included_parts(path: Path, top: Path, encoding: str | None) -> list[Part]:
    """Only files under the folder `top` count: a document must not make a command write elsewhere."""
    try:
        if not (path.is_file() and _mentions_xinclude(path)):
            return []
        with warnings.catch_warnings(action="ignore"):
            portions = portions_of(path, None, encoding)
            whole = [] if portions else [load(path, encoding=encoding)]
        if portions:
            return list(
                chain(*portions.map(lambda portion: list(_parts_in(portion.document, path, top)), quietly=True))
            )
        return list(_parts_in(whole[0], path, top))
    except (ClarkError, OSError):
        return []  # The file is reported when its own turn comes.


def _parts_in(document: Document, path: Path, top: Path) -> Iterator[Part]:
    source = draft_of(document).source
    every = source.root.walk() if "include" in source.text else ()
    nodes = [node for node in every if _is_include(node) and node.get("href")]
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
    with path.open("rb") as file:
        data = file.read(_CHUNK)
        codecs = ("utf-16-le", "utf-32-le") if b"\0" in data[:4] else ("ascii",)
        while not any(NAMESPACE.encode(codec) in data for codec in codecs):
            if not (more := file.read(_CHUNK)):
                return False
            data = data[-4 * len(NAMESPACE) :] + more
    return True


def _is_include(node: Node) -> bool:
    if node.tag.name != "include":
        return False
    declaration = f"xmlns:{node.tag.prefix}".rstrip(":")
    return next(filter(None, (above.get(declaration) for above in node.lineage())), "") == NAMESPACE

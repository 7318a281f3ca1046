"""Read the files of a schema from the disk, and refuse those that it names by an address."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lxml import etree

from clarkpy.document.source import Source
from clarkpy.document.tree import Element
from clarkpy.errors import DocumentError, GrammarError, Place
from clarkpy.files import bundled, read_bytes

RNG = "{http://relaxng.org/ns/structure/1.0}"
XSD = "{http://www.w3.org/2001/XMLSchema}"
SCH = "{http://purl.oclc.org/dsdl/schematron}"
_LINKS = (
    *(RNG + name for name in ("include", "externalRef")),
    *(XSD + name for name in ("include", "import", "redefine")),
    *(SCH + name for name in ("include", "extends")),
)
_XML_XSD = re.compile(r"https?://www\.w3\.org/[\d/]+/xml\.xsd")
DOWNLOAD = "Nothing is fetched. Download it, and name the copy."


def local_path(reference: str, folder: Path) -> Path | None:
    """None for an address."""
    if _XML_XSD.fullmatch(reference):
        return bundled("schemas") / "xml.xsd"
    name = re.sub(r"^file:(?://(?:localhost)?(?=/))?(?:/(?=[A-Za-z]:))?", "", reference.partition("#")[0])
    name = unquote(name).replace("\\", "/")
    return None if re.match(r"[A-Za-z][\w+.-]+:|//", name) else Path(os.path.normpath(folder / name))


class LocalFiles(etree.Resolver):
    """Gives libxml2 plain files only, and notes what else it asked for."""

    def __init__(self) -> None:
        self.refused: list[str] = []

    def resolve(self, system_url: str | None, public_id: str | None, context: object, /) -> Any:
        path = local_path(system_url or "", Path())
        if path is not None and os.path.isfile(path):
            return self.resolve_filename(str(path), context)
        self.refused.append(system_url or "")
        return self.resolve_string("", context)


def read_schema(path: Path, seen: dict[str, Element]) -> Element:
    """The root of a schema in XML. `seen` gets it, and those of all the files that it draws on."""
    try:
        source = Source.from_bytes(read_bytes(path, GrammarError), str(path))
    except DocumentError as error:
        raise GrammarError(error.message, error.place) from None
    parser = etree.XMLParser(encoding="utf-8", resolve_entities="internal", no_network=True)
    parser.resolvers.add(LocalFiles())
    try:
        root = etree.fromstring(source.text.encode(), parser, base_url=path.absolute().as_uri())
    except etree.XMLSyntaxError as error:
        raise GrammarError(f"malformed XML: {error.msg}", Place(str(path), error.lineno)) from None
    seen[os.path.realpath(path)] = root
    for link in root.iter(*_LINKS):
        if (name := link.get("href") or link.get("schemaLocation")) and not name.startswith("#"):
            base, place = local_path(link.base or "", Path()), Place(str(path), link.sourceline)
            folder = base and (base if (link.base or "").endswith("/") else base.parent)
            if (other := folder and local_path(name, folder)) is None:
                raise GrammarError(f'the schema needs "{name}", which is an address', place, DOWNLOAD)
            if not os.path.isfile(other):
                raise GrammarError(f'the schema needs "{name}", which does not exist', place)
            if os.path.realpath(other) not in seen:
                read_schema(other, seen)
    return root

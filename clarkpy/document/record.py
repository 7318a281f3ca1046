"""Record a run in the `appInfo` of TEI headers."""

from __future__ import annotations

from clarkpy.document import marks
from clarkpy.document.outline import Node
from clarkpy.document.source import Source, Splice
from clarkpy.document.tags import escape_text
from clarkpy.errors import Place, warn


def record_run(source: Source, version: str, description: str) -> list[Splice]:
    """The entry has no date, so that the same run gives the same bytes."""
    if source.root.tag.name.endswith(".2"):
        warn("the run is not recorded: TEI P4 has no appInfo", Place(source.name))
        return []
    header = _child(source.root, "teiHeader")
    file_description = _child(header, "fileDesc")
    if header is None or file_description is None:
        warn("the run is not recorded: the document has no teiHeader with a fileDesc", Place(source.name))
        return []
    description = "".join(c if c.isprintable() else "?" for c in description)
    p, mark = header.tag.prefix, f'resp="{marks.ADDED}"'
    entry = (
        f'<{p}application ident="clarkpy" version="{version}" {mark}>'
        f"<{p}label>{escape_text(description)}</{p}label></{p}application>"
    )
    if entry in source.text[header.start : header.end]:
        return []
    entry = f"<{p}appInfo {mark}>{entry}</{p}appInfo>"
    encoding = _child(header, "encodingDesc")
    if encoding is None or encoding.tag.empty:
        return [(file_description.end, 0, file_description.end, f"<{p}encodingDesc {mark}>{entry}</{p}encodingDesc>")]
    return [(encoding.close, 0, encoding.close, entry)]


def _child(node: Node | None, name: str) -> Node | None:
    return next((child for child in node.children if child.tag.name == name), None) if node else None

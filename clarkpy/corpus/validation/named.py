"""Find the schemas of a document for which none is given: local ones that it names, or else the bundled one."""

from __future__ import annotations

import os
import re
from pathlib import Path

from clarkpy.corpus.validation.local import local_path
from clarkpy.corpus.validation.schemas import Check, load_dtd, load_schema
from clarkpy.document import marks
from clarkpy.document.source import Source
from clarkpy.errors import Place, warn
from clarkpy.files import bundled

_LITERAL = r"""(?:"[^"]*"|'[^']*')"""
_IN_PROLOG = re.compile(
    rf"""<!--.*?-->|<\?xml-model\s[^>]*?\bhref\s*=\s*(?P<model>{_LITERAL})|<\?.*?\?>
    |<!DOCTYPE\s+[^\s\[>]+\s*(?:(?:SYSTEM|PUBLIC\s*{_LITERAL})\s*(?P<dtd>{_LITERAL}))?""",
    re.S | re.X,
)


def plain_schema() -> Path:
    return bundled("schemas") / "plain.rng"


def schemas_of(source: Source) -> list[Check]:
    names, dtd, subset = [], "", ""
    for found in _IN_PROLOG.finditer(source.text, 0, source.root.start):
        if found["model"]:
            names.append(source.entities.expand(found["model"][1:-1]))
        elif found[0].startswith("<!DOCTYPE"):
            dtd = (found["dtd"] or "")[1:-1]
            subset = source.text[found.end() : source.entities.prolog_end].partition("[")[2].rpartition("]")[0]
    for key, value in source.root.tag.attributes.items():
        if key.endswith(":schemaLocation"):
            names += value.split()[1::2]
        elif key.endswith(":noNamespaceSchemaLocation"):
            names.append(value)
    paths = dict.fromkeys(filter(None, (_find(name, source) for name in dict.fromkeys(names))))
    checks = [check for path in paths for check in load_schema(path)]
    if (path := _find(dtd, source) if dtd else None) or (not dtd and "<!ELEMENT" in subset):
        folder = Path(os.path.abspath(source.name)).parent
        checks += [load_dtd(path, subset, folder)] if subset.strip() or not path else load_schema(path)
    return checks or (load_schema(plain_schema()) if _has_plain_markup(source) else [])


def _find(name: str, source: Source) -> Path | None:
    path = local_path(name, Path(os.path.abspath(source.name)).parent)
    if path and path.suffix.lower() == ".rnc" and os.path.isfile(path.with_suffix(".rng")):
        return path.with_suffix(".rng")
    if path and os.path.isfile(path):
        return path
    cause = "does not exist" if path else "is an address, and is not fetched"
    warn(f'the schema "{name}" {cause}; give a copy with --schema', Place(source.name))
    return None


def _has_plain_markup(source: Source) -> bool:
    if source.is_tei or source.namespace:
        return False
    return marks.ADDED in source.text or bool(re.search(r"<(?:np|w)[\s>]", source.text))

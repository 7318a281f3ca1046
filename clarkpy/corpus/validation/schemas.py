"""Load a schema of any kind, once in each process, as checks on a document."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from lxml import etree

from clarkpy.corpus.validation.assembly import XML_ID, Assembly, Fault, element_at
from clarkpy.corpus.validation.local import DOWNLOAD, RNG, SCH, XSD, LocalFiles, local_path, read_schema
from clarkpy.corpus.validation.relaxng import faults_by_rounds
from clarkpy.corpus.validation.schematron import Schematron, embedded_rules
from clarkpy.document.tree import Element
from clarkpy.errors import GrammarError, Place

Check = Callable[[Assembly], Iterable[Fault]]
_KINDS = "A schema is RELAX NG (.rng), XML Schema (.xsd), a DTD (.dtd) or ISO Schematron (.sch)."


def load_schema(path: Path) -> list[Check]:
    return _load(Path(os.path.abspath(path)))


@cache
def _load(path: Path) -> list[Check]:
    if path.suffix.lower() == ".dtd":
        return [load_dtd(path, "", path.parent)]
    if path.suffix.lower() == ".rnc":
        if (twin := path.with_suffix(".rng")).is_file():
            hint = f"Give {twin.name}, which stands beside it."
        else:
            hint = f"Convert it: trang {path.name} {twin.name}. TEI's Roma offers every schema as .rng too."
        raise GrammarError("RELAX NG is read in its XML syntax, and this is the compact one", Place(str(path)), hint)
    files: dict[str, Element] = {}
    root = read_schema(path, files)
    try:
        if root.tag == f"{SCH}schema":
            return [Schematron(root, path).faults]
        if root.tag == f"{XSD}schema":
            return [partial(_logged, etree.XMLSchema(root)), *embedded_rules(files.values(), path)]
        if str(root.tag).startswith(RNG):
            return [partial(faults_by_rounds, etree.RelaxNG(root)), *embedded_rules(files.values(), path)]
    except (etree.RelaxNGParseError, etree.XMLSchemaParseError) as error:
        raise _broken(error, path) from None
    raise GrammarError("this is no schema of a known kind", Place(str(path)), _KINDS)


@cache
def load_dtd(path: Path | None, subset: str, folder: Path) -> Check:
    """A DTD's file, after the declarations inside a document of that folder, which may switch its parts on and off."""
    parser = etree.XMLParser(load_dtd=True, resolve_entities=False, no_network=True)
    parser.resolvers.add(files := LocalFiles())
    outer = f'SYSTEM "{path.absolute().as_uri()}"' if path else ""
    if subset:
        # lxml validates against one subset at a time, so the outer one is drawn into the inner.
        outer = f"[{subset}<!ENTITY % clarkpy.dtd {outer}> %clarkpy.dtd;]" if path else f"[{subset}]"
    try:
        root = etree.fromstring(f"<!DOCTYPE x {outer}><x/>", parser, base_url=folder.absolute().as_uri() + "/")
    except etree.XMLSyntaxError as error:
        if not files.refused:
            raise _broken(error, path or folder, parser.error_log) from None
    if files.refused:
        message = f'the DTD needs "{files.refused[0]}", which is not a file on this disk'
        raise GrammarError(message, Place(str(path) if path else None), DOWNLOAD)
    declared = root.getroottree().docinfo
    return partial(_logged, declared.internalDTD if subset else declared.externalDTD)


def _broken(error: Any, path: Path, log: Any = None) -> GrammarError:
    entry = next(iter((log or error.error_log).filter_from_errors()), None)
    if entry is None:
        return GrammarError(f"bad schema: {error}", Place(str(path)))
    file = local_path(entry.filename, Path())
    place = Place(str(file), entry.line if entry.line > 0 else None) if file and file.is_file() else Place(str(path))
    return GrammarError(f"bad schema: {entry.message.strip()}", place)


def _logged(schema: Any, document: Assembly) -> Iterator[Fault]:
    schema.validate(document.root)
    own = "{" + (etree.QName(document.root).namespace or "") + "}"
    for entry in schema.error_log.filter_from_errors():
        message = entry.message.replace(own, "").replace(XML_ID.removesuffix("id"), "xml:")
        yield Fault(document.place(element_at(document.root, entry.path)), message)

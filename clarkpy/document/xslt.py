"""Run a stylesheet, with no access to the network and no writing of files: XSLT 1 on libxslt, later ones on Saxon."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote, urlsplit

from lxml import etree

from clarkpy.document.source import Source
from clarkpy.document.tree import Element
from clarkpy.errors import DocumentError, GrammarError, Place, nearest, require_extra, warn
from clarkpy.files import bundled, read_bytes

if TYPE_CHECKING:
    from clarkpy.document.saxon import Saxon

_XSL = "{http://www.w3.org/1999/XSL/Transform}"
_ACCESS = etree.XSLTAccessControl(read_network=False, write_network=False, write_file=False, create_dir=False)
_SUFFIXES = {"html": ".html", "xhtml": ".html", "text": ".txt", "json": ".json"}


class Stylesheet:
    def __init__(self, path: Path) -> None:
        self.path = path
        #: It and all that it imports or includes.
        self._modules: dict[Path, Element] = {}
        #: The bundled stylesheet that stands in for each missing import of its name.
        self._stand_ins: dict[Path, Path] = {}
        self._read(path)
        roots = list(self._modules.values())
        self._parameters = {param.get("name", "") for root in roots for param in root.iterfind(f"{_XSL}param")}
        outputs = (output for root in roots for output in root.iterfind(f"{_XSL}output[@method]"))
        #: That of the files that it makes.
        self.suffix = _SUFFIXES.get(next((o.attrib["method"] for o in outputs if not o.get("name")), ""), ".xml")
        versions = [root.get(f"{_XSL}version") or root.get("version", "1.0") for root in roots]
        self._saxon: Saxon | None = None
        if later := next((version for version in versions if version.strip()[:1] in tuple("234")), None):
            require_extra("saxonche", "xslt3", f"a stylesheet in XSLT {later}", Place(str(path)))
            from clarkpy.document import saxon

            self._saxon = saxon.Saxon(path, self._modules, self._stand_ins)
            return
        try:
            self._transform = etree.XSLT(roots[0], access_control=_ACCESS)
        except (etree.XSLTParseError, etree.XMLSyntaxError) as error:
            message, line = _first_fault(error.error_log, str(error))
            raise GrammarError(f"bad stylesheet: {message}", Place(str(path), line)) from None

    def _read(self, path: Path) -> None:
        if _whole(path) in self._modules:
            return
        root = self._modules[_whole(path)] = _parse(path, self._stand_ins)
        for link in root.iterchildren(f"{_XSL}import", f"{_XSL}include"):
            href, place = link.get("href", ""), Place(str(path), link.sourceline)
            if (target := _local(href)) is None:
                hint = "Stylesheets get no network access. Save a copy, and name it by its path."
                raise GrammarError(f'"{href}" is not a local file', place, hint)
            target = path.parent / target
            if target.is_file():
                self._read(target)
            elif (own := bundled("xslt") / target.name).is_file():
                self._stand_ins[_whole(target)] = own
                self._read(own)
            elif not (link.get("use-when") or link.get("_href") or link.xpath("ancestor-or-self::*/@xml:base")):
                raise GrammarError(f'there is no file "{href}"', place)

    def check(self, parameters: Mapping[str, str]) -> None:
        """Refuse a parameter that would have no effect, or that XML cannot hold."""
        for name, value in parameters.items():
            if name not in self._parameters:
                message = f'the stylesheet has no parameter "{name}"'
                raise GrammarError(message, Place(str(self.path)), nearest(name, self._parameters))
            try:
                etree.XSLT.strparam(value)
            except ValueError:
                raise GrammarError(f'the parameter "{name}" holds a character that XML does not allow') from None

    def output(self, root: Element, parameters: Mapping[str, str], document: str) -> bytes:
        """The result, written as the stylesheet asks."""
        if self._saxon:
            return self._saxon.transform(root, parameters, document)
        return bytes(self._apply(root, parameters, document))

    def tree(self, root: Element, parameters: Mapping[str, str], document: str) -> Element | None:
        """The first element of the result, with any others as its siblings."""
        if self._saxon:
            xml = self._saxon.transform(root, parameters, document, as_tree=True)
            try:
                return etree.fromstring(xml, etree.XMLParser(huge_tree=True, collect_ids=False))
            except etree.XMLSyntaxError:
                return None
        result: Element | None = self._apply(root, parameters, document).getroot()
        return result

    def _apply(self, root: Element, parameters: Mapping[str, str], document: str) -> Any:
        values: dict[str, Any] = {name: etree.XSLT.strparam(value) for name, value in parameters.items()}
        try:
            result = self._transform(root.getroottree(), **values)
        except (etree.XSLTApplyError, etree.XMLSyntaxError, OSError) as error:
            message, line = _first_fault(self._transform.error_log, str(error))
            raise DocumentError(f"{Place(str(self.path), line)}: {message}", Place(document)) from None
        for entry in self._transform.error_log:
            warn(f"{self.path}: {entry.message}", Place(document))
        return result


class _StandIns(etree.Resolver):
    def __init__(self, stand_ins: Mapping[Path, Path]) -> None:
        self._stand_ins = stand_ins

    def resolve(self, url: str | None, public_id: str | None, context: Any, /) -> Any:
        path = _local(url or "")
        own = path and (self._stand_ins.get(_whole(path)) or self._stand_ins.get(_whole(Path(url or ""))))
        return self.resolve_filename(str(own), context) if own else None


def _whole(path: Path) -> Path:
    return Path(os.path.abspath(path))


def _local(href: str) -> Path | None:
    """The path in a reference; None if it names another machine. A scheme of one letter is a drive."""
    scheme, host, path, *_ = urlsplit(href)
    if host not in ("", "localhost") or (len(scheme) > 1 and scheme != "file"):
        return None
    return Path(unquote(path if scheme == "file" else href))


def _parse(path: Path, stand_ins: Mapping[Path, Path]) -> Element:
    data = read_bytes(path, GrammarError)
    try:
        Source.from_bytes(data, str(path))
        parser = etree.XMLParser(resolve_entities="internal", no_network=True)
        parser.resolvers.add(_StandIns(stand_ins))
        return etree.fromstring(data, parser, base_url=str(path))
    except DocumentError as error:
        # That option is for the inputs, and does not reach a stylesheet.
        hint = error.hint and error.hint.partition(", or give the option --encoding")[0]
        raise GrammarError(error.message, error.place, hint) from None
    except etree.XMLSyntaxError as error:
        raise GrammarError(f"malformed XML: {error.msg}", Place(str(path), error.lineno)) from None


def _first_fault(log: Any, otherwise: str) -> tuple[str, int | None]:
    messages = [entry.message for entry in log if not entry.message.startswith(("compilation error", "runtime error"))]
    line = next((entry.line for entry in log if entry.line > 0), None)
    return "; ".join(dict.fromkeys(messages[:3])) or otherwise, line

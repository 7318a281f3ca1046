"""Run a stylesheet, with no access to the network and no writing of files."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lxml import etree

from clarkpy.document.source import Source
from clarkpy.document.tree import Element
from clarkpy.errors import DocumentError, GrammarError, Place, nearest, warn
from clarkpy.files import read_bytes

_XSL = "{http://www.w3.org/1999/XSL/Transform}"
_ACCESS = etree.XSLTAccessControl(read_network=False, write_network=False, write_file=False, create_dir=False)


class Stylesheet:
    def __init__(self, path: Path) -> None:
        self.path = path
        data = read_bytes(path, GrammarError)
        try:
            Source.from_bytes(data, str(path))
            parser = etree.XMLParser(resolve_entities="internal", no_network=True)
            root = etree.fromstring(data, parser, base_url=str(path))
        except DocumentError as error:
            # That option is for the inputs, and does not reach a stylesheet.
            hint = error.hint and error.hint.partition(", or give the option --encoding")[0]
            raise GrammarError(error.message, error.place, hint) from None
        except etree.XMLSyntaxError as error:
            raise GrammarError(f"malformed XML: {error.msg}", Place(str(path), error.lineno)) from None
        output = root.find(f"{_XSL}output")
        self._parameters = {parameter.get("name", "") for parameter in root.iterfind(f"{_XSL}param")}
        self._is_whole = root.find(f"{_XSL}import") is None and root.find(f"{_XSL}include") is None
        #: That of the files that it makes.
        self.suffix = {"html": ".html", "text": ".txt"}.get("" if output is None else output.get("method", ""), ".xml")
        try:
            self._transform = etree.XSLT(root, access_control=_ACCESS)
        except etree.XSLTParseError as error:
            message, line = _first_fault(error.error_log, str(error))
            version = root.get("version", "1.0")
            hint = None if version.startswith("1") else f"It declares XSLT {version}, and is run as XSLT 1.0."
            raise GrammarError(f"bad stylesheet: {message}", Place(str(path), line), hint) from None

    def check(self, parameters: Mapping[str, str]) -> None:
        """Refuse a parameter that would have no effect, or that XML cannot hold."""
        for name, value in parameters.items():
            if self._is_whole and name not in self._parameters:
                message = f'the stylesheet has no parameter "{name}"'
                raise GrammarError(message, Place(str(self.path)), nearest(name, self._parameters))
            try:
                etree.XSLT.strparam(value)
            except ValueError:
                raise GrammarError(f'the parameter "{name}" holds a character that XML does not allow') from None

    def apply(self, root: Element, parameters: Mapping[str, str], document: str) -> Any:
        """The result tree; `bytes` of it is the output that the stylesheet asks for."""
        values: dict[str, Any] = {name: etree.XSLT.strparam(value) for name, value in parameters.items()}
        try:
            result = self._transform(root.getroottree(), **values)
        except etree.XSLTApplyError as error:
            message, line = _first_fault(self._transform.error_log, str(error))
            raise DocumentError(f"{Place(str(self.path), line)}: {message}", Place(document)) from None
        for entry in self._transform.error_log:
            warn(f"{self.path}: {entry.message}", Place(document))
        return result


def _first_fault(log: Any, otherwise: str) -> tuple[str, int | None]:
    messages = [entry.message for entry in log if not entry.message.startswith(("compilation error", "runtime error"))]
    line = next((entry.line for entry in log if entry.line > 0), None)
    return "; ".join(dict.fromkeys(messages[:3])) or otherwise, line

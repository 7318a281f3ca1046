"""Run a stylesheet in XSLT 2 or 3 on Saxon.

Saxon gets a process of its own: its runtime is not safe to fork, and it prints its reports instead of returning them.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import re
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

from clarkpy.document.tree import Element
from clarkpy.errors import DocumentError, GrammarError, Place, warn

_WORKER = Path(__file__).with_name("saxon_worker.py")
_PLACE = re.compile(r"on line (\d+)(?: column \d+)? of ([^\n]*?):?$", re.M)
_XSL = "{http://www.w3.org/1999/XSL/Transform}"
_FUNCTIONS = "http://www.w3.org/2005/xpath-functions"
_RUNS_CODE = re.compile(r"(?:([^\W\d][\w.-]*):)?(transform|function-lookup|load-xquery-module)\s*[(#]")


class _Reply(NamedTuple):
    data: bytes
    messages: list[str]
    fault: str
    #: What Saxon printed about the fault.
    report: str


class Saxon:
    def __init__(self, path: Path, modules: Mapping[Path, Element], stand_ins: Mapping[Path, Path]) -> None:
        for module, root in modules.items():
            _refuse_unchecked_code(module, root)
        self._path = path
        # Saxon spells the address of a file with one slash or with three.
        catalog = {
            missing.as_uri().replace("file:///", start, 1): own.as_uri()
            for missing, own in stand_ins.items()
            for start in ("file:/", "file:///")
        }
        self._setup = os.path.abspath(path), catalog
        self._start()

    def _start(self) -> None:
        self._owner = os.getpid()
        self._process = subprocess.Popen([sys.executable, "-P", _WORKER], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        weakref.finalize(self, _stop, self._process, self._owner)
        reply = self._ask(self._setup)
        if reply.fault:
            cause = _PLACE.split(reply.fault)[3:4] or [reply.fault]
            message = " ".join(re.split(r"\n\s*(?:Error|Static error|Warning)", cause[0])[0].split())
            raise GrammarError(f"bad stylesheet: {message}", self._place(reply.fault))

    def _ask(self, request: Any) -> _Reply:
        assert self._process.stdin and self._process.stdout
        with tempfile.TemporaryDirectory() as scratch:
            try:
                pickle.dump((scratch, request), self._process.stdin)
                self._process.stdin.flush()
                return _Reply(*pickle.load(self._process.stdout))
            except (OSError, EOFError, pickle.UnpicklingError):
                self._owner = 0
                return _Reply(b"", [], "Saxon stopped unexpectedly", "")

    def _place(self, report: str) -> Place:
        found = _PLACE.search(report)
        if not found:
            return Place(str(self._path))
        return Place(str(self._path) if Path(found[2]).name == self._path.name else found[2], int(found[1]))

    def transform(self, root: Element, parameters: Mapping[str, str], document: str, as_tree: bool = False) -> bytes:
        """`as_tree` gives plain XML, whatever the stylesheet's `xsl:output` says."""
        if self._owner != os.getpid():
            self._start()
        # The document type is left out: its entities are expanded by now, and Saxon would try to fetch the DTD.
        nodes = [*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings()]
        xml = "".join(etree.tostring(node, encoding="unicode", with_tail=False) for node in nodes)
        reply = self._ask((xml, dict(parameters), as_tree))
        if reply.fault:
            message = "; ".join([*reply.messages[-2:], " ".join(reply.fault.split())])
            raise DocumentError(f"{self._place(reply.report)}: {message}", Place(document))
        for message in reply.messages:
            warn(f"{self._path}: {message}", Place(document))
        return reply.data


def _refuse_unchecked_code(path: Path, root: Element) -> None:
    """`transform()` can run a stylesheet under a configuration of its own, which lifts the ban on the network.

    So it is refused, along with the ways to call it under a name that is worked out later.
    """
    for element in root.iter("*"):
        texts = [*element.attrib.values(), *(text for text in element.xpath("text()") if "{" in text)]
        calls = (call for text in texts for call in _RUNS_CODE.finditer(text))
        found = [f"{call[2]}()" for call in calls if element.nsmap.get(call[1] or "", _FUNCTIONS) == _FUNCTIONS]
        if str(element.tag).startswith(_XSL):
            found += [f"the shadow attribute {name}" for name in element.attrib if name.startswith("_")]
        if element.tag == f"{_XSL}evaluate":
            found.append("xsl:evaluate")
        if element.tag in (f"{_XSL}import", f"{_XSL}include") and element.xpath("ancestor-or-self::*/@xml:base"):
            found.append("an import under xml:base")
        if found:
            message = f"{found[0]} is not allowed, since the code that it runs could reach the network"
            raise GrammarError(message, Place(str(path), element.sourceline))


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    if owner == os.getpid():
        process.kill()
        with contextlib.suppress(OSError):
            process.communicate()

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


class _Reply(NamedTuple):
    data: bytes
    messages: list[str]
    fault: str
    #: What Saxon printed about the fault.
    report: str


class Saxon:
    def __init__(self, path: Path, stand_ins: Mapping[Path, Path]) -> None:
        self._path = path
        self._setup = os.path.abspath(path), {missing.as_uri(): own.as_uri() for missing, own in stand_ins.items()}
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


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    if owner == os.getpid():
        process.kill()
        with contextlib.suppress(OSError):
            process.communicate()

"""The script that holds Saxon for `saxon.py`. Its first request names a stylesheet, and each later one a document."""

from __future__ import annotations

import os
import pickle
import signal
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

#: Without external functions, a stylesheet can neither write files nor read the environment.
_LIMITS = {"allowedProtocols": "file", "allow-external-functions": "false"}
_AS_TREE = {"method": "xml", "encoding": "UTF-8", "indent": "no", "doctype-system": "", "doctype-public": ""}


def _compile(processor: Any, scratch: Path, path: str, stand_ins: Mapping[str, str]) -> Any:
    if stand_ins:
        entries = "".join(f"<uri name={quoteattr(name)} uri={quoteattr(own)}/>" for name, own in stand_ins.items())
        catalog = scratch / "catalog.xml"
        catalog.write_text(f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>')
        processor.set_catalog(str(catalog))
    for feature, value in _LIMITS.items():
        processor.set_configuration_property(f"http://saxon.sf.net/feature/{feature}", value)
    return processor.new_xslt30_processor().compile_stylesheet(stylesheet_file=Path(path).as_uri())


def _transform(
    processor: Any, run: Any, scratch: Path, xml: str, parameters: Mapping[str, str], as_tree: bool
) -> bytes:
    run.set_save_xsl_message(True)
    for name, value in parameters.items():
        # Untyped, so that a parameter declared as a number or a boolean takes it.
        run.set_parameter(name, processor.make_atomic_value("untypedAtomic", value, encoding="UTF-8"))
    for name, value in _AS_TREE.items() if as_tree else ():
        run.set_property(f"!{name}", value)
    document, result = processor.parse_xml(xml_text=xml, encoding="UTF-8"), scratch / "result"
    run.set_global_context_item(xdm_item=document)
    run.transform_to_file(xdm_node=document, output_file=str(result))
    return result.read_bytes() if result.exists() else b""


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    import saxonche

    processor, stylesheet = saxonche.PySaxonProcessor(license=False), None
    while True:
        folder, request = pickle.load(sys.stdin.buffer)
        scratch, data, fault, run = Path(folder), b"", "", None
        with (scratch / "report").open("wb") as report:
            os.dup2(report.fileno(), 1)
            os.dup2(report.fileno(), 2)
        try:
            if stylesheet is None:
                stylesheet = _compile(processor, scratch, *request)
            else:
                run = stylesheet.clone()
                data = _transform(processor, run, scratch, *request)
        except saxonche.PySaxonApiError as error:
            fault = str(error)
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
            os.dup2(nowhere.fileno(), 2)
        said: Any = run.get_xsl_messages() if run else None
        messages = [message.string_value for message in said or ()]
        pickle.dump((data, messages, fault, (scratch / "report").read_text("utf-8", "replace")), replies)
        replies.flush()


if __name__ == "__main__":
    try:
        _serve()
    except (EOFError, BrokenPipeError):
        os._exit(0)

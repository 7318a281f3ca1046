"""XPath 3.1 over a document, in which the document's own elements need no prefix."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from clarkpy.document.source import TEI_NAMESPACE
from clarkpy.document.tree import Element, Tree
from clarkpy.errors import GrammarError, Place

_NAMESPACES = {"tei": TEI_NAMESPACE, "xi": "http://www.w3.org/2001/XInclude"}
_STANDARD_PREFIXES = {"xml", "xs", "fn", "math", "map", "array"}
#: Functions that would read a file, an address or the environment.
_OUTSIDE = frozenset(
    "doc doc-available collection uri-collection unparsed-text unparsed-text-lines unparsed-text-available json-doc"  # noqa: SIM905
    " environment-variable available-environment-variables function-lookup load-xquery-module transform".split()
)
#: What elementpath lets through from Python's own arithmetic, conversions and stack.
_RAW_FAULTS = (ArithmeticError, RecursionError, TypeError, ValueError)


@cache
def _parser_class() -> Any:
    """XPath 3.1, in which a path gives its nodes in document order. elementpath gives them as it comes upon them."""
    from elementpath import XPathNode
    from elementpath.xpath31 import XPath31Parser

    def ordered(step: Any) -> Any:
        def select(self: Any, context: Any = None) -> Iterator[Any]:
            found = list(step.select(self, context))
            if len(found) > 1 and all(isinstance(item, XPathNode) for item in found):
                found.sort(key=lambda node: node.position)
            yield from found

        return type(step)(step.__name__, (step,), {"select": select})

    class Parser(XPath31Parser):
        pass

    Parser.symbol_table = {**Parser.symbol_table, **{s: ordered(Parser.symbol_table[s]) for s in ("/", "//")}}
    return Parser


class XPath:
    """An expression, checked when it is made. `place` is where it starts, if it comes from a file."""

    def __init__(self, expression: str, place: Place | None = None) -> None:
        self.expression = expression
        self._place = place or Place("XPath", 1, 1, expression)
        self._parsed: dict[tuple[tuple[str, str], ...], Any] = {}
        # Any prefix will do for now: only a document can say which ones are declared.
        prefixes = set(re.findall(r"([^\W\d][\w.-]*):(?!:)", expression)) - _STANDARD_PREFIXES
        self._parse({prefix: f"urn:{prefix}" for prefix in sorted(prefixes)})

    def _parse(self, namespaces: dict[str, str]) -> Any:
        from elementpath import ElementPathError

        key = tuple(namespaces.items())
        if key not in self._parsed:
            try:
                parsed = _parser_class()(namespaces).parse(self.expression)
            except (ElementPathError, *_RAW_FAULTS) as error:
                raise self._fault(error) from None
            for token in parsed.iter():
                if token.symbol in _OUTSIDE or (token.symbol == "#" and token[0].source.split(":")[-1] in _OUTSIDE):
                    raise GrammarError("an XPath may read only its own document", self._place)
            self._parsed[key] = parsed
        return self._parsed[key]

    def _fault(self, error: Any) -> GrammarError:
        place, token = self._place, getattr(error, "token", None)
        offset = token.span[0] if token is not None and token.parser.source == self.expression else 0
        moved = Place(place.file, place.line, (place.column or 1) + offset, place.excerpt)
        return GrammarError(f"bad XPath: {getattr(error, 'message', error)}", moved)

    def select(self, tree: Tree, context: Element | None = None) -> list[Any]:
        """Elements, texts, numbers and truth values, always as a list."""
        from elementpath import ElementPathError, XPathContext

        declared = {prefix: uri for prefix, uri in tree.root.nsmap.items() if prefix}
        parsed = self._parse(_NAMESPACES | declared | {"": tree.source.namespace})
        try:
            found = parsed.get_results(XPathContext(tree.xpath_root, item=tree.xpath_node(context)))
        except (ElementPathError, *_RAW_FAULTS) as error:
            raise self._fault(error) from None
        return found if isinstance(found, list) else [found]

    def select_elements(self, tree: Tree) -> list[Element]:
        found = self.select(tree)
        if not all(isinstance(item, Element) and isinstance(item.tag, str) for item in found):
            raise GrammarError("this XPath must select elements", self._place)
        return found

    def strings(self, tree: Tree, context: Element) -> list[str]:
        return [string_of(item) for item in self.select(tree, context)]


def string_of(item: Any) -> str:
    if isinstance(item, Element):
        return "".join(item.itertext()) if isinstance(item.tag, str) else item.text or ""
    if hasattr(item, "getroot"):
        return string_of(item.getroot())
    if isinstance(item, float) and not math.isfinite(item):
        return {"inf": "INF", "-inf": "-INF"}.get(str(float(item)), "NaN")
    if isinstance(item, float) and item.is_integer():
        return str(int(item))
    return str(item).lower() if isinstance(item, bool) else str(item)

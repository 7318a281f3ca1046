"""XPath 3.1 over a document, in which the document's own elements need no prefix."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from clarkpy.document.source import TEI_NAMESPACE
from clarkpy.document.tree import Element, Tree
from clarkpy.document.xpath_functions import TREE, add_to_elementpath, string_of
from clarkpy.document.xpath_libxml2 import Translation, translate
from clarkpy.errors import GrammarError, Place

#: A result, and the element that it is or stands in. A computed value has none.
Located = tuple[Any, Element | None]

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

    def normalize_space(self: Any, context: Any = None) -> str:
        # elementpath also takes a no-break space for white space.
        text = self.get_argument(context, default="", cls=str) if len(self) else None
        if text is None:
            text = self.string_value(self.get_argument(context, default_to_context=True))
        return re.sub("[ \t\r\n]+", " ", text).strip(" ")

    theirs: Any = Parser.symbol_table["normalize-space"]
    Parser.symbol_table["normalize-space"] = type(theirs)(theirs.__name__, (theirs,), {"evaluate": normalize_space})
    Parser.function_signatures = dict(Parser.function_signatures)
    add_to_elementpath(Parser)
    Parser.tokenizer = None
    return Parser


class XPath:
    """An expression, checked when it is made. `place` is where it starts, if it comes from a file."""

    def __init__(self, expression: str, place: Place | None = None) -> None:
        self.expression = expression
        self._place = place or Place("XPath", 1, 1, expression)
        self._parsed: dict[tuple[tuple[str, str], ...], Any] = {}
        self._translations: dict[tuple[int, bool], Translation | None] = {}
        self.syntax()

    def __getstate__(self) -> dict[str, Any]:
        """A copy parses the expression again when it is first used."""
        return {**vars(self), "_parsed": {}, "_translations": {}}

    def syntax(self) -> Any:
        """elementpath's tree of the expression, whatever its prefixes stand for."""
        # Any prefix will do for now: only a document can say which ones are declared.
        prefixes = set(re.findall(r"([^\W\d][\w.-]*):(?!:)", self.expression)) - _STANDARD_PREFIXES
        return self._parse({prefix: f"urn:{prefix}" for prefix in sorted(prefixes)})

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

    def _parsed_for(self, tree: Tree) -> Any:
        declared = {prefix: uri for prefix, uri in tree.root.nsmap.items() if prefix}
        return self._parse(_NAMESPACES | declared | {"": tree.source.namespace})

    def select(self, tree: Tree, context: Element | None = None) -> list[Any]:
        """Elements, texts, numbers and truth values, always as a list."""
        return [value for value, _ in self.locate(tree, context)]

    def locate(self, tree: Tree, context: Element | None = None) -> list[Located]:
        before = TREE.set(tree)
        try:
            found = self._on_libxml2(tree, context)
            return self._on_elementpath(tree, context) if found is None else found
        finally:
            TREE.reset(before)

    def _on_libxml2(self, tree: Tree, context: Element | None) -> list[Located] | None:
        parsed = self._parsed_for(tree)
        key = id(parsed), context is not None
        if key not in self._translations:
            self._translations[key] = translate(parsed, parsed.parser.namespaces, context is not None)
        translation = self._translations[key]
        # A user's edits can leave two text nodes side by side, which libxml2 does not join.
        if translation is None or tree.has_entities or (translation.reads_text_nodes and tree.is_lent):
            return None
        found = translation.select(tree.root, context)
        return found and [(item, item) if isinstance(item, Element) else _located(item) for item in found]

    def _on_elementpath(self, tree: Tree, context: Element | None) -> list[Located]:
        from elementpath import ElementPathError, XPathContext

        try:
            start = XPathContext(tree.xpath_root, item=tree.xpath_node(context))
            return [_unwrapped(item, tree.root) for item in self._parsed_for(tree).select(start)]
        except (ElementPathError, *_RAW_FAULTS) as error:
            raise self._fault(error) from None

    def select_elements(self, tree: Tree) -> list[Element]:
        found = self.select(tree)
        if not all(isinstance(item, Element) and isinstance(item.tag, str) for item in found):
            raise GrammarError("this XPath must select elements", self._place)
        return found

    def strings(self, tree: Tree, context: Element) -> list[str]:
        return [string_of(item) for item in self.select(tree, context)]


def _located(value: Any) -> Located:
    """For what lxml gives, other than an element."""
    if not hasattr(value, "getparent"):
        return value, None
    holder = value.getparent()
    return str(value), holder.getparent() if value.is_tail else holder


def _unwrapped(item: Any, root: Element) -> Located:
    """For what elementpath gives."""
    kind = getattr(item, "node_kind", None)
    if kind is None:
        return item, None
    if kind in ("element", "document"):
        return item.value, item.value if kind == "element" else root
    holder = getattr(item.parent, "value", None)
    return item.value, holder if isinstance(holder, Element) else None

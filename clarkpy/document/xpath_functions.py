"""The functions that clarkpy adds to XPath, for both of its routes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import lru_cache, partial
from typing import Any

from clarkpy.document.tokenizer import normal_form
from clarkpy.document.tree import Element, Tree

#: Each takes one node, by default the context node.
KEYS = ("text-of", "form", "tag", "lemma")
#: The tree on which an expression is being evaluated.
TREE: ContextVar[Tree] = ContextVar("tree")
_JOKERS = {"#": ".*", "%": ".", "@": ".?"}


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


def key_of_result(tree: Tree, key: str, item: Any) -> str:
    """One of `KEYS`. What is no element has a text and a form, and nothing else."""
    item = item.getroot() if hasattr(item, "getroot") else item
    if isinstance(item, Element) and isinstance(item.tag, str):
        return tree.passages.text(item) if key == "text-of" else tree.passages.key(item, key)
    text = " ".join(string_of(item).split())
    return text if key == "text-of" else normal_form(text) if key == "form" else ""


@lru_cache(1000)
def _wildcard(source: str) -> re.Pattern[str]:
    parts = re.findall(r"\^(.)|(#)+|(.)", normal_form(source), re.S)
    return re.compile("".join(_JOKERS.get(run or one) or re.escape(plain or one) for plain, run, one in parts), re.S)


def _like(texts: Iterable[str], wildcard: str) -> bool:
    return any(_wildcard(wildcard).fullmatch(normal_form(text)) for text in texts)


def _libxml2_key(key: str, _: object, nodes: list[Any]) -> str:
    return key_of_result(TREE.get(), key, nodes[0]) if nodes else ""


def _libxml2_like(_: object, texts: str | list[Any], wildcard: str) -> bool:
    return _like([texts] if isinstance(texts, str) else map(string_of, texts), str(wildcard))


LIBXML2_FUNCTIONS: dict[tuple[str | None, str], Callable[..., Any]] = {
    (None, "like"): _libxml2_like,
    **{(None, key): partial(_libxml2_key, key) for key in KEYS},
}


def add_to_elementpath(parser: Any) -> None:
    from elementpath import DocumentNode, ElementNode

    def key(self: Any, context: Any = None) -> str:
        if context is None:
            raise self.missing_context()
        item = self.get_argument(context, default_to_context=True)
        value = item.value if isinstance(item, ElementNode | DocumentNode) else self.string_value(item)
        return key_of_result(TREE.get(), self.symbol, value)

    def like(self: Any, context: Any = None) -> bool:
        wildcard = self.get_argument(context, 1, required=True, cls=str)
        return _like([self.string_value(item) for item in self[0].select(context)], wildcard)

    for name in KEYS:
        parser.function(name, nargs=(0, 1), sequence_types=("item()?", "xs:string")).evaluate = key
    parser.function("like", nargs=2, sequence_types=("item()*", "xs:string", "xs:boolean")).evaluate = like

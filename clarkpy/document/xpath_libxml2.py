"""Translate the XPath 3.1 that provably means the same in XPath 1.0, and run it on libxml2.

Whatever is not listed here is left to elementpath. So are a node compared with a number, `<` on texts, and a function
given what may be several nodes: in these the two versions differ.

libxml2 takes quadratic time to merge node sets, which it does for a union, and for any step from several nodes but
child, attribute and self. It is never asked to. Such a path is cut into legs whose results are merged here, and in
a predicate it becomes nested tests.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, NamedTuple

from lxml import etree

from clarkpy.document.tree import Element
from clarkpy.document.xpath_functions import KEYS, LIBXML2_FUNCTIONS

_Type = Enum("_Type", "NODE NODES STRING INTEGER BOOLEAN")
_NODES = (_Type.NODE, _Type.NODES)
_DESCENDING = ("descendant", "descendant-or-self")
_UNMERGED = ("child", "attribute", "self")
_AXES = (*_UNMERGED, *_DESCENDING, "parent", "ancestor", "ancestor-or-self", "following-sibling", "preceding-sibling")
#: Functions of texts: the numbers of arguments that they take, and what they give.
_ON_TEXTS = {
    **dict.fromkeys(("starts-with", "contains"), ((2,), _Type.BOOLEAN)),
    **dict.fromkeys(("string", "normalize-space"), ((0, 1), _Type.STRING)),
    **dict.fromkeys(("substring-before", "substring-after"), ((2,), _Type.STRING)),
    "string-length": ((0, 1), _Type.INTEGER),
    "concat": (tuple(range(2, 20)), _Type.STRING),
}


class _Differs(Exception):
    """The expression might not mean the same."""


@dataclass(frozen=True)
class _Step:
    axis: str
    test: str
    predicates: str = ""
    counts_positions: bool = False
    #: Whether `//` stands before it.
    deep: bool = False

    def __str__(self) -> str:
        return f"{'descendant-or-self::node()/' * self.deep}{self.axis}::{self.test}{self.predicates}"

    @property
    def merges(self) -> bool:
        return self.deep or self.axis not in _UNMERGED

    @property
    def gives_one(self) -> bool:
        is_named = self.axis == "attribute" and "*" not in self.test
        return not self.deep and (is_named or self.axis in ("self", "parent") or self.predicates.endswith("[1]"))

    @property
    def gives_elements(self) -> bool:
        return self.axis != "attribute" and self.test != "text()"


class _Leg(NamedTuple):
    """Steps that libxml2 takes from one element at a time."""

    path: etree.XPath
    first: _Step
    #: Whether an element gives all that those inside it would give, and nothing outside itself.
    covers: bool


class _Translator:
    def __init__(self, namespaces: dict[str, str], has_context: bool) -> None:
        self._namespaces, self._has_context = namespaces, has_context
        self._prefixes: dict[str, str] = {}
        #: For each predicate that is open, whether it asks for a position.
        self._predicates: list[bool] = []
        self.reads_text_nodes = False

    def compiled(self, source: str) -> etree.XPath:
        namespaces = {prefix: uri for uri, prefix in self._prefixes.items()}
        return etree.XPath(source, namespaces=namespaces, extensions=LIBXML2_FUNCTIONS, regexp=False)

    def _qualified(self, prefix: str, name: str) -> str:
        uri = self._namespaces.get(prefix, "")
        if prefix == "xml":
            return f"xml:{name}"
        if prefix and not uri:
            raise _Differs
        return f"{self._prefixes.setdefault(uri, f'n{len(self._prefixes)}')}:{name}" if uri else name

    def _step(self, token: Any) -> _Step:
        if token.symbol == "[":
            step = self._step(token[0])
            self._predicates.append(False)
            is_path = token[1].symbol == "|" or _is_path(token[1])
            test, kind = (self.truth(token[1]), _Type.BOOLEAN) if is_path else self.value(token[1])
            counts = self._predicates.pop() or kind is _Type.INTEGER or step.counts_positions
            return replace(step, predicates=f"{step.predicates}[{test}]", counts_positions=counts)
        if token.symbol in (".", ".."):
            return _Step("self" if token.symbol == "." else "parent", "node()")
        axis = "child"
        if token.symbol == "@" or (token.symbol in _AXES and len(token) == 1 and token.label != "kind test"):
            axis, token = "attribute" if token.symbol == "@" else token.symbol, token[0]
        if token.symbol == "(name)":
            return _Step(axis, token.value if axis == "attribute" else self._qualified("", token.value))
        if token.symbol == "*" and not len(token):
            return _Step(axis, "*")
        if token.symbol == ":" and token[0].symbol == "(name)" and token[1].symbol in ("(name)", "*"):
            return _Step(axis, self._qualified(token[0].value, token[1].value))
        if token.symbol == ":" and token[0].symbol == "*" and token[1].symbol == "(name)":
            return _Step(axis, "*", f"[local-name()='{token[1].value}']")
        if token.symbol == "text" and axis in ("child", "descendant"):
            self.reads_text_nodes = True
            return _Step(axis, "text()")
        raise _Differs

    def _path(self, token: Any) -> tuple[str, list[_Step]]:
        """A slash if it starts at the root, and its steps."""
        if token.symbol not in ("/", "//"):
            self._need_context()
            return "", [self._step(token)]
        if not len(token):
            raise _Differs
        start, steps = self._path(token[0]) if len(token) == 2 else ("/", [])
        step = self._step(token[-1])
        if token.symbol == "//":
            if step.axis not in ("child", "attribute"):
                raise _Differs
            is_plain = step.axis == "child" and not step.counts_positions
            step = replace(step, axis="descendant") if is_plain else replace(step, deep=True)
        if not steps[-1].gives_elements if steps else step.axis not in ("child", "descendant") and not step.deep:
            raise _Differs
        return start, [*steps, step]

    def _need_context(self) -> None:
        # lxml cannot start at the document node.
        if not (self._has_context or self._predicates):
            raise _Differs

    def truth(self, token: Any) -> str:
        """An expression of which only the effective boolean value matters."""
        if token.symbol == "|" and all(part.symbol == "|" or _is_path(part) for part in token):
            return f"({self.truth(token[0])} or {self.truth(token[1])})"
        if not _is_path(token):
            return f"boolean({self.value(token)[0]})"
        start, steps = self._path(token)
        return f"boolean({start}{'['.join(map(str, steps))}{']' * (len(steps) - 1)})"

    def _typed(self, token: Any, *allowed: _Type) -> str:
        source, kind = self.value(token)
        if kind not in allowed:
            raise _Differs
        return source

    def value(self, token: Any) -> tuple[str, _Type]:
        symbol = token.symbol
        if _is_path(token):
            start, steps = self._path(token)
            is_one = True
            for step in steps:
                if step.merges and not is_one:
                    raise _Differs
                is_one &= step.gives_one
            return start + "/".join(map(str, steps)), _Type.NODE if is_one else _Type.NODES
        if symbol == "(string)" and (quote := next((mark for mark in "'\"" if mark not in token.value), None)):
            return f"{quote}{token.value}{quote}", _Type.STRING
        if symbol == "(integer)" and token.value < 2**31:
            return str(token.value), _Type.INTEGER
        if symbol == "(" and len(token) == 1:
            source, kind = self.value(token[0])
            return f"({source})", kind
        if symbol in ("and", "or"):
            return f"({self.truth(token[0])} {symbol} {self.truth(token[1])})", _Type.BOOLEAN
        if symbol in ("=", "!=", "<", "<=", ">", ">=", "+", "-") and len(token) == 2:
            (left, first), (right, second) = self.value(token[0]), self.value(token[1])
            are_texts = symbol in ("=", "!=") and {first, second} <= {*_NODES, _Type.STRING}
            if are_texts or first is second is _Type.INTEGER:
                return f"({left} {symbol} {right})", _Type.INTEGER if symbol in "+-" else _Type.BOOLEAN
        return self._call(symbol, list(token))

    def _call(self, name: str, arguments: list[Any]) -> tuple[str, _Type]:
        if name in ("position", "last") and self._predicates:
            self._predicates[-1] = True
            return f"{name}()", _Type.INTEGER
        if name in ("true", "false"):
            return f"{name}()", _Type.BOOLEAN
        if not arguments:
            self._need_context()
        elif name in ("not", "boolean") or (name in ("empty", "exists") and _is_path(arguments[0])):
            return f"{'not' if name in ('not', 'empty') else 'boolean'}({self.truth(arguments[0])})", _Type.BOOLEAN
        elif name == "count":
            return f"count({self._typed(arguments[0], *_NODES)})", _Type.INTEGER
        elif name == "like":
            texts, wildcard = self._typed(arguments[0], *_NODES, _Type.STRING), self._typed(arguments[1], _Type.STRING)
            return f"like({texts}, {wildcard})", _Type.BOOLEAN
        if name == "local-name" or name in KEYS:
            return f"{name}({self._typed(arguments[0], _Type.NODE) if arguments else '.'})", _Type.STRING
        if name not in _ON_TEXTS and name != "ends-with":
            raise _Differs
        given = [self._typed(argument, _Type.NODE, _Type.STRING) for argument in arguments]
        if name == "ends-with" and len(given) == 2:
            text, end = given
            rest = f"substring({text}, string-length({text}) - string-length({end}) + 1)"
            return f"({rest} = string({end}))", _Type.BOOLEAN
        if name == "ends-with" or len(given) not in _ON_TEXTS[name][0]:
            raise _Differs
        return f"{name}({', '.join(given)})", _ON_TEXTS[name][1]

    def branches(self, token: Any, in_union: bool = False) -> list[list[_Leg]]:
        """The legs of each path in a union."""
        if token.symbol == "|":
            return [*self.branches(token[0], True), *self.branches(token[1], True)]
        start, steps = self._path(token)
        if in_union and not steps[-1].gives_elements:
            raise _Differs
        groups: list[list[_Step]] = []
        for step in steps:
            if groups and not step.merges and _covers(groups[-1][0], len(groups) == 1):
                groups[-1].append(step)
            elif groups and step.test == "text()" and not _covers(step, False):
                raise _Differs  # Only elements can be put in order here.
            else:
                groups.append([step])
        return [
            [
                _Leg(self.compiled(start * (not n) + "/".join(map(str, group))), group[0], _covers(group[0], not n))
                for n, group in enumerate(groups)
            ]
        ]


def _is_path(token: Any) -> bool:
    is_wildcard = token.symbol == "*" and not len(token)
    return is_wildcard or token.symbol in ("/", "//", "[", ".", "..", "@", "(name)", ":", "text", *_AXES)


def _covers(step: _Step, from_one: bool) -> bool:
    if from_one:
        return step.axis in (*_UNMERGED, *_DESCENDING)
    return step.deep or (step.axis in _DESCENDING and not step.counts_positions)


class Translation:
    """An expression for libxml2. Make one with `translate`."""

    def __init__(self, token: Any, translator: _Translator) -> None:
        self._counts = token.symbol == "count"
        self._branches: list[list[_Leg]] = []
        self._value: etree.XPath | None = None
        path = token[0] if self._counts else token
        if path.symbol == "|" or _is_path(path):
            self._branches = translator.branches(path)
        else:
            source, kind = translator.value(token)
            if kind in _NODES:
                raise _Differs
            self._value = translator.compiled(source)
        self.reads_text_nodes = translator.reads_text_nodes

    def select(self, root: Element, context: Element | None) -> list[Any] | None:
        """None where it meets the document node, which lxml cannot give, or a limit of libxml2."""
        start = root if context is None else context
        try:
            if self._value is not None:
                value = self._value(start)
                return [int(value) if isinstance(value, float) else value]
            parts = [_follow(legs, root, start) for legs in self._branches]
        except (_Differs, etree.XPathEvalError):
            return None
        found = parts[0] if len(parts) == 1 else _in_order(root, [item for part in parts for item in part])
        return [len(found)] if self._counts else found


def _follow(legs: list[_Leg], root: Element, start: Element) -> list[Any]:
    found: list[Any] = [start]
    for path, first, covers in legs:
        if (first.axis, first.test) == ("parent", "node()") and root in found:
            raise _Differs
        if len(found) == 1:
            found = path(found[0])
            continue
        if covers:
            among = set(found)
            found = [element for element in found if among.isdisjoint(element.iterancestors())]
        reached = dict.fromkeys if first.gives_elements and not covers else list
        found = list(reached(item for element in found for item in path(element)))
        if first.gives_elements and not covers:
            found = _in_order(root, found)
    return found


def _in_order(root: Element, elements: list[Element]) -> list[Element]:
    wanted = set(elements)
    if len(wanted) < 2:
        return list(wanted)
    # Walk no more of the document than holds them all: an expression may be evaluated once for each sentence.
    top = elements[0]
    line = {above: height for height, above in enumerate((top, *top.iterancestors()))}
    for element in wanted:
        while element not in line:
            element = element.getparent()  # type: ignore[assignment]
        if (top := max(top, element, key=line.__getitem__)) is root:
            break
    return [element for element in top.iter(*{str(element.tag) for element in wanted}) if element in wanted]


def translate(token: Any, namespaces: dict[str, str], has_context: bool) -> Translation | None:
    """`token` is elementpath's parse tree. None unless libxml2 is sure to give the same results."""
    try:
        return Translation(token, _Translator(namespaces, has_context))
    except (_Differs, etree.XPathSyntaxError, RecursionError, ValueError):
        return None

"""The stage that renames, unwraps or removes the elements that an XPath selects, or sets an attribute on them."""

from __future__ import annotations

from typing import Self

from lxml import etree

from clarkpy.document import marks, tags
from clarkpy.document.outline import Node
from clarkpy.document.source import Splice
from clarkpy.document.tree import Element, Tree
from clarkpy.document.xpath import XPath
from clarkpy.errors import DocumentError, GrammarError
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage

#: Each action with its own options.
_ACTIONS = {"rename": ("to",), "unwrap": (), "remove": (), "set": ("attribute", "value", "from")}
_TOKENS = ("w", "pc")


class EditStage(Stage):
    OPTIONS = ("select", "action", "to", "attribute", "value", "from")
    WHOLE = True

    def __init__(self, settings: Settings) -> None:
        self._select = xpath_option(settings, "select")
        self._action = settings.choice("action", _ACTIONS, settings.require("action"))
        for action, options in _ACTIONS.items():
            for option in options if action != self._action else ():
                if option in settings:
                    raise GrammarError(f'"{option}" goes only with action = "{action}"', settings.place(option))
        if "value" in settings and "from" in settings:
            raise GrammarError('give "value" or "from", not both', settings.place("from"))
        self._target = ""
        self._value: str | XPath = ""
        if key := {"rename": "to", "set": "attribute"}.get(self._action):
            self._target = name = settings.require(key)
            if not _is_name(name.removeprefix("xml:") if key == "attribute" else name):
                raise GrammarError(f'"{name}" cannot be the name', settings.place(key, name), "Use a plain XML name.")
        if self._action == "set":
            self._value = xpath_option(settings, "from") if "from" in settings else settings.require("value")

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        return cls(settings)

    def apply(self, run: Run) -> None:
        tree = run.draft.tree()
        splices: list[Splice] = []
        removed_until = 0
        for node, element in due_nodes(run, tree, self._select).items():
            if node.start >= removed_until:
                splices += self._edit(tree, element, node)
                removed_until = node.end if self._action == "remove" else 0
        run.draft.splice(splices)

    def _edit(self, tree: Tree, element: Element, node: Node) -> list[Splice]:
        if self._action == "rename":
            # Under another name, a token is no longer covered by the mark on its sentence.
            is_covered = node.tag.name in _TOKENS and any(marks.TOKENS in n.get("resp").split() for n in node.lineage())
            mark = marks.ADDED if is_covered and self._target not in _TOKENS else ""
            return tags.rename(node, self._target) + tags.change_attributes(node, {}, mark)
        if self._action == "set":
            values = [self._value] if isinstance(self._value, str) else self._value.strings(tree, element)
            if values and self._target == "xml:id" and not _is_name(" ".join(values)):
                message = f'the stage {self.name} cannot set the id "{" ".join(values)}": it is no XML name'
                raise DocumentError(message, tree.source.place(node.start))
            is_new = self._target not in node.tag.attributes and self._target != "resp"
            mark = marks.of_attribute(self._target) * is_new
            return tags.change_attributes(node, {self._target: " ".join(values)}, mark) if values else []
        if node.parent is None or (self._action == "unwrap" and "xmlns" in node.tag.source):
            message = f"the stage {self.name} cannot {self._action} the root, or an element that declares a namespace"
            raise DocumentError(message, tree.source.place(node.start))
        return tags.unwrap(node) if self._action == "unwrap" else tags.remove(node)


def due_nodes(run: Run, tree: Tree, select: XPath) -> dict[Node, Element]:
    """The selected elements in document order, but for those that the cascade has finished or is not to touch."""
    wanted = {text.document: run.wants(text.document) for text in run.reading().texts} if run.wants else {}
    due = {}
    for element in sorted(select.select_elements(tree), key=lambda element: tree.nodes[element].start):
        lineage = list(tree.nodes[element].lineage())
        if next((wanted[above] for above in lineage if above in wanted), True) and not any(
            map(run.is_finished, lineage)
        ):
            due[lineage[0]] = element
    return due


def _is_name(name: str) -> bool:
    try:
        return etree.QName(name).localname == name != "xmlns"
    except ValueError:
        return False


def xpath_option(settings: Settings, key: str) -> XPath:
    expression = settings.require(key)
    return XPath(expression, settings.place(key, expression))

"""The stage that renames, unwraps or removes the elements that an XPath selects, or sets an attribute on them."""

from __future__ import annotations

from typing import Self

from clarkpy.document import marks, tags
from clarkpy.document.outline import Node
from clarkpy.document.source import Splice
from clarkpy.document.tree import Element, Tree
from clarkpy.document.xpath import XPath
from clarkpy.errors import DocumentError, GrammarError
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage

_ACTIONS = ("rename", "unwrap", "remove", "set")


class EditStage(Stage):
    OPTIONS = ("select", "action", "to", "attribute", "value", "from")
    WHOLE = True

    def __init__(self, settings: Settings) -> None:
        self._select = _xpath(settings, "select")
        self._action = settings.choice("action", _ACTIONS, settings.require("action"))
        self._target = ""
        self._value: str | XPath = ""
        if key := {"rename": "to", "set": "attribute"}.get(self._action):
            self._target = settings.require(key)
            if not tags.NAME.fullmatch(self._target):
                raise GrammarError(f'"{self._target}" is not an XML name', settings.place(key, self._target))
        if self._action == "set":
            self._value = _xpath(settings, "from") if "from" in settings else settings.require("value")

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        return cls(settings)

    def apply(self, run: Run) -> None:
        tree = run.draft.tree()
        splices: list[Splice] = []
        for element in self._select.select_elements(tree):
            node = tree.nodes[element]
            if not any(run.is_finished(above) for above in node.lineage()):
                splices += self._edit(tree, element, node)
        run.draft.splice(splices)

    def _edit(self, tree: Tree, element: Element, node: Node) -> list[Splice]:
        if self._action == "rename":
            return tags.rename(node, self._target)
        if self._action == "set":
            value = self._value if isinstance(self._value, str) else " ".join(self._value.strings(tree, element))
            is_new = self._target not in node.tag.attributes and self._target != "resp"
            return tags.change_attributes(node, {self._target: value}, marks.of_attribute(self._target) * is_new)
        if node.parent is None or (self._action == "unwrap" and "xmlns" in node.tag.source):
            message = f"the stage {self.name} cannot {self._action} the root, or an element that declares a namespace"
            raise DocumentError(message, tree.source.place(node.start))
        return tags.unwrap(node) if self._action == "unwrap" else tags.remove(node)


def _xpath(settings: Settings, key: str) -> XPath:
    expression = settings.require(key)
    return XPath(expression, settings.place(key, expression))

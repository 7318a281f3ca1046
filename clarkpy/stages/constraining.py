"""The stage that applies constraints: it fills in each value for which only one is allowed, or warns of breaches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from clarkpy.document import marks
from clarkpy.document.outline import Node
from clarkpy.document.source import Splice
from clarkpy.document.tags import REPLACING, change_attributes, escape_text
from clarkpy.document.tree import Element, Tree
from clarkpy.errors import GrammarError, warn
from clarkpy.settings import Settings
from clarkpy.stages.constraints import Constraint, ValueConstraint, read_constraints
from clarkpy.stages.edit import due_nodes
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage


class ConstraintsStage(Stage):
    OPTIONS = ("file", "mode")
    WHOLE = True

    def __init__(self, constraints: Sequence[Constraint], inserts: bool) -> None:
        self._checking = () if inserts else constraints
        self._inserting = [
            c for c in constraints if inserts and isinstance(c, ValueConstraint) and c.target not in ("..", "*")
        ]

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        inserts = settings.choice("mode", ("insert", "check"), "insert") == "insert"
        stage = cls(read_constraints(settings.file("file"), setup.tokenizer), inserts)
        if inserts and not stage._inserting:
            hint = 'Only a constraint on an attribute or a text can insert. To be warned, add mode = "check".'
            raise GrammarError("the file has no constraint that inserts", settings.place("file"), hint)
        return stage

    def apply(self, run: Run) -> None:
        for constraint in self._checking:
            tree = run.draft.tree()
            for node, message in constraint.faults(tree, run.view):
                warn(message, tree.source.place(node.start))
        for inserting in self._inserting:
            tree = run.draft.tree()
            nodes = due_nodes(run, tree, inserting.select)
            run.draft.splice([splice for element in nodes.values() for splice in _fill(inserting, tree, element)])


def _fill(constraint: ValueConstraint, tree: Tree, element: Element) -> list[Splice]:
    node, target = tree.nodes[element], constraint.target
    holders = [] if target.startswith("@") else [tree.nodes[holder] for holder in constraint.holders(element)]
    if target.startswith("@") and target[1:] in node.tag.attributes:
        return []
    if any(tree.source.text[holder.inner : holder.close].strip() for holder in holders):
        return []
    if len(allowed := constraint.allowed(tree, element)) != 1:
        return []
    (value,) = allowed
    if target.startswith("@"):
        return change_attributes(node, {target[1:]: value}, marks.of_attribute(target[1:]))
    if holders:
        return _insert(holders[0], holders[0].inner, escape_text(value), marks.TEXT)
    name = node.tag.prefix + target
    return _insert(node, node.close, f'<{name} resp="{marks.ADDED} {marks.TEXT}">{escape_text(value)}</{name}>', "")


def _insert(node: Node, at: int, content: str, mark: str) -> list[Splice]:
    if node.tag.empty:
        opened = node.end - 2, REPLACING, node.end, f">{content}</{node.tag.qualified}>"
        return [*change_attributes(node, {}, marks.TEXT_IN_EMPTY), opened]
    return [*change_attributes(node, {}, mark), (at, 0, at, content)]

"""The stage that passes the document through a stylesheet."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Self

from clarkpy.document.tree import counterparts, rewrite
from clarkpy.document.xslt import Stylesheet
from clarkpy.errors import DocumentError, Place
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage


class XsltStage(Stage):
    OPTIONS = ("file", "parameters")
    WHOLE = True

    def __init__(self, stylesheet: Stylesheet, parameters: Mapping[str, str]) -> None:
        self._stylesheet = stylesheet
        self._parameters = parameters

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        table = settings.table("parameters")
        return cls(Stylesheet(settings.file("file")), {name: _text(table, name) for name in table.values})

    def apply(self, run: Run) -> None:
        tree = run.draft.tree()
        root = self._stylesheet.tree(tree.root, self._parameters, run.draft.name)
        if root is None:
            raise DocumentError(f"{self._stylesheet.path} gives no XML document", Place(run.draft.name))
        if next(root.itersiblings("*"), None) is not None:
            raise DocumentError(f"{self._stylesheet.path} gives more than one root element", Place(run.draft.name))
        splices = rewrite(tree.source, root, counterparts(tree, root), marked=False)
        tree.source.spliced(splices).checked()
        run.draft.splice(splices)


def _text(parameters: Settings, name: str) -> str:
    value = parameters.values[name]
    return str(value).lower() if isinstance(value, int | float) else parameters.get(name, str, "")

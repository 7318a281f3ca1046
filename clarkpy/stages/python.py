"""The stage that runs a user's own class: anything with a method `apply(document)`."""

from __future__ import annotations

import importlib
from typing import Any, Self

from clarkpy.errors import ClarkError, DocumentError, GrammarError, Place, nearest
from clarkpy.files import resolve
from clarkpy.notations.usercode import describe, import_file
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage

ENTRY_POINTS = "clarkpy.stages"


class PythonStage(Stage):
    OPTIONS = ("class", "options")
    WHOLE = True

    def __init__(self, instance: Any) -> None:
        self._instance = instance

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        """The class is named by the option `class`, or else the stage's kind is an entry point."""
        kind = settings.require("kind")
        key = "class" if kind == "python" else "kind"
        reference = settings.require("class") if kind == "python" else installed_kinds()[kind]
        place = settings.place(key, settings.require(key))
        module_name, _, class_name = reference.rpartition(":")
        if not module_name:
            raise GrammarError(
                "expected a module and a class", place, 'Write "stages.py:Name" or "package.module:Name".'
            )
        try:
            module = _import(module_name, settings, place)
            if not hasattr(module, class_name):
                hint = nearest(class_name, (name for name, value in vars(module).items() if isinstance(value, type)))
                raise GrammarError(f'{module_name} has no class "{class_name}"', place, hint)
            instance = getattr(module, class_name)(**settings.table("options").values)
        except ClarkError:
            raise
        except (Exception, SystemExit) as error:
            raise GrammarError(f"cannot make the stage: {describe(error)}", place) from error
        if not callable(getattr(instance, "apply", None)):
            raise GrammarError(f"{class_name} has no method apply(self, document)", place)
        return cls(instance)

    def apply(self, run: Run) -> None:
        draft = run.draft
        draft.settle()
        draft.marks_edits = True
        try:
            self._instance.apply(run.document)
            draft.settle()
        except ClarkError:
            raise
        except (Exception, SystemExit) as error:
            raise DocumentError(f"the stage {self.name} failed: {describe(error)}", Place(draft.name)) from error
        finally:
            draft.marks_edits = False


def installed_kinds() -> dict[str, str]:
    from importlib.metadata import entry_points

    return {entry.name: entry.value for entry in entry_points(group=ENTRY_POINTS)}


def _import(name: str, settings: Settings, place: Place) -> Any:
    beside = settings.path.parent / f"{name}.py"
    if not name.endswith(".py") and not beside.is_file():
        return importlib.import_module(name)
    path = resolve(name, settings.path.parent, place) if name.endswith(".py") else beside
    return import_file(path)

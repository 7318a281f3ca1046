"""The stage that runs a user's own class: anything with a method `apply(document)`."""

from __future__ import annotations

import importlib
import importlib.util
import os
import sys
import sysconfig
import traceback
import zlib
from pathlib import Path
from typing import Any, Self

from clarkpy.errors import ClarkError, DocumentError, GrammarError, Place, nearest
from clarkpy.files import resolve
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
            raise GrammarError(f"cannot make the stage: {_describe(error)}", place) from error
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
            raise DocumentError(f"the stage {self.name} failed: {_describe(error)}", Place(draft.name)) from error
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
    spec = importlib.util.spec_from_file_location(f"clarkpy_stage_{zlib.crc32(bytes(path.resolve())):x}", path)
    assert spec is not None and spec.loader is not None
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    # As for a script, the modules beside it can be imported. They come last, so that they hide no library.
    sys.path.append(folder := str(path.resolve().parent))
    try:
        spec.loader.exec_module(module)
    finally:
        sys.path.remove(folder)
    return module


def _describe(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and error.filename:
        return f"{type(error).__name__}: {error.msg} ({error.filename}:{error.lineno})"
    frames = traceback.extract_tb(error.__traceback__)
    where = next((f" ({frame.filename}:{frame.lineno})" for frame in reversed(frames) if _is_users(frame.filename)), "")
    return f"{type(error).__name__}: {error}{where}"


def _is_users(file: str) -> bool:
    """The user needs the last line of their own code, not that of a library which it called."""
    ours = str(Path(__file__).parent.parent), sysconfig.get_path("stdlib"), sysconfig.get_path("purelib")
    return file.endswith(".py") and os.path.isfile(file) and not file.startswith(tuple(f + os.sep for f in ours))

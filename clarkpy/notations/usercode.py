"""Import a user's Python file, and say where in it a fault lies."""

from __future__ import annotations

import importlib.util
import os
import sys
import sysconfig
import traceback
import zlib
from pathlib import Path
from typing import Any

from clarkpy.cache import forgo
from clarkpy.files import announce


def import_file(path: Path) -> Any:
    forgo()
    announce(path)
    spec = importlib.util.spec_from_file_location(f"clarkpy_user_{zlib.crc32(bytes(path.resolve())):x}", path)
    assert spec is not None and spec.loader is not None
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    # As for a script, the modules beside it can be imported. They come last, so that they hide no library.
    sys.path.append(folder := str(path.resolve().parent))
    try:
        spec.loader.exec_module(module)
    finally:
        sys.path.remove(folder)
    return module


def describe(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and error.filename:
        return f"{type(error).__name__}: {error.msg} ({error.filename}:{error.lineno})"
    frames = traceback.extract_tb(error.__traceback__)
    where = next((f" ({frame.filename}:{frame.lineno})" for frame in reversed(frames) if _is_users(frame.filename)), "")
    return f"{type(error).__name__}: {error}{where}"


def _is_users(file: str) -> bool:
    """The user needs the last line of their own code, not that of a library which it called."""
    ours = str(Path(__file__).parent.parent), sysconfig.get_path("stdlib"), sysconfig.get_path("purelib")
    return file.endswith(".py") and os.path.isfile(file) and not file.startswith(tuple(f + os.sep for f in ours))

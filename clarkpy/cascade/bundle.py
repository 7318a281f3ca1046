"""The cascades that come with the package: `grammars/xx/xx.toml` and `grammars/xx/xx-*.toml`."""

from __future__ import annotations

import os
from pathlib import Path

from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.files import bundled, resolve
from clarkpy.settings import Settings


def bundled_cascades() -> dict[str, Path]:
    paths = sorted(bundled("grammars").glob("*/*.toml"), key=lambda path: path.stem)
    return {path.stem: path for path in paths if path.stem.split("-")[0] == path.parent.name}


def find_cascade(name: str, folder: Path, place: Place | None = None) -> Path:
    """A bundled name, or a path from `folder`."""
    known = bundled_cascades()
    if name in known:
        return known[name]
    if not os.path.isfile(folder / name) and not Path(name).suffix and len(Path(name).parts) == 1:
        hint = f"Did you mean {name}.toml?" if os.path.isfile(folder / f"{name}.toml") else nearest(name, known)
        raise GrammarError(f'unknown cascade "{name}"', place, hint)
    return resolve(name, folder, place)


def cascade_for(language: str) -> str | None:
    """The bundled cascade that is the default for a language tag such as `bg` or `bul-BG`."""
    code = language.lower().replace("_", "-").split("-")[0]
    return next(
        (name for name, path in bundled_cascades().items() if code in Settings.load(path).strings("languages")), None
    )

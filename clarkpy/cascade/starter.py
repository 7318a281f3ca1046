"""Make a small working project that extends a bundled cascade, from the files in `grammars/starter`."""

from __future__ import annotations

import os
from pathlib import Path
from string import Template

from clarkpy.cascade.bundle import bundled_cascades
from clarkpy.cascade.plan import read_plan
from clarkpy.errors import DocumentError, GrammarError, Place, nearest
from clarkpy.files import bundled, read_text, write_atomically

CASCADE_FILE = "project.toml"
#: The language of the samples for a cascade whose own language has none.
_FALLBACK = "en"


def make_project(folder: Path, cascade: str) -> list[Path]:
    """The files that it wrote. If any of them is there already, it writes none."""
    files = {folder / name: text for name, text in _files(cascade).items()}
    for path in files:
        blocked = (parent for parent in path.parents if os.path.lexists(parent) and not os.path.isdir(parent))
        if taken := path if os.path.lexists(path) else next(blocked, None):
            hint = "Nothing was written. Name a new folder: clarkpy init my-project"
            raise DocumentError("this file is there already", Place(str(taken)), hint)
    for path, text in files.items():
        write_atomically(path, text.encode())
    return list(files)


def _files(cascade: str) -> dict[Path, str]:
    known = bundled_cascades()
    if cascade not in known:
        raise GrammarError(f'there is no bundled cascade "{cascade}"', None, nearest(cascade, known))
    stages = read_plan(known[cascade]).stages
    first = next(name for name, table in stages.items() if table.require("kind") == "grammar")
    starter = bundled("grammars") / "starter"
    samples = starter / known[cascade].parent.name
    samples = samples if samples.is_dir() else starter / _FALLBACK
    settings = Template(read_text(starter / CASCADE_FILE)).substitute(cascade=cascade, first_grammar=first)
    paths = sorted(filter(Path.is_file, samples.rglob("*")))
    return {Path(CASCADE_FILE): settings} | {path.relative_to(samples): read_text(path) for path in paths}

"""Tell from a name on the command line whether it is a cascade, a grammar or something else."""

from __future__ import annotations

import os
from pathlib import Path

from clarkpy.cascade.bundle import bundled_cascades
from clarkpy.notations.clark_xml.definitions import files_among

_SUFFIXES = (".toml", ".clark", ".xtdl", ".tdl", ".mice", ".nert")


def is_cascade(name: str) -> bool:
    """Of a name that stands for a cascade or a grammar."""
    suffix = Path(name).suffix.lower()
    return suffix == ".toml" or not (suffix or os.path.isfile(name))


def holds_rules(name: str) -> bool:
    """Whether it stands for a cascade or a grammar, and not for documents."""
    if os.path.isfile(name) and files_among(iter([Path(name)])):
        return True
    return name in bundled_cascades() or (Path(name).suffix.lower() in _SUFFIXES and not os.path.isdir(name))

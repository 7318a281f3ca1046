"""A task with the user's files that it needs, packed on the client and laid out again on a worker."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from clarkpy import __version__
from clarkpy.corpus.needs import BUNDLED, Needs, installation, is_bundled
from clarkpy.corpus.running import Task
from clarkpy.errors import ClarkError, GrammarError
from clarkpy.files import MIRROR, bundled, mirrored, read_bytes


@dataclass(eq=False)
class Kit:
    """All paths are absolute, and the client's."""

    task: Task
    version: str
    installation: str
    working_folder: Path
    #: Where the client has each bundled folder.
    bundled: dict[str, Path]
    files: dict[Path, bytes] = field(default_factory=dict)
    folders: set[Path] = field(default_factory=set)
    links: dict[Path, Path] = field(default_factory=dict)

    @classmethod
    def pack(cls, task: Task, needs: Needs) -> Kit:
        kit = cls(task, __version__, installation(), Path.cwd(), {name: bundled(name).resolve() for name in BUNDLED})
        for path in needs.files():
            real = kit._follow(path)
            if not is_bundled(real):
                kit.files[real] = read_bytes(real, GrammarError)
        return kit

    def _follow(self, path: Path) -> Path:
        """Note each folder and link on the way to a file, since they decide where a later `..` leads."""
        here = Path(path.anchor)
        for part in path.parts[1:]:
            self.folders.add(here)
            step, here = here / part, (here / part).resolve()
            if step.is_symlink():
                self.links[step] = here
        self.folders.add(here.parent)
        return here

    def unpack(self, root: Path) -> Task:
        """Mirror the client's files under `root`, and move this process there, so that every path means the same."""
        if self.installation != installation():
            versions = f"clarkpy {__version__} on the worker differs from {self.version} on the client"
            hint = "Install the same one on both. The code and the bundled grammars must be equal."
            raise ClarkError(versions, None, hint)

        def inside(path: Path) -> Path:
            return root / path.relative_to(path.anchor)

        def is_ours(path: Path) -> bool:
            return any(map(path.is_relative_to, self.bundled.values()))

        links = {link: inside(target) for link, target in self.links.items() if not is_ours(link)}
        links |= {path: bundled(name) for name, path in self.bundled.items()}
        for folder in {*self.folders, self.working_folder, *(link.parent for link in links)}:
            if not is_ours(folder):
                inside(folder).mkdir(parents=True, exist_ok=True)
        for path, data in self.files.items():
            inside(path).write_bytes(data)
        for link, target in links.items():
            inside(link).symlink_to(target)
        os.chdir(inside(self.working_folder))
        MIRROR.set(root)
        task: Task = _moved(self.task)
        return task


def _moved(option: Any) -> Any:
    """The options of a task, with each absolute path of a file led into the mirror."""
    if isinstance(option, str | Path):
        there = mirrored(Path(option))
        return type(option)(there) if os.path.isabs(option) and os.path.isfile(there) else option
    if type(option) is tuple:
        return tuple(map(_moved, option))
    if callable(option) and is_dataclass(option) and not isinstance(option, type):
        return replace(option, **{one.name: _moved(getattr(option, one.name)) for one in fields(option) if one.init})
    return option

"""Find the files that a command is to read, and where each result goes."""

from __future__ import annotations

import os
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from clarkpy.corpus.includes import included_parts
from clarkpy.document.document import Document, load
from clarkpy.errors import GrammarError, Place, nearest

XML_SUFFIXES = (".xml", ".tei")
STANDARD_INPUT = "-"


@dataclass(frozen=True)
class Input:
    path: Path
    #: Its place under an output folder.
    relative: Path
    #: Where its result is written; None for standard output.
    target: Path | None = None
    #: The bytes of standard input.
    data: bytes | None = None
    #: For a part of a corpus: the language that it inherits, and whether it is text at all.
    language: str = ""
    is_text: bool = True

    def load(self, encoding: str | None = None) -> Document:
        if self.data is not None:
            return Document.parse(self.data, name=str(self.path), encoding=encoding)
        return load(self.path, encoding=encoding)


def collect(
    names: Sequence[str],
    output: Path | None = None,
    encoding: str | None = None,
    suffixes: Collection[str] = XML_SUFFIXES,
) -> list[Input]:
    """The named files, those in the named folders, and the local parts that any of them includes; each once."""
    found: dict[str, Input] = {}
    for name in names:
        for source in _named(name, output, suffixes):
            found.setdefault(os.path.realpath(source.path), source)
    waiting = [(source, source.path.parent) for source in found.values() if source.data is None]
    expanded: set[str] = set()
    for source, top in waiting:
        if (key := os.path.realpath(source.path)) in expanded:
            continue
        expanded.add(key)
        for part in included_parts(source.path, top, encoding):
            relative = Path(os.path.normpath(source.relative.parent / os.path.relpath(part.path, source.path.parent)))
            known = found.get(key := os.path.realpath(part.path), Input(part.path, relative))
            found[key] = replace(
                known, language=part.language or source.language, is_text=part.is_text and source.is_text
            )
            waiting += [(found[key], top)] if part.is_xml else []
    return list(found.values())


def _named(name: str, output: Path | None, suffixes: Collection[str]) -> Iterator[Input]:
    path = Path(name)
    if name == STANDARD_INPUT:
        yield Input(Path("<stdin>"), Path("stdin.xml"), data=sys.stdin.buffer.read())
    elif path.is_dir():
        files = list(_walk(path, output, suffixes))
        if not files:
            raise GrammarError(f"the folder holds no {' or '.join(suffixes)} file", Place(name))
        yield from (Input(file, file.relative_to(path)) for file in files)
    elif path.exists():
        yield Input(path, Path(path.name))
    else:
        siblings = [p.name for p in path.parent.iterdir()] if path.parent.is_dir() else []
        hint = nearest(path.name, siblings)
        raise GrammarError("there is no such file or folder", Place(name), hint if hint.startswith("Did") else None)


def _walk(folder: Path, output: Path | None, suffixes: Collection[str]) -> Iterator[Path]:
    """Hidden files are passed over, and so is an output folder inside the input."""
    for parent, folders, files in os.walk(folder):
        inner = (name for name in folders if not name.startswith("."))
        folders[:] = sorted(name for name in inner if not (output and Path(parent, name).resolve() == output.resolve()))
        for name in sorted(files):
            if not name.startswith(".") and name.lower().endswith(tuple(suffixes)):
                yield Path(parent, name)


def with_targets(
    inputs: list[Input], names: Sequence[str], output: str | None, in_place: bool = False, suffix: str | None = None
) -> list[Input]:
    """Give each input its output. `suffix` replaces that of the files written into a folder."""
    if in_place:
        if output or STANDARD_INPUT in names:
            raise GrammarError("--in-place goes with neither -o nor standard input")
        return [replace(source, target=source.path) for source in inputs]
    if output in (None, STANDARD_INPUT):
        if len(inputs) > 1:
            what = f"{names[0]} leads to {len(inputs)} files" if len(names) == 1 else "there are several inputs"
            raise GrammarError(f"{what}, so the results need a folder", None, "Add -o FOLDER.")
        return inputs
    assert output is not None
    path = Path(output)
    if len(inputs) == 1 and not (path.is_dir() or Path(names[0]).is_dir() or output.endswith(("/", os.sep))):
        placed = [replace(inputs[0], target=path)]
    elif path.exists() and not path.is_dir():
        raise GrammarError("several results need a folder, and this is a file", Place(output))
    else:
        placed = [replace(s, target=path / (s.relative.with_suffix(suffix) if suffix else s.relative)) for s in inputs]
    _refuse_clashes(placed, may_replace=suffix is None)
    return placed


def _refuse_clashes(inputs: list[Input], may_replace: bool) -> None:
    sources = {os.path.realpath(source.path): source for source in inputs}
    taken: dict[str, Input] = {}
    for source in inputs:
        key = os.path.realpath(source.target or "")
        if (other := taken.setdefault(os.path.normcase(key), source)) is not source:
            message = f"{other.path} and {source.path} would both be written here"
            raise GrammarError(
                message, Place(str(source.target)), "Name the folder that holds both, or run them apart."
            )
        if key in sources and not (may_replace and sources[key] is source):
            raise GrammarError(f"the result of {source.path} would replace an input", Place(str(source.target)))

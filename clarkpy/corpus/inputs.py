"""Find the files that a command is to read, and where each result goes."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from clarkpy.corpus.huge import portions_of
from clarkpy.corpus.includes import Part, included_parts
from clarkpy.document.document import Document, load
from clarkpy.errors import GrammarError, Place, nearest, warn

if TYPE_CHECKING:
    from clarkpy.document.portions import Portions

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
    #: For a part of a corpus: the language that it inherits, whether it is XML, and whether it is running text.
    language: str = ""
    is_xml: bool = True
    is_text: bool = True
    #: A file of any other format is read as XML, so its result must never take its place.
    format: str = "xml"

    def load(self, encoding: str | None = None) -> Document:
        if self.data is not None:
            return Document.parse(self.data, name=str(self.path), encoding=encoding)
        return load(self.path, encoding=encoding)

    def portions(
        self, encoding: str | None, reading: Path | None, objection: Callable[[Portions], str]
    ) -> Portions | None:
        """None unless it is a huge corpus, and the task has no objection to taking that apart."""
        return portions_of(self.path, self.data, encoding, reading, objection) if self.format == "xml" else None


def collect(
    names: Sequence[str],
    output: Path | None = None,
    encoding: str | None = None,
    suffixes: Collection[str] = XML_SUFFIXES,
    otherwise: Collection[str] = (),
) -> list[Input]:
    """The named files, those in the named folders, and the local parts that any of them includes; each once.

    A folder that has no file with one of the `suffixes` gives those with one of `otherwise`.
    """
    found: dict[str, Input] = {}
    tops: dict[str, Path] = {}
    for name in names:
        for source in _named(name, output, suffixes, otherwise):
            found.setdefault(key := os.path.realpath(source.path), source)
            tops.setdefault(key, Path(name) if os.path.isdir(name) else source.path.parent)
    parts = {key: list(included_parts(source.path, tops[key], encoding)) for key, source in found.items()}
    included = {os.path.realpath(part.path) for some in parts.values() for part in some}
    reached: set[str] = set()
    # Roots go first, so that a part inherits from its root even if the folder lists it earlier.
    for root in sorted(found, key=included.__contains__):
        waiting = [] if root in reached else [root]
        reached.add(root)
        for key in waiting:
            holder = found[key]
            if key not in parts:
                parts[key] = list(included_parts(holder.path, tops[root], encoding)) if holder.is_xml else []
            for part in parts[key]:
                if (inner := os.path.realpath(part.path)) not in reached:
                    reached.add(inner)
                    found[inner] = _as_part(part, holder, found.get(inner))
                    waiting.append(inner)
    return list(found.values())


def named_inputs(names: Sequence[str], output: Path | None, suffixes: Collection[str]) -> list[Input]:
    """Like `collect`, for formats that include no parts."""
    found: dict[str, Input] = {}
    for source in (source for name in names for source in _named(name, output, suffixes)):
        found.setdefault(os.path.realpath(source.path), source)
    return list(found.values())


def _as_part(part: Part, holder: Input, known: Input | None) -> Input:
    relative = Path(os.path.normpath(holder.relative.parent / os.path.relpath(part.path, holder.path.parent)))
    return replace(
        known or Input(part.path, relative),
        language=part.language or holder.language,
        is_xml=part.is_xml,
        is_text=part.is_text and holder.is_text,
    )


def _named(
    name: str, output: Path | None, suffixes: Collection[str], otherwise: Collection[str] = ()
) -> Iterator[Input]:
    path = Path(name)
    if name == STANDARD_INPUT:
        yield Input(Path("<stdin>"), Path("stdin.xml"), data=sys.stdin.buffer.read())
    elif os.path.isdir(path):
        files = list(_walk(path, output, suffixes)) or list(_walk(path, output, otherwise) if otherwise else ())
        if not files:
            raise GrammarError(f"the folder holds no {' or '.join(suffixes)} file", Place(name))
        yield from (Input(file, file.relative_to(path)) for file in files)
    elif os.path.lexists(path):
        yield Input(path, Path(path.name))
    else:
        siblings = [p.name for p in path.parent.iterdir()] if os.path.isdir(path.parent) else []
        hint = nearest(path.name, siblings)
        raise GrammarError("there is no such file or folder", Place(name), hint if hint.startswith("Did") else None)


def _walk(folder: Path, output: Path | None, suffixes: Collection[str]) -> Iterator[Path]:
    """Hidden files are passed over, and so is an output folder inside the input."""
    try:
        entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError:
        yield folder  # It fails in its turn, like a file that cannot be read.
        return
    folders = {path: None for path in entries if os.path.isdir(path)}
    yield from (path for path in entries if path not in folders and path.suffix.lower() in suffixes)
    for path in folders:
        if output and os.path.realpath(path) == os.path.realpath(output):
            continue
        if path.is_symlink():
            warn("a link to a folder is followed only if it is named as an input", Place(str(path)))
        else:
            yield from _walk(path, output, suffixes)


def with_targets(
    inputs: list[Input], names: Sequence[str], output: str | None, in_place: bool = False, suffix: str | None = None
) -> list[Input]:
    """Give each input its output. `suffix` replaces that of the files written into a folder."""
    if in_place:
        if output or STANDARD_INPUT in names:
            raise GrammarError("--in-place goes with neither -o nor standard input")
        if other := next((source for source in inputs if source.format != "xml"), None):
            raise GrammarError("--in-place would replace this file with XML", Place(str(other.path)), "Use -o instead.")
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
        placed = [replace(s, target=path / _renamed(s, suffix)) for s in inputs]
    _refuse_clashes(placed, may_replace=suffix is None)
    return placed


def _renamed(source: Input, suffix: str | None) -> Path:
    suffix = suffix or (None if source.format == "xml" else ".xml")
    return source.relative.with_suffix(suffix) if suffix else source.relative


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
        # Where case does not count in names, two paths that differ may still be one file.
        is_itself = os.path.exists(key) and os.path.exists(source.path) and os.path.samefile(key, source.path)
        if (is_itself and source.format != "xml") or (key in sources and not (may_replace and sources[key] is source)):
            raise GrammarError(f"the result of {source.path} would replace an input", Place(str(source.target)))

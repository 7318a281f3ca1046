"""The file that holds a model of any kind: a ZIP archive of JSON and plain arrays, which cannot run code."""

from __future__ import annotations

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clarkpy.errors import GrammarError, Place
from clarkpy.files import read_bytes

#: Raise it whenever a file would be read differently, features included, and go on reading the older ones.
VERSION = 1
_FORMAT = "clarkpy-model"
_HEADER, _TABLES = "model.json", "tables.json"


@dataclass(frozen=True)
class ModelFile:
    kind: str
    language: str
    tables: Mapping[str, Any]
    arrays: Mapping[str, NDArray[Any]]

    def to_bytes(self) -> bytes:
        members = {_TABLES: json.dumps(self.tables, ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode()}
        for name, array in self.arrays.items():
            np.save(buffer := io.BytesIO(), array, allow_pickle=False)
            members[f"{name}.npy"] = buffer.getvalue()
        header = {"format": _FORMAT, "version": VERSION, "kind": self.kind, "language": self.language}
        members[_HEADER] = json.dumps({**header, "sha256": _digest(members)}, indent=2).encode()
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            for name, data in sorted(members.items()):
                entry = zipfile.ZipInfo(name)  # Its date is fixed, so that equal models are equal files.
                entry.create_system, entry.external_attr = 3, 0o644 << 16
                archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    @classmethod
    def load(cls, path: Path, kind: str) -> ModelFile:
        with _opened(path) as (archive, header):
            if header["kind"] != kind:
                raise GrammarError(f'this model is of the kind "{header["kind"]}", not "{kind}"', Place(str(path)))
            members = {name: archive.read(name) for name in archive.namelist() if name != _HEADER}
            if _digest(members) != header["sha256"]:
                raise ValueError
            tables = json.loads(members.pop(_TABLES))
            arrays = {Path(name).stem: np.load(io.BytesIO(data), allow_pickle=False) for name, data in members.items()}
            return cls(kind, header["language"], tables, arrays)


def kind_of(path: Path) -> str:
    with _opened(path) as (_, header):
        return str(header["kind"])


@contextmanager
def _opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    data, place = read_bytes(path, GrammarError), Place(str(path))
    foreign = GrammarError("this is not a clarkpy model", place, "Make one with `clarkpy train`.")
    if not data.startswith(b"PK"):
        raise foreign
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            header = json.loads(archive.read(_HEADER)) if _HEADER in archive.namelist() else None
            if not isinstance(header, dict) or header.get("format") != _FORMAT:
                raise foreign
            if header["version"] > VERSION:
                message = f"the model has format version {header['version']}, and this clarkpy reads up to {VERSION}"
                raise GrammarError(message, place, "Install a later release of clarkpy.")
            yield archive, header
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, TypeError, ValueError):
        raise GrammarError("the model is damaged", place, "Copy it again, or train it anew.") from None


def _digest(members: Mapping[str, bytes]) -> str:
    return hashlib.sha256(b"".join(members[name] for name in sorted(members))).hexdigest()

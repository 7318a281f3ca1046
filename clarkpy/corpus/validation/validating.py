"""The task that validates one document with its parts."""

from __future__ import annotations

import os
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from clarkpy.corpus.includes import included_parts
from clarkpy.corpus.inputs import Input, collect
from clarkpy.corpus.running import Outcome
from clarkpy.corpus.validation.assembly import Assembly, Fault
from clarkpy.corpus.validation.named import plain_schema, schemas_of
from clarkpy.corpus.validation.schemas import Check, load_schema
from clarkpy.document import marks
from clarkpy.document.document import draft_of
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.document.tree import Tree
from clarkpy.document.view import View
from clarkpy.files import resolve
from clarkpy.stages.constraints import read_constraints


@dataclass(frozen=True)
class Validate:
    schemas: tuple[str, ...] = ()
    constraints: tuple[str, ...] = ()
    added: bool = False
    reading: Path | None = None
    encoding: str | None = None

    def prepare(self) -> list[Check]:
        """Load what was given, so that a broken file is told of once, and forked workers need not load it again."""
        paths = dict.fromkeys(plain_schema() if name == "plain" else resolve(name, Path()) for name in self.schemas)
        checks = [check for path in paths for check in load_schema(path)]
        return checks + [_load_constraints(resolve(name, Path()).absolute(), self.reading) for name in self.constraints]

    def __call__(self, source: Input) -> Outcome:
        saved = draft_of(source.load(self.encoding)).source
        checks = self.prepare() + ([] if self.schemas else schemas_of(saved))
        document = Assembly(saved, self.encoding)
        is_annotated = any(marks.ADDED in file.source.text for file in document.files)
        faults = _faults(document, checks) if is_annotated or not self.added else []
        counts = Counter(unchecked=int(not checks), unmarked=int(self.added and not is_annotated))
        if self.added and faults:
            old = set(_faults(Assembly(saved, self.encoding, stripped=True), checks))
            # A part that cannot be read was not checked, so it is told of in any case.
            new = [fault for fault in faults if fault not in old or fault in document.faults]
            counts["old"], faults = len(faults) - len(new), new
        errors = sum(fault.is_error for fault in faults)
        counts.update(errors=errors, invalid=int(errors > 0))
        return Outcome(counts=counts, payload=list(map(str, faults)))


def _faults(document: Assembly, checks: Sequence[Check]) -> list[Fault]:
    found = [*document.faults, *document.repeated_ids(), *(fault for check in checks for fault in check(document))]
    order = {file.source.name: index for index, file in enumerate(document.files)}
    return sorted(
        dict.fromkeys(found),
        key=lambda f: (order.get(f.place.file or "", len(order)), f.place.line or 0, f.place.column or 0),
    )


@cache
def _load_constraints(path: Path, reading: Path | None) -> Check:
    constraints = read_constraints(path, Tokenizer.load())

    def broken(view: View, document: Assembly) -> Iterator[Fault]:
        for file in document.files:
            tree = Tree(file.source)
            for constraint in constraints:
                yield from (Fault(file.place(node), message) for node, message in constraint.faults(tree, view))

    return partial(broken, View(reading=reading))


def whole_documents(names: Sequence[str], encoding: str | None) -> list[Input]:
    """The inputs, but for those that another includes: a part is checked in its place."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", '.*the part "')  # Each is reported as a fault of its document.
        found = {os.path.realpath(s.path): s for s in collect(names, None, encoding) if s.is_xml}
        parts = {
            key: [os.path.realpath(part.path) for part in included_parts(s.path, Path(Path(key).anchor), encoding)]
            for key, s in found.items()
        }
    included = {part for some in parts.values() for part in some}
    roots, reached = set(), set()
    for key in sorted(found, key=included.__contains__):
        if key not in reached:
            roots.add(key)
            waiting = [key]
            for inner in waiting:
                if inner not in reached:
                    reached.add(inner)
                    waiting += parts.get(inner, ())
    return [source for key, source in found.items() if key in roots]

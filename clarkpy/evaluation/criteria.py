"""When a found span counts as a gold one: classes, boundaries, and the settings file that gives them per corpus.

The choices are those of jTaCo, the evaluator of the SProUT grammars.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatch
from pathlib import Path

from clarkpy.errors import GrammarError
from clarkpy.evaluation.annotation import CHUNK
from clarkpy.evaluation.treebank import BaseNPs
from clarkpy.files import resolve, unmirrored
from clarkpy.settings import Settings

MODES = ("exact", "left", "right", "inside", "around", "overlap")
_BOUNDARY_KEYS = {"boundary", "tolerance", "left-tolerance", "right-tolerance"}
_CORPUS_KEYS = _BOUNDARY_KEYS | {"class", "same", "subclasses", "ignore", "ignore-quotes", "nested", "base-nps"}


@dataclass(frozen=True)
class Boundary:
    mode: str = "exact"
    #: How many tokens an edge may be off. None is none at all for `exact`, and any number otherwise.
    left: int | None = None
    right: int | None = None

    def allows(self, left: int, right: int) -> bool:
        """Whether an overlapping span may reach so many tokens past each gold edge; below zero it falls short."""
        limits = [0 if limit is None and self.mode == "exact" else limit for limit in (self.left, self.right)]
        if any(limit is not None and abs(off) > limit for off, limit in zip((left, right), limits, strict=True)):
            return False
        shapes = {"left": not left, "right": not right, "inside": max(left, right) <= 0}
        return (shapes | {"around": min(left, right) >= 0}).get(self.mode, True)


@dataclass(frozen=True)
class Criteria:
    boundary: Boundary = Boundary()
    #: By gold class, where it differs.
    boundaries: Mapping[str, Boundary] = field(default_factory=dict)
    #: For a label, the class that it is another name of.
    same: Mapping[str, str] = field(default_factory=dict)
    #: For a subclass, its class.
    parents: Mapping[str, str] = field(default_factory=dict)
    #: Gold classes that are not scored, and neither is whatever is found exactly there.
    ignore: frozenset[str] = frozenset()
    ignore_quotes: bool = False
    #: Whether names inside names count.
    nested: bool = False
    base_nps: BaseNPs | None = None

    @property
    def labels(self) -> set[str]:
        pairs = [*self.same.items(), *self.parents.items()]
        return {*self.boundaries, *self.ignore, *(label for pair in pairs for label in pair)}

    def class_of(self, label: str) -> str:
        return _chain(label, self.same)[-1]

    def lineage(self, label: str) -> tuple[str, ...]:
        """A class, then those above it."""
        return _chain(label, {self.class_of(key): self.class_of(value) for key, value in self.parents.items()})

    def boundary_of(self, label: str) -> Boundary:
        own = {self.class_of(key): value for key, value in self.boundaries.items()}
        return next((own[name] for name in self.lineage(label) if name in own), self.boundary)


def _chain(label: str, links: Mapping[str, str]) -> tuple[str, ...]:
    chain = [label]
    while (following := links.get(chain[-1])) is not None:
        if following in chain:
            if following != chain[-1]:
                raise GrammarError(f"these classes go round in a circle: {', '.join([*chain, following])}")
            break
        chain.append(following)
    return tuple(chain)


@dataclass(frozen=True)
class Scheme:
    """What a settings file says."""

    criteria: Criteria = field(default_factory=Criteria)
    #: For the gold files that fit a pattern.
    corpora: tuple[tuple[str, Criteria], ...] = ()
    classes: tuple[str, ...] = ()
    features: tuple[str, ...] = ()
    chunks: bool = False

    @classmethod
    def load(cls, name: str | None, flags: Mapping[str, object]) -> Scheme:
        """`flags` have the keys of the file, and overrule those at its top."""
        table = Settings.load(resolve(name, Path())) if name else Settings({}, Path(), "")
        table.allow(_CORPUS_KEYS | {"classes", "features", "chunks", "corpus"})
        for key, value in flags.items():
            table.values[key] = table.get(key, dict, {}) | value if isinstance(value, dict) else value
        criteria = _criteria(table, Criteria())
        corpora = []
        for corpus in table.tables("corpus"):
            corpus.allow(_CORPUS_KEYS | {"files"})
            if not corpus.strings("files"):
                corpus.require("files")
            corpora += [(pattern, _criteria(corpus, criteria)) for pattern in corpus.strings("files")]
        classes = tuple(dict.fromkeys(map(criteria.class_of, table.strings("classes"))))
        chunks = table.get("chunks", bool, "base-nps" in table)
        return cls(criteria, tuple(corpora), classes, tuple(table.strings("features")), chunks)

    @property
    def scored(self) -> tuple[str, ...]:
        """The classes to score. None stands for those that the gold has."""
        return self.classes or ((CHUNK,) if self.chunks else ())

    def criteria_for(self, path: Path) -> Criteria:
        name = unmirrored(path.absolute().as_posix())
        fitting = (own for pattern, own in self.corpora if fnmatch(name, pattern) or fnmatch(name, f"*/{pattern}"))
        return next(fitting, self.criteria)


def _criteria(table: Settings, outer: Criteria) -> Criteria:
    boundary, boundaries = _boundary(table, outer.boundary), dict(outer.boundaries)
    for label in (classes := table.table("class")).values:
        (own := classes.table(label)).allow(_BOUNDARY_KEYS)
        boundaries[label] = _boundary(own, boundaries.get(label, boundary))
    criteria = Criteria(
        boundary,
        boundaries,
        {**outer.same, **_members(table.table("same"))},
        {**outer.parents, **_members(table.table("subclasses"))},
        outer.ignore | set(table.strings("ignore")),
        table.get("ignore-quotes", bool, outer.ignore_quotes),
        table.get("nested", bool, outer.nested),
        BaseNPs.read(table.table("base-nps")) if "base-nps" in table else outer.base_nps,
    )
    for label in sorted(criteria.labels):
        criteria.lineage(criteria.class_of(label))
    return criteria


def _members(table: Settings) -> dict[str, str]:
    return {member: label for label in table.values for member in table.strings(label)}


def _boundary(table: Settings, outer: Boundary) -> Boundary:
    def tolerance(key: str, default: int | None) -> int | None:
        if table.get(key, int, 0) < 0:
            raise GrammarError(f'"{key}" cannot be below 0', table.place(key))
        return table.get(key, int, 0) if key in table else default

    # A table that names a mode starts afresh, so that `exact` for one class is not loosened by a general tolerance.
    outer = Boundary(table.choice("boundary", MODES, "")) if "boundary" in table else outer
    left, right = tolerance("tolerance", outer.left), tolerance("tolerance", outer.right)
    return replace(outer, left=tolerance("left-tolerance", left), right=tolerance("right-tolerance", right))

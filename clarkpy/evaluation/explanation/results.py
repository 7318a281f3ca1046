"""What an explanation holds. Each `start` and `end` counts the items of the search that it belongs to."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Reason = Literal["longer", "shorter", "priority", "order", "overlap"]
Cause = Literal["test", "agreement", "condition", "context", "negated-context", "empty", "limit"]


@dataclass(frozen=True)
class RuleName:
    name: str
    file: str | None
    line: int | None


@dataclass(frozen=True)
class Quotation:
    """A part of a rule, as its writer spelled it."""

    text: str
    file: str | None
    line: int | None
    column: int | None


@dataclass(frozen=True)
class SeenItem:
    text: str
    #: One for each reading, in the notation of the grammar; then the longer entries that start here.
    values: list[str]
    #: Whether a filter keeps it from the rules.
    hidden: bool
    #: Whether it lies in the stretch that was asked about.
    asked: bool


@dataclass(frozen=True)
class Rival:
    """A rule that fits, with its contexts, and lost to a match."""

    rule: RuleName
    start: int
    end: int
    text: str
    reason: Reason
    message: str


@dataclass
class Match:
    rule: RuleName
    start: int
    end: int
    text: str
    #: The start tags or attributes that it wrote. If there are none, `note` says why.
    wrote: list[str] = field(default_factory=list)
    note: str = ""
    rivals: list[Rival] = field(default_factory=list)


@dataclass(frozen=True)
class Miss:
    """How far a rule got: its body took the items from `start` to `end`, which may be none."""

    rule: RuleName
    start: int
    end: int
    text: str
    cause: Cause
    #: The tests, the context or the condition that failed.
    failed: list[Quotation]
    #: The item at which it failed, if there is one.
    at: int | None
    message: str


@dataclass
class Search:
    """One pass of a grammar over a sentence, a block or a phrase."""

    items: list[SeenItem]
    matches: list[Match]
    #: The nearest first.
    misses: list[Miss]
    note: str = ""


@dataclass(frozen=True)
class Change:
    """What a stage that is no grammar did to some words."""

    action: Literal["sentence", "tokens", "attributes", "lookup", "added", "removed", "text"]
    text: str
    detail: str
    rule: str = ""


@dataclass
class StageReport:
    name: str
    #: The file of a grammar.
    file: str | None = None
    searches: list[Search] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    note: str = ""


@dataclass
class Explanation:
    file: str
    line: int | None
    #: The words that were asked about, and the sentences or blocks that hold them.
    text: str
    context: str
    #: The one rule that was asked about, if any.
    rule: str | None = None
    stages: list[StageReport] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

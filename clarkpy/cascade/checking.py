"""Load a grammar or a cascade, run its examples, and gather all that is wrong with it."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from clarkpy.cascade.cascade import Cascade
from clarkpy.cascade.examples import check_examples, grammars_of
from clarkpy.cascade.grammar import Grammar
from clarkpy.cascade.idle import without_examples
from clarkpy.cascade.lints import misfits
from clarkpy.cascade.subjects import is_cascade
from clarkpy.errors import ClarkError, ClarkWarning, GrammarError
from clarkpy.notations.clark_xml.definitions import TOKENIZER, is_xml, read_definitions
from clarkpy.notations.clark_xml.library import Library


@dataclass
class Checked:
    name: str
    #: None if it cannot be loaded, or has no rules of its own to run.
    subject: Cascade | Grammar | None = None
    #: Why it cannot be loaded.
    error: ClarkError | None = None
    examples: int = 0
    failures: list[ClarkError] = field(default_factory=list)
    #: The rules without an example, if examples are required.
    untested: list[ClarkError] = field(default_factory=list)
    warnings: list[ClarkError] = field(default_factory=list)

    def status(self, strict: bool = False) -> int:
        return 2 if self.error else int(bool(self.failures or self.untested or (strict and self.warnings)))

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "error": self.error and _as_json(self.error),
            "examples": self.examples,
            **{key: list(map(_as_json, getattr(self, key))) for key in ("failures", "untested", "warnings")},
        }


def _as_json(fault: ClarkError) -> dict[str, Any]:
    return {key: getattr(fault, key) for key in ("file", "line", "column", "message", "hint")}


def check_subject(name: str, beside: Sequence[str] = (), require_examples: bool = False) -> Checked:
    """`beside` are the files that are named with it, among which CLaRK's grammars find their settings."""
    checked = Checked(name)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ClarkWarning)
        try:
            subject = _load(name, beside)
            results = list(check_examples(subject))
        except GrammarError as error:
            checked.error = error
    told = [warning.message._as_error() for warning in caught if isinstance(warning.message, ClarkWarning)]
    if checked.error is None:
        grammars = grammars_of(subject)
        checked.subject = subject if grammars or isinstance(subject, Cascade) else None
        checked.examples, checked.failures = len(results), [fault for fault in results if fault]
        checked.untested = _distinct(without_examples(grammars)) if require_examples else []
        told += misfits(grammars, isinstance(subject, Cascade))
    checked.warnings = _distinct(told)
    return checked


def _distinct(faults: Iterable[ClarkError]) -> list[ClarkError]:
    """A file may run in several stages."""
    return list({str(fault): fault for fault in faults}.values())


def _load(name: str, beside: Sequence[str]) -> Cascade | Grammar:
    if not is_xml(Path(name)):
        return Cascade.load(name) if is_cascade(name) else Grammar.load(name)
    # One of CLaRK's files that is broken is reported once, and not with each of the others.
    sound = []
    for path in filter(is_xml, map(Path, beside)):
        with suppress(GrammarError):
            read_definitions(path)
            sound.append(path)
    library = Library([Path(name), *sound])
    for tokenizer in read_definitions(Path(name)):
        if tokenizer.kind == TOKENIZER:
            library.categories(next(part for part in library.given(TOKENIZER) if part.name == tokenizer.name))
    return Grammar.load(name, given=sound)

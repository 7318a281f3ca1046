"""Run a cascade or a grammar on a copy of a document, and keep what the page needs to show its work."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

from clarkpy.cascade.cascade import Cascade, run_cascade, start_run
from clarkpy.cascade.grammar import Grammar, run_grammar
from clarkpy.document import marks
from clarkpy.document.document import Document, draft_of
from clarkpy.document.items import Item, Phrase, Text, text_of, tokens_in
from clarkpy.document.reading import Reading
from clarkpy.document.source import Source
from clarkpy.document.view import View
from clarkpy.errors import Place, warn
from clarkpy.notations.ruleset import Production
from clarkpy.stages.run import Run
from clarkpy.workbench.positions import Positions

#: A page ends with the block in which it reaches this many tokens.
PAGE_TOKENS = 1200
#: A longer document is annotated this many pages at a time, so that the preview keeps up with the typing.
PAGES_AT_ONCE = 6


@dataclass
class Opened:
    """A document as it is on disk, or a pasted text."""

    source: Source
    version: str | None
    is_writable: bool

    @cached_property
    def positions(self) -> Positions:
        return Positions(self.source.text)

    @cached_property
    def _stripped(self) -> Opened:
        document = Document(self.source)
        document.strip()
        return Opened(draft_of(document).source, self.version, self.is_writable)

    def input_of(self, subject: Cascade | Grammar) -> Opened:
        """A cascade would skip what it has finished, and no edit would show. So it starts anew, as with `--redo`."""
        is_done = isinstance(subject, Cascade) and marks.finished_by(subject.name) in self.source.text
        return self._stripped if is_done else self


@dataclass
class _PartRun(Run):
    blocks: slice = field(default_factory=lambda: slice(None))

    def texts(self, reading: Reading) -> list[Text]:
        return super().texts(reading)[self.blocks]


def pages_of(texts: Sequence[Text]) -> list[slice]:
    pages, start, count = [], 0, 0
    for end, text in enumerate(texts, 1):
        count += sum(len(unit.tokens()) for unit in text.units)
        if count >= PAGE_TOKENS or end == len(texts):
            pages.append(slice(start, end))
            start, count = end, 0
    return pages or [slice(0, 0)]


class Preview:
    """With a `page`, a long document is annotated only around that one."""

    def __init__(self, subject: Cascade | Grammar, opened: Opened, until: str | None, page: int | None) -> None:
        self._opened = opened.input_of(subject)
        self.document = Document(self._opened.source)
        self._fired: dict[str, dict[str, Production]] = {}
        runs: list[Run] = []
        if isinstance(subject, Cascade):
            run = start_run(subject, self.document, name_rules=True)
            run.observe = self._observe
            runs.append(run if page is None else _around(run, page))
            run_cascade(subject, runs[0], None, until)
        else:

            def adjust(run: Run) -> None:
                run.observe = self._observe
                runs.append(run)

            run_grammar(subject, self.document, "np", None, True, adjust)
        self.reading = runs[-1].reading() if runs else draft_of(self.document).reading(View())
        self.pages = pages_of(self.reading.texts)

    def _observe(self, production: Production, items: list[Item]) -> None:
        self._fired.setdefault(production.name, {})[text_of(tokens_in(items))] = production

    @cached_property
    def positions(self) -> Positions:
        source = self.reading.source
        return self._opened.positions if source is self._opened.source else Positions(source.text)

    def rule_of(self, phrase: Phrase) -> Production | str:
        """The rule that made it, or else the name of the stage; nothing for the document's own markup."""
        named = phrase.get("source").removeprefix("#")
        name = phrase.rule or (named if phrase.mark or named in self._fired else "")
        if fired := self._fired.get(name):
            # Rules of several grammars may share a name.
            return fired.get(phrase.text) or next(iter(fired.values()))
        return name


def _around(run: Run, page: int) -> Run:
    pages = pages_of(run.reading().texts)
    if len(pages) <= PAGES_AT_ONCE:
        return run
    first = min(max(page - PAGES_AT_ONCE + 2, 0), len(pages) - PAGES_AT_ONCE)
    last = first + PAGES_AT_ONCE - 1
    message = (
        f"the document is long, so only pages {first + 1} to {last + 1} are annotated here; "
        "a name that rests on a mention elsewhere may differ from that of a whole run"
    )
    warn(message, Place())
    settings = {setting.name: getattr(run, setting.name) for setting in fields(run)}
    return _PartRun(**settings, blocks=slice(pages[first].start, pages[last].stop))

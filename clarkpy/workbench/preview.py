"""Run a cascade or a grammar on a copy of a document, and keep what the page needs to show its work."""

from __future__ import annotations

from functools import cached_property

from clarkpy.cascade.cascade import Cascade, run_cascade, start_run
from clarkpy.cascade.grammar import Grammar, run_grammar
from clarkpy.document.document import Document, draft_of
from clarkpy.document.items import Item, Phrase, Text, text_of, tokens_in
from clarkpy.document.reading import Reading
from clarkpy.document.view import View
from clarkpy.notations.ruleset import Production
from clarkpy.stages.run import Run
from clarkpy.workbench.pages import Opened
from clarkpy.workbench.positions import Positions


class Preview:
    """With a `page`, a long document is annotated only around that one."""

    def __init__(self, subject: Cascade | Grammar, opened: Opened, until: str | None, page: int | None) -> None:
        self.whole = opened.input_of(subject)
        self._part = self.whole if page is None else self.whole.around(page)
        self.document = Document(self._part.source)
        self._fired: dict[str, dict[str, Production]] = {}
        runs: list[Run] = []

        def watch(run: Run) -> None:
            run.observe = self._observe
            runs.append(run)

        if isinstance(subject, Cascade):
            watch(start_run(subject, self.document, name_rules=True))
            run_cascade(subject, runs[0], None, until)
        else:
            run_grammar(subject, self.document, "np", None, True, watch)
        self._view = runs[-1].view if runs else View()

    @cached_property
    def reading(self) -> Reading:
        return draft_of(self.document).reading(self._view)

    def texts(self, page: int) -> list[Text]:
        texts = (text for text in self.reading.texts if text.units)
        return [text for text in texts if self.whole.page_at(self.positions.span(text.units[0])[0]) == page]

    @property
    def keeps_text(self) -> bool:
        return self.positions.text == self._part.positions.text

    def _observe(self, production: Production, items: list[Item]) -> None:
        self._fired.setdefault(production.name, {})[text_of(tokens_in(items))] = production

    @cached_property
    def positions(self) -> Positions:
        source = self.reading.source
        return self._part.positions if source is self._part.source else Positions(source.text, self._part.shift)

    def rule_of(self, phrase: Phrase) -> Production | str:
        """The rule that made it, or else the name of the stage; nothing for the document's own markup."""
        named = phrase.get("source").removeprefix("#")
        name = phrase.rule or (named if phrase.mark or named in self._fired else "")
        if fired := self._fired.get(name):
            # Rules of several grammars may share a name.
            return fired.get(phrase.text) or next(iter(fired.values()))
        return name

"""A grammar that runs on its own: it writes exactly the markup that its rules give, and no marks."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from clarkpy.cascade.options import AnyPath, choose_markup, collector_paused
from clarkpy.document.document import Document
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.document.view import ANY_NAME, View
from clarkpy.files import plain_lines
from clarkpy.notations.loading import load_rules
from clarkpy.notations.ruleset import RuleSet
from clarkpy.stages.grammar import GrammarStage
from clarkpy.stages.run import Run


class Grammar:
    """Make one with `Grammar.load` or `Grammar.parse`. It can be applied to any number of documents."""

    def __init__(self, *rules: RuleSet) -> None:
        self._stages = [GrammarStage(grammar) for grammar in rules]

    @classmethod
    def load(cls, path: AnyPath, *, given: Iterable[AnyPath] = ()) -> Grammar:
        """A `.clark`, `.xtdl`, `.mice` or `.nert` file, or CLaRK XML with the settings and tokenizers in `given`."""
        with collector_paused():
            return cls(*load_rules(Path(path), Tokenizer.load(), (), [Path(other) for other in given]))

    @classmethod
    def parse(cls, text: str, *, name: str = "<grammar>") -> Grammar:
        """A grammar in the `.clark` notation. `name` stands for it in messages."""
        from clarkpy.notations.clark.parser import parse

        with collector_paused():
            return cls(parse(plain_lines(text), name, Path(), Tokenizer.load()))

    def apply(
        self, document: Document, *, markup: AnyPath = "np", reading: AnyPath | None = None, name_rules: bool = False
    ) -> None:
        """Annotate the document. The options are those of `Cascade.apply`."""
        run_grammar(self, document, markup, reading, name_rules)


def run_grammar(
    grammar: Grammar,
    document: Document,
    markup: AnyPath,
    reading: AnyPath | None,
    name_rules: bool,
    adjust: Callable[[Run], None] = lambda _: None,
) -> None:
    with collector_paused():
        for stage in grammar._stages:
            adjust(run := grammar_run(grammar, document, markup, reading, name_rules, stage))
            run.perform(stage)


def grammar_stages(grammar: Grammar) -> list[GrammarStage]:
    return grammar._stages


def stage_of(grammar: Grammar) -> GrammarStage:
    return grammar._stages[0]


def grammar_run(
    grammar: Grammar,
    document: Document,
    markup: AnyPath = "np",
    reading: AnyPath | None = None,
    name_rules: bool = False,
    stage: GrammarStage | None = None,
) -> Run:
    stage = stage or stage_of(grammar)
    markup_map, mapped = choose_markup(markup, None, False)
    view = View(
        stage.rules.tokenizer, Path(reading) if reading else None, markup_map, stage.named, frozenset({ANY_NAME})
    )
    return Run(document, view, mapped, names_rules=name_rules)

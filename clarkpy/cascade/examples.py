"""Run the examples and counter-examples inside grammars."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from pathlib import Path

from clarkpy.cascade.cascade import Cascade, stages_of, start_run
from clarkpy.cascade.grammar import Grammar, grammar_run
from clarkpy.document.document import Document
from clarkpy.document.items import phrases_in
from clarkpy.document.tags import escape_text, escape_value
from clarkpy.document.translations import translations_of
from clarkpy.errors import DocumentError, GrammarError
from clarkpy.notations.ruleset import Example, Production, RuleSet
from clarkpy.stages.composition import leaves, routes
from clarkpy.stages.grammar import GrammarStage
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Stage

_PIECE = re.compile(
    r"""\^(.)|([\[\]])|(<(?:[^<>"]|"[^"]*")*>)|([^\s\[\]<>/^]+)/([^\s\[\]<>/^]+)(?:/([^\s\[\]<>/^]+))?|(.)"""
)
_OPEN, _CLOSE = "<!--[-->", "<!--]-->"


def _stages(subject: Cascade | Grammar) -> Sequence[Stage]:
    return stages_of(subject) if isinstance(subject, Cascade) else subject._stages


def grammars_of(subject: Cascade | Grammar) -> list[RuleSet]:
    return [rules for _, rules in grammars_by_stage(subject)]


def grammars_by_stage(subject: Cascade | Grammar) -> list[tuple[str, RuleSet]]:
    """Each with the name of its stage, as `--until` takes it. A grammar alone is named after its file."""
    stages = _stages(subject)
    names = subject.stages if isinstance(subject, Cascade) else [Path(s.rules.file).stem for s in subject._stages]
    return [
        (name, part.rules)
        for name, stage in zip(names, stages, strict=True)
        for leaf in leaves([stage])
        if isinstance(leaf, GrammarStage)
        for part in (leaf, *leaf._following)
    ]


def examples_in(subject: Cascade | Grammar, production: Production) -> list[Example]:
    """Those of a rule's examples that run here: one that names cascades runs in those alone."""
    name = subject.name if isinstance(subject, Cascade) else None
    return [example for example in production.examples if not example.cascades or name in example.cascades]


def check_examples(subject: Cascade | Grammar) -> Iterator[GrammarError | None]:
    """For each example, what is wrong, or None. In a cascade, an example first goes through the earlier stages."""
    stages = _stages(subject)

    def start(document: Document) -> Run:
        return start_run(subject, document) if isinstance(subject, Cascade) else grammar_run(subject, document)

    for route in routes(stages):
        stage = route[-1]
        for production in stage.rules.productions if isinstance(stage, GrammarStage) else ():
            for example in examples_in(subject, production):
                yield _check(example, production, route, start)
        for production in stage.rules.called if isinstance(stage, GrammarStage) else ():
            if production.examples and isinstance(stage, GrammarStage):
                alone = GrammarStage(replace(stage.rules, productions=[production], repeats=False))
                for example in examples_in(subject, production):
                    yield _check(example, production, [*route[:-1], alone], start)


def _xml(example: Example) -> str:
    """Brackets become comments, which mark their places without being read. `form/tag/lemma` is a token."""

    def spell(found: re.Match[str]) -> str:
        escaped, bracket, markup, form, tag, lemma, _ = found.groups()
        if form and (tag[0].isalpha() or not form[0].isdigit()):
            keys = f'msd="{escape_value(tag)}"' + (f' lemma="{escape_value(lemma)}"' if lemma else "")
            return f"<w {keys}>{escape_text(form)}</w>"
        return (_OPEN if bracket == "[" else _CLOSE) if bracket else markup or escape_text(escaped or found[0])

    return f"<text><s>{_PIECE.sub(spell, example.text)}</s></text>"


def _brackets(xml: str) -> list[tuple[int, int]] | None:
    spans, opened = [], []
    for found in re.finditer(f"{re.escape(_OPEN)}|{re.escape(_CLOSE)}", xml):
        if found[0] == _OPEN:
            opened.append(found.end())
        elif not opened:
            return None
        else:
            spans.append((opened.pop(), found.start()))
    return None if opened else spans


def _in_reach(stage: Stage, run: Run) -> Stage:
    """An example that holds none of the elements of `@within` stands for the content of one."""
    if isinstance(stage, GrammarStage) and stage.rules.within and not stage.rules.within.select(run.draft.tree()):
        stage = copy(stage)
        stage.rules = replace(stage.rules, within=None)
    return stage


def _check(
    example: Example, production: Production, stages: Sequence[Stage], start: Callable[[Document], Run]
) -> GrammarError | None:
    if _brackets(_xml(example)) is None:
        return GrammarError(
            "the brackets of the example do not pair off", example.place, "Write ^ before a plain [ or ]."
        )
    try:
        run = start(Document.parse(_xml(example), name="the example"))
    except DocumentError as error:
        return GrammarError(f"cannot read the example: {error.message}", example.place, "Write ^ before a plain <.")
    for stage in stages[:-1]:
        stage.apply(run)
    found: list[tuple[int, int]] = []
    run.observe = lambda made_by, items: (
        found.append((items[0].start, items[-1].end)) if made_by is production else None
    )
    source = run.reading().source
    _in_reach(stages[-1], run).apply(run)

    def text(start: int, end: int) -> str:
        return " ".join(source.entities.expand(source.text[start:end]).split())

    def passages(spans: list[tuple[int, int]]) -> list[tuple[int, str]]:
        """Each with the length of the text before it, which tells two mentions of a word apart."""
        return sorted((len(text(0, start)), text(start, end)) for start, end in spans)

    matched, wanted = passages(found), passages(_brackets(source.text) or [])
    if example.counter:
        passes = not (set(matched) & set(wanted) if wanted else matched)
    else:
        passes = matched == wanted if wanted else bool(matched)
    if passes:
        return _check_translation(example, production, run) if example.translation and not example.counter else None
    outcome = "matches " + ", ".join(f"[{span}]" for _, span in matched) if matched else "matches nothing"
    made = [
        f"{phrase.rule} made [{phrase.text}]"
        for unit in run.reading().units()
        for _, phrase in phrases_in(unit)
        if phrase.rule
    ]
    kind = "counter-example" if example.counter else "example"
    return GrammarError(f"the rule {production.name} {outcome} in its {kind}", example.place, "; ".join(made) or None)


def _check_translation(example: Example, production: Production, run: Run) -> GrammarError | None:
    """It is that of the rule's first phrase, and so of the outermost."""
    phrases = (phrase for unit in run.reading().units() for _, phrase in phrases_in(unit))
    best = next((found[0].text for p in phrases if p.rule == production.name and (found := translations_of(p))), "")
    if best == example.translation:
        return None
    outcome = f'gives "{best}"' if best else "gives no translation"
    return GrammarError(f'the rule {production.name} {outcome}, not "{example.translation}"', example.place)

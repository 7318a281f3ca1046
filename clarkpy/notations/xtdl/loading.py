"""Read an `.xtdl` grammar with the files that it names, and follow its directives."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from pathlib import Path
from unicodedata import normalize

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.errors import Place, nearest, warn
from clarkpy.files import bundled, read_text
from clarkpy.notations.directives import (
    SETTINGS,
    apply_setting,
    check_directive,
    is_first_read,
    named_file,
    read_choice,
    read_priority,
)
from clarkpy.notations.examples import read_example
from clarkpy.notations.passage import GrammarFile
from clarkpy.notations.ruleset import NamedPart, Output, Production, RuleSet
from clarkpy.notations.xtdl.definitions import build_hierarchy
from clarkpy.notations.xtdl.markup import SignMarkup
from clarkpy.notations.xtdl.operators import load_operators
from clarkpy.notations.xtdl.rules import Compiler, Source
from clarkpy.notations.xtdl.signs import MORPH, Signs
from clarkpy.notations.xtdl.syntax import Definition, Directive, Parser, RuleSyntax
from clarkpy.notations.xtdl.terms import Terms

_FILES = ("@markup", "@tagset", "@functions")
_BEFORE_RULES = ("@priority", "@extend", "@override")
_EXAMPLES = ("@example", "@counter-example")
_TESTS = ("@absorb", "@filter", "@inside")
_SETTINGS = (*_TESTS, "@alternatives", *(f"@{name}" for name in SETTINGS))
_DIRECTIVES = ("@types", "@include", "@hook", *_FILES, *_BEFORE_RULES, *_EXAMPLES, *_SETTINGS)
_Statement = Directive | Definition | RuleSyntax


@lru_cache(32)
def _parse(name: str, text: str) -> list[_Statement]:
    """The stages of a cascade mostly share their types and many rules."""
    return list(Parser(GrammarFile(name, text), text).statements())


def read_statements(path: Path, seen: set[Path]) -> Iterator[_Statement]:
    if not is_first_read(path, seen):
        return
    for statement in _parse(str(path), normalize("NFC", read_text(path))):
        if isinstance(statement, Directive):
            word, content = statement
            check_directive(word.text, _DIRECTIVES, word.place())
            if word.text in ("@types", "@include"):
                yield from read_statements(named_file(content), seen)
                continue
        yield statement


def read_grammar(path: Path, tokenizer: Tokenizer, classes: Collection[str]) -> RuleSet:
    seen = {_built_in().resolve()}
    own = list(read_statements(path, seen))
    if not own and len(seen) > 1:
        warn("the grammar is empty", Place(str(path)))
    return compile_grammar(path, own, tokenizer, classes)


def _built_in() -> Path:
    return bundled("grammars") / "shared" / "signs.tdl"


def compile_grammar(path: Path, own: list[_Statement], tokenizer: Tokenizer, classes: Collection[str]) -> RuleSet:
    built_in = list(read_statements(_built_in(), set()))
    definitions = [statement for statement in built_in + own if isinstance(statement, Definition)]
    hierarchy = build_hierarchy(definitions, set(classes) - {MORPH})
    directives = [statement for statement in own if isinstance(statement, Directive)]
    files = {
        name: [(named_file(d.content), d.content.place()) for d in directives if d.word.text == name] for name in _FILES
    }
    markup = SignMarkup(hierarchy, [file for file, _ in files["@markup"]])
    rules = RuleSet(str(path), tokenizer)
    rules.signs = Signs(str(path), hierarchy, markup, [file for file, _ in files["@tagset"]])
    named, sources = _sources(own)
    compiler = Compiler(named, Terms(hierarchy), load_operators(files["@functions"]))
    for source in sources:
        name = source.syntax.name
        production = Production(name.text, compiler.rule(source), Output(), name.place(), source.examples)
        (rules.called if source.syntax.is_called_only else rules.productions).append(production)
    for directive in directives:
        _set(rules, directive, compiler)
    rules.doubts, rules.definitions = compiler.doubts, _named_parts(named, directives)
    return rules


def _named_parts(named: dict[str, list[Source]], directives: list[Directive]) -> list[NamedPart]:
    sources = [source.syntax for own in named.values() for source in own]
    tests = " ".join(d.content.text for d in directives if d.word.text in _TESTS)
    sought = set(re.findall(r"@seek\s*\(\s*([^\s)]+)", tests))
    waiting = [rule for rule in sources if not rule.is_called_only or rule.name.text in sought]
    while waiting:
        new = {part.parts[0].text for part in waiting.pop().pattern.walk() if part.kind == "@seek"} - sought
        sought |= new
        waiting += (source.syntax for name in new for source in named[name])
    return [
        NamedPart(rule.name.text, "called rule" * rule.is_called_only, rule.name.place(), rule.name.text in sought)
        for rule in sources
    ]


def _sources(statements: list[_Statement]) -> tuple[dict[str, list[Source]], list[Source]]:
    """The rules by name, and in their order."""
    named: dict[str, list[Source]] = {}
    ordered: list[Source] = []
    waiting: dict[str, Directive] = {}
    last: Source | None = None
    for statement in statements:
        if isinstance(statement, RuleSyntax):
            name = statement.name
            priority = read_priority(waiting["@priority"].content) if "@priority" in waiting else 0
            last, earlier = Source(statement, priority), named.get(name.text)
            if earlier is None and (change := waiting.get("@extend") or waiting.get("@override")):
                message = f'there is no rule "{name.text}" to {change.word.text[1:]} above this line'
                raise name.fault(message, nearest(name.text, named))
            if earlier and "@override" in waiting:
                ordered[ordered.index(earlier[0])] = last
                ordered, earlier = [source for source in ordered if source not in earlier], None
            elif earlier and "@extend" not in waiting:
                hint = f"The first is at {earlier[0].syntax.name.place()}. Write @extend or @override above this one."
                raise name.fault(f'another rule is named "{name.text}"', hint)
            else:
                ordered.append(last)
            named[name.text], waiting = [*(earlier or ()), last], {}
        elif isinstance(statement, Directive):
            word, content = statement
            if word.text == "@priority":
                read_priority(content)
            elif word.text in _BEFORE_RULES:
                read_choice(word.text[1:], content, [""])
            if word.text in _BEFORE_RULES:
                waiting[word.text] = statement
            elif word.text == "@hook":
                if not (names := content.text.replace(",", " ").split()):
                    raise word.fault("expected the name of a rule")
                named |= {name: named.get(name, []) for name in names}
            elif word.text in _EXAMPLES:
                if last is None or not content.text:
                    raise word.fault("an example stands under its rule, and holds some text")
                last.examples.append(read_example(content, word.text != "@example"))
    for directive in waiting.values():
        raise directive.word.fault("no rule follows", f"{directive.word.text} stands above its rule.")
    return named, ordered


def _set(rules: RuleSet, directive: Directive, compiler: Compiler) -> None:
    name, content = directive.word.text, directive.content
    assert rules.signs is not None
    if name in _TESTS:
        text = " " * content.offset + content.text
        test = compiler.test(Parser(content.file, text, content.offset).whole_pattern())
        rules.hidden += [test] if name == "@filter" else []
        rules.absorbs = test if name == "@absorb" else rules.absorbs
        rules.inside = test if name == "@inside" else rules.inside
    elif name == "@alternatives":
        rules.signs.keeps_alternatives = read_choice("alternatives", content, ("all", "first")) == "all"
    elif name[1:] in SETTINGS:
        apply_setting(rules, name[1:], content)

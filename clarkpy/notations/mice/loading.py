"""Read a `.mice` grammar as XTDL: each rule is one that others can call, and the `@output` symbols are written."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from unicodedata import normalize

from clarkpy.document.tokenizer import Tokenizer
from clarkpy.errors import GrammarError, Place, nearest, warn
from clarkpy.files import bundled, read_text
from clarkpy.notations.directives import check_directive, claim_name, is_first_read, named_file
from clarkpy.notations.mice.syntax import MiceParser, Rewriting
from clarkpy.notations.passage import GrammarFile
from clarkpy.notations.ruleset import RuleSet
from clarkpy.notations.xtdl import loading as xtdl
from clarkpy.notations.xtdl.syntax import Definition, Directive, RuleSyntax, Syntax

_DIRECTIVES = ("@include", "@rule", "@output", "@priority", "@example", "@counter-example", "@within", "@markup")
_TERMINAL = re.compile(r"([^(<]+)(?:\((.*)\)|<(.*)>)?")
#: What tells a tag from a misspelt symbol.
_TAG = re.compile(r"[^\W\d][^\W_]*\d[^\W_]*|.*[#%].*")
_ELEMENT = re.compile(r"(?:np|element)\((.+)\)")
_OUTPUT_TYPE = "weak-name"
_Statement = Directive | Rewriting


def read_grammar(path: Path, tokenizer: Tokenizer, classes: Collection[str]) -> RuleSet:
    shared = bundled("grammars") / "shared" / "mice"
    own = list(_statements(path, set()))
    if not own:
        warn("the grammar is empty", Place(str(path)))
    for statement in reversed(own):
        if isinstance(statement, Rewriting):
            break
        if statement.word.text in ("@rule", "@priority"):
            raise statement.word.fault("no rule follows", f"{statement.word.text} stands above its rule.")
    defined = {statement.head.text for statement in own if isinstance(statement, Rewriting)}
    translation = _Translation([*own, *_defaults(shared / "symbols.mice", defined)], classes)
    statements = [*xtdl.read_statements(shared / "weak-names.xtdl", set()), *translation.statements()]
    rules = xtdl.compile_grammar(path, statements, tokenizer, classes)
    rules.reads_absorbed = True
    # Every output names all the features, and most rules give only some.
    rules.doubts = [doubt for doubt in rules.doubts if not doubt.message.startswith("nothing gives")]
    if not rules.productions:
        hint = "Name the symbols to write, as in @output my-symbol."
        rules.doubts.append(GrammarError("no rule of this grammar writes anything", Place(str(path)), hint))
    return rules


def _defaults(path: Path, defined: Collection[str]) -> Iterator[_Statement]:
    """The built-in outputs, and the built-in rules that a grammar does not replace, with their examples."""
    is_kept = False
    for statement in _statements(path, set()):
        if isinstance(statement, Rewriting):
            is_kept = statement.head.text not in defined
        if is_kept or (isinstance(statement, Directive) and statement.word.text == "@output"):
            yield statement


def _statements(path: Path, seen: set[Path]) -> Iterator[_Statement]:
    if not is_first_read(path, seen):
        return
    text = normalize("NFC", read_text(path))
    for statement in MiceParser(GrammarFile(str(path), text), text).rewritings():
        if isinstance(statement, Directive):
            check_directive(statement.word.text, _DIRECTIVES, statement.word.place())
        if isinstance(statement, Directive) and statement.word.text == "@include":
            yield from _statements(named_file(statement.content), seen)
        else:
            yield statement


def _wildcards(text: str) -> str:
    return "".join({"#": ".*", "%": "."}.get(sign) or re.escape(sign) for sign in text)


def _described(at: Syntax, kind: str, **features: Syntax) -> Syntax:
    parts = (at.made("feature", value, text=name) for name, value in features.items())
    return at.made("and", at.made("name", text=kind), *parts, text="")


def _string(at: Syntax, text: str, suffix: str = "") -> Syntax:
    return at.made("string", text='"' + re.sub(r'(["\\])', r"\\\1", text) + '"' + suffix)


class _Translation:
    def __init__(self, statements: Sequence[_Statement], classes: Collection[str]) -> None:
        self._statements = statements
        self._classes = {name.lower() for name in classes}
        self._outputs: list[tuple[Syntax, tuple[Syntax, ...]]] = []
        #: The name of each rule, by its position; and the rules of each symbol.
        self._names: dict[int, Syntax] = {}
        self._rules: dict[str, list[str]] = {}
        self._features: dict[str, Syntax] = {}
        self._entry_features: dict[str, Syntax] = {}
        given: Syntax | None = None
        taken: dict[str, Place] = {}
        for index, statement in enumerate(statements):
            if isinstance(statement, Rewriting):
                head, earlier = statement.head, self._rules.setdefault(statement.head.text, [])
                name = given or head.made("name", text=f"{head.text}.{len(earlier) + 1}")
                earlier.append(claim_name(name.text, name.place(), taken))
                self._names[index], given = name, None
                continue
            word, content = statement
            if word.text == "@output":
                text = " " * content.offset + content.text
                self._outputs.append(MiceParser(content.file, text, content.offset).output())
            elif word.text == "@rule":
                if not re.fullmatch(r"[\w-]+", content.text):
                    raise content.fault("expected the name of the rule", 0, "Use letters, digits and hyphens.")
                given = Syntax("name", content.text, (), content.file, content.offset)

    def statements(self) -> list[Directive | Definition | RuleSyntax]:
        found: list[Directive | Definition | RuleSyntax] = []
        patterns = {i: self._resolved(s.pattern) for i, s in enumerate(self._statements) if isinstance(s, Rewriting)}
        rewritings = [statement for statement in self._statements if isinstance(statement, Rewriting)]
        for values in (*(rule.values for rule in rewritings), *(values for _, values in self._outputs)):
            self._features |= {value.text[1:].upper(): value for value in values}
        for index, statement in enumerate(self._statements):
            if isinstance(statement, Rewriting):
                found.append(self._rule(self._names[index], statement, patterns[index]))
            elif statement.word.text not in ("@rule", "@output"):
                found.append(statement)
        entries = self._entry_features
        for kind, features in ((_OUTPUT_TYPE, self._features), ("gazetteer", entries), ("first-word", entries)):
            for name, at in features.items():
                feature = at.made("feature", at.made("name", text="*top*"), text=name)
                found.append(Definition(at.made("name", text=kind), ":+", feature))
        return found

    def _rule(self, name: Syntax, rule: Rewriting, pattern: Syntax) -> RuleSyntax:
        head = rule.head
        fitting = [values for symbol, values in self._outputs if re.fullmatch(_wildcards(symbol.text), head.text)]
        if not fitting:
            return RuleSyntax(name, True, pattern, None, rule.values)
        given = [v if v.parts else v.made("=", _string(v, head.text)) for values in fitting for v in values]
        features = {key: head.made("coreference", text=f"#{key.lower()}") for key in self._features}
        # What the symbol's own name says overrules what its parts say.
        features |= {value.text[1:].upper(): value.parts[0] for value in given}
        return RuleSyntax(name, False, pattern, _described(head, _OUTPUT_TYPE, **features), rule.values)

    def _resolved(self, syntax: Syntax) -> Syntax:
        if syntax.kind == "symbol":
            return self._symbol(syntax)
        if syntax.kind in ("capture", "coreference"):
            self._features[syntax.text[1:].upper()] = syntax
        elif syntax.kind == "feature" and syntax.text != "TYPE":
            self._entry_features[syntax.text] = syntax
        elif syntax.kind == "feature" and (name := syntax.parts[0].text).lower() not in self._classes:
            hint = f"{nearest(name, self._classes)}\nA class comes from a gazetteer stage earlier in the cascade."
            raise syntax.fault(f'no word list has the class "{name}"', hint.strip())
        return syntax._replace(parts=tuple(map(self._resolved, syntax.parts)))

    def _symbol(self, symbol: Syntax) -> Syntax:
        text = symbol.text
        if names := self._rules.get(text):
            calls = [symbol.made("@seek", symbol.made("name", text=name)) for name in names]
            return calls[0] if len(calls) == 1 else symbol.made("or", *calls, text="")
        untagged = _described(symbol, "morph", TAG=_string(symbol, ""))
        if text == "untagged":
            return untagged
        if found := _ELEMENT.fullmatch(text):
            if text.startswith("np"):
                return _described(symbol, "element", NAME=_string(symbol, "np"), TYPE=_string(symbol, found[1]))
            return _described(symbol, "element", NAME=_string(symbol, found[1]))
        parts = _TERMINAL.fullmatch(text)
        assert parts is not None
        tag, word = parts[1], parts[3] if parts[2] is None else parts[2]
        if word is None and not _TAG.fullmatch(tag):
            hint = f'{nearest(text, self._rules)}\nFor a tag, write {text}(); for the word itself, "{text}".'
            raise symbol.fault(f'no rule defines "{text}"', hint.strip())
        tags = _wildcards(tag)
        if not (word := (word or "").strip()):
            return _described(symbol, "morph", TAG=symbol.made("regex", text=f"/{tags}/i"))
        # A word with no tag fits by its spelling alone.
        spelled = {"SURFACE" if parts[3] is None else "STEM": _string(symbol, word, "i")}
        return _described(symbol, "morph", TAG=symbol.made("regex", text=f"/(?:{tags})?/i"), **spelled)

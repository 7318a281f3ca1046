"""Read the directives and the rules of a `.clark` grammar."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Sequence
from pathlib import Path

from clarkpy.document.tokenizer import Tokenizer, normal_form
from clarkpy.errors import GrammarError, Place, nearest, warn
from clarkpy.matching.descriptions import All, Not, OneOf, Regex, Wildcard, Words, parts_of, variables_in
from clarkpy.matching.patterns import EDGE, Capture, Context, Pattern, Reach, Repeat, Rule, subpatterns, tests_in
from clarkpy.notations.clark.expressions import Scope, build, build_test
from clarkpy.notations.clark.extent import Extent
from clarkpy.notations.clark.statements import statements
from clarkpy.notations.clark.syntax import body_of, parse_expression, parse_sides
from clarkpy.notations.clark.written import Written
from clarkpy.notations.directives import (
    SETTINGS,
    Statement,
    apply_setting,
    check_directive,
    claim_name,
    name_by_place,
    read_choice,
    read_priority,
    read_switch,
    read_xpath,
)
from clarkpy.notations.distant import DISTANT, SIDES_HINT, misplaced
from clarkpy.notations.examples import read_example
from clarkpy.notations.passage import GrammarFile, Passage
from clarkpy.notations.returns import read_output
from clarkpy.notations.ruleset import TOKEN_KEYS, NamedPart, Output, Production, RuleSet
from clarkpy.wordlists import read_entries

LONGEST_ENTRY = 45
_MARKUP = re.compile(r"""((?:<(?:[^<>"']|"[^"]*"|'[^']*')*>|[^<])*?)->""")
_DEFINITION = re.compile(r"[$&]?([^\W\d][\w.-]*)\s*=")
_XPATH_KEY = re.compile(r"""(?:[^,()\[\]'"]|'[^']*'|"[^"]*")+|.""", re.S)


def parse(
    text: str,
    name: str,
    folder: Path,
    tokenizer: Tokenizer,
    classes: Collection[str] = (),
    origins: Sequence[Place] = (),
) -> RuleSet:
    """`classes` are those that the earlier stages of a cascade give. For `origins`, see `GrammarFile`."""
    parser = _Parser(RuleSet(name, tokenizer), Scope(tokenizer, classes))
    found = list(statements(text, name, folder, {Path(name).resolve()}, origins))
    if not text.strip():
        warn("the grammar is empty", Place(name))
    known = [f"@{word}" for word in (*parser.handlers, "include")]
    for statement in found:
        if statement.directive:
            check_directive(f"@{statement.directive.strip('@')}", known, statement.whole.place())
    # Names may be used above the line that defines them.
    for phase in (("tokenizer", "normalize"), ("macro", "category", "list"), ("variable",)):
        for statement in found:
            if statement.directive in phase:
                parser.handlers[statement.directive](statement)
        found = [statement for statement in found if statement.directive not in phase]
    for statement in found:
        parser.handlers.get(statement.directive, parser.rule)(statement)
    return parser.finish()


def parse_search(expression: str, value: str | None, tokenizer: Tokenizer) -> RuleSet:
    """One rule with no markup, from what stands after the arrow. `value` is what `@value` would say of tokens."""
    rules = RuleSet("pattern", tokenizer)
    if value is not None:
        rules.token_keys = _token_keys(Passage(value, GrammarFile("value", value), 0))
    passage = Passage(expression, GrammarFile("pattern", expression), 0).cut(0)
    rule = _Parser(rules, Scope(tokenizer, ())).pattern(passage)[0]
    rules.productions.append(Production("pattern", rule, Output(), passage.place()))
    return rules


def _token_keys(passage: Passage) -> tuple[str, ...]:
    for key in (keys := _keys(passage)):
        if key.text not in TOKEN_KEYS:
            hint = f"{nearest(key.text, TOKEN_KEYS)}\nFor XPath keys, name the element: @value w = @pos"
            raise key.fault(f'a token has no key "{key.text}"', 0, hint)
    return tuple(key.text for key in keys)


class _Parser:
    def __init__(self, rules: RuleSet, scope: Scope) -> None:
        self.rules, self._scope = rules, scope
        self._name: Passage | None = None
        self._priority: Passage | None = None
        self._names: dict[str, Place] = {}
        self._defined: list[tuple[str, Statement]] = []
        self._settings: dict[tuple[str, str], Passage] = {}
        self._outputs: dict[tuple[str, frozenset[str]], Output] = {}
        self.handlers: dict[str, Callable[[Statement], None]] = {
            "tokenizer": self._tokenizer,
            "normalize": self._normalize,
            "macro": self._macro,
            "category": self._macro,
            "list": self._list,
            "variable": self._variable,
            "value": self._value,
            "filter": self._filter,
            "example": self._example,
            "counter-example": self._example,
            "rule": self._rule_name,
            "priority": self._rule_priority,
            **dict.fromkeys((*SETTINGS, "inside", "case", "spaces", "absorb", "set"), self._setting),
        }

    def finish(self) -> RuleSet:
        if waiting := self._name or self._priority:
            raise waiting.fault("no rule follows", 0, "@rule and @priority stand above their rule.")
        if self.rules.sets:
            self._check_setting()
        used = {key[0] for key in self._scope.expanded}
        self.rules.definitions = [
            NamedPart(f"${name}", statement.directive, statement.content.place(), name in used)
            for name, statement in self._defined
        ]
        for name, (syntax, passage) in self._scope.macros.items():
            if name not in used:
                build(syntax, passage, self._scope)
        return self.rules

    def _check_setting(self) -> None:
        if self.rules.inside is None:
            place = next(content.place() for (_, name), content in self._settings.items() if name == "set")
            raise GrammarError("@set needs @inside", place, "Name the phrases that get the attributes: @inside <np>")
        for production in self.rules.productions:
            wrappers = production.output.wrappers
            if len(wrappers) != 1 or wrappers[0].structures or not wrappers[0].attributes:
                message = "under @set, the markup is one element with attributes"
                raise GrammarError(message, production.place, 'Write <np number="plural">\\w</np>')

    def _once(self, statement: Statement, setting: str) -> None:
        """A file may overrule one that it includes, but not itself."""
        content = statement.content
        earlier = self._settings.setdefault((content.file.name, setting), content)
        if earlier.text != content.text:
            message = f"@{setting} is already set on line {earlier.place().line}"
            raise statement.whole.fault(message, 0, "It holds for the whole grammar. For another, start a new grammar.")

    def _setting(self, statement: Statement) -> None:
        rules, content = self.rules, statement.content
        if statement.directive != "case":
            self._once(statement, statement.directive)
        match statement.directive:
            case "inside":
                rules.inside = self._test(content)
            case "absorb":
                rules.absorbs = self._test(content)
            case "case":
                self._scope.folded = read_choice("case", content, ("exact", "ignore")) == "ignore"
            case "spaces":
                rules.spaces = read_switch("spaces", content)
            case "set":
                rules.sets = read_switch("set", content)
            case common:
                apply_setting(rules, common, content)

    def _test(self, passage: Passage) -> Hashable:
        """One or more descriptions, parted by bars or commas."""
        syntax = parse_expression(passage)
        parts = syntax.parts if syntax.kind == "series" else (syntax,)
        return OneOf(tuple(build_test(part, passage, self._scope) for part in parts))

    def _tokenizer(self, statement: Statement) -> None:
        self.rules.tokenizer = self._scope.tokenizer = Tokenizer.load(statement.file())

    def _normalize(self, statement: Statement) -> None:
        found = re.fullmatch(r'"((?:[^"^]|\^.)*)"\s*,\s*"((?:[^"^]|\^.)*)"\s*(?:#.*)?', statement.content.text)
        old, new = (re.sub(r"\^(.)", r"\1", side) for side in (found.groups() if found else ("", "")))
        if not old or len(old) != len(new):
            raise statement.content.fault("expected two texts of the same length", 0, 'Write @normalize "ёj", "еi"')
        self._scope.normal.update(str.maketrans(old, new))
        self.rules.normal = self._scope.normal

    def _definition(self, statement: Statement, example: str) -> tuple[str, Passage]:
        found = _DEFINITION.match(statement.content.text)
        if not found:
            raise statement.content.fault('expected a name and "="', 0, f"Write @{statement.directive} {example}")
        scope = self._scope
        taken = scope.variables if statement.directive == "variable" else {*scope.macros, *scope.lists}
        if found[1] in taken and statement.directive != "value":
            raise statement.content.fault(f'"{found[1]}" is defined twice', 0, "Give one of them another name.")
        if statement.directive in ("macro", "category", "list"):
            self._defined.append((found[1], statement))
        return found[1], statement.content.cut(found.end())

    def _macro(self, statement: Statement) -> None:
        name, passage = self._definition(statement, 'Noun = <"N#">')
        self._scope.macros[name] = parse_expression(passage), passage

    def _list(self, statement: Statement) -> None:
        name, passage = self._definition(statement, "Title = titles.txt")
        path, entries = statement.file(passage), list[tuple[str, ...]]()
        for entry in read_entries(path):
            text = " ".join(normal_form(entry.text).translate(self._scope.normal).split())
            cut = tuple(text[start:end] for start, end in self._scope.tokenizer.spans(text))
            if len(cut) > LONGEST_ENTRY:
                place = Place(str(path), entry.line, 1, entry.text)
                raise GrammarError(f"an entry has more than {LONGEST_ENTRY} tokens", place, "Write one entry a line.")
            # A document that comes with its tokens may have the whole entry as one.
            entries += [cut, (text,)] if len(cut) > 1 else [cut] if cut else []
        if not entries:
            warn(f"the word list {path.name} is empty, so ${name} matches nothing", passage.place())
        self._scope.lists[name] = entries
        longest = max(map(len, entries), default=1)
        self._scope.extents.known[name] = Extent(longest, longest, 1 + sum(len(entry) - 1 for entry in entries))

    def _variable(self, statement: Statement) -> None:
        name, passage = self._definition(statement, 'G = "m" | "f" | "n"')

        def source(test: Hashable) -> str:
            if isinstance(test, OneOf):
                return "|".join(map(source, test.tests))
            if isinstance(test, Not):
                return source(All((Regex(".+"), test)))
            if isinstance(test, All) and len(test.tests) == 2 and isinstance(barred := test.tests[1], Not):
                # The value may be a part of a key. The look-behind knows its start by the text that follows there.
                rest = f"rest{len(self._scope.variables)}"
                return f"(?=(?P<{rest}>.*))(?:{source(test.tests[0])})(?<!(?=(?P={rest})\\Z)(?:{source(barred.test)}))"
            if isinstance(test, Words | Wildcard | Regex):
                text = "|".join(map(re.escape, sorted(test.words))) if isinstance(test, Words) else test.source
                return f"(?{'i' * test.folded}:{text})"
            raise passage.fault("the values of a variable are texts in quotes or regular expressions")

        self._scope.variables[name] = source(build_test(parse_expression(passage), passage, self._scope, True))

    def _value(self, statement: Statement) -> None:
        if not _DEFINITION.match(statement.content.text):
            self.rules.token_keys = _token_keys(statement.content)
            self._once(statement, "value")
            return
        name, passage = self._definition(statement, "np = @type")
        self._once(statement, f"value {name}")
        self.rules.element_keys[name] = tuple(
            key.text if key.text in TOKEN_KEYS or re.fullmatch(r"@[\w:.-]+", key.text) else read_xpath(key)
            for key in _keys(passage)
        )

    def _filter(self, statement: Statement) -> None:
        content = statement.content
        if content.text.startswith("//"):
            self.rules.hidden_paths.append(read_xpath(content))
        else:
            self.rules.hidden.append(self._test(content))

    def _rule_name(self, statement: Statement) -> None:
        name = statement.content
        if not re.fullmatch(r"[^\W\d][\w.-]*", name.text):
            raise name.fault(
                "expected one word, the name of the rule", 0, "The rule starts the next line, not indented."
            )
        if self._name:
            raise self._name.fault("no rule follows", 0, "@rule stands above its rule.")
        claim_name(name.text, name.place(), self._names)
        self._name = name

    def _rule_priority(self, statement: Statement) -> None:
        read_priority(statement.content)
        self._priority = statement.content

    def _example(self, statement: Statement) -> None:
        if not self.rules.productions or self._name or self._priority:
            raise statement.whole.fault("an example stands below its rule")
        self.rules.productions[-1].examples.append(read_example(statement.content, statement.directive != "example"))

    def rule(self, statement: Statement) -> None:
        whole = statement.whole
        found = _MARKUP.match(whole.text) or re.match(r"(.*?)->", whole.text, re.S)
        if not found:
            hint = 'A rule is written <np>\\w</np> -> <"A#">, <"N#">\nIndent a line that continues a rule.'
            arrow = re.search(r"[→⟶⇒]|[=–—]>|- >", whole.text)
            raise whole.fault('expected "->" after the return markup', arrow.start() if arrow else 0, hint)
        if re.match(r"\s*<[^<>]*>\s*\\w", whole.text[found.end() :]):
            raise whole.fault("the return markup stands before the arrow", found.end(1), 'Write <np>\\w</np> -> <"N#">')
        passage = whole.cut(found.end())
        rule, captures, variables = self.pattern(passage)
        key = found[1].strip(), frozenset({*captures, *variables})
        if key not in self._outputs:
            self._outputs[key] = read_output(whole.cut(0, found.end(1)), key[1])
        output = self._outputs[key]
        for name, uses in variables.items():
            if uses == 1 and name not in output.references and name not in self._scope.variables:
                hint = f"For the characters themselves, write ^&{name}"
                raise passage.fault(
                    f"the variable &{name} is used only once", max(passage.text.find(f"&{name}"), 0), hint
                )
        place = whole.place()
        name = self._name.text if self._name else name_by_place(place)
        self.rules.productions.append(Production(name, rule, output, place))
        self._name = self._priority = None

    def pattern(self, passage: Passage) -> tuple[Rule, set[str], Counter[str]]:
        """A rule, its captures, and how often it uses each variable."""
        sides = parse_sides(passage)
        if len(sides.parts) not in (1, 3):
            hint = "Write left : body : right. A context may be empty, but its colon stays."
            raise passage.fault("a rule with contexts has two colons", sides.at, hint)
        body = build(body_of(sides.parts[len(sides.parts) // 2], passage), passage, self._scope)
        if EDGE in tests_in(body):
            hint = "Write $$ : body : for the start of the unit, and : body : $$ for its end."
            raise passage.fault("$$ belongs in a context", max(passage.text.find("$$"), 0), hint)
        contexts = []
        variables = _variables(body)
        for side, left in ((sides.parts[0], True), (sides.parts[-1], False)) if len(sides.parts) == 3 else ():
            for condition in side.parts:
                syntax = condition.parts[0]
                word, inner = (syntax.text, syntax.parts[0]) if syntax.kind == "distant" else ("", syntax)
                is_left, reach = DISTANT.get(word, (left, Reach.NEXT))
                if reach is Reach.SIDE and is_left != left:
                    raise passage.fault(misplaced(word), syntax.at, SIDES_HINT)
                pattern = build(inner, passage, self._scope)
                variables += (used := _variables(pattern))
                contexts.append(
                    Context(pattern, is_left, bool(condition.text), bool(used), reach, Written(inner, passage))
                )
        patterns = [body, *(context.pattern for context in contexts)]
        if variables and (early := _negated_early(body, contexts)):
            hint = f'The body is read first, from the left. To look back, write not "&{early}" : body :'
            at = max(passage.text.find(f"&{early}"), 0)
            raise passage.fault(f"the variable &{early} is negated before it has a value", at, hint)
        captures = {part.name for pattern in patterns for part in subpatterns(pattern) if isinstance(part, Capture)}
        return Rule(body, tuple(contexts), read_priority(self._priority), bool(variables)), captures, variables


def _variables(pattern: Pattern) -> Counter[str]:
    """A variable under a repetition counts as used twice: it makes the repeated items agree."""
    found = Counter(name for test in tests_in(pattern) for name in variables_in(test))
    for part in subpatterns(pattern) if found else ():
        if isinstance(part, Repeat) and part.most != 1:
            found.update(name for test in tests_in(part) for name in variables_in(test))
    return found


def _negated_early(body: Pattern, contexts: list[Context]) -> str | None:
    """A variable under ! that nothing read before it binds. Contexts are read after the body, away from it."""
    tests = list(tests_in(body))
    for context in sorted(contexts, key=lambda context: context.negated):
        tests += list(tests_in(context.pattern))[:: -1 if context.left else 1]
    bound: set[str] = set()
    for part in (part for test in tests for part in parts_of(test)):
        if isinstance(part, Wildcard):
            bound.update(variables_in(part))
        elif isinstance(part, Not) and (unbound := set(variables_in(part)) - bound):
            return min(unbound)
    return None


def _keys(passage: Passage) -> list[Passage]:
    """The parts between the commas that are in no bracket."""
    keys, start, depth = [], 0, 0
    for found in _XPATH_KEY.finditer(passage.text):
        depth += (found[0] in ("(", "[")) - (found[0] in (")", "]"))
        if found[0] == "," and not depth:
            keys.append(passage.cut(start, found.start()))
            start = found.end()
    return [*keys, passage.cut(start)]

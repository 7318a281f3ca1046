"""Compile a `.nert` grammar to rules of the one engine."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from pathlib import Path

from clarkpy.document.tokenizer import Tokenizer, normal_form
from clarkpy.errors import Place, nearest, warn
from clarkpy.files import bundled, read_text
from clarkpy.matching.patterns import EDGE, Capture, Context, Reach, Rule, Series, tests_in
from clarkpy.notations.directives import Statement, check_directive, claim_name, name_by_place, read_priority
from clarkpy.notations.examples import read_example
from clarkpy.notations.nert.actions import Entity, read_actions
from clarkpy.notations.nert.conditions import KEYS, check_value
from clarkpy.notations.nert.patterns import Patterns, joined
from clarkpy.notations.nert.statements import DEFINITION, END, NAME, RULE, statements
from clarkpy.notations.nert.transfer import Transfer
from clarkpy.notations.passage import Passage
from clarkpy.notations.ruleset import Example, Output, Production, RuleSet
from clarkpy.wordlists import read_entries

#: Whether each context is on the left, and how far it reaches.
_CONTEXTS = {
    "before": (True, Reach.SIDE),
    "left": (True, Reach.NEXT),
    "right": (False, Reach.NEXT),
    "after": (False, Reach.SIDE),
    "exists": (True, Reach.UNIT),
}
_EXAMPLES = ("Example", "Counter-example")
_SINGLE = ("Match", "Action", "Priority")
_PARTS = (*_SINGLE, *_EXAMPLES, *map(str.capitalize, _CONTEXTS), *(f"Not {name}" for name in _CONTEXTS))
_ELEMENT = re.compile(r'([^\W\d][\w.-]*)((?:\s+[^\W\d][\w.-]*="[^"]*")*)')


def read_grammar(path: Path, tokenizer: Tokenizer) -> RuleSet:
    return parse(read_text(path), str(path), path.parent, tokenizer)


def parse(text: str, name: str, folder: Path, tokenizer: Tokenizer) -> RuleSet:
    """`name` stands for the grammar in messages, and its files are relative to `folder`."""
    shared = bundled("grammars") / "shared" / "entities.nert"
    compiler = _Compiler(RuleSet(name, tokenizer, token_keys=KEYS))
    defaults = statements(read_text(shared), str(shared), shared.parent, set())
    for statement in chain(defaults, statements(text, name, folder, {Path(name).resolve()})):
        compiler.take(statement)
    return compiler.finish()


class _Compiler:
    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._transfer = rules.transfer = Transfer()
        self._patterns = Patterns()
        #: The statements of each rule. They are compiled last, so that a definition may follow its use.
        self._drafts: list[list[Statement]] = []
        self._is_open = self._has_lexicon = False
        self._names: dict[str, Place] = {}
        self._directives: dict[str, Callable[[Statement], None]] = {
            "@lexicon": self._lexicon,
            "@list": self._list,
            "@morphology": self._morphology,
            "@element": self._element,
        }

    def take(self, statement: Statement) -> None:
        kind = statement.directive
        if kind == RULE or kind in _PARTS:
            self._add_part(statement)
            return
        self._is_open = False
        if kind == DEFINITION:
            self._patterns.define(*_sides(statement.content, "Name = pattern"))
        elif kind.startswith("@"):
            check_directive(kind, [*self._directives, "@include"], statement.whole.place())
            self._directives[kind](statement)
        elif kind != END:
            raise statement.whole.fault(f'a rule has no part "{kind}"', 0, nearest(kind, _PARTS))

    def _add_part(self, statement: Statement) -> None:
        kind, draft = statement.directive, self._drafts[-1] if self._is_open else []
        present = {part.directive for part in draft}
        if kind in _EXAMPLES and not draft:
            raise statement.whole.fault("an example stands below its rule")
        # A rule with no name begins where the one above cannot go on.
        opens = kind in ("Match", "Left", "Before", "Not left", "Not before") and {"Match", "Action"} <= present
        if kind == RULE or not draft or opens or (kind == "Match" and kind in present and RULE not in present):
            self._drafts.append(draft := [])
        elif kind in _SINGLE and kind in present:
            raise statement.whole.fault(f"the rule has a second {kind}", 0, "Start another rule with Rule(name).")
        draft.append(statement)
        self._is_open = True

    def _lexicon(self, statement: Statement) -> None:
        self._transfer.add_lexicon(statement.file())
        self._has_lexicon = True

    def _list(self, statement: Statement) -> None:
        name, file = _sides(statement.content, "@list Name = words.txt")
        words = (" ".join(normal_form(entry.text).split()) for entry in read_entries(statement.file(file)))
        self._patterns.define(name, file, "|".join(map(re.escape, words)) or "(?!)")

    def _morphology(self, statement: Statement) -> None:
        if not re.fullmatch(NAME, statement.content.text):
            raise statement.whole.fault("expected the name of an analyser", 0, "Write @morphology morfeusz2")
        self._transfer.analyser = statement.content.text, statement.content.place()

    def _element(self, statement: Statement) -> None:
        classes, shape = _sides(statement.content, '@element river lake = np type="LocNE"', r"[\w\s-]+")
        if not (found := _ELEMENT.fullmatch(shape.text)):
            raise shape.fault("cannot read the element", 0, 'Write a name and any attributes, as in np type="LocNE".')
        for name in classes.text.split():
            attributes = dict(re.findall(r'([\w.-]+)="([^"]*)"', found[2]))
            self._transfer.elements[check_value("sem", name, classes)] = found[1], attributes

    def finish(self) -> RuleSet:
        rules, transfer, patterns = self._rules, self._transfer, self._patterns
        rules.productions = list(map(self._production, self._drafts))
        for test, conditions in patterns.conditions.items():
            if any(condition.joins for condition in conditions):
                transfer.joining.add(test)
            if any(condition.feature == "sem" and not condition.negated for condition in conditions):
                transfer.classed.add(test)
        rules.definitions = patterns.named_parts()
        patterns.check_definitions()
        asked = [(name, place) for name, place in patterns.features.items() if name not in ("orth", "sem")]
        transfer.needs_readings = asked[0] if asked else None
        transfer.needs_classes = patterns.features.get("sem")
        if not rules.productions:
            warn("the grammar has no rules", Place(rules.file))
        return rules

    def _production(self, draft: list[Statement]) -> Production:
        parts, head = {statement.directive: statement for statement in draft}, draft[0].whole
        if "Match" not in parts:
            raise head.fault("the rule has no Match", 0, "Its parts stand together, in the order Left, Match, Action.")
        match = parts["Match"].content
        groups = self._patterns.groups(match)
        body = Series(tuple(Capture(str(number), group) for number, group in enumerate(groups, 1)))
        if EDGE in tests_in(body):
            raise match.fault("$$ can stand only in a context", max(match.text.find("$$"), 0), "Write Left: $$")
        contexts = [
            Context(
                joined(self._patterns.groups(part.content)),
                side[0],
                part.directive[:4] == "Not ",
                reach=side[1],
                origin=part.content,
            )
            for part in draft
            if (side := _CONTEXTS.get(part.directive.split()[-1].lower()))
        ]
        priority = read_priority(parts["Priority"].content if "Priority" in parts else None, "Priority:")
        if "Action" in parts:
            entities = self._entities(parts["Action"].content, len(groups))
        else:
            entities = [Entity(1, len(groups))]
            self._rules.doubts.append(
                head.fault("the rule has no Action, so it marks its match and gives no translation")
            )
        return Production(
            self._name(parts.get(RULE), head.place()),
            Rule(body, tuple(contexts), priority),
            Output(references=frozenset(str(n + 1) for n in range(len(groups))), entities=tuple(entities)),
            head.place(),
            [_example(part) for part in draft if part.directive in _EXAMPLES],
        )

    def _name(self, heading: Statement | None, place: Place) -> str:
        if heading is None:
            return name_by_place(place)
        if not (found := re.fullmatch(r"\(\s*([^()\s][^()\n]*)\)", heading.content.text)):
            raise heading.content.fault("expected the name of the rule in brackets, and then a part such as Match:")
        return claim_name("-".join(found[1].split()), heading.content.place(1), self._names)

    def _entities(self, passage: Passage, groups: int) -> list[Entity]:
        entities, transfer = read_actions(passage, groups), self._transfer
        for entity in entities:
            if any("t" in part.modifiers for part in entity.derived()) and not self._has_lexicon:
                raise passage.fault("the modifier t needs a transfer lexicon", 0, "Name one: @lexicon words.tsv")
            if any(part.case for part in entity.derived()):
                transfer.needs_inflection = transfer.needs_inflection or passage.place()
            for name in (name for name, value in entity.commands.items() if isinstance(value, int)):
                self._patterns.features.setdefault(name, passage.place())
            if isinstance(sem := entity.commands.get("sem"), str) and sem not in transfer.elements:
                hint = f'{nearest(sem, transfer.elements)}\nFor a new class, write @element {sem} = np type="OtherNE"'
                self._rules.doubts.append(passage.fault(f'no element is given for the class "{sem}"', 0, hint))
        return entities


def _sides(passage: Passage, example: str, left: str = NAME) -> tuple[Passage, Passage]:
    if not (found := re.match(rf"({left})\s*=", passage.text)):
        raise passage.fault('expected a name and "="', 0, f"Write {example}")
    return passage.cut(0, found.end(1)), passage.cut(found.end())


def _example(statement: Statement) -> Example:
    if not statement.content.text:
        raise statement.whole.fault("the example is empty")
    example = read_example(statement.content, statement.directive != "Example")
    text, _, translation = example.text.partition(" = ")
    return replace(example, text=text, translation=translation)

"""Read the actions of a `.nert` rule: the translations that it gives, and the attributes that it sets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from clarkpy.errors import nearest
from clarkpy.notations.nert.conditions import ATTRIBUTES, CASES, check_value
from clarkpy.notations.passage import Passage

#: What a command may set on the element itself, rather than in its `fs`.
ELEMENT_ATTRIBUTES = ("lemma", "cert", "when", "unit", "quantity", "value")
_COMMANDS = (*ATTRIBUTES, "all", *ELEMENT_ATTRIBUTES)
_CALL = re.compile(r"(\w+)\s*\(")
_SIGN = re.compile(r"\\\d+(?::[a-z]*\[[^\]]*\])*|\\.|[();,]", re.S)
_PIECE = re.compile(r"\\(\d{1,4})(?:\.\.(\d{1,4}))?((?::[^\W\d_](?:[^\W\d_]|\[[^\]]*\])*)*)|\\(.?)|[^\\]+", re.S)
_MODIFIER = re.compile(rf":?(?:({'|'.join(CASES)}|t|u)|[sS]\[\s*([+-]?\d{{1,4}})?\s*(,?)\s*([+-]?\d{{1,4}})?\s*\])")
_COMMAND = re.compile(r"(\w+)\s*=")


class Cut(NamedTuple):
    """The part of a text that is kept."""

    start: int | None
    end: int | None


class Derived(NamedTuple):
    """The groups from `first` to `last` as a phrase: inflected if it has a `case`, and then modified."""

    first: int
    last: int
    case: str
    modifiers: tuple[str | Cut, ...]


Text = tuple[str | Derived, ...]


@dataclass
class Entity:
    """All that the actions say of the groups from `first` to `last`."""

    first: int
    last: int
    #: Each with whether it is sure.
    translations: list[tuple[Text, bool]] = field(default_factory=list)
    #: A value, or the number of the group to copy it from.
    commands: dict[str, str | int] = field(default_factory=dict)
    attributes: dict[str, Text] = field(default_factory=dict)

    def derived(self) -> list[Derived]:
        texts = [*(text for text, _ in self.translations), *self.attributes.values()]
        return [part for text in texts for part in text if isinstance(part, Derived)]


def read_actions(passage: Passage, groups: int) -> list[Entity]:
    """The entities, each before any that holds it."""
    if passage.text == "skip":
        return []
    entities: dict[tuple[int, int], Entity] = {}
    for action in _split(passage, ","):
        call = _CALL.match(action.text)
        if not call or call[1] not in ("prepend", "append"):
            raise action.fault("expected prepend(…) or append(…)", 0, r"Write, for example, prepend(\1; sem=person)")
        if not action.text.endswith(")"):
            raise action.fault('expected "," or the end after an action', action.text.rfind(")") + 1)
        text, *rest = _split(action.cut(call.end(), -1), ";")
        numbers: list[int] = []
        while rest and len(numbers) < 2 and re.fullmatch("[0-9]{1,4}", rest[0].text):
            numbers.append(_group(int(rest[0].text), groups, rest.pop(0)))
        first, last = span = (numbers[0], numbers[-1]) if numbers else (1, groups)
        if first > last or any(a < first <= b < last or first < a <= last < b for a, b in entities):
            raise action.fault(f"groups {first} to {last} run backwards, or cross those of another action")
        entity = entities.setdefault(span, Entity(*span))
        if text.text:
            entity.translations.append((_text(text, groups), call[1] == "prepend"))
        for command in (command for part in rest for command in _split(part, ",")):
            _read_command(command, entity, groups)
    return sorted(entities.values(), key=lambda entity: entity.last - entity.first)


def _split(passage: Passage, separator: str) -> Iterator[Passage]:
    start, opened = 0, list[int]()
    for found in _SIGN.finditer(passage.text):
        if found[0] == "(":
            opened.append(found.start())
        elif found[0] == ")" and not opened:
            raise passage.fault('nothing opens this ")"', found.start(), "A comma parts two actions.")
        elif found[0] == ")":
            opened.pop()
        elif found[0] == separator and not opened:
            yield passage.cut(start, found.start())
            start = found.end()
    if opened:
        raise passage.fault('nothing closes this "("', opened[0], r"For the sign itself, write \(")
    yield passage.cut(start)


def _group(number: int, groups: int, passage: Passage) -> int:
    if not 1 <= number <= groups:
        hint = f"Match has {groups} group{'s' * (groups > 1)}. A definition or a bracket counts as one."
        raise passage.fault(f"there is no group {number}", 0, hint)
    return number


def _read_command(passage: Passage, entity: Entity, groups: int) -> None:
    if not (found := _COMMAND.match(passage.text)):
        raise passage.fault("expected a command, such as sem=person", 0, r"In a text, write \; and in a value \,")
    name, value = found[1], passage.cut(found.end())
    if name not in _COMMANDS:
        raise passage.fault(f'unknown command "{name}"', 0, nearest(name, _COMMANDS))
    if name in ELEMENT_ATTRIBUTES:
        entity.attributes[name] = _text(value, groups)
    elif re.fullmatch("@[0-9]{1,4}", value.text):
        number = _group(int(value.text[1:]), groups, value)
        if name == "all":
            entity.commands = dict.fromkeys(ATTRIBUTES, number) | entity.commands
        else:
            entity.commands[name] = number
    elif name == "all":
        raise value.fault("all copies from a group", 0, "Write, for example, all=@1")
    else:
        entity.commands[name] = check_value(name, value.text, value)


def _text(passage: Passage, groups: int) -> Text:
    parts: list[str | Derived] = []
    for found in _PIECE.finditer(passage.text):
        piece = passage.cut(*found.span())
        if found[1] is None:
            if found[4] is not None and (not found[4] or found[4].isalpha()):
                raise piece.fault("expected the number of a group after the backslash", 0, r"For the sign, write \\")
            parts.append(found[4] or found[0])
            continue
        numbers = (1, groups) if (found[1], found[2]) == ("0", None) else (int(found[1]), int(found[2] or found[1]))
        first, last = (_group(number, groups, piece) for number in numbers)
        if first > last:
            raise piece.fault("the groups run backwards", 0, rf"Write \{last}..{first}")
        parts.append(Derived(first, last, *_modifiers(passage.cut(*found.span(3)))))
    return tuple(parts)


def _modifiers(passage: Passage) -> tuple[str, tuple[str | Cut, ...]]:
    case, modifiers, at = "", list[str | Cut](), 0
    while at < len(passage.text):
        found = _MODIFIER.match(passage.text, at)
        if not found or not (found[1] or found[2] or found[4]) or (found[4] and not found[3]):
            hint = rf"Known: {', '.join(CASES)}, t, u, s[-1], s[1,3]. For a colon in the text, write \:"
            raise passage.fault(f'unknown modifier in "{passage.text}"', at, hint)
        if found[1] in CASES and at:
            raise passage.fault(
                "a case must be the first modifier", at, "Only the words of the source can be inflected."
            )
        start, end = (int(number) if number else None for number in (found[2], found[4]))
        if found[1] in CASES:
            case = found[1]
        else:
            modifiers.append(found[1] or (Cut(None, start) if not found[3] and found[2][0] == "-" else Cut(start, end)))
        at = found.end()
    return case, tuple(modifiers)

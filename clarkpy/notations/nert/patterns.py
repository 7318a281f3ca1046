"""Read the patterns of `.nert` rules, and the definitions that they use."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from contextlib import contextmanager

from clarkpy.errors import Place, nearest
from clarkpy.matching.patterns import EDGE, Choice, Pattern, Repeat, Series, Step
from clarkpy.notations.clark.extent import DEEPEST, LARGEST, LONGEST, bounds
from clarkpy.notations.nert.conditions import Condition, on_word, read_condition
from clarkpy.notations.nert.statements import NAME
from clarkpy.notations.passage import Passage
from clarkpy.notations.ruleset import NamedPart

_USE = re.compile(rf"\{{({NAME})\}}")
#: The braces of `\p{Lu}` are no use of a definition.
_USES = re.compile(rf"\\[pPNx]\{{[^}}]*\}}|\\.|{_USE.pattern}", re.S)
_ATOM = r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?<[=!]"
_WORD = re.compile(rf"<((?:{_ATOM}|[^<>\\])*+)>", re.S)
_CONDITION = re.compile(rf"(?:{_ATOM}|[^;])*+", re.S)
_BEFORE_WORD = re.compile(rf"(?:{_ATOM}|[^<])*+", re.S)
_BARE = re.compile(rf"{_ATOM}|[^\s<>]", re.S)
_COUNT = re.compile(r"[*+?]|\{\s*\d+\s*(?:,\s*\d*\s*)?\}")
_TOO_LARGE = "the pattern is too large once its counts and definitions are written out"


class Patterns:
    def __init__(self) -> None:
        self._definitions: dict[str, Passage] = {}
        self._expressions: dict[str, str] = {}
        self._patterns: dict[str, Pattern] = {}
        self._kinds: dict[str, bool] = {}
        self._open: list[str] = []
        self._used: set[str] = set()
        self._named: list[tuple[Passage, str]] = []
        self._lengths: dict[int, tuple[Pattern, int, int]] = {}
        #: The conditions behind each test, and where each feature is first asked for.
        self.conditions: dict[Hashable, tuple[Condition, ...]] = {}
        self.features: dict[str, Place] = {}

    def define(self, name: Passage, content: Passage, expression: str | None = None) -> None:
        """`expression` is the meaning, where that is not the content itself."""
        if name.text in self._definitions:
            first = self._definitions[name.text].place()
            raise name.fault(f'"{name.text}" is defined twice', 0, f"The first definition is at {first}.")
        if not content.text:
            raise name.fault(f'the definition of "{name.text}" is empty')
        self._definitions[name.text] = content
        self._named.append((name, "definition" if expression is None else "list"))
        if expression is not None:
            self._expressions[name.text], self._kinds[name.text] = expression, False

    def named_parts(self) -> list[NamedPart]:
        """Ask once the rules are compiled, and before `check_definitions`."""
        return [NamedPart(name.text, kind, name.place(), name.text in self._used) for name, kind in self._named]

    def check_definitions(self) -> None:
        """Also those that no rule uses. What they ask for does not count as asked."""
        features = dict(self.features)
        for name, content in self._definitions.items():
            if self._is_pattern(name, content):
                self._defined(name, content)
            else:
                self._expression(name, content)
        self.features = features

    @contextmanager
    def _inside(self, name: str, use: Passage) -> Iterator[Passage]:
        if name not in self._definitions:
            raise use.fault(f'nothing defines "{name}"', 0, nearest(name, self._definitions))
        if name in self._open:
            raise use.fault(f'the definition of "{name}" uses itself', 0, "To repeat something, write * or +.")
        if len(self._open) > DEEPEST // 2:
            raise use.fault("the definitions nest too deeply")
        self._open.append(name)
        yield self._definitions[name]
        self._open.pop()

    def _is_pattern(self, name: str, use: Passage) -> bool:
        self._used.add(name)
        if name not in self._kinds:
            with self._inside(name, use) as content:
                self._kinds[name] = self._holds_words(content)
        return self._kinds[name]

    def _holds_words(self, passage: Passage) -> bool:
        uses = (found for found in _USES.finditer(passage.text) if found[1])
        return not _BEFORE_WORD.fullmatch(passage.text) or any(
            self._is_pattern(found[1], passage.cut(*found.span())) for found in uses
        )

    def _expression(self, name: str, use: Passage) -> str:
        if self._is_pattern(name, use):
            hint = f"Write {{{name}}} as a group of its own."
            raise use.fault(f'"{name}" is a pattern of words, and cannot stand in a regular expression', 0, hint)
        if name not in self._expressions:
            with self._inside(name, use) as content:
                self._expressions[name] = self._expanded(content)
        return self._expressions[name]

    def _expanded(self, passage: Passage) -> str:
        def written_out(found: re.Match[str]) -> str:
            return f"(?:{self._expression(found[1], passage.cut(*found.span()))})" if found[1] else found[0]

        if whole := _USE.fullmatch(passage.text):
            return self._expression(whole[1], passage)
        source = re.sub(r"(?<!\\)\s*\|\s*|\s*\n\s*", lambda gap: gap[0].strip(), _USES.sub(written_out, passage.text))
        if len(source) > 5 * LARGEST:
            raise passage.fault(_TOO_LARGE)
        return source

    def _defined(self, name: str, use: Passage) -> Pattern:
        if name not in self._patterns:
            with self._inside(name, use) as content:
                self._patterns[name] = joined(self.groups(content))
        return self._patterns[name]

    def groups(self, passage: Passage) -> list[Pattern]:
        """A choice that stands in no bracket is one group."""
        found, at = self._choice(passage, 0, 0)
        if at < len(passage.text):
            raise passage.fault('nothing opens this ")"', at, r"For the sign itself, write <\)>")
        length, size = self._extent(Series(tuple(found)))
        if length > LONGEST or size > LARGEST:
            raise passage.fault(_TOO_LARGE, 0, "Write * or + for a large count.")
        return found

    def _extent(self, pattern: Pattern) -> tuple[int, int]:
        """The steps on the longest way through it, and on all ways."""
        if id(pattern) not in self._lengths:
            length = size = 1
            if isinstance(pattern, Repeat):
                length, size = (n * max(pattern.most or pattern.least, 1) for n in self._extent(pattern.part))
            elif isinstance(pattern, Series | Choice):
                lengths, sizes = zip(*map(self._extent, pattern.parts), strict=True)
                length, size = sum(lengths) if isinstance(pattern, Series) else max(lengths), sum(sizes)
            self._lengths[id(pattern)] = pattern, length, size
        return self._lengths[id(pattern)][1:]

    def _choice(self, passage: Passage, at: int, depth: int) -> tuple[list[Pattern], int]:
        if depth > DEEPEST // 10:
            raise passage.fault("the pattern nests too deeply", at)
        text, rows = passage.text, list[list[Pattern]]([[]])
        while True:
            at = len(text) - len(text[at:].lstrip())
            sign = text[at : at + 1]
            if sign not in ("", ")", "|"):
                group, at = self._group(passage, at, depth)
                rows[-1].append(group)
            elif not rows[-1]:
                raise passage.fault("expected a group, such as <word>", at)
            elif sign == "|":
                rows.append([])
                at += 1
            else:
                return rows[0] if len(rows) == 1 else [Choice(tuple(map(joined, rows)))], at

    def _group(self, passage: Passage, at: int, depth: int) -> tuple[Pattern, int]:
        text = passage.text
        use = _USE.match(text, at)
        end, is_whole = _bare_end(text, at)
        if text[at] == "<":
            if not (word := _WORD.match(text, at)):
                raise passage.fault('nothing closes this "<"', at, r"For the sign itself, write <\<>")
            pattern, end = self._word(passage.cut(*word.span(1))), word.end()
        elif text.startswith("$$", at):
            return Step(EDGE, passage.cut(at, at + 2)), at + 2
        elif use and (self._is_pattern(use[1], passage.cut(at)) or _COUNT.fullmatch(text, use.end(), end)):
            pattern, end = self._word(passage.cut(at, use.end())), use.end()
        elif text[at] == "(" and (not is_whole or self._holds_words(passage.cut(at, end))):
            groups, end = self._choice(passage, at + 1, depth + 1)
            if end == len(text):
                raise passage.fault('nothing closes this "("', at, r"For the sign itself, write <\(>")
            pattern, end = joined(groups), end + 1
        elif end == at or _COUNT.match(text, at):
            hint = "A repetition follows its group with no space." if end > at else None
            raise passage.fault(f'unexpected "{text[at]}"', at, hint)
        else:
            bare = passage.cut(at, end)
            return Step(self._step([self._condition(bare)]).test, bare), end
        if isinstance(pattern, Step):
            pattern = Step(pattern.test, passage.cut(at, end))
        if count := _COUNT.match(text, end):
            return Repeat(pattern, *bounds(passage, count[0], end)), count.end()
        return pattern, end

    def _word(self, passage: Passage) -> Pattern:
        conditions: list[Condition] = []
        at = 0
        while at < len(passage.text):
            found = _CONDITION.match(passage.text, at)
            assert found is not None
            part, at = passage.cut(*found.span()), found.end() + 1
            if not ((use := _USE.fullmatch(part.text)) and self._is_pattern(use[1], part)):
                conditions.append(self._condition(part))
                continue
            pattern = self._defined(use[1], part)
            if part.text == passage.text:
                return pattern
            if not isinstance(pattern, Step) or pattern.test not in self.conditions:
                raise part.fault(f'"{use[1]}" is not a single word, so it takes no further conditions')
            conditions += self.conditions[pattern.test]
        return self._step(conditions)

    def _condition(self, passage: Passage) -> Condition:
        condition = read_condition(passage, self._expanded)
        self.features.setdefault(condition.feature, passage.place())
        return condition

    def _step(self, conditions: list[Condition]) -> Step:
        self.conditions[test := on_word(conditions)] = tuple(conditions)
        return Step(test)


def joined(groups: list[Pattern]) -> Pattern:
    return groups[0] if len(groups) == 1 else Series(tuple(groups))


def _bare_end(text: str, at: int) -> tuple[int, bool]:
    """Where a regular expression outside `<…>` would end, and whether its brackets are closed there."""
    depth = 0
    while (found := _BARE.match(text, at)) and not (depth == 0 and found[0] in (")", "|")):
        depth += (found[0][0] == "(") - (found[0] == ")")
        at = found.end()
    return at, depth == 0

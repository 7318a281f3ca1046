"""Parse TDL and XTDL into trees, with the additions that docs/xtdl.md describes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from clarkpy.errors import GrammarError, Place, nearest
from clarkpy.notations.distant import DISTANT
from clarkpy.notations.passage import GrammarFile, Passage
from clarkpy.notations.quoting import quotation

DEEPEST = 40
_NAME = r"\w(?:\w|-(?!>))*"
_SPACE = r"(?:\s+|;[^\n]*|//[^\n]*|(?<![^\n])#[ \t][^\n]*)*+"
_WORD = re.compile(
    rf"""{_SPACE}(?:(?P<name>{_NAME}|\*(?i:top|avm|list|cons|null)\*)|(?P<string>"(?:[^"\\\n]|\\.)*"(?:i\b)?)
    |(?P<sign>:[<>=+/]|->|&&|\$\$|\.\.\.|[][()<>,.&|!?*+=])|(?P<coreference>[\#%]{_NAME})|(?P<class>\${_NAME})
    |(?P<regex>/(?:[^/\\\n]|\\.)+/(?:i\b)?)|(?P<at>@{_NAME})|(?P<count>\{{\s*(?:\d+\s*(?:,\s*\d*)?|,\s*\d+)\s*\}})
    |(?P<number>-\d+)|(?P<end>\Z)|(?P<stray>.))""".replace("\n    ", ""),
    re.S,
)
_BEFORE_COMMENT = re.compile(r"""(?:"[^"]*"|'[^']*'|[^;])*""")
_LITERAL = re.compile(r'"(?:[^"\\\n]|\\.)*"(?:i\b)?|/(?:[^/\\\n]|\\.)+/(?:i\b)?')
#: A word of XTDL, or of a notation that is translated into its trees.
_ANY_WORD = re.compile(
    rf"{_LITERAL.pattern}|\*\w+\*|\$\$|\{{[^}}]*\}}|[$#%@-]?\w(?:[\w#%]|-(?!>))*(?:\([^()\n]*\)|<[^<>\n]*>)?|.?"
)
CONTEXTS = tuple(f"@{negation}{word}" for word in ("after", "before", *DISTANT) for negation in ("", "not-"))
_OPERATORS = ("@seek", "@name", *CONTEXTS)
_ITEM_STARTS = {"name", "string", "regex", "coreference", "class", "(", "[", "!", "$$", *_OPERATORS}
_STRAYS = {
    '"': ("the quote is not closed on its line", 'Write \\" for a quote inside a string.'),
    "/": ("the regular expression is not closed on its line", "Write \\/ for a slash inside it."),
    "#": ("expected the name of a coreference after #", "A comment starts with ; or //."),
    ":": ('expected ":>", ":/", ":=", ":<" or ":+"', "Write the two signs with no space between them."),
    "{": ("cannot read the count", "Write {2}, {2,} or {2,5}."),
} | dict.fromkeys("'“”„‘’«»", ("a string stands in straight double quotes", 'Write "word".'))


class Syntax(NamedTuple):
    kind: str
    text: str
    parts: tuple[Syntax, ...]
    file: GrammarFile
    at: int

    def place(self) -> Place:
        return self.file.place(self.at)

    def fault(self, message: str, hint: str | None = None) -> GrammarError:
        return GrammarError(message, self.place(), hint)

    def quote(self) -> tuple[str, Place]:
        text, starts = "\n".join(self.file.lines), [part.at for part in self.walk() if part.file is self.file]
        first, last = min(starts), _ANY_WORD.match(text, max(starts))
        assert last is not None
        return quotation(self.file, first - text.endswith(("^", "!"), 0, first), last.end(), _LITERAL)

    def walk(self) -> Iterator[Syntax]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def made(self, kind: str, *parts: Syntax, text: str | None = None) -> Syntax:
        """Another tree at the same place."""
        return Syntax(kind, self.text if text is None else text, parts, self.file, self.at)

    def spelling(self) -> tuple[object, ...]:
        """Equal for trees that differ only in their places."""
        return self.kind, self.text, *map(Syntax.spelling, self.parts)


class Directive(NamedTuple):
    word: Syntax
    content: Passage


class Definition(NamedTuple):
    name: Syntax
    #: `:<`, `:=` or `:+`.
    sign: str
    body: Syntax


class RuleSyntax(NamedTuple):
    name: Syntax
    is_called_only: bool
    pattern: Syntax
    output: Syntax | None
    #: Each of the kind `=`, `call` or `not`.
    clauses: tuple[Syntax, ...]


class Parser:
    _words = _WORD

    def __init__(self, file: GrammarFile, text: str, start: int = 0) -> None:
        self._file, self._text, self._end = file, text, start
        self._depth = 0
        self._next = self._read()

    def _read(self) -> Syntax:
        found = self._words.match(self._text, self._end)
        assert found is not None
        kind = found.lastgroup or "end"
        self._last_end, self._end, text = self._end, found.end(), found[kind]
        return Syntax(text if kind == "sign" or text in _OPERATORS else kind, text, (), self._file, found.start(kind))

    def _take(self) -> Syntax:
        word, self._next = self._next, self._read()
        return word

    def _skip(self, kind: str) -> bool:
        return self._next.kind == kind and bool(self._take())

    def _peek(self) -> str:
        """The word after the next."""
        found = self._words.match(self._text, self._end)
        return found[found.lastgroup or 0] if found else ""

    def _unexpected(self, wanted: str, hint: str | None = None) -> GrammarError:
        word = self._next
        if word.kind == "stray" and word.text in _STRAYS:
            return word.fault(*_STRAYS[word.text])
        if word.kind == "at" and self._peek() == "(":
            return word.fault(f"unknown operator {word.text}", nearest(word.text, _OPERATORS))
        if word.kind in ("end", "at") or self._starts_statement():
            return word._replace(at=self._last_end).fault(f"expected {wanted}", hint)
        return word.fault(f'expected {wanted}, not "{word.text}"', hint)

    def _expect(self, kind: str, wanted: str = "", hint: str | None = None) -> Syntax:
        if self._next.kind != kind:
            raise self._unexpected(wanted or f'"{kind}"', hint)
        return self._take()

    def _starts_statement(self) -> bool:
        return self._next.kind == "name" and self._peek() in (":>", ":/", ":=", ":<", ":+")

    def statements(self) -> Iterator[Directive | Definition | RuleSyntax]:
        while self._next.kind != "end":
            if self._next.kind == "at":
                yield self._directive()
                continue
            names = [self._defined()]
            while self._skip(","):
                names.append(self._defined())
            if self._next.kind in (":>", ":/") and len(names) == 1 and names[0].kind == "name":
                yield self._rule(names[0])
            elif self._next.kind in (":<", ":=", ":+"):
                sign, body = self._take().kind, self._value()
                self._expect(".", "a full stop at the end of the definition")
                yield from (Definition(name, sign, body) for name in names)
            else:
                raise self._unexpected('":>" or ":/" for a rule, or ":=" or ":<" for a type')

    def _defined(self) -> Syntax:
        if self._next.kind not in ("name", "string"):
            raise self._unexpected("the name of a rule or a type", "A rule is: name :> pattern -> output.")
        return self._take()

    def _directive(self) -> Directive:
        word, start = self._next, self._end
        self._end = end if (end := self._text.find("\n", start)) >= 0 else len(self._text)
        line = self._text[start : self._end]
        if not word.text.endswith("example") and (kept := _BEFORE_COMMENT.match(line)):
            line = kept[0] if word.text == "@within" else kept[0].partition(" //")[0]
        self._next = self._read()
        return Directive(word, Passage(line, self._file, start).cut(0))

    def _rule(self, name: Syntax) -> RuleSyntax:
        is_called_only, pattern = self._take().kind == ":/", self.pattern()
        self._expect("->", '"->" and the output', "Items follow each other with no comma between them.")
        is_empty = self._next.kind in (".", ",") or self._next.text == "where"
        output = None if is_empty else self._value()
        clauses = []
        if self._skip(",") and self._next.text != "where":
            raise self._unexpected('"where"')
        if self._next.text == "where":
            self._take()
            clauses.append(self._clause())
            while self._skip(",") or self._next.kind == "coreference":
                clauses.append(self._clause())
        self._expect(".", "a full stop at the end of the rule")
        return RuleSyntax(name, is_called_only, pattern, output, tuple(clauses))

    def _clause(self) -> Syntax:
        word = self._next
        if word.kind == "coreference" and word.text[0] == "#":
            self._take()
            self._expect("=")
            return word.made("=", self._term())
        is_negated = self._skip("!")
        if self._next.kind != "name" or self._peek() != "(":
            raise self._unexpected("#name = Function(…), or a predicate")
        return word.made("not", self._term()) if is_negated else self._term()

    def _joined(self, sign: str, kind: str, part: Callable[[], Syntax]) -> Syntax:
        parts = [part()]
        while self._skip(sign):
            parts.append(part())
        return parts[0] if len(parts) == 1 else parts[0].made(kind, *parts, text="")

    def _nested(self, read: Callable[[], Syntax]) -> Syntax:
        self._depth += 1
        if self._depth > DEEPEST:
            raise self._next.fault("the expression nests too deeply", "Share the work among several rules.")
        found = read()
        self._depth -= 1
        return found

    def _closed(self, opening: Syntax, sign: str) -> None:
        self._expect(sign, f'"{sign}"', f'It closes the "{opening.text}" on line {opening.place().line}.')

    def whole_pattern(self) -> Syntax:
        pattern = self.pattern()
        self._expect("end", "the end of the line")
        return pattern

    def pattern(self) -> Syntax:
        return self._nested(lambda: self._joined("|", "or", self._series))

    def _series(self) -> Syntax:
        parts = [self._captured()]
        while self._next.kind in _ITEM_STARTS and not self._starts_statement():
            parts.append(self._captured())
        return parts[0] if len(parts) == 1 else parts[0].made("series", *parts, text="")

    def _captured(self) -> Syntax:
        if self._next.kind == "coreference" and self._peek() == "=":
            name, _ = self._take(), self._take()
            return name.made("capture", self._nested(self._captured))
        found = self._joined("&&", "both", self._negated)
        if self._next.kind in ("?", "*", "+", "count"):
            found = self._take().made("repeated", found)
        return found

    def _negated(self) -> Syntax:
        if self._next.kind == "!":
            return self._take().made("not", self._nested(self._negated))
        return self._joined("&", "and", self._item)

    def _item(self) -> Syntax:
        word = self._next
        if word.kind in ("[", "<"):
            return self._term()
        if word.kind not in _ITEM_STARTS or word.kind == "!":
            raise self._unexpected("a description of an item")
        self._take()
        if word.kind in _OPERATORS:
            opening = self._expect("(")
            inner = self._expect("name", "the name of a rule") if word.kind == "@seek" else self.pattern()
            self._closed(opening, ")")
            return word.made(word.kind, inner)
        if word.kind == "(":
            inner = self.pattern()
            self._closed(word, ")")
            return inner
        return word

    def _value(self) -> Syntax:
        return self._joined("&", "and", lambda: self._joined("|", "or", self._term))

    def _term(self) -> Syntax:
        if self._next.kind not in ("name", "string", "regex", "coreference", "number", "!", "(", "[", "<"):
            raise self._unexpected("a type, a string, a coreference or [features]")
        return self._nested(self._known_term)

    def _known_term(self) -> Syntax:
        word = self._take()
        if word.kind == "!":
            return word.made("not", self._term())
        if word.kind == "(":
            inner = self._value()
            self._closed(word, ")")
            return inner
        if word.kind == "[":
            return word.made("and", *self._listed(word, "]", self._feature), text="")
        if word.kind == "<":
            return self._list(word)
        if word.kind == "name" and self._next.kind == "(":
            return word.made("call", *self._listed(self._take(), ")", self._term))
        if word.kind == "number" or (word.kind == "name" and word.text.isdecimal()):
            return word.made("string", text=f'"{word.text}"')
        return word

    def _listed(self, opening: Syntax, closing: str, part: Callable[[], Syntax]) -> list[Syntax]:
        parts = []
        while self._next.kind != closing:
            parts.append(part())
            if not self._skip(","):
                break
        hint = f'The "{opening.text}" is on line {opening.place().line}.'
        self._expect(closing, f'"," or "{closing}"', hint)
        return parts

    def _feature(self) -> Syntax:
        name = self._expect("name", "the name of a feature")
        value = self._nested(self._feature) if self._skip(".") else self._value()
        return name.made("feature", value, text=name.text.upper())

    def _list(self, opening: Syntax) -> Syntax:
        members, rest = [], opening.made("name", text="*null*")
        while self._next.kind != ">":
            if self._skip("..."):
                rest = opening.made("name", text="*list*")
                break
            members.append(self._value())
            if len(members) > DEEPEST:
                raise members[-1].fault(f"a list cannot have more than {DEEPEST} members")
            if self._skip("."):
                rest = self._value()
                break
            if not self._skip(","):
                break
        self._closed(opening, ">")
        for member in reversed(members):
            pair = member.made("feature", member, text="FIRST"), member.made("feature", rest, text="REST")
            rest = member.made("and", opening.made("name", text="*cons*"), *pair, text="")
        return rest

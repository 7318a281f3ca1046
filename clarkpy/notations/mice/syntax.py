"""Parse `==>` rules into the trees of XTDL. A bare word stays a `symbol` until all the rules are known."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from clarkpy.errors import GrammarError
from clarkpy.matching.patterns import Reach
from clarkpy.notations.distant import DISTANT, SIDES_HINT, misplaced
from clarkpy.notations.xtdl.syntax import Directive, Parser, Syntax

_WORD = re.compile(
    r"""(?:\s+|[%\#][^\n]*)*+(?:(?P<sign>==>|\$\$|[][(),.:&|!?*+=^])|(?P<at>@[\w-]+)|(?P<class>\$\w[\w-]*)
    |(?P<name>\w[\w\#%-]*(?:\([^()\n]*\)|<[^<>\n]*>)?)|(?P<string>"(?:[^"\\\n]|\\.)*")
    |(?P<regex>/(?:[^/\\\n]|\\.)+/(?:i\b)?)|(?P<count>\{(?:\d+(?:,\d*)?|,\d+)\})|(?P<end>\Z)|(?P<stray>.))""",
    re.S | re.X,
)
_COMMENT = re.compile(r"\s[%#](?:\s|$)")
_PLAIN_NAME = re.compile(r"\w[\w-]*")
_ITEM_START = re.compile(r'[\w"/($!^]')
_EXAMPLE = "A rule is: symbol ==> first, second."


class Rewriting(NamedTuple):
    head: Syntax
    #: The features that the rule sets, each of the kind `=`.
    values: tuple[Syntax, ...]
    pattern: Syntax


class MiceParser(Parser):
    _words = _WORD

    def _starts_statement(self) -> bool:
        return self._next.kind == "name" and self._peek() == "==>"

    def _unexpected(self, wanted: str, hint: str | None = None) -> GrammarError:
        if self._next.text == "<":
            return self._next.fault('expected a tag before "<", and ">" after the lemma', "Write ncms000<alcalde>")
        return super()._unexpected(wanted, hint)

    def rewritings(self) -> Iterator[Directive | Rewriting]:
        while self._next.kind != "end":
            if self._next.kind != "at":
                yield self._rewriting()
                continue
            word, content = self._directive()
            comment = None if word.text.endswith("example") else _COMMENT.search(content.text)
            yield Directive(word, content.cut(0, comment.start()) if comment else content)

    def _plain_name(self, wanted: str) -> Syntax:
        name = self._expect("name", wanted, _EXAMPLE)
        if not _PLAIN_NAME.fullmatch(name.text):
            raise name.fault(f"expected {wanted}", "Use letters, digits and hyphens.")
        return name

    def _rewriting(self) -> Rewriting:
        head, values = self._plain_name("the symbol that a rule defines"), self._values()
        for value in values:
            if not value.parts:
                raise value.fault("expected a feature and its value", "Write [class=person]")
        self._expect("==>", hint=_EXAMPLE)
        left, body = self._contexts("after"), None
        if self._skip(":"):
            body = self.pattern()
            self._expect(":", 'a second ":"', "A rule with contexts is: symbol ==> left : body : right.")
            pattern = body.made("series", *left, body, *self._contexts("before"), text="")
        elif len(left) == 1 and left[0].kind == "@after":
            pattern = left[0].parts[0]
        else:
            raise self._unexpected('":" and the body' if left else "a symbol, a tag or a word")
        self._expect(".", '"," or a full stop', "Symbols have commas between them, and a rule ends with a full stop.")
        return Rewriting(head, values, pattern)

    def output(self) -> tuple[Syntax, tuple[Syntax, ...]]:
        """The content of `@output`."""
        found = self._expect("name", "a symbol"), self._values()
        self._expect("end", "the end of the line")
        return found

    def _contexts(self, side: str) -> list[Syntax]:
        found = [] if self._next.kind in (":", ".") else [self._context(side)]
        while found and self._next.text == "and" and not self._starts_statement():
            self._take()
            found.append(self._context(side))
        return found

    def _context(self, side: str) -> Syntax:
        negation = "not-" if self._next.text == "not" and self._take() else ""
        # With no item after it, such a word is a symbol of the grammar's own.
        if self._next.text in DISTANT and _ITEM_START.match(self._peek()):
            word = self._take()
            left, reach = DISTANT[word.text]
            if reach is Reach.SIDE and left != (side == "after"):
                raise word.fault(misplaced(word.text), SIDES_HINT)
            side = word.text
        pattern = self.pattern()
        return pattern.made(f"@{negation}{side}", pattern, text="")

    def _values(self) -> tuple[Syntax, ...]:
        return tuple(self._listed(self._take(), "]", self._assigned)) if self._next.kind == "[" else ()

    def _assigned(self) -> Syntax:
        name = self._plain_name("the name of a feature")
        value = [self._plain_name("a value")] if self._skip("=") else []
        return name.made("=", *(v.made("string", text=f'"{v.text}"') for v in value), text=f"#{name.text.lower()}")

    def _series(self) -> Syntax:
        return self._joined(",", "series", self._captured)

    def _captured(self) -> Syntax:
        if self._next.kind == "name" and self._peek() == "=":
            name, _ = self._plain_name("the name of a feature"), self._take()
            return name.made("capture", self._nested(self._captured), text=f"#{name.text.lower()}")
        found = self._joined("&", "both", self._negated)
        return self._take().made("repeated", found) if self._next.kind in ("?", "*", "+", "count") else found

    def _negated(self) -> Syntax:
        return self._take().made("not", self._nested(self._negated)) if self._next.kind == "!" else self._item()

    def _item(self) -> Syntax:
        word = self._next
        if word.kind in ("(", "$$", "regex"):
            return super()._item()
        if word.kind == "string":
            return self._take().made("string", text=word.text + "i")
        if word.kind == "name" and not self._starts_statement():
            return self._take().made("symbol")
        reading = "first-word" if self._skip("^") else "gazetteer"
        word = self._expect("class", "a symbol, a tag or a word" if reading == "gazetteer" else "a $class")
        features = [word.made("feature", word.made("name", text=word.text[1:]), text="TYPE")]
        for value in self._values():
            held = value.parts[0] if value.parts else value.made("coreference")
            features.append(value.made("feature", held, text=value.text[1:].upper()))
        return word.made("and", word.made("name", text=reading), *features, text="")

"""Parse the expressions of a rule, and explain the usual mistakes in them."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken

from clarkpy.errors import GrammarError
from clarkpy.notations.clark.written import QUOTED, Syntax
from clarkpy.notations.passage import Passage

_GRAMMAR = r"""
sides: side (COLON side)*
side: (condition ("and" condition)*)?
condition: NOT? (distant | choice)
distant: REACH choice
?choice: series ("|" series)*
?series: capture ("," capture)*
?capture: CAPTURE repeat -> captured | repeat
?repeat: repeat REPEAT -> repeated | all
?all: negation ("&" negation)*
?negation: BANG negation -> negated | atom
?atom: (STRING | REGEX | NAME | EDGE | TAG | ANY) -> leaf | OPEN choice ">" -> value | "(" choice ")"

COLON: ":"
BANG: "!"
OPEN: "<"
NOT: /not\b/
REACH: /(earlier|later|anywhere)\b/
ANY: /any\b/
EDGE: "$$"
CAPTURE.2: /[^\W\d][\w-]*\s*=/
TAG.2: /<\s*[\w#@%.:-]+\s*>/
NAME: /\$[^\W\d][\w=-]*/
STRING: /"(?:[^"^\n]|\^.)*"i?/
REGEX: /\/(?:[^\/\\\n]|\\.)+\/i?/
REPEAT: /[*+?]|\{\s*\d+\s*(,\s*\d*\s*)?\}|\{\s*,\s*\d+\s*\}/
%ignore /\s+/
%ignore /#[^\n]*/
"""
_ITEM_STARTS = {"STRING", "REGEX", "NAME", "TAG", "OPEN", "LPAR", "BANG", "ANY", "CAPTURE", "EDGE"}
_ONE_AFTER_THE_OTHER = re.compile(r"""(?:<[^<>]*>|"[^"]*"|\$[\w-]+)[*+?]?""")
_SECOND_RULE = re.compile(r"\n[^\n#]*?</[\w:.-]+>\s*->|(?<![^\s>])->")
_CONTINUES = "A line that starts with white space continues the one above."
_DISTANT = 'Write earlier "a" : body : later "b" and not anywhere "c"'
_RUNS_ON = re.compile(r'[^"][,|>)“”]')
#: The text at the fault, what is wrong, and the mend.
_MISTAKES = (
    (r"[“”„«»‘’]", "typographic quotes cannot enclose a token", 'Write straight ones: "word"'),
    (r"'", "single quotes cannot enclose a token", 'Write double ones: "word"'),
    (r'"', "this quote is never closed", 'Close it. A quote inside a token is written ^"'),
    (r"/", "this regular expression is never closed", "End it with a slash. A slash inside it is written \\/"),
    (r"\$", "expected the name of a category or a macro after $", "Write, for example, $CYRwc"),
    (r"\\w", "\\w belongs in the return markup", 'Write <np>\\w</np> -> <"N#">'),
    (r";", "a rule needs no semicolon", 'Start each rule on a new line. To match the sign, write ";"'),
    (r"\{", "cannot read this repetition", "Write {2}, {2,} or {2,5}"),
    (r"[\[\]]", "square brackets mean nothing here", "Put ? after an optional item, and group with ( )"),
    (r"@", "a directive must start its line", _CONTINUES),
    (
        r"\w+\s+[\w:]+\s*=",
        "a tag description holds only a name",
        'Test an attribute by value: @value np = @type, and <"LocNE">',
    ),
    (
        r"[\w-]+",
        '"{0}" stands without quotes',
        'Write "{0}" for the word, ${0} for a category or macro, <{0}> for an element',
    ),
)


class _Builder(Transformer[Token, Syntax]):
    def __default__(self, data: str, children: list[Any], meta: object) -> Any:
        if data.startswith("_"):
            return super().__default__(data, children, meta)  # type: ignore[no-untyped-call]
        token = next((child for child in children if isinstance(child, Token)), None)
        parts = tuple(child for child in children if not isinstance(child, Token))
        kind = token.type if data == "leaf" and token else str(data)
        return Syntax(kind, str(token or ""), parts, token.start_pos or 0 if token else parts[0].at if parts else 0)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="sides", parser="lalr", lexer="basic", transformer=_Builder())


def parse_sides(passage: Passage) -> Syntax:
    """One or more sides parted by colons; each a list of conditions."""
    try:
        sides: Any = _parser().parse(passage.text)
    except UnexpectedInput as error:
        raise _explain(error, passage) from None
    return sides  # type: ignore[no-any-return]


def parse_expression(passage: Passage) -> Syntax:
    sides = parse_sides(passage)
    if len(sides.parts) != 1:
        raise passage.fault("only a rule can have contexts", sides.at)
    return body_of(sides.parts[0], passage)


def body_of(side: Syntax, passage: Passage) -> Syntax:
    if not side.parts:
        raise passage.fault("expected an expression", len(passage.text), 'Write, for example, <"A#">*, <"N#">')
    if len(side.parts) > 1 or side.parts[0].text:
        hint = 'For one item, write ! and &, as in $WORDc & !"I"'
        raise passage.fault('"not" and "and" belong in contexts', side.parts[-1].at, hint)
    if (body := side.parts[0].parts[0]).kind == "distant":
        raise passage.fault(f'"{body.text}" belongs in a context', body.at, _DISTANT)
    return body


def _explain(error: UnexpectedInput, passage: Passage) -> GrammarError:
    text = passage.text
    token = error.token if isinstance(error, UnexpectedToken) else None
    at = len(text) if token is not None and token.type == "$END" else error.pos_in_stream or 0
    if (quote := _lost_quote(text, at)) is not None:
        at, token = quote, None
    if (arrow := _SECOND_RULE.search(text)) and at >= arrow.start():
        return passage.fault('a rule has one "->"', arrow.end() - 2, _CONTINUES)
    if token is None:
        for pattern, message, mend in _MISTAKES:
            if found := re.compile(pattern).match(text, at):
                return passage.fault(message.replace("{0}", found[0]), at, mend.replace("{0}", found[0]))
        return passage.fault(f'"{text[at]}" means nothing here', at, f'To match it, write "{text[at]}"')
    if token.type == "REACH":
        return passage.fault(f'"{token}" stands first in a context, or after "not" or "and"', at, _DISTANT)
    if not text[:at].rstrip().endswith(tuple(",|(<!&=")) and text[:at].strip():
        if token.type in _ITEM_STARTS:
            before, after = _ONE_AFTER_THE_OTHER.findall(text[:at]), _ONE_AFTER_THE_OTHER.search(text, at)
            pair = f"{before[-1]}, {after[0]}" if before and after else "a comma"
            return passage.fault(
                'expected "," or "|" between two items', at, f"To match one after the other, write {pair}"
            )
        opened = _unclosed(text[:at])
        is_stray = token == ")" and opened is not None and text[opened] == "<" and text.count(")") > text.count("(")
        if opened is not None and not is_stray:
            closer = ")" if text[opened] == "(" else ">"
            return passage.fault(
                f'this "{text[opened]}" is never closed', opened, f'Add a "{closer}" after its last item.'
            )
        if token in (")", ">"):
            return passage.fault(f'this "{token}" closes nothing', at, "Remove it, or add its opening bracket.")
    hint = 'An item is "word", $category, <"value"> or <element>.'
    if at == len(text):
        return passage.fault("expected an item at the end", at, f"{hint}\nIndent a line that continues a rule.")
    return passage.fault(f'expected an item before "{token}"', at, hint)


def _lost_quote(text: str, at: int) -> int | None:
    """A quote that is left open pairs off with the next one, and the parser stumbles only after that."""
    start = text.rfind("\n", 0, at) + 1
    pieces = list(QUOTED.finditer(text, start, start + len(text[start:].partition("\n")[0])))
    for piece in pieces:
        is_suspect = piece.start() < at and (pieces[-1][0] == '"' or piece.end() == at)
        if is_suspect and piece[0][0] == '"' and _RUNS_ON.search(piece[0]):
            curly = re.search("[“”„]", piece[0])
            return piece.start() + (curly.start() if curly else 0)
    return None


def _unclosed(text: str) -> int | None:
    opened = []
    for found in re.finditer(r'"(?:[^"^]|\^.)*"|/(?:[^/\\]|\\.)+/|[<>()]', text):
        if found[0] in "<(":
            opened.append(found.start())
        elif found[0] in ">)" and opened:
            opened.pop()
    return opened[-1] if opened else None

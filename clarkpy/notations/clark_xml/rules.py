"""Spell the expressions and the return markup of CLaRK's rules in the `.clark` notation."""

from __future__ import annotations

import re
from collections.abc import Collection

from clarkpy.errors import GrammarError, Place
from clarkpy.notations.clark_xml.definitions import Part

STRING = r'"(?:[^"^]|\^.)*"'
NAME = r"""[^\s,|*+?()<>"$]+"""
_PIECE = re.compile(rf"({STRING})|\$({NAME})|(<\s*[\w#@%.:-]+\s*>|\$\$|[,|*+?()<>])|(\S)", re.S)
_SPACED = {",": ", ", "|": " | "}
_TAG = r"""<[^\W\d](?:[^<>"']|"[^"]*"|'[^']*')*>|</[^<>]*>|<!--.*?-->"""
_EMPTY_PAIR = re.compile(r"(<([\w:.-]+)(?:\s[^<>]*)?)(?<!/)></\2\s*>")
_IN_MARKUP = re.compile(r"\^\\|\\w|\\|&(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);|&(\w?)")


def category_name(name: str) -> str:
    """CLaRK's names may hold signs, as `LATAC=` does."""
    return re.sub(r"^(?=\d)|\W", "_", name.replace("=", "_eq"))


class Speller:
    """Spells the rules of one grammar, and notes what they use."""

    def __init__(self, declared: Collection[str], folds_tokens: bool, folds_values: bool) -> None:
        names = [re.escape(name) for name in sorted(declared, key=len, reverse=True)]
        self._in_string = re.compile(rf"\^.|&({'|'.join([*names, '[A-Za-z]'])})?", re.S)
        self._folds = folds_tokens, folds_values
        #: Each category with the place of its first use.
        self.categories: dict[str, Place] = {}
        #: The categories used outside any value.
        self.of_tokens: set[str] = set()
        self.variables: set[str] = set()
        self.has_space = False
        self._bound: set[str] = set()

    def rule(self, line: Part) -> str:
        self._bound = set()
        left, body, right = (self._expression(line.text(name), line) for name in ("lc", "re", "rc"))
        self.variables |= self._bound
        sides = f"{left} : {body} : {right}".strip() if left or right else body
        return f"{self._markup(line.text('rm'))} -> {sides}".strip()

    def _expression(self, text: str, line: Part) -> str:
        pieces, depth = [], 0
        for found in _PIECE.finditer(text):
            string, category, sign, stray = found.groups()
            if string:
                self.has_space |= not depth and string[1:-1].isspace()
                # The white space between the words of a value is no key.
                is_gap = depth > 0 and string[1:-1].isspace()
                pieces.append(self._string(string) + ("?" if is_gap else "i" * self._folds[depth > 0]))
            elif category:
                self.categories.setdefault(category, line.place)
                self.of_tokens.update(() if depth else (category,))
                pieces.append("$SPACE?" if depth and category == "SPACE" else f"${category_name(category)} ")
            elif sign:
                depth += (sign == "<") - (sign == ">")
                pieces[-1:] = [piece.removesuffix(" ") if piece[0] == "$" else piece for piece in pieces[-1:]]
                pieces.append(_SPACED.get(sign) or "".join(sign.split()))
            else:
                message = "this quote is never closed" if stray == '"' else f'"{stray}" means nothing outside quotes'
                place = Place(line.place.file, line.place.line, found.start() + 1, text.replace("\n", " "))
                raise GrammarError(message, place, 'An item is "word", $category, <"value"> or <element>.')
        return "".join(pieces).strip()

    def _string(self, string: str) -> str:
        def spell(found: re.Match[str]) -> str:
            if not (name := found[1]):
                return "^&" if found[0] == "&" else found[0]
            self._bound.add(name)
            return found[0] if len(name) == 1 and name.isascii() and name.isalpha() else f"&{{{category_name(name)}}}"

        return self._in_string.sub(spell, string).replace("\n", " ")

    def _markup(self, markup: str) -> str:
        def spell(found: re.Match[str]) -> str:
            if found[1] is None:
                return "^\\" if found[0] == "\\" else found[0]
            return f"\\{{{found[1]}}}" if found[1] in self._bound else f"&amp;{found[1]}"

        markup = _IN_MARKUP.sub(spell, re.sub(r"\A\s*\n\s*|\s*\n\s*\Z", "", markup))
        if not re.search(r"(?<!\^)\\w", markup):
            markup = _EMPTY_PAIR.sub(r"\1/>", markup)  # In `.clark`, an empty pair holds the match.
        parts = re.split(f"({_TAG})", markup, flags=re.S)
        markup = "".join(
            part.replace("\n", " ") if n % 2 else part.replace("<", "&lt;").replace(">", "&gt;")
            for n, part in enumerate(parts)
        )
        # These would start a comment or a directive, end the line, be trimmed, or be taken for a slip.
        return re.sub(r"\A[#@\s]|\s\Z|\n|(?<=>)/(?=w<)", lambda found: f"&#{ord(found[0])};", markup)


def variable(name: str, definition: Part | None) -> str:
    """The directive that declares a variable. Its values fit a positive pattern, if it has any, and no negative one."""

    def patterns(side: str) -> str:
        holders = definition.all(side) if definition else []
        texts = [text for holder in holders for value in holder.all("value") or [holder] if (text := _text(value))]
        return " | ".join(text if re.fullmatch(STRING, text) else _quoted(text) for text in texts)

    positive, negative = patterns("positive") or '"%#"', patterns("negative")
    return f"@variable {category_name(name)} = " + (f"({positive}) & !({negative})" if negative else positive)


def _text(value: Part) -> str:
    return " ".join(value.content.split())


def _quoted(pattern: str) -> str:
    return '"' + re.sub(r'(\^.)|["&^]', lambda found: found[1] or "^" + found[0], pattern) + '"'

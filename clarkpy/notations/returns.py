"""Read the return markup of a rule."""

from __future__ import annotations

import inspect
import re
from collections.abc import Collection

import regex
from lxml import etree

from clarkpy.document.tags import escape_text, escape_value
from clarkpy.errors import nearest
from clarkpy.notations.functions import FUNCTIONS
from clarkpy.notations.passage import Passage
from clarkpy.notations.ruleset import WHOLE, Call, Output, Reference, Structure, Template, Term, Wrapper

_SLOT = re.compile(r"""\^\\|\\w|\\\{((?:[^}'"]|'[^']*'|"[^"]*")*)(\}?)|\\.?|(?<=>)/w(?=<)""")
_EMPTY_PAIR = re.compile(r"""\s*(?:<[^/!?](?:[^<>"']|"[^"]*"|'[^']*')*(?<!/)>)+(?=(?:</[^<>]*>)+\s*$)""")
_MOST_CALLS = 50
_TERM_TOKEN = re.compile(r"""\s*('[^']*'|"[^"]*"|[\w.:-]+|\S)""")
# While the XML parser reads the markup, each slot stands there as one character of a private use plane.
_PLACEHOLDER = 0xF0000
_PLACEHOLDERS = re.compile("([\U000f0000-\U000ffffd])")
_MATCH = Reference(WHOLE)


def read_output(markup: Passage, names: Collection[str]) -> Output:
    """`names` are the rule's captures and variables."""
    slots: list[Term] = []
    references: set[str] = set()

    def hold(found: re.Match[str]) -> str:
        if found[0] == "^\\":
            return "\\"
        if found[0] != "\\w" and found[1] is None:
            # Taken as text, a slip of the finger would replace the words of every match.
            hint = "Write \\w for the match, \\{name} for a capture, and ^\\ for a backslash."
            raise markup.fault(f"{found[0]} means nothing in return markup", found.start(), hint)
        if found[0] != "\\w" and not found[2]:
            raise markup.fault('this "\\{" is never closed', found.start())
        slots.append(_MATCH if found[0] == "\\w" else _Terms(markup.cut(*found.span(1)), names, references).read())
        return chr(_PLACEHOLDER + len(slots) - 1)

    if reserved := _PLACEHOLDERS.search(markup.text):
        raise markup.fault("this private-use character cannot stand in return markup", reserved.start())
    xml = _SLOT.sub(hold, markup.text)
    root = _parse(xml, markup)
    # The paper writes a category as <np></np>, and means it to hold the match.
    if _MATCH not in slots and (pair := _EMPTY_PAIR.match(xml)):
        slots.append(_MATCH)
        root = _parse(pair[0] + chr(_PLACEHOLDER + len(slots) - 1) + xml[pair.end() :], markup)

    def template(text: str | None) -> Template:
        parts = _PLACEHOLDERS.split(text or "")
        return tuple(slots[ord(part) - _PLACEHOLDER] if n % 2 else part for n, part in enumerate(parts) if part)

    def structure(fs: etree._Element) -> Structure:
        values = [(template(f.get("name")), structure(f[0]) if len(f) else template(f.get("n"))) for f in fs]
        return Structure(template(fs.get("type")), tuple(values))

    wrappers: list[Wrapper] = []
    element = root
    while True:
        children = [child for child in element if element is root or not _is_structure(child)]
        if element is not root:
            attributes = tuple((_name(key), template(value)) for key, value in element.attrib.items())
            structures = tuple(structure(child) for child in element if _is_structure(child))
            wrappers.insert(0, Wrapper(str(element.tag), attributes, structures))
        text = (element.text or "") + "".join(child.tail or "" for child in element)
        if not children and wrappers and template(text.strip()) == (_MATCH,):
            # Any \w but the one that is wrapped stands for the text of the match.
            return Output(tuple(wrappers), (), frozenset(references | ({WHOLE} if slots.count(_MATCH) > 1 else set())))
        if len(children) != 1 or text.strip() or not isinstance(children[0].tag, str) or "{" in children[0].tag:
            break
        element = children[0]

    def spell(holder: etree._Element) -> list[Term | None]:
        parts: list[Term | None] = [None if term == _MATCH else _text(term) for term in template(holder.text)]
        for child in holder.iterchildren(etree.Element):
            parts.append(f"<{child.tag!s}")
            for key, value in child.attrib.items():
                terms = [escape_value(term) if isinstance(term, str) else term for term in template(value)]
                parts += [f' {_name(key)}="', *terms, '"']
            parts += [">", *spell(child), f"</{child.tag!s}>"] if child.text or len(child) else ["/>"]
            parts += [None if term == _MATCH else _text(term) for term in template(child.tail)]
        return parts

    return Output((), tuple(spell(root)) or ("",), frozenset({WHOLE, *references}))


def _text(term: Term) -> Term:
    return escape_text(term) if isinstance(term, str) else term


def _name(key: str) -> str:
    return key.replace("{http://www.w3.org/XML/1998/namespace}", "xml:")


def _is_structure(element: etree._Element) -> bool:
    """An `fs` in our own form, which holds no text."""
    return (
        element.tag == "fs"
        and set(element.attrib) <= {"type"}
        and not "".join(element.itertext()).strip()
        and all(f.tag == "f" and set(f.attrib) <= {"name", "n"} and all(map(_is_structure, f)) for f in element)
    )


def _parse(xml: str, markup: Passage) -> etree._Element:
    hint = 'Return markup is XML with \\w for the match, as in <np type="common">\\w</np>'
    if found := re.search(r"\sxmlns[:=]", markup.text):
        raise markup.fault("return markup takes the namespace of the document", found.start() + 1, "Leave xmlns out.")
    if found := re.search(r"<[^<>]*=\s*([“”„«‘’])", markup.text):
        raise markup.fault("typographic quotes cannot enclose a value", found.start(1), 'Write straight ones: "value"')
    if found := re.search(r"&#(?:x0*[fF][0-9a-fA-F]{4}|0*(?:98[3-9]|99\d|10[0-4]\d)\d{3});", markup.text):
        raise markup.fault("this private-use character cannot stand in return markup", found.start())
    try:
        return etree.fromstring(f"<return>{xml}</return>", etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError as error:
        message = re.sub(r",? line \d+(, column \d+)?", "", error.msg)
        if unclosed := re.search(r"mismatch: (\S+) and return$", message):
            message = f"<{unclosed[1]}> is never closed"
        elif crossed := re.search(r"mismatch: (\S+) and (\S+)$", message):
            opened = "nothing" if crossed[1] == "return" else f"<{crossed[1]}>"
            message = f"</{crossed[2]}> closes {opened}"
        elif message.startswith("AttValue"):
            message = "the value of an attribute stands in straight quotes"
        elif message.startswith("Unescaped '<'"):
            message = "the quote round the value of an attribute is never closed"
        elif message.startswith("Namespace prefix"):
            message = "it takes the namespace of the document, and no prefix"
        elif "EntityRef" in message:
            message = "an ampersand is written &amp;"
        line, column = error.position
        at = sum(len(above) + 1 for above in f"<return>{xml}".split("\n")[: line - 1]) + column - len("<return>") - 1
        for slot in _SLOT.finditer(markup.text):
            at += len(slot[0]) - 1 if slot.start() < at else 0
        at = 0 if unclosed else min(max(at, 0), max(len(markup.text) - 1, 0))
        raise markup.fault(f"bad return markup: {message}", at, hint) from None


class _Terms:
    """What stands in `\\{…}`: a reference such as `head.tag`, or a call such as `date(y, m.value)`."""

    def __init__(self, passage: Passage, names: Collection[str], references: set[str]) -> None:
        self._passage, self._names, self._references = passage, names, references
        self._tokens = [(found[1], found.start(1)) for found in _TERM_TOKEN.finditer(passage.text)]
        self._tokens = [("", len(passage.text)), *reversed(self._tokens)]

    def read(self) -> Term:
        if sum(token == "(" for token, _ in self._tokens) > _MOST_CALLS:
            raise self._passage.fault(f"more than {_MOST_CALLS} functions stand in one \\{{…}}")
        term = self._term()
        if len(self._tokens) > 1:
            raise self._passage.fault('expected "}"', self._tokens[-1][1])
        return term

    def _takes(self, token: str) -> bool:
        return self._tokens[-1][0] == token and bool(self._tokens.pop())

    def _term(self) -> Term:
        word, at = self._tokens[-1]
        if not word or not (word[0].isalnum() or len(word) > 1):
            raise self._passage.fault("expected a capture, a variable, a function or a text in quotes", at)
        self._tokens.pop()
        if word[0] in "'\"":
            return word[1:-1]
        if word.isdecimal():
            return word
        if self._takes("("):
            return self._call(word, at)
        name, _, key = word.partition(".")
        if name != WHOLE and name not in self._names:
            hint = nearest(name, self._names) if self._names else f'Name a part of the rule, as in {name}=<"N#">'
            raise self._passage.fault(f'the rule has no capture or variable "{name}"', at, hint)
        self._references.add(name)
        return Reference(name, key)

    def _call(self, function: str, at: int) -> Call:
        if function not in FUNCTIONS:
            raise self._passage.fault(f'unknown function "{function}"', at, nearest(function, FUNCTIONS))
        arguments = [self._term()]
        while self._takes(","):
            arguments.append(self._term())
        if not self._takes(")"):
            raise self._passage.fault('expected "," or ")"', self._tokens[-1][1])
        signature = inspect.signature(FUNCTIONS[function])
        try:
            signature.bind(*arguments)
        except TypeError:
            raise self._passage.fault(f"{function} takes ({', '.join(signature.parameters)})", at) from None
        if function == "replace":
            if not isinstance(arguments[1], str):
                raise self._passage.fault("the pattern of replace is a text in quotes", at)
            try:
                regex.compile(arguments[1])
            except (regex.error, OverflowError, RecursionError) as error:
                raise self._passage.fault(f"bad regular expression: {error}".partition(" at position")[0], at) from None
        return Call(function, tuple(arguments))

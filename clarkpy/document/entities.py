"""The DOCTYPE and the entities that it declares. No outside entity is ever opened."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from clarkpy.errors import DocumentError, Place, warn

#: Entity references may add this many characters to a document, or ten times its length if that is more.
EXPANSION_LIMIT = 10_000_000
#: Stands for an entity whose text is unknown. It counts as a letter, so that its word stays whole.
UNKNOWN = "\ufffd"
PREDEFINED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}

_QUOTED = r""""[^"]*+"|'[^']*+'"""
# These run on text that may be malformed. What is never closed goes to the end, or each try would scan it all again.
_ASIDE = r"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)"
_PROLOG = re.compile(
    rf"""\ufeff?(?:\s++|{_ASIDE})*+
    (?:<!DOCTYPE(?:[^\[>"']++|{_QUOTED})*+(?:\[((?:[^\]"'<]++|{_ASIDE}|{_QUOTED}|<)*+)\]\s*+)?>)?""",
    re.S | re.X,
)
_DECLARATION = re.compile(rf"{_ASIDE}|<!ENTITY\s+([^\s%]+)\s+({_QUOTED})?|{_QUOTED}", re.S)
_REFERENCE = re.compile(rf"{_ASIDE}|<!\[CDATA\[.*?(?:]]>|\Z)|&([^#;\s&<]+);", re.S)
_DEFAULTS = re.compile(r"<!ATTLIST[^<]*")
_CHARACTER = re.compile(r"&#(x[0-9a-fA-F]{1,8}|[0-9]{1,10});")
_SPECIAL = re.compile(rf"""&([^;]*);|<!\[CDATA\[(.*?)]]>|{_ASIDE}|<(?:[^>"']++|{_QUOTED})*+>""", re.S)


class Entities:
    """The general entities of one document."""

    def __init__(self, text: str) -> None:
        prolog = _PROLOG.match(text)
        assert prolog is not None
        self.prolog_end = prolog.end()
        self.declared: dict[str, str] = {}
        for found in _DECLARATION.finditer(prolog[1] or ""):
            if found[1] and found[2]:
                self.declared.setdefault(found[1], _CHARACTER.sub(lambda c: _character(c[1]), found[2][1:-1]))
        self._texts = dict(PREDEFINED)

    def check_growth(self, text: str, file: str) -> None:
        """Refuse an entity bomb by arithmetic, before anything is expanded."""
        if not self.declared:
            return
        sizes: dict[str, int] = {}

        def size(name: str, depth: int) -> int:
            if name not in sizes:
                if depth > 19:
                    raise DocumentError(f"the entity &{name}; refers to itself, or nests 20 deep", Place(file))
                value = self.declared.get(name, " ")
                sizes[name] = len(value) + sum(n * size(inner, depth + 1) for inner, n in _references(value).items())
            return sizes[name]

        limit = max(EXPANSION_LIMIT, 10 * len(text))
        used = _references("".join(_DEFAULTS.findall(text, 0, self.prolog_end)) + text[self.prolog_end :])
        if sum(count * size(name, 0) for name, count in used.items()) > limit:
            name = max(used, key=lambda n: used[n] * sizes[n])
            place = Place.at(file, text, text.rfind(f"&{name};"))
            raise DocumentError(f"entities such as &{name}; expand to more than {limit:,} characters", place)

    def warn_of_undeclared(self, text: str, file: str) -> None:
        if "<!DOCTYPE" in text[: self.prolog_end]:
            used = _references(text[self.prolog_end :])
            if names := [f"&{name};" for name in used if name not in self.declared and name not in PREDEFINED]:
                place = Place.at(file, text, text.find(names[0], self.prolog_end))
                listed = " ".join(names[:10]) + (" …" if len(names) > 10 else "")
                warn(f"entities defined outside the file are kept as they are: {listed}", place)

    def text_of(self, name: str) -> str:
        """What a person reads for a reference. An undeclared ISO name such as `eacute` has its usual meaning."""
        if name not in self._texts:
            if name.startswith("#"):
                self._texts[name] = _character(name[1:])
            elif name in self.declared:
                self._texts[name] = self.expand(self.declared[name])
            else:
                from html.entities import html5

                self._texts[name] = html5.get(name + ";", UNKNOWN)
        return self._texts[name]

    def expand(self, source: str) -> str:
        """The text of some source, without its markup."""
        if "&" not in source and "<" not in source:
            return source
        return "".join(text for text, *_ in self.segments(source, 0, len(source)))

    def segments(self, source: str, start: int, end: int) -> Iterator[tuple[str, int, int, bool]]:
        """Yield text, start, end, and whether the segment is atomic: a reference or a CDATA section."""
        has_markup = source.find("&", start, end) >= 0 or source.find("<", start, end) >= 0
        for found in _SPECIAL.finditer(source, start, end) if has_markup else ():
            if found.start() > start:
                yield source[start : found.start()], start, found.start(), False
            if text := self.text_of(found[1]) if found[1] else found[2]:
                yield text, found.start(), found.end(), True
            start = found.end()
        if start < end:
            yield source[start:end], start, end, False


def _references(source: str) -> Counter[str]:
    return Counter(filter(None, _REFERENCE.findall(source))) if "&" in source else Counter()


def _character(number: str) -> str:
    code = int(number[1:], 16) if number[0] == "x" else int(number)
    return chr(code) if code <= 0x10FFFF else UNKNOWN

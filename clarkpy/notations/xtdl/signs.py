"""What a grammar knows beside its rules: its types, and how tags and entries become feature structures."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import regex

from clarkpy.errors import GrammarError, Place, nearest, warn
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type, structure
from clarkpy.files import read_text
from clarkpy.matching.descriptions import compile_regex
from clarkpy.matching.memo import Memo
from clarkpy.notations.xtdl.markup import SignMarkup

#: The type of an analysed word, and the class of the lookups that hold an analysis.
MORPH = "morph"
Pairs = tuple[tuple[str, str], ...]


class Signs:
    def __init__(self, file: str, hierarchy: Hierarchy, markup: SignMarkup, tagsets: Sequence[Path]) -> None:
        self._file = file
        self.hierarchy = hierarchy
        self.markup = markup
        self.keeps_alternatives = True
        self._tagset = [line for path in reversed(tagsets) for line in self._read_tagset(path)]
        self._tags = Memo(self._pairs_of)
        self._unknown = Structure(hierarchy.exact["unknown"])
        self._inflections = Memo(self._inflection)
        self._values = Memo(self._value, 100_000)
        self._has = Memo(self._has_feature)

    def _allowed(self, owner: str, name: str) -> Type:
        """0 if the type has no such feature."""
        return self.hierarchy.appropriate(self.hierarchy.exact[owner], name.upper())[1]

    def _has_feature(self, key: tuple[str, str]) -> bool:
        return bool(self._allowed(*key))

    def _read_tagset(self, path: Path) -> list[tuple[regex.Pattern[str], Pairs]]:
        hierarchy, found = self.hierarchy, []
        for number, line in enumerate(read_text(path).split("\n"), 1):
            if not line.strip() or line.startswith(("#", ";")):
                continue
            source, *cells = line.split()
            try:
                pattern = compile_regex(source, False)
            except regex.error as error:
                message = f"bad regular expression: {str(error).partition(' at position')[0]}"
                raise GrammarError(message, Place(str(path), number, 1, line)) from None
            for cell in cells:
                place, (name, _, value) = Place(str(path), number, line.rindex(cell) + 1, line), cell.partition("=")
                if not value:
                    raise GrammarError("expected a feature and its value", place, "Write pos=noun")
                if not (allowed := self._allowed(MORPH, name) or self._allowed("infl", name)):
                    known = hierarchy.features(hierarchy.exact[MORPH] | hierarchy.exact["infl"])
                    raise GrammarError(f'undefined feature "{name}"', place, nearest(name, map(str.lower, known)))
                for one in value.split("|"):
                    if hierarchy.meet(hierarchy.value(one, allowed), allowed) is None:
                        known = [other for other, kind in hierarchy.types.items() if hierarchy.subsumes(allowed, kind)]
                        raise GrammarError(f'{name.upper()} cannot hold "{one}"', place, nearest(one, known))
            found.append((pattern, tuple(cell.partition("=")[::2] for cell in cells)))
        return found

    def _pairs_of(self, tag: str) -> Pairs:
        return tuple(pair for pattern, pairs in self._tagset if pattern.fullmatch(tag) for pair in pairs)

    def tagged(self, tag: str) -> Pairs:
        return self._tags[tag]

    def _value(self, key: tuple[str, str, str]) -> Structure:
        """A class, a kind or a part of speech is exactly that; an inflection may stand for any of its subtypes."""
        (owner, name, text), hierarchy = key, self.hierarchy
        allowed = self._allowed(owner, name)
        value = hierarchy.value(text, allowed, exact=owner != "infl")
        if hierarchy.meet(value, allowed) is None:
            if hierarchy.meet(allowed, hierarchy.types["*cons*"]):
                return hierarchy.list_of([Structure(word) for word in text.split()])
            message = f'a word list has {name}={text}, but "{text}" is no type under {hierarchy.name(allowed)}'
            warn(message, Place(self._file))
        return Structure(value)

    def _features(self, owner: str, pairs: Pairs) -> dict[str, Structure]:
        """The first value of each feature that the type has."""
        has, values = self._has, self._values
        return {name.upper(): values[owner, name, text] for name, text in reversed(pairs) if text and has[owner, name]}

    def entry(self, pairs: Pairs) -> dict[str, Structure]:
        return self._features("gazetteer", pairs)

    def _inflection(self, pairs: Pairs) -> Structure:
        return structure(self.hierarchy.types["infl"], self._features("infl", pairs))

    def morph(self, form: str, stem: str, tag: str, pairs: Pairs) -> Structure:
        """An analysis that names a tag has that tag's features too."""
        if not tag and (tag := next((value for name, value in pairs if name == "tag"), "")):
            pairs += self.tagged(tag)
        has, exact = self._has, self.hierarchy.exact
        inflection = self._inflections[tuple([pair for pair in pairs if has["infl", pair[0]]])]
        own = {"STEM": Structure(stem), "TAG": Structure(tag), "POS": self._unknown, **self._features(MORPH, pairs)}
        own["INFL"], own["SURFACE"] = inflection, Structure(form)
        return structure(exact[MORPH], own)

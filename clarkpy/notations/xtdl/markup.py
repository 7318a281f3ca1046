"""Write the outputs of rules as elements with an `fs`, and read such elements as feature structures again."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from clarkpy.document.items import Features, Phrase, form_of
from clarkpy.document.markup import NAME_TYPES, read_shape
from clarkpy.errors import GrammarError, nearest
from clarkpy.features.bindings import MOST_VALUES
from clarkpy.features.hierarchy import Hierarchy
from clarkpy.features.structures import Structure, Type, structure
from clarkpy.features.unification import subsumes
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings

MOST_ALTERNATIVES = 8
_LIST, _CERT, _SURFACE, _DEFAULT = "list", "CERT", "SURFACE", "phr"
_XML_NAME = re.compile(r"(?:xml:)?[^\W\d][\w.-]*")
_Written = tuple[str, Mapping[str, str], list[Features]]
#: An `fs` as a key: its type and its values.
_Frozen = tuple[str, "_Values"]
_Values = tuple[tuple[str, "str | _Frozen"], ...]


class _Element(NamedTuple):
    type: str
    name: str
    fixed: dict[str, str]
    #: The feature that each other attribute comes from.
    attributes: dict[str, str]
    has_fs: bool = True


class SignMarkup:
    def __init__(self, hierarchy: Hierarchy, paths: Sequence[Path]) -> None:
        self._hierarchy = hierarchy
        tables: dict[str, _Element] = {}
        for settings in map(Settings.load, paths):
            tables |= {name.lower(): self._read_table(settings, name) for name in settings.values}
        #: The most specific first.
        self._tables = sorted(tables.values(), key=lambda table: hierarchy.types[table.type].bit_count())
        self.elements = {_DEFAULT, "np", *(table.name for table in self._tables)}
        self._fixed = {"type", *(key for table in self._tables for key in table.fixed)}
        self._by_type = Memo(self._element_of)
        self._by_markup = Memo(self._element_for)
        self._written = Memo(self._write, 20_000)
        self._outputs = Memo(self._read_outputs, 20_000)

    def _read_table(self, settings: Settings, name: str) -> _Element:
        hierarchy = self._hierarchy
        if name.lower() not in hierarchy.types:
            raise GrammarError(f'undefined type "{name}"', settings.place(name), nearest(name, hierarchy.types))
        table = settings.table(name)
        table.allow({"element", "attributes", "fs"})
        given = table.table("attributes")
        attributes = {key: given.get(key, str, "").upper() for key in given.values}
        known = hierarchy.features(hierarchy.types[name.lower()])
        for key, feature in attributes.items():
            if feature not in known:
                raise GrammarError(f"{name} has no feature {feature}", given.place(key), nearest(feature, known))
        element, fixed = read_shape(table.require("element"), table, "element")
        for word in (element, *fixed, *attributes):
            if not _XML_NAME.fullmatch(word):
                raise GrammarError(
                    f'"{word}" cannot be a name in XML', table.place("element" if word == element else None)
                )
        return _Element(name.lower(), element, fixed, {"cert": _CERT} | attributes, table.get("fs", bool, True))

    def _element_of(self, kind: Type) -> _Element:
        hierarchy = self._hierarchy
        name = "string" if isinstance(kind, str) else hierarchy.name(kind).replace("|", "_")
        fitting = (table for table in self._tables if hierarchy.subsumes(hierarchy.types[table.type], kind))
        return next(fitting, _Element(name, _DEFAULT, {"type": name}, {"cert": _CERT}))

    def _element_for(self, key: tuple[str, tuple[tuple[str, str], ...]]) -> _Element | None:
        """The type that an element stands for: that of the closest fit, and among those the most general."""
        name, attributes = key
        fitting = [t for t in reversed(self._tables) if t.name == name and t.fixed.items() <= set(attributes)]
        if not fitting and name == _DEFAULT and (kind := self._hierarchy.types.get(dict(attributes).get("type", ""))):
            return self._by_type[kind]
        return max(fitting, key=lambda table: len(table.fixed), default=None)

    def write(self, outputs: Sequence[Structure]) -> _Written:
        """The name, the attributes and the `fs` children of the element for an output and its alternatives."""
        return self._written[tuple(dict.fromkeys(outputs))]

    def _write(self, outputs: tuple[Structure, ...]) -> _Written:
        hierarchy, kept = self._hierarchy, list[Structure]()
        for output in map(hierarchy.pruned, outputs):
            if len(kept) < MOST_ALTERNATIVES and not any(subsumes(hierarchy, output, other) for other in kept):
                kept.append(output)
        table = self._by_type[kept[0].type]
        texts = {key: hierarchy.text(value) for key, name in table.attributes.items() if (value := kept[0].get(name))}
        attributes = table.fixed | {key: text for key, text in texts.items() if text}
        features = [self._features(kept[0], _CERT), *map(self._features, kept[1:])] if table.has_fs else []
        if len(features) == 1 and not features[0].values:
            implied = self._by_markup[table.name, tuple(table.fixed.items())]
            features = [] if implied and implied.type == features[0].type else features
        return table.name, attributes, features

    def _features(self, whole: Structure, without: str = "") -> Features:
        hierarchy = self._hierarchy
        if isinstance(whole.type, str):
            return Features("string", [("value", whole.type)])
        if hierarchy.is_list(whole.type):
            name, pairs = _LIST, [(str(index), member) for index, member in enumerate(whole.members(), 1)]
        else:
            name = hierarchy.name(whole.type).replace("|", "_")
            pairs = [(key.lower(), value) for key, value in whole.features if key != without]
        values = [(key, self._features(value) if value.features else hierarchy.text(value)) for key, value in pairs]
        return Features(name, [(key, value) for key, value in values if value])

    def read(self, phrase: Phrase) -> tuple[Structure, ...]:
        """Its readings: each output that it stands for, and the bare element."""
        surface, kind = (_SURFACE, Structure(form_of(phrase.tokens()))), phrase.type
        own = (("NAME", Structure(phrase.name)), surface, *((("TYPE", Structure(kind)),) if kind else ()))
        element = Structure(self._hierarchy.exact["element"], own)
        if phrase.name == "np" and kind == "weak" and not phrase.features:
            inner = [item for item in phrase.items if isinstance(item, Phrase)]
            made_with_it = [item for item in inner if item.rule and item.rule == phrase.rule]
            names = made_with_it or [item for item in inner if item.type in NAME_TYPES] or inner
            return (*(self.read(names[-1])[:-1] if names else ()), element)
        table = self._by_markup[
            phrase.name, tuple([pair for pair in phrase.attributes.items() if pair[0] in self._fixed])
        ]
        given = [(name, text) for key, name in table.attributes.items() if (text := phrase.get(key))] if table else []
        outputs = [_frozen(features) for features in phrase.features if features.type in self._hierarchy.exact]
        if table and not outputs:
            outputs = [(table.type, ())]
        return (*self._outputs[surface, tuple(given), tuple(outputs)], element)

    def _read_outputs(self, key: tuple[tuple[str, Structure], _Values, tuple[_Frozen, ...]]) -> list[Structure]:
        """From the surface, what the attributes say, and each `fs`."""
        surface, given, outputs = key
        return [
            structure(kind, dict([surface]) | self._values(kind, values if index else (*given, *values)))
            for index, (name, values) in enumerate(outputs)
            if (kind := self._hierarchy.exact.get(name))
        ]

    def _values(self, kind: int, pairs: _Values) -> dict[str, Structure]:
        found = {}
        for name, value in pairs:
            if allowed := self._hierarchy.appropriate(kind, name.upper())[1]:
                found[name.upper()] = self._value(value, allowed)
        return found

    def _value(self, value: str | _Frozen, allowed: Type) -> Structure:
        hierarchy = self._hierarchy
        if isinstance(value, str):
            return Structure(hierarchy.value(value, allowed))
        name, values = value
        if name == _LIST:
            return hierarchy.list_of([self._value(member, hierarchy.top) for _, member in values[:MOST_VALUES]])
        kind = hierarchy.types.get(name) or hierarchy.types["*avm*"]
        return structure(kind, self._values(kind, values))


def _frozen(features: Features) -> _Frozen:
    return features.type, tuple([(name, v if isinstance(v, str) else _frozen(v)) for name, v in features.values])

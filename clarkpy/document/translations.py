"""Keep an entity's attributes and ranked translations in its `fs`, and read them back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from clarkpy.document.items import Features, Item, Phrase

#: The type of the `fs`.
ENTITY = "entity"
_FEATURE, _SURE, _UNSURE, _TEXT = "translation", "sure", "unsure", "text"


class Translation(NamedTuple):
    text: str
    sure: bool


def describe_entity(attributes: Mapping[str, str], translations: Iterable[Translation]) -> Features:
    """`attributes` are such as `sem` and `case`. The best translation comes first."""
    ranked = [
        (f"{_FEATURE}{rank}", Features(_SURE if sure else _UNSURE, [(_TEXT, text)]))
        for rank, (text, sure) in enumerate(translations, 1)
    ]
    return Features(ENTITY, [*((name, value) for name, value in attributes.items() if value), *ranked])


def translations_of(item: Item) -> list[Translation]:
    """The best first; none for an item that has not been translated."""
    return [
        Translation(text, value.type == _SURE)
        for name, value in _values(item)
        if name.startswith(_FEATURE) and isinstance(value, Features)
        for key, text in value.values
        if key == _TEXT and isinstance(text, str) and text
    ]


def entity_attributes(item: Item) -> dict[str, str]:
    """Its `sem`, its `case`, and whatever else a rule has set."""
    return {name: value for name, value in _values(item) if isinstance(value, str)}


def _values(item: Item) -> list[tuple[str, str | Features]]:
    structures = item.features if isinstance(item, Phrase) else ()
    return [pair for features in structures if features.type == ENTITY for pair in features.values]

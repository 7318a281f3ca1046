"""Spell the tags of the elements that stages add, in the document's markup and with the cascade's marks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from clarkpy.document import marks, structures
from clarkpy.document.items import Features, Item, Phrase
from clarkpy.document.reading import Reading
from clarkpy.document.tags import spell_attributes

ID = "xml:id"
#: What the element is counted as, its start tag, and its end tag with any `fs` before it.
Tags = tuple[str, str, str]


class NewTags:
    """Most elements are spelled like an earlier one, so each spelling is worked out once."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._phrases: dict[tuple[object, ...], Tags] = {}
        self._tokens: dict[tuple[str, bool], TokenTags] = {}

    def of_tokens(self, prefix: str, are_bare: bool) -> TokenTags:
        """`are_bare` if their sentence's mark stands for theirs."""
        if (prefix, are_bare) not in self._tokens:
            self._tokens[prefix, are_bare] = TokenTags(prefix, are_bare)
        return self._tokens[prefix, are_bare]

    def of_phrase(self, phrase: Phrase, prefix: str, pointers: Sequence[str] = ()) -> Tags:
        """For a phrase in one piece."""
        attributes, written = phrase.attributes, phrase.written
        key = (
            phrase.name, phrase.mark, phrase.mapped, prefix, pointers,
            written is not None and (phrase.alias, *written.items()), *attributes, *attributes.values(),
        )  # fmt: skip
        tags = self._phrases.get(key)
        if tags is None:
            name, attributes, features = self.markup(phrase)
            marked = with_marks(attributes, (phrase.mark, *pointers), bool(phrase.mark))
            own = spell_features(features[: len(features) - len(phrase.features)], prefix, phrase.mark)
            tags = counted_as(name, phrase), f"<{prefix}{name}{spell_attributes(marked)}>", f"{own}</{prefix}{name}>"
            self._phrases[key] = tags
        if phrase.features:
            own, _, name = tags[2].rpartition("</")
            return tags[0], tags[1], f"{own}{spell_features(phrase.features, prefix, phrase.mark)}</{name}"
        return tags

    def markup(self, phrase: Phrase) -> tuple[str, Mapping[str, str], Sequence[Features]]:
        """The name, attributes and feature structures to write. The phrase's own structures come last."""
        if phrase.mark == marks.WORKING and self._reading.source.is_tei:
            kept = Features(structures.ATTRIBUTES, list(phrase.attributes.items()))
            return "seg", {"type": phrase.name}, [kept, *phrase.features]
        if phrase.mapped:
            return *self._reading.view.markup.write(phrase.name, phrase.attributes), phrase.features
        if phrase.written is not None:
            return phrase.alias, phrase.written, phrase.features
        return phrase.name, phrase.attributes, phrase.features


class TokenTags:
    def __init__(self, prefix: str, are_bare: bool) -> None:
        self.prefix, self._are_bare = prefix, are_bare
        #: Tokens with the same keys share their attributes, which therefore are known by their identity.
        self._known: dict[tuple[str, str, int], Tags] = {}

    def of(self, token: Item) -> Tags:
        key = token.name, token.mark, id(token.attributes)
        tags = self._known.get(key)
        if tags is None:
            name, mark, attributes = token.name, token.mark, token.attributes
            spelled = spell_attributes(with_marks(attributes, () if self._are_bare else (mark,), bool(mark)))
            tags = self._known[key] = name, f"<{self.prefix}{name}{spelled}>", f"</{self.prefix}{name}>"
        return tags


def counted_as(name: str, phrase: Phrase) -> str:
    return name if name != "np" or not phrase.type else f"np {phrase.type}"


def spell_features(features: Sequence[Features], prefix: str, mark: str) -> str:
    return "".join([structures.spell(fs, prefix, mark) for fs in features]) if features else ""


def attribute_marks(attributes: Mapping[str, str]) -> list[str]:
    """Marks for the attributes of our own element that `strip` would take for a person's."""
    return [
        marks.of_attribute(name)
        for name, value in attributes.items()
        if name not in marks.USUAL_ATTRIBUTES and not (name == ID and marks.GENERATED_ID.fullmatch(value))
    ]


def with_marks(attributes: Mapping[str, str], pointers: Sequence[str], marked: bool) -> Mapping[str, str]:
    if not marked:
        return attributes
    if "resp" in attributes:
        pointers = attributes["resp"], *pointers, *attribute_marks(attributes), f"{marks.ADDED}.resp"
    elif not marks.USUAL_ATTRIBUTES.issuperset(attributes):
        pointers = *pointers, *attribute_marks(attributes)
    resp = " ".join(filter(None, pointers)) if pointers else ""
    return {**attributes, "resp": resp} if resp else attributes

"""Carry out the actions of a `.nert` rule on a match: work out each entity's element, attributes and translations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

from clarkpy.document.items import Features, Item, Phrase, Token, text_of, tokens_in
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.tokenizer import normal_form
from clarkpy.document.translations import Translation, describe_entity, translations_of
from clarkpy.matching.patterns import Series
from clarkpy.notations.inflection import Inflector
from clarkpy.notations.nert.actions import Cut, Derived, Entity, Text
from clarkpy.notations.nert.conditions import ATTRIBUTES, CASES
from clarkpy.notations.nert.transfer import Transfer
from clarkpy.notations.ruleset import Production
from clarkpy.stages.words import Words

MOST_TRANSLATIONS = 8
_NOMINATIVE = CASES[0]


class Marking(NamedTuple):
    """An element for the items from `first` to `last`."""

    first: Item
    last: Item
    name: str
    attributes: Mapping[str, str]
    features: Features


class _Edge(NamedTuple):
    """What counted as one word, with the readings by which it matched."""

    items: Sequence[Item]
    readings: Sequence[Mapping[str, str]]


class Translator:
    """One match. `captures` holds the edges of each group, and `before` is the token in front of it."""

    def __init__(
        self,
        transfer: Transfer,
        inflector: Inflector | None,
        words: Words,
        production: Production,
        captures: Mapping[str, Sequence[Sequence[Item]]],
        before: Token | None,
    ) -> None:
        body = production.rule.body
        assert isinstance(body, Series)
        self._transfer, self._inflector, self._before = transfer, inflector, before
        self._entities = production.output.entities
        self._groups = [
            [_Edge(items, words.readings(items, group)) for items in captures.get(str(number), ())]
            for number, group in enumerate(body.parts, 1)
        ]
        #: Of the entity at hand.
        self._case = self._sem = ""

    def markings(self) -> list[Marking]:
        """Each before any that holds it. The outer ones are worked out first, since they show the case best."""
        found: list[Marking] = []
        cases: list[tuple[Entity, str]] = []
        for entity in reversed(self._entities):
            if edges := self._edges(entity.first, entity.last):
                around = [case for other, case in cases if other.first <= entity.first and entity.last <= other.last]
                found.append(self._marking(entity, edges, around[-1] if around else ""))
                cases.append((entity, self._case))
        return found[::-1]

    def _edges(self, first: int, last: int) -> list[_Edge]:
        return [edge for group in self._groups[first - 1 : last] for edge in group]

    def _marking(self, entity: Entity, edges: list[_Edge], outer_case: str) -> Marking:
        self._sem = self._class_of(entity)
        likely = self._likely_case(entity, edges, outer_case)
        values = {
            name: value if isinstance(value, str) else _shared(self._groups[value - 1], name, likely)
            for name, value in entity.commands.items()
        }
        self._case = values["case"] = values.get("case") or likely
        values["sem"] = self._sem
        name, fixed = self._transfer.element(self._sem)
        if fixed.get("type") in NAME_TYPES and self._holds_name(entity, fixed["type"]):
            fixed = fixed | {"type": "weak"}
        attributes = {key: next(self._texts(text)).text for key, text in entity.attributes.items()}
        if "lemma" not in attributes and self._inflector:
            attributes["lemma"] = self._nominative(entity, edges)
        offered = [
            Translation(text, is_sure and sure)
            for template, is_sure in entity.translations
            for text, sure in self._texts(template)
        ]
        ranked: dict[str, Translation] = {}
        for translation in sorted(offered, key=lambda translation: not translation.sure):
            ranked.setdefault(translation.text, translation)
        features = describe_entity(
            {key: values[key] for key in ("sem", *ATTRIBUTES) if key in values},
            [translation for translation in ranked.values() if translation.text][:MOST_TRANSLATIONS],
        )
        attributes = fixed | {key: text for key, text in attributes.items() if text}
        return Marking(edges[0].items[0], edges[-1].items[-1], name, attributes, features)

    def _inner(self, entity: Entity) -> list[Entity]:
        inside = (e for e in self._entities if e is not entity and entity.first <= e.first and e.last <= entity.last)
        return [other for other in inside if self._edges(other.first, other.last)]

    def _holds_name(self, entity: Entity, kind: str) -> bool:
        return any(self._transfer.element(self._class_of(e))[1].get("type") == kind for e in self._inner(entity))

    def _class_of(self, entity: Entity) -> str:
        sem = entity.commands.get("sem", "")
        return sem if isinstance(sem, str) else _shared(self._groups[sem - 1], "sem", "")

    def _likely_case(self, entity: Entity, edges: list[_Edge], outer_case: str) -> str:
        """The morphology's choice, unless the rule's conditions rule that out."""
        possible = next(filter(None, (_values(edge.readings, "case") for edge in edges)), [])
        if outer_case and (outer_case in possible or not possible):
            return outer_case
        if self._inflector is None:
            return possible[0] if len(possible) == 1 else ""
        earlier = _tokens(self._edges(1, entity.first - 1))
        chosen = self._inflector.case_of(_tokens(edges), earlier[-1] if earlier else self._before, sem=self._sem)
        return chosen if chosen in possible or not (possible and chosen) else _shared(edges, "case", "") or possible[0]

    def _nominative(self, entity: Entity, edges: list[_Edge]) -> str:
        """Titles and the name that follows them are two phrases."""
        for inner in self._inner(entity)[-1:]:
            if inner.last == entity.last and (titles := self._edges(entity.first, inner.first - 1)):
                name = self._inflected(edges[len(titles) :], _NOMINATIVE)
                return self._inflected(titles, _NOMINATIVE) + " " * _tokens(titles)[-1].space + name
        return self._inflected(edges, _NOMINATIVE)

    def _inflected(self, edges: list[_Edge], case: str) -> str:
        only = edges[0].items[0]
        if len(edges) == 1 and isinstance(only, Phrase) and case == _NOMINATIVE and only.get("lemma"):
            return only.get("lemma")
        if self._inflector is None:
            return text_of(_tokens(edges))
        possible = next(filter(None, (_values(edge.readings, "case") for edge in edges)), [self._case])
        known = self._case if self._case in possible else possible[0] if len(possible) == 1 else ""
        return self._inflector.inflect(_tokens(edges), case, known_case=known, sem=self._sem)

    def _texts(self, template: Text) -> Iterator[Translation]:
        """The best first. Only that can be sure."""
        choices = [[Translation(part, True)] if isinstance(part, str) else self._derived(part) for part in template]
        for rank, parts in enumerate(islice(product(*choices), MOST_TRANSLATIONS)):
            text = " ".join("".join(part.text for part in parts).split())
            if not all(part.text for part in parts):
                text = re.sub(r" (?=,)|, ?(?=,)", "", text).strip(" ,")  # An optional group takes its comma with it.
            yield Translation(text, rank == 0 and all(part.sure for part in parts))

    def _derived(self, part: Derived) -> list[Translation]:
        if not (edges := self._edges(part.first, part.last)):
            return [Translation("", True)]
        found = [Translation(self._inflected(edges, part.case) if part.case else text_of(_tokens(edges)), True)]
        for index, modifier in enumerate(part.modifiers):
            if isinstance(modifier, Cut):
                found = [Translation(text[modifier.start : modifier.end], sure) for text, sure in found]
            elif modifier == "u":
                found = [Translation(re.sub(r"(?<![\w'’-])\w", lambda c: c[0].upper(), t), s) for t, s in found]
            elif index == 0:
                found = self._translated(edges, found[0].text)
            else:
                found = self._entry([found[0].text]) or [Translation(found[0].text, False)]
        return found

    def _entry(self, sources: Iterable[str]) -> list[Translation]:
        known = next(filter(None, (self._transfer.look_up(normal_form(source)) for source in sources)), [])
        return [Translation(text, True) for text in known]

    def _translated(self, edges: list[_Edge], written: str) -> list[Translation]:
        if len(edges) == 1 and (own := translations_of(edges[0].items[0])):
            return own
        nominative = self._inflected(edges, _NOMINATIVE)
        bases = [_bases(edge) for edge in edges]
        spelled = [" ".join(words) for words in islice(product(*bases), MOST_TRANSLATIONS)]
        if found := self._entry([nominative, written, *spelled]):
            return found
        if len(edges) == 1:
            return [Translation(nominative, not any(map(str.isalpha, nominative)))]
        # What the lexicon lacks keeps the form that it has in the nominative of the whole phrase.
        forms = [text_of(_tokens([edge])) for edge in edges]
        forms = nominative.split() if len(nominative.split()) == len(written.split()) == len(edges) else forms
        text, sure = "", True
        for edge, form, its_bases in zip(edges, forms, bases, strict=True):
            known = translations_of(edge.items[0]) or self._entry([form, *its_bases])
            word = known[0] if known else Translation(form, not any(map(str.isalpha, form)))
            text, sure = text + word.text + " " * _tokens([edge])[-1].space, sure and word.sure
        return [Translation(text.rstrip(), sure)]


def _tokens(edges: Sequence[_Edge]) -> list[Token]:
    return tokens_in(item for edge in edges for item in edge.items)


def _values(readings: Iterable[Mapping[str, str]], name: str) -> list[str]:
    return list(dict.fromkeys(filter(None, (reading.get(name) for reading in readings))))


def _bases(edge: _Edge) -> list[str]:
    """With the capital that the word has in the text."""
    form = text_of(_tokens([edge]))
    bases = _values(edge.readings, "base") or [form]
    return [base[0].upper() + base[1:] for base in bases] if form[:1].isupper() else bases


def _shared(edges: Sequence[_Edge], name: str, case: str) -> str:
    """The value that the words of a group agree on, or else that of the first. Readings in `case` are preferred."""
    each = [
        _values([reading for reading in edge.readings if reading.get("case") == case], name)
        or _values(edge.readings, name)
        for edge in edges
    ]
    first, *rest = [values for values in each if values] or [[""]]
    return next((value for value in first if all(value in values for values in rest)), first[0])

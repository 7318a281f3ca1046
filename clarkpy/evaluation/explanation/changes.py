"""Tell what a stage did to a stretch by comparing the reading before it and after it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from clarkpy.document.items import Item, Phrase, Token, Unit, phrases_in, text_of
from clarkpy.document.reading import Reading
from clarkpy.evaluation.explanation import spelling
from clarkpy.evaluation.explanation.anchor import Anchor
from clarkpy.evaluation.explanation.results import Change
from clarkpy.evaluation.explanation.searches import overlaps

_Span = tuple[int, int]


@dataclass
class Snapshot:
    """Things are known by the numbers of their characters, counted from the stretch, which survive a new reading."""

    text: str = ""
    context: str = ""
    characters: str = ""
    sentences: dict[_Span, str] = field(default_factory=dict)
    tokens: dict[_Span, str] = field(default_factory=dict)
    #: By the span, and the name of the element: its text, its attributes, and the rule that made it.
    phrases: dict[tuple[_Span, str], tuple[str, dict[str, str], str, str]] = field(default_factory=dict)
    facts: dict[tuple[_Span, Change], None] = field(default_factory=dict)


def units_at(reading: Reading, stretch: _Span) -> list[Unit]:
    return [unit for unit in reading.units() if overlaps(unit, stretch)]


def snapshot(reading: Reading, anchor: Anchor) -> Snapshot:
    stretch, number = anchor.within(reading.source), anchor.characters.number
    units, (first, last) = units_at(reading, stretch), map(number, stretch)

    def span(item: Item) -> _Span:
        tokens: Sequence[Item] = item.tokens() or [item]
        return number(tokens[0].start) - first, number(tokens[-1].end) - first

    asked = [token for unit in units for token in unit.tokens() if overlaps(token, stretch)]
    found = Snapshot(text_of(asked), " ".join(unit.text for unit in units), anchor.characters.text[first:last])
    links = dict(reading.links)
    for unit in units:
        found.sentences |= {span(unit): unit.text} if unit.name else {}
        for _, phrase in phrases_in(unit):
            if overlaps(phrase, stretch):
                attributes = spelling.attributes_of(phrase)
                found.phrases[span(phrase), phrase.name] = phrase.text, attributes, spelling.markup(phrase), phrase.rule
                if (full := links.get(phrase)) is not None:
                    found.facts[span(phrase), Change("attributes", phrase.text, f"refers to [{full.text}]")] = None
        tokens = unit.tokens()
        for at, token in enumerate(tokens):
            if overlaps(token, stretch):
                found.tokens |= {span(token): token.text} if token.name else {}
                found.facts |= {(span(token), Change("attributes", token.text, key)): None for key in _keys(token)}
            for lookup in token.lookups:
                if any(overlaps(one, stretch) for one in tokens[at : at + lookup.length]):
                    said = [*(f"${c}" for c in sorted(lookup.classes)), *(f"{k}={v}" for k, v in lookup.features)]
                    change = Change("lookup", text_of(tokens[at : at + lookup.length]), " ".join(said))
                    found.facts[span(token), change] = None
    return found


def _keys(token: Token) -> list[str]:
    tag = token.tag or (token.label if ";" in token.label and token.label != token.form else "")
    return [f'{name}="{value}"' for name, value in (("tag", tag), ("lemma", token.lemma)) if value]


def between(old: Snapshot, new: Snapshot) -> list[Change]:
    if old.characters != new.characters:
        return [Change("text", new.text, f"was [{old.text}]")]
    changes = [Change("sentence", text, "") for span, text in new.sentences.items() if span not in old.sentences]
    if marked := [text for span, text in new.tokens.items() if span not in old.tokens]:
        changes.append(Change("tokens", " | ".join(marked), ""))
    changes += [change for span, change in new.facts if (span, change) not in old.facts]
    for key, (text, _, markup, rule) in old.phrases.items():
        if key not in new.phrases or new.phrases[key][1].get("type") != old.phrases[key][1].get("type"):
            changes.append(Change("removed", text, markup, rule))
    for key, (text, attributes, markup, rule) in new.phrases.items():
        before = old.phrases[key][1] if key in old.phrases else None
        if before is None or before.get("type") != attributes.get("type"):
            changes.append(Change("added", text, markup, rule))
        elif fresh := spelling.attributes({k: v for k, v in attributes.items() if before.get(k) != v}):
            changes.append(Change("attributes", text, fresh))
    return changes


def state_of(holder: Phrase) -> dict[Phrase, str]:
    """The markup of all that it holds, to tell later what a grammar wrote."""
    return {phrase: spelling.markup(phrase) for _, phrase in phrases_in(holder)}

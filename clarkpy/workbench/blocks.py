"""The blocks of a page, with their tokens and nested phrases, as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from clarkpy.document import marks
from clarkpy.document.items import LONGER, Features, Item, Phrase, Text, Token
from clarkpy.document.rejections import Rejection, letters_of
from clarkpy.workbench.outline import Json, Outline
from clarkpy.workbench.preview import Preview


def label_of(phrase: Phrase) -> str:
    return phrase.type if phrase.name == "np" and phrase.type else phrase.name


def id_of(span: tuple[int, int], label: str) -> str:
    return f"{span[0]}:{span[1]}:{label}"


def rejection_id(position: int, rejection: Rejection) -> str:
    return f"{position}:{len(rejection.letters)}:not:{rejection.kind}"


@dataclass
class Blocks:
    preview: Preview
    outline: Outline
    #: The pointer by which the person's own decisions are known.
    resp: str

    def block(self, text: Text) -> Json:
        speaker = next(filter(None, (node.get("who") for node in text.node.lineage())), "")
        units = [{"sentence": bool(unit.name), "items": self._items(unit.items)} for unit in text.units]
        return {"element": text.node.tag.name, "aside": text.aside, "speaker": speaker.lstrip("#"), "units": units}

    def _items(self, items: Sequence[Item], shown: Sequence[Rejection] = ()) -> list[Json]:
        """A rejection is shown around its text, at the outermost level at which that is a run of items."""
        found, at = [], 0
        while at < len(items):
            waiting = [r for r in self.preview.reading.rejections.before(items[at]) if r not in shown]
            lengths = list(accumulate(len(letters_of([item])) for item in items[at:])) if waiting else []
            for rejection in sorted(waiting, key=lambda r: -len(r.letters)):
                if len(rejection.letters) in lengths:
                    held = items[at : at + lengths.index(len(rejection.letters)) + 1]
                    found.append(self._rejected(rejection, held, shown))
                    at += len(held)
                    break
            else:
                item = items[at]
                found.append(self._token(item) if isinstance(item, Token) else self._phrase(item, shown))
                at += 1
        return found

    def _token(self, token: Token) -> Json:
        start, end = self.preview.positions.span(token)
        keys = {"tag": token.tag, "lemma": token.lemma, "classes": sorted(token.classes - {LONGER})}
        return {"text": token.text, "space": token.space, "start": start, "end": end, **keys}

    def _phrase(self, phrase: Item, shown: Sequence[Rejection]) -> Json:
        assert isinstance(phrase, Phrase)
        span, rule = self.preview.positions.span(phrase), self.preview.rule_of(phrase)
        is_made = bool(phrase.new or phrase.mark or rule)
        origin = "accepted" if self.resp in phrase.get("resp").split() else "cascade" if is_made else "document"
        attributes = {**phrase.attributes, **phrase.added}
        return {
            "id": id_of(span, label_of(phrase)),
            "start": span[0],
            "end": span[1],
            "label": label_of(phrase),
            "name": phrase.name,
            "element": phrase.alias or phrase.name,
            "attributes": {name: value for name, value in attributes.items() if not (rule and name == "source")},
            "features": list(map(_structure, phrase.features)),
            "origin": origin,
            "working": phrase.mark == marks.WORKING,
            "rule": self.outline.rule(rule) if rule else None,
            "items": self._items(phrase.items, shown),
        }

    def _rejected(self, rejection: Rejection, items: Sequence[Item], shown: Sequence[Rejection]) -> Json:
        positions = self.preview.positions
        return {
            "id": rejection_id(positions.at(rejection.node.start), rejection),
            "start": positions.span(items[0])[0],
            "end": positions.span(items[-1])[1],
            "label": rejection.kind.removeprefix("np-"),
            "name": "anchor",
            "element": "anchor",
            "attributes": rejection.node.tag.attributes,
            "features": [],
            "origin": "rejected",
            "working": False,
            "rule": None,
            "items": self._items(items, [*shown, rejection]),
        }


def _structure(features: Features) -> Json:
    values = [[name, value if isinstance(value, str) else _structure(value)] for name, value in features.values]
    return {"type": features.type, "values": values}

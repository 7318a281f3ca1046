"""Take a grammar through the units of one reading, and put its return markup around the matches."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

from clarkpy.document.items import PHRASE, Features, Item, Phrase, Shape, Unit
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.reading import Reading
from clarkpy.document.translations import ENTITY, translations_of
from clarkpy.document.tree import Tree
from clarkpy.document.xpath import XPath
from clarkpy.errors import warn
from clarkpy.notations.inflection import Inflector
from clarkpy.notations.ruleset import Production, Reference
from clarkpy.stages.engine import Engine, Found
from clarkpy.stages.entities import Translator
from clarkpy.stages.outputs import Filler, Sign, references_in
from clarkpy.stages.run import Run, is_name

#: A repeated grammar stops after this many passes over a unit.
MOST_PASSES = 100
_KIND = attrgetter("kind")
_NOTHING_CAPTURED = Filler({}, {})
ENDLESS = f"{{}} still changes the text after {MOST_PASSES} passes, and is stopped"


class _Filled(NamedTuple):
    """What a rule writes: the attributes of its innermost element, and its elements from the inside out."""

    attributes: Mapping[str, str]
    shapes: list[tuple[Shape, Sequence[Features]]]
    #: Whether the feature structures of the elements have still to be filled in.
    has_structures: bool


@dataclass
class Sweep:
    """One grammar at work on one reading."""

    engine: Engine
    run: Run
    reading: Reading
    tree: Tree | None
    inflector: Inflector | None

    def __post_init__(self) -> None:
        self._hides: Callable[[Item], bool] | None = None
        if self.tree is not None and (paths := self.engine.rules.hidden_paths):
            hidden = {self.tree.nodes[element] for path in paths for element in path.select_elements(self.tree)}
            self._hides = lambda item: not hidden.isdisjoint(item.nodes)
        #: By the identity of a rule: its references, and its attributes and elements by the values of those.
        self._filled: dict[int, tuple[list[Reference], dict[tuple[str, ...], _Filled]]] = {}
        #: By the identity of a rule that has matched: the one element that it always writes, if no one looks on.
        self._fixed: dict[int, Shape] = {}
        likenesses = self.engine.likenesses
        is_seen_again = likenesses.grammars > 1 or self.engine.rules.repeats
        self._sights = self.run.sights_of(self.reading, likenesses.edition) if is_seen_again else None
        self._absorbs = self.engine.rules.absorbs is not None
        self._is_careful = bool(self.run.finished) or self.engine.rules.repeats

    def _evaluate(self, path: XPath, item: Item) -> list[str]:
        return path.strings(self.tree, self.tree.elements[item.nodes[0]]) if self.tree and item.nodes else []

    def apply(self, targets: list[tuple[Unit, Phrase]], passes: int) -> None:
        engine, rules = self.engine, self.engine.rules
        find, evaluate, hides, sights = engine.find, self._evaluate, self._hides, self._sights
        is_plain = self.run.witness is None and not rules.reads_absorbed
        write = self._set if rules.sets else self._mark
        for unit, holder in targets:
            left = passes
            while True:
                matches = find(holder.items, evaluate, hides, sights) if is_plain else self._find(holder, holder.items)
                if engine.exhausted:
                    message = f"rules with variables in {rules.file} need too much work here, and are cut short"
                    warn(message, self.reading.source.place(holder.start))
                if not (matches and write(unit, holder, matches)) or passes == 1:
                    break
                if not (left := left - 1):
                    warn(ENDLESS.format(rules.file), self.reading.source.place(holder.start))
                    break

    def _mark(self, unit: Unit, holder: Phrase, matches: list[Found]) -> bool:
        """Put the matches in their elements, and tell whether the items have changed."""
        old, items, at = holder.items, [], 0
        translates, is_wary = self.engine.words is not None, self._is_careful or self._absorbs
        fixed, enclose, wraps_all = self._fixed, self.reading.enclose, not translates
        for start, end, production, filler in matches:
            if translates:
                items += old[at:start]
                items += self._translate(unit, holder, start, end, production, filler)
                at = end
                continue
            inner = old[start:end]
            shape = fixed.get(id(production)) if filler is None else None
            # Tokens that are only a part of their holder hold nothing to absorb, and no element doubles them.
            if shape is not None and not (is_wary and (end - start == len(old) or PHRASE in map(_KIND, inner))):
                phrase = enclose(unit, inner, shape)
            else:
                phrase = self._wrap(unit, holder, inner, production, filler)
            if phrase is not None:
                items += old[at:start]
                items.append(phrase)
                at = end
            else:
                wraps_all = False
        if at:
            items += old[at:]
            holder.items = items
            if self._sights and (sight := self._sights.pop(id(old), None)) and wraps_all and not sight[3]:
                self._sights[id(items)] = items, sight[1], sight[2], matches
        return bool(at)

    def _search(self, holder: Phrase, items: list[Item]) -> list[Found]:
        if self.run.witness is not None:
            self.run.witness.searching(
                self.reading, holder, lambda engine: engine.scene(items, self._evaluate, self._hides), self.engine
            )
        return self.engine.find(items, self._evaluate, self._hides, self._sights)

    def _find(self, holder: Phrase, items: list[Item]) -> list[Found]:
        """Where the rules read the content of the phrases that they absorb, a match holds all of one or none of it."""
        opened = self._absorbed(items) if self.engine.rules.reads_absorbed else ()
        if not opened:
            return self._search(holder, items)
        flat: list[Item] = []
        boundaries = {0: 0}
        for index, item in enumerate(items, 1):
            flat += item.items if isinstance(item, Phrase) and item in opened else [item]
            boundaries[len(flat)] = index
        found: list[Found] = []
        for start, end, production, sign in self._search(holder, flat):
            if start in boundaries and end in boundaries and isinstance(sign, Sign):
                start, end = boundaries[start], boundaries[end]
                found.append((start, end, production, sign._replace(start=0, end=end - start)))
        return found

    def _set(self, unit: Unit, holder: Phrase, matches: list[Found]) -> bool:
        """The first value of an attribute stands. A cascade leaves the phrases of a document's editors alone."""
        for start, end, production, filler in matches:
            if self.run.observe is not None:
                self.run.observe(production, holder.items[start:end])
            if holder.new or holder.mark or not self.run.finished:
                assert not isinstance(filler, Sign)
                offered = self._fill(production, filler).attributes
                if fresh := {name: value for name, value in offered.items() if not holder.get(name)}:
                    self.reading.set_attributes(unit, holder, fresh)
        return False

    def _fill(self, production: Production, filler: Filler | None) -> _Filled:
        if (known := self._filled.get(id(production))) is None:
            known = self._filled[id(production)] = references_in(production.output), {}
        key = tuple(map(filler.value, known[0])) if filler else ()
        if (filled := known[1].get(key)) is None:
            wrappers = production.output.wrappers
            attributes = list(map((filler or _NOTHING_CAPTURED).attributes, wrappers))
            shapes = [self.run.shape(w.name, own, production.name) for w, own in zip(wrappers, attributes, strict=True)]
            filled = known[1][key] = _Filled(
                attributes[0] if wrappers else {},
                [(shape, ()) for shape in shapes],
                any(w.structures for w in wrappers),
            )
        return filled

    def _wrap(
        self, unit: Unit, holder: Phrase, items: list[Item], production: Production, filler: Filler | Sign | None
    ) -> Phrase | None:
        if self.run.observe is not None:
            self.run.observe(production, items)
        if isinstance(filler, Sign):
            return self._sign(unit, holder, items, production, filler) if filler.name else None
        if production.output.rewriting:
            if phrase := self.reading.enclose(unit, items, Shape("", {})):
                phrase.rewriting = (filler or _NOTHING_CAPTURED).rewriting(production.output)
            return phrase
        _, shapes, has_structures = self._fill(production, filler)
        if has_structures:
            shapes = [
                (shape, list(map((filler or _NOTHING_CAPTURED).features, wrapper.structures)))
                for (shape, _), wrapper in zip(shapes, production.output.wrappers, strict=True)
            ]
        elif filler is None and len(shapes) == 1 and self.run.observe is None:
            self._fixed[id(production)] = shapes[0][0]
        return self._enclose(unit, holder, items, shapes)

    def _translate(
        self, unit: Unit, holder: Phrase, start: int, end: int, production: Production, filler: Filler | Sign | None
    ) -> list[Item]:
        """The items of a `.nert` rule's match, with its entities in place."""
        items, transfer, words = holder.items[start:end], self.engine.rules.transfer, self.engine.words
        assert isinstance(filler, Filler) and transfer and words
        if self.run.observe is not None:
            self.run.observe(production, items)
        before = next(reversed(holder.items[start - 1].tokens()), None) if start else None
        standing = {item: item for item in items}
        for marking in Translator(transfer, self.inflector, words, production, filler.captures, before).markings():
            first, last = items.index(standing[marking.first]), items.index(standing[marking.last]) + 1
            shape = self.run.shape(marking.name, marking.attributes, production.name)
            if phrase := self._entity(unit, holder, items[first:last], shape, marking.features):
                held = set(items[first:last])
                standing = {item: phrase if now in held else now for item, now in standing.items()}
                items = [*items[:first], phrase, *items[last:]]
        return items

    def _entity(self, unit: Unit, holder: Phrase, items: list[Item], shape: Shape, features: Features) -> Phrase | None:
        """An entity takes the place of a like phrase that the cascade made and has not translated."""
        old, like = items[0], (shape.name, shape.attributes.get("type", ""))
        is_own = len(items) == 1 and bool(old.mark) and not translations_of(old)
        if not (is_own and isinstance(old, Phrase) and (old.name, old.type) == like):
            return self._enclose(unit, holder, items, [(shape, [features] if features.values else [])])
        attributes = {name: value for name, value in old.attributes.items() if name != "resp"} | dict(shape.attributes)
        structures = [*(fs for fs in old.features if fs.type != ENTITY), features]
        if old.new:
            old.attributes, old.features, old.rule = attributes, structures, shape.rule
            return old
        if phrase := self.reading.enclose(unit, items, replace(shape, attributes=attributes)):
            phrase.features = structures
            absorb(self.reading, phrase, [old])
        return phrase

    def _sign(self, unit: Unit, holder: Phrase, items: list[Item], production: Production, sign: Sign) -> Phrase | None:
        """A match that is longer than its name is a weak phrase around it."""
        shape = self.run.shape(sign.name, sign.attributes, production.name)
        name = self._enclose(unit, holder, items[sign.start : sign.end], [(shape, sign.features)])
        if name is None or sign.end - sign.start == len(items):
            return name
        weak = self.run.shape("np", {"type": "weak"}, production.name)
        return self.reading.enclose(unit, [*items[: sign.start], name, *items[sign.end :]], weak)

    def _enclose(
        self, unit: Unit, holder: Phrase, items: list[Item], shapes: list[tuple[Shape, Sequence[Features]]]
    ) -> Phrase | None:
        phrase = None
        absorbed: Sequence[Phrase] = self._absorbed(items) if self._absorbs else ()
        for shape, features in shapes:
            if self._is_careful and phrase is None:
                kept = [item for item in items if item not in absorbed] if absorbed else items
                if self._is_redundant(holder, kept, len(items), shape):
                    return None
            phrase = self.reading.enclose(unit, items, shape)
            if phrase is None:
                return None
            if features:
                phrase.features = features
            if absorbed:
                absorb(self.reading, phrase, absorbed)
                absorbed = ()
            items = [phrase]
        return phrase

    def _absorbed(self, items: list[Item]) -> list[Phrase]:
        if PHRASE not in map(_KIND, items):
            return []
        own = [item for item in items if isinstance(item, Phrase) and (item.mark or item.new)]
        return list(compress(own, self.engine.passing(own, self.engine.rules.absorbs)))

    def _is_redundant(self, holder: Phrase, kept: list[Item], length: int, shape: Shape) -> bool:
        """A cascade wraps no name again, and neither it nor a repeated grammar doubles an element."""
        name, kind = shape.name, shape.attributes.get("type", "")
        if kind in NAME_TYPES and name == "np" and self.run.finished:
            names = [item for item in kept if is_name(item)]
            if (names and length == 1) or any(item.label == kind and not item.mark for item in names):
                return True
        inner = kept[0] if len(kept) == length == 1 else None
        while isinstance(inner, Phrase):
            if inner.name == name and inner.type == kind:
                return True
            inner = inner.items[0] if len(inner.items) == 1 else None
        return length == len(holder.items) and holder.name == name and holder.type == kind


def absorb(reading: Reading, phrase: Phrase, inner: Sequence[Phrase]) -> None:
    """Let a new phrase take the place of some that it holds, also as the target of links."""
    phrase.items = [
        kept
        for item in phrase.items
        for kept in (reading.unwrap(item) if item in inner else (item,))  # type: ignore[arg-type]
    ]
    if known := next(filter(None, (old.get("xml:id") for old in inner)), None):
        phrase.attributes = {**phrase.attributes, "xml:id": known}
    if reading.links:
        reading.successors.update(dict.fromkeys(inner, phrase))
    phrase.relabel()

"""Turn what stages changed in a reading into insertions in the source."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from clarkpy.document import marks, structures
from clarkpy.document.identifiers import Identifiers
from clarkpy.document.items import Features, Item, Phrase, Piece, Text, Unit, phrases_in
from clarkpy.document.outline import Node
from clarkpy.document.placing import place, place_token
from clarkpy.document.reading import Reading
from clarkpy.document.source import Splice
from clarkpy.document.tags import REPLACING, change_attributes, remove, spell_attributes
from clarkpy.errors import warn

ID = "xml:id"
_WRITTEN_LAST = re.compile(r'(?= (?:xml:id="ck-|corresp="|resp="))(?=.* resp=")', re.S)
_TOKEN_TAG = re.compile(r"<(?:[\w.-]+:)?(?:w|pc)[\s/>]")


def splices(reading: Reading, counts: Counter[str]) -> list[Splice]:
    """All the changes. `counts` gains the elements that were added."""
    writer = _Writer(reading, counts)
    writer.resolve_links()
    for text in reading.texts:
        for unit in text.units:
            if unit.changed:
                writer.unit(text, unit)
    return writer.finish()


def counted_as(name: str, phrase: Phrase) -> str:
    return name if name != "np" or not phrase.type else f"np {phrase.type}"


class _Writer:
    """A tag's rank is its depth among the new elements, negative for an end tag, so that sorting nests them."""

    def __init__(self, reading: Reading, counts: Counter[str]) -> None:
        self._reading = reading
        self._counts = counts
        self._splices: list[Splice] = list(reading.removals)
        self._ids = Identifiers(reading.source, reading.profile)
        self._token_tags: dict[tuple[object, ...], tuple[str, str]] = {}
        #: What is counted, the start tag and the end tag of the phrases that are in one piece and hold no `fs`.
        self._phrase_tags: dict[tuple[object, ...], tuple[str, str, str]] = {}
        self._block_pointers: dict[Node, dict[str, None]] = {}
        self._bare_tokens = False

    def resolve_links(self) -> None:
        reading = self._reading
        units = {phrase: unit for unit in reading.units() for _, phrase in phrases_in(unit)} if reading.links else {}
        for phrase, target in reading.links:
            while target in reading.successors:
                target = reading.successors[target]
            if phrase in units and target in units and phrase is not target:
                if not target.get(ID):
                    reading.set_attributes(units[target], target, {ID: self._ids.fresh(target.start)})
                reading.set_attributes(units[phrase], phrase, {"corresp": "#" + target.get(ID)})

    def finish(self) -> list[Splice]:
        for node, pointers in self._block_pointers.items():
            self._splices += change_attributes(node, {}, " ".join(pointers))
        # A token's lookups make one splice, so that sorting keeps the order of its analyses.
        lookups: dict[int, str] = {}
        for token, lookup in self._reading.looked_up:
            if not token.cut_before:
                start, _, home = token.pieces[0]
                lookups[start] = lookups.get(start, "") + structures.spell_lookup(lookup, home.tag.prefix)
        # Inside the phrases that start with the token, and before the token's own tag.
        self._splices += [(start, _LOOKUP, start, spelled) for start, spelled in lookups.items()]
        return self._splices

    def unit(self, text: Text, unit: Unit) -> None:
        pointers = list(unit.pointers)
        self._bare_tokens = (unit.has_new_tokens or unit.new) and bool(unit.name) and self._added_every_token(unit)
        if self._bare_tokens:
            pointers.insert(0, marks.TOKENS)
            for node in _marked_tokens(unit):
                self._splices += change_attributes(node, {"resp": None})
        self._items(unit.items, 2)
        if unit.new:
            self._phrase(unit, 1, pointers)
        elif unit.nodes and (pointers or unit.added):
            for node in unit.nodes if self._bare_tokens else unit.nodes[:1]:
                self._extend(unit, node, pointers)
        elif unit.nodes:
            return
        elif fresh := [pointer for pointer in pointers if pointer not in text.node.get("resp").split()]:
            self._block_pointers.setdefault(text.node, {}).update(dict.fromkeys(fresh))

    def _added_every_token(self, unit: Unit) -> bool:
        """Tokens that are not read, in a deletion or a note, count too: `strip` could not tell them from ours."""
        tokens = unit.tokens()
        earlier = _marked_tokens(unit)
        if not (earlier or any(token.new and token.mark for token in tokens)):
            return False
        # The sentence may come to hold the whole of any inline element that it starts or ends in.
        edges = (*tokens[0].pieces[0][2].lineage(), *tokens[-1].pieces[-1][2].lineage())
        inline = [node for node in edges if node in self._reading.extents]
        start, end = min([unit.start, *(n.start for n in inline)]), max([unit.end, *(n.end for n in inline)])
        return len(_TOKEN_TAG.findall(self._reading.source.text, start, end)) == len(earlier)

    def _items(self, items: list[Item], depth: int) -> None:
        for item in items:
            if isinstance(item, Phrase):
                self._items(item.items, depth + 1)
                if item.new:
                    self._phrase(item, depth, [])
                elif item.has_new_features:
                    self._replace_features(item)
            elif item.new:
                self._token(item)
            if item.added:
                self._extend(item, item.nodes[0], [])

    def _replace_features(self, phrase: Phrase) -> None:
        last = phrase.nodes[-1]
        own = [c for c in last.children if c.tag.name == "fs" and c.get("type") != structures.LOOKUP]
        if any(child.get("resp") != phrase.mark for child in own):
            # A person has had a hand in them.
            return
        spelled = "".join([structures.spell(fs, last.tag.prefix, phrase.mark) for fs in phrase.features])
        self._splices += [splice for child in own for splice in remove(child)]
        self._splices.append((last.close, 0, last.close, spelled))

    def _token(self, token: Item) -> None:
        mark = "" if self._bare_tokens else token.mark
        self._counts[token.name] += 1
        if token.home is None:
            if not (pieces := place_token(token.name, token.scattered, self._reading)):
                self._counts[token.name] -= 1
                return
            token.occupy(pieces)
        if (home := token.home) is None:
            self._write(token.name, dict(token.attributes), [mark], token.scattered, _TOKEN, "")
            return
        key = (token.name, mark, home.tag, *token.attributes.items())
        tags = self._token_tags.get(key)
        if tags is None:
            name = home.tag.prefix + token.name
            attributes = _with_marks(token.attributes, [mark], bool(token.mark))
            tags = self._token_tags[key] = f"<{name}{spell_attributes(attributes)}>", f"</{name}>"
        self._splices += ((token.start, _TOKEN, token.start, tags[0]), (token.end, -_TOKEN, token.end, tags[1]))

    def _phrase(self, phrase: Phrase, depth: int, pointers: list[str]) -> None:
        first, last, key = phrase.items[0], phrase.items[-1], None
        home = first.home
        is_simple = home is last.home and (first is last or home not in self._reading.rough)
        if is_simple and home is not None:
            phrase.start = start = first.start
            phrase.end = end = last.end
            phrase.home = home
            # The phrases of one rule share their attributes, and so can share their tags.
            key = id(phrase.attributes), phrase.name, phrase.alias, phrase.mark, home.tag.prefix, *pointers
            if not phrase.features and (tags := self._phrase_tags.get(key)):
                self._counts[tags[0]] += 1
                self._splices += ((start, depth, start, tags[1]), (end, -depth, end, tags[2]))
                return
        name, attributes, features = self._markup(phrase)
        if key is None:
            phrase.occupy(place(name, [piece for item in phrase.items for piece in item.pieces], self._reading))
        if phrase.rewriting:
            self._rewrite(phrase, depth)
            return
        counted = counted_as(name, phrase)
        self._counts[counted] += 1
        prefix = phrase.pieces[-1][2].tag.prefix
        tail = "".join([structures.spell(fs, prefix, phrase.mark) for fs in features])
        self._write(name, attributes, [phrase.mark, *pointers], phrase.pieces, depth, tail)
        if key is not None and not features:
            self._phrase_tags[key] = counted, self._splices[-2][3], self._splices[-1][3]

    def _markup(self, phrase: Phrase) -> tuple[str, Mapping[str, str], Sequence[Features]]:
        if phrase.mark == marks.WORKING and self._reading.source.is_tei:
            kept = Features(structures.ATTRIBUTES, list(phrase.attributes.items()))
            return "seg", {"type": phrase.name}, [kept, *phrase.features]
        if phrase.mapped:
            return *self._reading.view.markup.write(phrase.name, phrase.attributes), phrase.features
        if phrase.written is not None:
            return phrase.alias, phrase.written, phrase.features
        return phrase.name, phrase.attributes, phrase.features

    def _write(
        self,
        name: str,
        attributes: Mapping[str, str],
        pointers: list[str],
        pieces: Sequence[Piece],
        rank: int,
        tail: str,
    ) -> None:
        each = [attributes]
        if len(pieces) > 1:
            shared = {key: value for key, value in attributes.items() if key in _ON_EVERY_PIECE}
            first, *later = self._links(name, attributes, len(pieces), pieces[0][0])
            each = [{**attributes, **first}, *(shared | links for links in later)]
        for index, (start, end, home) in enumerate(pieces):
            qualified = home.tag.prefix + name
            spelled = spell_attributes(_with_marks(each[index], pointers, bool(pointers[0])))
            closing = f"{tail if index == len(pieces) - 1 else ''}</{qualified}>"
            self._splices += ((start, rank, start, f"<{qualified}{spelled}>"), (end, -rank, end, closing))

    def _links(self, name: str, attributes: Mapping[str, str], count: int, start: int) -> list[dict[str, str]]:
        """The attributes that link the pieces of one element."""
        if name in self._reading.profile.part:
            return [{"part": part} for part in "I" + "M" * (count - 2) + "F"]
        ids = [attributes.get(ID) or self._ids.fresh(start), *(self._ids.fresh(start) for _ in range(count - 1))]
        links = [{ID: own} for own in ids]
        for index in range(count - 1):
            links[index]["next"], links[index + 1]["prev"] = "#" + ids[index + 1], "#" + ids[index]
        return links

    def _rewrite(self, phrase: Phrase, depth: int) -> None:
        source, parts = self._reading.source, list(phrase.rewriting)
        if phrase.home is None:
            warn("a match is skipped: it crosses markup, and its rule rewrites the text", source.place(phrase.start))
            return
        self._counts["rewritten"] += 1
        prefix = phrase.home.tag.prefix
        parts = [part and re.sub(r"<(/?)", rf"<\1{prefix}", part) for part in parts]
        start, end = phrase.start, phrase.end
        if parts.count(None) == 1:
            at = parts.index(None)
            before, after = "".join(filter(None, parts[:at])), "".join(filter(None, parts[at:]))
            self._splices += ((start, depth, start, before), (end, -depth, end, after))
        else:
            match = source.text[start:end]
            self._splices.append((start, REPLACING, end, "".join(match if part is None else part for part in parts)))

    def _extend(self, item: Item, node: Node, pointers: list[str]) -> None:
        """Add attributes and pointers to an element of the source."""
        added: Mapping[str, str] = item.added if node is item.nodes[0] else {}
        if isinstance(item, Phrase) and item.mapped:
            added = self._reading.view.markup.write_attributes(item.name, item.attributes, added)
        if not item.mark:
            added = {name: value for name, value in added.items() if name not in node.tag.attributes}
        present = node.get("resp").split()
        wanted = [*(_attribute_marks(added) if item.mark else map(marks.of_attribute, added)), *pointers]
        if item.mark and (last := _WRITTEN_LAST.search(node.tag.source)):
            # Before links and `resp`, where they would stand had the element been written with them.
            at = last.start() if added.keys() - {ID, "corresp"} else node.tag.source.find(' resp="')
            fresh = {name: value for name, value in added.items() if name not in node.tag.attributes}
            added = {name: value for name, value in added.items() if name not in fresh}
            self._splices.append((node.start + 1 + at, 0, node.start + 1 + at, spell_attributes(fresh)))
        self._splices += change_attributes(node, added, " ".join(p for p in wanted if p not in present))


_TOKEN, _LOOKUP = REPLACING - 1, REPLACING - 2
_ON_EVERY_PIECE = frozenset({"type", "subtype"})


def _marked_tokens(unit: Unit) -> list[Node]:
    """The tokens that a cascade wrote before their sentence, whose mark can now stand for theirs."""
    if unit.has_new_tokens or not unit.mark:
        return []
    nodes = (node for token in unit.tokens() if not _attribute_marks(token.added) for node in token.nodes)
    return [node for node in nodes if node.get("resp") == marks.ADDED and _TOKEN_TAG.match(f"<{node.tag.name} ")]


def _attribute_marks(attributes: Mapping[str, str]) -> list[str]:
    """Marks for the attributes of our own element that `strip` would take for a person's."""
    return [
        marks.of_attribute(name)
        for name, value in attributes.items()
        if name not in marks.USUAL_ATTRIBUTES and not (name == ID and marks.GENERATED_ID.fullmatch(value))
    ]


def _with_marks(attributes: Mapping[str, str], pointers: list[str], marked: bool) -> Mapping[str, str]:
    if not marked:
        return attributes
    own = [f"{marks.ADDED}.resp"] if "resp" in attributes else []
    resp = " ".join(filter(None, [attributes.get("resp"), *pointers, *_attribute_marks(attributes), *own]))
    return {**attributes, "resp": resp} if resp else attributes

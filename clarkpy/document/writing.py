"""Turn what stages changed in a reading into insertions in the source."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from clarkpy.document import marks, structures
from clarkpy.document.identifiers import Identifiers
from clarkpy.document.items import Item, Phrase, Piece, Text, Unit
from clarkpy.document.new_tags import ID, NewTags, TokenTags, attribute_marks, counted_as, spell_features, with_marks
from clarkpy.document.outline import Node
from clarkpy.document.placing import place, place_token
from clarkpy.document.reading import Reading
from clarkpy.document.source import Splice
from clarkpy.document.tags import REPLACING, change_attributes, remove, spell_attributes
from clarkpy.errors import warn

_WRITTEN_LAST = re.compile(r'(?= (?:xml:id="ck-|corresp="|resp="))(?=.* resp=")', re.S)
_TOKEN_TAG = re.compile(r"<(?:[\w.-]+:)?(?:w|pc)[\s/>]")


def splices(reading: Reading, counts: Counter[str]) -> list[Splice]:
    """All the changes. `counts` gains the elements that were added."""
    writer = _Writer(reading)
    writer.resolve_links()
    for text in reading.texts:
        for unit in text.units:
            if unit.changed:
                writer.unit(text, unit)
    counts.update(writer.added)
    return writer.finish()


class _Writer:
    """A tag's rank is its depth among the new elements, negative for an end tag, so that sorting nests them."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._text = reading.source.text
        #: What each new element is counted as.
        self.added: list[str] = []
        self._splices: list[Splice] = list(reading.removals)
        self._ids = Identifiers(reading.source, reading.profile)
        self._tags = NewTags(reading)
        self._block_pointers: dict[Node, dict[str, None]] = {}
        self._bare_tokens = False

    def resolve_links(self) -> None:
        reading = self._reading
        units: dict[Item, Unit] = {}
        for unit in reading.units() if reading.links else ():
            holders: list[Phrase] = [unit]
            for holder in holders:
                for item in holder.items:
                    if isinstance(item, Phrase):
                        holders.append(item)
                        units[item] = unit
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
        pointers = unit.pointers
        self._bare_tokens = (unit.has_new_tokens or unit.new) and bool(unit.name) and self._added_every_token(unit)
        if self._bare_tokens:
            pointers = marks.TOKENS, *pointers
            for node in _marked_tokens(unit):
                self._splices += change_attributes(node, {"resp": None})
        is_written = unit.has_new_tokens and self._bare_text(unit, pointers)
        if not is_written:
            self._items(unit.items, 2)
        if unit.new:
            if not is_written:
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
        start, end = unit.start, unit.end
        if extents := self._reading.extents:
            # The sentence may come to hold the whole of any inline element that it starts or ends in.
            edges = (*tokens[0].pieces[0][2].lineage(), *tokens[-1].pieces[-1][2].lineage())
            inline = [node for node in edges if node in extents]
            start, end = min([start, *(n.start for n in inline)]), max([end, *(n.end for n in inline)])
        return len(_TOKEN_TAG.findall(self._text, start, end)) == len(earlier)

    def _bare_text(self, unit: Unit, pointers: Sequence[str]) -> bool:
        """Write a unit that holds no markup yet as one splice. Nothing in it needs placing or sorting."""
        tokens = unit.tokens()
        if not tokens or self._reading.looked_up or self._text.find("<", tokens[0].start, tokens[-1].end) >= 0:
            return False
        start, prefix, counted = tokens[0].start, tokens[0].pieces[0][2].tag.prefix, len(self.added)
        parts = [""]
        end = self._spell(unit.items, start, "", self._tags.of_tokens(prefix, self._bare_tokens), parts)
        if end < 0:
            del self.added[counted:]
            return False
        if unit.new:
            name, parts[0], closing = self._tags.of_phrase(unit, prefix, pointers)
            parts.append(closing)
            self.added.append(name)
        self._splices.append((start, 1, end, "".join(parts)))
        return True

    def _spell(self, items: list[Item], at: int, opening: str, tags: TokenTags, parts: list[str]) -> int:
        """Add the source from `at` with these items' tags in it. `opening` goes right before the first item.

        Give the offset that is reached, or -1 if an item takes more than two tags.
        """
        text, added = self._text, self.added
        for item in items:
            if not item.new:
                return -1
            if isinstance(item, Phrase):
                if item.rewriting:
                    return -1
                name, before, after = self._tags.of_phrase(item, tags.prefix)
                if (at := self._spell(item.items, at, opening + before, tags, parts)) < 0:
                    return -1
                parts.append(after)
            else:
                name, before, after = tags.of(item)
                start, end = item.start, item.end
                parts.append(f"{text[at:start]}{opening}{before}{text[start:end]}{after}")
                at = end
            added.append(name)
            opening = ""
        return at

    def _items(self, items: list[Item], depth: int) -> None:
        for item in items:
            if isinstance(item, Phrase):
                self._items(item.items, depth + 1)
                if item.new:
                    self._phrase(item, depth, ())
                elif item.has_new_features:
                    self._replace_features(item)
            elif item.new:
                self._token(item)
            if item.added:
                self._extend(item, item.nodes[0], ())

    def _replace_features(self, phrase: Phrase) -> None:
        last = phrase.nodes[-1]
        own = [c for c in last.children if c.tag.name == "fs" and c.get("type") != structures.LOOKUP]
        if any(child.get("resp") != phrase.mark for child in own):
            # A person has had a hand in them.
            return
        spelled = spell_features(phrase.features, last.tag.prefix, phrase.mark)
        self._splices += [splice for child in own for splice in remove(child)]
        self._splices.append((last.close, 0, last.close, spelled))

    def _token(self, token: Item) -> None:
        if token.home is None:
            if not (pieces := place_token(token.name, token.scattered, self._reading)):
                return
            token.occupy(pieces)
        self.added.append(token.name)
        if token.home is None:
            mark = "" if self._bare_tokens else token.mark
            self._write(token.name, token.attributes, [mark], token.scattered, _TOKEN, "")
            return
        _, before, after = self._tags.of_tokens(token.home.tag.prefix, self._bare_tokens).of(token)
        self._splices += ((token.start, _TOKEN, token.start, before), (token.end, -_TOKEN, token.end, after))

    def _phrase(self, phrase: Phrase, depth: int, pointers: Sequence[str]) -> None:
        first, last = phrase.items[0], phrase.items[-1]
        home = first.home
        if home is not None and home is last.home and (first is last or home not in self._reading.rough):
            phrase.start, phrase.end, phrase.home = first.start, last.end, home
        else:
            pieces = [piece for item in phrase.items for piece in item.pieces]
            phrase.occupy(place(self._tags.markup(phrase)[0], pieces, self._reading))
        if phrase.rewriting:
            self._rewrite(phrase, depth)
        elif phrase.home is not None:
            counted, before, after = self._tags.of_phrase(phrase, phrase.home.tag.prefix, pointers)
            self.added.append(counted)
            start, end = phrase.start, phrase.end
            self._splices += ((start, depth, start, before), (end, -depth, end, after))
        else:
            name, attributes, features = self._tags.markup(phrase)
            self.added.append(counted_as(name, phrase))
            tail = spell_features(features, phrase.scattered[-1][2].tag.prefix, phrase.mark)
            self._write(name, attributes, [phrase.mark, *pointers], phrase.scattered, depth, tail)

    def _write(
        self,
        name: str,
        attributes: Mapping[str, str],
        pointers: list[str],
        pieces: Sequence[Piece],
        rank: int,
        tail: str,
    ) -> None:
        """An element in several pieces."""
        shared = {key: value for key, value in attributes.items() if key in _ON_EVERY_PIECE}
        first, *later = self._links(name, attributes, len(pieces), pieces[0][0])
        each = [{**attributes, **first}, *(shared | links for links in later)]
        for index, (start, end, home) in enumerate(pieces):
            qualified = home.tag.prefix + name
            spelled = spell_attributes(with_marks(each[index], pointers, bool(pointers[0])))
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
        self.added.append("rewritten")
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

    def _extend(self, item: Item, node: Node, pointers: Sequence[str]) -> None:
        """Add attributes and pointers to an element of the source."""
        added: Mapping[str, str] = item.added if node is item.nodes[0] else {}
        if isinstance(item, Phrase) and item.mapped:
            added = self._reading.view.markup.write_attributes(item.name, item.attributes, added)
        if not item.mark:
            added = {name: value for name, value in added.items() if name not in node.tag.attributes}
        present = node.get("resp").split()
        wanted = [*(attribute_marks(added) if item.mark else map(marks.of_attribute, added)), *pointers]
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
    nodes = (node for token in unit.tokens() if not attribute_marks(token.added) for node in token.nodes)
    return [node for node in nodes if node.get("resp") == marks.ADDED and _TOKEN_TAG.match(f"<{node.tag.name} ")]

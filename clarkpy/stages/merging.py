"""Carry what one cascade added to a copy of a document over into the document, beside the work of others."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate

from clarkpy.document import marks
from clarkpy.document.items import Item, Lookup, Phrase, Shape, Text, Token, Unit, phrases_in
from clarkpy.document.new_tags import counted_as
from clarkpy.document.reading import Reading
from clarkpy.errors import DocumentError, Place
from clarkpy.stages.run import Run, is_name
from clarkpy.stages.sweep import absorb

_ID, _LINK = "xml:id", "corresp"
#: What the writer spells anew for each element.
_BOOKKEEPING = ("resp", "part", "next", "prev")
#: What a later branch cannot add to an earlier one's finding.
_OWN = ("cert", "source", _ID)
#: A phrase's span, element, type and confidence, and whether it is the cascade's.
_Signature = tuple[int, int, str, str, str, bool]


class _Layout:
    """Where items stand in a text, counted in characters that are no spaces, which no markup changes."""

    def __init__(self, text: Text) -> None:
        self.units = text.units
        self.tokens: dict[Token, tuple[int, int]] = {}
        self.unit_at: dict[int, Unit] = {}
        pieces, offset = [], 0
        for unit in text.units:
            for token in unit.tokens():
                pieces.append(token.text.replace(" ", ""))
                self.unit_at[offset] = unit
                self.tokens[token] = offset, (offset := offset + len(pieces[-1]))
        self.text = "".join(pieces)

    def span(self, item: Item) -> tuple[int, int]:
        tokens = item.tokens()
        return (self.tokens[tokens[0]][0], self.tokens[tokens[-1]][1]) if tokens else (-1, -1)

    def signature(self, phrase: Phrase) -> _Signature:
        return *self.span(phrase), phrase.name, phrase.type, phrase.get("cert"), bool(phrase.mark)

    def phrases(self) -> Iterator[Phrase]:
        """Outer ones first."""
        return (phrase for unit in self.units for _, phrase in phrases_in(unit) if phrase.tokens())


class Lookups:
    """Settles a run's document, and holds its lookups meanwhile: they would cost more to write than all else."""

    def __init__(self, run: Run) -> None:
        #: Each with the place of its token, counted as in a `_Layout`.
        self._held: list[tuple[int, Lookup]] = []
        reading = run.reading()
        pending, reading.looked_up = reading.looked_up, []
        # A paused document has to hold them anyway, and one with no other change would not be read anew.
        if run.pauses or not reading.changed:
            reading.looked_up = pending
        elif pending:
            tokens, places = _places(reading)
            place_of = dict(zip(tokens, places, strict=False))
            self._held = [(place_of[token], lookup) for token, lookup in pending if not token.cut_before]
        run.draft.settle()

    def give(self, run: Run) -> None:
        """To a run over the same text."""
        if self._held:
            tokens, places = _places(reading := run.reading())
            for place, lookup in self._held:
                if (at := bisect_left(places, place)) < len(tokens):
                    reading.look_up(tokens[at], lookup)


def _places(reading: Reading) -> tuple[list[Token], list[int]]:
    tokens = [token for unit in reading.units() for token in unit.tokens()]
    return tokens, list(accumulate([len(token.text.replace(" ", "")) for token in tokens], initial=0))


class Merger:
    """Make it before the first branch runs, so that it knows the input."""

    def __init__(self, run: Run, stage: str) -> None:
        self._run, self._stage = run, stage
        layouts = map(_Layout, run.texts(run.reading()))
        self._given = [(layout.text, set(map(layout.signature, layout.phrases()))) for layout in layouts]

    def merge(self, branch: Run) -> None:
        run = self._run
        for each in (run, branch):
            Lookups(each).give(each)
        ours, theirs = ([_Layout(text) for text in each.texts(each.reading())] for each in (run, branch))
        texts = [text for text, _ in self._given]
        if any([layout.text for layout in layouts] != texts for layouts in (ours, theirs)):
            message = f"a branch of the stage {self._stage} changes the text, so the results cannot be merged"
            raise DocumentError(message, Place(run.draft.name), "Rewrite the text before or after that stage.")
        merge = _Merge(run.reading(), run.draft.counts)
        for own, other, (_, given) in zip(ours, theirs, self._given, strict=True):
            merge.text(own, other, given)
        merge.link()


@dataclass
class _Merge:
    reading: Reading
    counts: Counter[str]
    #: For each phrase of the branch, ours that stands for it.
    counterparts: dict[Phrase, Phrase] = field(default_factory=dict)
    #: The ids of the phrases that gave way, which the branch has handed to their successors.
    freed: set[str] = field(default_factory=set)

    def text(self, own: _Layout, other: _Layout, given: set[_Signature]) -> None:
        self._tokens(own, other)
        if gone := given - set(map(other.signature, other.phrases())):
            for unit in own.units:
                self._drop(own, unit, unit, gone)
        for phrase in other.phrases():
            if home := own.unit_at.get(other.span(phrase)[0]):
                is_new = bool(phrase.mark) and other.signature(phrase) not in given
                if (found := self._place(own, home, home, other, phrase, is_new)) is not None:
                    self.counterparts[phrase] = found

    def _tokens(self, own: _Layout, other: _Layout) -> None:
        by_span = {span: token for token, span in own.tokens.items()}
        for token, span in other.tokens.items():
            if (ours := by_span.get(span)) is None:
                continue
            for lookup in token.lookups:
                self.reading.look_up(ours, lookup)
            if token.nodes and ours.nodes and (fresh := _missing(ours, token.nodes[0].tag.attributes)):
                self.reading.set_keys(own.unit_at[span[0]], ours, fresh)

    def _drop(self, own: _Layout, unit: Unit, holder: Phrase, gone: set[_Signature]) -> None:
        """Take out the phrases of earlier stages that the branch took out."""
        items: list[Item] = []
        for item in holder.items:
            if isinstance(item, Phrase):
                self._drop(own, unit, item, gone)
                if item.mark and own.signature(item) in gone:
                    self.freed.add(item.get(_ID))
                    items += self.reading.unwrap(item)
                    unit.changed = True
                    continue
            items.append(item)
        holder.items = items

    def _place(
        self, own: _Layout, unit: Unit, holder: Phrase, other: _Layout, phrase: Phrase, is_new: bool
    ) -> Phrase | None:
        """Our phrase for one of the branch, made if need be. None if it gives way."""
        start, end = other.span(phrase)
        spans = [own.span(item) for item in holder.items]
        touched = [at for at, (first, last) in enumerate(spans) if first < end and last > start]
        if not touched:
            return None
        first, last = touched[0], touched[-1]
        covered, item = (spans[first][0], spans[last][1]), holder.items[first]
        if first == last and isinstance(item, Phrase):
            if covered != (start, end):
                is_inside = covered[0] <= start and end <= covered[1]
                return self._place(own, unit, item, other, phrase, is_new) if is_inside else None
            if _kind(item) == _kind(phrase):
                holder.items[first] = joined = self._join(unit, item, phrase)
                return joined
            if is_new and is_name(item) and is_name(phrase):
                return None
            is_held = _kind(phrase) in _kinds_within(item)
            if not is_new or is_held or not (is_name(item) or _kind(item) in _kinds_within(phrase)):
                return self._place(own, unit, item, other, phrase, is_new)
        if not is_new or covered != (start, end):
            return None
        if made := self.reading.enclose(unit, holder.items[first : last + 1], self._shape(phrase, is_ours=False)):
            made.features = phrase.features
            holder.items[first : last + 1] = [made]
        return made

    def _join(self, unit: Unit, ours: Phrase, theirs: Phrase) -> Phrase:
        """Give our phrase the attributes that it lacks, and their feature structures as alternatives."""
        more = [fs for fs in theirs.features if fs not in ours.features] if ours.mark else []
        # An element that is written already takes no more children, so a new one takes its place.
        if more and (made := self.reading.enclose(unit, [ours], self._shape(ours, is_ours=True))):
            made.features = [*ours.features, *more]
            self.counts.subtract(counted_as(node.tag.name, ours) for node in ours.nodes[:1])
            absorb(self.reading, made, [ours])
            self.reading.successors[ours] = made
            ours = made
        if fresh := {name: value for name, value in _missing(ours, theirs.attributes).items() if name not in _OWN}:
            self.reading.set_attributes(unit, ours, fresh)
        return ours

    def _shape(self, phrase: Phrase, is_ours: bool) -> Shape:
        def kept(attributes: Mapping[str, str]) -> dict[str, str]:
            return {
                name: value
                for name, value in attributes.items()
                if name not in _BOOKKEEPING
                and (is_ours or not _is_generated(name, value) or (name == _ID and value in self.freed))
            }

        shape = Shape(phrase.name, kept(phrase.attributes), phrase.mark, phrase.rule)
        if phrase.mark == marks.WORKING or not phrase.nodes:
            return replace(shape, alias=phrase.alias, mapped=phrase.mapped) if phrase.new else shape
        if phrase.mapped and self.reading.view.markup.write(phrase.name, shape.attributes)[0] == phrase.alias:
            return replace(shape, alias=phrase.alias, mapped=True)
        written = None if phrase.alias == phrase.name else kept(phrase.nodes[0].tag.attributes)
        return replace(shape, alias=phrase.alias, written=written)

    def link(self) -> None:
        """Ids differ from branch to branch, so links are made anew."""
        by_id = {"#" + theirs.get(_ID): ours for theirs, ours in self.counterparts.items() if theirs.get(_ID)}
        for theirs, ours in self.counterparts.items():
            if theirs.mark and not ours.get(_LINK) and (target := by_id.get(theirs.get(_LINK))):
                self.reading.links.append((ours, target))


def _kind(phrase: Phrase) -> tuple[str, str]:
    return phrase.name, phrase.type


def _kinds_within(phrase: Phrase) -> Iterator[tuple[str, str]]:
    """The kinds of the phrases that fill it."""
    while len(phrase.items) == 1 and isinstance(inner := phrase.items[0], Phrase):
        yield _kind(phrase := inner)


def _is_generated(name: str, value: str) -> bool:
    return name in (_ID, _LINK) and bool(marks.GENERATED_ID.search(value))


def _missing(item: Item, attributes: Mapping[str, str]) -> dict[str, str]:
    return {
        name: value
        for name, value in attributes.items()
        if value and not (name in _BOOKKEEPING or item.get(name) or _is_generated(name, value))
    }

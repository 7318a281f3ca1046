"""Write a person's decision on one annotation into the document. Nothing else of the preview is saved."""

from __future__ import annotations

from collections.abc import Iterator

from clarkpy.document import marks
from clarkpy.document.document import Document, draft_of
from clarkpy.document.items import Phrase, Shape, Unit, phrases_in
from clarkpy.document.markup import NAME_TYPES
from clarkpy.document.outline import Node
from clarkpy.document.reading import Reading
from clarkpy.document.rejections import NAME, kind_of, rejection_of
from clarkpy.document.source import Splice
from clarkpy.document.tags import change_attributes, remove, rename
from clarkpy.errors import Place, nearest
from clarkpy.workbench.blocks import id_of, label_of, rejection_id
from clarkpy.workbench.folder import Conflict, Refusal
from clarkpy.workbench.pages import Opened
from clarkpy.workbench.positions import Positions
from clarkpy.workbench.preview import Preview

DECISIONS = ("accept", "reject", "retype", "withdraw")
#: What says how a cascade came by a phrase. It no longer holds once a person answers for it.
_EVIDENCE = ("source", "cert", "corresp")
_LINKS = ("part", "next", "prev")
_GONE = "this annotation is no longer there"


class Review:
    def __init__(self, opened: Opened, preview: Preview, resp: str) -> None:
        self._preview, self._resp = preview, resp
        self._draft = draft_of(document := Document(opened.source))
        self.document = document
        self._positions = opened.positions
        if not preview.keeps_text or preview.whole.positions.text != opened.positions.text:
            hint = "Step back to a stage before the one that rewrites it."
            raise Refusal("the cascade changes the text, so its phrases have no place in the file", None, hint)

    def decide(self, decision: str, id: str, type: str = "") -> None:
        if decision not in DECISIONS:
            raise Refusal(f'unknown decision "{decision}"', None, nearest(decision, DECISIONS))
        if decision == "withdraw":
            self._withdraw(id)
            return
        shown = self._shown(id)
        if decision == "reject":
            self._reject(shown)
        elif decision == "retype":
            self._retype(shown, type)
        else:
            self._accept(shown)
        if decision != "reject":
            # Rules do not look into a phrase that a document has, so what is inside would not be found again.
            for _, inner in phrases_in(shown):
                if (inner.new or inner.mark) and inner.mark != marks.WORKING:
                    self._accept(inner)
        self._draft.source.checked()

    def _shown(self, id: str) -> Phrase:
        positions = self._preview.positions
        for _, phrase in _phrases(self._preview.reading):
            if id_of(positions.span(phrase), label_of(phrase)) == id:
                if phrase.mark == marks.WORKING or not phrase.name:
                    raise Refusal("this is working markup, which is never saved")
                return phrase
        raise Conflict(_GONE)

    def _read(self) -> Reading:
        """The file with the decisions so far."""
        self._positions = Positions(self._draft.source.text)
        return self._draft.reading(self._preview.reading.view)

    def _saved(self, reading: Reading, shown: Phrase) -> Phrase | None:
        """The phrase as the file already has it."""
        span, kind = self._preview.positions.span(shown), kind_of(shown)
        same = (p for _, p in _phrases(reading) if kind_of(p) == kind and self._positions.span(p) == span)
        return next(same, None)

    def _place(self, reading: Reading, shown: Phrase) -> tuple[Unit, Phrase, slice]:
        """The items of the file that the phrase covers, as far inside as they are found."""
        start, end = self._preview.positions.span(shown)
        holders = [*((unit, unit) for unit in reading.units()), *_phrases(reading)]
        # A phrase goes around those of the same length that the preview has inside it, and inside any others.
        inner = {kind_of(p) for _, p in phrases_in(shown) if self._preview.positions.span(p) == (start, end)}
        for unit, holder in reversed(holders):
            first, last = self._positions.span(holder)
            if first <= start and end <= last and not ((first, last) == (start, end) and kind_of(holder) in inner):
                starts, ends = zip(*map(self._positions.span, holder.items), strict=True)
                if start in starts and end in ends:
                    return unit, holder, slice(starts.index(start), ends.index(end) + 1)
        hint = "Reject the other annotation first; or annotate the file with --redo, and review that."
        raise Refusal("this would cut across a word or an element of the file", Place(self._draft.name), hint)

    def _accept(self, shown: Phrase, type: str = "") -> None:
        reading = self._read()
        if saved := self._saved(reading, shown):
            self._draft.splice(self._adopt(reading, saved, type or shown.type))
            return
        unit, holder, items = self._place(reading, shown)
        left_out = (*_EVIDENCE, *_LINKS, "xml:id")
        name, given = ("np", {"type": type}) if type else (shown.name, {})
        is_like = not type or shown.name == "np"
        attributes = {k: v for k, v in shown.attributes.items() if is_like and k not in left_out} | given
        attributes["resp"] = self._resp
        is_mapped = shown.mapped or bool(type and reading.source.is_tei)
        alias = reading.view.markup.write(name, attributes)[0] if is_mapped else ""
        shape = Shape(name, attributes, alias=alias, mapped=is_mapped)
        if shown.written is not None and not type:
            written = {k: v for k, v in shown.written.items() if k not in left_out} | {"resp": self._resp}
            shape = Shape(name, attributes, alias=shown.alias, written=written)
        if (phrase := reading.enclose(unit, holder.items[items], shape)) is None:
            raise Refusal("no such element can go here", Place(self._draft.name), "Withdraw any rejection first.")
        phrase.features = () if type else shown.features
        holder.items[items] = [phrase]

    def _adopt(self, reading: Reading, phrase: Phrase, type: str) -> Iterator[Splice]:
        """Put the person's pointer in place of the cascade's, and change the type if it is another."""
        for node in phrase.nodes:
            pointers = node.get("resp").split()
            changes: dict[str, str | None] = {}
            if phrase.mark:
                pointers = [pointer for pointer in pointers if not marks.POINTER.fullmatch(pointer)]
                changes |= dict.fromkeys(_EVIDENCE)
                for child in node.children:
                    if child.tag.name == "fs" and child.get("resp") == marks.ADDED:
                        yield from change_attributes(child, {"resp": None})
            changes["resp"] = " ".join(dict.fromkeys([*pointers, self._resp]))
            if type != phrase.type:
                name, fixed = ("np", {"type": type})
                if reading.source.is_tei or node.tag.name != "np":
                    name, fixed = reading.view.markup.write(name, fixed)
                changes |= dict.fromkeys(_typing_attributes(reading, node)) | fixed
                yield from rename(node, name)
            yield from change_attributes(node, changes)

    def _retype(self, shown: Phrase, type: str) -> None:
        if type not in NAME_TYPES:
            raise Refusal(f'unknown type "{type}"', None, nearest(type, NAME_TYPES))
        if kind_of(shown) != NAME:
            self._reject(shown)
        self._accept(shown, type)

    def _reject(self, shown: Phrase) -> None:
        reading = self._read()
        if saved := self._saved(reading, shown):
            self._unwrap(reading, saved)
            reading = self._read()
        _, holder, items = self._place(reading, shown)
        if holder.items[items.start].cut_before:
            raise Refusal("nothing can be written inside a CDATA section or an entity", Place(self._draft.name))
        rejected = Phrase(shown.name, shown.attributes, holder.items[items])
        self._draft.splice([rejection_of(rejected, self._resp)])

    def _unwrap(self, reading: Reading, phrase: Phrase) -> None:
        for node in phrase.nodes:
            own = _editors_attributes(node) if not phrase.mark and node.get("resp") != self._resp else []
            own += [name for name in ("xml:id",) if node.get(name) and not marks.GENERATED_ID.fullmatch(node.get(name))]
            if own:
                place = reading.source.place(node.start)
                hint = "Take it out in an XML editor, or retype it here."
                raise Refusal(f"rejecting this element would lose its {', '.join(dict.fromkeys(own))}", place, hint)
        reading.unwrap(phrase)
        splices = list(reading.removals)
        reading.removals.clear()
        targets = {"#" + node.get("xml:id") for node in phrase.nodes if node.get("xml:id")}
        for node in reading.source.root.walk() if targets else ():
            if node.get("corresp") in targets and marks.ADDED in node.get("resp"):
                splices += change_attributes(node, {"corresp": None})
        self._draft.splice(splices)

    def _withdraw(self, id: str) -> None:
        for rejections in self._read().rejections.found.values():
            for rejection in rejections:
                if rejection_id(self._positions.at(rejection.node.start), rejection) == id:
                    self._draft.splice(remove(rejection.node))
                    return
        raise Conflict(_GONE)


def _phrases(reading: Reading) -> Iterator[tuple[Unit, Phrase]]:
    return ((unit, phrase) for unit in reading.units() for _, phrase in phrases_in(unit))


def _typing_attributes(reading: Reading, node: Node) -> list[str]:
    """Those without which the element would be read as another type. An editor's `type="forename"` is not one."""

    def type_without(left_out: str) -> str | None:
        attributes = {name: value for name, value in node.tag.attributes.items() if name != left_out}
        return reading.view.markup.read(node.tag.name, attributes)[1].get("type")

    return [name for name in node.tag.attributes if type_without(name) != type_without("")]


def _editors_attributes(node: Node) -> list[str]:
    ours = {"type", "subtype", "resp", "xml:id", *_LINKS, *marks.attributes_in(node.get("resp").split())}
    return [name for name in node.tag.attributes if name not in ours]

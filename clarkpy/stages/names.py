"""The stage that finds and classifies names with a learnt model, and corrects those of earlier rules."""

from __future__ import annotations

import os
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Self

from clarkpy.document.items import LONGER, Item, Lookup, Phrase, Token, Unit, phrases_in
from clarkpy.document.markup import UNTYPED_NAME
from clarkpy.document.stripping import is_adopted
from clarkpy.errors import GrammarError, warn
from clarkpy.files import locate
from clarkpy.learning.names.recipe import DECODERS
from clarkpy.learning.names.text import Earlier, Span, Text
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.layout import Placed, place_phrases
from clarkpy.stages.mentions import GUESS, is_guess, kind_of
from clarkpy.stages.run import Run, is_name
from clarkpy.stages.stage import Setup, Stage
from clarkpy.stages.tags import MODEL_OPTIONS

if TYPE_CHECKING:
    from clarkpy.learning.names.corrector import Corrector
    from clarkpy.learning.names.model import Name, NameModel

#: The class of the lookups that keep the names of rules while a run is stopped.
_MADE_BY = "made-by-rule"
_OF_SPANS = frozenset({LONGER, _MADE_BY})
_MAIN_TYPES = frozenset({"PersNE", "LocNE", "OrgNE"})
_TOKENS_AT_ONCE = 100_000


class Sheet:
    """Documents as a model reads them. Training and tagging both fill one, so they see the same."""

    def __init__(self, text: Text | None = None, in_full: bool = True) -> None:
        """Only a full sheet has lemmas and entries, which a corrector does not read."""
        self.text, self._in_full = Text() if text is None else text, in_full
        wanted = _OF_SPANS if in_full else {_MADE_BY}
        self._has_spans = Memo[frozenset[str], bool](lambda classes: not wanted.isdisjoint(classes))
        #: For each unit: the number of its first token, its tokens, and its phrases, outer ones first.
        self.units: dict[Unit, tuple[int, Sequence[Token], list[Placed]]] = {}

    def add_document(self, units: Sequence[Unit]) -> None:
        text, first = self.text, len(self.text)
        text.documents.append(first)
        for unit in units:
            if tokens := unit.tokens():
                text.sentences.append(first)
                text.forms += [token.form for token in tokens]
                text.tags += [token.tag for token in tokens]
                text.lemmas += [token.lemma for token in tokens] if self._in_full else ()
                text.classes += (classes := [token.classes for token in tokens])
                has_spans = any(map(self._has_spans.__getitem__, classes))
                rules = self._read_lookups(first, tokens) if has_spans else {}
                placed = [span for span in place_phrases(unit, first) if span[0] < span[1]]
                for start, end, phrase in placed:
                    kind = kind_of(phrase)
                    if rules and not phrase.rule:
                        phrase.rule = rules.get((start, end, kind), "")
                    text.earlier.append(Earlier(start, end, kind, phrase.rule, is_guess(phrase)))
                self.units[unit] = first, tokens, placed
                first += len(tokens)

    def _read_lookups(self, first: int, tokens: Sequence[Token]) -> dict[tuple[int, int, str], str]:
        """Note the entries of several tokens, and give the rules that a stopped run kept, by span and kind."""
        text, rules = self.text, {}
        for at in [
            at for at, token in enumerate(tokens, first) if token.lookups and not _OF_SPANS.isdisjoint(token.classes)
        ]:
            for lookup in tokens[at - first].lookups:
                if _MADE_BY in lookup.classes:
                    text.classes[at] -= {_MADE_BY}
                    made = dict(lookup.features)
                    rules[at, at + int(made["tokens"]), made["phrase"]] = made["rule"]
                elif lookup.length > 1 and self._in_full:
                    end = min(at + lookup.length, first + len(tokens))
                    text.entries += [Span(at, end, name) for name in sorted(lookup.classes)]
        return rules


class NamesStage(Stage):
    OPTIONS = (*MODEL_OPTIONS, "sure", "decoder", "threshold")

    def __init__(self, model: NameModel | Corrector | None, sure: Collection[str] = (), threshold: float = 0.0) -> None:
        self.model, self.threshold = model, threshold
        self._sure = Memo[str, bool](lambda rule: any(fnmatchcase(rule, pattern) for pattern in sure))
        types = set(model.types if model else ())
        #: A model that has learnt only persons cannot say that a place is no name.
        self.judged = types | {UNTYPED_NAME} if types >= _MAIN_TYPES else types

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        threshold = settings.get("threshold", float, 0.0)
        if not 0 <= threshold <= 1:
            raise GrammarError('"threshold" is a probability, from 0 to 1', settings.place("threshold"))
        path = locate(settings.require("model"), settings.path.parent)
        if settings.get("optional", bool, False) and not os.path.lexists(path):
            warn("the model is missing, so names are found by rules alone", settings.place("model"))
            return cls(None)
        from clarkpy.learning.modelfile import ModelFile
        from clarkpy.learning.names.corrector import CORRECTS, Corrector
        from clarkpy.learning.names.model import KIND, NameModel

        if CORRECTS in (file := ModelFile.load(settings.file("model"), KIND)).tables:
            return cls(Corrector.from_file(file), settings.strings("sure"))
        model = NameModel.load(settings.file("model"))
        recipe = replace(model.recipe, decoder=settings.choice("decoder", DECODERS, model.recipe.decoder))
        return cls(replace(model, recipe=recipe), settings.strings("sure"), threshold)

    def before_pause(self, run: Run) -> None:
        """The saved XML does not say which rule made a phrase, so working markup must."""
        reading = run.reading()
        for unit in run.units(reading) if self.model else ():
            for _, phrase in phrases_in(unit):
                if phrase.new and phrase.rule and (tokens := phrase.tokens()):
                    made = ("phrase", kind_of(phrase)), ("tokens", str(len(tokens))), ("rule", phrase.rule)
                    reading.look_up(tokens[0], Lookup(1, frozenset({_MADE_BY}), made))

    def apply(self, run: Run) -> None:
        if self.model is None:
            return
        from clarkpy.learning.names.corrector import Corrector

        for sheet, due in self._batches(run, in_full=not isinstance(self.model, Corrector)):
            for _, _, placed in sheet.units.values():
                reach = 0
                for start, end, phrase in placed:
                    if start >= reach and self.is_settled(phrase):
                        sheet.text.fixed.append(Span(start, reach := end))
            if isinstance(self.model, Corrector):
                self._correct(run, self.model, sheet, set(due))
                continue
            names = self.model.find(sheet.text)
            starts = [name.start for name in names]
            for unit in due:
                if unit in sheet.units:
                    first, tokens, placed = sheet.units[unit]
                    own = names[bisect_left(starts, first) : bisect_left(starts, first + len(tokens))]
                    self._revise(run, unit, first, placed, own)

    def _batches(self, run: Run, in_full: bool) -> Iterator[tuple[Sheet, list[Unit]]]:
        sheet, waiting = Sheet(in_full=in_full), list[Unit]()
        for every, due in run.documents(run.reading()):
            if due:
                sheet.add_document(every)
                waiting += due
            if len(sheet.text) > _TOKENS_AT_ONCE:
                yield sheet, waiting
                sheet, waiting = Sheet(in_full=in_full), []
        if len(sheet.text):
            yield sheet, waiting

    def is_settled(self, phrase: Phrase) -> bool:
        """An editor's names are, those that an editor has added to, and those of sure-fire rules."""
        return is_name(phrase) and (not phrase.mark or self._sure[phrase.rule] or any(map(is_adopted, phrase.nodes)))

    def _correct(self, run: Run, corrector: Corrector, sheet: Sheet, due: Collection[Unit]) -> None:
        """A correction is a guess, so that partial matching can still overrule it with the document's sure names."""
        from clarkpy.learning.names.model import Name

        units = list(sheet.units)
        for name, replaced in corrector.corrections(sheet.text, UNTYPED_NAME):
            unit = units[bisect_right(sheet.text.sentences, (name or replaced[0]).start) - 1]
            first, tokens, placed = sheet.units[unit]
            old = [phrase for start, end, phrase in placed if Span(start, end) in replaced]
            is_stuck = name and (tokens[name.start - first].cut_before or tokens[name.end - first - 1].cut_after)
            if unit not in due or is_stuck or any(phrase.get("xml:id") for phrase in old):
                continue
            unit.changed = True
            _drop(run, unit, old)
            if name and (new := self._wrap(run, unit, unit, first, Name(*name, 0.0))):
                new.attributes = {key: value for key, value in new.attributes.items() if key != "cert"}
                new.attributes |= {} if name.type == UNTYPED_NAME else GUESS

    def _revise(self, run: Run, unit: Unit, first: int, placed: list[Placed], names: Sequence[Name]) -> None:
        reading = run.reading()
        settled = [p for p in placed if self.is_settled(p[2])]
        others = [p for p in placed if not is_name(p[2])]
        old = [p for p in placed if is_name(p[2]) and not _overlaps(p[0], p[1], settled)]
        walls = [p for p in placed if is_name(p[2]) and p not in old]
        names = [name for name in names if not _overlaps(name.start, name.end, walls)]
        # Where the model is in doubt, or its name cannot be written, the rules' names stay.
        refused = [n for n in names if n.confidence < self.threshold or not all(_nests(n, p) for p in others)]
        wanted = {(name.start, name.end, name.type): name for name in names if name not in refused}
        kept: list[Placed] = []
        dropped: dict[Phrase, tuple[int, int]] = {}
        taken = list(wanted.values())
        for start, end, phrase in old:
            if name := wanted.pop((start, end, phrase.type), None):
                reading.set_attributes(unit, phrase, {"cert": _cert(name)})
                kept.append((start, end, phrase))
            elif any(a <= start and end <= b for a, b, _ in kept):
                continue
            elif _overlaps(start, end, taken) or (phrase.type in self.judged and not _overlaps(start, end, refused)):
                dropped[phrase] = start, end
        if dropped:
            unit.changed = True
            _drop(run, unit, dropped)
        for name in wanted.values():
            if new := self._wrap(run, unit, unit, first, name):
                replaced = [phrase for phrase, (a, b) in dropped.items() if a < name.end and name.start < b]
                reading.successors.update(dict.fromkeys(replaced, new))
                if heir := next((phrase for phrase in replaced if phrase.get("xml:id")), None):
                    new.attributes = {**new.attributes, "xml:id": heir.get("xml:id")}
                    del dropped[heir]

    def _wrap(self, run: Run, unit: Unit, holder: Phrase, at: int, name: Name) -> Phrase | None:
        """Put the name into the innermost phrase that holds it. `at` is the number of the holder's first token."""
        start = None
        for index, item in enumerate(holder.items):
            end = at + (len(item.tokens()) if isinstance(item, Phrase) else 1)
            if isinstance(item, Phrase) and at <= name.start and name.end <= end:
                return self._wrap(run, unit, item, at, name)
            start = index if at == name.start else start
            if end == name.end and start is not None:
                attributes = {"type": name.type, "cert": _cert(name)}
                new = run.phrase(run.reading(), unit, holder.items[start : index + 1], "np", attributes, self.name)
                if new:
                    holder.items[start : index + 1] = [new]
                return new
            at = end
        return None


def _cert(name: Name) -> str:
    return f"{min(max(name.confidence, 0.01), 0.99):.2f}"


def _overlaps(start: int, end: int, spans: Sequence[Placed] | Sequence[Name]) -> bool:
    return any(span[0] < end and start < span[1] for span in spans)


def _nests(name: Name, other: Placed) -> bool:
    """A name may stand beside or inside any phrase, and around one that the cascade made."""
    start, end, phrase = other
    if end <= name.start or name.end <= start or (start <= name.start and name.end <= end):
        return True
    return bool(phrase.mark) and name.start <= start and end <= name.end


def _drop(run: Run, holder: Phrase, dropped: Collection[Phrase]) -> None:
    items: list[Item] = []
    for item in holder.items:
        if isinstance(item, Phrase):
            _drop(run, item, dropped)
        items += run.reading().unwrap(item) if isinstance(item, Phrase) and item in dropped else (item,)
    holder.items = items

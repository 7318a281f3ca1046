"""The stage that finds, types and links names by the other names of their document.

After Mikheev, Grover and Moens's partial matching, as Osenova and Kolkovska use it in BulName.
With the variants that grammars declare, it is also the reference matcher of SProUT.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Self

from clarkpy.document.items import PUNCTUATION, Features, Item, Phrase, Token, Unit, form_of
from clarkpy.document.markup import NAME_TYPES, UNTYPED_NAME
from clarkpy.document.tokenizer import normal_form
from clarkpy.errors import GrammarError, nearest
from clarkpy.settings import Settings
from clarkpy.stages.acronyms import Acronyms
from clarkpy.stages.layout import place_phrases
from clarkpy.stages.lexicon import JOINS, Matching
from clarkpy.stages.mentions import GUESS, LONGEST, Evidence, Variant, Variation, Weight, is_caseless, is_guess, kind_of
from clarkpy.stages.run import Run, is_name
from clarkpy.stages.stage import Setup, Stage
from clarkpy.stages.sweep import absorb
from clarkpy.wordlists import read_entries

_VARIANT, _WEAK = "variant", "weak"


class PartialStage(Stage):
    OPTIONS = (
        "parts",
        "inflected",
        "acronyms",
        "identifiers",
        "legal-forms",
        "small-words",
        "common",
        "articles",
        "variants",
        "shortest",
        *Matching.OPTIONS,
    )

    def __init__(self, variation: Variation, common: Collection[str], articles: Collection[str] = ()) -> None:
        self.variation = variation
        self.common = frozenset(common)
        self.articles = frozenset(articles)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        variation = Variation(
            Matching.from_settings(settings, "capitals"),
            _types(settings, "parts", ["PersNE"]),
            _types(settings, "inflected", list(NAME_TYPES)),
            _types(settings, "acronyms", ["OrgNE", "LocNE", "OtherNE"]),
            _words(settings, "identifiers"),
            _words(settings, "legal-forms"),
            frozenset(normal_form(word).lower() for word in settings.strings("small-words")),
            frozenset(map(str.lower, settings.strings("variants") if "variants" in settings else [_VARIANT])),
            settings.get("shortest", int, 1),
        )
        return cls(variation, settings.strings("common"), _words(settings, "articles"))

    def apply(self, run: Run) -> None:
        for every, due in run.documents(run.reading()):
            if due:
                _Sweep(self, run, every).apply(due)


def _types(settings: Settings, key: str, default: list[str]) -> list[str]:
    for kind in settings.strings(key):
        if kind not in NAME_TYPES:
            raise GrammarError(f'unknown type "{kind}"', settings.place(key, kind), nearest(kind, NAME_TYPES))
    return settings.strings(key) if key in settings else default


def _words(settings: Settings, key: str) -> frozenset[str]:
    return frozenset(normal_form(text).lower() for path in settings.files(key) for text, *_ in read_entries(path))


class _Sweep:
    """The stage at work on one document."""

    def __init__(self, stage: PartialStage, run: Run, units: list[Unit]) -> None:
        self._stage, self._variation, self._run, self._reading = stage, stage.variation, run, run.reading()
        self._tokens = {unit: unit.tokens() for unit in units}
        self._placed = {unit: place_phrases(unit) for unit in units}
        #: The number of tokens in each phrase.
        self._sizes: dict[Item, int] = {}
        self._forms: set[str] = set()
        self._bracketed: set[Unit] = set()
        for unit, tokens in self._tokens.items():
            self._forms |= (forms := {token.form for token in tokens})
            if "(" in forms:
                self._bracketed.add(unit)
        self._acronyms = Acronyms(self._forms, self._variation.small_words)
        #: The acronyms that the document spells out in small letters, and the guesses that are just those.
        self._terms: set[str] = set()
        self._false_names: set[Item] = set()
        #: The kinds of phrase that are no names, but have variants.
        self._other_kinds: set[str] = set()
        self._openers: set[str] = set()

    def apply(self, due: list[Unit]) -> None:
        for unit in due if self._variation.acronyms and self._acronyms.forms else ():
            self._expand(unit)
        names, declared = self._names(), self._declared()
        self._other_kinds = {kind_of(phrase) for phrase in declared if not is_name(phrase)}
        if names or declared or self._terms:
            evidence = Evidence(self._variation, names, self._acronyms, declared)
            self._openers = evidence.openers(self._forms)
            for unit in due:
                self._classify(unit, unit, 0, evidence)

    def _names(self) -> dict[Phrase, Sequence[Token]]:
        """The tokens of each name that counts as evidence."""
        names: dict[Phrase, Sequence[Token]] = {}
        for unit, placed in self._placed.items():
            for start, end, phrase in placed:
                self._sizes[phrase] = end - start
                if start < end and is_name(phrase):
                    tokens = self._tokens[unit][start:end]
                    if self._terms and form_of(tokens) in self._terms and is_guess(phrase):
                        self._false_names.add(phrase)
                    else:
                        names[phrase] = tokens
        return names

    def _declared(self) -> dict[Phrase, list[str]]:
        """The variants that grammars declared. A weak phrase, or a chunk around one name, speaks for its name."""
        declared: dict[Phrase, list[str]] = {}
        for phrase in [phrase for placed in self._placed.values() for _, _, phrase in placed if phrase.features]:
            if (texts := self._variation.declared(phrase)) and phrase.tokens():
                inner = [item for item in phrase.items if isinstance(item, Phrase) and is_name(item) and item.tokens()]
                owner = (
                    inner[-1] if inner and _is_chunk(phrase) and (len(inner) == 1 or phrase.type == _WEAK) else phrase
                )
                if owner not in self._false_names:
                    declared.setdefault(owner, []).extend(texts)
        return declared

    def _is_common(self, token: Token) -> bool:
        small = token.form.lower()
        is_known = (small in self._forms and not is_caseless(small)) or small in self._variation.small_words
        return is_known or not self._stage.common.isdisjoint(token.classes)

    def _is_doubtful(self, tokens: Sequence[Token], at: int) -> bool:
        """Whether it is a common word whose capital proves nothing: at an opening, after an article, among capitals."""
        token = tokens[at]
        if at and tokens[at - 1].form.lower() in self._stage.articles:
            return self._is_common(token)
        return self._is_common(token) and (is_caseless(token.form) or _among_capitals(tokens, at) or _opens(tokens, at))

    def _expand(self, unit: Unit) -> None:
        """Make a name of each expansion of an acronym that the rules missed or cut short."""
        tokens, placed = self._tokens[unit], self._placed[unit]
        is_small = self._acronyms.is_small
        long = [span for span in placed if span[0] + 1 < span[1] < len(tokens) and is_small(tokens[span[1]])]
        if not long and unit not in self._bracketed:
            return
        names = {tokens[start]: name for start, end, name in placed if start < end and is_name(name)}
        wanted: dict[Token, tuple[Token, str, bool]] = {}
        for start, stop, name in long:
            if names.get(tokens[start]) is name and (end := self._continuation(name, tokens, start, stop)):
                wanted[tokens[start]] = tokens[end - 1], name.type, not is_guess(name)
        for start, end, acronym in self._acronyms.definitions(tokens) if unit in self._bracketed else ():
            first = tokens[start]
            known = [name for name in (names.get(first), names.get(acronym)) if name]
            sure = [name.type for name in known if not is_guess(name) and name.type in self._variation.acronyms]
            if first.form[:1].islower():
                self._terms.add(acronym.form)
            elif first in names and not is_guess(names[first]) and names[first].type in self._variation.parts:
                continue
            elif sure or first in names or acronym.start < first.start or not _opens(tokens, start):
                guessed = [name.type for name in known if name.type in self._variation.acronyms]
                wanted[first] = tokens[end - 1], [*sure, *guessed, *self._variation.acronyms][0], True
        if wanted:
            self._wrap_wanted(unit, unit, wanted)
            self._placed[unit] = place_phrases(unit)

    def _continuation(self, name: Phrase, tokens: Sequence[Token], start: int, stop: int) -> int:
        """The true end of a name, if an acronym shows that it goes on past a small word or comma at `stop`. Else 0."""
        if name.type not in self._variation.acronyms:
            return 0
        ends = [end for end, _ in self._acronyms.spelled(tokens, start)]
        goes_on = ends and stop not in ends and not any(t.form[:1].isupper() for t in tokens[stop : ends[-1]])
        return ends[-1] if goes_on and ends[-1] > stop else 0

    def _wrap_wanted(self, unit: Unit, holder: Phrase, wanted: dict[Token, tuple[Token, str, bool]]) -> None:
        old, items, at = holder.items, [], 0
        while at < len(old):
            item, length = old[at], 1
            if isinstance(item, Phrase) and _is_chunk(item):
                self._wrap_wanted(unit, item, wanted)
            elif item.tokens() and (want := wanted.get(item.tokens()[0])):
                last, kind, is_sure = want
                spans = (old[at:stop] for stop in _stops(old, at, last.end))
                span = next((span for span in spans if span[-1].tokens()[-1] is last), [])
                if span and (len(span) > 1 or is_guess(item)) and (name := self._wrap(unit, span, kind, is_sure)):
                    item, length = name, len(span)
            items.append(item)
            at += length
        holder.items = items

    def _classify(self, unit: Unit, holder: Phrase, first: int, evidence: Evidence) -> None:
        """Settle the guesses, find the mentions that no rule took, and link each to its full mention.

        `first` is the number of the holder's first token in the unit.
        """
        old, tokens, openers, sizes = holder.items, self._tokens[unit], self._openers, self._sizes
        #: The items that take the place of those from one index to another.
        changes: list[tuple[int, int, list[Item]]] = []
        free, last, joins = 0, len(tokens) - 1, JOINS.__getitem__
        for at, item in enumerate(old):
            start = first + at
            if isinstance(item, Token):
                token = item
            else:
                first += (size := sizes[item]) - 1
                if at < free:
                    continue
                assert isinstance(item, Phrase)
                if item in self._false_names:
                    unit.changed = True
                    changes.append((at, at + 1, self._reading.unwrap(item)))
                    continue
                if _is_chunk(item) and kind_of(item) not in self._other_kinds:
                    self._classify(unit, item, start, evidence)
                    continue
                if not size:
                    continue
                token = tokens[start]
            if token.form not in openers and (
                token.space or start == last or not joins(tokens[start + 1].form) or not evidence.may_open(token.form)
            ):
                continue
            if at >= free and (found := self._longest(unit, old, at, start, evidence)):
                free, name = found
                if name is not item:
                    changes.append((at, free, [name]))
        if changes:
            items = old.copy()
            for at, stop, new in reversed(changes):
                items[at:stop] = new
            holder.items = items

    def _longest(
        self, unit: Unit, items: list[Item], at: int, start: int, evidence: Evidence
    ) -> tuple[int, Phrase] | None:
        """The name that the longest mention from an item comes to, after the index at which it stops."""
        tokens = self._tokens[unit]
        if not (mentions := evidence.mentions_at(tokens, start)):
            return None
        item = items[at]
        if isinstance(item, Phrase) and max(mentions) == (length := self._sizes[item]):  # The usual case.
            name = self._mention(unit, [item], evidence, mentions[length]) if _may_be_mention(item) else None
            return (at + 1, name) if name else None
        for stop in reversed(_stops(items, at, tokens[start + max(mentions) - 1].end)):
            span, length = items[at:stop], 0
            for item in span:
                length += self._sizes.get(item, 1)
            if length not in mentions or (
                isinstance(span[0], Token) and length == 1 and self._is_doubtful(tokens, start)
            ):
                continue
            if name := self._mention(unit, span, evidence, mentions[length]):
                return stop, name
        return None

    def _mention(self, unit: Unit, span: list[Item], evidence: Evidence, variants: Sequence[Variant]) -> Phrase | None:
        """The name that takes the place of some items, which may be the one that is there."""
        own = span[0] if len(span) == 1 and isinstance(span[0], Phrase) else None
        is_named = own is not None and is_name(own)
        if own and not is_named and kind_of(own) not in self._other_kinds:
            return None
        if own and not (is_named and is_guess(own)):
            name, kind = own, kind_of(own)
        else:
            best = evidence.decide(variants, own.type if own else "")
            kind, is_sure = best.type, best.weight >= Weight.SHORT
            if not is_sure and any(is_name(item) and not is_guess(item) for item in span):
                return None
            if not is_sure and len(span) == 1 and isinstance(span[0], Token) and self._is_common(span[0]):
                return None
            if own and kind == own.type and not is_sure:
                name = own
            elif new := self._wrap(unit, span, kind, is_sure):
                name = new
            else:
                return None
        if name is not own or kind in [variant.type for variant in variants if variant.is_short]:
            full = evidence.full_mention(variants, kind, name.start)
            self._reading.links.append((name, full))
            if name is not own:
                name.features = own.features if own and own.type == kind and own.features else self._inherited(full)
        return name

    def _inherited(self, full: Phrase) -> list[Features]:
        """What a cascade knows of an entity holds for each mention of it."""
        return [
            replace(fs, values=[pair for pair in fs.values if pair[0].lower() != _VARIANT])
            for fs in (full.features if full.mark else ())
        ]

    def _wrap(self, unit: Unit, span: list[Item], kind: str, is_sure: bool) -> Phrase | None:
        element, _, own_type = ("np", "", kind) if kind in NAME_TYPES else kind.partition(" ")
        attributes = ({"type": own_type} if own_type else {}) | ({} if is_sure or kind == UNTYPED_NAME else GUESS)
        name = self._run.phrase(self._reading, unit, span, element, attributes, self._stage.name)
        if name:
            inner = [i for i in span if isinstance(i, Phrase) and is_name(i) and (is_name(name) or is_guess(i))]
            absorb(self._reading, name, inner)
            self._reading.successors.update(dict.fromkeys(inner, name))
        return name


def _is_chunk(item: Item) -> bool:
    return item.name == "np" and not is_name(item)


def _among_capitals(tokens: Sequence[Token], at: int) -> bool:
    return tokens[at].form.isupper() and sum(token.form.isupper() for token in tokens[max(at - 1, 0) : at + 2]) > 1


def _opens(tokens: Sequence[Token], at: int) -> bool:
    """Whether a word opens its unit or a quotation. A word alone in quotes or brackets does not."""
    before = tokens[max(at - 4, 0) : at]
    if before and before[-1].kind == PUNCTUATION and not before[-1].space:
        return not (at + 1 < len(tokens) and tokens[at + 1].kind == PUNCTUATION and tokens[at + 1].form not in ",!?")
    return not any(token.form[:1].isalpha() for token in before) or before[-1].form in ":.!?…"


def _stops(items: list[Item], at: int, reach: int) -> range:
    """Where the runs of items from here to an offset stop that may be a name. An editor's markup ends them."""
    stop = at
    for item in items[at : at + LONGEST]:
        if isinstance(item, Phrase) and not (_may_be_mention(item) and item.tokens()):
            break
        stop += 1
        if item.end >= reach:
            break
    return range(at + 1, stop + 1)


def _may_be_mention(phrase: Phrase) -> bool:
    return bool(phrase.mark) and not _is_chunk(phrase)

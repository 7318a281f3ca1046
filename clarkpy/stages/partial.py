"""The stage that finds, types and links names by the other names of their document.

After Mikheev, Grover and Moens's partial matching, as Osenova and Kolkovska use it in BulName.
With the variants that grammars declare, it is also the reference matcher of SProUT.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Self

from clarkpy.document.items import PUNCTUATION, Features, Item, Phrase, Token, Unit, form_of, phrases_in
from clarkpy.document.markup import NAME_TYPES, UNTYPED_NAME
from clarkpy.document.tokenizer import normal_form
from clarkpy.errors import GrammarError, nearest
from clarkpy.settings import Settings
from clarkpy.stages.acronyms import Acronyms
from clarkpy.stages.grammar import absorb
from clarkpy.stages.lexicon import Matching
from clarkpy.stages.mentions import GUESS, LONGEST, Evidence, Variant, Variation, Weight, is_caseless, is_guess, kind_of
from clarkpy.stages.run import Run, is_name
from clarkpy.stages.stage import Setup, Stage
from clarkpy.wordlists import read_entries

#: Stands last among the variants of a word that may well be a common one.
_DOUBT = Variant("", "", Weight.UNTYPED)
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
        self._forms = {token.form for tokens in self._tokens.values() for token in tokens}
        self._acronyms = Acronyms(self._forms, self._variation.small_words)
        #: The acronyms that the document spells out in small letters.
        self._terms: set[str] = set()
        #: The kinds of phrase that are no names, but have variants.
        self._other_kinds: set[str] = set()

    def apply(self, due: list[Unit]) -> None:
        for unit in due if self._variation.acronyms and self._acronyms.forms else ():
            self._expand(unit)
        names = [name for name in _names(self._tokens) if not self._is_term(name)]
        declared = self._declared()
        self._other_kinds = {kind_of(phrase) for phrase in declared if not is_name(phrase)}
        evidence = Evidence(self._variation, names, self._acronyms, declared)
        for unit in due if names or declared or self._terms else ():
            tokens = self._tokens[unit]
            found = evidence.find(tokens)
            for at, token in enumerate(tokens) if found else ():
                if (token, token) in found and self._is_doubtful(tokens, at):
                    found[token, token].append(_DOUBT)
            if found or self._terms:
                reach = {first: last.end for first, last in sorted(found, key=lambda ends: ends[1].end)}
                self._classify(unit, unit, evidence, found, reach)

    def _declared(self) -> dict[Phrase, list[str]]:
        """The variants that grammars declared. A weak phrase, or a chunk around one name, speaks for its name."""
        declared: dict[Phrase, list[str]] = {}
        for phrase in (phrase for unit in self._tokens for _, phrase in phrases_in(unit) if phrase.features):
            if (texts := self._variation.declared(phrase)) and phrase.tokens():
                inner = [item for item in phrase.items if isinstance(item, Phrase) and is_name(item) and item.tokens()]
                owner = (
                    inner[-1] if inner and _is_chunk(phrase) and (len(inner) == 1 or phrase.type == _WEAK) else phrase
                )
                if not self._is_term(owner):
                    declared.setdefault(owner, []).extend(texts)
        return declared

    def _is_term(self, item: Item) -> bool:
        return bool(self._terms) and is_name(item) and is_guess(item) and form_of(item.tokens()) in self._terms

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
        tokens = self._tokens[unit]
        names = {name.tokens()[0]: name for name in _names([unit])}
        wanted: dict[Token, tuple[Token, str, bool]] = {}
        for start, token in enumerate(tokens) if names else ():
            if (name := names.get(token)) and (end := self._continuation(name, tokens, start)):
                wanted[token] = tokens[end - 1], name.type, not is_guess(name)
        for start, end, acronym in self._acronyms.definitions(tokens):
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

    def _continuation(self, name: Phrase, tokens: Sequence[Token], start: int) -> int:
        """The true end of a name, if an acronym shows that it goes on after a small word or a comma. Else 0."""
        stop = start + len(name.tokens())
        if name.type not in self._variation.acronyms or stop - start < 2 or stop == len(tokens):
            return 0
        if not self._acronyms.is_small(tokens[stop]):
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
                span = next((span for span in _spans(old, at, last.end) if span[-1].tokens()[-1] is last), [])
                if span and (len(span) > 1 or is_guess(item)) and (name := self._wrap(unit, span, kind, is_sure)):
                    item, length = name, len(span)
            items.append(item)
            at += length
        holder.items = items

    def _classify(
        self,
        unit: Unit,
        holder: Phrase,
        evidence: Evidence,
        found: dict[tuple[Token, Token], list[Variant]],
        reach: dict[Token, int],
    ) -> None:
        """Settle the guesses, find the mentions that no rule took, and link each to its full mention.

        `reach` has the offset at which the longest mention from each token ends.
        """
        old, items, at = holder.items, list[Item](), 0
        while at < len(old):
            item, length = old[at], 1
            if isinstance(item, Token) and item not in reach:
                items.append(item)
                at += 1
                continue
            if isinstance(item, Phrase) and self._is_term(item):
                unit.changed = True
                items += self._reading.unwrap(item)
                at += 1
                continue
            if isinstance(item, Phrase) and _is_chunk(item) and kind_of(item) not in self._other_kinds:
                self._classify(unit, item, evidence, found, reach)
            elif item.tokens() and item.tokens()[0] in reach:
                first = item.tokens()[0]
                for span in reversed(list(_spans(old, at, reach[first]))):
                    variants = found.get((first, span[-1].tokens()[-1]))
                    if variants and (name := self._mention(unit, span, evidence, variants)):
                        item, length = name, len(span)
                        break
            items.append(item)
            at += length
        holder.items = items

    def _mention(self, unit: Unit, span: list[Item], evidence: Evidence, variants: list[Variant]) -> Phrase | None:
        """The name that takes the place of some items, which may be the one that is there."""
        own = span[0] if len(span) == 1 and isinstance(span[0], Phrase) else None
        if own and not is_name(own) and kind_of(own) not in self._other_kinds:
            return None
        if variants[-1] is _DOUBT:
            variants = variants[:-1]
            if not own:
                return None
        if own and not (is_name(own) and is_guess(own)):
            name, kind = own, kind_of(own)
        else:
            _, kind, weight = evidence.decide(variants, own.type if own else "")
            is_sure = weight >= Weight.SHORT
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
        if name is not own or any(variant.is_short and variant.type == kind for variant in variants):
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


def _names(units: Iterable[Unit]) -> list[Phrase]:
    return [phrase for unit in units for _, phrase in phrases_in(unit) if is_name(phrase) and phrase.tokens()]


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


def _spans(items: list[Item], at: int, reach: int) -> Iterator[list[Item]]:
    """The runs of items from here to an offset that may be a name, short ones first. An editor's markup ends them."""
    for end in range(at, min(at + LONGEST, len(items))):
        item = items[end]
        if isinstance(item, Phrase) and (not item.mark or _is_chunk(item) or not item.tokens()):
            return
        yield items[at : end + 1]
        if item.end >= reach:
            return

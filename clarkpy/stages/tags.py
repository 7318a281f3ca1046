"""The stage that gives each word its tag and its lemma, or all its rival tags."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Self

from clarkpy.document.items import PUNCTUATION, UNDECIDED, UNKNOWN_TAG, WORD, Token, Unit
from clarkpy.document.profile import Role
from clarkpy.document.reading import LEMMA, TAG, Reading
from clarkpy.errors import GrammarError, warn
from clarkpy.files import locate
from clarkpy.learning.spelling import CAPITAL, INITIAL, Word, words_of
from clarkpy.matching.memo import Memo
from clarkpy.settings import Settings
from clarkpy.stages.run import Run
from clarkpy.stages.stage import Setup, Stage

if TYPE_CHECKING:
    from clarkpy.learning.tagger import Tagger, Tagging

#: The options that name a stage's model.
MODEL_OPTIONS = ("model", "optional")
#: The classes of the `classify` stage.
COMMON_WORD, PROPER_NAME, ABBREVIATION = "common-word", "proper-name", "abbreviation"
#: The most forms of one tag whose lemmas are remembered.
_MOST_FORMS = 5000


def tagger_of(settings: Settings) -> Tagger | None:
    """None if the model is optional and its file is not there."""
    path = locate(settings.require("model"), settings.path.parent)
    if settings.get("optional", bool, False) and not os.path.lexists(path):
        return None
    from clarkpy.learning.tagger import load_tagger

    return load_tagger(settings.file("model"))


@dataclass
class TagsStage(Stage):
    OPTIONS = (*MODEL_OPTIONS, "choose", "rivals", "cert", "spellings")

    tagger: Tagger | None
    chooses: bool = True
    keeps_rivals: bool = False
    writes_certainty: bool = False
    #: How the training corpus writes forms that the model would not know.
    spellings: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        #: By tag, and then by form.
        self._keys = [
            Memo(partial(self._keys_of, tag), _MOST_FORMS) for tag in range(len(self.tagger.tags) if self.tagger else 0)
        ]

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        chooses, table = settings.get("choose", bool, True), settings.table("spellings")
        rivals, certainty = settings.get("rivals", bool, not chooses), settings.get("cert", bool, False)
        if not chooses and (certainty or not rivals):
            message = "choose = false writes the rival tags, and no one tag that could have a probability"
            raise GrammarError(message, settings.place("choose"), 'Leave out "cert" and "rivals".')
        spellings = {form: table.require(form) for form in table.values}
        if (tagger := tagger_of(settings)) is None:
            warn("the model is missing, so words get no tags", settings.place("model"))
            return cls(None)
        unknown = {form: other for form, other in spellings.items() if not tagger.morphology.analyses(form.lower())}
        return cls(tagger, chooses, rivals, certainty, unknown)

    def apply(self, run: Run) -> None:
        if self.tagger is None:
            return
        reading = run.reading()
        sentences = [(unit, unit.tokens()) for unit in run.units(reading)]
        sentences = [(unit, tokens) for unit, tokens in sentences if any(map(_lacks_tag, tokens))]
        waiting = iter(sentences)
        for tagging in self.tagger.tag([self._words(tokens) for _, tokens in sentences]):
            start = 0
            while start < len(tagging.best):
                unit, tokens = next(waiting)
                self._write(reading, unit, tokens, tagging, start)
                start += len(tokens)

    def _words(self, tokens: Sequence[Token]) -> list[Word]:
        forms = [token.form for token in tokens]
        if not self.spellings.keys().isdisjoint(forms):
            forms = [self.spellings.get(form, form) for form in forms]
        words = words_of(forms)
        # The first word is a name like any other if the document, too, knows it as nothing else.
        for index, (key, case) in enumerate(words[:3]):
            if case == INITIAL and PROPER_NAME in (classes := tokens[index].classes) and COMMON_WORD not in classes:
                words[index] = key, CAPITAL
        return words

    def _write(self, reading: Reading, unit: Unit, tokens: Sequence[Token], tagging: Tagging, start: int) -> None:
        """The tokens have the places from `start` on."""
        is_plain, keys, best = not (self.keeps_rivals or self.writes_certainty), self._keys, tagging.best
        plain = []
        for index, token in enumerate(tokens, start):
            tag = best[index]
            if token.label == UNKNOWN_TAG and is_plain and tag and token.name:
                plain.append((token, keys[tag][token.form]))
            elif _lacks_tag(token) or (tag and _is_sign_word(token, reading)):
                self._write_in_full(reading, unit, token, tagging.ranking(index))
        reading.set_keys_of_all(unit, plain)

    def _write_in_full(self, reading: Reading, unit: Unit, token: Token, ranking: list[tuple[int, float]]) -> None:
        assert self.tagger is not None
        names = self.tagger.tags
        shares = {names[tag]: share for tag, share in ranking if tag}
        attributes = {}
        if token.kind == UNDECIDED:
            shares = {tag: shares.get(tag, 0) + _UNFORESEEN for tag in token.label.split(";")}
        elif shares and self.keeps_rivals:
            # TEI has no attribute for rival tags, so there they are one pointer in `ana`.
            attributes = {"ana": f"aa:{';'.join(shares)}"} if reading.source.is_tei else {"aa": ";".join(shares)}
            token.kind, token.label = UNDECIDED if len(shares) > 1 else WORD, ";".join(shares)
        if shares and self.chooses:
            best = max(shares, key=shares.__getitem__)
            attributes = {**(self._keys[names.index(best)][token.form] if best in names else {TAG: best}), **attributes}
            if self.writes_certainty:
                attributes["cert"] = f"{shares[best] / (sum(shares.values()) or 1):.2f}"
        if attributes:
            reading.set_keys(unit, token, attributes)

    def _keys_of(self, tag: int, form: str) -> Mapping[str, str]:
        assert self.tagger is not None
        lemma = self.tagger.morphology.lemma(self.spellings.get(form, form), tag)
        return {TAG: self.tagger.tags[tag], LEMMA: lemma} if lemma else {TAG: self.tagger.tags[tag]}


#: The share of a rival tag in the document that is not among the model's candidates.
_UNFORESEEN = 1e-6


def _lacks_tag(token: Token) -> bool:
    """Bare text has no element that could take a tag."""
    return bool(token.name) and (token.kind == UNDECIDED or token.label == UNKNOWN_TAG)


def _is_sign_word(token: Token, reading: Reading) -> bool:
    """A sign such as % that the document itself has made a word."""
    return token.kind == PUNCTUATION and bool(token.nodes) and reading.profile.role(token.nodes[0]) is Role.WORD

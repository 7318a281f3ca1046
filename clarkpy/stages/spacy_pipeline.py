"""The stage that takes tokens, tags, lemmas and names from a spaCy pipeline."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from importlib.util import find_spec
from itertools import accumulate
from typing import Any, Self

from clarkpy.document.items import UNKNOWN_TAG, WORD, Item, Phrase, Token, Unit
from clarkpy.document.markup import read_shape
from clarkpy.document.reading import LEMMA, TAG, Reading
from clarkpy.document.tokenizer import Tokenizer
from clarkpy.errors import ClarkError, DocumentError, GrammarError, Place, nearest, require_extra, warn
from clarkpy.files import announce, bundled, locate, resolve
from clarkpy.notations.usercode import describe
from clarkpy.settings import Settings
from clarkpy.stages.run import Run, is_name
from clarkpy.stages.stage import Setup, Stage

_LAYERS = ("tokens", "tags", "lemmas", "names")
_BLANK, _ANY_LABEL = "blank:", "*"
#: The reader puts a space of no width where markup parts two tokens.
_PARTED = re.compile("[^\u200b]+")
_SOLID = re.compile(r"\S(?:.*\S)?", re.S)
_Element = tuple[str, dict[str, str]]


class _SpacyTokenizer(Tokenizer):
    """The categories of the cascade's tokenizer, with spaCy's cuts."""

    def __init__(self, own: Tokenizer, nlp: Any) -> None:
        vars(self).update(vars(own))
        self._nlp = nlp

    def spans(self, text: str) -> list[tuple[int, int]]:
        return [
            found.span()
            for part in _PARTED.finditer(text)
            for word in self._nlp.tokenizer(part[0])
            if (found := _SOLID.search(text, start := part.start() + word.idx, start + len(word)))
        ]


class SpacyStage(Stage):
    OPTIONS = ("pipeline", "take", "tagset", "labels")
    CUTS = True

    def __init__(
        self, nlp: Any, own: Tokenizer, take: Collection[str], is_fine: bool, labels: Mapping[str, _Element | None]
    ) -> None:
        self._nlp, self._take, self._is_fine, self._labels = nlp, take, is_fine, labels
        self._tokenizer = _SpacyTokenizer(own, nlp)

    @classmethod
    def from_settings(cls, settings: Settings, setup: Setup) -> Self:
        take = settings.strings("take") if "take" in settings else _LAYERS
        for layer in take:
            if layer not in _LAYERS:
                raise GrammarError(f'cannot take "{layer}"', settings.place("take", layer), nearest(layer, _LAYERS))
        is_fine = settings.choice("tagset", ("universal", "fine"), "universal") == "fine"
        labels: dict[str, _Element | None] = {}
        for table in (Settings.load(bundled("grammars") / "shared" / "spacy-names.toml"), settings.table("labels")):
            for label in table.values:
                source = table.get(label, str, "")
                labels[label.casefold()] = read_shape(source, table, label) if source else None
        nlp = _load(settings)
        if "take" in settings and set(take) - {"tokens"} and not nlp.pipe_names:
            warn("the pipeline has no components, so it may give nothing but tokens", settings.place("pipeline"))
        return cls(nlp, setup.tokenizer, take, is_fine, labels)

    def apply(self, run: Run) -> None:
        try:
            self._apply(run)
        except (ClarkError, MemoryError):
            raise
        except Exception as error:  # A pipeline may run anyone's code.
            raise DocumentError(f"the stage {self.name} failed: {describe(error)}", Place(run.draft.name)) from error

    def _apply(self, run: Run) -> None:
        if "tokens" in self._take:
            run = replace(run, view=replace(run.view, tokenizer=self._tokenizer))
        reading = run.reading()
        for unit in run.units(reading) if "tokens" in self._take else ():
            reading.add_tokens(unit, run.mark)
        # A document at a time, since a network's last digits depend on what else is in its batch.
        for _, due in run.documents(reading) if set(self._take) - {"tokens"} else ():
            units = [(unit, tokens) for unit in due if (tokens := unit.tokens())]
            docs = self._nlp.pipe(self._doc(tokens) for _, tokens in units)
            for (unit, tokens), doc in zip(units, docs, strict=True):
                self._write(run, reading, unit, tokens, doc)

    def _doc(self, tokens: Sequence[Token]) -> Any:
        """These very tokens, with all that spaCy's tokenizer knows of those that it would cut alike."""
        from spacy.tokens import Doc

        doc = Doc(self._nlp.vocab, list(map(_form, tokens)), [token.space for token in tokens])
        natural = _by_span(self._nlp.tokenizer(doc.text))
        for span, word in _by_span(doc).items():
            if (same := natural.get(span)) is not None:
                word.norm_, word.tag, word.pos, word.lemma = same.norm_, same.tag, same.pos, same.lemma
                word.set_morph(same.morph if same.has_morph() else None)
        return doc

    def _write(self, run: Run, reading: Reading, unit: Unit, tokens: Sequence[Token], doc: Any) -> None:
        """It goes by offsets, since a component may merge or split tokens."""
        words = _by_span(doc)
        starts = accumulate((len(_form(token)) + token.space for token in tokens), initial=0)
        spans = {token: (start, start + len(_form(token))) for token, start in zip(tokens, starts, strict=False)}
        for token, span in spans.items():
            if token.name and token.kind == WORD and span in words and (keys := self._keys(token, words[span])):
                reading.set_keys(unit, token, keys)
        firsts, lasts = ({span[side]: token for token, span in spans.items()} for side in (0, 1))
        for entity in doc.ents if "names" in self._take else ():
            element = self._labels.get(entity.label_.casefold(), self._labels[_ANY_LABEL])
            first, last = firsts.get(entity.start_char), lasts.get(entity.end_char)
            if element and first and last:
                self._wrap(run, reading, unit, unit, first, last, element)

    def _keys(self, token: Token, word: Any) -> dict[str, str]:
        keys = {}
        tag = (word.tag_ or word.pos_) if self._is_fine else (word.pos_ or word.tag_)
        if "tags" in self._take and token.label == UNKNOWN_TAG and tag:
            keys[TAG] = tag.replace("=", ":")  # An `msd` with = in it is read as features, and not as a tag.
        if "lemmas" in self._take and not token.lemma and word.lemma_:
            keys[LEMMA] = word.lemma_
        return keys

    def _wrap(
        self, run: Run, reading: Reading, unit: Unit, holder: Phrase, first: Token, last: Token, element: _Element
    ) -> None:
        """In the innermost phrase that holds it; not at all if it would cut one, or touch a name or its own like."""
        items = holder.items
        start, end = (next(at for at, item in enumerate(items) if token in item.tokens()) for token in (first, last))
        covered = items[start : end + 1]
        if start == end and isinstance(inner := covered[0], Phrase):
            if not _is_taken(inner, element):
                self._wrap(run, reading, unit, inner, first, last, element)
            return
        fits = covered[0].tokens()[0] is first and covered[-1].tokens()[-1] is last
        is_free = fits and not _holds_taken(covered, element)
        if is_free and (phrase := run.phrase(reading, unit, covered, *element, self.name)):
            holder.items = [*items[:start], phrase, *items[end + 1 :]]


def _form(token: Token) -> str:
    return token.form or "\ufffd"  # spaCy allows no empty word.


def _by_span(doc: Any) -> dict[tuple[int, int], Any]:
    return {(word.idx, word.idx + len(word)): word for word in doc}


def _is_taken(item: Item, element: _Element) -> bool:
    name, attributes = element
    return is_name(item) or (name in (item.name, item.alias) and attributes.items() <= item.attributes.items())


def _holds_taken(items: Sequence[Item], element: _Element) -> bool:
    return any(isinstance(i, Phrase) and (_is_taken(i, element) or _holds_taken(i.items, element)) for i in items)


def _load(settings: Settings) -> Any:
    name = settings.require("pipeline")
    place, folder = settings.place("pipeline", name), locate(name, settings.path.parent)
    require_extra("spacy", "spacy", "a stage of the kind spacy", settings.place("kind"))
    if folder.is_dir():
        resolve(f"{name}/config.cfg", settings.path.parent, place)
        for file in filter(lambda path: path.is_file(), folder.rglob("*")):
            announce(file)
    elif not (name.startswith(_BLANK) or (name.isidentifier() and find_spec(name))):
        hint = f"Run: python -m spacy download {name}" if name.isidentifier() else "Paths are relative to the cascade."
        raise GrammarError(f'"{name}" is neither a folder nor an installed pipeline', place, hint)
    try:
        import spacy

        return spacy.load(folder if folder.is_dir() else name)
    except Exception as error:
        raise GrammarError(f"cannot load the pipeline: {describe(error)}", place) from error

"""Read annotated files to train names on: hide their names, and run the stages that the model will follow."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

from clarkpy.cascade.bundle import cascade_for, find_cascade
from clarkpy.cascade.cascade import Cascade, stages_of, start_run
from clarkpy.cascade.models import plan_before_names
from clarkpy.cascade.options import collector_paused
from clarkpy.corpus.annotating import ANY_LANGUAGE
from clarkpy.corpus.formats import load_any
from clarkpy.corpus.inputs import Input
from clarkpy.document.document import draft_of
from clarkpy.document.items import Phrase, Token
from clarkpy.document.language import language_of
from clarkpy.document.markup import UNTYPED_NAME
from clarkpy.document.reading import Reading
from clarkpy.errors import DocumentError, Place, warn
from clarkpy.evaluation.blinding import blinding
from clarkpy.learning.names.text import Span, Text
from clarkpy.stages.names import Sheet
from clarkpy.stages.run import is_name


@dataclass
class GoldNames:
    """Gathers the text and the names of any number of files."""

    #: By default that of the language, which by default is that of the first file.
    cascade_name: str | None = None
    language: str = ""
    #: Other models for the cascade, such as a tagger.
    models: tuple[str, ...] = ()
    #: Whether the files' own tags and lemmas stay. They must then be in every text that the model is used on.
    keeps_tags: bool = False
    #: The type of name for each further label.
    labels: Mapping[str, str] = field(default_factory=dict)
    reading: Path | None = None
    encoding: str | None = None

    text: Text = field(default_factory=Text, init=False)
    cascade: Cascade | None = field(default=None, init=False)
    _names: list[Span] = field(default_factory=list, init=False)

    @property
    def names(self) -> list[Span]:
        """Among names with types, one of unknown kind is no class of its own."""
        if all(name.type == UNTYPED_NAME for name in self._names):
            return self._names
        return [Span(name.start, name.end) if name.type == UNTYPED_NAME else name for name in self._names]

    def add(self, source: Input) -> int:
        """Returns how many names the file has. One with none is left out: it would teach that there are none."""
        with collector_paused():
            document = load_any(source, encoding=self.encoding)
            draft, place = draft_of(document), Place(str(source.path))
            self.language = self.language or language_of(draft.root) or source.language
            cascade = self.cascade = self.cascade or self._load_cascade(place)
            run = start_run(cascade, document, reading=self.reading)
            gold, letters = self._gold(run.reading(), place)
            if not gold:
                return 0
            keep = ("tags", "lemmas") if self.keeps_tags else ()
            draft.splice(blinding(run.reading(), keep, self.labels, False))
            for stage in stages_of(cascade):
                stage.apply(run)
            sheet, first = Sheet(self.text), len(self.text)
            for units, _ in run.documents(run.reading()):
                sheet.add_document(units)
            # The sheet has the units by document, and the names were counted in reading order.
            placed = [sheet.units[unit] for unit in run.reading().units() if unit in sheet.units]
            numbers = [(at, start) for start, tokens, _ in placed for at in range(start, start + len(tokens))]
            edges = [0, *accumulate(_letters(token) for _, tokens, _ in placed for token in tokens)]
        if edges[-1] != letters or len(self.text) - first != len(numbers):
            raise DocumentError("the text reads differently without its names, so they cannot be learnt", place)
        self._names += sorted(self._aligned(gold, edges, numbers, place))
        return len(gold)

    def _load_cascade(self, place: Place) -> Cascade:
        if not (self.cascade_name or self.language):
            warn("the file names no language, so no rules or word lists help the model. Add --language or -c", place)
        path = find_cascade(self.cascade_name or cascade_for(self.language) or ANY_LANGUAGE, Path())
        return Cascade(path.stem, plan_before_names(path, map(Path, self.models)))

    def _gold(self, reading: Reading, place: Place) -> tuple[list[Span], int]:
        """The outermost names, by offsets that count no spaces, and the length of the text."""
        gold: list[Span] = []
        unknown: Counter[str] = Counter()

        def walk(holder: Phrase, at: int) -> int:
            for item in holder.items:
                if isinstance(item, Token):
                    at += _letters(item)
                elif isinstance(item, Phrase):
                    label = item.type if item.name == "phr" else item.alias or item.name
                    if kind := self.labels.get(label) or (item.type if is_name(item) else ""):
                        gold.append(Span(at, at := at + sum(map(_letters, item.tokens())), kind))
                    else:
                        if item.name == "phr" and item.type and not item.get("function"):
                            unknown[label] += 1
                        at = walk(item, at)
            return at

        length = 0
        for unit in reading.units():
            length = walk(unit, length)
        if unknown:
            listed = ", ".join(label for label, _ in unknown.most_common(8))
            warn(f"these labels are not learnt: {listed}. To learn one, add --label {min(unknown)}=MISC", place)
        return [name for name in gold if name.start < name.end], length

    def _aligned(
        self, gold: list[Span], edges: list[int], numbers: list[tuple[int, int]], place: Place
    ) -> Iterator[Span]:
        """A name grows to whole tokens, and is cut where a sentence ends."""
        reach = misfits = 0
        for start, end, kind in gold:
            first, stop = bisect_left(edges, start + 1) - 1, bisect_left(edges, end)
            misfits += (edges[first], edges[stop]) != (start, end) or numbers[first][1] != numbers[stop - 1][1]
            first = max(first, reach)
            for at in range(first, stop):
                if at + 1 == stop or numbers[at + 1][1] != numbers[at][1]:
                    yield Span(numbers[first][0], numbers[at][0] + 1, kind)
                    first = reach = at + 1
        if 20 * misfits > len(gold):
            warn(f"{misfits} of {len(gold)} names do not fit the cascade's tokens and sentences", place)


def _letters(token: Token) -> int:
    return len(token.text) if token.text.isalnum() else len("".join(token.text.split()))

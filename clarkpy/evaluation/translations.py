"""Judge the text, the type and the translation of entities against gold.

The three ways of scoring are those of Graliński, Jassem and Marcińczuk, "An Environment for Named Entity Recognition
and Translation", section 6.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from unicodedata import normalize

from clarkpy.evaluation.annotation import Annotation, Passage, Span
from clarkpy.evaluation.comparison import pair_spans
from clarkpy.evaluation.criteria import Criteria
from clarkpy.evaluation.selection import entities_of


@dataclass(frozen=True)
class Judgement:
    """A gold entity with the found one that overlaps it, or either alone."""

    gold: Span | None
    found: Span | None
    text: bool
    type: bool
    translation: bool
    passage: Passage

    def points(self) -> dict[str, tuple[int, int]]:
        """For each way of scoring: what it earns, and the most that it could."""
        return {
            "strict": (self.text and self.type and self.translation, 1),
            "partial": (self.text + self.type + self.translation, 3),
            "text first": (self.text * (self.type + self.translation), 2),
        }


def judge_translations(gold: Annotation, found: Annotation, criteria: Criteria) -> Iterator[Judgement]:
    """Nothing counts at a gold entity that has no translation."""
    by_extent = {(span.start, span.end): span.translations for span in gold.translated}
    for pair in pair_spans(entities_of(gold, criteria), entities_of(found, criteria), gold, criteria):
        if pair.gold and not pair.gold.translations:
            continue
        is_translated = False
        if pair.gold and pair.found and pair.found.translations:
            # A part of the entity is translated rightly if the gold says the same of that part.
            wanted = (*pair.gold.translations, *by_extent.get((pair.found.start, pair.found.end), ()))
            is_translated = _plain(pair.found.translations[0]) in map(_plain, wanted)
        passage = gold.passage(*pair.extent)
        yield Judgement(pair.gold, pair.found, pair.boundary_fits, pair.class_fits, is_translated, passage)


def _plain(text: str) -> str:
    return " ".join(normalize("NFC", text).split())

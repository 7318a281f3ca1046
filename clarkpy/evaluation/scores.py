"""Add up the findings of a corpus."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from clarkpy.evaluation.annotation import UNTYPED, Passage
from clarkpy.evaluation.findings import Finding, Findings

NOTHING = "(none)"
#: Kinds of mistake, in the order of reports.
MISTAKES = (
    "missed",
    "false hit",
    "wrong class",
    "wrong boundary",
    "wrong feature",
    "wrong translation",
    "wrong tag",
    "wrong lemma",
)


def percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0


@dataclass
class Score:
    """Right spans are counted on each side, since the two of a pair may differ in length or be unequally scored."""

    gold: int = 0
    found: int = 0
    right_gold: int = 0
    right_found: int = 0

    def add(self, is_gold: bool, is_found: bool, is_right: bool) -> None:
        self.gold += is_gold
        self.found += is_found
        self.right_gold += is_gold and is_right
        self.right_found += is_found and is_right

    @property
    def precision(self) -> float:
        return percent(self.right_found, self.found)

    @property
    def recall(self) -> float:
        return percent(self.right_gold, self.gold)

    @property
    def f1(self) -> float:
        return 2 * self.precision * self.recall / (self.precision + self.recall or 1)


@dataclass
class Accuracy:
    total: int = 0
    right: int = 0

    def add(self, is_right: bool) -> None:
        self.total += 1
        self.right += is_right

    @property
    def accuracy(self) -> float:
        return percent(self.right, self.total)


@dataclass(frozen=True)
class Mistake:
    kind: str
    file: str
    passage: Passage
    #: Classes or values; nothing where that side has no span.
    gold: str
    found: str
    gold_text: str = ""
    found_text: str = ""
    rule: str = ""


class Scores:
    """Without `classes`, those that the gold has are scored."""

    def __init__(self, files: Sequence[Findings], classes: Sequence[str] = ()) -> None:
        in_gold = {finding.gold.classes[0] for file in files for finding in file.spans if finding.gold}
        self.classes = {label: Score() for label in classes or sorted(in_gold)}
        self.total, self.recognition = Score(), Score()
        #: Of the gold spans with a right boundary, those with the right class.
        self.categorisation = Accuracy()
        self.muc_type, self.muc_text = Score(), Score()
        self.files = {file.file: Score() for file in files}
        self.lengths = defaultdict[str, Score](Score)
        self.kinds = defaultdict[str, Score](Score)
        self.kinds_recognised = defaultdict[str, Score](Score)
        self.features = defaultdict[str, Accuracy](Accuracy)
        self.rules = defaultdict[str, Accuracy](Accuracy)
        self.tokens: dict[str, Accuracy] = {}
        #: By gold class and found class.
        self.confusion: Counter[tuple[str, str]] = Counter()
        #: Found spans of the classes that are not scored.
        self.unscored: Counter[str] = Counter()
        self.mistakes: list[Mistake] = []
        for file in files:
            for finding in file.spans:
                self._add(finding, file.file)
        #: In points, for each way of scoring text, type and translation; none unless the gold has translations.
        self.translation = defaultdict[str, Score](Score)
        #: Of the found entities, those that are right in each of the three.
        self.aspects = defaultdict[str, Accuracy](Accuracy)
        self._add_entities(files, classes)
        for key in ("tag", "lemma"):
            self._add_tokens(files, key)

    @property
    def muc(self) -> Score:
        """Each span is worth two points: one for its class, one for its boundary."""
        one, other = self.muc_type, self.muc_text
        right_gold, right_found = one.right_gold + other.right_gold, one.right_found + other.right_found
        return Score(2 * one.gold, 2 * one.found, right_gold, right_found)

    def _add(self, finding: Finding, file: str) -> None:
        gold, found, is_right = finding.gold, finding.found, finding.is_right
        gold_class = gold.classes[0] if gold and gold.classes[0] in self.classes else ""
        found_class = next((label for label in found.classes if label in self.classes), "") if found else ""
        found_class = gold_class if is_right else found_class
        is_gold, is_found = bool(gold_class), bool(found_class)
        # A span of any class recognises a gold one, and a name of unknown kind claims no more than that.
        is_offered = is_found or (is_gold and finding.boundary_fits) or bool(found and found.classes[0] == UNTYPED)
        self.total.add(is_gold, is_found, is_right)
        self.files[file].add(is_gold, is_found, is_right)
        self.recognition.add(is_gold, is_offered, finding.boundary_fits)
        self.muc_type.add(is_gold, is_found, finding.class_fits)
        self.muc_text.add(is_gold, is_found, finding.boundary_fits and is_gold and is_found)
        for side, label, sides in ((gold, gold_class, (True, False)), (found, found_class, (False, True))):
            if side and label:
                for score in (self.classes[label], self.lengths[side.length], self.kinds[side.kind]):
                    score.add(*sides, is_right)
            if side and (label or (side is found and is_offered)):
                self.kinds_recognised[side.kind].add(*sides, finding.boundary_fits)
        if found and not is_found:
            self.unscored[found.classes[0]] += 1
        if found and is_found and found.rule:
            self.rules[found.rule].add(is_right)
        if is_gold and finding.boundary_fits:
            self.categorisation.add(is_right)
        if is_gold or is_found:
            self._add_confusion(finding, gold_class, found_class)
            self._add_mistakes(finding, file)

    def _add_confusion(self, finding: Finding, gold_class: str, found_class: str) -> None:
        if finding.boundary_fits and finding.gold and finding.found:
            self.confusion[finding.gold.classes[0], found_class or finding.found.classes[0]] += 1
            return
        if gold_class:
            self.confusion[gold_class, NOTHING] += 1
        if found_class:
            self.confusion[NOTHING, found_class] += 1

    def _add_mistakes(self, finding: Finding, file: str) -> None:
        gold, found, passage = finding.gold, finding.found, finding.passage
        rule = found.rule if found else ""
        for name, expected, value, agrees in finding.features:
            self.features[name].add(agrees)
            if passage and not agrees:
                shown = f"{name}={expected}", f"{name}={value}"
                self.mistakes.append(Mistake("wrong feature", file, passage, *shown, rule=rule))
        if passage and not finding.is_right:
            kind = "wrong class" if finding.boundary_fits else "wrong boundary"
            kind = "missed" if not found else "false hit" if not gold else kind
            labels = gold.classes[0] if gold else "", found.classes[0] if found else ""
            texts = gold.text if gold else "", found.text if found else ""
            self.mistakes.append(Mistake(kind, file, passage, *labels, *texts, rule))

    def _add_entities(self, files: Sequence[Findings], classes: Sequence[str]) -> None:
        in_gold = {entity.gold.label for file in files for entity in file.entities if entity.gold}
        scored = in_gold.intersection(classes) if classes else in_gold
        for file in files:
            for entity in file.entities:
                gold, found = entity.gold, entity.found
                if (span := gold or found) is None or span.label not in scored:
                    continue
                for way, (points, most) in entity.points().items():
                    for point in range(most):
                        self.translation[way].add(bool(gold), bool(found), point < points)
                for aspect in ("text", "type", "translation") if found else ():
                    self.aspects[aspect].add(getattr(entity, aspect))
                if gold and found and entity.text and not entity.translation:
                    texts = gold.translations[0], "".join(found.translations[:1])
                    self.mistakes.append(
                        Mistake("wrong translation", file.file, entity.passage, *texts, rule=found.rule)
                    )

    def _add_tokens(self, files: Sequence[Findings], key: str) -> None:
        """Only if some token got this key at all: a cascade without a tagger has made no mistake of tagging."""
        if any(file.given[key] for file in files):
            wrong = [
                Mistake(f"wrong {key}", file.file, passage, gold, found)
                for file in files
                for name, gold, found, passage in file.wrong_tokens
                if name == key
            ]
            total = sum(file.expected[key] for file in files)
            self.tokens[key] = Accuracy(total, total - len(wrong))
            self.mistakes += wrong

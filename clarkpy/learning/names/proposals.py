"""The spans that a corrector weighs, which are the rules' names and their near misses, and the features of each."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, groupby, pairwise, zip_longest
from typing import NamedTuple
from unicodedata import category

from clarkpy.learning.names.spelling import QUOTES
from clarkpy.learning.names.text import Text
from clarkpy.matching.memo import Memo

#: The most tokens between two names that may be one, and in a quotation that may be a name.
_GAP, _QUOTATION = 2, 6
#: Opens each feature that tells of the rules' decision or of a list's entry for the span itself.
KNOWN = "!"


@dataclass(slots=True, eq=False)
class Decision:
    """A phrase that earlier stages made, or an editor. One that is no name has no type."""

    start: int
    end: int
    type: str
    rule: str = ""
    is_guess: bool = False
    is_fixed: bool = False


@dataclass(slots=True)
class Line:
    """A sentence as the rules left it. Its decisions are in order, and do not overlap."""

    #: The number of its first token in the text. All other numbers count from there.
    first: int
    forms: Sequence[str]
    tags: Sequence[str]
    classes: Sequence[frozenset[str]]
    decisions: Sequence[Decision]


class Proposal(NamedTuple):
    start: int
    end: int
    #: How it comes of the decisions that it would replace.
    edit: str
    replaced: tuple[Decision, ...] = ()


SAME = "same"


def documents_of(text: Text) -> Iterator[list[Line]]:
    fixed, starts = {span[:2] for span in text.fixed}, [phrase.start for phrase in text.earlier]
    edges = [*text.sentences, len(text)]
    for opening, close in pairwise([*text.documents, len(text)]):
        lines = []
        for first, stop in pairwise(edges[bisect_left(edges, opening) : bisect_left(edges, close) + 1]):
            decisions: list[Decision] = []
            for phrase in text.earlier[bisect_left(starts, first) : bisect_left(starts, stop)]:
                start, end = phrase.start, phrase.end
                if not decisions or start - first >= decisions[-1].end:
                    kind = "" if " " in phrase.type else phrase.type
                    is_fixed = " " in phrase.type or (start, end) in fixed
                    decisions.append(Decision(start - first, end - first, kind, phrase.rule, phrase.is_guess, is_fixed))
                else:  # What holds another phrase stays whole.
                    decisions[-1].is_fixed = True
            own = slice(first, stop)
            lines.append(Line(first, text.forms[own], text.tags[own], text.classes[own], decisions))
        yield lines


def _proposals(line: Line, capitalised: Container[str]) -> Iterator[Proposal]:
    forms = line.forms
    free = [True] * len(forms) + [False]  # The last stands for both edges.
    for decision in line.decisions:
        free[decision.start : decision.end] = [False] * (decision.end - decision.start)
    for name, following in zip_longest(line.decisions, line.decisions[1:]):
        if name.is_fixed:
            continue
        start, end = name.start, name.end
        yield Proposal(start, end, SAME, (name,))
        if following and not following.is_fixed and following.start - end <= _GAP and "," not in forms[end : end + 1]:
            yield Proposal(start, following.end, "join", (name, following))
        if free[start - 1] and forms[start - 1][:1].isupper():
            yield Proposal(start - 1, end, "grow-left", (name,))
        if free[end] and forms[end][:1].isalnum() and not forms[end].islower():
            yield Proposal(start, end + 1, "grow-right", (name,))
        if end - start > 1 and forms[start + 1][:1].isupper():
            yield Proposal(start + 1, end, "cut-left", (name,))
        if end - start > 1 and forms[end - 2][:1].isupper():
            yield Proposal(start, end - 1, "cut-right", (name,))
    for start in [start for start, form in enumerate(forms) if form in capitalised and free[start]]:
        yield from _missed(forms, free, start)


def _missed(forms: Sequence[str], free: Sequence[bool], start: int) -> list[Proposal]:
    """A capitalised word that no rule took: alone, with the next word or symbol, and up to a closing quotation mark."""
    ends = {start + 1: "word"}
    if free[start + 1] and (forms[start + 1][:1].isupper() or category(forms[start + 1][:1] or " ").startswith("S")):
        ends[start + 2] = "words"
    if start and forms[start - 1] in QUOTES:
        for end in range(start + 1, start + _QUOTATION + 1):
            if not free[end]:
                break
            if forms[end] in QUOTES:
                ends[end] = "quotation"
                break
    return [Proposal(start, end, edit) for end, edit in ends.items()]


class Surroundings:
    """What the rest of a document says of a span."""

    def __init__(self, lines: Sequence[Line]) -> None:
        forms = set(chain.from_iterable(line.forms for line in lines))
        self._small = set(filter(str.islower, forms))
        self._capitalised = {form for form in forms - self._small if form[:1].isupper()}
        self._wholes: dict[tuple[str, ...], set[str]] = {}
        self._parts: dict[str, set[str]] = {}
        self._wordings = Memo(self._wording)
        for line in lines:
            for name in line.decisions:
                if name.type and not name.is_guess:
                    self._wholes.setdefault(words := tuple(line.forms[name.start : name.end]), set()).add(name.type)
                    for word in words if len(words) > 1 else ():
                        self._parts.setdefault(word, set()).add(name.type)

    def open_proposals(self, line: Line) -> list[Proposal]:
        """Without the mere repetitions of the document's sure names, which partial matching settles better,
        and without the common words that open sentences.
        """
        return [proposal for proposal in _proposals(line, self._capitalised) if not self._is_settled(line, proposal)]

    def _is_settled(self, line: Line, proposal: Proposal) -> bool:
        if proposal.replaced and not (proposal.edit == SAME and proposal.replaced[0].is_guess):
            return False
        words = tuple(line.forms[proposal.start : proposal.end])
        opens = proposal.edit == "word" and not proposal.start and len(line.forms) > _GAP
        if opens and words[0].lower() in self._small:
            return True
        return words in self._wholes or (len(words) == 1 and "PersNE" in self._parts.get(words[0], ()))

    def _wording(self, key: tuple[str, tuple[str, ...]]) -> list[str]:
        """The features that an edit with these words has wherever it stands in the document."""
        edit, words = key
        found = [f"edit={edit}", f"length={min(len(words), 5)}", f"name={' '.join(words).lower()}"]
        found.append("shapes=" + " ".join([shape for shape, _ in groupby(map(_shape, words))]))
        if edit != SAME:
            found += [f"{KNOWN}elsewhere={kind}" for kind in self._wholes.get(words, ())]
        for place, form in (("first", words[0]), ("last", words[-1])):
            found += f"{place}-suffix={form[-2:]}", f"{place}-suffix={form[-3:]}"
            if len(words) == 1 and form in self._parts:
                found += [f"{KNOWN}{place}-part-of={kind}" for kind in self._parts[form]]
            if form.lower() in self._small:
                found.append(f"{place}-also-small")
        return found

    def features(self, line: Line, proposal: Proposal) -> list[str]:
        start, end, edit, replaced = proposal
        forms, tags, classes = line.forms, line.tags, line.classes
        words = tuple(forms[start:end])
        found = [*self._wordings[edit, words], f"{KNOWN}types={edit} {' '.join([name.type for name in replaced])}"]
        for name in replaced:
            found += f"{KNOWN}rule={name.rule}", f"{KNOWN}type={name.type}", f"{KNOWN}guess={name.is_guess}"
        if len(replaced) > 1:
            found.append("gap=" + " ".join(line.forms[replaced[0].end : replaced[1].start]).lower())
        elif replaced and edit != SAME:
            old = replaced[0]
            found += _word("moved", line, min(start, old.start) if start != old.start else min(end, old.end))
        found += _described("first", forms[start], tags[start], classes[start], KNOWN)
        found += _described("last", forms[end - 1], tags[end - 1], classes[end - 1], KNOWN)
        for at in range(start + 1, end - 1):
            found += _word("inner", line, at, KNOWN)
        if start and end < len(line.forms) and line.forms[start - 1] in QUOTES and line.forms[end] in QUOTES:
            found.append("quoted")
            start, end = start - 1, end + 1
        for place, at in (("-1", start - 1), ("-2", start - 2), ("+1", end), ("+2", end + 1)):
            is_inside = 0 <= at < len(forms)
            found += _described(place, forms[at], tags[at], classes[at], "") if is_inside else (f"{place}-edge",)
        for other in line.decisions:
            if 0 <= start - other.end <= 1:
                found.append(f"before={other.type} {' '.join(line.forms[other.end : start])}")
            elif 0 <= other.start - end <= 1:
                found.append(f"after={other.type} {' '.join(line.forms[end : other.start])}")
        return found


def _word(place: str, line: Line, at: int, prefix: str = "") -> tuple[str, ...]:
    return _described(place, line.forms[at], line.tags[at], line.classes[at], prefix)


@lru_cache(1 << 16)
def _described(place: str, form: str, tag: str, classes: frozenset[str], prefix: str) -> tuple[str, ...]:
    own = f"{place}={form.lower()}", f"{place}-shape={_shape(form)}", f"{place}-tag={tag[:2]}", f"{place}-tag={tag}"
    return (*own, *[f"{prefix}{place}-class={name}" for name in classes]) if classes else own


@lru_cache(1 << 14)
def _shape(form: str) -> str:
    """A letter of ASCII counts apart, since in a text in another script it shows a foreign name."""
    return '"' if form in QUOTES else "".join([kind for kind, _ in groupby(form.translate(_KINDS))])[:5]


def _kind(code: int) -> str:
    sign = chr(code)
    return ("Aa" if sign.isascii() else "Xx")[sign.islower()] if sign.isalpha() else "9" if sign.isdigit() else sign


_KINDS = Memo(_kind)

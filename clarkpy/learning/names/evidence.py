"""What the rest of a document says about a word or a name."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from clarkpy.learning.forest import Indices
from clarkpy.learning.names.text import Text

#: Evidence counts this many tokens either way, so that a book, or a corpus with no breaks, is read like an article.
REACH = 600
#: How many mentions on each side speak for a name.
_NEAREST = 2


def distances(text: Text) -> Indices:
    """Each token's position, with more than the reach between documents."""
    tokens = np.arange(len(text))
    return tokens + (REACH + 1) * np.searchsorted(np.array(text.documents, np.intp), tokens, "right")


def uses_elsewhere(text: Text, positions: Indices) -> list[tuple[str, ...]]:
    """For each word with a capital, how it stands elsewhere: in small letters, inside a sentence, in earlier names."""
    forms, openings = text.forms, set(text.sentences)
    capitalised = {form for form in set(forms) if form[:1].isalpha() and not form[0].islower()}
    asked = [at for at, form in enumerate(forms) if form in capitalised]
    words = {forms[at].lower(): number for number, at in enumerate(asked)}
    numbers = {form: words.get(form.lower(), -1) for form in set(forms)}
    keys = np.fromiter(map(numbers.__getitem__, forms), np.intp, len(forms)) << 32 | positions
    uses = defaultdict[str, list[int]](list)
    uses["small"] = [at for at in np.flatnonzero(keys >= 0).tolist() if forms[at][0].islower()]
    uses["inside"] = [at for at in asked if at not in openings and forms[at - 1][:1].islower()]
    for phrase in text.earlier:
        part = "alone" if phrase.end - phrase.start == 1 else "part"
        uses[f"{phrase.type}{'?' * phrase.is_guess} {part}"] += range(phrase.start, phrase.end)
    found: list[tuple[str, ...]] = [()] * len(forms)
    own = keys[asked]
    for use, tokens in sorted(uses.items()):
        known = np.sort(keys[tokens])
        around = known.searchsorted(own + REACH, "right") - known.searchsorted(own - REACH)
        itself = known.searchsorted(own, "right") - known.searchsorted(own)
        for index in np.flatnonzero(around > itself).tolist():
            found[asked[index]] += (use,)
    return found


def other_mentions(names: Sequence[tuple[str, ...]], positions: Sequence[int]) -> Iterator[tuple[str, int, int]]:
    """Each name with the nearest that are the `same`, and the `longer` ones that hold its last word."""
    same, holding = defaultdict[tuple[str, ...], list[int]](list), defaultdict[str, list[int]](list)
    for index, words in enumerate(names):
        same[words].append(index)
        for word in words if len(words) > 1 else ():
            holding[word].append(index)
    for index, words in enumerate(names):
        for relation, others in (("same", same[words]), ("longer", holding.get(words[-1], []))):
            at = bisect_left(others, index)
            for other in others[max(at - _NEAREST, 0) : at + _NEAREST + 1]:
                fits = other != index if relation == "same" else len(names[other]) > len(words)
                if fits and abs(positions[other] - positions[index]) <= REACH:
                    yield relation, index, other

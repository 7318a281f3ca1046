"""Spare the trees the words that cannot open a name, which in a script with capitals are most."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from clarkpy.learning.names.text import Span, Text

#: The share of names that may be expected to open with a small word that has not yet opened one.
_LOSS = 0.005


def small_openers(text: Text, names: Sequence[Span]) -> frozenset[str] | None:
    """The small words and signs that open names; or None if any may, as in a text without capitals."""
    may = may_open(text, ())
    counts = Counter(text.forms[name.start] for name in names if not may[name.start])
    # By Good and Turing, new ones are as frequent as those seen once.
    unseen = 1 + sum(count == 1 for count in counts.values())
    return frozenset(counts) if unseen <= _LOSS * len(names) else None


def may_open(text: Text, openers: Collection[str] | None) -> NDArray[np.bool_]:
    if openers is None:
        return np.ones(len(text), np.bool_)
    forms = {form for form in set(text.forms) if form in openers or (form[:1].isalnum() and not form.islower())}
    may = np.fromiter(map(forms.__contains__, text.forms), np.bool_, len(text))
    may[[phrase.start for phrase in text.earlier if phrase.type.endswith("NE")]] = True
    may[[name.start for name in text.fixed]] = True
    return may

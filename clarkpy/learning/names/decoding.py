"""From binary decisions to names, greedily or as the best consistent sequence.

Every scheme comes to the probabilities of O, B and I for a word in a state: the three tags before it, and the length
of the open name. States are scored in waves over the whole text, and only those that a likely path can reach.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import log
from operator import itemgetter
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from clarkpy.learning.forest import Floats, Indices
from clarkpy.learning.names.features import HISTORIES
from clarkpy.learning.names.text import Span

OUTSIDE, BEGIN, INSIDE = range(3)
_LONGEST = 63
_STATES = HISTORIES * (_LONGEST + 1)
#: A tag is not followed up if another is this many times as likely.
_ODDS = 50


class Decisions(Protocol):
    """The probabilities that the binary classifiers give."""

    def of_words(self, names: Sequence[str], tokens: Indices, histories: Indices) -> Floats: ...

    def of_closing(self, starts: Indices, ends: Indices) -> Floats: ...


class Bounds(NamedTuple):
    start: int
    end: int
    probability: float


class _Step(NamedTuple):
    token: int
    tag: int
    probability: float
    #: The probability that the name before it goes on.
    inside: float
    before: _Step | None


def decode(
    decisions: Decisions, scheme: str, is_greedy: bool, tokens: Indices, sentence_ends: Indices, fixed: Sequence[Span]
) -> list[Bounds]:
    """The names among `tokens`, which are whole sentences. `sentence_ends` has an entry for each token of the text."""
    allowed = _allowed(len(sentence_ends), fixed)
    nodes, seen, waves = tokens * _STATES, set[int](), []
    while len(nodes):
        at, states = np.divmod(nodes, _STATES)
        lengths, histories = np.divmod(states, HISTORIES)
        chances, choice = _chances(decisions, scheme, at, histories, lengths, allowed[at])
        kept = np.eye(3, dtype=np.bool_)[choice] if is_greedy else chances * _ODDS >= chances.max(axis=1, keepdims=True)
        rows, tags = np.nonzero(kept)
        following = (histories[rows] * 3 + tags) % HISTORIES
        if scheme != "iob":
            following += HISTORIES * np.choose(tags, [0, 1, np.minimum(lengths[rows] + 1, _LONGEST)])
        following[at[rows] + 1 == sentence_ends[at[rows]]] = 0
        waves.append((at[rows], states[rows], tags, following, chances[rows, tags], chances[rows, INSIDE]))
        fresh = set(((at[rows] + 1) * _STATES + following)[following > 0].tolist()) - seen
        seen |= fresh
        nodes = np.array(sorted(fresh), np.intp)
    if not waves:
        return []
    edges = [np.concatenate(column) for column in zip(*waves, strict=True)]
    # Most words have only the way from outside to outside, and need no search.
    is_open = np.zeros(len(sentence_ends), np.bool_)
    is_open[edges[0][(edges[1] > 0) | (edges[2] != OUTSIDE)]] = True
    order = np.flatnonzero(is_open[edges[0]])
    order = order[np.argsort(edges[0][order], kind="stable")]
    return _names(_best_path(zip(*(column[order].tolist() for column in edges), strict=True)))


def _allowed(count: int, fixed: Sequence[Span]) -> NDArray[np.bool_]:
    allowed = np.ones((count + 1, 3), np.bool_)
    for start, end, _ in fixed:
        allowed[start], allowed[start + 1 : end] = (False, True, False), (False, False, True)
        allowed[end, INSIDE] = False
    return allowed


def _chances(
    decisions: Decisions, scheme: str, at: Indices, histories: Indices, lengths: Indices, allowed: NDArray[np.bool_]
) -> tuple[Floats, Indices]:
    """The probability of each tag, and the tag that the scheme's greedy procedure takes."""
    in_name = histories % 3 != OUTSIDE
    if scheme == "iob":
        chances = np.zeros((len(at), 3))
        chances[:, :INSIDE] = decisions.of_words(("O", "B"), at, histories)
        chances[in_name, INSIDE] = decisions.of_words(("I",), at[in_name], histories[in_name])[:, 0]
        wishes = chances
    else:
        opens, goes_on = decisions.of_words(("open",), at, histories)[:, 0], np.zeros(len(at))
        goes_on[in_name] = 1 - decisions.of_closing((at - lengths)[in_name], at[in_name])
        if scheme == "open-close-i":
            confirmed = decisions.of_words(("I",), at[in_name], histories[in_name])[:, 0]
            goes_on[in_name] = np.minimum(goes_on[in_name], confirmed)
        chances = np.stack([(1 - goes_on) * (1 - opens), (1 - goes_on) * opens, goes_on], axis=1)
        wishes = np.stack([1 - opens, opens, 2.0 * (goes_on > 0.5)], axis=1)
    allowed[:, INSIDE] &= in_name
    allowed[:, OUTSIDE] |= ~allowed.any(axis=1)  # No path comes here: it is outside, within a settled name.
    chances = (chances + 1e-15) * allowed
    return chances / chances.sum(axis=1, keepdims=True), np.where(allowed, wishes, -1).argmax(axis=1)


def _best_path(edges: Iterator[tuple[int, int, int, int, float, float]]) -> list[_Step]:
    """Viterbi's algorithm."""
    paths: dict[int, tuple[float, _Step | None]] = {0: (0.0, None)}
    for token, own in groupby(edges, itemgetter(0)):
        longer: dict[int, tuple[float, _Step | None]] = {}
        for _, state, tag, following, chance, inside in own:
            if path := paths.get(state):
                total = path[0] + log(chance)
                if following not in longer or total > longer[following][0]:
                    longer[following] = total, _Step(token, tag, chance, inside, path[1])
        paths = longer if len(longer) > 1 else {state: (0.0, step) for state, (_, step) in longer.items()}
    steps, step = [], paths[0][1]
    while step:
        steps.append(step)
        step = step.before
    return steps[::-1]


def _names(steps: Sequence[_Step]) -> list[Bounds]:
    names: list[Bounds] = []
    for token, tag, chance, inside, _ in steps:
        if names and names[-1].end == token:
            start, end, so_far = names[-1]
            names[-1] = (
                Bounds(start, end + 1, so_far * chance) if tag == INSIDE else Bounds(start, end, so_far * (1 - inside))
            )
        if tag == BEGIN:
            names.append(Bounds(token, token + 1, chance))
    return names

from itertools import product

import numpy as np
import pytest

from clarkpy.learning.names.decoding import decode
from clarkpy.learning.names.text import Span


class Table:
    """Decisions from tables by token, or by token and history."""

    def __init__(self, **tables):
        self.tables = {name: np.array(table) for name, table in tables.items()}

    def of_words(self, names, tokens, histories):
        tables = [self.tables[name] for name in names]
        return np.stack([t[tokens, histories] if t.ndim == 2 else t[tokens] for t in tables], axis=1)

    def of_closing(self, starts, ends):
        return self.tables["close"][ends - 1]


def spans(table, scheme, is_greedy, ends, fixed=()):
    return [name[:2] for name in decode(table, scheme, is_greedy, np.arange(len(ends)), np.array(ends), fixed)]


def test_the_best_sequence_mends_a_greedy_mistake():
    table = Table(O=[[0.55] * 27, [0.5] + [0.02] * 26], B=[[0.45] * 27, [0.49] + [0.01] * 26], I=[0, 0.9])
    assert spans(table, "iob", True, [2, 2]) == []
    assert spans(table, "iob", False, [2, 2]) == [(0, 2)]


@pytest.mark.parametrize("seed", range(10))
def test_the_best_sequence_is_the_best_of_all(seed):
    tables = dict(zip("OBI", np.random.default_rng(seed).uniform(0.05, 1, (3, 6, 27)), strict=True))

    def chance(tags):
        total, history = 1.0, 0
        for at, tag in enumerate(tags):
            chances = {name: tables[name][at, history] for name in ("OBI" if history % 3 else "OB")}
            total *= chances.get(tag, 0) / sum(chances.values())
            history = (3 * history + "OBI".index(tag)) % 27
        return total

    tags = ["O"] * 6
    for start, end in spans(Table(**tables), "iob", False, [6] * 6):
        tags[start:end] = "B" + "I" * (end - start - 1)
    assert tuple(tags) == max(product("OBI", repeat=6), key=chance)


@pytest.mark.parametrize("is_greedy", [True, False])
def test_the_i_check_stops_a_name_that_failed_to_close(is_greedy):
    table = Table(open=[0.9, 0.1, 0.1, 0.1], close=[0.1, 0.1, 0.1, 0.1], I=[0.1, 0.9, 0.01, 0.01])
    assert spans(table, "open-close", is_greedy, [4] * 4) == [(0, 4)]
    assert spans(table, "open-close-i", is_greedy, [4] * 4) == [(0, 2)]
    assert spans(table, "open-close", is_greedy, [3, 3, 3, 4]) == [(0, 3)]


@pytest.mark.parametrize("scheme", ["iob", "open-close", "open-close-i"])
@pytest.mark.parametrize("is_greedy", [True, False])
def test_settled_names_keep_their_bounds(scheme, is_greedy):
    table = Table(O=[0.001] * 6, B=[0.1] * 6, I=[0.9] * 6, open=[0.999] * 6, close=[0.1] * 6)
    found = spans(table, scheme, is_greedy, [6] * 6, [Span(1, 3), Span(3, 4)])
    assert found == [(0, 1), (1, 3), (3, 4), (4, 6)]

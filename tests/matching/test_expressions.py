"""Passing over expressions by a word's first and last characters changes no result."""

import itertools
import random

import pytest

from clarkpy.matching.descriptions import compile_regex
from clarkpy.matching.expressions import Expressions

ATOMS = [*"asSß1.", "ss", "ſ", "ﬁ", r"\p{Lu}", r"\p{Ll}", r"\d", r"\w", "[as]", "[^a]", "[ß1]", r"\xdf"]
ODD = [
    r"\b",
    r"\B",
    "$",
    "^",
    "(?=as)",
    "(?!as)",
    "(?<=a)",
    "(?P<x>.)(?P=x)",
    "(?>a|as)",
    "a*+",
    r"\X",
    "(?i:s)",
    "(?:as){e<=1}",
]
WORDS = ["".join(letters) for size in range(4) for letters in itertools.product("asSß1", repeat=size)] + ["fi", "ﬁa"]


def expression(chance, depth=2):
    parts = []
    for _ in range(chance.randint(1, 3)):
        if chance.random() < 0.05:
            parts.append(chance.choice(ODD))
            continue
        is_group = depth and chance.random() < 0.25
        atom = f"({expression(chance, depth - 1)}|{expression(chance, 0)})" if is_group else chance.choice(ATOMS)
        parts.append(atom + chance.choice(["", "", "", "?", "*", "+", "{2}", "{1,}", "*?"]))
    return "".join(parts)


@pytest.mark.parametrize("folded", [False, True])
@pytest.mark.parametrize("many", [0, 1000])
def test_the_same_words_match(monkeypatch, folded, many, seed=1):
    monkeypatch.setattr("clarkpy.matching.expressions._MANY_WORDS", many)
    chance, expressions = random.Random(seed), Expressions()
    compiled = [compile_regex(chance.choice(["", "", ".*", ".{2,}"]) + expression(chance), folded) for _ in range(400)]
    for number, one in enumerate(compiled):
        expressions.add(number, one)
    for word in WORDS:
        found = [compiled[number].pattern for number, matches in expressions.open_to(word) if matches(word)]
        assert found == [one.pattern for one in compiled if one.fullmatch(word)], word


def test_an_expression_that_cannot_start_so_is_not_tried():
    expressions = Expressions()
    for number, source in enumerate([r"\d+", r"\p{Lu}\p{Ll}+", ".+ung"]):
        expressions.add(number, compile_regex(source, False))
    assert [number for number, _ in expressions.open_to("Z")] == [1, 2]

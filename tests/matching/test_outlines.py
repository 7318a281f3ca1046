import random

import pytest

from clarkpy.matching.descriptions import compile_regex
from clarkpy.matching.outlines import Outlines

PIECES = r". \d \w \W \p{L} \p{Lu} \P{Ll} [\p{L}&] [^\p{Ll}] [A-Z] [\p{Latin}&&\p{Lu}] \. - 1 X S (\d|\p{L}) (?!X)"


def test_outlines_decide_as_the_expressions_do():
    chance, outlines, taken = random.Random(1), Outlines(), {}
    for number in range(150):
        pieces = (
            chance.choice(PIECES.split()) + chance.choice(["", "", "*", "+", "{2,3}"])
            for _ in range(chance.randint(1, 3))
        )
        pattern = compile_regex("".join(pieces), chance.random() < 0.3)
        if outlines.add(number, pattern):
            taken[number] = pattern
        word = "".join(chance.choices("aX1.", k=2))
        assert outlines.matching(word) == [at for at, test in taken.items() if test.fullmatch(word)]
    assert len(taken) > 80
    for _ in range(1500):
        word = "".join(chance.choices("asSXxZßﬁİяЯ12٣.-& \n\u0301", k=chance.randint(0, 4)))
        assert outlines.matching(word) == [at for at, test in taken.items() if test.fullmatch(word)]


@pytest.mark.parametrize("source", [r"(.)\1", r".\b.", "a.", "(?i)X", "[[A-Z]--X]", "[]A]", ".$", r"\X", "X{e<=1}"])
def test_what_an_outline_cannot_decide_is_refused(source):
    assert not Outlines().add(0, compile_regex(source, False))

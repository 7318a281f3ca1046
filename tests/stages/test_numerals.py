"""Numbers made of digits and multipliers."""

from decimal import Decimal

import pytest

import clarkpy
from clarkpy.stages.numerals import Numerals

DIGITS = {sign: str(value) for value, sign in enumerate("〇一二三四五六七八九")} | {"零": "0", "点": "."}
NUMERALS = Numerals(DIGITS, {"十": 10, "百": 100, "千": 1000, "万": 10**4, "億": 10**8})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("十", "10"),
        ("二十一", "21"),
        ("一百零五", "105"),
        ("一千零五十", "1050"),
        ("一九八四", "1984"),
        ("四百五十万", "4500000"),
        ("1億2,000万", "120000000"),
        ("3.5万", "35000"),
        ("三点五億", "350000000"),
        ("三万億", "3000000000000"),
        ("2万5千300", "25300"),
    ],
)
def test_values(text, value):
    assert NUMERALS.value(text) == Decimal(value)


@pytest.mark.parametrize("text", ["五六百", "十十", "十25", "三点", "三点五十", "1,2", ""])
def test_no_number(text):
    assert NUMERALS.value(text) is None


@pytest.mark.parametrize("line", ["十\tdigit\tvalue=10", "十\tmultiplier", "二十\tmultiplier\tvalue=20", "一"])
def test_a_bad_line_is_named(write, line):
    write("n.tsv", line)
    with pytest.raises(clarkpy.ClarkError, match=r"n\.tsv:1.*not described as a numeral"):
        clarkpy.Cascade.load(write("c.toml", '[[stage]]\nkind = "numerals"\nfiles = ["n.tsv"]'))

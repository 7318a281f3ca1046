"""What `check` finds in a grammar that is well formed: examples that fail, and likely slips."""

import pytest

import clarkpy
from clarkpy.cascade.examples import check_examples, grammars_of
from clarkpy.cascade.lints import misfits

X = r"<x>\w</x> -> "


@pytest.mark.parametrize(
    ("grammar", "fault"),
    [
        (X + '"a"+\n@example b [a a] b [a]', None),
        (X + '"a"\n@example b a', None),
        (X + '"a"\n@counter-example b', None),
        (X + '"a"+\n@counter-example [a] a', None),
        (X + '"b" : "a" :\n@counter-example [a] b a', None),
        ("@value lemma, tag\n" + X + '<"be", "V#">\n@example it/P [is/Vx/be]', None),
        (X + '<date>, "[", "&"\n@example [<date>May</date> ^[ &]', None),
        (X + '"1", "/", "2"\n@example [1/2]', None),
        ("@within //head\n" + X + '"a"\n@example [a] b', None),
        ("@repeat\n" + X + '"a" | <x>, "b"\n@example [[a] b]', None),
        (X + '"a"\n@example b', "matches nothing in its example"),
        (X + '"a"+\n@example [a] a', "matches [a a] in its example"),
        (X + '"b" : "a" :\n@example [a] b a', "matches [a] in its example"),
        (X + '"a"\n@counter-example b a', "matches [a] in its counter-example"),
        ("@rule rival\n" + X + '"a", "b"\n' + X + '"a"\n@example [a] b', "rival made [a b]"),
        (X + '"a"\n@example [a', "do not pair off"),
        (X + '"a"\n@example <hi>a', "cannot read the example"),
    ],
)
def test_example(grammar, fault):
    [result] = check_examples(clarkpy.Grammar.parse(grammar))
    if fault is None:
        assert result is None
    else:
        assert fault in str(result)
        assert result.line == grammar.count("\n") + 1


@pytest.mark.parametrize(
    ("grammar", "warning"),
    [
        (X + '<"N#">', "an item has 1 key, but the value of a word is: form, tag"),
        (X + '<$WORDc, "N#" | "A#">', "an item has 1 key"),
        ("@value tag\n" + X + '<"a", "N#">', "an item has 2 keys"),
        (X + "<Nc#>", "describes the name of an element"),
        (X + '"New York"', 'write "New", "York"'),
        ('NP -> "a"', 'replaces its match with the text "NP"'),
        (X + '<"#", "N#">, <",">, <"LocNE">, <da#>', None),
        ('<np type="mine">\\w</np> -> <"mine">', None),
        ('colour -> "color"', None),
    ],
)
def test_slip(grammar, warning):
    found = [str(fault) for fault in misfits(grammars_of(clarkpy.Grammar.parse(grammar)))]
    assert [warning in text for text in found] == ([True] if warning else [])

import pytest

import clarkpy
from clarkpy.notations.functions import FUNCTIONS

TAGGED = '<w msd="Afsi" lemma="стар">стара</w> <w msd="Ncfsi" lemma="къща" n="7">Къща</w>'


@pytest.mark.parametrize(
    ("rule", "before", "after"),
    [
        (r'<a n="1"><b>\w</b></a> -> "x"', "x y", '<a n="1"><b>x</b></a> y'),
        (r'<a n="1"><b></b></a> -> "x"', "x y", '<a n="1"><b>x</b></a> y'),
        (r'<a n="->" xml:lang="en">\w</a> -> "x"', "x", '<a n="->" xml:lang="en">x</a>'),
        (r'<gap/> -> "x", "y"', "x y z", "<gap/> z"),
        (r'colour -> "color"', "a color", "a colour"),
        (r'-> "x"', "a x b", "a  b"),
        (r'\w<lb/> -> "x"', "x y", "x<lb/> y"),
        (r'^\w &amp; \w -> "x"', "x", r"\w &amp; x"),
        (r'\{b} \{a} -> a="x", b=any', "x &lt;", "&lt; x"),
        (r'<a n="\w">\w</a> -> "x", any', 'x "', '<a n="x &quot;">x "</a>'),
        (r'<a n="\{h}">\w</a> -> any, h=any', TAGGED, f'<a n="Къща">{TAGGED}</a>'),
        (r'<a n="\{h.tag} \{h.n} \{w.lemma}">\w</a> -> any, h=any', TAGGED, f'<a n="Ncfsi 7 стар къща">{TAGGED}</a>'),
        (r'<a l="\{l}" r="\{r}">\w</a> -> l=(any, any) : "x" : r=any', "p q x y", 'p q <a l="p q" r="y">x</a> y'),
        (r'<a n="\{n}" m="">\w</a> -> "x", n="y"?', "x", '<a m="">x</a>'),
        (r'<a n="\{n}" m="\{m}">\w</a> -> n=any+, m=any+', "x y z", '<a n="x y" m="z">x y z</a>'),
        (r'<a n="\{S}">\w</a> -> "&Sing"', "sing", '<a n="s">sing</a>'),
        (r"""<a n="\{upper(replace(w, 'x{2}', '}'))}">\w</a> -> any""", "axx", '<a n="A}">axx</a>'),
        (
            r'<a>\w<fs type="t"><f name="k" n="\{w}"/></fs></a> -> "x"',
            "x",
            '<a>x<fs type="t"><f name="k" n="x"/></fs></a>',
        ),
    ],
)
def test_return_markup(annotate, rule, before, after):
    assert annotate(f"<s>{before}</s>", rule).replace("-&gt;", "->") == f"<s>{after}</s>"


def test_rules_are_named_by_directive_or_by_place():
    document = clarkpy.Document.parse("<s>a b</s>")
    grammar = clarkpy.Grammar.parse('@rule one # why\n<x>\\w</x> -> "a"\n<x>\\w</x> -> "b"', name="mine.clark")
    grammar.apply(document, name_rules=True)
    assert document.xpath("//x/string(@source)") == ["#one", "#mine.3"]


@pytest.mark.parametrize(
    ("function", "arguments", "result"),
    [
        ("first", ["", "b", "c"], "b"),
        ("join", ["a", "b"], "ab"),
        ("join", ["a", ""], ""),
        ("lower", ["БАН"], "бан"),
        ("replace", ["a.b", r"\.", r"\1"], r"a\1b"),
        ("part", ["27.07.2016", "2"], "07"),
        ("part", ["27", "2"], ""),
        ("number", ["1 234,50"], "1234.5"),
        ("number", ["1,234.5"], "1234.5"),
        ("number", ["1.234.567"], "1234567"),
        ("number", ["1.234", ","], "1234"),
        ("number", ["0.125", ","], "0.125"),
        ("number", ["2.5", ","], "2.5"),
        ("number", ["27.07.2016"], ""),
        ("number", ["none"], ""),
        ("number", ["1" * 40], "1" * 40),
        ("product", ["2.5", "", "1000000"], "2500000"),
        ("product", ["2", "x"], ""),
        ("total", ["2 100 30 1000"], "230000"),
        ("total", ["2 1000000 300 1000 5"], "2300005"),
        ("date", ["2016", "7", "27-ми"], "2016-07-27"),
        ("date", ["2016", "7"], "2016-07"),
        ("date", ["", "2", "29"], "--02-29"),
        ("date", ["2015", "2", "29"], ""),
        ("time", ["9.05"], "09:05:00"),
        ("time", ["24", "01"], ""),
    ],
)
def test_function(function, arguments, result):
    assert FUNCTIONS[function](*arguments) == result

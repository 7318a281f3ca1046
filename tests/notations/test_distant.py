import pytest

import clarkpy

#: A context's side, its words and its item, and which of the four x it lets pass.
CASES = [
    ("left", "earlier", "a", "-xxx"),
    ("left", "not earlier", "a", "x---"),
    ("right", "later", "b", "xxx-"),
    ("right", "not later", "b", "---x"),
    ("left", "anywhere", "three", "xxxx"),
    ("right", "anywhere", "one", "xxxx"),
    ("right", "anywhere", "four", "----"),
    ("left", "not anywhere", "x", "----"),
    ("right", "not anywhere", "four", "xxxx"),
]


def passed(path, text="one x a x two x b x three"):
    document = clarkpy.Document.parse("<s>" + " ".join(f"<w>{word}</w>" for word in text.split()) + "</s>")
    clarkpy.Grammar.load(path).apply(document)
    return "".join("-" if word.getparent().tag == "s" else "x" for word in document.xpath("//w[. = 'x']"))


@pytest.mark.parametrize(("side", "words", "item", "expected"), CASES)
def test_the_notations_agree(write, side, words, item, expected):
    plain, operator = f'{words} "{item}"', f'@{words.replace(" ", "-")}("{item}")'
    sides = f'{plain} : "x" :' if side == "left" else f': "x" : {plain}'
    series = f'{operator} "x"' if side == "left" else f'"x" {operator}'
    assert passed(write("g.clark", rf"<np>\w</np> -> {sides}")) == expected
    assert passed(write("g.mice", f"npms10 ==> {sides}.")) == expected
    assert passed(write("g.xtdl", f"thing := sign.\nr :> {series} -> thing.")) == expected


def test_mice_joins_contexts_and_keeps_a_symbol_of_the_same_name(write):
    assert passed(write("g.mice", 'npms10 ==> earlier "a" and not "two" : "x" : later "b".')) == "-x--"
    assert passed(write("g.mice", 'earlier ==> "a".\nnpms10 ==> earlier : "x" :.')) == "-x--"


def test_a_capture_takes_the_nearest_or_the_first(annotate):
    rule = r'<x l="\{l}" r="\{r}" any="\{u}">\w</x> -> earlier l=/\d/ : "x" : later r=/\d/ and anywhere u=/\d/'
    assert annotate("<s>1 2 a x b 3 4</s>", rule) == '<s>1 2 a <x l="2" r="3" any="1">x</x> b 3 4</s>'


def test_a_coreference_reaches_a_distant_context(write):
    rule = "thing := sign.\nr :> @earlier(token & [SURFACE #w]) token & [SURFACE #w] -> thing."
    assert passed(write("g.xtdl", rule), "x a b x") == "-x"


def test_a_long_unit_needs_no_search_for_each_match(annotate):
    """A search from each match would run into the bound on work, and warn."""
    rule = r'<b>\w</b> -> earlier "first" : "x" : later "last" and not anywhere "none"'
    assert annotate(f"<s>first {'x ' * 3000}last</s>", rule).count("<b>") == 3000


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.clark", r'<b>\w</b> -> later "a" : "x" :', '"later" belongs in the right context'),
        ("g.clark", r'<b>\w</b> -> anywhere "x"', '"anywhere" belongs in a context'),
        ("g.clark", r'<b>\w</b> -> "a", earlier "b" : "x" :', '"earlier" stands first in a context'),
        ("g.mice", 'npms10 ==> : "x" : earlier "a".', '"earlier" belongs in the left context'),
        ("g.xtdl", 'r :> "x" @earlier("a") -> sign.', "@earlier must stand first"),
        ("g.xtdl", 'r :> "x" @anywhere("a") "y" -> sign.', "@anywhere must stand first or last"),
    ],
)
def test_mistakes(write, name, text, message):
    with pytest.raises(clarkpy.GrammarError, match=message):
        clarkpy.Grammar.load(write(name, text))

import pytest

import clarkpy
from clarkpy.cascade.examples import check_examples, grammars_of

PAPER = """
tw-politician ==> ncms000(alcalde).
tw-politician ==> ncfs000(alcaldesa).
tw-politician ==> ncfs000(diputada).
tw-politician ==> ncfp000(diputadas).
tw-politician ==> ncms000(diputado).
tw-politician ==> ncmp000(diputados).
npms10 ==> det, tw-politician,
prep, pn-loc.
"""
PLACE = '<np type="LocNE">Barcelona</np>'


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "a.mice").write_text(text, encoding="utf-8")
        return clarkpy.Grammar.load(tmp_path / "a.mice")

    return load


def weak(grammar, xml):
    grammar.apply(document := clarkpy.Document.parse(f"<s>{xml}</s>"))
    names = document.xpath("//np[@type='weak']")
    return [("".join(np.itertext()), {f.get("name"): f.get("n") for f in np.iterfind("fs/f")}) for np in names]


@pytest.mark.parametrize(
    "xml",
    [
        f"El alcalde de {PLACE}",
        f'<w msd="da0ms0">El</w> <w msd="NCMS000">alcalde</w> <w msd="sps00">de</w> {PLACE}',
        'El alcalde de <w msd="np00g00">Barcelona</w>',
    ],
)
def test_the_rules_of_the_paper(load, xml):
    features = {"tag": "npms10", "class": "person", "kind": "politician", "gender": "masculine", "number": "singular"}
    assert weak(load(PAPER), xml) == [("El alcalde de Barcelona", features)]


def test_another_tag_rules_a_word_out(load):
    assert weak(load(PAPER), f'El <w msd="vmp00sm">diputado</w> de {PLACE}') == []


def test_additions(load):
    grammar = load(
        '@output x  % written\n@rule mine\nx[class=a] ==> not "no" : head=nc#<rey>, tail? : $$.\n'
        '@example [reyes/ncmp000/rey y y]\n@counter-example no rey\ntail ==> "y", tail?.'
    )
    assert list(filter(None, check_examples(grammar))) == []
    assert weak(grammar, "el rey y") == [("rey y", {"class": "a", "head": "rey"})]


def test_a_failing_example_names_its_rule(load):
    (fault,) = filter(None, check_examples(load('@rule mine\nnp1 ==> "a".\n@example b')))
    assert "the rule mine matches nothing" in str(fault)


def test_a_grammar_that_writes_nothing_is_doubted(load):
    assert "writes anything" in str(grammars_of(load('x ==> "a".'))[0].doubts[0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("np1 ==> det, perp.", '1:14: no rule defines "perp"'),
        ("np1 ==> det prep.", '1:13: expected "," or a full stop'),
        ("np1 ==> det\nnp2 ==> det.", '1:12: expected "," or a full stop'),
        ("np1 -> det.", 'expected "==>"'),
        ("np1 ==> .", "expected a symbol"),
        ("np1 ==> det : det.", 'a second ":"'),
        ("np1 ==> $city.", 'no word list has the class "city"'),
        ("np1 ==> np1, det.", "left-recursive"),
        ("np1 ==> /(/.", "bad regular expression"),
        ("np1[class] ==> det.", "a feature and its value"),
        ("@ouput x", "unknown directive"),
        ("@rule a\nx ==> det.\n@rule a\ny ==> det.", "another rule is named"),
        ("x ==> det.\n@rule a", "no rule follows"),
    ],
)
def test_mistakes(load, text, message):
    with pytest.raises(clarkpy.ClarkError) as raised:
        load(text)
    assert message in str(raised.value)

"""What each form of expression matches. A case is a rule's right side, and a text with brackets round its matches."""

import unicodedata

import pytest

import clarkpy
from clarkpy.matching import tracing


@pytest.fixture
def marks(annotate):
    def marks(expression, text, directives=""):
        plain = text.replace("[", "").replace("]", "")
        result = annotate(f"<text><s>{plain}</s></text>", f"{directives}\n<x>\\w</x> -> {expression}")
        return result.replace("<x>", "[").replace("</x>", "]").removeprefix("<text><s>").removesuffix("</s></text>")

    return marks


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ('"cat"', "[cat] cats Cat"),
        ('"un#"', "[un] [undo] fun"),
        ('"#o#o"', "[oo] [hobo] hobos"),
        ('"a#a"', "a [aa] [alma]"),
        ('"b%d"', "bd [bad] bead"),
        ('"cat@"', "[cat] [cats] catch"),
        ('"^#" | "^%" | "^@" | "^^" | "^""', 'a [#] [%] [@] [^] ["] b'),
        ('"^&" | "."', "a [&amp;] b[.]"),
        ('"->" | "-", ">"', "a [-&gt;] b"),
        ('"софия"i', "[СОФИЯ] [София] Софи"),
        ('"STRASSE"i | "ΟΔ#"i', "[Straße] [οδός]"),
        (r"/\d{4}/", "[1921] 19210 192"),
        (r"/a|b/", "[a] ab [b]"),
        (r"/\/|x/i", "a [/] [X]"),
        ("$CYRwc", "[Иван] иван Ivan"),
        ("$CYRws", "Иван [иван] ivan"),
        ("$LATwac", "[NATO] Nato БАН"),
        ("$NUMBER, $PUNCT", "[3.5!] x!"),
        ('any, "b"', "[a b] [, b] b"),
        ('!"a"', "a [b] [,]"),
        ('!("a" | "b")', "a b [c]"),
        ('$WORDc & !"I" & "%%%"', "I [Ann] Anna ann"),
        ('"a", "b" | "c"', "[a b] a [c]"),
        ('"a", ("b" | "c")', "[a b] [a c] c"),
        ('"a"?, "b"+, "c"*', "a [a b b c c] [b]"),
        ('"a"*', "b [a a] b"),
        ('"a"{2}', "[a a] [a a] a"),
        ('"a"{2,}', "a b [a a a]"),
        ('"a"{,2}, "b"', "a [a a b] [b]"),
        ('("a", "b"){1, 2}', "[a b a b] [a b]"),
        ('"a" # a comment, "b"\n# and another\n\n  , "c"', "a b [a c]"),
        ('"a" : "a" :', "a [a] [a]"),
        (': "a"+ : "a", "b"', "[a a] a b"),
        ("$$ : any :", "[a] b"),
        (': any : "."?, $$', "a [b][.]"),
        ('($$ | ",") : $WORD :', "[a] b, [c]"),
        ('not "a", "b" : "c" :', "[c] b [c] a b c"),
        (': "a" : not $$', "[a] a"),
        (': "a" : !"b"', "[a] c a b a"),
        ('$WORDc and not "I" : "am" :', "I am, Ann [am], you am"),
        ('"&A", "&A"+', "a [b b b] a [c c]"),
        ('"&A", !"&A"', "a [a b] c c"),
        ('"&{stem}ed", "&{stem}ing"', "[walked walking] talked walking"),
        ('"&A"i, "&A"i', "[The the] a b"),
        ('"&A", "and" : "&A" :', "on and [on] and off"),
        ('not "&A" : "&A" :', "[a] a [b]"),
        ('<"a", "N#">', '[<w msd="Nc">a</w>] <w msd="V">a</w> <w msd="Nc">b</w>'),
        ('<"a">', '<w msd="Nc">a</w>'),
        ('<"#", "unknown">', '[a] [<w>b</w>] <w msd="N">c</w> ,'),
        ('<any, !"N#">', '<w msd="Nc">a</w> [<w msd="V">b</w>]'),
        ('<",">', "a[<pc>,</pc>] b[,]"),
        ('<"#", "Tx">', '[<tok aa="Ta;Tx">a</tok>] <tok aa="Ta;Tx" ana="Ta">a</tok>'),
        ('<"LocNE">', '[<np type="LocNE">a</np>] [<placeName>b</placeName>] <np type="PersNE">c</np>'),
        ('<"New", $WORDc+>', "[<term>New York</term>] <term>New york</term>"),
        ("<date>", "[<date>May</date>] <num>3</num> date"),
        ("<da#> & <$WORDc>", "[<date>May</date>] <date>today</date>"),
        ('"a", "b"', "[a <hi>b</hi>] <term>a</term> b"),
        ("<hi>", "a [<hi>b c</hi>]"),
        ('"й"', unicodedata.normalize("NFD", "[й] и")),
        (unicodedata.normalize("NFD", '"й" | /мой/'), "[й] и [мой]"),
    ],
)
def test_expression(marks, expression, text):
    assert marks(expression, text) == text


@pytest.mark.parametrize(
    ("directives", "expression", "text"),
    [
        ("@value tag", '<"N#">', '[<w msd="Nc">a</w>] <w msd="V">N</w>'),
        ("@value lemma, tag  # why", '<"be", "V">', '[<w msd="V" lemma="be">is</w>] <w msd="V" lemma="x">be</w>'),
        ("@value w = @n, form", '<"1", "a">', '[<w n="1">a</w>] <w n="2">a</w> <w>a</w>'),
        ("@value w = concat(@a, ',', @b)", '<"1,2">', '[<w a="1" b="2">a</w>] <w a="2" b="1">a</w>'),
        ("@value np = w/@msd", '<"A"*, "N">', '[<np><w msd="A">a</w> <w msd="N">b</w></np>] <np><w msd="A">a</w></np>'),
        ("@direction right-to-left", '"a", "a"', "a [a a]"),
        ("@direction right_to_left # as CLaRK spells it", '"b" : "a"+ :', "a b [a a]"),
        ("@match any_up", ': any+ : "b"', "[a a] [b a] b"),
        ("@match any_down", ': any+ : "b"', "[a a b a] b"),
        ("@match longest", ': "a"+ : "a" | "b"', "[a a] b a a"),
        ("@match shortest", ': "a"+ : "b"', "a [a] b"),
        ("@case ignore", '"a#", /b/', "[Ann B]"),
        ("@case ignore\n@case exact", '"a"', "[a] A"),
        ('@case ignore\n@variable G = "M" | "F"', '"a&G", "n&G"', "[aM nm] aF nM"),
        ('@variable G = "m"i', '"a&G", "n&G"', "[aM nM] aF nF"),
        ("@variable N = /\\d/", '"a&N#", "b&N#"', "[a12 b13] ax bx"),
        ("@filter $PUNCT", '"a", "b"', ", [a, b] ."),
        ('@filter "uh", "er"', '$$ : "a", "b" :', "uh [a er b]"),
        ("@filter //w[@type='x'] # fillers", '"a", "b"', '[<w>a</w> <w type="x">c</w> <w>b</w>] a <w>c</w> b'),
        ("@spaces", '"a", "+", "b"', "[a+b] a + b"),
        ("@spaces", '"a", " ", "b", " "?', "[a  b] c"),
        ('@macro Pair = $One, $One\n@macro One = "a" | "b"', "$Pair+", "[a b b a] a"),
        ('@macro Noun = "N#" | "unknown"', "<$WORDc, $Noun>", '[Ann] <w msd="V">Go</w>'),
        ('@category Surname = $CYRwc & ("#ов" | "#ова")', "$Surname", "[Петрова] нова Петър"),
        ("@within //s//term", '"a"', "a <term>[a] b</term>"),
        ("@within //s[contains(., ' # ')] # marked ones", '"a"', "[a] # b"),
        ('@inside <"LocNE">', "$$ : any :", 'a <np type="LocNE">[b] c</np> <np type="PersNE">d</np>'),
        ("@repeat", '"a" | <x>, "b"', "[[[a] b] b]"),
        ("@repeat", "any", "[a] [b]"),
        ("@repeat\n@absorb <x>", '"a" | <x>, "b"', "[a b b]"),
    ],
)
def test_directive(marks, directives, expression, text):
    assert marks(expression, text, directives) == text


@pytest.mark.parametrize("xml", ["<s>{}</s>", "<text><p>a</p><s>{}</s></text>"])
def test_within_sentences_finds_them_at_any_depth(annotate, xml):
    assert annotate(xml.format("a"), '@within //s\n<x>\\w</x> -> "a"') == xml.format("<x>a</x>")


def test_no_match_crosses_the_edge_of_a_unit(annotate):
    xml = "<text><s>a</s> <s>b</s><p>a</p><p>b</p></text>"
    assert annotate(xml, r'<x>\w</x> -> "a", "b"') == xml


def test_length_goes_before_priority_and_priority_before_order(annotate):
    grammar = r"""
        <first>\w</first> -> "a" | "b"
        <long>\w</long> -> "a" | "b" | "b", "c"
        @priority 1
        <high>\w</high> -> "b"
    """
    assert annotate("<s>a b b c</s>", grammar) == "<s><first>a</first> <high>b</high> <long>b c</long></s>"


def test_a_repeated_grammar_that_never_settles_is_stopped(annotate):
    with pytest.warns(clarkpy.ClarkWarning, match="after 100 passes"):
        assert annotate("<s>a</s>", '@repeat\n\\w b -> "a"') == "<s>a" + " b" * 100 + "</s>"


def test_rules_with_variables_stop_at_the_work_bound_and_others_go_on(annotate, monkeypatch):
    monkeypatch.setattr(tracing, "WORK_PER_UNIT", 0)
    words = " ".join(f"w{n}" for n in range(300))
    with pytest.warns(clarkpy.ClarkWarning, match="need too much work"):
        result = annotate(f"<s>{words} z</s>", '<x>\\w</x> -> "&A", any*, "&A"\n<y>\\w</y> -> "z"')
    assert result == f"<s>{words} <y>z</y></s>"


def test_a_long_unit_that_never_matches_is_not_rescanned(annotate):
    """A quadratic scan would take 450 million steps here."""
    xml = "<s>" + "a " * 30_000 + "</s>"
    assert annotate(xml, r'<x>\w</x> -> any*, "z"', '@match longest\n<x>\\w</x> -> : any+ : "z"') == xml


def test_captures_in_contexts_are_not_dropped_in_silence(annotate, monkeypatch):
    monkeypatch.setattr(tracing, "WORK_PER_UNIT", 0)
    with pytest.warns(clarkpy.ClarkWarning, match="need too much work"):
        result = annotate("<s>" + "a " * 300 + "z</s>", r'<x n="\{n}">\w</x> -> : "a" : any*, n="z"')
    assert result.startswith('<s><x n="z">a</x>')
    assert result.endswith("<x>a</x> z</s>")

import random

import pytest

from clarkpy import GrammarError
from clarkpy.document.tokenizer import Tokenizer

# A space or a bar stands at each boundary.
SHARED = [
    "Кока-Кола|, COVID-19 и John's|.",
    "„|Да|“|, (|каза|)|...|?|!",
    "3,14 1.000.000 12:30 5-ти 3D 2016|-|2017 3.5|km 15|%",
    "5-to4ka",
    "J. R. Smith J.R. U.S.A.|, Plan B|.|b",
    "see https://example.org/a?b=1|, www.example.org|. a.b@example.org|.",
    "при\u00adмер за\u0301мък नई दिल्ली",
    "$|5 €|7 №|3",
]
BULGARIAN = [
    "проф. Иванов|, Проф. Петров|, ПРОФ. ДИМОВ",
    "гр.|София|, чл.|5|, ал.|2",
    "т.нар. закон|, чл.-кор. Димов|, 5 кв.м.|, 44 г. пр.Хр.",
    "през 2016|г. и на 12.05.2016|г.",
    "дойде и той|. Партия БЕЛ|.",
]


def cut(tokenizer, case):
    text = case.replace("|", "")
    return [text[start:end] for start, end in tokenizer.spans(text)], case.replace("|", " ").split()


@pytest.mark.parametrize("case", SHARED)
def test_shared_boundaries(case):
    found, expected = cut(Tokenizer.load(), case)
    assert found == expected


@pytest.mark.parametrize("case", BULGARIAN)
def test_abbreviations_keep_their_stop(case, write):
    found, expected = cut(Tokenizer.load(write("t.toml", 'extends = "clarkpy:bg/tokens.toml"')), case)
    assert found == expected


@pytest.mark.parametrize(
    ("category", "fits", "misfits"),
    [
        ("CYRwc", "София САЩ", "софия Sofia"),
        ("CYRws", "град", "Град city"),
        ("LATwac", "NATO B2B", "Nato A"),
        ("WORDc", "Ωμέγα Émile", "émile 5"),
        ("NUMBER", "5 3,14", "5a"),
        ("ROMAN", "XIV MMXX", "IIII x"),
        ("PUNCT", ", „ …", "a $"),
    ],
)
def test_categories(category, fits, misfits):
    pattern = Tokenizer.load().category(category)
    assert [word for word in f"{fits} {misfits}".split() if pattern.fullmatch(word)] == fits.split()


def test_own_categories_over_characters_and_categories(write):
    text = "tokens = ['TAG', 'NONE']\n[categories]\nTAG = '#$ALNUM'\nNONE = '~*'\nBIG = '[$CYRc$LATc$DIGIT]+'"
    tokenizer = Tokenizer.load(write("t.toml", text))
    found, expected = cut(tokenizer, "a #tag|, # b")
    assert found == expected
    assert [word for word in ("ЯZ5", "Я?", "(", "я") if tokenizer.category("BIG").fullmatch(word)] == ["ЯZ5"]


def test_a_grammar_uses_own_categories(run, write, unmarked):
    write("t.toml", "[categories]\nVOWEL = '[aeiou]'\nOPEN = '$LATs*$VOWEL'")
    write("g.clark", r"<open>\w</open> -> $OPEN")
    document = run('tokenizer = "t.toml"\n[[stage]]\nkind = "grammar"\nfile = "g.clark"', "<p>pasta and tea</p>")
    assert unmarked(document) == "<p><open>pasta</open> and <open>tea</open></p>"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("[categories]\nA = '$CYRwcc'", 2, "Did you mean $CYRwc?"),
        ("[categories]\nA = '$B'\nB = '$A'", 2, "defined by itself"),
        ("[categories]\n\nA = '(a'", 3, "bad regular expression"),
        ("[categories]\nA = '[$WORD]'", 2, "no set of characters"),
        ("[categories]\nmy-own = 'a'", 2, "cannot be the name"),
        ('[categories]\nA = "\\d"', 2, "single quotes"),
        ("tokens = ['URI']", 1, "Did you mean URL?"),
        ("tokens = ['A']\n[categories]\nA = '[a ]'", 3, "white space"),
        ("extends = 't.toml'", 1, "extends itself"),
        ("abbreviations = 'a.tsv'", 2, 'not "finale"'),
    ],
)
def test_faults(text, line, words, write):
    write("a.tsv", "Dr.\tinner\netc.\tfinale\n")
    with pytest.raises(GrammarError) as caught:
        Tokenizer.load(write("t.toml", text))
    assert caught.value.line == line
    assert words in str(caught.value)


def test_the_stage_keeps_existing_tokens(run, unmarked):
    document = run('[[stage]]\nkind = "tokens"', "<p><w>New York</w>, at last</p>")
    assert unmarked(document) == "<p><w>New York</w><pc>,</pc> <w>at</w> <w>last</w></p>"


def test_the_shortcut_for_plain_words_changes_no_cut(write):
    same = "[categories]\nELLIPSIS = '(?:\\.{2,}|…)'"  # Any change to the cutting categories turns the shortcut off.
    quick, plain = Tokenizer.load(), Tokenizer.load(write("t.toml", same))
    parts = [*"aBяЯʼ中1.,:@-'…\u0301\u00ad\u200b\u00a0\x1c\n   ", "www", "http", "://", "a.b"]
    text = "".join(random.Random(1).choices(parts, k=30_000))
    assert quick.spans(text) == plain.spans(text)


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ("tokens = ['CITY']\n[categories]\nCITY = 'New York'", ["in", "New York", ",", "now"]),
        ("[categories]\nSPELLED = '\\p{L}{1,2}'", ["in", "Ne", "w", "Yo", "rk", ",", "no", "w"]),
    ],
)
def test_a_projects_categories_cut_plain_words_too(own, expected, write):
    assert cut(Tokenizer.load(write("t.toml", own)), "in New York, now")[0] == expected

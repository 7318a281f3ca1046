import re

import pytest

import clarkpy
from clarkpy import GrammarError
from clarkpy.document.tokenizer import Tokenizer

# The table of "Multilingual grammar development" in the paper on SProUT's name grammars.
PAPER = """
natural_number 12344 floating_point_number 123,43 number_percent_compound 34,4% number_dot_compound 234.345.545.
number_word_compound 2,4-fachen digit_slash_compound 12/01/1998 digit_dash_compound 12-01-1998
digit_colon_compound 15:13 all_caps_word ABC lowercase_word tokenization first_capital_word Microsoft
mixed_word_first_capital GmbH mixed_word_first_lower dKK word_slash_compound_first_capital Kauf/Gewinn
word_slash_compound_first_lower und/oder word_with_apostrophe_first_capital Moody's
word_with_apostrophe_first_lower d'Italia words_with_plus_or_and_first_capital AT&T
words_with_plus_or_and_first_lower a+b complex_compound_first_capital AT&T-Chef
complex_compound_first_lower d'Italia-Chef slash_followed_by_word /title simple_word_dash_first_capital Staats-
simple_word_dash_first_lower staat- dash_simple_word -legt complex_compound_dash_first_capital AT&T-Chefs-
complex_compound_dash_first_lower d'Italia-Chefs- dash_complex_compound -L'Express-Nachrichten
word_slash_compound_dash_first_capital Kauf/Gewinn- word_slash_compound_dash_first_lower ab/aus-
dash_word_slash_compound -ab/aus word_with_apostrophe_dash_first_capital Moddy's-
word_with_apostrophe_dash_first_lower d'Italia- dash_word_with_apostrophe -d'Italia
word_with_plus_or_and_dash_first_capital AT&T- word_with_plus_or_and_dash_first_lower dkk+abb-
dash_words_combined_with_plus_or_and -AT&T possible_abbreviation abc.def.-ghi. string_followed_by_dots etc....
separator_symbol ? other_symbol $ cont_digits_and_other_symbols 34$
cont_digits_and_letters_and_other_symbols A-2345-GTI e_mail_address mail@adress.de url_address http://www.abc/
"""
MORE = """
caseless_word 東京 first_capital_word Čapek first_capital_word A possible_abbreviation J. possible_abbreviation U.S.
complex_compound_first_capital Jean-Paul word_with_apostrophe_first_lower ’s word_with_apostrophe_first_lower lʼ
word_with_apostrophe_first_capital O’Brien floating_point_number 1,000.50 number_dot_compound 1,000,000
number_word_compound 3rd separator_symbol ... separator_symbol ' other_symbol % other_symbol &
"""
CLITICS = """
proclitics = ["l'", "d'", "qu'", "jusqu'"]
enclitics = ["'s", "n't", "'ve", "-il", "-t-il"]
unsplit = ["d'abord", "L'Oréal"]
"""


def pairs(table):
    return re.findall(r"(\S+) (\S+)", table)


@pytest.mark.parametrize(("name", "example"), pairs(PAPER) + pairs(MORE))
def test_a_token_has_exactly_one_class(name, example):
    tokenizer = Tokenizer.load()
    assert tokenizer.token_class(example) == name
    assert [other for other in tokenizer.token_classes if tokenizer.category(other).fullmatch(example)] == [name]


def test_the_table_is_the_papers():
    assert set(Tokenizer.load().token_classes) == {name for name, _ in pairs(PAPER)} | {"caseless_word"}


def test_classes_are_categories():
    document = clarkpy.Document.parse("<p>Acme GmbH and IBM paid 3,5 or 12.</p>")
    clarkpy.Grammar.parse(r"<x>\w</x> -> $mixed_word_first_capital | $floating_point_number").apply(document)
    assert [x.text for x in document.xpath("//x")] == ["GmbH", "3,5"]


@pytest.mark.parametrize(
    "case",
    [
        "Clinton|'s Clinton|’s CLINTON|'S U.S.|'s 's O'Brien|'s should|n't|'ve the '|s|' workers|'",
        "d'|Italie L’|ONU lʼ|eau jusqu'|à l'|U.R.S.S. d'|A. Camus l'|«|État|» l' ONU a|-t-il",
        "aujourd'hui d'|aujourd'hui D’abord d'|abordage L'Oréal|'s l'|oréal chef-d'œuvre",
        "https://example.org/l'eau's",
    ],
)
def test_clitics_are_split_off(case, write):
    text = case.replace("|", "")
    spans = Tokenizer.load(write("t.toml", CLITICS)).spans(text)
    assert [text[start:end] for start, end in spans] == case.replace("|", " ").split()


def test_existing_tokens_keep_their_clitics(run, write):
    write("t.toml", CLITICS)
    document = run('tokenizer = "t.toml"\n[[stage]]\nkind = "tokens"', "<p><w>Clinton's</w> l'ami</p>")
    assert [w.text for w in document.xpath("//w")] == ["Clinton's", "l'", "ami"]


def test_an_empty_clitic_is_refused(write):
    with pytest.raises(GrammarError, match="must be one word"):
        Tokenizer.load(write("t.toml", 'enclitics = [""]'))

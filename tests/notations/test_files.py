"""Grammars that use other files, and grammars as people save them."""

import pytest

import clarkpy


@pytest.fixture
def run(write):
    def run(grammar, text):
        document = clarkpy.Document.parse(f"<s>{text}</s>")
        clarkpy.Grammar.load(write("main.clark", grammar)).apply(document)
        return str(document)[3:-4].replace("<x>", "[").replace("</x>", "]")

    return run


def test_an_include_brings_rules_and_macros_and_has_its_own_folder(run, write):
    write("lib/a.clark", '@list A = a.txt\n<x>\\w</x> -> "c"')
    write("lib/a.txt", "a")
    assert run("<x>\\w</x> -> $A, $A\n@include lib\\a.clark # saved on Windows", "a a c") == "[a a] [c]"


def test_files_that_include_each_other_are_read_once(run, write):
    write("a.clark", '@include main.clark\n@include b.clark\n@macro A = "a"')
    write("b.clark", '@include a.clark\n@macro B = "b"')
    assert run("@include a.clark\n@include b.clark\n@rule r\n<x>\\w</x> -> $A, $B", "a b") == "[a b]"


def test_a_grammar_overrules_a_setting_that_it_includes(run, write):
    write("a.clark", "@match any_up")
    assert run('@include a.clark\n@match any_down\n<x>\\w</x> -> "a"+', "a a") == "[a a]"


def test_a_fault_in_an_included_macro_names_that_file(run, write):
    path = write("a.clark", "\n@macro A = $WORDD")
    with pytest.raises(clarkpy.GrammarError) as caught:
        run("@include a.clark\n<x>\\w</x> -> $A", "a")
    assert (caught.value.file, caught.value.line, caught.value.column) == (str(path), 2, 12)


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        ("<x>\\w</x> -> $L", "[New] [New York] [New York City] York [St. John's] C [C#] new"),
        ("<x>\\w</x> -> $L", "[<w>St. John's</w>] [<w>New</w> <w>York</w>]"),
        ('<x>\\w</x> -> <$L, "N">', """[<w msd="N">St. John's</w>] <w msd="V">New</w>"""),
        ("@case ignore\n<x>\\w</x> -> $L", "[NEW YORK]"),
        ('<x>\\w</x> -> $L : "x" :', "New York [x] York x"),
    ],
)
def test_word_list(run, write, lines, text):
    write("l.txt", "# Places\nNew\nNew  York\tcity\n\nNew York City\nSt. John's\nC#\n")
    assert run(f"@list L = l.txt\n{lines}", text.replace("[", "").replace("]", "")) == text


def test_one_large_word_list_after_another(run, write):
    write("l.txt", "\n".join(f"a{n} b{n}" for n in range(500)))
    assert (
        run("@list L = l.txt\n<x>\\w</x> -> $L{2,}", "a1 b1 a499 b499 a2 b2 a3 b4") == "[a1 b1 a499 b499 a2 b2] a3 b4"
    )


def test_an_empty_word_list_matches_nothing(run, write):
    write("l.txt", "")
    with pytest.warns(clarkpy.ClarkWarning, match=r"l\.txt is empty"):
        assert run("@list L = l.txt\n<x>\\w</x> -> $L", "a") == "a"


def test_an_empty_grammar_is_pointed_out(run):
    with pytest.warns(clarkpy.ClarkWarning, match=r"main\.clark: the grammar is empty"):
        assert run("", "a") == "a"


def test_a_word_list_on_one_line_is_refused(run, write):
    write("l.txt", "a\n" + "word, " * 500)
    with pytest.raises(clarkpy.GrammarError, match=r"l\.txt:2:1: an entry has more than 45 tokens"):
        run("@list L = l.txt", "a")


def test_a_missing_file_suggests_its_neighbour(run, write):
    write("titles.txt", "")
    with pytest.raises(
        clarkpy.GrammarError, match=r"main\.clark:1:11: there is no file(?s:.*)Did you mean titles\.txt"
    ):
        run("@list L = title.txt", "a")


def test_a_tokenizer_of_ones_own_cuts_and_classifies(run, write):
    write("t.toml", "tokens = ['CODE']\n[categories]\nCODE = '$LATc+/$DIGIT+'")
    assert run("<x>\\w</x> -> $CODE\n@tokenizer t.toml", "AB/12 ab/12") == "[AB/12] ab/12"


GRAMMAR = '# Имена\n@rule име\n<x>\\w</x> -> "Стара",\n\t"Загора"\n'


@pytest.mark.parametrize(
    "saved",
    [
        GRAMMAR.encode("utf-8-sig"),
        GRAMMAR.encode("utf-16"),
        GRAMMAR.replace("\n", " \r\n").encode(),
        GRAMMAR.replace("\n", "\r").encode(),
        GRAMMAR.replace(" ", "\xa0").encode(),
        ("# encoding: windows-1251\n" + GRAMMAR).encode("cp1251"),
    ],
    ids=["mark", "utf-16", "windows", "mac", "no-break spaces", "code page"],
)
def test_a_grammar_as_people_save_it(run, saved):
    assert run(saved, "в Стара Загора") == "в [Стара Загора]"

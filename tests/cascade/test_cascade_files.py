import itertools

import pytest

from clarkpy import Cascade, ClarkError, Document, GrammarError

PARENT = """
[[stage]]
kind = "tokens"
[[stage]]
kind = "sentences"
[[stage]]
kind = "grammar"
file = "rules/cats.clark"
"""


@pytest.fixture
def load(write):
    write("lib/parent.toml", PARENT)
    write("lib/rules/cats.clark", r'<cat>\w</cat> -> "cat"')
    write("cats.clark", r'<pet>\w</pet> -> "cat"')
    write("a.txt", "cat")
    return lambda text: Cascade.load(write("c.toml", text))


@pytest.mark.parametrize(
    ("text", "stages"),
    [
        ("", "tokens sentences cats"),
        ("without = 'sentences'", "tokens cats"),
        ("[[stage]]\nkind='partial'", "tokens sentences cats partial"),
        ("[[stage]]\nkind='partial'\nbefore='tokens'", "partial tokens sentences cats"),
        ("[[stage]]\nkind='partial'\nafter='tokens'", "tokens partial sentences cats"),
        ("[[stage]]\nkind='sentences'\nordinals=true", "tokens sentences cats"),
        ("[[stage]]\nkind='tokens'\nafter='cats'", "sentences cats tokens"),
    ],
)
def test_order(text, stages, load):
    assert load(f"extends = 'lib/parent.toml'\n{text}").stages == stages.split()


@pytest.mark.parametrize(
    ("text", "name"), [("", "cat"), ("[[stage]]\nname='cats'\nkind='grammar'\nfile='cats.clark'", "pet")]
)
def test_paths_are_relative_to_the_file_that_names_them(text, name, load):
    document = Document.parse("<p>a cat</p>")
    load(f"extends = 'lib\\parent.toml'\n{text}").apply(document)
    assert document.xpath("//s/*[w]/name()") == [name]


def test_patterns_of_files(load, write):
    write("lists [old]/deep/pet.txt", "cat")
    write("g.clark", r"<hit>\w</hit> -> $pet")
    document = Document.parse("<p>a cat</p>")
    load(
        "[[stage]]\nkind='gazetteer'\nfiles='lists [old]\\**\\*.txt'\n[[stage]]\nkind='grammar'\nfile='g.clark'"
    ).apply(document)
    assert document.xpath("string(//hit)") == ["cat"]


# The caret stands after "^", which is no part of the file. "; " starts a line.
FAULTS = [
    ("[[stage]]; kind = '^gramar'", "Did you mean grammar?"),
    ("[[stage]]; ^knd = 'tokens'", "Did you mean kind?"),
    ("[[stage]]; kind = 'tokens'; ^[[stage]]; name = 'x'", "The kinds are"),
    ("[[stage]]; kind = 'grammar'; ^files = 'cats.clark'", "Did you mean file?"),
    ("[[stage]]; kind = 'grammar'; file = '^cat.clark'", "Did you mean cats.clark?"),
    ("[[stage]]; kind = 'tokens'; ^extends = 'bg'", "Move it above"),
    ("[[stage]]; kind = 'tokens'; ^[[stage]]; kind = 'tokens'", "two stages"),
    ("[[stage]]; kind = 'tokens'; before = 'a'; ^after = 'b'", "not both"),
    ("[[stage]]; kind = ^“tokens”", "straight quotes"),
    ("[^stage]; kind = 'tokens'", "[[stage]]"),
    ("[[^stages]]; kind = 'tokens'", "Did you mean stage?"),
    ("^description = 'nothing'", "no stage"),
    ("extends = '^bgg'", "Did you mean bg?"),
    ("extends = '^c'", "Did you mean c.toml?"),
    ("extends = '^c.toml'", "extends itself"),
    ("extends = 'lib/parent.toml'; without = ['cats', # 'token'; '^token']", "Did you mean tokens?"),
    ("extends = 'lib/parent.toml'; [[stage]]; kind = 'partial'; after = '^cat'", "Did you mean cats?"),
    ("extends = 'lib/parent.toml'; ^[[stage]]; kind = 'grammar'; file = 'cats.clark'", 'name = "cats"'),
    ("[[stage]]; kind = 'sentences'; ^ordinals = 'yes'", "true or false"),
    ("[[stage]]; kind = 'gazetteer'; files = 'a.txt'; case = '^ignored'", "Did you mean ignore?"),
    ("[[stage]]; kind = 'gazetteer'; files = 'a.txt'; match = ['^lemmas']", "Did you mean lemma?"),
    ("[[stage]]; kind = 'gazetteer'; files = 'a.txt'; class = '^a b'", "cannot be a class"),
    ("[[stage]]; kind = 'gazetteer'; files = '^*.tsv'", "no file fits"),
    ("[[stage]]; kind = 'partial'; parts = ['^PersonNE']", "Did you mean PersNE?"),
    ("[[stage]]; kind = 'edit'; select = '//a'; action = '^delete'", "remove"),
    ("[[stage]]; kind = 'edit'; select = '//a'; action = 'unwrap'; ^to = 'b'", 'action = "rename"'),
    ("[[stage]]; kind = 'edit'; select = '//a'; action = 'rename'; to = '^a b'", "XML name"),
    ("[[stage]]; kind = 'python'; class = '^own.Mine'", "a module and a class"),
]


@pytest.mark.parametrize(("case", "words"), FAULTS)
def test_a_fault_has_its_place_and_its_mend(case, words, load):
    text = case.replace("; ", "\n")
    before = text.partition("^")[0].split("\n")
    with pytest.raises(GrammarError) as caught:
        load(text.replace("^", ""))
    error = caught.value
    assert (error.file[-6:], error.line, error.column) == ("c.toml", len(before), len(before[-1]) + 1)
    assert str(error).split("\n")[2] == " " * (3 + error.column) + "^"
    assert words in str(error)


ODD_VALUES = [
    "''",
    "5",
    "[]",
    "[1]",
    "{a=1}",
    "'.'",
    "'*'",
    '"\\u0000"',
    '"*\\u0000/*"',
    f"'{'x' * 300}'",
    "'a.txt'",
    "':'",
]
TABLES = {
    "": "description languages extends without tokenizer reading markup working",
    "kind='tokens'": "name kind before",
    "kind='sentences'": "starters",
    "kind='gazetteer'; files='a.txt'": "files class case match endings",
    "kind='grammar'; file='cats.clark'": "file repeat",
    "kind='partial'": "parts",
    "kind='edit'; select='//p'; action='set'; attribute='n'; from='.'": "select action attribute from",
    "kind='xslt'": "file",
    "kind='python'": "class",
}


def test_no_value_gives_a_traceback(load):
    refused = 0
    for table, keys in TABLES.items():
        for key, value in itertools.product(keys.split(), ODD_VALUES):
            lines = [line for line in table.split("; ") if not line.startswith(key + "=")] + [f"{key}={value}"]
            lines = ["[[stage]]", *lines] if table else [*lines, "[[stage]]", "kind='tokens'"]
            try:
                load("\n".join(lines)).apply(Document.parse("<p>a cat</p>"))
            except ClarkError as error:
                assert error.file, lines
                refused += 1
    assert refused > 200


def test_the_command_exits_with_2(cli, write):
    write("c.toml", "[[stage]]\nkind = 'token'")
    write("a.xml", "<p>a</p>")
    done = cli("annotate", "a.xml", "-c", "c.toml")
    assert (done.returncode, done.out) == (2, "")
    assert "c.toml:2:9" in done.err

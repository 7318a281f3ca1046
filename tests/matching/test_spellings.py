"""The shortcuts by which keys and items are classified give what testing each one gives."""

import random

import pytest

import clarkpy
from clarkpy.matching.descriptions import Regex, Words
from clarkpy.matching.spellings import Spellings, compile_regex

ATOMS = ["a", "s", "ss", "ß", "ﬁ", "f", "i", "İ", "я", ".", r"\d", r"\p{Lu}", "[^a]", "[aß]", r"\b", r"\B", "$", "^"]
GROUPS = ["({})", "(?:{})", "(?!{})", "(?={})", "(?<={})", "(?>{})", "({}|a)", "({})*", "({})+", "({})?", "({}){{2}}"]


def expression(chance, depth=2):
    return "".join(
        chance.choice(GROUPS).format(expression(chance, depth - 1))
        if depth and chance.random() < 0.4
        else chance.choice(ATOMS)
        for _ in range(chance.randint(1, 3))
    )


@pytest.mark.parametrize("many", [0, 1000])
def test_the_ends_of_a_key_rule_out_no_expression_that_matches(monkeypatch, many):
    monkeypatch.setattr("clarkpy.matching.spellings._MANY_KEYS", many)
    chance = random.Random(1)
    spellings = Spellings()
    tests = [
        Regex(chance.choice(["", "", ".+", ".{2,}"]) + expression(chance), chance.random() < 0.5) for _ in range(400)
    ]
    compiled = {spellings.number(test): compile_regex(test.source, test.folded) for test in tests}
    keys = {"".join(chance.choices("asSßẞﬁfiİIяЯ1 \n\u0307", k=chance.randint(0, 4))) for _ in range(600)}
    expected = {key: {number for number, test in compiled.items() if test.fullmatch(key)} for key in keys}
    assert {key: spellings.passed[key] for key in keys} == expected
    assert sum(map(len, expected.values())) > 500


def test_a_test_that_is_added_late_is_put_to_known_keys():
    spellings = Spellings()
    first = spellings.number(Regex("a.*"))
    assert spellings.passed["ab"] == {first}
    later = {spellings.number(Words(frozenset({"ab"}))), spellings.number(Regex(".b"))}
    assert spellings.passed["ab"] == {first, *later}


def annotated(folder, text, *stages):
    """A stage is the text of a grammar, or else the one word of a gazetteer."""
    tables = []
    for number, stage in enumerate(stages):
        is_grammar = "->" in stage
        (folder / (name := f"g{number}.clark" if is_grammar else "animal.txt")).write_text(stage)
        tables.append(f'kind = "grammar"\nfile = "{name}"' if is_grammar else f'kind = "gazetteer"\nfiles = ["{name}"]')
    (folder / "c.toml").write_text("".join(f"[[stage]]\n{table}\n" for table in tables))
    document = clarkpy.Document.parse(f"<p>{text}</p>".encode())
    clarkpy.Cascade.load(folder / "c.toml").apply(document)
    return [(element.text, element.get("n")) for element in document.xpath("//x")]


@pytest.mark.parametrize(
    ("stages", "expected"),
    [
        ([r'<x>\w</x> -> "cat"', r"<x>\w</x> -> /d.g/"], [("cat", None), ("dog", None)]),
        ([r'<x>\w</x> -> "none"', "cow", r"<x>\w</x> -> $animal"], [("cow", None)]),
        ([r'<x>\w</x> -> "none"', r'<x n="\{c}">\w</x> -> c="c#"'], [("cat", "cat"), ("cow", "cow")]),
        ([r'<x>\w</x> -> "none"', r'<x n="\{V}">\w</x> -> "c&V"'], [("cat", "at"), ("cow", "ow")]),
    ],
    ids=["tests of a later grammar", "classes given between grammars", "captures", "variables"],
)
def test_words_that_are_alike_to_one_grammar_differ_to_the_next(tmp_path, stages, expected):
    assert annotated(tmp_path, "cat dog cow", *stages) == expected

"""The shortcuts by which keys and items are classified give what testing each one gives."""

import pytest

import clarkpy
from clarkpy.matching.descriptions import Regex, Words
from clarkpy.matching.spellings import Spellings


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


def test_a_grammar_sees_the_phrases_of_the_one_before(tmp_path):
    stages = [r'<y>\w</y> -> "cat"', r'<x n="1">\w</x> -> <y> : "dog" :', r'<x n="2">\w</x> -> <x> : "cow" :']
    assert annotated(tmp_path, "cat dog cow", *stages) == [("dog", "1"), ("cow", "2")]

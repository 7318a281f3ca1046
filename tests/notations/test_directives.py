"""What the notations read alike."""

import pytest

from clarkpy import Document, Grammar, GrammarError

RULES = {
    "clark": '<x>\\w</x> -> "a"\n',
    "xtdl": 'r :> "a" -> dummy.\n',
    "mice": 'x ==> "a".\n',
    "nert": "Match: <a>\nAction: prepend(b)\n",
}


@pytest.mark.parametrize("suffix", RULES)
@pytest.mark.parametrize(
    ("line", "message", "column"),
    [("@inclde g.txt", "unknown directive @inclde", 1), ("@include", "expected the name of a file", 9)],
)
def test_a_mistake_has_one_message(suffix, line, message, column, write):
    with pytest.raises(GrammarError) as caught:
        Grammar.load(write(f"g.{suffix}", f"{line}\n{RULES[suffix]}"))
    assert (caught.value.message, caught.value.line, caught.value.column) == (message, 1, column)


@pytest.mark.parametrize("suffix", ["clark", "xtdl"])
def test_a_setting_takes_hyphens_or_underscores(suffix, write):
    Grammar.load(write(f"g.{suffix}", f"@match any-up\n@direction right_to_left\n{RULES[suffix]}"))
    with pytest.raises(GrammarError, match='@match cannot be "anyup"'):
        Grammar.load(write(f"h.{suffix}", f"@match anyup\n{RULES[suffix]}"))


@pytest.mark.parametrize("suffix", ["clark", "nert"])
def test_a_rule_without_a_name_is_named_by_its_place(suffix, write):
    document = Document.parse("<p>a</p>")
    Grammar.load(write(f"g.{suffix}", "\n" + RULES[suffix])).apply(document, name_rules=True)
    assert document.xpath("//@source") == ["#g.2"]

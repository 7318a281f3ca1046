import re
from pathlib import Path

import pytest

import clarkpy
from clarkpy.cascade.examples import check_examples, grammars_of
from clarkpy.cascade.lints import misfits
from clarkpy.notations.functions import FUNCTIONS

MANUAL = (Path(__file__).parents[2] / "docs" / "grammars.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```clark\n([^`]*)```\n```xml\n(.*)\n(.*)\n```", MANUAL)


@pytest.mark.parametrize(("text", "before", "after"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_example(annotate, text, before, after):
    assert annotate(before, text) == after
    grammar = clarkpy.Grammar.parse(text)
    assert not any(check_examples(grammar))
    assert not list(misfits(grammars_of(grammar)))


def test_every_grammar_in_the_manual_is_run():
    assert len(EXAMPLES) == MANUAL.count("```clark") > 0


def test_every_function_is_described():
    assert [name for name in FUNCTIONS if f"`{name}(" not in MANUAL] == []


def test_every_category_in_the_manual_exists(annotate):
    names = re.findall(r"`(\$[A-Z]\w+)`", MANUAL.partition("## Expressions")[0])
    assert annotate("<s>a</s>", r"<x>\w</x> -> " + " | ".join(names)) == "<s><x>a</x></s>"

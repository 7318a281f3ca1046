"""Every bundled rule has an example, and all of them pass."""

import re
from functools import cache
from pathlib import Path

import pytest

import clarkpy
from clarkpy.cascade.bundle import bundled_cascades
from clarkpy.cascade.examples import check_examples, examples_in, grammars_of

GRAMMARS = Path(__file__).resolve().parents[2] / "grammars"
# Rules are found in the files, so that one counts which no cascade runs, or which every cascade overrides.
RULE_STARTS = {
    ".clark": r"[^\s#@]",
    ".xtdl": r"[\w-]+\s*:[>/]",
    ".mice": r"[^\s%#@].*==>",
    ".nert": r"Rule\(",
}
# The one grammar that no bundled cascade runs.
GROUPING = """
extends = "bg-rules"

[[stage]]
kind = "grammar"
file = "clarkpy:bg/chunk-identifiers.clark"
before = "gram"
"""


@cache
def rule_lines(path):
    lines = enumerate(path.read_text("utf-8").split("\n"), 1)
    return [number for number, line in lines if re.match(RULE_STARTS[path.suffix], line)]


def start_of(rule):
    """A rule's place may be the line above it that gives its name."""
    path = Path(rule.place.file).resolve()
    return f"{path}:{next(line for line in rule_lines(path) if line >= rule.place.line)}"


def test_every_bundled_rule_has_an_example_and_all_pass(bg, write):
    faults, tried, named = [], set(), set()
    for name in [*bundled_cascades(), write("grouping.toml", GROUPING)]:
        cascade = bg if name == "bg" else clarkpy.Cascade.load(name)
        faults += [f"in {name}: {fault}" for fault in check_examples(cascade) if fault]
        for rule in (rule for rules in grammars_of(cascade) for rule in rules.productions + rules.called):
            named.update(*(example.cascades for example in rule.examples))
            if any(not example.counter for example in examples_in(cascade, rule)):
                tried.add(start_of(rule))
    assert not faults, "\n".join(faults)
    assert named <= set(bundled_cascades())
    # The starter's examples run in the tests of init.
    files = [path for path in GRAMMARS.glob("*/**/*") if path.suffix in RULE_STARTS]
    rules = {
        f"{path}:{line}" for path in files if GRAMMARS / "starter" not in path.parents for line in rule_lines(path)
    }
    assert not rules - tried, "these rules have no example that ran:\n" + "\n".join(sorted(rules - tried))
    assert rules == tried


NOTATIONS = {
    "clark": '<x>\\w</x> -> "a"\n@example{} [b]\n@counter-example{} a\n',
    "xtdl": 'x :> "a" -> dummy.\n@example{} [b]\n@counter-example{} a\n',
    "mice": '@output x\nx ==> "a".\n@example{} [b]\n@counter-example{} a\n',
    "nert": "Rule(x)\nMatch: <a>\nAction: append(\\0)\nExample{}: [b]\nCounter-example{}: a\n",
}


@pytest.mark.parametrize("notation", NOTATIONS)
@pytest.mark.parametrize(("names", "failures"), [("", 2), ("(one)", 2), ("(two, one)", 2), ("(two)", 0)])
def test_an_example_runs_in_the_cascades_that_it_names(notation, names, failures, write):
    grammar = write(f"rules.{notation}", NOTATIONS[notation].format(names, names))
    cascade = clarkpy.Cascade.load(write("one.toml", f'[[stage]]\nkind = "grammar"\nfile = "{grammar.name}"'))
    assert sum(map(bool, check_examples(cascade))) == failures
    assert sum(map(bool, check_examples(clarkpy.Grammar.load(grammar)))) == (0 if names else 2)


def test_a_bracket_after_a_space_is_text():
    assert list(check_examples(clarkpy.Grammar.parse('<x>\\w</x> -> "en"\n@example ([en]) de'))) == [None]


@pytest.mark.parametrize(
    ("line", "message"),
    [("@example() a", "names of the cascades"), ("@example(en a", "names of the cascades"), ("@example(en)", "empty")],
)
def test_mistakes_in_the_names(line, message):
    with pytest.raises(clarkpy.ClarkError, match=f":2:.*{message}"):
        clarkpy.Grammar.parse(f'<x>\\w</x> -> "a"\n{line}')

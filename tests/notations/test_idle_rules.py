"""Rules that can never win, rules that match the empty sequence, and definitions that nothing uses."""

import itertools
import random

import pytest

import clarkpy
from clarkpy.cascade.examples import grammars_of
from clarkpy.cascade.idle import idle_rules
from clarkpy.cascade.lints import misfits

X = r"<x>\w</x> -> "
TYPES = "\nperson := sign.\nplace := sign."


def grammar_of(*bodies, head=""):
    rules = (f"@rule r{number}\n{body if '->' in body else X + body}" for number, body in enumerate(bodies))
    return clarkpy.Grammar.parse("\n".join([head, *rules]))


def messages(subject):
    return [fault.message for fault in misfits(grammars_of(subject), isinstance(subject, clarkpy.Cascade))]


@pytest.mark.parametrize(
    ("head", "first", "second", "loser"),
    [
        ("", '"a"', '"a"', 1),
        ("", '"a" | "b"', '"b"', 1),
        ("", '"b"', '"a" | "b"', None),
        ("", '"a"', "@priority 1\n" + X + '"a"+', 0),
        ("", '"a"+, "b"?', '"a", "a", "b"', 1),
        ("", '"a", "a"?', '"a"+', None),
        ("", "$WORDc", '"Sofia"', 1),
        ("", "$WORDc", '"sofia"i', None),
        ("", '"sofia"i', '"Sofia"', 1),
        ("", '"Sofia"', '"sofia"i', None),
        ("", "/[0-9]+/", '"12"', 1),
        ("", '<"#", "N#">', '<"#", "Nc%s#">', 1),
        ("", '<"#", "Nc#">', '<"#", "N#">', None),
        ("", '<"#", "N%">', '<"#", "N@">', None),
        ("", '!"a"', '!("a" | "b")', 1),
        ("", '"a"', '"b" : "a" : "c"', 1),
        ("", '"b" : "a" :', '"a"', None),
        ("", '("b" | "c") : "a" :', '"b" : "a" :', 1),
        ("", 'not "b" : "a" :', 'not ("b" | "c") : "a" :', 1),
        ("", 'not ("b" | "c") : "a" :', 'not "b" : "a" :', None),
        ("", ': "a" : "b"', '"a", "b"', 0),
        ("", '"&X", "&X"', '"a", "b"', None),
        ("", '"#", "#"', '"&X", "&X"', 1),
        ("", '"a", "b"', '"a"', None),
        ("@match shortest", '"a", "b"', '"a"', 0),
        ("@match shortest\n@direction right-to-left", '"a", "b"', '"a"', None),
        ("@match longest", ': "a"+ : "a"', ': "a" : "a"', None),
    ],
)
def test_a_rule_that_always_loses(head, first, second, loser):
    expected = [] if loser is None else [f"the rule r{loser} never wins: r{1 - loser} always beats it"]
    assert messages(grammar_of(first, second, head=head)) == expected


def test_several_rules_can_beat_one_between_them():
    assert messages(grammar_of('"a"', '"a", "b"', '"a", "b"?')) == ["the rule r2 never wins: r0 or r1 always beats it"]


def test_no_rule_that_is_reported_ever_fires():
    chance, reported = random.Random(9), 0
    sentences = (" ".join(words) for n in range(1, 5) for words in itertools.product("abc", repeat=n))
    text = "<text>" + "".join(f"<s>{sentence}</s>" for sentence in sentences) + "</text>"

    def item():
        return chance.choice(['"a"', '"a"', '"b"', '("a" | "b")', '"#"', '!"b"', '"a#"'])

    def rule():
        body = ", ".join(item() + chance.choice(["", "", "", "?", "+"]) for _ in range(chance.choice([1, 1, 2])))
        left, right = (chance.choice(["", "", "", item(), f"not {item()}", "$$"]) for _ in "lr")
        return f"@priority {chance.choice([0, 0, 1])}\n{X}{left} : {body} : {right}"

    for _ in range(150):
        mode, direction = chance.choice(["any_down", "any_up", "longest", "shortest"]), chance.random() < 0.3
        rules, head = [rule() for _ in range(4)], f"@match {mode}" + "\n@direction right-to-left" * direction
        grammar = grammar_of(*rules, head=head)
        if losers := {f.message.split()[2] for f in idle_rules(grammars_of(grammar)[0]) if "never" in f.message}:
            grammar.apply(document := clarkpy.Document.parse(text), name_rules=True)
            assert not losers & {name[1:] for name in document.xpath("//x/@source")}, (head, rules)
            reported += len(losers)
    assert reported > 50


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.clark", X + '"a"*, "b"?', ["the rule a.1 matches the empty sequence"]),
        (
            "a.clark",
            f'@macro A = "a"\n@macro B = $C\n@list C = words.txt\n@macro D = $A\n{X}$D',
            ["no rule uses the macro $B", "no rule uses the list $C"],
        ),
        ("a.clark", '@macro A = "a"', []),
        ("a.xtdl", 'r :> "a"* -> person.', ["the rule r matches the empty sequence"]),
        ("a.xtdl", 'u :/ "a" -> .\nv :/ "b" -> .\nr :> @seek(u) -> person.', ["no rule uses the called rule v"]),
        ("a.xtdl", '@filter @seek(u)\nu :/ "a" -> .\nr :> "b" -> person.', []),
        ("a.xtdl", 'r :> "a" -> person.\ns :> "a" -> place.', []),
        (
            "a.xtdl",
            '@priority 1\nr :> token -> person.\ns :> "a" -> place.',
            ["the rule s never wins: r always beats it"],
        ),
        ("a.mice", 'np1 ==> "a".\nspare ==> "b".', ["no rule uses the called rule spare.1"]),
        (
            "a.nert",
            "A = a\nB = b\nP = <c>\n@list C = words.txt\nRule(r)\nMatch: <{A}> {P}\nAction: prepend(x:1)",
            ["no rule uses the definition B", "no rule uses the list C"],
        ),
        (
            "a.nert",
            "Rule(r)\nMatch: <a>+\nAction: prepend(x:1)\nRule(s)\nMatch: <a> <a>\nAction: prepend(y:1)",
            ["the rule s never wins: r always beats it"],
        ),
    ],
)
def test_each_notation(write, name, text, expected):
    write("words.txt", "c")
    assert messages(clarkpy.Grammar.load(write(name, text + TYPES * name.endswith(".xtdl")))) == expected


def test_a_cascade_that_extends_a_bundled_one_starts_without_warnings(bg):
    assert messages(bg) == messages(clarkpy.Cascade.load("en")) == []


def test_an_included_macro_is_judged_by_the_whole_cascade(write):
    write("parts.clark", '@macro A = "a"\n@macro B = "b"\n@macro C = "c"')
    first = write("a.clark", f"@include parts.clark\n{X}$A")
    write("b.clark", f"@include parts.clark\n{X}$B")
    cascade = write("all.toml", "".join(f'[[stage]]\nkind = "grammar"\nfile = "{n}.clark"\n' for n in "ab"))
    assert messages(clarkpy.Grammar.load(first)) == []
    assert messages(clarkpy.Cascade.load(cascade)) == ["no rule uses the macro $C"]


def test_an_entry_of_several_words_is_not_beaten_by_a_rule_for_any_one_word(write):
    write("city.txt", "New York")
    write("a.clark", f'{X}"#"\n{X}$city')
    stages = '[[stage]]\nkind = "gazetteer"\nfiles = ["city.txt"]\n[[stage]]\nkind = "grammar"\nfile = "a.clark"'
    assert messages(clarkpy.Cascade.load(write("all.toml", stages))) == []

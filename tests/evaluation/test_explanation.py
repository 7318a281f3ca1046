import json
import random
from pathlib import Path

import pytest

from clarkpy import Cascade, Document, Grammar, GrammarError
from clarkpy.cascade.cascade import run_cascade, start_run
from clarkpy.cascade.grammar import run_grammar
from clarkpy.document.document import draft_of
from clarkpy.errors import DocumentError
from clarkpy.evaluation.explanation import places
from clarkpy.evaluation.explanation.explaining import explain, explain_with
from clarkpy.evaluation.explanation.terminal import lines


def ask(subject, text, on=None, rule=None):
    document = text if isinstance(text, Document) else places.sentence_document(text)
    source = draft_of(document).source
    whole = 0, len(source.text)
    return explain(subject, document, *(places.of_words(source, on, whole)[0] if on else whole), rule=rule)


def searches(explanation):
    return [search for stage in explanation.stages for search in stage.searches]


def load(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return Cascade.load(folder / name) if name.endswith(".toml") else Grammar.load(folder / name)


AGREEING = '<w msd="Am">a</w> <w msd="Nf">b</w>'
MISSES = [
    ("clark", r'<x>\w</x> -> "a", ("b" | "c") & !"d"', "a e", "test", 'expected ("b" | "c") & !"d", found [e]'),
    (
        "clark",
        r'<x>\w</x> -> "a", "b"?, <"c", "#">',
        "a",
        "test",
        'expected "b" or <"c", "#">, found the end of the unit',
    ),
    ("clark", '@macro M = "b" | "c"\n<x>\\w</x> -> "a", $M', "a e", "test", "expected $M, found [e]"),
    ("clark", r'<x>\w</x> -> "l" : "a" :', "k a", "context", 'the left context fails: expected "l", found [k]'),
    ("clark", r'<x>\w</x> -> : "a" : $$', "a b", "context", "the right context fails: expected $$, found [b]"),
    ("clark", r'<x>\w</x> -> : "a" : later "z"', "a b", "context", 'nothing after it fits "z"'),
    (
        "clark",
        r'<x>\w</x> -> : "a" : not "b"',
        "a b",
        "negated-context",
        '"b" must not stand right after it, and fits [b]',
    ),
    (
        "clark",
        '@value tag\n<x>\\w</x> -> <"A&G">, <"N&G">',
        AGREEING,
        "agreement",
        '<"N&G"> does not agree on [b]: &G is "m" already, and would be "f"',
    ),
    (
        "xtdl",
        'r :> "a" token & [SURFACE "b" | "c"] -> .',
        "a e",
        "test",
        'expected token & [SURFACE "b" | "c"], found [e]',
    ),
    (
        "xtdl",
        "r :> token & [SURFACE #s] token & [SURFACE #s] -> .",
        "a b",
        "agreement",
        'token & [SURFACE #s] does not unify on [b]: #s is "a" already, and would be "b"',
    ),
    (
        "xtdl",
        'r :> token & [SURFACE #s] -> where Matches(#s, "."), Equal(#s, "z").',
        "a",
        "condition",
        'Equal(#s, "z") fails, since #s is "a"',
    ),
    (
        "xtdl",
        'c :/ token & [SURFACE #s] -> where !Equal(#s, "b").\nr :> "a" @seek(c) -> .',
        "a b",
        "condition",
        '!Equal(#s, "b") fails, since #s is "b"',
    ),
    (
        "xtdl",
        'r :> @not-after("k") "a" -> .',
        "k a",
        "negated-context",
        '"k" must not stand right before it, and fits [k]',
    ),
    ("mice", '@output r\nr ==> "a", ncms000(casa).', "a e", "test", "expected ncms000(casa), found [e]"),
    ("nert", "Rule(r)\nMatch: <a> <orth~b|c>\n", "a e", "test", "expected <orth~b|c>, found [e]"),
    ("nert", "Rule(r)\nLeft: <l>\nMatch: <a>\n", "k a", "context", "the left context fails: expected <l>, found [k]"),
]


@pytest.mark.parametrize(("notation", "grammar", "text", "cause", "message"), MISSES)
def test_a_miss_quotes_what_failed_and_points_at_it(tmp_path, notation, grammar, text, cause, message):
    (search,) = searches(ask(load(tmp_path, f"g.{notation}", grammar), text))
    miss = next(miss for miss in search.misses if Path(miss.rule.file).stem == "g")
    assert (miss.cause, miss.message) == (cause, message)
    for quoted in miss.failed:
        assert grammar.split("\n")[quoted.line - 1][quoted.column - 1 :].startswith(quoted.text)


@pytest.mark.parametrize(
    ("head", "winner", "loser", "reason"),
    [
        ("", '"a", "b"', '"a"', "longer"),
        ("", '"a"', '"a"', "order"),
        ("@priority 1", '"a"', '"a"', "priority"),
        ("@match any_up", '"a"', '"a", "b"', "shorter"),
        ("", '"a", "b"', '"b", "c"', "overlap"),
        ("@direction right-to-left", '"b", "c"', '"a", "b"', "overlap"),
    ],
)
def test_a_rival_says_why_it_lost(head, winner, loser, reason):
    grammar = Grammar.parse(f"{head}\n@rule w\n<w1>\\w</w1> -> {winner}\n@rule l\n<l1>\\w</l1> -> {loser}", name="g")
    for rule in (None, "l"):
        (match,) = searches(ask(grammar, "a b c", rule=rule))[0].matches
        assert (match.rule.name, match.rule.file, match.rule.line, match.wrote) == ("w", "g", 3, ["<w1>"])
        assert [(rival.rule.name, rival.reason) for rival in match.rivals] == [("l", reason)]


def test_a_rule_in_clarks_xml_is_found_by_its_line_there(tmp_path):
    rule = '<line><LC></LC><RE>"a","b"</RE><RC></RC><RM>&lt;x&gt;\\w&lt;/x&gt;</RM></line>'
    (search,) = searches(ask(load(tmp_path, "g.xml", f"<grammar><name>G</name>\n\n{rule}</grammar>"), "a e"))
    (miss,) = search.misses
    assert (miss.text, miss.rule.line, [(quoted.text, quoted.line) for quoted in miss.failed]) == ("a", 3, [('"b"', 3)])


def random_grammar(chance):
    def expression(depth):
        kind = chance.randrange(6 if depth else 2)
        if kind < 2:
            return chance.choice(['"a"', '"b"', '"c"', '!"a"', "any"])
        if kind == 2:
            return f"({expression(depth - 1)}){chance.choice(['*', '+', '?', '{1,2}'])}"
        return f"({expression(depth - 1)}{' |' if kind == 3 else ','} {expression(depth - 1)})"

    def context(distant):
        return chance.choice(["", "", "$$", expression(1), f"not {expression(0)}", f"{distant} {expression(0)}"])

    text = f"@match {chance.choice(['any_down', 'any_up', 'longest', 'shortest'])}\n"
    text += f"@direction {chance.choice(['left-to-right', 'right-to-left'])}\n"
    text += chance.choice(["", "", '@filter "c"\n'])
    for number in range(3):
        body = '"&V", any?, "&V"' if chance.random() < 0.15 else expression(2)
        text += f"@rule r{number}\n@priority {chance.randrange(2)}\n"
        text += f"<x{number}>\\w</x{number}> -> {context('earlier')} : {body} : {context('later')}\n"
    return text


@pytest.mark.parametrize("seed", range(120))
def test_an_explanation_agrees_with_the_run_and_does_not_change_it(seed):
    chance = random.Random(seed)
    grammar = Grammar.parse(random_grammar(chance))
    text = " ".join(chance.choices("abc", k=8))
    plain, given, watched = places.sentence_document(text), places.sentence_document(text), []
    grammar.apply(plain)

    def annotate(copy, adjust):
        run_grammar(grammar, copy, "np", None, False, adjust)
        watched.append(str(copy))

    (search,) = searches(explain_with(annotate, given, 0, len(str(given))))
    assert watched == [str(plain)]
    assert str(given) == str(places.sentence_document(text))
    assert [match.wrote for match in search.matches] == [[f"<{made.tag}>"] for made in plain.xpath("//p/*")]
    assert "limit" not in [miss.cause for miss in search.misses]
    told = [one.rule.name for match in search.matches for one in (match, *match.rivals)]
    missed = [miss.rule.name for miss in search.misses]
    assert {*told, *missed} == {"r0", "r1", "r2"} or all(item.hidden for item in search.items)
    assert not set(told) & set(missed)
    for match in search.matches:
        for rival in match.rivals:
            assert rival.reason != "order" or rival.rule.line > match.rule.line


CASCADE = """
[[stage]]
kind = "tokens"
[[stage]]
kind = "sentences"
[[stage]]
kind = "gazetteer"
files = ["given.txt"]
[[stage]]
kind = "grammar"
file = "people.clark"
[[stage]]
kind = "partial"
"""
LETTER = '<text>\n<p>Ann <hi>Lee</hi> wrote &amp; left.\nWe thanked Lee.</p>\n<p n="2">\nNo one came.</p></text>\n'


@pytest.fixture
def cascade(tmp_path):
    (tmp_path / "given.txt").write_text("Ann\n")
    (tmp_path / "people.clark").write_text('@rule person\n<np type="PersNE">\\w</np> -> $given, /[A-Z].*/\n')
    return load(tmp_path, "c.toml", CASCADE)


def changes(explanation):
    return [(stage.name, c.action, c.text) for stage in explanation.stages for c in stage.changes]


def test_other_stages_tell_what_they_did_with_evidence_from_the_whole_document(cascade):
    assert ("gazetteer", "lookup", "Ann") in changes(ask(cascade, Document.parse(LETTER), "Ann Lee"))
    found = ask(cascade, Document.parse(LETTER), "thanked Lee")
    assert (found.line, found.context) == (3, "We thanked Lee.")
    assert ("partial", "added", "Lee") in changes(found)
    assert json.loads(json.dumps(found.to_json()))["text"] == "thanked Lee"


def test_a_watched_cascade_writes_the_same(cascade):
    plain, watched = Document.parse(LETTER), []
    cascade.apply(plain)

    def annotate(copy, adjust):
        adjust(run := start_run(cascade, copy))
        run_cascade(cascade, run)
        watched.append(str(copy))

    explain_with(annotate, Document.parse(LETTER), 0, len(LETTER))
    assert watched == [str(plain)]


def test_an_annotated_document_is_explained_as_it_was_made(cascade):
    done = Document.parse(LETTER)
    cascade.apply(done)
    before, found = str(done), ask(cascade, done, "Ann Lee")
    assert found.stages == ask(cascade, Document.parse(LETTER), "Ann Lee").stages
    assert found.notes and str(done) == before


def test_the_place_is_followed_through_a_rewriting():
    grammars = [Grammar.parse('something much longer -> "x"'), Grammar.parse(r'<n>\w</n> -> "b"')]
    found = ask(grammars, "<p>x b x</p><p>x c b d</p>", "c b")
    assert [(match.text, match.start) for match in searches(found)[-1].matches] == [("b", 4)]


def test_a_called_rule_can_be_asked_about(tmp_path):
    grammar = load(tmp_path, "g.xtdl", 'part :/ "a" "b" -> .\nwhole :> @seek(part) "c" -> .')
    (search,) = searches(ask(grammar, "a e", rule="part"))
    assert [miss.message for miss in search.misses] == ['expected "b", found [e]']
    with pytest.raises(GrammarError, match="Did you mean whole"):
        ask(grammar, "a e", rule="hole")


def test_a_grammar_that_does_not_run_there_says_so():
    assert "  it does not run here: the place is not in //l" in lines(
        ask(Grammar.parse('@within //l\n<x>\\w</x> -> "a"'), "a"), True
    )


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("line", "column", "text"),
    [(2, None, "Ann Lee wrote & left."), (2, 5, "Ann"), (2, 9, "Lee"), (3, 3, "thanked"), (4, None, "No one came.")],
)
def test_a_place_by_line_and_column(cascade, ending, line, column, text):
    document = Document.parse("\ufeff" + LETTER.replace("\n", ending))
    assert explain(cascade, document, *places.at_line(draft_of(document).source, line, column)).text == text


def test_a_place_with_no_text_is_an_error(cascade):
    document = Document.parse("<TEI><teiHeader>Ann</teiHeader><text><p>Lee</p></text></TEI>")
    with pytest.raises(DocumentError, match="no text is read"):
        ask(cascade, document, "Ann")
    with pytest.raises(DocumentError, match="no line 9"):
        places.at_line(draft_of(document).source, 9)

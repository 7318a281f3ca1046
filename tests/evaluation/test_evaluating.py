import json
from dataclasses import astuple
from pathlib import Path

import pytest
from lxml import html

import clarkpy
from clarkpy.corpus.annotating import Annotate
from clarkpy.corpus.inputs import Input
from clarkpy.document.document import draft_of
from clarkpy.document.view import View
from clarkpy.evaluation.blinding import blinding
from clarkpy.evaluation.evaluating import Evaluate
from clarkpy.evaluation.page import report_page
from clarkpy.evaluation.scores import Scores
from clarkpy.evaluation.terminal import report_lines

CORPORA = Path(__file__).parents[2] / "corpora"
PLACES = r'<np type="LocNE">\w</np> -> "in" : $LATwc :'
CHUNKS = '@value tag\n<np type="common">\\w</np> -> <"D">?, <"A">*, <"Nc">, <"Clitic">?'
TREEBANK = """\
1 the _ _ D _ 4 det _ _
2 very _ _ Adv _ 3 advmod _ _
3 old _ _ A _ 4 amod _ _
4 cat _ _ Nc _ 5 nsubj _ _
5 saw _ _ V _ 0 root _ _
6 a _ _ D _ 7 det:art _ _
7 dog _ _ Nc _ 5 obj _ _
8 hers _ _ Clitic _ 7 det _ _
""".replace(" ", "\t")
GOLD = "Ann B-PER\nslept O\nin O\nOslo B-LOC\nin O\nMay O\n"


def blinded(xml, *keep):
    draft = draft_of(document := clarkpy.Document.parse(xml))
    draft.splice(blinding(draft.reading(View()), keep, (), False))
    return str(document)


@pytest.mark.parametrize(
    ("keep", "expected"),
    [
        ((), "<hi><w>Ann</w></hi> <w><ph>naps</ph></w>"),
        (("tags",), '<hi><w msd="Np">Ann</w></hi> <w><ph>naps</ph><aa>V;N</aa><ta>V</ta></w>'),
        (("names", "lemmas"), '<np type="PersNE"><hi><w lemma="Ann">Ann</w></hi></np> <w><ph>naps</ph></w>'),
    ],
)
def test_stripping_leaves_structure_and_tokens(keep, expected):
    name = '<np type="common"><np type="PersNE"><hi><w msd="Np" lemma="Ann" head="2">Ann</w></hi></np></np>'
    xml = f'<text><s resp="#clarkpy-bg">{name} <w><ph>naps</ph><aa>V;N</aa><ta>V</ta></w></s></text>'
    assert blinded(xml, *keep) == f"<text><s>{expected}</s></text>"


def test_a_grammar_sees_no_gold_and_its_rules_are_scored(score):
    scores = score(GOLD, grammar=PLACES, names=("a.iob",))
    assert astuple(scores.total) == (2, 2, 1, 1)
    assert [astuple(rule) for rule in scores.rules.values()] == [(2, 1)]


def test_elements_of_ones_own(score):
    grammar = r'<country>\w</country> -> "Peru"'
    scores = score("to <country>Peru</country> or <country>Chad</country>", grammar=grammar, classes=["country"])
    assert astuple(scores.total) == (2, 1, 1, 1)


def test_a_cascade_finds_its_own_work_again(bg, tmp_path):
    bg.apply(document := clarkpy.load(CORPORA / "letter-bg.xml"))
    document.save(path := tmp_path / "gold.xml")
    scores = Scores([Evaluate(annotate=Annotate("bg", name_rules=True))(Input(path, path)).payload])
    assert scores.total.f1 == 100
    assert sum(rule.total for rule in scores.rules.values()) > 5


def test_chunks_from_iob(score):
    gold = "a D B-NP\ncat Nc I-NP\nsaw V B-VP\nthem P B-NP\n"
    assert astuple(score(gold, grammar=CHUNKS, names=("a.iob",), chunks=True, classes=["NP"]).total) == (2, 1, 1, 1)


def test_base_nps_from_a_treebank(score):
    settings = '[base-nps]\nheads = "Nc#"\nrelations = ["det", "amod"]'
    scores = score(TREEBANK, grammar=CHUNKS, names=("a.conllu",), settings=settings)
    assert astuple(scores.total) == (2, 2, 1, 1)
    assert [(m.gold_text, m.found_text) for m in scores.mistakes] == [("the very old cat", "old cat")]


def test_text_stays_text_in_both_reports(score):
    text = "<script>alert(1)</script> \x9b31m in Oslo"
    scores = score(json.dumps({"text": text, "spans": [[0, 8, "<b>"]]}), grammar=PLACES, names=("a.jsonl",))
    page = html.fromstring(report_page(scores, "<i>"))
    assert not page.xpath("//script | //b | //i | //link | //*[@src]")
    assert page.xpath("//mark/text()") == ["<script>"]
    assert all(line.isprintable() for line in report_lines(scores, None))


def test_the_terminal_limits_mistakes_and_the_page_does_not(score):
    scores = score("Ann B-PER\n" * 7, grammar=PLACES, names=("a.iob",))
    assert [sum("[Ann]" in line for line in report_lines(scores, limit)) for limit in (0, 5, None)] == [0, 5, 7]
    assert len(html.fromstring(report_page(scores, "")).xpath("//mark")) == 7


def test_the_command_runs_a_grammar_over_a_folder(cli, write, tmp_path):
    write("gold/a.iob", GOLD)
    write("gold/b.jsonl", '{"text": "in Rome", "spans": [[3, 7, "LOC"]]}')
    done = cli("eval", "gold", "-g", write("g.clark", PLACES), "--jobs", 2, "--html", "report.html")
    assert done.out.splitlines()[-1].split() == ["all", "66.7", "66.7", "66.7", "3", "3"]
    assert "(a.iob)\n      Ann slept in Oslo in [May]" in done.out
    assert "<mark>May</mark>" in (tmp_path / "report.html").read_text("utf-8")


def test_the_command_pairs_two_folders_across_formats(cli, write):
    for name in "ab":
        write(f"gold/{name}.iob", GOLD)
        write(f"out/{name}.xml", '<p>Ann slept <np type="OrgNE">in Oslo</np> in May</p>')
    done = cli("eval", "gold", "--against", "out", "--json", "--same", "LOC=ORG", "--boundary", "right")
    result = json.loads(done.out)
    assert (result["total"]["precision"], result["total"]["recall"]) == (100, 50)
    assert [mistake["passage"]["text"] for mistake in result["mistakes"]] == ["Ann", "Ann"]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("a.iob", 2, "Give either --against"),
        ("a.iob --against a.iob --html a.iob", 2, "the report would replace an input"),
        ("a.iob b.iob --against a.iob", 1, "b.iob: a.iob has no file to compare this with"),
        ("a.iob --against b.iob", 1, "the text differs from that of b.iob"),
        ("b.iob --against b.iob", 1, "there is nothing to score"),
    ],
)
def test_wrong_calls(cli, write, words, status, message):
    write("a.iob", GOLD)
    write("b.iob", "Bo O\n")
    done = cli("eval", *words.split())
    assert (done.returncode, done.out) == (status, "")
    assert message in done.err

import json
import random
import re

import pytest
from click.testing import CliRunner

import clarkpy
from clarkpy.cli.train import train
from clarkpy.learning.names.evidence import REACH, distances, uses_elsewhere
from clarkpy.learning.names.model import NameModel
from clarkpy.learning.names.openers import may_open, small_openers
from clarkpy.learning.names.recipe import DECODERS, GROUPS, SCHEMES
from clarkpy.learning.names.spelling import orthography
from clarkpy.learning.names.text import Earlier, Span, Text

FRAMES = [
    "we met doctor [PER N N] at noon .",
    "they sailed to [LOC N] in spring .",
    "the firm [ORG N of N] grew fast .",
    "it rained on Monday again .",
]
QUICK = ("--rounds", "20", "--class-rounds", "20")
CASCADE = """
[[stage]]
kind = "tokens"
[[stage]]
kind = "sentences"
[[stage]]
kind = "grammar"
file = "guess.clark"
[[stage]]
kind = "names"
model = "m.model"
"""
RULES = """
@rule day
<np type="LocNE">\\w</np> -> "Monday"
@rule capital
<np type="OrgNE" cert="low">\\w</np> -> $WORDc
"""
TEXT = "<p>we met doctor Ann Lee at noon . they sailed to Oslo in spring . it rained on Monday again .</p>"


def sentences(count=200):
    """Lists of labelled runs of words."""
    draw = random.Random(0)
    for frame in (FRAMES * count)[:count]:
        frame = re.sub(r"\bN\b", lambda _: "".join(draw.choices("abcdeiklmnorst", k=5)).title(), frame)
        yield [(label, words or word) for label, words, word in re.findall(r"\[(\w+) (.*?)\]|(\S+)", frame)]


def iob():
    def lines(label, words):
        return "".join(f"{w} {'BI'[n > 0] + '-' + label if label else 'O'}\n" for n, w in enumerate(words.split()))

    return "\n".join("".join(lines(*run) for run in sentence) for sentence in sentences())


def jsonl():
    text, spans = "", []
    for sentence in sentences():
        for label, words in sentence:
            spans += [[len(text), len(text) + len(words), label]] if label else []
            text += words + " "
        text += "\n"
    return json.dumps({"text": text, "spans": spans})


def tei(body):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{body}</body></text></TEI>'


def edition():
    runs = ([f"<persName>{words}</persName>" if label == "PER" else words for label, words in s] for s in sentences())
    return tei("".join(f"<p>{' '.join(run)}</p>" for run in runs))


@pytest.fixture
def trained(write, tmp_path):
    """Train for a small cascade, and give its path."""

    def trained(*options, data=None, stage=""):
        write("guess.clark", RULES)
        cascade = write("c.toml", CASCADE + stage)
        words = [write(*data or ("a.iob", iob())), "-o", tmp_path / "m.model", "-c", cascade, *QUICK, *options]
        done = CliRunner().invoke(train, ["names", *map(str, words)], catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return cascade

    return trained


def annotated(cascade, xml, **options):
    document = clarkpy.Document.parse(xml)
    clarkpy.Cascade.load(cascade).apply(document, **options)
    return document


def names(document):
    found = document.xpath("//np | //persName | //placeName | //orgName")
    return [(name.get("type") or name.tag.rpartition("}")[2], "".join(name.itertext())) for name in found]


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("decoder", DECODERS)
def test_the_model_retypes_rebounds_and_drops_the_names_of_rules(trained, scheme, decoder):
    document = annotated(trained("--scheme", scheme, "--decoder", decoder), TEXT)
    assert names(document) == [("PersNE", "Ann Lee"), ("LocNE", "Oslo")]
    assert all(0.5 < float(name.get("cert")) < 1 for name in document.xpath("//np"))
    document.strip()
    assert str(document) == TEXT


def test_jsonl_teaches_the_same(trained):
    assert names(annotated(trained(data=("a.jsonl", jsonl())), TEXT)) == [("PersNE", "Ann Lee"), ("LocNE", "Oslo")]


def test_a_model_of_an_editions_persons_leaves_the_other_types_to_the_rules(trained):
    document = annotated(trained(data=("a.xml", edition())), tei(TEXT))
    assert names(document) == [("persName", "Ann Lee"), ("orgName", "Oslo"), ("placeName", "Monday")]


def test_an_editors_names_and_sure_rules_keep_the_last_word(trained):
    xml = tei(TEXT.replace("Ann", "<placeName>Ann</placeName>"))
    document = annotated(trained(stage='sure = ["d*"]'), xml)
    assert {("placeName", "Ann"), ("placeName", "Oslo"), ("placeName", "Monday")} <= set(names(document))
    assert [name.get("cert") is None for name in document.xpath("//placeName")] == [True, False, True]


def test_below_the_threshold_the_rules_names_stay(trained):
    assert names(annotated(trained(stage="threshold = 1"), TEXT)) == [("OrgNE", n) for n in ("Ann", "Lee", "Oslo")]


def test_no_name_crosses_an_editors_phrase(trained):
    xml = tei(TEXT.replace("Lee at noon", "<date>Lee at noon</date>"))
    document = annotated(trained(), xml)
    assert ("orgName", "Ann") in names(document)
    document.strip()
    assert str(document) == xml


@pytest.mark.parametrize("xml", [TEXT, tei(TEXT.replace("Lee", "L<hi>ee</hi>"))])
def test_a_stopped_run_goes_on_to_the_same_result(trained, xml):
    cascade = trained(stage='sure = ["day"]')
    paused = str(annotated(cascade, xml, until="guess"))
    assert str(annotated(cascade, paused, start="names")) == str(annotated(cascade, xml))


def test_a_name_that_a_person_has_added_to_is_kept(trained):
    cascade = trained()
    paused = str(annotated(cascade, TEXT, until="guess")).replace('<np type="LocNE"', '<np ref="#m" type="LocNE"')
    assert ("LocNE", "Monday") in names(annotated(cascade, paused, start="names"))


def test_a_group_that_is_left_out_gives_no_feature(trained):
    cascade = trained(*(word for group in GROUPS if group != "forms" for word in ("--without", group)))
    parts = NameModel.load(cascade.with_name("m.model")).parts.values()
    assert {feature[0] for part in parts for feature in part.features} - {"history", "name"} == {"form"}


def test_the_command_gives_the_same_bytes_for_a_seed_and_its_model_fits_any_language(cli, write, tmp_path):
    write("a.iob", iob())
    runs = [cli("train", "names", "a.iob", "-o", name, "--language", "xx", *QUICK) for name in "ab"]
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert re.search(r"Learning PersNE: 100%(?s:.*)Learning curve(?s:.*) 20 +20 +100.0", runs[0].err)
    done = cli("annotate", write("in.xml", TEXT), "--model", "a")
    assert names(clarkpy.Document.parse(done.out)) == [("PersNE", "Ann Lee"), ("LocNE", "Oslo")]


def test_other_labels_are_reported_and_can_be_mapped(cli, write, trained):
    data = "a.iob", iob().replace("-PER", "-PERSON").replace("-LOC", "-GPE").replace("-ORG", "-FIRM")
    done = cli("train", "names", write(*data), "-o", "m", "--language", "xx")
    assert done.returncode
    assert "these labels are not learnt: PERSON, GPE, FIRM" in done.err
    assert "there is no name to learn from" in done.err
    cascade = trained("--label", "PERSON=PER", "--label", "GPE=LOC", "--label", "FIRM=ORG", data=data)
    assert names(annotated(cascade, TEXT)) == [("PersNE", "Ann Lee"), ("LocNE", "Oslo")]


def test_a_model_in_another_cascade_warns_of_the_stages_that_it_lacks(trained):
    with pytest.warns(clarkpy.ClarkWarning, match="trained in the cascade c, .* guess"):
        clarkpy.Cascade.load("clarkpy:shared/tagging.toml", models=[trained().with_name("m.model")])


@pytest.mark.parametrize("xml", ["<p/>", "<p>.</p>", "<p><np type='PersNE'/> Ann</p>"])
def test_a_model_from_one_name_reads_next_to_nothing(trained, xml):
    document = annotated(trained(data=("a.iob", "Ann B-PER\n")), xml)
    document.strip()
    assert str(document) == xml


def test_evidence_comes_from_near_in_the_same_document():
    forms = ["Rose", "met", "Rose", "rose", *["x"] * (REACH + 1), "Rose", "Rose"]
    text = Text(forms, sentences=[0, len(forms) - 2, len(forms) - 1], documents=[0, len(forms) - 1])
    text.earlier += [Earlier(2, 3, "PersNE"), Earlier(len(forms) - 2, len(forms) - 1, "LocNE")]
    uses = uses_elsewhere(text, distances(text))
    assert (uses[0], uses[2], uses[-2:]) == (("PersNE alone", "inside", "small"), ("small",), [(), ()])


@pytest.mark.parametrize(
    ("form", "expected"),
    [("XIV", "roman"), ("С.А.Щ.", "acronym"), ("Ж.", "initial"), ("de", "function-word"), ("a@b.es", "address")],
)
def test_orthography(form, expected):
    assert expected in orthography(form, {"de"})
    assert expected not in orthography("casa", {"de"})


def test_small_words_are_passed_over_only_where_names_seldom_open_with_new_ones():
    text = Text(["Ann", "de", "left"] * 1000)
    assert small_openers(text, [Span(at, at + 1) for at in (*range(0, 3000, 3), 1, 4)]) == {"de"}
    assert may_open(text, {"de"})[:3].tolist() == [True, True, False]
    small = Text([f"a{number}" for number in range(1000)])
    assert small_openers(small, [Span(at, at + 1) for at in range(1000)]) is None

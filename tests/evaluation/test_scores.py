import json
import random
import re
import warnings
from dataclasses import astuple
from pathlib import Path

import pytest
from lxml import etree

import clarkpy
from clarkpy.errors import DocumentError, GrammarError
from clarkpy.evaluation.annotation import Annotation, Span
from clarkpy.evaluation.comparison import pair_spans
from clarkpy.evaluation.criteria import MODES, Boundary, Criteria
from clarkpy.evaluation.tables import as_json

TYPES = {"P": "PersNE", "L": "LocNE", "O": "OrgNE", "N": "NE", "M": "OtherNE"}


def marked(text):
    """`[P Ann]` is a person."""
    return re.sub(r"\[(\w+) ", lambda m: f'<np type="{TYPES.get(m[1], m[1])}">', text).replace("]", "</np>")


def counts(score):
    return score.right_gold, score.gold, score.found


@pytest.fixture
def mixed(score):
    return score(
        marked("[P Ann Lee] left [L Oslo] for [L Rome] , [O Bank of Wales] and [P Bo] on Monday"),
        marked("[P Ann Lee] left [O Oslo] for [N Rome] , [O Bank] of Wales and Bo on [P Monday]"),
    )


def test_classes_and_layers(mixed):
    assert {k: counts(v) for k, v in mixed.classes.items()} == {"LOC": (0, 2, 0), "ORG": (0, 1, 2), "PER": (1, 2, 2)}
    assert (mixed.total.precision, mixed.total.recall, round(mixed.total.f1, 1)) == (25, 20, 22.2)
    assert counts(mixed.recognition) == (3, 5, 5)
    assert astuple(mixed.categorisation) == (3, 1)


def test_muc(mixed):
    assert [counts(s) for s in (mixed.muc_type, mixed.muc_text, mixed.muc)] == [(2, 5, 4), (2, 5, 4), (4, 10, 8)]


def test_lengths_and_kinds(mixed):
    assert {k: counts(v) for k, v in mixed.lengths.items()} == {"1": (0, 3, 3), "2": (1, 1, 1), "3": (0, 1, 0)}
    recognised = {kind: counts(score) for kind, score in mixed.kinds_recognised.items()}
    assert recognised == {"capitalised words": (1, 1, 1), "phrase": (0, 1, 0), "one word": (2, 3, 4)}


def test_confusion_and_mistakes(mixed):
    assert mixed.confusion["LOC", "ORG"] == mixed.confusion["LOC", "NAME"] == mixed.confusion["PER", "(none)"] == 1
    assert [(m.kind, m.passage.text) for m in mixed.mistakes] == [
        ("wrong class", "Oslo"),
        ("wrong class", "Rome"),
        ("wrong boundary", "Bank of Wales"),
        ("missed", "Bo"),
        ("false hit", "Monday"),
    ]


@pytest.mark.parametrize(
    ("found", "tolerance", "accepting"),
    [
        ("a b [P c d e] f g", 0, "exact left right inside around overlap"),
        ("a b [P c] d e f g", None, "left inside overlap"),
        ("a b [P c] d e f g", 1, ""),
        ("a b [P c] d e f g", 2, "exact left inside overlap"),
        ("a [P b c d e] f g", None, "right around overlap"),
        ("a [P b c d e f] g", 1, "exact around overlap"),
        ("a b c [P d e f] g", None, "overlap"),
        ("a b c d e [P f] g", 9, ""),
    ],
)
def test_boundary_modes(score, found, tolerance, accepting):
    gold, flags = marked("a b [P c d e] f g"), {} if tolerance is None else {"tolerance": tolerance}
    right = [mode for mode in MODES if score(gold, marked(found), boundary=mode, **flags).total.right_gold]
    assert right == accepting.split()


def test_one_found_span_answers_one_gold_span(score):
    assert counts(score(marked("[P a] [P b]"), marked("[P a b]"), boundary="overlap").total) == (1, 2, 1)


def test_the_manuals_settings_vary_by_class_and_corpus(score):
    manual = (Path(__file__).parents[2] / "docs" / "evaluation.md").read_text("utf-8")
    settings = re.search(r"```toml\n(.*?)```", manual, re.S)[1]
    gold, found = marked("[P Dr Lee] , [O Acme Ltd] , [L Oslo]"), marked("Dr [P Lee] , [O Acme] Ltd [L , Oslo]")
    for folder, right in ("news", ["PER"]), ("letters", ["PER", "ORG"]):
        scores = score(gold, found, settings=settings, names=(f"{folder}/a.xml", "b.xml"))
        assert [label for label, score in scores.classes.items() if score.right_gold] == right


def test_equivalences_and_subclasses(score):
    general, special = marked("[O Acme] and [O Bolt] , Crux"), marked("[company Acme] and [company Bolt] , Crux")
    below = {"ORG": ["company"]}
    assert counts(score(general, special, subclasses=below).classes["ORG"]) == (2, 2, 2)
    assert counts(score(special, general, subclasses=below).total) == (0, 2, 0)
    assert counts(score(special, general, same=below).classes["ORG"]) == (2, 2, 2)
    assert counts(score(general, marked("Acme and Bolt , [company Crux]"), subclasses=below).total) == (0, 2, 1)


def test_ignored_classes_quotes_and_nesting(score):
    gold = marked('[GROUP Danes] like [O "Acme of [L Oslo]"]')
    found = marked('[P Danes] like "[O Acme of Oslo]"')
    flags = {"classes": ["PER", "LOC", "ORG"], "ignore": ["GROUP"]}
    assert counts(score(gold, found, **flags).total) == (0, 1, 1)
    assert counts(score(gold, found, ignore_quotes=True, **flags).total) == (1, 1, 1)
    assert counts(score(gold, found, ignore_quotes=True, nested=True, **flags).total) == (1, 2, 1)


def test_features_across_tei_and_plain_markup(score):
    gold = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p><persName ana="btb:Nfsi" key="ANN">Ann</persName>
    saw <placeName ana="btb:Nnsi">Oslo</placeName></p></body></text></TEI>"""
    scores = score(gold, '<np type="PersNE" gram="Nfsi">Ann</np> saw <np type="LocNE" gram="Nmsi">Oslo</np>')
    assert {name: astuple(one) for name, one in scores.features.items()} == {"gram": (2, 1), "lemma": (1, 1)}


def test_tags_and_lemmas(score):
    gold = '<s><w msd="N" lemma="cat">Cats</w> <w msd="V" lemma="nap">nap</w> <w msd="R">now</w><pc>.</pc></s>'
    found = '<s><w msd="N" lemma="Cat">Cats</w> <w msd="N" lemma="na">nap</w> <w>no</w><w>w</w><pc>.</pc></s>'
    assert {key: astuple(one) for key, one in score(gold, found).tokens.items()} == {"tag": (4, 2), "lemma": (2, 1)}


@pytest.mark.parametrize(
    "gold",
    [
        '<p><persName xml:id="a" next="#b">Ann</persName> <hi><persName xml:id="b" prev="#a">Lee</persName></hi></p>',
        '<p><persName xml:id="a" next="#b">Ann</persName></p><p><persName xml:id="b" prev="#a">Lee</persName></p>',
        '<p><persName part="I">Ann</persName></p><p><persName part="F">Lee</persName></p>',
    ],
)
def test_linked_pieces_are_one_span(score, gold):
    assert counts(score(f"<text>{gold}</text>", marked("[P Ann Lee]")).total) == (1, 1, 1)


def test_jsonl_spans_that_cross_lines_and_each_other(score):
    gold = json.dumps({"text": "a b\nc d e", "spans": [[0, 7, "PER"], [6, 9, "LOC"]]})
    scores = score(gold, marked("[P a b c d] e"), names=("a.jsonl", "b.xml"))
    assert {label: counts(one) for label, one in scores.classes.items()} == {"LOC": (0, 1, 0), "PER": (1, 1, 1)}


def test_texts_that_differ(score):
    with pytest.raises(DocumentError, match=r"(?s)text differs.*character 10: Ann left \[O\]slo.*Ann left \[R\]ome"):
        score("Ann left Oslo", "Ann  left Rome")
    with pytest.raises(DocumentError, match=r"found\.xml ends here"):
        score("Ann left Oslo", "Ann left")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('boundry = "left"', 'settings.toml:1:1: unknown option "boundry"'),
        ('[class.PER]\nboundary = "lefft"', "settings.toml:2:13"),
        ("tolerance = -1", "cannot be below 0"),
        ('[subclasses]\nA = ["B"]\nB = ["A"]', "go round in a circle"),
        ('[[corpus]]\nboundary = "left"', '"files" is missing'),
    ],
)
def test_bad_settings(score, settings, message):
    with pytest.raises(GrammarError, match=re.escape(message)):
        score("a", "a", settings=settings)


def random_spans(chance):
    starts = [chance.randrange(12) for _ in range(chance.randrange(9))]
    return [(start, min(12, start + chance.randint(1, 4)), chance.choice(["PER", "LOC"])) for start in starts]


def test_pairs_do_not_depend_on_the_order_of_spans():
    chance = random.Random(1)
    tokens = "".join(f'<w start="{n}" end="{n + 1}">x</w>' for n in range(12))
    text = Annotation(etree.fromstring(f"<corpus><document>{tokens}</document></corpus>"))
    for _ in range(400):
        sides = [[Span(*span, rule=chance.choice("ab")) for span in random_spans(chance)] for _ in range(2)]
        criteria = Criteria(Boundary(chance.choice(MODES), *chance.choices([None, 0, 1], k=2)))
        pairs = pair_spans(*sides, text, criteria)
        assert pair_spans(*(chance.sample(side, len(side)) for side in sides), text, criteria) == pairs
        assert sum(pair.gold is not None for pair in pairs) == len({astuple(span)[:3] for span in sides[0]})


def test_scores_do_not_depend_on_the_order_in_a_file(score):
    chance = random.Random(2)
    for _ in range(30):
        sides, results = [random_spans(chance), random_spans(chance)], []
        for _ in range(2):
            records = ({"text": "x" * 12, "spans": chance.sample(side, len(side))} for side in sides)
            results.append(score(*map(json.dumps, records), names=("a.jsonl", "b.jsonl"), nested=True))
        assert as_json(results[0]) == as_json(results[1])
        assert counts(results[0].total)[:2] == (len({*sides[0]} & {*sides[1]}), len({*sides[0]}))


@pytest.mark.parametrize(("scheme", "prefixes"), [("IOB2", "BBBI"), ("BILOU", "BILUUU")])
def test_agreement_with_seqeval_in_strict_mode(score, scheme, prefixes):
    """The labels are random, so many sequences are invalid."""
    import seqeval.scheme
    from seqeval.metrics import classification_report

    chance, classes = random.Random(3), ["LOC", "ORG", "PER"]

    def label():
        return "O" if chance.random() < 0.3 else f"{chance.choice(prefixes)}-{chance.choice(classes)}"

    gold = [[label() for _ in range(chance.randint(1, 12))] for _ in range(300)]
    found = [[label() if chance.random() < 0.2 else one for one in sentence] for sentence in gold]
    files = ("\n".join("".join(f"x {one}\n" for one in sentence) for sentence in side) for side in (gold, found))
    with warnings.catch_warnings(action="ignore", category=clarkpy.ClarkWarning):
        scores = score(*files, names=("a.iob", "b.iob"), classes=classes)
    report = classification_report(gold, found, mode="strict", scheme=getattr(seqeval.scheme, scheme), output_dict=True)
    for name, ours in (scores.classes | {"micro avg": scores.total}).items():
        theirs = [100 * report[name][key] for key in ("precision", "recall", "f1-score")]
        assert [ours.precision, ours.recall, ours.f1] == pytest.approx(theirs)
        assert ours.gold == report[name]["support"] > 50

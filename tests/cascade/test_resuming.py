from itertools import pairwise

import pytest
from lxml import etree

from clarkpy import Cascade, Document, GrammarError

TEXT = (
    "<p>На 3 март 2016 г. министър Иван Петров от Стара Загора даде 5 млн. лв. на Народното събрание. "
    "После Петров <hi>замина</hi> за София.</p><p>Фирма „Бяла Лястовица“ ООД спечели. Тя е Бяла Лястовица.</p>"
)
TAGGED = (
    '<p><s><w msd="Amsi">нов</w> <w msd="Ncmsi">министър</w> <w msd="R">от</w> <w msd="Npfsi">София</w></s>'
    '<s><w msd="Vpitf-r3s">каза</w></s></p>'
)
TEI = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{}</body></text></TEI>'


def assert_any_cut_gives_the_same_bytes(cascade, xml):
    whole = Document.parse(xml)
    cascade.apply(whole)
    assert "#clarkpy" in str(whole)
    for until, start in pairwise(cascade.stages):
        first = Document.parse(xml)
        cascade.apply(first, until=until)
        second = Document.parse(first.to_bytes())
        cascade.apply(second, start=start)
        assert str(second) == str(whole), until


@pytest.mark.parametrize("frame", ["<text>{}</text>", TEI])
@pytest.mark.parametrize("text", [TEXT, TAGGED], ids=["raw", "tagged"])
def test_bg(frame, text, bg):
    assert_any_cut_gives_the_same_bytes(bg, frame.format(text))


@pytest.mark.parametrize(("name", "segments"), [("ParlaMint-BG_2016-07-27", 15), ("ParlaMint-BG_2016-07-27.ana", 8)])
def test_bg_on_a_real_file(name, segments, bg, real_data):
    tree = etree.parse(real_data / "xml" / f"{name}.xml")
    for segment in list(tree.iter("{*}seg"))[segments:]:
        segment.getparent().remove(segment)
    assert_any_cut_gives_the_same_bytes(bg, etree.tostring(tree, encoding="utf-8"))


@pytest.mark.parametrize("frame", ["<text>{}</text>", TEI])
def test_working_markup_and_absorbed_names(frame, write):
    write("a.clark", '<rank>\\w</rank> -> "Dr"\n<np type="NE">\\w</np> -> "Lee" | "Ann"')
    write("b.clark", '<np type="PersNE">\\w</np> -> <"Dr"> : "Bob", "Ray" :')
    stages = ["kind='tokens'", "kind='sentences'", "kind='grammar'\nfile='a.clark'", "kind='grammar'\nfile='b.clark'"]
    cascade = write("c.toml", "\n[[stage]]\n".join(["working=['rank']", *stages, "kind='partial'"]))
    text = "<p>Dr Bob Ray met <persName>Ann Lee</persName>. Then Ann Lee saw Ray.</p>"
    assert_any_cut_gives_the_same_bytes(Cascade.load(cascade), frame.format(text))


def test_a_second_run_changes_nothing(bg):
    document = Document.parse(TEI.format(TEXT))
    bg.apply(document)
    again = Document.parse(document.to_bytes())
    bg.apply(again)
    assert str(again) == str(document)


@pytest.mark.parametrize(
    ("options", "words"),
    [({"until": "sentence"}, "Did you mean sentences?"), ({"start": "sentences", "until": "tokens"}, "comes after")],
)
def test_wrong_stages(options, words, bg):
    with pytest.raises(GrammarError, match=words):
        bg.apply(Document.parse("<p>a</p>"), **options)

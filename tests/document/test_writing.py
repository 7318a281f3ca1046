"""Where new tags go, how they are spelled, and which keys existing tokens have."""

import re

import pytest

import clarkpy

ANNA, KOLEVA = "<w>Анна</w>", "<w>Колева</w>"
PLACES = [
    ("<p><hi>Видин</hi></p>", "<p><hi><s><placeName><w>Видин</w></placeName></s></hi></p>"),
    ("<p><hi>В</hi>идин</p>", "<p><s><placeName><w><hi>В</hi>идин</w></placeName></s></p>"),
    ("<p><hi>Анна</hi> Колева</p>", f"<p><s><persName><hi>{ANNA}</hi> {KOLEVA}</persName></s></p>"),
    (
        "<p><hi>с Анна</hi> Колева</p>",
        f'<p><s><hi><w>с</w> <persName xml:id="ck-1" next="#ck-2">{ANNA}</persName></hi>'
        f' <persName xml:id="ck-2" prev="#ck-1">{KOLEVA}</persName></s></p>',
    ),
    (
        "<p><hi>с пе</hi>сен</p>",
        '<p><s><hi><w>с</w> <w part="I">пе</w></hi><w part="F">сен</w></s></p>',
    ),
    (
        "<lg><l>а</l><l>б</l><l>в</l></lg>",
        '<lg><l><s part="I"><w>а</w></s></l><l><s part="M"><w>б</w></s></l><l><s part="F"><w>в</w></s></l></lg>',
    ),
    ("<p>а<hi><lb/>п</hi>ак</p>", '<p><s><w>а</w><hi><lb/><w part="I">п</w></hi><w part="F">ак</w></s></p>'),
    ("<p>виж <idno>12</idno></p>", "<p><s><w>виж</w> <idno>12</idno></s></p>"),
]


@pytest.mark.parametrize(("body", "markup"), PLACES)
def test_no_existing_element_is_cut(run, tei, body, markup):
    assert run(tei(body)).markup == markup


def test_ids_are_unique_and_repeatable_and_differ_between_files(run, tei, names):
    body = "<p><hi>с Анна</hi> Колева</p>"

    def ids(xml):
        return re.findall(r'xml:id="([^"]+)"', xml)

    first = run(tei(body * 2)).xml
    assert len(set(ids(first))) == 4
    assert run(tei(body * 2)).xml == first
    assert set(ids(run(tei(body)).xml)).isdisjoint(ids(first))
    grown = clarkpy.Document.parse(first.replace("</body>", body + "</body>"))
    names.apply(grown)
    assert len(set(ids(str(grown)))) == 6


def test_a_later_grammar_takes_pieces_as_one(run, tei, annotate):
    saved = run(tei("<lg><l>с Анна</l><l>Колева бе</l></lg>")).xml
    document = clarkpy.Document.parse(annotate(saved, r'<seg>\w</seg> -> "с", <"PersNE">, "бе"'))
    pieces = [(seg.get("part"), "".join(seg.itertext())) for seg in document.xpath("//seg")]
    assert pieces == [("I", "с Анна"), ("F", "Колева бе")]


@pytest.mark.parametrize(
    "token",
    [
        '<w msd="Ncfsi" lemma="река">реки</w>',
        '<w pos="Ncfsi" msd="UPosTag=NOUN|Gender=Fem" lemma="река">реки</w>',
        '<w ana="mte:Ncfsi" msd="UPosTag=NOUN" lemma="река">реки</w>',
        "<w><ph>реки</ph><aa>Ncfsi;Vpit</aa><ta>Ncfsi</ta></w>",
        "<w>\n <ph>реки</ph>\n <aa>Ncfsi</aa>\n</w>",
        '<tok aa="Ncfsi;Vpit" ana="Ncfsi">реки</tok>',
    ],
)
@pytest.mark.parametrize("root", ["text", "TEI"])
def test_each_layout_gives_a_form_and_a_tag(annotate, token, root):
    xml = f"<{root}><p><s>{token}<pt>.</pt></s></p></{root}>"
    assert annotate(xml, r'<x>\w</x> -> : <"реки", "Nc#"> : <".">') == xml.replace(token, f"<x>{token}</x>")


@pytest.fixture
def one_rule(write):
    def cascade(markup):
        write("g.clark", markup.replace("/>", r">\w</" + markup[1:].split()[0] + ">") + ' -> "а"')
        return clarkpy.Cascade.load(write("c.toml", '[[stage]]\nkind = "grammar"\nfile = "g.clark"'))

    return cascade


MAP = [
    ('<np type="PersNE" gram="Nmsi" lemma="б"/>', '<persName ana="btb:Nmsi" key="б">'),
    ('<np type="LocNE" cert="low"/>', '<placeName cert="low">'),
    ('<np type="OrgNE"/>', "<orgName>"),
    ('<np type="OtherNE"/>', '<name type="other">'),
    ('<np type="NE"/>', "<name>"),
    ('<np type="common" gram="Nfsi" lemma="б"/>', '<phr type="np" subtype="common" ana="btb:Nfsi" n="б">'),
    ('<date when="2001"/>', '<date when="2001">'),
    ('<measure type="currency" unit="BGN" quantity="2"/>', '<measure type="currency" unit="BGN" quantity="2">'),
]


@pytest.mark.parametrize(("plain", "written"), MAP)
def test_the_markup_map(run, tei, one_rule, plain, written):
    assert written in run(tei("<p>а</p>"), one_rule(plain)).markup
    assert plain.replace("/>", ">") in run(tei("<p>а</p>"), one_rule(plain), markup="np").markup
    assert plain.replace("/>", ">") in run("<p>а</p>", one_rule(plain)).markup


@pytest.mark.parametrize("plain", [plain for plain, _ in MAP])
def test_mapped_markup_is_valid(run, tei, tei_all, one_rule, plain):
    tei_all.assertValid(run(tei("<p>а</p>"), one_rule(plain)).root)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("placeName", "LocNE"),
        ('name type="LOC"', "LocNE"),
        ('rs type="place"', "LocNE"),
        ("settlement", "LocNE"),
        ('name type="PER"', "PersNE"),
        ('rs type="org"', "OrgNE"),
        ('name type="MISC"', "OtherNE"),
        ("name", "NE"),
    ],
)
def test_the_map_is_read_backwards(annotate, tei, name, value):
    element = f"<{name}>а</{name.split()[0]}>"
    assert f"<seg>{element}</seg>" in annotate(tei(f"<p>{element}</p>"), rf'<seg>\w</seg> -> <"{value}">')


def test_a_project_replaces_the_map(run, tei, write):
    own = write("map.toml", "[[element]]\nplain = 'np type=\"LocNE\"'\nwrite = 'rs type=\"place\"'\n")
    assert '<rs type="place"><w>Видин</w></rs>' in run(tei("<p>Видин</p>"), markup=own).markup


def test_an_edit_of_the_tree_keeps_the_spelling_of_the_rest():
    xml = "<!DOCTYPE a [<!ENTITY e 'x'>]><a  n='1'>&e;&#65;\r\n<b></b><![CDATA[<]]><c k = 'v' /></a>"
    document = clarkpy.Document.parse(xml)
    document.xpath("//c")[0].set("k", "it's")
    assert str(document) == xml.replace("'v'", "'it&apos;s'")


def test_xpath_sees_the_text_of_nested_markup_in_order():
    document = clarkpy.Document.parse("<s><np><w>а</w></np> <w>б</w><!-- ? --> в</s>")
    assert document.xpath("string(/s), string(/), count(/s[. = 'а б в']), string(//np)") == ["а б в", "а б в", 1, "а"]

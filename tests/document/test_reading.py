"""Each case is a body and how it is read: names in brackets, and a bar between blocks."""

import pytest
from lxml import etree

import clarkpy

NOT_TEXT = [
    ("<p>във Видин</p><listPerson><person><p>Анна Колева</p></person></listPerson>", "във [Видин]"),
    ("<listPlace><place><p>Айтос</p></place></listPlace><p>край</p>", "край"),
    ('<p>Анна <gap reason="lost"><desc>Айтос</desc></gap> Колева</p>', "[Анна Колева]"),
    ("<u>Анна <kinesic><desc>сочи Айтос</desc></kinesic>Колева</u>", "[Анна Колева]"),
    ("<p>Анна <del>от Айтос </del>Колева</p>", "[Анна Колева]"),
    ("<p>във Ви<del>т</del>дин</p>", "във [Видин]"),
    ("<p>във Ви<surplus>и</surplus>дин</p>", "във [Видин]"),
    ("<p>във <restore><del>Видин</del></restore></p>", "във [Видин]"),
    ('<p>Ан<anchor xml:id="a"/>на <milestone unit="x"/>Ко<handShift/>лева</p>', "[Анна Колева]"),
    ("<p>Анна <index><term>Айтос</term></index>Колева</p>", "[Анна Колева]"),
    ("<p>Анна <formula>x</formula> Колева</p>", "[Анна Колева]"),
]
BRANCHES = [
    ("<p><choice><corr>Видин</corr><sic>Айтос</sic></choice></p>", "[Видин]"),
    ("<p>във <choice>\n <orig>Бдин</orig>\n <reg>Видин</reg>\n</choice>, да</p>", "във [Видин], да"),
    ("<p><choice><abbr>А.</abbr><expan>Анна</expan></choice> Колева</p>", "[Анна Колева]"),
    ("<p>В<choice><sic>е</sic><corr>и</corr></choice>дин</p>", "[Видин]"),
    ("<p><choice><unclear>Видин</unclear><unclear>Айтос</unclear></choice></p>", "[Видин]"),
    ("<p>Вид<choice><am>~</am><ex>ин</ex></choice></p>", "[Видин]"),
    ("<p>във <choice><am>~</am><ex>Видин</ex></choice></p>", "във [Видин]"),
    ("<p><choice><am>~</am><ex>и така</ex></choice></p>", "и така"),
    ("<p><choice><sic>х</sic><corr><choice><abbr>В</abbr><expan>Видин</expan></choice></corr></choice></p>", "[Видин]"),
    ("<p>Анна <choice><sic>Анна</sic><corr/></choice> Колева</p>", "[Анна Колева]"),
    ("<p><app><rdg>Видин</rdg><rdg>Айтос</rdg></app></p>", "[Видин]"),
    ("<p><app><rdgGrp><lem>Видин</lem><rdg>Айтос</rdg></rdgGrp></app></p>", "[Видин]"),
    ("<p><app><lem>при Анна</lem><rdg>с Яна</rdg><note>Айтос</note></app> Колева</p>", "при [Анна Колева] | [Айтос]"),
    ("<p><app><lem>Анна <witEnd/>Колева</lem><rdg/></app></p>", "[Анна Колева]"),
    ("<lg><l>а</l><app><lem><l>Видин</l></lem><rdg><l>Айтос</l></rdg></app></lg>", "а | [Видин]"),
    ("<p>Ви<subst>\n <del>т</del>\n <add>д</add>\n</subst>ин</p>", "[Видин]"),
    ("<p><subst><add>Анна</add><del>Яна</del></subst> Колева</p>", "[Анна Колева]"),
]
ASIDES = [
    ("<p>Ви<note>до Айтос</note>дин</p>", "[Видин] | до [Айтос]"),
    ("<p>Анна<note><p>Видин</p><p>Айтос</p></note>Колева</p>", "[Анна Колева] | [Видин] | [Айтос]"),
    ("<p>Видин<note>а<note>Айтос</note></note>, да</p>", "[Видин], да | а | [Айтос]"),
    ("<sp><speaker>Тя</speaker><p>Анна <stage>към Видин</stage> Колева</p></sp>", "Тя | [Анна Колева] | към [Видин]"),
    ("<p>Анна <list><item>Видин</item><item>Айтос</item></list> Колева</p>", "[Анна Колева] | [Видин] | [Айтос]"),
    ("<p>Анна <figure><head>Видин</head><figDesc>Айтос</figDesc></figure>Колева</p>", "[Анна Колева] | [Видин]"),
    ("<p><persName>Яна<note>Видин</note></persName></p>", "[Яна] | [Видин]"),
    ("<p><s><w>да</w><note>Видин</note> <w>не</w></s></p>", "да не | [Видин]"),
    ('<p>във Видин<ref target="#n">1</ref> и Айтос<hi rend="sup">2</hi></p>', "във [Видин]1 и [Айтос]2"),
]
INSIDE_WORDS = [
    ("<p><c>В</c>идин и <g>А</g>йтос</p>", "[Видин] и [Айтос]"),
    ('<p><supplied reason="lost">при Ан</supplied>на Ко<unclear>лева бе</unclear></p>', "при [Анна Колева] бе"),
    ("<p><expan><abbr>Вид</abbr><ex>ин</ex></expan></p>", "[Видин]"),
    ("<p><expan><abbr>Вид<am>д</am></abbr><ex>ин</ex></expan></p>", "[Видин]"),
    ("<p><expan><ex>Анна Колева</ex></expan></p>", "[Анна Колева]"),
    ("<p><hi><hi>В</hi>и</hi><foreign>ди</foreign>н</p>", "[Видин]"),
    ("<p>Анна<hi> </hi>Колева<hi/></p>", "[Анна Колева]"),
    ("<p>Анна<space/>Колева</p>", "[Анна Колева]"),
    ("<p>виж <idno>12</idno>, <code>x</code>y и <gi>p</gi></p>", "виж 12, xy и p"),
    ('<p>а <pc force="weak">-</pc> б</p>', "а - б"),
]
BREAKS = [
    ("<p>Анна<lb/>Колева<lb/>бе</p>", "[Анна Колева] бе"),
    ("<p>Ви-\n  <lb/>дин</p>", "[Видин]"),
    ("<p>Ви¬<lb/>дин, Ай\u00ad<lb/>тос, Ви=<lb/>дин</p>", "[Видин], [Айтос], [Видин]"),
    ('<p>Ви-<lb break="no"/>дин</p>', "[Видин]"),
    ('<p>Ви <pb break="no"/> <fw>Айтос</fw> <lb break="no"/> дин</p>', "[Видин]"),
    ('<p>Ви-<lb/>\n<fw type="catch">дин</fw><lb/>\n<pb/>\n<fw>Айтос</fw><lb/>\nдин</p>', "[Видин]"),
    ("<p>Ви-<note>Айтос</note><pb/>дин</p>", "[Видин] | [Айтос]"),
    ("<p><hi>във Ви-</hi><lb/>\n<hi>дин бе</hi></p>", "във [Видин] бе"),
    ('<p>Ви<pc force="weak">-</pc><lb break="no"/>дин</p>', "[Видин]"),
    ('<p>Ви<pc>-</pc>\n<lb break="no"/>дин</p>', "[Видин]"),
    ("<p>Ви<c>-</c><lb/>дин</p>", "[Видин]"),
    ('<p>Ви<g ref="char:EOLhyphen"/>\nдин</p>', "[Видин]"),
    ('<p><hi>във Ви</hi>\n<lb break="no"/><hi>\n дин</hi></p>', "във [Видин]"),
    ("<p>Баня-<lb/>Костенец</p>", "[Баня-Костенец]"),
    ("<p>Видин -<lb/>Айтос</p>", "[Видин] - [Айтос]"),
    ("<p>Ви<pb/>дин</p>", "[Видин]"),
    ("<p>при<pb/>Анна<pb/><fw>Айтос</fw>Колева</p>", "при [Анна Колева]"),
    ("<p><persName>Ан-<lb/>на</persName></p>", "[Анна]"),
    ("<p>край-<lb/></p><p>нов</p>", "край- | нов"),
]
BLOCKS = [
    ("<lg><l>при Анна</l><l>Колева</l></lg>", "при [Анна Колева]"),
    ("<sp><l>при Анна</l><stage>тихо</stage><pb/><l>Колева</l></sp>", "при [Анна Колева] | тихо"),
    ("<p>каза: <quote><l>Анна</l><l>Колева</l></quote> и</p>", "каза: [Анна Колева] и"),
    ("<p>Анна <l><gap/></l> Колева</p>", "[Анна Колева]"),
    ("<p>Анна</p><p>Колева</p>", "Анна | Колева"),
    ("<table><row><cell>Анна</cell><cell>Колева</cell></row></table>", "Анна | Колева"),
    ("<u><seg>Анна</seg><seg>Колева</seg></u>", "Анна | Колева"),
    ("<u>при <seg>Анна</seg> Колева</u>", "при [Анна Колева]"),
    ("<u><seg>Да. При Анна</seg> Колева</u>", "Да. При [Анна Колева]"),
    ("<p><quote>Видин</quote><bibl>Айтос</bibl></p>", "[Видин] [Айтос]"),
    ("<p>Анна <q><p>Колева</p></q> бе</p>", "Анна | Колева | бе"),
    ("<p>а <cit><quote>Видин</quote><bibl>Айтос</bibl></cit></p>", "а | [Видин] | [Айтос]"),
    ("<p>виж <bibl><author>Анна Колева</author>, <extent>3 с</extent></bibl> там</p>", "виж [Анна Колева], 3 с там"),
    ("<castList><castItem><role>Анна</role> Колева</castItem></castList>", "[Анна Колева]"),
    ("<p><address><street>Видин</street><placeName>Лом</placeName></address></p>", "[Видин] | [Лом]"),
    ("<div><opener><dateline>Видин</dateline>Анна</opener><p/></div>", "[Видин] | Анна"),
]
SPELLING = [
    ("<p>Ви\u00adдин и Анна\u00a0Колева</p>", "[Видин] и [Анна Колева]"),
    ("<p>Анна\u202fКолева, Анна\u2009Колева</p>", "[Анна Колева], [Анна Колева]"),
    ("<p>Ви\u0301дин и В\u045dдин</p>", "[Ви\u0301дин] и [В\u045dдин]"),
    ("<p>Аи\u0306тос и Аи<hi>\u0306</hi>тос</p>", "[Аи\u0306тос] и [Аи\u0306тос]"),
    ("<p>Ви&#173;дин, Ви<!-- ? -->дин, <![CDATA[Ви]]>дин</p>", "[Видин], [Видин], [Видин]"),
]
EDITORS_NAMES = [
    ("<p><persName><forename>Анна</forename> <surname>Колева</surname></persName></p>", "[Анна Колева]"),
    ("<p><placeName><settlement>Видин</settlement></placeName></p>", "[Видин]"),
    ('<p><rs type="place">Видин</rs> и <name>Айтос</name></p>', "[Видин] и [Айтос]"),
    ("<p><orgName>Банка <placeName>Видин</placeName></orgName></p>", "[Банка [Видин]]"),
    ("<p>Видин<date/> и <num/></p>", "[Видин] и"),
]
TOKENS = [
    ("<p><w>Анна </w><w>Колева</w><pc>, </pc><w>да</w></p>", "[Анна Колева], да"),
    ("<p><w>Анна</w><w> Колева</w><pc>.</pc></p>", "[Анна Колева]."),
    ('<p><w>Анна</w><w>Колева</w><pc join="left">.</pc></p>', "[Анна Колева]."),
    ('<p><pc join="right">(</pc>\n<w join="right">Видин</w>\n<pc>)</pc></p>', "([Видин])"),
    ("<p><w>Анна</w><w>Колева</w><pc>,</pc><w>да</w></p>", "[Анна Колева], да"),
    ("<p><s><w>във</w><w>Видин</w><pc>.</pc></s><s><w>Да</w></s></p>", "във [Видин]. Да"),
    ("<p><w>Анна</w><c> </c><w>Колева</w><c>,</c><c> </c><w>да</w></p>", "[Анна Колева], да"),
    ("<p><w>\n  Анна\n</w><w>\n  Колева\n</w></p>", "[Анна Колева]"),
    ("<p><w>\n <hi>В</hi>\n <seg>идин</seg>\n</w></p>", "[Видин]"),
    ('<p><w>във<w norm="в"/><w norm="ъв"/></w> <w><w>Ви</w><w>дин</w></w></p>', "във [Видин]"),
    ('<p><w norm="Анна"/> <w norm="Колева"/></p>', "[Анна Колева]"),
    ('<p><w part="I">Ви-</w><lb/>\n<w part="F">дин</w></p>', "[Видин]"),
    ("<p><w>Ви-<lb/>дин</w> <w><choice><sic>х</sic><corr>Айтос</corr></choice></w></p>", "[Видин] [Айтос]"),
    ("<p><w>Ви<note>Айтос</note>дин</w></p>", "[Видин] | [Айтос]"),
    ("<p><w>Анна</w> Колева <s>във Видин</s> и <s><w>Айтос</w></s></p>", "[Анна Колева] във [Видин] и [Айтос]"),
    ("<p>Анна <del><w>Яна</w></del> Колева</p>", "[Анна Колева]"),
    ("<p>каза <q><s>Видин</s></q> и <hi>пак <s>Айтос</s></hi></p>", "каза [Видин] и пак [Айтос]"),
    ('<lg><l><s part="I">Анна</s></l><l><s part="F">Колева</s></l></lg>', "[Анна Колева]"),
]
VALID = NOT_TEXT + BRANCHES + ASIDES + INSIDE_WORDS + BREAKS + BLOCKS + SPELLING + EDITORS_NAMES + TOKENS
BEYOND_THE_SCHEMA = [
    ('<p><w sp="y">Анна</w><w>Колева</w><pc sp="y">,</pc><w>да</w></p>', "[Анна Колева], да"),
    ('<p><w>Анна</w><w sp="y">Колева</w><pc>,</pc><w sp="y">да</w></p>', "[Анна Колева], да"),
    ("<p><s><mw><w>при </w><w>Анна </w></mw><w>Колева</w><c>.</c></s></p>", "при [Анна Колева]."),
    ('<p><w form="Анна"/><w form="Колева"/></p>', "[Анна Колева]"),
    ("<div>Видин <hi>и</hi> Айтос<p>да</p></div>", "[Видин] и [Айтос] | да"),
    ('<p>Анна <m:math xmlns:m="urn:m"><m:mi>x</m:mi></m:math> Колева</p>', "[Анна Колева]"),
    ("<p>при <own>Анна</own> Колева</p>", "при [Анна Колева]"),
]
WHOLE_FILES = [
    ("<TEI.2><teiHeader>Айтос</teiHeader><text><div1><p>Ви<lb break='no'/>дин</p></div1></text></TEI.2>", "[Видин]"),
    ('<t:TEI xmlns:t="http://www.tei-c.org/ns/1.0"><t:text><t:p>Ви<t:hi>дин</t:hi></t:p></t:text></t:TEI>', "[Видин]"),
    ("<TEI><standOff><p>Айтос</p></standOff><text><p>Видин</p></text></TEI>", "[Видин]"),
    ("<book><line>Анна</line><line>Колева</line></book>", "Анна | Колева"),
    ("<book><line>при <red>Анна</red> Колева, <big>В</big>идин</line></book>", "при [Анна Колева], [Видин]"),
    ("<html><head><title>Айтос</title></head><body><p>Анна<br/><b>Колева</b></p></body></html>", "[Анна Колева]"),
    ("<text>Видин</text>", "[Видин]"),
    ("<text/>", ""),
]


@pytest.mark.parametrize(("body", "read"), VALID + BEYOND_THE_SCHEMA)
def test_a_passage_is_read_as_a_person_reads_it(run, tei, body, read):
    assert run(tei(body)).text == read


@pytest.mark.parametrize("body", [body for body, _ in VALID])
def test_a_valid_passage_stays_valid(run, tei, tei_all, body):
    tei_all.assertValid(etree.fromstring(tei(body)))
    root = run(tei(body)).root
    tei_all.assertValid(root)
    assert root.find(".//{*}s/{*}s") is None


@pytest.mark.parametrize(("xml", "read"), WHOLE_FILES)
def test_other_vocabularies(run, xml, read):
    assert run(xml).text == read


def test_a_sentence_runs_across_lines_but_not_across_paragraphs(run, tei):
    view = run(tei("<lg><l>Тя дойде</l><l>вчера. Той</l><l>не.</l></lg><p>Без край</p><p>и тук.</p>")).view
    assert ["".join(s.itertext()) for s in view.iter("s")] == ["Тя дойде вчера.", "Той не.", "Без край", "и тук."]


def test_a_project_overrides_the_reading_file(run, tei, write):
    own = write("own.toml", 'skip = ["note[type=editorial]"]\ninline = ["del"]\n[branches]\nchoice = ["sic"]\n')
    body = '<p><choice><sic>Видин</sic><corr>х</corr></choice> <del>Айтос</del><note type="editorial">х</note></p>'
    assert run(tei(body), reading=own).text == "[Видин] [Айтос]"


@pytest.mark.parametrize(
    ("settings", "message"),
    [('skp = ["a"]', "Did you mean skip"), ('skip = ["a["]', 'cannot read "a\\["'), ('[keys]\ntag = ["@a ("]', ":2:")],
)
def test_a_broken_reading_file_is_explained(run, write, settings, message):
    with pytest.raises(clarkpy.GrammarError, match=message):
        run("<p>а</p>", reading=write("own.toml", settings))

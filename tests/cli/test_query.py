import csv
import json

import pytest
from lxml import etree

import clarkpy
from clarkpy.corpus.query.task import Query

TEXT = b"""<TEI xmlns="http://www.tei-c.org/ns/1.0" xmlns:my="urn:my" xml:lang="en"><text><body>
<p n="1">One <hi><term>a</term></hi> <term>b</term> <my:x>c</my:x><!-- why --></p>
<p n="2">Two <choice><sic>teh</sic><corr>the</corr></choice> bi<lb break="no"/>
  rds<note>Aside.</note> sang.</p>
</body></text></TEI>"""


@pytest.mark.parametrize(
    ("expression", "lines"),
    [
        ("//term", ["a", "b"]),
        ("//tei:term", ["a", "b"]),
        ("//my:x", ["c"]),
        ("//p[2]", ["Two the birds sang."]),
        ("//note", ["Aside."]),
        ("//sic", ["teh"]),
        ("//p/@n", ["1", "2"]),
        ("/TEI/@xml:lang", ["en"]),
        ("//comment()", ["why"]),
        ("//missing", []),
        ("//term => count()", ["2"]),
        ("//term ! upper-case(.)", ["A", "B"]),
        ("let $m := map {'k': 1.5} return $m?k", ["1.5"]),
        ("exists(//note), 4e0, 1e0 div 0", ["true", "4", "INF"]),
        ("//body//term", ["a", "b"]),
        ("(//body//term)[1]", ["a"]),
        ("string-join(//body//*/term)", ["ab"]),
        ("//my:x/ancestor::*/local-name()", ["TEI", "text", "body", "p"]),
        ("//p[1]/(my:x, term)", ["b", "c"]),
        ("//my:x/preceding-sibling::*[1]", ["b"]),
        ("//p[hi/term and @n = 1]/@n", ["1"]),
    ],
)
def test_results(run, expression, lines):
    assert run("query", expression, "-", stdin=TEXT).out.splitlines() == lines


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("//p[", "XPath:1:4: bad XPath"),
        ("//other:p", "prefix 'other' is not declared"),
        ("contains(//p, 'a')", "more than one item"),
        ("doc('a.xml')", "only its own document"),
        ("1 to 1e400", "bad XPath"),
    ],
)
def test_bad_expressions(run, expression, message):
    assert message in run("query", expression, "-", stdin=TEXT, status=2).err


def test_a_name_in_pieces_is_one_result(run, letter):
    result = run("annotate", "-", stdin=letter).stdout
    names = run("query", "//text//persName", "-", stdin=result).out.splitlines()
    assert names == ["Иван Вазов", "Васил Левски", "Христо Ботев", "Иван Шишманов"]
    assert run("query", "count(//text//persName)", "-", stdin=result).out == "5\n"


def test_files_come_in_order_and_a_bad_one_costs_only_itself(run, write):
    for name, content in (("c", "<p>3</p>"), ("a", "<p>1</p>"), ("b", "<p>")):
        write(f"in/{name}.xml", content)
    done = run("query", "/p", "in", status=1)
    assert done.out == "1\n3\n"
    assert "in/b.xml:1" in done.err


TAGGED = b"""<text><s><w msd="A" lemma="old">Old</w> <w msd="N" lemma="cat">cats</w> <w msd="V">saw</w>
<np type="common"><w msd="A" lemma="big">big</w> <w
 msd="N" lemma="cat" join="right">cat</w></np> <pc>!</pc></s></text>"""


@pytest.mark.parametrize(
    ("words", "lines"),
    [
        (["//w[@msd='N']", "-f", "text"], ["<stdin>:1: cats", "<stdin>:2: cat"]),
        (["//np/@type", "-f", "text"], ["<stdin>:2: common"]),
        (["count(//w)", "-f", "text"], ["<stdin>: 5"]),
        (["//w", "--count"], ["5"]),
        (["//w[@msd='N']", "--sort", "left"], ["cat", "cats"]),
        (["//w[@msd='A']", "--sort", "right"], ["big", "Old"]),
        (["//w[like(tag(), '%')]", "--group-by", "lemma()"], ["2\tcat", "1\tbig", "1\told", "1\tsaw"]),
        (["//w[@msd='N']", "--group-by", "name(..)", "--group-by", "."], ["1\tnp\tcat", "1\ts\tcats"]),
        (["//np ! (text-of(), form(), tag(), lemma())"], ["big cat", "big cat", "N", "big cat"]),
        (["//w[like(., 'cat@')], like('a#', 'a^#'), like('ab', 'a^#')"], ["cats", "cat", "true", "false"]),
        (["-p", '<"A">, <"N">', "--value", "tag", "-f", "text"], ["<stdin>:1: Old cats", "<stdin>:2: big cat"]),
        (["-p", '<"#", "A">, "cat#"', "--group-by", "tag()"], ["2\tA N"]),
        (["-p", '"saw" : <np> :', "--group-by", "@type"], ["1\tcommon"]),
    ],
)
def test_options(run, words, lines):
    assert run("query", *words, "-", stdin=TAGGED).out.splitlines() == lines


def test_concordance(run):
    lines = run("query", "//w[@msd='N']", "-", "-f", "kwic", "--width", 8, stdin=TAGGED).out.splitlines()
    assert [line[:26].rstrip() for line in lines] == ["     Old [cats] saw big", " saw big [cat]!"]
    assert lines[1].endswith("  <stdin>:2")


def test_rows_of_a_document_in_memory():
    document = clarkpy.Document.parse("<p>One<note>no</note>\ntwo, three</p>", name="page")
    assert Query('"two"', pattern=True).hits(document).rows(20) == [("page", 2, "One ", "two", ", three")]


def test_text_stays_text_in_every_format(run, write):
    write("in/a.xml", '<!DOCTYPE t [<!ENTITY e "<b>x</b>">]><t><p>=1+1\t&lt;b></p><p>"a &e;</p></t>')
    write("in/b.xml", "<t/>")
    write("in/c.xml", "<p>c</p>")
    rows = list(csv.reader(run("query", "//p", "in", "-f", "tsv").out.splitlines(), delimiter="\t"))
    assert [row[3] for row in rows] == ["match", "'=1+1 <b>", '"a x', "c"]
    assert {len(row) for row in rows} == {5}
    found = json.loads(run("query", "//p", "in", "-f", "json").out)
    assert [row["match"] for row in found] == ["=1+1 <b>", '"a x', "c"]
    results = etree.fromstring(run("query", "//p", "in", "-f", "xml").stdout)
    assert results.xpath("result[@file='in/a.xml'][@line=1]/p/text()") == ["=1+1\t<b>", '"a x']
    assert json.loads(run("query", "//none", "in", "-f", "json").out) == []


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-p", '"a" "b"'], "pattern:1:5"),
        (["-p", "any", "--value", "tga"], "Did you mean tag?"),
        (["//w", "--count", "--sort", "left"], "only one of"),
        (["//w", "--group-by", "@"], "bad XPath"),
    ],
)
def test_wrong_calls(run, words, message):
    assert message in run("query", *words, "-", stdin=TAGGED, status=2).err

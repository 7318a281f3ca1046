import pytest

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

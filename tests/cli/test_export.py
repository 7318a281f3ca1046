import json

import pytest
from lxml import html


def stylesheet(body, top=""):
    return f"""<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:output method="text"/>{top}
<xsl:template match="/">{body}</xsl:template></xsl:stylesheet>"""


def test_jsonl_spans_point_into_the_text(run, letter):
    result = run("annotate", "-", stdin=letter).stdout
    record = json.loads(run("export", "jsonl", "-", stdin=result).out)
    spans = {(record["text"][start:end], kind) for start, end, kind in record["spans"]}
    assert {("Христо Ботев", "PER"), ("Варна", "LOC"), ("ЮНЕСКО", "ORG"), ("24 лева", "MONEY")} <= spans
    assert "Христо Ботев.\nПаметникът" in record["text"]
    assert record["text"] == json.loads(run("export", "jsonl", "-", stdin=letter).out)["text"]


def test_jsonl_has_a_line_for_each_document(run, write):
    one = "<TEI{}><text><body><p>In <placeName>Sofia</placeName></p></body></text></TEI>".format
    first = one(' xml:id="first"')
    write("in/a.xml", f'<teiCorpus xmlns="http://www.tei-c.org/ns/1.0">{first}{one("")}</teiCorpus>')
    write("in/b.xml", "<p/>")
    assert [json.loads(line) for line in run("export", "jsonl", "in").out.splitlines()] == [
        {"id": "first", "text": "In Sofia", "spans": [[3, 8, "LOC"]]},
        {"id": "a.2", "text": "In Sofia", "spans": [[3, 8, "LOC"]]},
        {"id": "b", "text": "", "spans": []},
    ]


def test_html_marks_names_and_chunks_and_counts_them_in_the_legend(run, tagged):
    result = run("annotate", "-", stdin=tagged).stdout
    page = html.fromstring(run("export", "html", "-", stdin=result).stdout)
    marked = {kind: [e.text_content() for e in page.find(".//main").find_class(kind)] for kind in ("PER", "NP")}
    assert marked["PER"] == ["Иван Вазов"]
    assert "Старият учител" in marked["NP"]
    assert {"person 1", f"noun phrase {len(marked['NP'])}"} <= {label.text_content() for label in page.iter("label")}
    assert page.findtext(".//h1") == "Три изречения с морфологични етикети"


def test_text_stays_text_in_html(run):
    source = b"""<p>&lt;script&gt;x&lt;/script&gt; &amp;amp;
        <np type="PersNE" class="x" lemma='"&gt;&lt;img src="x'>Ann</np></p>"""
    title = "</title><b>'\""
    page = html.fromstring(run("export", "html", "-", "--param", f"title={title}", stdin=source).stdout)
    assert page.find(".//main").text_content() == "<script>x</script> &amp; Ann"
    assert page.findtext(".//h1") == page.findtext(".//title") == title
    assert not page.xpath("//script | //img | //b")


def test_a_folder_gets_the_suffix_of_the_format(run, write, files, tmp_path):
    write("in/sub/a.xml", "<p>x</p>")
    write("mine.xsl", stylesheet("x"))
    for format in ("html", "jsonl", "mine.xsl"):
        run("export", format, "in", "-o", "out")
    assert set(files(tmp_path / "out")) == {"sub/a.html", "sub/a.jsonl", "sub/a.txt"}


def test_a_stylesheet_gets_the_document_or_the_plain_view_and_parameters(run, write):
    body = """<xsl:value-of select="concat($mark, name(*), ' ', //w[2]/@start)"/>"""
    write("мои стилове/shared part.xsl", stylesheet("", '<xsl:param name="mark"/>'))
    mine = write("мои стилове/a.xsl", stylesheet(body).replace("\n", '<xsl:import href="shared%20part.xsl"/>', 1))
    assert run("export", mine, "-", "--param", "mark=a='b\"", stdin=b"<p>one two</p>").out == "a='b\"p "
    assert run("export", mine, "-", "--plain", stdin=b"<p>one two</p>").out == "corpus 4"


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["htm", "a.xml"], 2, "Did you mean html?"),
        (["html", "a.xml", "--param", "title"], 2, "NAME=VALUE"),
        (["html", "a.xml", "--param", "titel=x"], 2, "Did you mean title?"),
        (["html", "a.xml", "--param", "title=\x01"], 2, "XML does not allow"),
        (["jsonl", "a.xml", "--param", "title=x"], 2, "takes no --param"),
        (["html", "a.xml", "-o", "a.xml"], 2, "would replace an input"),
        (["html", "a.xml", "a.tei", "-o", "out"], 2, "would both be written here"),
        (["malformed.xsl", "a.xml"], 2, "malformed.xsl:3"),
        (["bad.xsl", "a.xml"], 2, "bad.xsl:3: bad stylesheet"),
        (["stops.xsl", "a.xml"], 1, "no words here"),
    ],
)
def test_faults(run, write, words, status, message):
    write("a.xml", "<p/>")
    write("a.tei", "<p/>")
    write("malformed.xsl", stylesheet("<b>"))
    write("bad.xsl", stylesheet('<xsl:value-of select="a["/>'))
    write("stops.xsl", stylesheet('<xsl:message terminate="yes">no words here</xsl:message>'))
    assert message in run("export", *words, status=status).err


def test_a_stylesheet_in_an_undeclared_encoding_is_told_to_declare_it(run, write):
    write("a.xsl", stylesheet("Брой на всички думи в текста").encode("cp1251"))
    assert run("export", "a.xsl", "-", status=2).err.endswith("correct the XML declaration\n")

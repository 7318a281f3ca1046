import csv
import io
import json
import shutil

import pytest
from lxml import etree

from clarkpy.corpus.exports import FORMATS
from clarkpy.files import bundled

TEI = {"t": "http://www.tei-c.org/ns/1.0"}
PLAIN = b"""<doc xml:id="d"><p><s><np type="common"><w msd="N" lemma="friend">Friends</w></np> of
<np type="PersNE">Ann Lee</np> came <date when="1887">1887</date>.</s></p></doc>"""
IN_TEI = b"""<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="d"><text><body><p><s><phr type="np" subtype="common"><w
msd="N" lemma="friend">Friends</w></phr> of <persName>Ann <hi>L</hi>ee</persName> came <date when="1887">1887</date>.
</s></p></body></text></TEI>"""
AWKWARD = """<all><doc xml:lang="not a code"><head xml:id="h">a<p>b</p>c</head><p><s><np type="OrgNE" gram="a #%"
lemma="=1&#9;+2" cert="so so" corresp="#gone" colour='"&gt;'><w msd="x&#9;y&#10;z" lemma="&lt;s&gt;">=A &amp;
B</w></np> [ &lt;/s&gt; ] ] <date when="2023-02-29">then</date> <date when="--02-29">leap</date>
<num value="many">many</num> <measure type="two words" unit="€ x" quantity="1,5">1,5</measure> <phr type="a b]">c</phr>
<w>del<w form="de"/><w form="el"/></w> <w aa="N;V">run</w> <w/><w/> <np type="LocNE"/><note>aside</note></s></p></doc>
<doc/></all>""".encode()
EXPECTED = {
    "text": "Friends of Ann Lee came 1887.\n",
    "brackets": "[NP Friends] of [PER Ann Lee] came [DATE 1887] .\n",
    "iob": "-DOCSTART- -X- O O||Friends N B-NP O|of _ O O|Ann _ O B-PER|Lee _ O I-PER|came _ O O|1887 _ O B-DATE|"
    ". _ O O||".replace(" ", "\t").replace("|", "\n"),
    "vertical": '<doc id="d">|<p type="p">|<s>|<np type="common">|Friends\tN\tfriend|</np>|of\t_\tof|<name type="PER">|'
    'Ann\t_\tAnn|Lee\t_\tLee|</name>|came\t_\tcame|<phr type="DATE" when="1887">|1887\t_\t1887|<g/>|</phr>|.\t_\t.|'
    "</s>|</p>|</doc>|".replace("|", "\n"),
    "muc": '<DOC>\n<DOCNO>d</DOCNO>\n<TEXT>\n<p>Friends of <ENAMEX TYPE="PERSON">Ann Lee</ENAMEX> came '
    '<TIMEX TYPE="DATE">1887</TIMEX>.</p>\n</TEXT>\n</DOC>\n',
}


@pytest.fixture
def export(run):
    return lambda format, source, *words: run("export", format, "-", *words, stdin=source)


@pytest.mark.parametrize("source", [PLAIN, IN_TEI], ids=["plain", "tei"])
@pytest.mark.parametrize("format", EXPECTED)
def test_both_markups_give_the_same(export, format, source):
    assert export(format, source).out.rstrip("\n") == EXPECTED[format].rstrip("\n")


def test_parameters(run, export):
    lines = export("iob", PLAIN, "--param", "scheme=BILOU", "--param", "types=PER,LOC").out.split("\n")[2:8]
    assert [line.split("\t", 2)[2] for line in lines] == ["U-NP\tO", "O\tO", "O\tB-PER", "O\tL-PER", "O\tO", "O\tO"]
    assert export("brackets", PLAIN, "--param", "tags=yes").out.startswith("[NP Friends/N] of")
    assert export("text", b"<p><s>A.</s> <s>B.</s></p>", "--param", "line=sentence").out == "A.\nB.\n"
    assert "one of: IOB2 BILOU" in run("export", "iob", "-", "--param", "scheme=x", stdin=PLAIN, status=1).err


@pytest.mark.parametrize("format", ["bultreebank", "tei"])
@pytest.mark.parametrize("source", [PLAIN, IN_TEI], ids=["plain", "tei"])
def test_xml_formats_read_back_the_same(export, format, source):
    result = export(format, source).stdout
    assert export("vertical", result).out.replace(' title="d"', "") == EXPECTED["vertical"]
    word = b'<w lemma="friend"><ph>Friends</ph><aa>N</aa><ta>N</ta></w>'
    assert (word if format == "bultreebank" else b"<persName><w>Ann</w> <w>Lee</w></persName>") in result


def test_standoff_spans_point_at_tokens(export):
    root = etree.fromstring(export("standoff", PLAIN).stdout)
    ends = [
        (span.get("type"), *(root.xpath("string(id($id))", id=span.get(end)[1:]) for end in ("from", "to")))
        for span in root.iterfind(".//t:span", TEI)
    ]
    assert ends == [("NP", "Friends", "Friends"), ("PER", "Ann", "Lee"), ("DATE", "1887", "1887")]
    assert {etree.QName(e).localname for e in root.iterfind(".//t:p//*", TEI)} == {"s", "w", "pc"}


@pytest.mark.parametrize("format", ["tei", "standoff"])
def test_tei_all_accepts_our_tei(run, export, tei_all, letter, format):
    annotated = [run("annotate", "-", "--markup", markup, stdin=letter).stdout for markup in ("np", "tei")]
    for source in (PLAIN, IN_TEI, AWKWARD, b"<p/>", b"<teiCorpus/>", *annotated):
        result = export(format, source).stdout
        tei_all.assertValid(etree.fromstring(result))
        if source != b"<teiCorpus/>":
            assert export("text", result).out.split() == export("text", source).out.split()


def test_what_tei_would_refuse_is_kept_as_features(export):
    root = etree.fromstring(export("tei", AWKWARD).stdout)
    assert root.xpath("//t:date/@when", namespaces=TEI) == ["--02-29"]
    features = {f.get("name"): f.get("n") for f in root.iterfind(".//t:f", TEI)}
    assert {"when": "2023-02-29", "value": "many", "cert": "so so", "colour": '">'}.items() <= features.items()


def test_text_breaks_no_column_bracket_or_tag(export):
    assert {line.count("\t") for line in export("iob", AWKWARD).out.splitlines() if line} == {3}
    vertical = export("vertical", AWKWARD).out
    assert {line.count("\t") for line in vertical.splitlines() if line[0] != "<"} == {2}
    assert "=A & B\tx y z\t<s>" in "".join(etree.fromstring(f"<all>{vertical}</all>").itertext())
    brackets = export("brackets", AWKWARD).out
    assert "[ORG =A_&_B] -LSB- " in brackets
    assert brackets.count("[") == brackets.count("]") == 6
    assert "=A & B [ </s> ] ]" in "".join(etree.fromstring(f"<all>{export('muc', AWKWARD).out}</all>").itertext())
    assert table(export("csv", AWKWARD).stdout)[1][:5] == ["'=1 +2", "ORG", "", "1", "'=A & B"]


def table(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def test_the_name_index_covers_a_corpus(run, write, tmp_path):
    write("in/a.xml", '<p><np type="PersNE" xml:id="a">Ann Lee</np>, <np type="PersNE" corresp="#a">Lee</np></p>')
    body = """<persName><forename>Ann</forename> <surname>Lee</surname></persName> <placeName key="p1">Wien</placeName>
        <placeName key="p1">Vienna</placeName> <placeName key="p1">Vienna</placeName>"""
    write("in/b.xml", f'<TEI xmlns="{TEI["t"]}"><text><body><p>{body}</p></body></text></TEI>')
    run("export", "csv", "in", "-o", "names.csv")
    assert (tmp_path / "names.csv").read_bytes() == run("export", "csv", "in").stdout
    assert table((tmp_path / "names.csv").read_bytes()) == [
        ["name", "type", "key", "count", "forms", "files"],
        ["Ann Lee", "PER", "", "3", "Ann Lee | Lee", "in/a.xml | in/b.xml"],
        ["Vienna", "LOC", "p1", "3", "Wien | Vienna", "in/b.xml"],
    ]
    run("export", "csv", "in", "-o", "each")
    assert len(table((tmp_path / "each" / "a.csv").read_bytes())) == 2


def test_one_file_for_a_corpus_never_replaces_an_input(run, write):
    source = write("a.txt", "<p>x</p>")
    assert "would replace an input" in run("export", "text", "a.txt", "-o", "a.txt", status=2).err
    assert source.read_text() == "<p>x</p>"


@pytest.mark.parametrize("format", [name for name in FORMATS if name not in ("csv", "glossary", "jsonl", "json")])
def test_a_copy_of_a_bundled_stylesheet_runs(export, write, format):
    copy = shutil.copy(bundled("xslt") / f"{format}.xsl", write("мои стилове/mine.xsl", ""))
    assert export(copy, PLAIN, "--plain").out == export(format, PLAIN).out


def test_a_copy_without_the_plain_view_is_told_so(run):
    assert "add --plain" in run("export", bundled("xslt") / "iob.xsl", "-", stdin=PLAIN, status=1).err


@pytest.mark.parametrize("format", ["tei", "standoff"])
@pytest.mark.parametrize("name", ["L03353.xml", "ISic000021.xml"])
def test_real_files_give_valid_tei_with_the_same_text(run, export, real_data, tei_all, format, name):
    source = (real_data / "xml" / name).read_bytes()
    result = export(format, source).stdout
    tei_all.assertValid(etree.fromstring(result))
    before, after = (json.loads(export("jsonl", xml).out)["text"] for xml in (source, result))
    assert before == after

import json

import pytest
from lxml import etree

MUC = """\
<DOC>
<DOCNO> 17 </DOCNO>
<HL>A <enamex type=LOCATION>Zürich</enamex> deal</HL>
<TEXT>
<p>
<ENAMEX TYPE="PERSON" STATUS="OPT">Ann
Lee</ENAMEX> of AT&T paid < <NUMEX TYPE='MONEY'>&pound;5</NUMEX> &amp; left &odd;.
<p>
<b_enamex type="ORGANIZATION">Bank of <b_enamex type="LOCATION">Oslo<e_enamex><e_enamex> shut.
</TEXT>
</DOC>
<DOC><TEXT>On <TIMEX TYPE="DATE">Monday</TIMEX>.</TEXT></DOC>
"""
IOB = 'Zoë\tNNP\tB-PER\n"\tQ\tO\n,\tP\tO\n\nOslo\tNNP\tB-LOC\n'
SAMPLES = {"text": "Zoë left\nand came.\n\nA <b> & c.\n", "muc": MUC, "iob": IOB}
NAMES = """<text><p><s><np type="PersNE">Ann Lee</np> <np type="PersNE">Bo</np> of
<np type="OrgNE">AT&amp;T</np> saw &lt;b&gt; "<np type="LocNE">Oslo</np>" on <date>1 May</date>.</s>
<s><np type="OtherNE">Euro 96</np> and <np type="NE">Zed</np> # cost <measure type="currency">5 lv</measure>.</s></p>
<p><s>At <time>noon</time>, <measure type="percent">5 percent</measure> left.</s></p></text>"""


def paragraphs(xml):
    return ["".join(p.itertext()) for p in etree.fromstring(xml).iter("p")]


def spans(run, name):
    records = map(json.loads, run("export", "jsonl", name).out.splitlines())
    return [(r["text"][start:end], kind) for r in records for start, end, kind in r["spans"]]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (SAMPLES["text"], (), ["Zoë left\nand came.", "A <b> & c."]),
        (SAMPLES["text"], ("--paragraphs", "lines"), ["Zoë left", "and came.", "A <b> & c."]),
        ("One\nTwo\n", (), ["One", "Two"]),
        ("One\nTwo\n", ("--paragraphs", "blank-lines"), ["One\nTwo"]),
        ("One that\nruns on.\n", (), ["One that\nruns on."]),
        (f"Title\n\n{'A' * 130}\nNext\n", (), ["Title", "A" * 130, "Next"]),
        ("  One.\n \n\fTwo.", (), ["One.", "Two."]),
    ],
)
def test_the_paragraphs_of_a_text(run, text, options, expected):
    assert paragraphs(run("import", "text", "-", *options, stdin=text.encode()).stdout) == expected


@pytest.mark.parametrize("format", SAMPLES)
def test_files_as_people_save_them(run, format):
    text = SAMPLES[format]
    clean = run("import", format, "-", stdin=text.encode()).out
    for data in (text.encode("utf-8-sig"), text.encode("utf-16"), f"\n\n{text}\n".replace("\n", "\r\n").encode()):
        assert run("import", format, "-", stdin=data).out == clean
    assert "add --encoding windows-1252" in run("import", format, "-", stdin=text.encode("cp1252"), status=1).err
    assert run("import", format, "-", "--encoding", "cp1252", stdin=text.encode("cp1252")).out == clean


@pytest.mark.parametrize("separator", "\t,;")
def test_iob_from_a_spreadsheet(run, separator):
    sheet = 'Token|POS|Label\nZoë|NNP|B-PER\n""""|Q|O\n","|P|O\n||\nOslo|NNP|B-LOC\n'.replace("|", separator)
    assert run("import", "iob", "-", stdin=sheet.encode()).out == run("import", "iob", "-", stdin=IOB.encode()).out


def test_json_records_may_be_indented_in_an_array(run):
    records = [{"text": "Ann", "spans": [[0, 3, "PER"]]}, {"text": "left"}]
    clean = run("import", "jsonl", "-", stdin="\n".join(map(json.dumps, records)).encode()).out
    assert run("import", "jsonl", "-", stdin=json.dumps(records, indent=2).encode()).out == clean


def test_muc_need_not_be_xml(run, write, tmp_path):
    run("import", "muc", write("a.sgml", MUC), "-o", "a.xml")
    xml = (tmp_path / "a.xml").read_bytes()
    assert paragraphs(xml)[:2] == ["A Zürich deal", "Ann\nLee of AT&T paid < £5 & left &odd;."]
    assert [doc.get("n") for doc in etree.fromstring(xml)] == ["17", None]
    assert b'status="OPT"' in xml
    assert spans(run, "a.xml") == [
        ("Zürich", "LOC"),
        ("Ann Lee", "PER"),
        ("£5", "MONEY"),
        ("Bank of Oslo", "ORG"),
        ("Oslo", "LOC"),
        ("Monday", "DATE"),
    ]


@pytest.mark.parametrize(
    ("format", "content", "message"),
    [
        ("muc", 'a\n<ENAMEX TYPE="PERSON">Ann\n<p>b', "a:2:1: this ENAMEX is not closed"),
        ("muc", "Ann</ENAMEX>", "a:1:4: no ENAMEX is open here"),
        ("muc", '<ENAMEX TYPE="PERSON>Ann</ENAMEX>', "a:1:1: this tag is malformed"),
        ("jsonl", '{"text": "a"}\n{"text": "b"\n{"text": "c"}', "a:2:13: this is not JSON"),
        ("text", "PK\x03\x04", "a file of an office program"),
        ("text", " \n", "the file holds no text"),
    ],
)
def test_a_fault_is_named_with_its_place(run, write, format, content, message):
    write("a", content)
    assert message in run("import", format, "a", status=1).err


@pytest.mark.parametrize("format", ["iob", "muc", "jsonl"])
def test_our_exports_give_their_spans_back(run, write, format):
    write("a.xml", NAMES)
    run("export", format, "a.xml", "-o", "exported")
    run("import", format, "exported", "-o", "b.xml")
    assert len(spans(run, "a.xml")) == 10
    assert [(text.replace(" ", ""), kind) for text, kind in spans(run, "b.xml")] == [
        (text.replace(" ", ""), kind) for text, kind in spans(run, "a.xml")
    ]


def test_a_folder_gives_xml_files_with_the_language(run, write, files, tmp_path):
    write("in/a.txt", "A")
    write("in/deep/b.txt", "B")
    run("import", "text", "in", "-o", "out", "--language", "pt_BR")
    written = files(tmp_path / "out")
    assert sorted(written) == ["a.xml", "deep/b.xml"]
    assert b'xml:lang="pt-BR"' in written["a.xml"]
    assert "not a language code" in run("import", "text", "in", "--language", "Bulgarian", status=2).err


def test_annotate_takes_text(run, write, city, files, tmp_path):
    write("in/a.txt", "in Sofia")
    assert "<p>in <city>Sofia</city></p>" in run("annotate", "in/a.txt", "-g", city).out
    assert "--language" in run("annotate", "in/a.txt", status=2).err
    run("annotate", "in", "-g", city, "-o", "in")
    assert files(tmp_path / "in").keys() == {"a.txt", "a.xml"}
    assert run("annotate", write("b.txt", "<p>Sofia</p>"), "-g", city).out == "<p><city>Sofia</city></p>"


@pytest.mark.parametrize("where", [("--in-place",), ("-o", "a.txt"), ("-o", "link.xml")])
def test_a_text_is_never_replaced_by_xml(run, write, city, tmp_path, where):
    text = write("a.txt", "in Sofia")
    (tmp_path / "link.xml").symlink_to(text)
    assert "would replace" in run("annotate", "a.txt", "-g", city, *where, status=2).err
    run("import", "text", "a.txt", *where, status=2)
    assert text.read_text() == "in Sofia"

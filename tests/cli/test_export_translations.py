import csv
import io

import pytest
from lxml import etree

NAMES = {"x": "urn:oasis:names:tc:xliff:document:2.0", "g": "urn:oasis:names:tc:xliff:glossary:2.0"}


def fs(*translations):
    """An unsure translation starts with a question mark."""
    ranked = "".join(
        f'<f name="translation{rank}"><fs type="{"unsure" if text[0] == "?" else "sure"}">'
        f'<f name="text" n="{text.lstrip("?")}"/></fs></f>'
        for rank, text in enumerate(translations, 1)
    )
    return f'<fs type="entity"><f name="case" n="dat"/>{ranked}</fs>'


TEXT = f"""<doc xml:lang="pl"><p xml:id="p1"><s>Dał <np type="weak" lemma="pani Ewa">pani <np type="PersNE"
lemma="Ewa">Ewie{fs("Ewa", "?Eve")}</np>{fs("Mrs. Ewa")}</np>
<measure type="length">5 mil{fs("?5 miles")}</measure>.</s>
<s><np type="PersNE">Ewa{fs("Ewa")}</np> &amp; <np type="LocNE">Łódź</np> <np type="common">też</np></s></p>
<p><np type="OrgNE" translation="=SUM(1) &lt;b&gt;">+Firma</np></p><p/></doc>""".encode()


def rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def test_the_glossary(run):
    assert [row[:-1] for row in rows(run("export", "glossary", "-", stdin=TEXT).stdout)] == [
        ["source", "translation", "status", "alternatives", "type", "count", "forms"],
        ["'+Firma", "'=SUM(1) <b>", "sure", "", "ORG", "1", "'+Firma"],
        ["5 mil", "5 miles", "unsure", "", "length", "1", "5 mil"],
        ["Ewa", "Ewa", "sure", "Eve", "PER", "2", "Ewie | Ewa"],
        ["pani Ewa", "Mrs. Ewa", "sure", "", "PER", "1", "pani Ewie"],
    ]


def test_one_glossary_for_plain_xml_and_tei(run, write, tmp_path):
    write("in/a.xml", TEXT)
    name = f'<persName key="Ewa" resp="#clarkpy">E<hi>w</hi>ą{fs("Ewa")}</persName>'
    write("in/b.xml", f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p>z {name}</p></body></text></TEI>')
    run("export", "glossary", "in", "-o", "all.csv")
    assert rows((tmp_path / "all.csv").read_bytes())[3][5:] == ["3", "Ewie | Ewa | Ewą", "in/a.xml | in/b.xml"]


def test_xliff(run):
    root = etree.fromstring(run("export", "xliff", "-", "--param", "target-language=en", stdin=TEXT).stdout)
    assert dict(root.attrib) == {"version": "2.0", "srcLang": "pl", "trgLang": "en"}
    first, second = root.findall("x:file/x:unit", NAMES)
    assert first.get("name") == "p1"
    assert [(etree.QName(part).localname, "".join(part.itertext())) for part in first[1:]] == [
        ("segment", "Dał pani Ewie 5 mil."),
        ("ignorable", " "),
        ("segment", "Ewa & Łódź też"),
    ]

    def marks(unit):
        entries = {
            e.get("ref"): [(t.get("source"), t.text) for t in e] for e in unit.iterfind(".//g:glossEntry", NAMES)
        }
        found = unit.iterfind(".//x:mrk[@type='term']", NAMES)
        return [("".join(m.itertext()), m.get("value"), entries.get("#" + m.get("id"))) for m in found]

    assert marks(first) == [
        ("pani Ewie", "PER", [(None, "pani Ewa"), ("sure", "Mrs. Ewa")]),
        ("Ewie", "PER", [(None, "Ewa"), ("sure", "Ewa"), ("unsure", "Eve")]),
        ("5 mil", "length", [(None, "5 mil"), ("unsure", "5 miles")]),
        ("Ewa", "PER", [(None, "Ewa"), ("sure", "Ewa")]),
        ("Łódź", "LOC", None),
    ]
    assert marks(second) == [("+Firma", "ORG", [(None, "+Firma"), ("sure", "=SUM(1) <b>")])]


@pytest.mark.parametrize("source", [b"<doc/>", b'<doc xml:lang="not a code"/>', b"<teiCorpus/>"])
def test_xliff_has_a_language_and_no_empty_file(run, source):
    root = etree.fromstring(run("export", "xliff", "-", stdin=source).stdout)
    assert (dict(root.attrib), len(root.findall("x:file/x:group", NAMES))) == ({"version": "2.0", "srcLang": "und"}, 1)


def test_xliff_refuses_a_language_that_is_no_code(run):
    done = run("export", "xliff", "-", "--param", "target-language=British English", stdin=TEXT, status=1)
    assert '"British English" is not a language code' in done.err

"""A corpus that is taken in portions gives just what it gives when it is read whole."""

import re
from itertools import groupby

import pytest

from clarkpy.corpus import huge
from clarkpy.corpus.exports import FORMATS
from clarkpy.document import portions, seams
from clarkpy.document.reach import Reach
from clarkpy.document.xpath import XPath
from clarkpy.errors import DocumentError

RULES = r"""
<persName>\w</persName> -> "Anna", "Koleva"
<placeName>\w</placeName> -> "София"
"""
CASCADE = """
[[stage]]
kind = "tokens"
[[stage]]
kind = "sentences"
[[stage]]
kind = "grammar"
file = "names.clark"
[[stage]]
kind = "partial"
"""
HEADER = "<teiHeader><fileDesc><titleStmt><title>Letters</title></titleStmt></fileDesc></teiHeader>"
SPLIT = "<p><hi>To Anna</hi> Koleva in &city;. Koleva stays.</p>"


def text(body, attributes=""):
    return f"<TEI{attributes}>{HEADER}<text><body>\n{body}\n</body></text></TEI>"


CORPUS = f"""<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE teiCorpus [<!ENTITY city "София"> <!-- <TEI> -->]>
<?model href="<TEI>"?>
<teiCorpus xmlns="http://www.tei-c.org/ns/1.0"
  xmlns:t="http://www.tei-c.org/ns/1.0" xml:lang="en" n="a > b">{HEADER}
{text(SPLIT)}{text(SPLIT)}
<!-- </teiCorpus> <TEI> -->
<teiCorpus xml:lang="bg">{HEADER}
{text("<p>В София<!-- </TEI> --> <![CDATA[</TEI>]]> живее Anna <odd>Koleva</odd>.</p>", ' xml:id="third"')}
<TEI/>
{text("<odd>Anna</odd><odd>Koleva</odd><div><odd>София</odd></div>")}
</teiCorpus>
<t:TEI><t:text><t:body><t:p><![CDATA[Anna Koleva, too]]> София</t:p></t:body></t:text></t:TEI >
{text('<p><s><w join="right">Anna</w><pc>!</pc></s></p>')}
{text("<p><s><w>София</w><pc>,</pc><w>yes</w></s></p>")}
</teiCorpus>
<!-- The end. -->
"""
PLAIN = "<corpus><title>София</title>" + "<text><p><hi>To Anna</hi> Koleva</p></text>" * 3 + "</corpus>"


@pytest.fixture
def both(run, write, monkeypatch):
    """Run a command on the whole file and then in portions, which must give the same. `parts` counts those."""
    write("names.clark", RULES)
    write("names.toml", CASCADE)
    monkeypatch.setattr(portions, "PORTION", 1)
    monkeypatch.setattr(seams, "CHUNK", 97)
    made, portion = [], portions.Portion
    monkeypatch.setattr(portions, "Portion", lambda *fields: made.append(fields[1]) or portion(*fields))

    def both(*words, **options):
        monkeypatch.setattr(huge, "HUGE", 1 << 30)
        whole = run(*words, **options)
        monkeypatch.setattr(huge, "HUGE", 0)
        made.clear()
        cut = run(*words, **options)
        assert cut.stdout == whole.stdout
        cut.parts, cut.whole_err = len(set(made)), whole.err
        return cut

    return both


@pytest.mark.parametrize(
    "data",
    [
        CORPUS.encode(),
        CORPUS.replace("\n", "\r\n").encode("utf-8-sig"),
        CORPUS.replace("\n", "\r").encode(),
        CORPUS.replace("\n", " ").encode(),
        CORPUS.replace("UTF-8", "UTF-16").encode("utf-16"),
        CORPUS.replace("UTF-8", "windows-1251").encode("cp1251"),
    ],
    ids=["utf-8", "windows", "mac", "one line", "utf-16", "cp1251"],
)
def test_annotate_and_strip(both, write, data):
    write("in.xml", data)
    done = both("annotate", "in.xml", "-c", "names.toml", "--app-info")
    assert done.parts == 8
    assert "a match is skipped" in done.err
    assert done.err == done.whole_err
    write("out.xml", done.stdout)
    assert both("strip", "out.xml").stdout == data
    assert both("annotate", "out.xml", "-c", "names.toml", "--app-info", "--redo").stdout == done.stdout


def test_equal_texts_get_different_ids(both):
    done = both("annotate", "-", "-c", "names.toml", stdin=PLAIN.encode())
    ids = re.findall(r'xml:id="(.*?)"', done.out)
    assert done.parts == 3
    assert len(set(ids)) == len(ids) == 6


def test_each_text_gets_the_cascade_of_the_language_that_it_inherits(both, write):
    write("in.xml", CORPUS)
    done = both("annotate", "in.xml", "--app-info")
    assert "cascade en, cascade bg" in done.out
    assert [name for name, _ in groupby(re.findall(r"#clarkpy-(\w+)", done.out))] == ["en", "bg", "en"]


def test_strip_keeps_what_another_text_points_at(both, write):
    annotated = both("annotate", "-", "-c", "names.toml", stdin=PLAIN.encode()).out
    last = re.findall(r'xml:id="(.*?)"', annotated)[-1]
    write("in.xml", annotated.replace("<title", f'<title corresp="#{last}"'))
    assert f'xml:id="{last}"' in both("strip", "in.xml").out


@pytest.mark.parametrize("format_", [name for name, format_ in FORMATS.items() if format_.joins])
def test_export(both, run, write, tmp_path, format_):
    write("in.xml", run("annotate", "-", "-c", "names.toml", stdin=CORPUS.encode()).stdout)
    done = both("export", format_, "in.xml")
    assert done.parts == 8
    run("export", format_, "in.xml", "-o", "out/")
    assert [path.read_bytes() for path in (tmp_path / "out").iterdir()] == [done.stdout]


@pytest.mark.parametrize(
    "words, parts",
    [
        (["//p", "-f", "tsv"], 8),
        (["//p", "-f", "xml", "--sort", "match"], 8),
        (["//p", "--count"], 8),
        (["//p", "--group-by", "ancestor::TEI/@xml:id"], 8),
        (["-p", '"Koleva"', "-f", "kwic"], 8),
        (["(//p)[2]"], 0),
        (["count(//p)"], 0),
        (["//p", "--group-by", "/teiCorpus/teiHeader//title"], 0),
    ],
)
def test_query(both, write, words, parts):
    write("in.xml", CORPUS)
    done = both("query", *words, "in.xml")
    assert done.out.strip()
    assert done.parts == parts


NEAR = """//w | //s//w[@a = 'x' and not(../b)][1]/@lemma | /teiCorpus/TEI[@n = 1]//p/text() | //TEI[.//w]
| //w[following-sibling::pc]/ancestor::TEI/@xml:id/string() | //tei:w[like(form(), 'a*')] ! lemma()
| (//w)[@a] | //s[count(w) > 3]/w[last()] | //s/* | //w[. = ('a', 'b')]"""
FAR = """/ | . | //* | //@n | //text() | //teiCorpus | //TEI[2] | //TEI[position() < 3] | (//w)[1] | count(//w)
| //w[. = //title] | //w/following::w[1] | //TEI/following-sibling::TEI | //TEI/.. | //w/ancestor::* | //w/position()
| /descendant::w[1] | //teiCorpus[teiHeader]//w | //w/id(@ref) | //w[root()//x] | distinct-values(//w) | (//w, //pc)
| //TEI[count(x)] | //w/ancestor::teiCorpus | //w/../../.. | for $w in //w return $w | //teiCorpus ! .//w"""


@pytest.mark.parametrize("expressions, is_near", [(NEAR, True), (FAR, False)])
def test_an_xpath_that_may_look_beyond_a_document_is_known(expressions, is_near):
    reach = Reach({"teiCorpus"}, {"teiCorpus", "teiHeader", "TEI"})
    assert [e for e in re.split(r"\s\| ", expressions) if reach.allows([XPath(e)], []) != is_near] == []


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("<w>yes</w>", "<w>yes</x>", r"in.xml:26:\d+: malformed XML: Opening and ending tag mismatch: w line 26 and x"),
        ("yes", "\udcff", r"in.xml:26:\d+: byte 0xFF is not valid"),
        ("</t:TEI >", "", r"in.xml:21:1: malformed XML: this <t:TEI> is never closed"),
        ("</teiCorpus>\n<!-- The end. -->", "", r"in.xml:29:1: malformed XML: the file ends inside <teiCorpus>"),
        ("The end. -->", "", r"in.xml:29:1: malformed XML: <!-- is never closed"),
    ],
)
def test_a_late_fault_is_placed_and_loses_nothing(both, run, write, files, tmp_path, old, new, message):
    write("in.xml", CORPUS.replace(old, new).encode(errors="surrogateescape"))
    before = files(tmp_path)
    assert re.search(message, both("annotate", "in.xml", "-c", "names.toml", "--in-place", status=1).err)
    assert both("export", "text", "in.xml", status=1).out == ""
    run("export", "text", "in.xml", "-o", ".", status=1)
    assert files(tmp_path) == before


def test_a_file_that_needs_no_change_is_not_replaced(both, write):
    before = (path := write("in.xml", CORPUS)).stat()
    assert "1 had nothing to take out" in both("strip", "in.xml", "--in-place").err
    assert path.stat().st_ino == before.st_ino


@pytest.mark.parametrize(
    "xml, rules, reason",
    [
        ("<book><p>София</p><p>София</p></book>", RULES, "it is one document"),
        ("<c><doc>София</doc><p>София</p><doc>София</doc></c>", RULES, "the text in line 1 is in none"),
        ("<c>София <doc>София</doc><doc>София</doc></c>", RULES, "running text of <c>"),
        (PLAIN, "@within (//p)[1]\n" + RULES, "may look beyond one document"),
    ],
)
def test_what_cannot_be_taken_apart_is_read_whole_with_the_reason(both, write, monkeypatch, xml, rules, reason):
    monkeypatch.setattr(huge, "TOO_HUGE", 0)
    write("names.clark", rules)
    done = both("annotate", write("in.xml", xml), "-g", "names.clark")
    assert done.parts == 0
    assert reason in done.err


def test_a_reading_file_names_the_texts(both, write):
    write("in.xml", "<book><letter><p>София</p></letter><letter><p>София</p></letter></book>")
    done = both("annotate", "in.xml", "-g", "names.clark", "--reading", write("r.toml", 'documents = ["book/letter"]'))
    assert (done.parts, done.out.count("<placeName>")) == (2, 2)


def test_included_parts_are_found(both, write, files, tmp_path):
    include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/>'
    write("in/root.xml", CORPUS.replace("<TEI/>", include))
    write("in/part.xml", "<p>София</p>")
    assert both("annotate", "in/root.xml", "-g", "names.clark", "-o", "out").parts == 7
    assert b"placeName" in files(tmp_path / "out")["part.xml"]


def test_a_file_that_is_edited_meanwhile_is_refused(write):
    path = write("in.xml", PLAIN)
    cut = portions.Portions(lambda: path.open("rb"), "in.xml", None, None)
    with pytest.raises(DocumentError, match="changed while it was read"):
        list(cut.map(lambda _: path.write_text(PLAIN + "\n")))

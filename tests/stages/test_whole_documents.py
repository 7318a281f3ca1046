"""The stages that work on the XML as a whole: edits, stylesheets and users' classes."""

import pytest

from clarkpy import DocumentError, GrammarError

XML = "<text><p n='1'>A <hi  rend='b'>big <hi>red</hi></hi>&#32;cat<lb/></p></text>"


def edit(options):
    return "[[stage]]\nkind = 'edit'\n" + options.replace("; ", "\n") + "\n"


@pytest.mark.parametrize(
    ("options", "content"),
    [
        ("select='//hi'; action='rename'; to='em'", "A <em  rend='b'>big <em>red</em></em>&#32;cat<lb/>"),
        ("select='//hi | //lb'; action='unwrap'", "A big red&#32;cat"),
        ("select='//hi'; action='remove'", "A &#32;cat<lb/>"),
        ("select='//no'; action='remove'", "A <hi  rend='b'>big <hi>red</hi></hi>&#32;cat<lb/>"),
        (
            "select='//hi'; action='set'; attribute='rend'; value='<&'",
            "A <hi  rend='&lt;&amp;'>big <hi rend=\"&lt;&amp;\">red</hi></hi>&#32;cat<lb/>",
        ),
        (
            "select='//hi'; action='set'; attribute='n'; from='../@n'",
            "A <hi  rend='b' n=\"1\">big <hi>red</hi></hi>&#32;cat<lb/>",
        ),
    ],
)
def test_edits_change_nothing_else(options, content, run, unmarked):
    assert unmarked(run(edit(options), XML)) == f"<text><p n='1'>{content}</p></text>"


def test_strip_undoes_edits_of_the_cascades_own_work(run):
    stages = "[[stage]]\nkind='tokens'\n[[stage]]\nkind='sentences'\n"
    stages += edit("select='//w'; action='rename'; to='tok'")
    stages += edit("name='n'; select='//p | //pc'; action='set'; attribute='n'; value='1'")
    document = run(stages, "<p>A cat.</p>")
    assert document.xpath("count(//tok | //*[@n])") == [4]
    document.strip()
    assert str(document) == "<p>A cat.</p>"


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ("select='/*'; action='unwrap'", DocumentError, "root"),
        ("select='//@n'; action='remove'", GrammarError, "must select elements"),
        ("select='//hi'; action='rename'; to='a²'", GrammarError, "XML name"),
        ("select='//hi'; action='set'; attribute='xml:id'; value='1 2'", DocumentError, "stage edit"),
    ],
)
def test_impossible_edits(options, error, words, run):
    with pytest.raises(error, match=words):
        run(edit(options), XML)


def stylesheet(templates):
    return f"""<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:param name="n"/>
    <xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>
    {templates}</xsl:stylesheet>"""


XSLT = "[[stage]]\nkind = 'xslt'\nfile = 's.xsl'\nparameters = { n = 7 }\n"


def test_a_stylesheet_keeps_the_spelling_of_what_it_copies(run, write, unmarked):
    write("s.xsl", stylesheet('<xsl:template match="lb"><pb n="{$n}"/></xsl:template>'))
    xml = "<?xml version='1.0'?>\n<!-- kept -->" + XML
    assert unmarked(run(XSLT, xml)) == xml.replace("<lb/>", '<pb n="7"/>')


@pytest.mark.parametrize(
    ("templates", "error", "words"),
    [
        ('<xsl:template match="/">text</xsl:template>', DocumentError, "gives no XML"),
        ('<xsl:template match="/"><a/><b/></xsl:template>', DocumentError, "more than one root"),
        ('<xsl:template match="p"><xsl:message terminate="yes">No</xsl:message></xsl:template>', DocumentError, "No"),
        ('<xsl:template match="[["/>', GrammarError, "s.xsl"),
    ],
)
def test_bad_stylesheets(templates, error, words, run, write):
    write("s.xsl", stylesheet(templates))
    with pytest.raises(error, match=words):
        run(XSLT, XML)


STAGE = """
class Mine:
    def __init__(self, value="x"):
        self.value = value

    def apply(self, document):
        for element in document.xpath("//lb"):
            element.set("ed", self.value)
"""


@pytest.mark.parametrize(
    "options",
    [
        "kind='python'\nclass='code/own_stage.py:Mine'",
        "kind='python'\nclass='own_package.inner:Mine'",
        "kind='own'",
    ],
)
def test_own_class_by_path_module_and_entry_point(options, run, write, tmp_path, monkeypatch):
    write("code/own_stage.py", "from own_neighbour import Mine")
    write("code/own_neighbour.py", STAGE)
    write("site/own_package/inner.py", STAGE)
    write("site/own-1.dist-info/METADATA", "Name: own\nVersion: 1\n")
    write("site/own-1.dist-info/entry_points.txt", "[clarkpy.stages]\nown = own_package.inner:Mine\n")
    monkeypatch.syspath_prepend(tmp_path / "site")
    document = run(f"[[stage]]\n{options}\noptions = {{ value = 'y' }}", XML)
    assert document.xpath("string(//lb/@ed)") == ["y"]
    document.strip()
    assert str(document) == XML


@pytest.mark.parametrize(
    ("code", "error", "words"),
    [
        ("class Mines: pass", GrammarError, "Did you mean Mines?"),
        ("class Mine: pass", GrammarError, "no method apply"),
        ("\nclass Mine(:", GrammarError, r"SyntaxError.*own.py:2"),
        ("import sys\nsys.exit(3)", GrammarError, r"SystemExit.*own.py:2"),
        ("import json\nclass Mine:\n def apply(self, d): json.loads('')", DocumentError, r"failed.*own.py:3"),
    ],
)
def test_faults_in_own_code(code, error, words, run, write):
    write("own.py", code)
    with pytest.raises(error, match=words):
        run("[[stage]]\nkind='python'\nclass='own.py:Mine'", XML)

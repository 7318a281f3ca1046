import re

from lxml import html

import clarkpy
from clarkpy.corpus import notebook


def shown(document):
    return html.fragment_fromstring(document._repr_html_())


def test_names_and_a_grammars_own_markup_are_shown():
    document = clarkpy.Document.parse('<p>From <np type="LocNE">Sofia</np> to Varna</p>')
    clarkpy.Grammar.parse(r'<goal>\w</goal> -> "Varna"').apply(document)
    labels = [(span.get("data-label"), span.text) for span in shown(document).xpath("main//span")]
    assert labels == [("LOC", "Sofia"), ("goal", "Varna")]


def test_text_stays_text():
    xml = '<p>&lt;script>go()&lt;/script> <name n="&quot; onclick=&quot;go()">&lt;img src=x></name></p>'
    box = shown(clarkpy.Document.parse(xml, name="</style><b>"))
    assert box.xpath(".//script | .//img | .//b | .//@onclick") == []
    assert box.find("main").text_content() == "<script>go()</script> <img src=x>"


def test_styles_and_ids_do_not_reach_the_notebook():
    box = shown(clarkpy.Document.parse("<p>In <name>Sofia</name></p>"))
    selectors = ",".join(re.findall(r"([^{}]+)\{", box.findtext("style"))).split(",")
    assert len(selectors) > 20
    assert all(selector.strip().startswith(".clarkpy-document") for selector in selectors)
    assert box.xpath(".//@id") == []


def test_a_long_document_is_cut_short_and_stays_as_it_is(monkeypatch):
    monkeypatch.setattr(notebook, "MOST_TOKENS", 3)
    document = clarkpy.Document.parse("<text>" + "<p>two words</p>" * 5 + "</text>")
    element = document.xpath("//p")[0]
    assert shown(document)[-1].text == "… The first 4 of 10 tokens are shown."
    element.set("n", "1")
    assert str(document).count("two words") == 5
    assert 'n="1"' in str(document)

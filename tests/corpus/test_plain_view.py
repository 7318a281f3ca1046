import pytest
from lxml import etree

import clarkpy
from clarkpy.corpus.plain_view import plain_view
from clarkpy.document.document import draft_of
from clarkpy.document.view import View


def view_of(document):
    return plain_view(draft_of(document).reading(View()))


def test_the_shape_of_the_view():
    document = clarkpy.Document.parse(
        '<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en"><text><body><p>'
        '<w msd="R" lemma="in">In</w> <placeName key="S">So<hi>fia</hi></placeName>.</p></body></text></TEI>',
        name="a.xml",
    )
    assert etree.tostring(view_of(document), encoding="unicode") == (
        '<corpus file="a.xml"><document lang="en"><block element="p"><s start="0" end="9">'
        '<w msd="R" lemma="in" start="0" end="2">In</w> '
        '<np type="LocNE" lemma="S" element="placeName" class="LOC" start="3" end="8">'
        '<w start="3" end="8" join="right">Sofia</w></np>'
        '<pc start="8" end="9">.</pc></s></block></document></corpus>'
    )


@pytest.mark.parametrize("name", ["ParlaMint-BG_2016-07-27.ana.xml", "L03353.xml", "fonvizin-vybor-guvernera.xml"])
def test_offsets_hold_in_real_files(real_data, name):
    [document] = view_of(clarkpy.load(real_data / "xml" / name))
    text, elements = "".join(document.itertext()), document.xpath(".//*[@start]")
    assert elements
    for element in elements:
        assert text[int(element.get("start")) : int(element.get("end"))] == "".join(element.itertext())

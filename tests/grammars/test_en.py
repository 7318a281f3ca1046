from pathlib import Path

import pytest
from lxml import etree

import clarkpy

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "languages.md").read_text(encoding="utf-8")
VALUES = ("when", "from", "to", "unit", "quantity")
# A text, and what is found in it: the element, its words and its values.
NUMBERS = [
    ("It opened on Friday, May 5, 2001.", "date Friday, May 5, 2001 = 2001-05-05"),
    ("It opened on the 20th of October 2001.", "date 20th of October 2001 = 2001-10-20"),
    ("It opened on Sept. 3 at last.", "date Sept. 3 = --09-03"),
    ("It opened on 20.10.2001 or 10/21/2001.", "date 20.10.2001 = 2001-10-20; date 10/21/2001 = 2001-10-21"),
    ("It opened on February 30, 2001.", "date February 30, 2001 ="),
    ("It opened in March 1999 and shut in 2004.", "date March 1999 = 1999-03; date 2004 = 2004"),
    ("May we march in May?", "date May = --05"),
    ("It grew in the 1980s.", "date 1980s = 1980 1989"),
    ("It grew in the 19th century.", "date 19th century = 1801 1900"),
    ("Come at 3:30 p.m. or at 12 a.m. sharp.", "time 3:30 p.m. = 15:30:00; time 12 a.m. = 00:00:00"),
    ("Come at 15:13 or at six o'clock.", "time 15:13 = 15:13:00; time six o'clock = 06:00:00"),
    ("It cost $300 million.", "measure $300 million = USD 300000000"),
    ("It cost 300 million dollars.", "measure 300 million dollars = USD 300000000"),
    ("It cost 5,000 CAD or £5m.", "measure 5,000 CAD = CAD 5000; measure £5m = GBP 5000000"),
    ("It cost two hundred fifty euros.", "measure two hundred fifty euros = EUR 250"),
    ("It cost $1999 in 1998.", "measure $1999 = USD 1999; date 1998 = 1998"),
    ("It paid in 1998 $20 or 50 cents.", "date 1998 = 1998; measure $20 = USD 20; measure 50 cents = USD 0.5"),
    ("It rose 3.5% or five per cent.", "measure 3.5% = 3.5; measure five per cent = 5"),
    ("He weighs 180 pounds.", ""),
]
NAMES = [
    ("We read Clinton's speech.", "PersNE Clinton"),
    ("Yesterday Microsoft Chairman Bill Gates spoke.", "OrgNE Microsoft; PersNE Bill Gates"),
    (
        "She left the Bank of England to join Tolvane & Okrusha Ltd. then.",
        "OrgNE Bank of England; OrgNE Tolvane & Okrusha Ltd.",
    ),
    ("The French team met a London-based firm.", "LocNE London"),
    ("Michael Jordan won. We cheered Jordan.", "PersNE Michael Jordan; PersNE Jordan"),
    ("Zorvex Inc. grew. Zorvex hired.", "OrgNE Zorvex Inc.; OrgNE Zorvex"),
    ("They honour Martin Luther King.", "PersNE Martin Luther King"),
    ("However, nobody came at Christmas.", ""),
]
FEATURES = [
    (
        "We met Prime Minister Dr. Ann B. van Dijk Jr. there.",
        {
            "position": "Prime Minister",
            "title": "Dr.",
            "given_name": "Ann B.",
            "surname": "van Dijk",
            "name_suffix": "Jr.",
        },
    ),
    ("We met at Zorvex Corp. there.", {"orgname": "Zorvex", "designator": "Corp."}),
    ("We swam in the Okrusha River.", {"locname": "Okrusha River", "loctype": "river"}),
    ("We flew to Munich.", {"loctype": "city", "country": "DE"}),
    ("We flew to Monaco.", {"loctype": "country", "country": "MC"}),
]


@pytest.fixture(scope="module")
def en():
    return clarkpy.Cascade.load("en")


def annotated(cascade, text):
    document = clarkpy.Document.parse(f"<p>{text.replace('&', '&amp;')}</p>")
    cascade.apply(document)
    return document


def words(element):
    return "".join(element.itertext())


def features(fs):
    return {f.get("name"): f.get("n") for f in fs}


@pytest.mark.parametrize(("text", "expected"), NUMBERS)
def test_values(text, expected, en):
    elements = annotated(en, text).xpath("//date | //time | //measure")
    assert "; ".join(" ".join([e.tag, words(e), "=", *filter(None, map(e.get, VALUES))]) for e in elements) == expected


@pytest.mark.parametrize(("text", "expected"), NAMES)
def test_names(text, expected, en):
    names = annotated(en, text).xpath("//np[@type != 'weak']")
    assert "; ".join(f"{name.get('type')} {words(name)}" for name in names) == expected


@pytest.mark.parametrize(("text", "expected"), FEATURES)
def test_features(text, expected, en):
    (fs,) = annotated(en, text).xpath("//np/fs")
    assert features(fs).items() >= expected.items()


def test_the_output_is_valid_tei(en, tei_all):
    header = "<titleStmt><title/></titleStmt><publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc>"
    body = "".join(f"<p>{text.replace('&', '&amp;')}</p>" for text, _ in NUMBERS + NAMES + FEATURES)
    document = clarkpy.Document.parse(
        f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc>{header}</fileDesc></teiHeader>'
        f"<text><body>{body}</body></text></TEI>"
    )
    en.apply(document)
    assert document.xpath("//persName/fs")
    tei_all.assertValid(etree.fromstring(str(document).encode()))


def test_each_number_of_visitors_gets_its_own_year():
    text = (
        "Last year the event attracted 2000 visitors. "
        "It opened in 1990, and in 1998 it drew about 1.5 million visitors. "
        "It attracted 300 visitors this year. Next year it will attract criticism."
    )
    found = annotated(clarkpy.Cascade.load("en-visitors"), text).xpath("//fs[@type='statistics']")
    assert [features(fs) for fs in found] == [
        {"visitors": "2000", "year": "last"},
        {"visitors": "1500000", "year": "1998"},
        {"visitors": "300", "year": "this"},
    ]


def test_the_manual_adds_a_language(run_manual):
    run_manual(MANUAL)

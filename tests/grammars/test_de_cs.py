"""The German and Czech cascades, on sentences of our own."""

from functools import cache

import pytest
from lxml import etree

import clarkpy

# A language, a text, and the names in it, each after the first letter of its type.
NAMES = [
    ("de", "Der Hund bellte im Garten des Nachbarn.", ""),
    ("de", "Die Kanalsanierungskosten stiegen in Folge der Verwässerung.", ""),
    ("de", "Das Essen in Essen war gut.", "L Essen"),
    ("de", "Finanzminister Tolvane kam. Tolvanes Rede war kurz.", "P Tolvane; P Tolvanes"),
    ("de", "Der Fischer grüßte Angela Fischer.", "P Angela Fischer"),
    ("de", "Frankreichs Hauptstadt ist Paris.", "L Frankreichs; L Paris"),
    ("de", "Sie zog von Okrusdorf in die Gemeinde Tolvane.", "L Okrusdorf; L Tolvane"),
    ("de", "Er lehrt an der Technischen Hochschule Aachen.", "O Technischen Hochschule Aachen"),
    ("de", "Der Softwarehersteller Okrusha fördert den VfL Bochum.", "O Okrusha; O VfL Bochum"),
    ("de", "Sie leitet die Nordwind Logistik GmbH.", "O Nordwind Logistik GmbH"),
    ("cs", "Jel z Prahy přes Německo do Spojených států.", "L Prahy; L Německo; L Spojených států"),
    ("cs", "Žije v Praze a v Plzni.", "L Praze; L Plzni"),
    ("cs", "Mluvil s Karlem Okrušou. Okrušovi to nevadilo.", "P Karlem Okrušou; P Okrušovi"),
    ("cs", "Přijel předseda Evropské komise.", "O Evropské komise"),
    ("cs", "Přijel šéf Okrusy Jan Novák.", "O Okrusy; P Jan Novák"),
    ("cs", "Stěžoval si u České obchodní inspekce.", "O České obchodní inspekce"),
    ("cs", "Tvrdí to Okrušová.", "P Okrušová"),
    ("cs", "Most spadl a Němci odjeli.", ""),
    ("cs", "Psal o tom deník Okrusa.", ""),
]
# A language, a text, and the values of its dates, times and amounts.
VALUES = [
    ("de", "Sie kam am 3. Oktober 1990 an.", "1990-10-03"),
    ("de", "Sie kam am 20.10.2001 an.", "2001-10-20"),
    ("de", "Es beginnt um 20.15 Uhr.", "20:15:00"),
    ("de", "Es beginnt um 8 Uhr.", "08:00:00"),
    ("de", "Es kostet 2,5 Mio. Euro.", "EUR 2500000"),
    ("de", "Es kostet 1.200 Franken.", "CHF 1200"),
    ("de", "Es stieg um 3,4 Prozent.", "3.4"),
    ("cs", "Přijel 17. listopadu 1989 ráno.", "1989-11-17"),
    ("cs", "Přijel 17. 11. 1989 ráno.", "1989-11-17"),
    ("cs", "Přijel v lednu 2001.", "2001-01"),
    ("cs", "Začíná v 8 hodin a trvá 3 hodiny.", "08:00:00"),
    ("cs", "Stálo to 2,5 miliardy korun.", "CZK 2500000000"),
    ("cs", "Stálo to 12 500 Kč.", "CZK 12500"),
    ("cs", "Vzrostlo to o pět procent.", "5"),
]
load = cache(clarkpy.Cascade.load)


@pytest.fixture
def annotate(write):
    def annotate(language, text):
        path = write("text.xml", f"<text><p>{text}</p></text>")
        document = clarkpy.load(path)
        load(language).apply(document)
        document.save(path)
        root = etree.parse(path).getroot()
        assert "".join(root.itertext()) == text
        return root

    return annotate


def features(root):
    return {f.get("name"): f.get("n") for f in root.iter("f")}


@pytest.mark.parametrize(("language", "text", "expected"), NAMES)
def test_names(annotate, language, text, expected):
    names = annotate(language, text).xpath("//np[@type='PersNE' or @type='OrgNE' or @type='LocNE']")
    assert "; ".join(f"{name.get('type')[0]} {''.join(name.itertext())}" for name in names) == expected


@pytest.mark.parametrize(("language", "text", "expected"), VALUES)
def test_values(annotate, language, text, expected):
    assert " ".join(annotate(language, text).xpath("//@when | //measure/@quantity | //measure/@unit")) == expected


def test_monaco_is_not_munich(annotate):
    assert features(annotate("de", "Sie wohnt in Monaco."))["country"] == "MC"
    assert features(annotate("de", "Sie wohnt in München."))["country"] == "DE"


def test_an_inflected_place_has_its_kind_and_country(annotate):
    assert features(annotate("cs", "Bydlí ve Francii.")).items() >= {("loctype", "country"), ("country", "FR")}


@pytest.mark.parametrize(
    ("language", "text", "position", "title"),
    [
        ("de", "Da sprach Umweltministerin Dr. Anna Okrusha.", "Umweltministerin", "Dr."),
        ("cs", "Promluvila ministryně Ing. Anna Okrusha.", "ministryně", "Ing."),
    ],
)
def test_a_person_has_a_position_and_a_title(annotate, language, text, position, title):
    expected = {"position": position, "title": title, "given_name": "Anna", "surname": "Okrusha"}
    assert features(annotate(language, text)).items() >= expected.items()


def test_a_compound_prefix_needs_compounds(write):
    write("noun.txt", "Haus\n")
    cascade = write("c.toml", '[[stage]]\nkind = "gazetteer"\nfiles = ["noun.txt"]\ncompound-prefix = "compound-"\n')
    with pytest.raises(clarkpy.ClarkError, match="needs compounds"):
        clarkpy.Cascade.load(cascade)

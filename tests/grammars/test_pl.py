"""The Polish cascades, on sentences of our own."""

from functools import cache

import pytest
from lxml import etree

import clarkpy

# A text, and its names: the first letter of the type, and the nominative.
NAMES = [
    ("Most runął, a Polacy odjechali.", ""),
    ("Polska gospodarka rośnie.", ""),
    ("Polska rośnie.", "L Polska"),
    ("Jechał z Krakowa przez Niemcy do Stanów Zjednoczonych.", "L Kraków; L Niemcy; L Stany Zjednoczone"),
    ("Wrócił z Niemiec i z Włoch.", "L Niemcy; L Włochy"),
    ("Mówił z Janem Dragomłą. Dragomła się zgodził.", "P Jan Dragomła; P Dragomła"),
    ("Przyjechał szef Orlenu Jan Nowak.", "O Orlen; P Jan Nowak"),
    ("Pisał do Państwowej Inspekcji Pracy.", "O Państwowa Inspekcja Pracy"),
    ("Zasiada w Radzie Europy.", "O Rada Europy"),
    ("Wiceprezes Zarządu Banku PKO SA odszedł.", "O Bank PKO SA"),
    ("Grał Krzysztof Piątek.", "P Krzysztof Piątek"),
    ("Wczoraj Zorwex SA upadł.", "O Zorwex SA"),
    ("Pisał o tym dziennik Zorwex.", ""),
]
# A text, and the best translations of its outermost entities.
TRANSLATIONS = [
    ("Podała rękę Pani Prezes Justynie Kowalskiej.", "Mrs. Justyna Kowalska, Chairperson"),
    ("Kupił akcje Banku Handlowego S.A.", "Bank Handlowy S.A."),
    ("Bank Przemysłowo-Handlowy w Krakowie SA upadł.", "Bank Przemysłowo-Handlowy w Krakowie SA"),
    ("Zysk wzrósł w 1 kwartale 2008r.", "1st quarter of 2008"),
    ("Pracował od lutego 1986r. do 1 czerwca 2007 r.", "February 1986; June 1, 2007"),
    ("Podstawa prawna: Art. 56 ust. 1 pkt 1 Ustawy z dnia 29 lipca 2005", "Art. 56.1.1 of the Act of 29 July 2005"),
    ("Poleciał z Warszawy na Węgry.", "Warsaw; Hungary"),
    ("Mówił minister finansów Francji Jan Nowak.", "Jan Nowak, Finance Minister of France"),
    ("Anna Lis przyszła. Pomógł Annie Lis.", "Anna Lis; Anna Lis"),
    ("Dał 2,5 mld dolarów, czyli 3,4 proc.", "USD 2.5 billion; 3.4 percent"),
    ("Dał dwadzieścia pięć tysięcy złotych.", ""),
]
VALUES = [
    ("Przybył w piątek, 5 maja 2017 r.", "2017-05-05"),
    ("Przybył w środę, 3 maja.", "--05-03"),
    ("Przybył w styczniu 2020r.", "2020-01"),
    ("Zaczyna się o godz. 20.15.", "20:15:00"),
    ("Dał 12 500 zł.", "PLN 12500"),
    ("Dał dwadzieścia pięć tysięcy złotych.", "PLN 25000"),
    ("Dał 2 mln 300 tys. euro.", "EUR 2300000"),
]
load = cache(clarkpy.Cascade.load)


@pytest.fixture
def annotate(write):
    def annotate(text, cascade="pl-en"):
        path = write("text.xml", f"<text><p>{text}</p></text>")
        document = clarkpy.load(path)
        load(cascade).apply(document)
        document.save(path)
        root = etree.parse(path).getroot()
        assert "".join(root.itertext()) == text
        return root

    return annotate


@pytest.mark.parametrize(("text", "expected"), NAMES)
def test_names(annotate, text, expected):
    names = annotate(text).xpath("//np[@type='PersNE' or @type='OrgNE' or @type='LocNE']")
    assert "; ".join(f"{name.get('type')[0]} {name.get('lemma')}" for name in names) == expected


@pytest.mark.parametrize(("text", "expected"), TRANSLATIONS)
def test_translations(annotate, text, expected):
    assert "; ".join(annotate(text).xpath("//s/*/fs/f[@name='translation1']/fs/f/@n")) == expected


@pytest.mark.parametrize(("text", "expected"), VALUES)
def test_values(annotate, text, expected):
    root = annotate(text)
    assert len(root.xpath("//date | //time | //measure")) == 1
    assert " ".join(root.xpath("//@when | //measure/@quantity | //measure/@unit")) == expected


def test_a_titled_person_is_a_weak_phrase_in_the_case_of_the_name(annotate):
    [weak] = annotate("Podała rękę Pani Prezes Justynie Kowalskiej.").xpath("//np[@type='weak']")
    assert weak.get("lemma") == "Pani Prezes Justyna Kowalska"
    assert weak.xpath("fs/f[@name='case']/@n") == ["dat"]
    assert weak.xpath("np[@type='PersNE']/@lemma") == ["Justyna Kowalska"]


def test_a_name_that_the_lexicon_lacks_is_unsure(annotate):
    kinds = annotate("Jechał z Warszawy do Gdańska.").xpath("//f[@name='translation1']/fs/@type")
    assert kinds == ["sure", "unsure"]


def test_pl_gives_nominatives_and_no_translations(annotate):
    root = annotate("Mieszka w Warszawie.", "pl")
    assert root.xpath("//np/@lemma") == ["Warszawa"]
    assert not root.xpath("//f[@name='translation1']")

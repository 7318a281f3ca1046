"""The French cascade, on sentences of our own."""

import pytest
from lxml import etree

import clarkpy

# A text, and the names in it, each after the first letter of its type.
NAMES = [
    ("Il revient d'Italie et d’Espagne.", "L Italie; L Espagne"),
    ("Il a vu Jean-Baptiste Tolvane à Londres.", "P Jean-Baptiste Tolvane; L Londres"),
    ("Il a vu Mme Okrusha. Okrusha est partie.", "P Okrusha; P Okrusha"),
    ("Il lit Jean de La Fontaine sous Louis XIV.", "P Jean de La Fontaine; P Louis XIV"),
    ("Il a écrit à Sophie TOLVANE.", "P Sophie TOLVANE"),
    ("Il quitte l'Agence régionale de santé.", "O Agence régionale de santé"),
    ("Il quitte la Commission européenne pour l'ONU.", "O Commission européenne; O ONU"),
    ("Il rachète le constructeur japonais Okrusha.", "O Okrusha"),
    ("Il habite Tolvane-sur-Orge, près de Saint-Okrush.", "L Tolvane-sur-Orge; L Saint-Okrush"),
    ("Les Français aiment le Festival de Cannes.", ""),
]
# A text, and the values of its dates, times and amounts.
VALUES = [
    ("Il vient le mardi 20 octobre 1998.", "1998-10-20"),
    ("Il vient le 1er mai 2001.", "2001-05-01"),
    ("Il vient le quatorze juillet.", "--07-14"),
    ("Il y vit depuis 1987.", "1987"),
    ("Il part à 20h30.", "20:30:00"),
    ("Il part à 9 h 15.", "09:15:00"),
    ("Il part à cinq heures et demie du soir.", "17:30:00"),
    ("Il marche pendant deux heures.", ""),
    ("Cela coûte 2,5 millions d'euros.", "EUR 2500000"),
    ("Cela coûte 1 250,50 €.", "EUR 1250.5"),
    ("Cela coûte quatre-vingt-dix francs.", "FRF 90"),
    ("Cela coûte deux mille cinq cents dollars.", "USD 2500"),
    ("Il monte de 3,4 %.", "3.4"),
]


@pytest.fixture(scope="module")
def annotate(tmp_path_factory):
    cascade, path = clarkpy.Cascade.load("fr"), tmp_path_factory.mktemp("fr") / "text.xml"

    def annotate(text):
        path.write_text(f"<text><p>{text}</p></text>", encoding="utf-8")
        document = clarkpy.load(path)
        cascade.apply(document)
        document.save(path)
        root = etree.parse(path).getroot()
        assert "".join(root.itertext()) == text
        return root

    return annotate


@pytest.mark.parametrize(("text", "expected"), NAMES)
def test_names(annotate, text, expected):
    names = annotate(text).xpath("//np[@type='PersNE' or @type='OrgNE' or @type='LocNE']")
    assert "; ".join(f"{name.get('type')[0]} {''.join(name.itertext())}" for name in names) == expected


@pytest.mark.parametrize(("text", "expected"), VALUES)
def test_values(annotate, text, expected):
    assert " ".join(annotate(text).xpath("//@when | //measure/@quantity | //measure/@unit")) == expected


def test_features(annotate):
    root = annotate("La présidente Anne Tolvane a passé le Danube en Autriche.")
    features = {(f.get("name"), f.get("n")) for f in root.iter("f")}
    assert features >= {
        ("position", "présidente"),
        ("given_name", "Anne"),
        ("surname", "Tolvane"),
        ("loctype", "river"),
        ("country", "AT"),
    }

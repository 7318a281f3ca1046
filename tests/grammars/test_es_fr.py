"""The Spanish and French cascades, on sentences of our own."""

from functools import cache

import pytest

import clarkpy

# A text, and the names in it, each after the first letter of its type.
NAMES = [
    ("es", "Lo dijo María del Carmen Ruiz Olmedilla en Londres.", "P María del Carmen Ruiz Olmedilla; L Londres"),
    ("es", "Habló el señor Tolvane. Tolvane no volvió.", "P Tolvane; P Tolvane"),
    ("es", "Ganó el ciclista italiano Brandolo Tessari.", "P Brandolo Tessari"),
    ("es", "Cerró la Dirección General de Pesca y Ganadería.", "O Dirección General de Pesca y Ganadería"),
    ("es", "Criticó al Gobierno de Pedro Olmedilla.", "O Gobierno; P Pedro Olmedilla"),
    ("es", "Compró la empresa alemana Okrusha.", "O Okrusha"),
    ("es", "Trabaja para Tolvane, S.A. desde ayer.", "O Tolvane, S.A."),
    ("es", "El Sevilla jugó en Sevilla.", "O Sevilla; L Sevilla"),
    ("es", "Nació en la localidad de Valdeokrusha del Monte.", "L Valdeokrusha del Monte"),
    ("es", "Ganó el Premio Cervantes y la Copa de Europa.", ""),
    ("es", "Es ministra de Educación y Cultura.", ""),
    ("es", "Llegó a Santo Domingo con Julio Olmedilla.", "L Santo Domingo; P Julio Olmedilla"),
    ("es", "EL PARO BAJA EN ESPAÑA", "L ESPAÑA"),
    ("fr", "Il revient d'Italie et d’Espagne.", "L Italie; L Espagne"),
    ("fr", "Il a vu Jean-Baptiste Tolvane à Londres.", "P Jean-Baptiste Tolvane; L Londres"),
    ("fr", "Il a vu Mme Okrusha. Okrusha est partie.", "P Okrusha; P Okrusha"),
    ("fr", "Il lit Jean de La Fontaine sous Louis XIV.", "P Jean de La Fontaine; P Louis XIV"),
    ("fr", "Il a écrit à Sophie TOLVANE.", "P Sophie TOLVANE"),
    ("fr", "Il quitte l'Agence régionale de santé.", "O Agence régionale de santé"),
    ("fr", "Il quitte la Commission européenne pour l'ONU.", "O Commission européenne; O ONU"),
    ("fr", "Il rachète le constructeur japonais Okrusha.", "O Okrusha"),
    ("fr", "Il habite Tolvane-sur-Orge, près de Saint-Okrush.", "L Tolvane-sur-Orge; L Saint-Okrush"),
    ("fr", "Les Français aiment le Festival de Cannes.", ""),
]
# A text, and the values of its dates, times and amounts.
VALUES = [
    ("es", "Llegó el martes, 20 de octubre de 1998.", "1998-10-20"),
    ("es", "Llegó el primero de mayo del 2001.", "2001-05-01"),
    ("es", "Llegó el tres de marzo.", "--03-03"),
    ("es", "Llegó el 20/10/2001.", "2001-10-20"),
    ("es", "Vive allí desde 1987.", "1987"),
    ("es", "Sale a las 20.30 horas.", "20:30:00"),
    ("es", "Sale a las cinco y media de la tarde.", "17:30:00"),
    ("es", "Sale a las doce de la noche.", "00:00:00"),
    ("es", "Costó 2,5 millones de euros.", "EUR 2500000"),
    ("es", "Costó 3.000 millones de pesetas.", "ESP 3000000000"),
    ("es", "Costó doscientos treinta y cinco dólares.", "USD 235"),
    ("es", "Costó mil euros.", "EUR 1000"),
    ("es", "Subió un 3,4 por ciento.", "3.4"),
    ("fr", "Il vient le mardi 20 octobre 1998.", "1998-10-20"),
    ("fr", "Il vient le 1er mai 2001.", "2001-05-01"),
    ("fr", "Il vient le quatorze juillet.", "--07-14"),
    ("fr", "Il y vit depuis 1987.", "1987"),
    ("fr", "Il part à 20h30.", "20:30:00"),
    ("fr", "Il part à 9 h 15.", "09:15:00"),
    ("fr", "Il part à cinq heures et demie du soir.", "17:30:00"),
    ("fr", "Il marche pendant deux heures.", ""),
    ("fr", "Cela coûte 2,5 millions d'euros.", "EUR 2500000"),
    ("fr", "Cela coûte 1 250,50 €.", "EUR 1250.5"),
    ("fr", "Cela coûte quatre-vingt-dix francs.", "FRF 90"),
    ("fr", "Cela coûte deux mille cinq cents dollars.", "USD 2500"),
    ("fr", "Il monte de 3,4 %.", "3.4"),
]
FEATURES = [
    (
        "es",
        "La presidenta Ana Ruiz Olmedilla cruzó el Ebro y llegó a Francia.",
        {
            "country": "FR",
            "given_name": "Ana",
            "loctype": "river",
            "position": "presidenta",
            "surname": "Ruiz Olmedilla",
        },
    ),
    (
        "fr",
        "La présidente Anne Tolvane a passé le Danube en Autriche.",
        {"country": "AT", "given_name": "Anne", "loctype": "river", "position": "présidente", "surname": "Tolvane"},
    ),
]

cascade = cache(clarkpy.Cascade.load)


def annotated(language, text):
    document = clarkpy.Document.parse(f"<p>{text}</p>")
    cascade(language).apply(document)
    assert "".join(document.xpath("//text()")) == text
    return document


@pytest.mark.parametrize(("language", "text", "expected"), NAMES)
def test_names(language, text, expected):
    names = annotated(language, text).xpath("//np[@type='PersNE' or @type='OrgNE' or @type='LocNE']")
    assert "; ".join(f"{name.get('type')[0]} {''.join(name.itertext())}" for name in names) == expected


@pytest.mark.parametrize(("language", "text", "expected"), VALUES)
def test_values(language, text, expected):
    assert " ".join(annotated(language, text).xpath("//@when | //measure/@quantity | //measure/@unit")) == expected


@pytest.mark.parametrize(("language", "text", "expected"), FEATURES)
def test_features(language, text, expected):
    assert {(f.get("name"), f.get("n")) for f in annotated(language, text).xpath("//f")} >= expected.items()

"""The Spanish cascade, on sentences of our own."""

import pytest
from lxml import etree

import clarkpy

# A text, and the names in it, each after the first letter of its type.
NAMES = [
    ("Lo dijo María del Carmen Ruiz Olmedilla en Londres.", "P María del Carmen Ruiz Olmedilla; L Londres"),
    ("Habló el señor Tolvane. Tolvane no volvió.", "P Tolvane; P Tolvane"),
    ("Ganó el ciclista italiano Brandolo Tessari.", "P Brandolo Tessari"),
    ("Cerró la Dirección General de Pesca y Ganadería.", "O Dirección General de Pesca y Ganadería"),
    ("Criticó al Gobierno de Pedro Olmedilla.", "O Gobierno; P Pedro Olmedilla"),
    ("Compró la empresa alemana Okrusha.", "O Okrusha"),
    ("Trabaja para Tolvane, S.A. desde ayer.", "O Tolvane, S.A."),
    ("El Sevilla jugó en Sevilla.", "O Sevilla; L Sevilla"),
    ("Nació en la localidad de Valdeokrusha del Monte.", "L Valdeokrusha del Monte"),
    ("Ganó el Premio Cervantes y la Copa de Europa.", ""),
    ("Es ministra de Educación y Cultura.", ""),
    ("Llegó a Santo Domingo con Julio Olmedilla.", "L Santo Domingo; P Julio Olmedilla"),
    ("EL PARO BAJA EN ESPAÑA", "L ESPAÑA"),
]
# A text, and the values of its dates, times and amounts.
VALUES = [
    ("Llegó el martes, 20 de octubre de 1998.", "1998-10-20"),
    ("Llegó el primero de mayo del 2001.", "2001-05-01"),
    ("Llegó el tres de marzo.", "--03-03"),
    ("Llegó el 20/10/2001.", "2001-10-20"),
    ("Vive allí desde 1987.", "1987"),
    ("Sale a las 20.30 horas.", "20:30:00"),
    ("Sale a las cinco y media de la tarde.", "17:30:00"),
    ("Sale a las doce de la noche.", "00:00:00"),
    ("Costó 2,5 millones de euros.", "EUR 2500000"),
    ("Costó 3.000 millones de pesetas.", "ESP 3000000000"),
    ("Costó doscientos treinta y cinco dólares.", "USD 235"),
    ("Costó mil euros.", "EUR 1000"),
    ("Subió un 3,4 por ciento.", "3.4"),
]


@pytest.fixture(scope="module")
def annotate(tmp_path_factory):
    cascade, path = clarkpy.Cascade.load("es"), tmp_path_factory.mktemp("es") / "text.xml"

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
    root = annotate("La presidenta Ana Ruiz Olmedilla cruzó el Ebro y llegó a Francia.")
    features = {(f.get("name"), f.get("n")) for f in root.iter("f")}
    assert features >= {
        ("position", "presidenta"),
        ("given_name", "Ana"),
        ("surname", "Ruiz Olmedilla"),
        ("loctype", "river"),
        ("country", "FR"),
    }

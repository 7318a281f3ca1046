import re
from functools import cache
from pathlib import Path

import pytest

import clarkpy
from clarkpy.wordlists import read_entries

ROOT = Path(__file__).parents[2]
cascade = cache(clarkpy.Cascade.load)

# The simple weak names of Arévalo and others.
PAPER = [
    ("el presidente de la Cámara de Comercio", "person masculine singular"),
    ("el presidente Bush", "person masculine singular"),
    ("el Museo de Arte Moderno", "entity masculine singular"),
    ("el juez Liaño", "person masculine singular"),
    ("el atleta Abel Antón", "person masculine singular"),
    ("el socialista Rodríguez Zapatero", "person masculine singular"),
    ("la ministra Celia Villalobos", "person feminine singular"),
    ("la ciudad asturiana de Gijón", "location feminine singular"),
    ("el trío norteamericano Hanson", "organization masculine singular"),
    ("los sindicatos USO y FSIE", "organization masculine plural"),
    ("El presidente de USA", "person masculine singular"),
    ("El presidente ruso", "person masculine singular"),
    ("El tenista", "person masculine singular"),
    ("el presidente de EEUU", "person masculine singular"),
    ("El alcalde de Barcelona", "person masculine singular"),
    ("El presidente del partido conservador Renovación Nacional, Alberto Cardemil", "person masculine singular"),
    ("el colegio", "entity masculine singular"),
]


def weak(xml, name="es"):
    cascade(name).apply(document := clarkpy.Document.parse(f"<p>{xml}</p>"))
    return [
        ("".join(np.itertext()), " ".join(np.xpath("fs/f[@name!='kind' and @name!='trigger']/@n")))
        for np in document.xpath("//np[@type='weak']")
    ]


@pytest.mark.parametrize(("text", "features"), PAPER)
def test_examples_of_the_paper(text, features):
    assert weak(f"{text}, según dicen.") == [(text, features)]


def test_apposition():
    assert weak("Abel Antón, campeón de Europa, ganó.") == [("campeón de Europa", "person")]


def test_tags_decide_where_there_are_any():
    assert weak('el tenista <w msd="aq0ms0">zurdo</w> ganó')[0][0] == "el tenista zurdo"
    assert weak('él <w msd="pp3fsa00">la</w> <w msd="vmip3s0">firma</w> en Madrid') == []


def test_the_phrase_of_an_editor_stays():
    assert weak('el <np type="weak">juez <np type="PersNE">Liaño</np></np>') == [("juez Liaño", "")]


def test_tei_is_restored_by_strip():
    xml = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p>Vino el juez Liaño.</p></body></text></TEI>'
    cascade("es").apply(document := clarkpy.Document.parse(xml))
    assert document.xpath("count(//phr[@subtype='weak'])") == document.xpath("count(//phr/persName)") == [1]
    document.strip()
    assert document.to_bytes() == xml.encode()


def test_related_names_as_in_the_manual(tmp_path):
    manual = (ROOT / "docs" / "mice.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"`(related\.\w+)`\n```\w*\n([^`]*)```", manual):
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert weak("Vino el burgomaestre de Berlín.") == []
    found = weak("Vino el burgomaestre de Berlín.", tmp_path / "related.toml")
    assert found == [("el burgomaestre de Berlín", "person masculine singular alcalde")]
    (tmp_path / "related.tsv").write_text("burgomaestre\talcade\n", encoding="utf-8")
    with pytest.raises(clarkpy.ClarkError, match='no list in "inherit" has "alcade"'):
        clarkpy.Cascade.load(tmp_path / "related.toml")


@pytest.mark.parametrize(("files", "least"), [("*-triggers.tsv", 1000), ("origin.txt", 500)])
def test_size_of_the_lists(files, least):
    paths = (ROOT / "grammars" / "es" / "weak").glob(files)
    assert len({entry.text for path in paths for entry in read_entries(path)}) >= least

import shutil

import pytest
from lxml import etree

import clarkpy

START = '[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "sentences"\n'
TEI = (
    '<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt><title/></titleStmt><publicationStmt>'
    "<p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc></teiHeader><text><body>{}</body></text></TEI>"
)


@pytest.fixture
def tag(write, toy_model, tmp_path):
    """Run a cascade whose `tags` stage has these options, and check that `strip` undoes it."""
    shutil.copy(toy_model, tmp_path / "toy.model")

    def tag(xml, options=""):
        cascade = write("c.toml", f'{START}[[stage]]\nkind = "tags"\nmodel = "toy.model"\n{options}')
        document = clarkpy.Document.parse(xml)
        clarkpy.Cascade.load(cascade).apply(document)
        stripped = clarkpy.Document.parse(str(document))
        stripped.strip()
        assert str(stripped) == xml
        return document

    return tag


def values(document, attribute):
    return [word.get(attribute) for word in document.xpath("//w")]


def test_words_get_tags_and_lemmas(tag):
    document = tag("<p>The cook <hi>walks</hi> the dogs.</p>")
    assert values(document, "msd") == ["DT", "NN", "VZ", "DT", "NS"]
    assert values(document, "lemma") == ["the", "cook", "walk", "the", "dog"]
    assert not document.xpath("//pc/@msd | //@cert | //@aa")


def test_tags_and_lemmas_that_are_there_stay(tag):
    document = tag('<s><w pos="Q">Anna</w> <w lemma="own">walks</w> <w>Boris</w> <w>.</w></s>')
    assert values(document, "msd") == [None, "VZ", "NP", None]
    assert values(document, "lemma") == [None, "own", "Boris", None]


def test_a_choice_stays_within_the_rivals_of_the_document(tag):
    document = tag('<s><w aa="Y;Z">Anna</w> <w aa="NS;VZ">walks</w> <w>the</w> <w aa="NN;Z">walks</w></s>')
    assert values(document, "msd") == ["Y", "VZ", "DT", "NN"]


def test_rivals_and_certainty(tag):
    word = tag("<p>Anna walks the dog.</p>", "rivals = true\ncert = true").xpath("//w")[1]
    assert word.get("msd") == "VZ"
    assert word.get("aa").startswith("VZ;") and "NS" in word.get("aa").split(";")
    assert 0.5 < float(word.get("cert")) <= 1


@pytest.mark.parametrize("frame", ["{}", TEI], ids=["plain", "tei"])
def test_grammars_see_rivals_that_were_saved(tag, annotate, frame):
    document = tag(frame.format("<p>Anna walks Boris.</p>"), "choose = false")
    assert values(document, "msd") == [None] * 3
    assert "<x><w" in annotate(str(document), '@value tag\n<x>\\w</x> -> <"NP">, <"NS">, <"NP">')


def test_rivals_and_certainty_are_valid_tei(tag, tei_all):
    document = tag(TEI.format("<p>Anna walks the dog.</p>"), "rivals = true\ncert = true")
    tei_all.assertValid(etree.fromstring(document.to_bytes()))


def test_a_missing_model_is_an_error_unless_it_is_optional(write):
    stage = START + '[[stage]]\nkind = "tags"\nmodel = "gone.model"\n'
    with pytest.raises(clarkpy.ClarkError, match="there is no file"):
        clarkpy.Cascade.load(write("c.toml", stage))
    stages = '[[stage]]\nkind = "{}"\nmodel = "gone.model"\noptional = true\n'
    with pytest.warns(clarkpy.ClarkWarning, match="the model is missing") as caught:
        cascade = clarkpy.Cascade.load(
            write("c.toml", 'extends = "bg"\n' + "".join(map(stages.format, ["classify", "tags"])))
        )
    cascade.apply(document := clarkpy.Document.parse("<p>Вчера дойде г-н Иван Петров.</p>"))
    assert len(caught) == 1
    assert not document.xpath("//@msd")
    assert ["".join(name.itertext()) for name in document.xpath("//np[@type='PersNE']")] == ["Иван Петров"]


def classes(cascade, text):
    document = clarkpy.Document.parse(f"<text>{text}</text>")
    cascade.apply(document, until="classify")
    found = document.xpath("//fs[@type='lookup']")
    return {fs.getnext().text: fs[1].get("n") for fs in found}


def test_classes_from_the_document_alone(write):
    cascade = clarkpy.Cascade.load(write("c.toml", START + '[[stage]]\nkind = "classify"'))
    text = "<p>Rose met Smith at NATO. Nobody saw a rose. He said: “Go to Rose”.</p><p>SMITH IS ANGRY</p>"
    assert classes(cascade, text) == {
        "Rose": "common-word proper-name",
        "Smith": "proper-name",
        "SMITH": "proper-name",
        "NATO": "abbreviation",
    }


def test_classes_from_the_bulgarian_model(bg):
    assert classes(bg, "<p>Вчера валя.</p><p>Пловдив спи.</p><p>НАТО РЕШАВА</p>") == {
        "Вчера": "common-word",
        "Пловдив": "proper-name",
        "НАТО": "abbreviation proper-name",
        "РЕШАВА": "common-word",
    }


@pytest.mark.parametrize(
    ("text", "tags", "lemmas"),
    [
        ("Майка ѝ купи „Труд“.", "Ncfsi Psot--3--f Vpptf-o3s Ncmsi|Npmsi", "майка неин купя труд|Труд"),
        ("ПРАВИТЕЛСТВОТО ПОДАДЕ ОСТАВКА", "Ncnsd Vpptf-o3s Ncfsi", "правителство подам оставка"),
        ("Дадоха 25 лв. през 2019 г.", "Vpptf-o3p Mc-pi Ncmt R Mofsi Ncfsi", "дам 25 лев през 2019 година"),
        ("Блогърите живеят в Пловдив.", "Ncmpd Vpitf-r3p|Vpiif-r3p R Npmsi", "блогър живея в Пловдив"),
    ],
)
def test_bulgarian(bg, text, tags, lemmas):
    bg.apply(document := clarkpy.Document.parse(f"<p>{text}</p>"), until="tags")
    for attribute, expected in (("msd", tags), ("lemma", lemmas)):
        for found, allowed in zip(values(document, attribute), expected.split(), strict=True):
            assert found in allowed.split("|")

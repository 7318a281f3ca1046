"""Polish readings, guesses, phrases in other cases, and the lemmas of names."""

import re
from pathlib import Path

import pytest

import clarkpy
from clarkpy.document.items import WORD, Token
from clarkpy.files import bundled
from clarkpy.stages.morphology.stage import MorphologyStage

RULES = bundled("grammars") / "pl" / "morphology" / "morfeusz2.toml"
CASES = ("nom", "gen", "dat", "acc", "instr", "loc")


@pytest.fixture(scope="module")
def inflector():
    return MorphologyStage("morfeusz2").inflector


def tokens(text):
    found = []
    for word in re.finditer(r"(\w+|\S)(\s?)", text):
        found.append(Token(word[1], word[1], WORD, "", *word.span(1), None))
        found[-1].space = bool(word[2])
    return found


@pytest.mark.parametrize(
    ("sem", "written", "nominative"),
    [
        ("", "Banku Handlowego", "Bank Handlowy"),
        ("", "Banku Handlowego S.A.", "Bank Handlowy S.A."),
        ("", "Banku Przemysłowo-Handlowego", "Bank Przemysłowo-Handlowy"),
        ("", "Justynie Kowalskiej", "Justyna Kowalska"),
        ("", "Justynie Marii", "Justyna Maria"),
        ("", "Justynie", "Justyna"),
        ("", "Kowalskiej", "Kowalska"),
        ("", "Indykpol", "Indykpol"),
        ("", "Prezes", "Prezes"),
        ("", "lutego", "luty"),
        ("place", "Łodzi", "Łódź"),
        ("", "2008", "2008"),
        ("person", "pani prezes", "pani prezes"),
        ("person", "panu profesorowi", "pan profesor"),
        ("person", "Marią Skłodowską-Curie", "Maria Skłodowska-Curie"),
        ("person", "Ursuli von der Leyen", "Ursula von der Leyen"),
        ("person", "Jana Pawła II", "Jan Paweł II"),
        ("person", "J. K. Brzdąkalskiego", "J. K. Brzdąkalski"),
        ("person", "Johnem McCainem", "John McCain"),
        ("person", "Johna Kennedy’ego", "John Kennedy"),
        ("person", "Michaelowi Gove'owi", "Michael Gove"),
        ("person", "Theresy May", "Theresa May"),
        ("person", "Olega Hrycenki", "Oleg Hrycenko"),
        ("person", "Borisa Johnsona", "Boris Johnson"),
        ("person", "Jeana-Claude'a Junckera", "Jean-Claude Juncker"),
        ("person", "Aleksandra Kwaśniewskiego", "Aleksander Kwaśniewski"),
        ("person", "Aleksandra Kwaśniewska", "Aleksandra Kwaśniewska"),
        ("person", "Lecha Wałęsy", "Lech Wałęsa"),
        ("person", "Markiem Nowakiem", "Marek Nowak"),
        ("organization", "Ministerstwie Spraw Zagranicznych", "Ministerstwo Spraw Zagranicznych"),
        ("organization", "Uniwersytetu Adama Mickiewicza", "Uniwersytet Adama Mickiewicza"),
        ("organization", "Instytutu Wolnego Rynku", "Instytut Wolnego Rynku"),
        ("organization", "Sądu Najwyższego Izraela", "Sąd Najwyższy Izraela"),
        ("organization", "Sądem Okręgowym w Gdańsku", "Sąd Okręgowy w Gdańsku"),
        ("organization", "Prawa i Sprawiedliwości", "Prawo i Sprawiedliwość"),
        ("organization", "Urzędu Ochrony Konkurencji i Konsumentów", "Urząd Ochrony Konkurencji i Konsumentów"),
        ("organization", "Polskich Kolei Państwowych", "Polskie Koleje Państwowe"),
        ("organization", "Polskiego Radia", "Polskie Radio"),
        ("organization", "Radzie Ministrów", "Rada Ministrów"),
        ("organization", "„Gazety Wyborczej”", "„Gazeta Wyborcza”"),
        ("organization", "KOMISJI EUROPEJSKIEJ", "KOMISJA EUROPEJSKA"),
        ("organization", "Deutsche Banku", "Deutsche Bank"),
        ("organization", "New York Timesa", "New York Times"),
        ("organization", "Bank of America", "Bank of America"),
        ("organization", "General Motors", "General Motors"),
        ("organization", "Royal Society", "Royal Society"),
        ("organization", "Zorbexowi", "Zorbex"),
        ("organization", "Mitsubishi", "Mitsubishi"),
        ("organization", "ZUS-u", "ZUS"),
        ("organization", "PiS-em", "PiS"),
        ("organization", "PAP", "PAP"),
        ("organization", "PO", "PO"),
        ("place", "Polski", "Polska"),
        ("place", "Włoch", "Włochy"),
        ("place", "Niemiec", "Niemcy"),
        ("place", "Zakopanem", "Zakopane"),
        ("place", "Wielkiej Brytanii", "Wielka Brytania"),
        ("place", "Nowym Jorku", "Nowy Jork"),
        ("place", "Bielsku-Białej", "Bielsko-Biała"),
        ("place", "Bośni i Hercegowiny", "Bośnia i Hercegowina"),
        ("place", "Stanach Zjednoczonych", "Stany Zjednoczone"),
        ("place", "rzeki Wisły", "rzeka Wisła"),
        ("place", "Frankfurcie nad Menem", "Frankfurt nad Menem"),
        ("place", "Los Angeles", "Los Angeles"),
        ("place", "Sri Lanki", "Sri Lanka"),
    ],
)
def test_a_phrase_goes_into_the_nominative(inflector, sem, written, nominative):
    assert inflector.inflect(tokens(written), "nom", sem=sem) == nominative


@pytest.mark.parametrize(
    "forms",
    [
        "Bank Handlowy, Banku Handlowego, Bankowi Handlowemu, Bank Handlowy, Bankiem Handlowym, Banku Handlowym",
        "Anna Nowak, Anny Nowak, Annie Nowak, Annę Nowak, Anną Nowak, Annie Nowak",
        "Rada Europy, Rady Europy, Radzie Europy, Radę Europy, Radą Europy, Radzie Europy",
        "Jan Zorbert, Jana Zorberta, Janowi Zorbertowi, Jana Zorberta, Janem Zorbertem, Janie Zorbercie",
    ],
)
def test_a_phrase_goes_from_every_case_into_every_other(inflector, forms):
    table = dict(zip(CASES, forms.split(", "), strict=True))
    for known, written in table.items():
        assert {case: inflector.inflect(tokens(written), case, known_case=known) for case in CASES} == table


@pytest.mark.parametrize(
    ("before", "name", "case"),
    [("w", "Hiszpanii", "loc"), ("do", "Hiszpanii", "gen"), ("dzięki", "Hiszpanii", "dat"), ("z", "Anną", "instr"),
     ("stolica", "Peru", "gen"), ("prezesowi", "Annie", "dat"), ("w", "2008", "")],
)  # fmt: skip
def test_the_word_before_decides_the_case(inflector, before, name, case):
    assert inflector.case_of(tokens(name), tokens(before)[0]) == case


@pytest.mark.parametrize("text", ["", "-", "Ω\ufffd", "東京", "A" * 500, "Aa " * 300, "İİİ", "a:b", "X-"])
def test_odd_text_stays_as_it_is(inflector, text):
    assert inflector.inflect(tokens(text), "nom") == text.strip()


CASCADE = """
[[stage]]
kind = "tokens"
[[stage]]
kind = "sentences"
[[stage]]
kind = "morphology"
analyser = "morfeusz2"
{options}
[[stage]]
kind = "grammar"
file = "names.clark"
[[stage]]
kind = "lemmas"
"""
NAMES = r"""
@value form
<np type="PersNE">\w</np> -> "Zorb#" | "Justynie", "Kowalskiej"
<np type="OrgNE" lemma="Own">\w</np> -> "Banku"
"""


@pytest.fixture
def annotate(tmp_path):
    def run(body, options="", stop=None, resume=False, cascade=CASCADE):
        (tmp_path / "c.toml").write_text(cascade.format(options=options), "utf-8")
        (tmp_path / "names.clark").write_text(NAMES, "utf-8")
        (file := tmp_path / "in.xml").write_text(f"<text><p>{body}</p></text>", "utf-8")
        loaded, document = clarkpy.Cascade.load(tmp_path / "c.toml"), clarkpy.load(file)
        loaded.apply(document, until=stop)
        document.save(file)
        if resume:
            loaded.apply(document := clarkpy.load(file), start=resume)
            document.save(file)
        return clarkpy.load(file), file.read_text("utf-8")

    return run


def readings(document):
    found = document.xpath("//fs[f[@name='classes']/@n='morph']")
    return {" ".join(f"{f.get('name')}={f.get('n')}" for f in fs[2:]) for fs in found}


def test_each_value_of_a_tag_is_a_reading(annotate):
    assert readings(annotate("Krakowem lepszą", stop="morphology")[0]) >= {
        "base=Kraków pos=subst case=instr num=sg gen=m3 sem=place",
        "base=dobry pos=adj case=acc num=sg gen=f deg=com",
        "base=dobry pos=adj case=instr num=sg gen=f deg=com",
    }


def test_a_verb_has_its_person_and_an_unknown_name_its_guesses(annotate):
    found = readings(annotate("czytałem Zorbertem xqzt", stop="morphology")[0])
    assert "base=czytać pos=praet num=sg gen=m1 per=pri" in found
    assert {"base=Zorbert pos=subst case=instr num=sg gen=m1", "base=xqzt pos=ign"} <= found


def test_a_name_gets_its_case_and_lemma_and_the_readings_go(annotate):
    document, written = annotate("Podała rękę Justynie Kowalskiej w Banku.")
    assert document.xpath("//np/@lemma") == ["Justyna Kowalska", "Own"]
    assert document.xpath("//np/fs/f[@name='case']/@n") == ["dat", "loc"]
    assert "lookup" not in written


def test_an_editors_name_is_left_alone(annotate):
    assert annotate('W <np type="LocNE">Krakowie</np>.')[0].xpath("//np/@lemma | //fs") == []


@pytest.mark.parametrize(("other", "lemma"), [("Zorbin śpi.", "Zorbin"), ("Idę z Zorbiną.", "Zorbina")])
def test_the_rest_of_the_document_decides_a_guess(annotate, other, lemma):
    assert annotate(f"Oto Zorbina. {other}")[0].xpath("//np/@lemma") == [lemma, lemma]


def test_a_list_of_nominatives_decides_a_guess(annotate, tmp_path):
    (tmp_path / "own.txt").write_text("Zorbina\n", "utf-8")
    assert annotate("Dom Zorbina.")[0].xpath("//np/@lemma") == ["Zorbin"]
    assert annotate("Dom Zorbina.", 'nominatives = "own.txt"')[0].xpath("//np/@lemma") == ["Zorbina"]


@pytest.mark.parametrize(("stop", "resume"), [("morphology", "names"), ("names", "lemmas")])
def test_stopping_and_going_on_changes_nothing(annotate, stop, resume):
    body = "Oto Zorbina. Idę z <hi>Zorbiną</hi> ku Justynie Kowalskiej."
    assert annotate(body, stop=stop, resume=resume)[1] == annotate(body)[1]


def test_lemmas_need_a_morphology(annotate):
    with pytest.raises(clarkpy.ClarkError, match="needs a morphology"):
        annotate("Tak.", cascade='[[stage]]\nkind = "lemmas"')


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"0 a owi a em ie ie"', '"0 a owi"', "3 endings for 7 cases"),
        ('stem = "[kgq]"', 'stem = "[kgq"', "bad regular expression"),
        ('gen = ["m3"]', 'gen = ["m4"]', '"gen" cannot be "m4"'),
        ("dat = 1.2", "dative = 1.2", 'unknown option "dative"'),
    ],
)
def test_a_fault_in_the_rules_is_shown_at_its_line(annotate, tmp_path, old, new, message):
    text = re.sub(r"(?s)\nnominatives = \[.*?\]", "", RULES.read_text("utf-8"))
    (tmp_path / "own.toml").write_text(text.replace(old, new, 1), "utf-8")
    with pytest.raises(clarkpy.ClarkError, match=message) as raised:
        annotate("Tak.", 'rules = "own.toml"')
    assert f"own.toml:{text[: text.index(old)].count(chr(10)) + 1}:" in str(raised.value)


def test_stages_share_their_analyses_only_under_the_same_rules(tmp_path):
    first = MorphologyStage("morfeusz2")
    (tmp_path / "names.txt").write_text("Zgrzypiec", "utf-8")
    assert MorphologyStage("morfeusz2").inflector is first.inflector
    assert MorphologyStage("morfeusz2", nominatives=[tmp_path / "names.txt"]).inflector is not first.inflector


def test_the_manuals_example_runs(run_manual, tmp_path):
    run_manual((Path(__file__).parents[2] / "docs" / "morphology.md").read_text("utf-8"))
    assert 'lemma="Bank Handlowy"' in (tmp_path / "out.xml").read_text("utf-8")

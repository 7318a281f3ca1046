"""The examples of Graliński et al., "An Environment for Named Entity Recognition and Translation"."""

import pytest

import clarkpy

pytest.importorskip("morfeusz2")

DEFINITIONS = """
@morphology morfeusz2
@lexicon words.tsv
UpperPL=[A-ZĄĆĘŁŃÓŚŹŻ]
LowerPL=[a-ząćęłńóśźż]
ProperPL={UpperPL}{LowerPL}*
FirstNamePL
=<{ProperPL}; sem=first_name>
PersonPL={FirstNamePL}+ <{ProperPL}>
MonthPL=luty|czerwiec|lipiec
NUM=[0-9]+
"""
LEXICON = "prezes\tchairperson\nluty\tFebruary\nczerwiec\tJune\nlipiec\tJuly\n"
# The paper leaves these lists open, and its ProperPL fits neither PKO nor Przemysłowo-Handlowy.
COMPANIES = r"""
CORP_AFFIX=wiceprezes|prezes|akcjonariusz|
zarząd|zwyczajny|walny|zgromadzenie
CORP_NAME=<{UpperPL}[\w-]*; base!~{CORP_AFFIX}>+
CORP_SUFFIX=S.A.|SA
"""
LADY = r"""Match: <base~pani> <{ProperPL}>
{FirstNamePL}+ <{ProperPL}>
Action: prepend(Mrs. \3:nom \4:nom, \2:t;
    sem=person)"""
COPIED = "Match: <{ProperPL}>+ <S.A.>\nAction: prepend(\\1 \\2)"
COMPANY = COMPANIES + "Match: {CORP_NAME} <{CORP_SUFFIX}>\nAction: prepend(\\1:nom \\2; sem=organization)"
IN_CITY = r"""Match: {CORP_NAME} <w> <sem=city> <{CORP_SUFFIX}>
Action: prepend(\1:nom w \3 \4; sem=organization)"""
ACT = r"""Match: <Art\.> <{NUM}> <ust\.>
<{NUM}> <pkt> <{NUM}> <[Uu]stawy> <z>
<dnia> <[0-9]{1,2}>
<base~{MonthPL}> <[0-9]{4}>
Action: prepend(Art. \2.\4.\6 of
the Act of \10 \11:t \12; sem=document)"""
CASCADE = """
[[stage]]
kind = "morphology"
analyser = "morfeusz2"
[[stage]]
kind = "gazetteer"
files = ["city.txt"]
[[stage]]
kind = "grammar"
file = "g.nert"
"""


def annotated(folder, rules, text, in_cascade=False):
    files = {"words.tsv": LEXICON, "g.nert": DEFINITIONS + rules, "c.toml": CASCADE, "city.txt": "Krakowie"}
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8")
    document = clarkpy.Document.parse(f"<text><s>{text}</s></text>")
    (clarkpy.Cascade.load(folder / "c.toml") if in_cascade else clarkpy.Grammar.load(folder / "g.nert")).apply(document)
    return document


@pytest.mark.parametrize(
    ("rules", "text", "translation"),
    [
        (LADY, "Podała rękę [Pani Prezes Justynie Kowalskiej].", "Mrs. Justyna Kowalska, Chairperson"),
        (LADY, "[pani Prezes Justynie Kowalskiej]", "Mrs. Justyna Kowalska, Chairperson"),
        (LADY, "[pani Prezes Justynie Marii Kowalskiej]", "Mrs. Justyna Maria Kowalska, Chairperson"),
        ("Match: {PersonPL}\nAction: prepend(\\1:nom)", "rękę [Justynie Kowalskiej]", "Justyna Kowalska"),
        ("Match: <[0-9]{4}r>\nAction: prepend(\\1:s[-1])", "[2008r]", "2008"),
        (COPIED, "[Indykpol S.A.]", "Indykpol S.A."),
        (COPIED, "[Bank Handlowy S.A.]", "Bank Handlowy S.A."),
        (COPIED.replace("\\1", "\\1:nom"), "akcje [Banku Handlowego S.A.]", "Bank Handlowy S.A."),
        (COMPANY, "Wiceprezes Zarządu [Banku PKO SA];", "Bank PKO SA"),
        (COMPANY, "Zwyczajnego Walnego Zgromadzenia Akcjonariuszy [INDYKPOL S.A.],", "INDYKPOL S.A."),
        (COMPANIES + IN_CITY, "[Bank Przemysłowo-Handlowy w Krakowie SA].", "Bank Przemysłowo-Handlowy w Krakowie SA"),
        (
            "Match: <1> <base~kwartał> <[0-9]{4}r\\.>\nAction: prepend(1st quarter of \\3:s[-2];\nsem=time_period)",
            "[1 kwartale 2008r.]",
            "1st quarter of 2008",
        ),
        (
            "Match: <4> <kw> <[0-9]{4}>\nAction: prepend(4th quarter of \\3;\nsem=time period)",
            "[4 kw 2010]",
            "4th quarter of 2010",
        ),
        (
            "Match: <base~{MonthPL}> <[0-9]{4}r\\.>\nAction: prepend(\\1:t \\2:s[-2]; sem=month)",
            "[lutego 1986r.]",
            "February 1986",
        ),
        (
            "Match: <[0-9]{1,2}> <base~{MonthPL}>\n<[0-9]{4}><r\\.>\nAction: prepend(\\2:t \\1, \\3; sem=date)",
            "[1 czerwca 2007 r.]",
            "June 1, 2007",
        ),
        (
            ACT,
            "Podstawa prawna: [Art. 56 ust. 1 pkt 1 Ustawy z dnia 29 lipca 2005]",
            "Art. 56.1.1 of the Act of 29 July 2005",
        ),
        (
            "AFFIX=<base~(prezes|akcjonariusz|zarząd)>\n" + COMPANY.replace("Match:", "Left: <{AFFIX}>\nMatch:"),
            "Zarząd [Citronex S.A.]",
            "Citronex S.A.",
        ),
    ],
)
@pytest.mark.parametrize("in_cascade", [False, True])
def test_translation(tmp_path, rules, text, translation, in_cascade):
    if "sem=city" in rules and not in_cascade:
        rules = rules.replace("sem=city", "sem=place")  # The dictionary does not tell cities from other places.
    document = annotated(tmp_path, rules, text.replace("[", "").replace("]", ""), in_cascade)
    (fs,) = document.xpath("//fs[not(ancestor::fs)]")
    assert "".join(fs.getparent().itertext()) == text[text.index("[") + 1 : text.index("]")]
    assert fs.find("f[@name='translation1']/fs[@type='sure']/f").get("n") == translation


def test_a_person_has_a_case_and_a_nominative(tmp_path):
    rules = LADY + ", prepend(\\3..4:nom; 3; 4; sem=person, gen=@3)"
    weak, name = annotated(tmp_path, rules, "Podała rękę Pani Prezes Justynie Kowalskiej.").xpath("//np")
    assert dict(weak.attrib) == {"type": "weak", "lemma": "Pani Prezes Justyna Kowalska"}
    assert dict(name.attrib) == {"type": "PersNE", "lemma": "Justyna Kowalska"}
    assert {f.get("name"): f.get("n") for f in name.findall("fs/f[@n]")} == {"sem": "person", "case": "dat", "gen": "f"}


def test_the_six_cases(tmp_path):
    action = " / ".join(f"\\1:{case}" for case in ("nom", "gen", "dat", "acc", "instr", "loc"))
    document = annotated(tmp_path, f"Match: <{{ProperPL}}>+\nAction: append({action})", "z Bankiem Handlowym")
    assert document.xpath("//f[@name='text']")[0].get("n").split(" / ") == [
        "Bank Handlowy",
        "Banku Handlowego",
        "Bankowi Handlowemu",
        "Bank Handlowy",
        "Bankiem Handlowym",
        "Banku Handlowym",
    ]


@pytest.mark.parametrize(
    ("conditions", "word"),
    [("deg=com", "większy"), ("per=pri", "mam"), ("pos=subst; gen=m3; num=pl; case=instr", "domami")],
)
def test_conditions_on_real_readings(tmp_path, conditions, word):
    document = annotated(tmp_path, f"Match: <{conditions}>\nAction: append(\\1)", "mam większy kłopot z domami")
    assert document.xpath("//np/text()") == [word]

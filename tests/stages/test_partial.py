import re

import pytest

import clarkpy

PARTIAL = '[[stage]]\nkind = "partial"\n'
ID = "{http://www.w3.org/XML/1998/namespace}id"


def marked_up(case):
    return (
        "<text><p>"
        + re.sub(r"\[(\w+) (.*?)\]", r'<np type="\1NE">\2</np>', case).replace("|", "</p><p>")
        + "</p></text>"
    )


def new_names(document):
    return [(name.get("type"), "".join(name.itertext())) for name in document.xpath("//np[@corresp]")]


@pytest.mark.parametrize(
    ("options", "case", "expected"),
    [
        ("", "Then Lee left.|[Pers Ann Lee] saw LEE and a lee.", [("PersNE", "Lee"), ("PersNE", "LEE")]),
        ("", "[Org Red Cross] and Red Cross, not Cross", [("OrgNE", "Red Cross")]),
        ("parts = ['OrgNE']", "[Org Red Cross] and Cross", [("OrgNE", "Cross")]),
        ("", "[Pers Jack London] in [Loc London] and London", [("LocNE", "London")]),
        ("", "[Pers Ann Brown] has brown eyes.|Brown bread is good.", []),
        ("", "[Pers J. van Dam] and a van and J. too", []),
        ("endings = ['s']", "[Pers Ann Lee] and the Lees", [("PersNE", "Lees")]),
    ],
)
def test_mentions(options, case, expected, run):
    assert new_names(run(PARTIAL + options, marked_up(case))) == expected


def test_a_mention_points_at_the_name_last_used(run):
    document = run(PARTIAL, marked_up("[Pers Ann Lee] came, and Lee sat.|[Pers Bob Lee] came, and Lee stood."))
    targets = document.xpath("for $m in //np[@corresp] return string(//np[concat('#', @xml:id) = $m/@corresp])")
    assert targets == ["Ann Lee", "Bob Lee"]


def test_an_untyped_name_is_typed_inside_a_phrase_too(run, write):
    write("a.clark", r'<np type="NE">\w</np> -> "Lee"')
    write("b.clark", r'<np type="weak">\w</np> -> "judge", <"NE">')
    stages = "".join(f'[[stage]]\nkind = "grammar"\nfile = "{name}.clark"\n' for name in "ab")
    document = run(stages + PARTIAL, marked_up("[Pers Ann Lee] is judge Lee, or Lee."))
    assert document.xpath("//np/string(@type)") == ["PersNE", "weak", "PersNE", "PersNE"]


def test_evidence_stays_in_its_document(run):
    texts = ("<persName>Ann Lee</persName> and Lee", "only Lee")
    body = "".join(f"<TEI><text><body><p>{text}</p></body></text></TEI>" for text in texts)
    document = run(PARTIAL, f'<teiCorpus xmlns="http://www.tei-c.org/ns/1.0">{body}</teiCorpus>')
    assert document.xpath("//TEI/count(.//persName)") == [2, 0]


OPTIONS = """small-words = ["of", "and"]
identifiers = ["identifiers.txt"]
legal-forms = ["forms.txt"]
"""


@pytest.fixture
def settle(run, write):
    """In a case, [Org …] is an editor's name, {Org …} a rule's, {Org? …} a guess and {? …} an untyped name."""

    def settle(case, options=""):
        write("identifiers.txt", "bank")
        write("forms.txt", "Ltd")
        rules = [r'<np type="NE">\w</np> -> "nothing"']
        for number, (kind, doubt, words) in enumerate(re.findall(r"\{(\w*)(\??) (.*?)\}", case)):
            body = ", ".join(f'"{word}"' for word in words.split())
            cert = ' cert="low"' if kind and doubt else ""
            rules.append(rf'<np type="{kind}NE"{cert}>\w</np> -> "x{number}" : {body} :')
        numbers = iter(range(99))
        text = re.sub(r"\{\w*\?? (.*?)\}", lambda found: f"x{next(numbers)} {found[1]}", case)
        write("a.clark", "\n".join(rules))
        stages = '[[stage]]\nkind = "grammar"\nfile = "a.clark"\n' + PARTIAL + OPTIONS + options
        document = run(stages, marked_up(text))
        targets = {"#" + found.get(ID): "".join(found.itertext()) for found in document.xpath("//*[@xml:id]")}
        return [
            name.get("type")[:-2]
            + "?" * (name.get("cert") == "low")
            + " "
            + "".join(name.itertext())
            + (" > " + targets[name.get("corresp")] if name.get("corresp") else "")
            for name in document.xpath("//np")
        ]

    return settle


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("{Pers Ann Lee} and {Loc? Lee}", ["Pers Ann Lee", "Pers Lee > Ann Lee"]),
        ("{Pers Ann Lee} and {Pers Lee}", ["Pers Ann Lee", "Pers Lee > Ann Lee"]),
        ("{Pers Ann Lee} in {Loc Lee}", ["Pers Ann Lee", "Loc Lee"]),
        ("{Pers? Ann Lee} and {? Lee}", ["Pers? Ann Lee", "Pers? Lee > Ann Lee"]),
        ("{Pers Ann May Lee} or Ann Lee", ["Pers Ann May Lee", "Pers Ann Lee > Ann May Lee"]),
        ("{Loc Ax} {Org Ax} {Org Ax} {? Ax}", ["Loc Ax", "Org Ax", "Org Ax", "Org Ax > Ax"]),
        ("[Loc Ax] {Org Ax} {Org Ax} {? Ax}", ["Loc Ax", "Org Ax", "Org Ax", "Loc Ax > Ax"]),
        ("{Org Bank Ax Ltd} or Ax", ["Org Bank Ax Ltd", "Org Ax > Bank Ax Ltd"]),
        ("{Org Port of Ax}, Port of {Loc Bx}", ["Org Port of Ax", "Loc Bx"]),
        ("the Bureau of Mines (BM), or BM", ["Org Bureau of Mines", *["Org BM > Bureau of Mines"] * 2]),
        ("the BOM (Bureau of Mines)", ["Org BOM > Bureau of Mines", "Org Bureau of Mines"]),
        ("{Pers? Red Sea} (RS)", ["Org Red Sea", "Org RS > Red Sea"]),
        ("{Loc Red Sea}|{Org? RS}", ["Loc Red Sea", "Loc RS > Red Sea"]),
        ("{Pers? Big Isle} is an isle, the Isle", ["Pers? Big Isle"]),
        ("{Pers Ann Lee} and AL", ["Pers Ann Lee"]),
        ("net income (NI), and {Org? NI}", []),
        ("{Org Office of tax} and duty|OTD", ["Org Office of tax and duty", "Org OTD > Office of tax and duty"]),
        ("{Org Office of tax} and duty|OT", ["Org Office of tax", "Org OT > Office of tax"]),
        ("{Org Irish Trust} knows it|STOP IT NOW", ["Org Irish Trust"]),
        ('{Pers Ann Brown} is brown, and said: "Brown is nice"', ["Pers Ann Brown"]),
    ],
)
def test_evidence(case, expected, settle):
    assert settle(case) == expected


@pytest.mark.parametrize(
    ("options", "case", "expected"),
    [
        ("endings = ['ият>и', 'ия>и']", "{Org Горският съюз} и Горския съюз", "Org Горския съюз > Горският съюз"),
        ("endings = ['ou', 'é', 'u', 'y']", "{Org Lesnou radu} a Lesné rady", "Org Lesné rady > Lesnou radu"),
        ("endings = ['а']\ninflected = ['OrgNE']", "{Pers Иван Петров} и Петрова", "Pers Иван Петров"),
    ],
)
def test_endings_on_both_sides(options, case, expected, settle):
    assert settle(case, options)[-1] == expected


def test_bulgarian_acronym_over_a_coordination(bg):
    name = "Института по криминалистика и криминология"
    document = clarkpy.Document.parse(f"<p>Той работи в {name} (ИКК). Днес ИКК мълчи.</p>")
    bg.apply(document)
    assert document.xpath("//np[@type='OrgNE']/string()") == [name, "ИКК", "ИКК"]
    assert document.xpath("//np[concat('#', @xml:id) = //np[. = 'ИКК']/@corresp]/string()") == [name]

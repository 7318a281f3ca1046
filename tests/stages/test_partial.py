import re

import pytest

PARTIAL = '[[stage]]\nkind = "partial"\n'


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

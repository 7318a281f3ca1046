import json

import pytest

OLD = r"""@rule city
<np type="LocNE">\w</np> -> "Sofia" | "Varna" | "York" | "Levski"
"""
NEW = r"""@rule city
<np type="LocNE">\w</np> -> "Sofia" | "Ruse" | "New", "York"
@rule club
<np type="OrgNE">\w</np> -> "Levski"
"""
TEXT = "<text>\n<p>Sofia, Varna and Ruse.</p>\n<p>Levski plays in New York.</p>\n</text>"
GOLD = (
    '<text><p><np type="LocNE">Sofia</np>, <np type="LocNE">Varna</np> and <np type="LocNE">Ruse</np>.</p>'
    '<p><np type="OrgNE">Levski</np> plays in <np type="LocNE">New York</np>.</p></text>'
)
CHANGES = {("city", "lost", "Varna"), ("city", "added", "Ruse"), ("city", "resized", "New York")}
CHANGES |= {("club", "retyped", "Levski")}


@pytest.fixture(autouse=True)
def project(write):
    for name, text in (("old.clark", OLD), ("new.clark", NEW), ("text.xml", TEXT), ("gold.xml", GOLD)):
        write(name, text)


def changes(done, key="kind"):
    rules = json.loads(done.out)["rules"]
    return {(rule["rule"], change[key], change["passage"]["text"]) for rule in rules for change in rule["changes"]}


def test_two_grammars(run):
    assert changes(run("diff", "old.clark", "new.clark", "text.xml", "--json")) == CHANGES
    out = run("diff", "old.clark", "new.clark", "text.xml").out
    assert "club (1)\n  retyped LOC → ORG, was by city  (text.xml:3)\n" in out
    assert "[Levski] plays in New York." in out
    assert "resized LOC [York] → [New York]" in out
    assert out.endswith("4 changes. Phrases: 4 old, 4 new.\n")


def test_two_versions_give_what_their_grammars_give(run):
    for name in ("old", "new"):
        run("annotate", "text.xml", "-g", f"{name}.clark", "--name-rules", "-o", f"{name}/")
    assert changes(run("diff", "old", "new", "--json")) == CHANGES
    scored = run("diff", "old/text.xml", "new/text.xml", "--gold", "gold.xml", "--json")
    assert json.loads(scored.out)["scores"]["new"]["total"]["recall"] == 80


def test_gold_judges_each_change(run):
    done = run("diff", "old.clark", "new.clark", "--gold", "gold.xml", "--json")
    assert {text for _, effect, text in changes(done, "effect") if effect != "better"} == {"Varna"}
    assert [scores["total"]["precision"] for scores in json.loads(done.out)["scores"].values()] == [50, 100]
    out = run("diff", "old.clark", "new.clark", "--gold", "gold.xml").out
    assert "all 50.0 100.0 40.0 80.0 44.4 88.9 +44.44" in " ".join(out.split())
    assert "lost LOC, worse" in out


def test_a_class_that_is_not_scored_is_neither_better_nor_worse(run):
    done = run("diff", "old.clark", "new.clark", "--gold", "gold.xml", "--classes", "ORG", "--json")
    assert {text for _, effect, text in changes(done, "effect") if effect} == {"Levski"}


def test_a_cascade_starts_afresh_on_its_own_output(run, write):
    for name in ("old", "new"):
        write(f"{name}.toml", f'[[stage]]\nkind = "grammar"\nfile = "{name}.clark"')
    run("annotate", "text.xml", "-c", "old.toml", "-o", "done.xml")
    assert changes(run("diff", "old.toml", "new.toml", "done.xml", "--json")) == CHANGES


def test_own_elements_and_attributes(run, write):
    write("a.xml", '<text><p><city n="1">Sofia</city>, <city>Varna</city>, <river>Iskar</river></p></text>')
    write("b.xml", '<text><p><city n="2">Sofia</city>, Varna, <lake>Iskar</lake></p></text>')
    out = run("diff", "a.xml", "b.xml").out
    assert [line.split("  (")[0].strip() for line in out.splitlines()[1:7:2]] == [
        'altered city: n "1" → "2"',
        "lost city",
        "retyped river → lake",
    ]


def test_an_inline_element_of_tei_counts_only_if_the_two_differ_in_it(run, write):
    text = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p><hi>a</hi> {}</p></body></text></TEI>'
    write("a.xml", text.format("b"))
    write("b.xml", text.format("<foreign>b</foreign>"))
    assert run("diff", "a.xml", "b.xml").out.endswith("1 change. Phrases: 0 old, 1 new.\n")


def test_exit_code(run):
    assert run("diff", "gold.xml", "gold.xml", "--exit-code").out == "No change. Phrases: 5 old, 5 new.\n"
    assert "5 changes" in run("diff", "text.xml", "gold.xml", "--exit-code", status=1).out


def test_versions_must_have_the_same_text_and_files(run, write):
    write("other.xml", TEXT.replace("Ruse", "Vidin"))
    assert "the text differs" in run("diff", "text.xml", "other.xml", status=1).err
    for name in ("a/1.xml", "a/2.xml", "b/1.xml"):
        write(name, TEXT)
    assert "2.xml: b has no file" in run("diff", "a", "b", status=1).err
    assert "2.xml: b has no file" in run("diff", "b", "a", status=1).err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("old.clark new.clark", "Name the corpus"),
        ("old.clark text.xml", "text.xml is no cascade or grammar"),
        ("old.clark none.clark text.xml", "none.clark"),
        ("text.xml none.xml", "no such file"),
        ("text.xml gold.xml text.xml", "two annotated versions alone"),
        ("old.clark new.clark text.xml --chunks", "--chunks goes with --gold"),
    ],
)
def test_a_wrong_call(run, words, message):
    assert message in run("diff", *words.split(), status=2).err

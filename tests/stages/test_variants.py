import re

import pytest

import clarkpy

PARTIAL = '[[stage]]\nkind = "partial"\nparts = []\nacronyms = []\n'


def marked_up(case):
    """`[Org Acme Corp=Acme]` is a name with a variant, and a bar parts tokens that have no space between them."""
    case = re.sub(r"[^|\[\]= ]+(?=\|)|(?<=\|)[^|\[\]= ]+", r"<w>\g<0></w>", case).replace("|", "")
    name = r'<np type="\1NE">\2<fs><f name="VARIANT" n="\3"/></fs></np>'
    return "<text><p>" + re.sub(r"\[(\w+) (.*?)=(.*?)\]", name, case) + "</p></text>"


def mentions(document):
    return [
        (
            e.get("type"),
            "".join(e.itertext()),
            "".join(document.xpath(f"//*[@xml:id='{e.get('corresp')[1:]}']")[0].itertext()),
        )
        for e in document.xpath("//*[@corresp]")
    ]


@pytest.mark.parametrize(
    ("options", "case", "expected"),
    [
        ("", "Then Acme rose. [Org Acme Steel Corp=Acme] and Steel", [("OrgNE", "Acme", "Acme Steel Corp")]),
        ("variants = []", "[Org Acme Corp=Acme] and Acme", []),
        ("", "[Org Acme Corp=the firm] sold the firm", [("OrgNE", "the firm", "Acme Corp")]),
        ("", '[Pers Ann Lee=Lee] is <np type="weak">judge Lee</np>', [("PersNE", "Lee", "Ann Lee")]),
        ("endings = ['s']", "[Pers Eva Kranz-Bauer=Bauer] und Bauers Haus", [("PersNE", "Bauers", "Eva Kranz-Bauer")]),
        ("endings = ['a', 'ovi']", "[Pers Jana Nováka=Nováka] a Novákovi", [("PersNE", "Novákovi", "Jana Nováka")]),
        ("", "山田|は|[Pers 山田|太郎=山田]だ|。|山田", [("PersNE", "山田", "山田太郎")] * 2),
        ("", "[Org 华为|技术|公司=华为 技术]和|华为|技术|的", [("OrgNE", "华为技术", "华为技术公司")]),
        ("shortest = 2", "[Pers 王|小明=王]和|王|说", []),
    ],
)
def test_declared_variants(options, case, expected, run):
    assert mentions(run(PARTIAL + options, marked_up(case))) == expected


def test_a_weak_phrase_declares_for_its_name(run):
    weak = '<np type="weak">judge <np type="PersNE">Ann Lee</np><fs><f name="VARIANT" n="Lee"/></fs></np>'
    assert mentions(run(PARTIAL, f"<p>{weak} is Lee</p>")) == [("PersNE", "Lee", "Ann Lee")]


def test_any_class_has_variants_and_hands_on_its_features(run, write):
    features = '<fs type="car"><f name="VARIANT" n="Beetle"/><f name="maker" n="VW"/></fs>'
    write("cars.clark", rf'<product>\w{features}</product> -> "Type", "1"')
    document = run('[[stage]]\nkind = "grammar"\nfile = "cars.clark"\n' + PARTIAL, "<p>The Type 1, or Beetle.</p>")
    assert mentions(document) == [(None, "Beetle", "Type 1")]
    assert document.xpath("//product[@corresp]/fs[@type='car']/f/string(@name)") == ["maker"]


def test_a_lexicon_keeps_every_analysis_between_runs(write):
    write("morph.tsv", "der\tstem=der\tcase=nom\tgen=masc\nder\tstem=der\tcase=dat\tgen=fem\n")
    write("a.clark", r"<x>\w</x> -> $morph")
    lexicon = '[[stage]]\nkind = "gazetteer"\nfiles = "morph.tsv"\ncase = "capitals"\n'
    cascade = clarkpy.Cascade.load(write("c.toml", lexicon + '[[stage]]\nkind = "grammar"\nfile = "a.clark"'))
    whole, half = (clarkpy.Document.parse("<p>Der Mann</p>") for _ in range(2))
    cascade.apply(whole)
    cascade.apply(half, until="gazetteer")
    half = clarkpy.Document.parse(str(half))
    assert half.xpath("//fs/string-join(f[@name = ('case', 'gen')]/@n, ' ')") == ["nom masc", "dat fem"]
    cascade.apply(half, start="a")
    assert str(half) == str(whole)
    assert whole.xpath("string(//x)") == ["Der"]

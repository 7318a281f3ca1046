import re

import pytest

import clarkpy
from clarkpy import Cascade, Document, DocumentError, GrammarError

TEI = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p>{}</p></body></text></TEI>'
CUT = '[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "sentences"\n'
PARTIAL = '[[stage]]\nkind = "partial"\n'


def stage(kind, **options):
    return f'[[stage]]\nkind = "{kind}"\n' + "".join(f"{key} = {value}\n" for key, value in options.items())


@pytest.fixture
def module(write):
    """Write a cascade with a stage for each grammar."""

    def module(name, *grammars, before="", after=""):
        files = [write(f"{name}{n}.clark", grammar).name for n, grammar in enumerate(grammars)]
        return write(f"{name}.toml", before + "".join(stage("grammar", file=repr(f)) for f in files) + after)

    return module


@pytest.fixture
def both(write):
    return lambda before="": write("both.toml", before + stage("parallel", files=["a.toml", "b.toml"]))


def result(path, xml):
    document = Document.parse(xml)
    Cascade.load(path).apply(document)
    return document


def bare(document):
    return re.sub(r' resp="#clarkpy[^"]*"|</?p\b[^>]*>', "", str(document))


def rule(start_tag, body, features=""):
    return rf"<{start_tag}>\w{features}</{start_tag.split()[0]}> -> {body}"


PERSON, PLACE = 'np type="PersNE"', 'np type="LocNE"'


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ([rule("x", '"a"')], [rule("y", '"c"')], "<x>a</x> b <y>c</y>"),
        ([rule('x n="1"', '"a"')], [rule('x n="2" m="3"', '"a"')], '<x n="1" m="3">a</x> b c'),
        ([rule("x", '"a", "b"')], [rule("y", '"b"')], "<x>a <y>b</y></x> c"),
        ([rule("x", '"b"')], [rule("y", '"a", "b"')], "<y>a <x>b</x></y> c"),
        ([rule("x", '"a"')], [rule("y", '"a"')], "<x><y>a</y></x> b c"),
        ([rule("x", '"a"')], [rule("x", '"a"'), rule("y", '<"a">')], "<y><x>a</x></y> b c"),
        ([rule("x", '"a", "b"')], [rule("z", '"c"'), rule("y", '"b", <"c">')], "<x>a b</x> <z>c</z>"),
        ([rule(PERSON, '"a"')], [rule(PLACE, '"a"')], f"<{PERSON}>a</np> b c"),
        ([rule(PERSON, '"a"')], [rule("y", '"a"')], f"<y><{PERSON}>a</np></y> b c"),
        ([rule(PERSON, '"a"')], [rule("y", '<"PersNE">, "b"')], f"<{PERSON}>a</np> b c"),
        (
            [rule("x", '"a"', '<fs type="one"/>')],
            [rule("x", '"a"', '<fs type="two"/>')],
            '<x>a<fs type="one"></fs><fs type="two"></fs></x> b c',
        ),
    ],
)
def test_branches_merge(first, second, expected, module, both):
    module("a", *first)
    module("b", *second)
    assert bare(result(both(), "<p>a b c</p>")) == expected


def test_an_element_of_both_branches_keeps_its_markup_and_counts_once(module, both, write, cli):
    module("a", rule('date lemma="a"', '"a"', '<fs type="one"/>'))
    module("b", rule("date", '"a"', '<fs type="two"/>'))
    done = cli("annotate", write("in.xml", "<p>a b</p>"), "-c", both())
    assert b'<date lemma="a"' in done.stdout
    assert b"added 1 date." in done.stderr


def test_a_later_branch_keeps_its_links_and_strip_undoes_all(module, both, write, cli):
    module("a", rule(PLACE, '"New", "York"'), after=PARTIAL)
    module("b", rule(PERSON, '"Ann", "Lee"'), before=CUT, after=PARTIAL)
    both()
    source = write("in.xml", TEI.format("<hi>Then Ann</hi> Lee saw New York. So Lee left NEW YORK."))
    assert cli("annotate", source, "-c", "both.toml", "-o", "out.xml").returncode == 0
    document = clarkpy.load(source.with_name("out.xml"))
    targets = "for $m in //*[@corresp] return concat($m, '>', //*[concat('#', @xml:id) = $m/@corresp]/name())"
    assert document.xpath(targets) == ["Lee>persName", "NEW YORK>placeName"]
    assert document.xpath("count(//s)") == [2]
    assert cli("strip", "out.xml").stdout == source.read_bytes()
    before = str(document)
    Cascade.load(source.with_name("both.toml")).apply(document)
    assert str(document) == before


def test_a_later_branch_settles_a_guess_of_the_input(module, both):
    module("early", rule(PLACE + ' cert="low"', '"Lee"'))
    module("a", rule("x", '"met"'))
    module("b", after=PARTIAL)
    document = result(both(stage("cascade", file="'early.toml'")), f"<p><{PERSON}>Ann Lee</np> met Lee</p>")
    assert document.xpath("//np/string(@type)") == ["PersNE", "PersNE"]


def test_classes_of_all_branches_reach_later_stages(module, both, write):
    for name in "ab":
        write(f"is_{name}.txt", name)
        module(name, after=stage("gazetteer", files=[f"is_{name}.txt"]))
    later = module("c", rule("x", "$is_a, $is_b"), before=both().read_text())
    assert bare(result(later, "<p>a b</p>")) == "<x>a b</x>"


@pytest.mark.parametrize("pauses", [False, True])
def test_classes_of_earlier_stages_reach_every_branch_and_outlast_it(pauses, module, both, write):
    write("listed.txt", "b\nd e")
    module("a", rule("x", '"a", $listed'))
    module("b", rule("y", '"c", $listed'))
    before = both(CUT + stage("gazetteer", files=["listed.txt"])).read_text()
    cascade = Cascade.load(module("c", rule("z", '"f", $listed'), before=before))
    document = Document.parse("<p>a b c d e f <hi>d</hi> e</p>")
    if pauses:
        cascade.apply(document, until="parallel")
        document = Document.parse(str(document))
    cascade.apply(document, start="c0" if pauses else None)
    found = [["".join(one.itertext()) for one in document.xpath(f"//{name}")] for name in "xyz"]
    assert found == [["a b"], ["c d e"], ["f d e"]]
    assert not document.xpath("//fs")


def test_a_cascade_repeats_until_stable(module, write):
    module("a", rule('np type="B"', '<"A">, "b"'), rule('np type="A"', '"a" | (<"B">, "c")'))
    counts = [
        result(write("r.toml", stage("cascade", file="'a.toml'", repeat=repeat)), "<p>a b c b c</p>").xpath(
            "count(//np)"
        )
        for repeat in ("false", "true")
    ]
    assert counts == [[1], [5]]


def test_an_endless_repetition_is_stopped(write):
    write("a.toml", stage("edit", select="'//p'", action="'set'", attribute="'n'", **{"from": "'@n + 1'"}))
    with pytest.warns(clarkpy.ClarkWarning, match="after 100 passes"):
        document = result(write("r.toml", stage("cascade", file="'a.toml'", repeat="true")), '<p n="0">a</p>')
    assert document.xpath("number(/p/@n)") == [100]


@pytest.mark.parametrize(("until", "start"), [("a/a0", "a/a1"), ("a", "b")])
def test_a_sequence_stops_and_goes_on(until, start, module, write, cli):
    module("a", rule("tmp", '"a"'), rule("x", '<"a">, "b"') + "\n@example [a b]", before='working = "tmp"\n' + CUT)
    module("b", rule("y", '"c"'))
    path = write("s.toml", stage("cascade", file="'a.toml'") + stage("cascade", file="'b.toml'"))
    whole, half = result(path, TEI.format("a b c")), Document.parse(TEI.format("a b c"))
    Cascade.load(path).apply(half, until=until)
    assert (len(half.xpath("//seg[@type='tmp']")), half.xpath("//y")) == (1, [])
    half = Document.parse(str(half))
    Cascade.load(path).apply(half, start=start)
    assert str(half) == str(whole)
    assert whole.xpath("(//seg, //x, //y)/name()") == ["x", "y"]
    assert "a/a1" in cli("list", path).out


def test_check_runs_the_examples_of_branches(module, both, cli):
    module("a", rule("x", '"a"'))
    module("b", rule("y", '"b"') + "\n@example a [c]")
    done = cli("check", both())
    assert (done.returncode, "b0.clark" in done.out + done.err) == (1, True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (stage("cascade", file="'c.toml'"), "runs itself"),
        (stage("parallel", files=["a.toml"]), "two cascades or more"),
        (stage("parallel", files=["a.toml", "e.toml"]), "cannot be merged"),
        (stage("cascade", file="'nothing'"), "unknown cascade"),
    ],
)
def test_mistakes(text, message, module, write):
    module("a", rule("x", '"a"'))
    write("e.toml", stage("edit", select="'//x'", action="'unwrap'"))
    with pytest.raises(GrammarError, match=message):
        Cascade.load(write("c.toml", text))


def test_a_branch_may_not_change_the_text(module, both):
    module("a", rule("x", '"a"'))
    module("b", '<y>other</y> -> "b"')
    with pytest.raises(DocumentError, match="changes the text"):
        result(both(), "<p>a b</p>")

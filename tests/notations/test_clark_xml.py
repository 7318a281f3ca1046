"""CLaRK's own XML files. Each case runs twice: read directly, and after `import clark`."""

import tomllib
import warnings
from xml.sax.saxutils import escape

import pytest

import clarkpy
from clarkpy.corpus.clark_import import import_clark
from clarkpy.errors import ClarkWarning, GrammarError

X = r"<x>\w</x>"
TOKENIZERS = """<Tokenizers>
<tokenizer type="primitive"><name>Letters</name>
<line><cat>LAT</cat><value>'a'-'z',65-90,'''</value></line><line><cat>GAP</cat><value>32,10</value></line>
<line><cat>DOT</cat><value>'.',','</value></line></tokenizer>
<tokenizer type="normal"><name>Words</name><parent>Letters</parent>
<line><cat>LAT</cat><value>LAT+|(LAT+,"-",LAT+)+</value></line><line><cat>AC=</cat><value>(LAT,".")+</value></line>
<normalize><unit val="106" nval="105"/><unit val="65" nval="97"/></normalize></tokenizer>
<tokenizer type="normal"><name>Paths</name><parent>Words</parent>
<line><cat>PATH</cat><value>LAT+,("/",LAT+)+</value></line></tokenizer>
<tokenizer type="normal"><name>Codes</name><parent>Default</parent>
<line><cat>CODE</cat><value>CYR+,NUMBER+</value></line></tokenizer>
</Tokenizers>"""


def line(body, markup=X, left="", right=""):
    fields = {"LC": left, "RE": body, "RC": right, "RM": markup, "Comment": "a\nnote"}
    return (
        "<line>" + "".join(f"<{k}>{escape(v).replace(chr(10), '&#10;')}</{k}>" for k, v in fields.items()) + "</line>\n"
    )


def grammar(*lines, head="", attributes="", name="G"):
    return f"<grammar {attributes}><name>{name}</name>{head}\n{''.join(lines)}</grammar>"


def settings(inner="", attributes=""):
    return f"<grammarquery {attributes}><grammar>[Grammars] G</grammar><xpath>//s</xpath>{inner}</grammarquery>"


def saved(xml):
    return f'<?xml version="1.0" encoding="UTF-16"?>\r\n<!DOCTYPE grammar>\r\n{xml}'.encode("utf-16")


@pytest.fixture
def run(write, tmp_path):
    def run(content, *files):
        paths = [write(f"in{n}/file.dat", saved(xml)) for n, xml in enumerate(files)]
        direct, imported = (clarkpy.Document.parse(f"<t><s>{content}</s></t>") for _ in range(2))
        clarkpy.Grammar.load(paths[0], given=paths[1:]).apply(direct)
        import_clark(paths, tmp_path / "out", None)
        cascade = tmp_path / "out" / "cascade.toml"
        for stage in tomllib.loads(cascade.read_text())["stage"]:
            clarkpy.Grammar.load(cascade.parent / stage["file"]).apply(imported)
        assert clarkpy.Cascade.load(cascade).stages
        assert str(imported) == str(direct)
        return str(direct).removeprefix("<t><s>").removesuffix("</s></t>")

    return run


@pytest.mark.parametrize(
    ("rule", "before", "after"),
    [
        (line('"a","b"|\n"c"'), "a b c a", "<x>a b</x> <x>c</x> a"),
        (line('"^#"|"^""|"b%d@"|"^&"'), '# " bad &amp;', '<x>#</x> <x>"</x> <x>bad</x> <x>&amp;</x>'),
        (line('"a"," ","b"'), "a b", "<x>a b</x>"),
        (line('<"a b"|"c.">'), "<w>a b</w> <w>c.</w>", "<x><w>a b</w></x> <x><w>c.</w></x>"),
        (line('"a"', left="$$"), "a a", "<x>a</x> a"),
        (line("<tok>", right="<#>,$$"), "<tok>a</tok><tok>b</tok>", "<x><tok>a</tok></x><tok>b</tok>"),
        (line('<"&A">,<"&A">*'), "<w>a</w><w>a</w><w>b</w>", "<x><w>a</w><w>a</w></x><x><w>b</w></x>"),
        (line('"a&B"'), "a ab", "a <x>ab</x>"),
        (line('<"a"," "+,"b",$SPACE,"c">'), "d <n>a b c</n>", "d <x><n>a b c</n></x>"),
        (line("$LAT+"), "ab 1", "<x>ab</x> 1"),
        (line('"a"', "# -> b & c\\d"), "a", "# -&gt; b &amp; c\\d"),
        (line('"a"', r"^\w\w<lb/>"), "a", r"\wa<lb/>"),
        (line('"a"', "<gap></gap>"), "a b", "<gap/> b"),
        (line('"a"', ""), "b a", "b "),
        (line('"a"', "\\w "), "a.", "a ."),
        ('<line><RE><"&A"></RE><RM><x>\\w</x></RM></line><line><RE/></line>', "<w>a</w>", "<x><w>a</w></x>"),
    ],
)
def test_rules(run, rule, before, after):
    assert run(before, grammar(rule)) == after


def test_direction(run):
    assert run("a a a", grammar(line('"a","a"'), attributes='direction="right_to_left"')) == "a <x>a a</x>"


@pytest.mark.parametrize(
    ("values", "after"),
    [
        ("<positive><value>m</value><value>f#</value></positive><negative><value>fa</value></negative>", "xm xfb"),
        ("<positive><value/></positive><negative><value>a</value><value>m</value></negative>", "xfa xfb"),
    ],
)
def test_variables(run, values, after):
    head = f'<variables><variable match="longest"><vname>G</vname>{values}</variable></variables>'
    expected = " ".join(f"<x>{w}</x>" if w in after.split() else w for w in ["xm", "xfa", "xfb", "xa"])
    assert run("xm xfa xfb xa", grammar(line('"x&G"'), head=head)) == expected


@pytest.mark.parametrize(
    ("mode", "after"), [("long", "a a a"), ("any_down", "<x>a a</x> a"), ("short", "<x>a</x> <x>a</x> a")]
)
def test_modes(run, mode, after):
    assert run("a a a", grammar(line('"a"+', right='"a"')), settings("", f'match_body="{mode}"')) == after


def test_an_older_export_runs_its_grammars_in_order(run):
    values = (
        "<xpath>//s</xpath><ElValues><element>w</element>"
        '<xpath><key expr="ta/text()" tokenizer="Default" normalize="no"/></xpath></ElValues>'
    )
    first = grammar(line('<("N#")>'), head=values, attributes='normalize="yes"')
    second = grammar(line('<x>,"B"', r"<y>\w</y>"), name="H", attributes='normalize="yes"')
    word = "<w><ph>a</ph><ta>Nc</ta></w>"
    assert run(f"{word} b", f"<Grammars>{first}{second}</Grammars>") == f"<y><x>{word}</x> b</y>"


@pytest.mark.parametrize(
    ("tokenizer", "body", "before", "after"),
    [
        ("Words", "$AC=+", "a.b. c", "<x>a.b.</x> c"),
        ("Words", "$LAT", "it's a-bb-c 1", "<x>it's</x> <x>a-bb-c</x> 1"),
        ("Words", "$LAT,$GAP,$LAT", "a b,c", "<x>a b</x>,c"),
        ("Words", '"aja"', "Aia aja b", "<x>Aia</x> <x>aja</x> b"),
        ("Words", '"j&A","j&A"', "ja ia", "<x>ja ia</x>"),
        ("Paths", "$PATH", f"{'a' * 40} a-b/c", f"{'a' * 40} <x>a-b/c</x>"),
        ("Codes", "$CODE", "аб12в", "<x>аб12</x>в"),
    ],
)
def test_tokenizers(run, tokenizer, body, before, after):
    chosen = settings(f"<tokenizer>[Tokenizers] {tokenizer}</tokenizer>", 'normalize="yes"')
    assert run(before, grammar(line(body)), chosen, TOKENIZERS) == after


def test_a_filter(run):
    hidden = "<Filters><filter><name>F</name><cat>PUNCT</cat><cat>SPACE</cat></filter></Filters>"
    assert run("a, b", grammar(line('"a","b"|" "')), settings("<filter>F</filter>"), hidden) == "<x>a, b</x>"


@pytest.mark.parametrize("bad", [line('"a",,"b"'), line('"a'), line('"a" # b'), line('"a"', "<x>"), "<line></lin>"])
def test_an_error_names_the_line_of_the_xml(write, bad):
    path = write("g.grm", saved(grammar(line('"a"'), bad)))
    with pytest.raises(GrammarError) as caught:
        clarkpy.Grammar.load(path)
    assert (caught.value.file, caught.value.line) == (str(path), 5)


def test_an_unknown_category_is_an_error_only_with_its_tokenizer(write):
    path = write("g.grm", grammar(line("$Odd=")))
    with pytest.warns(ClarkWarning, match=r"g.grm:2: unknown category \$Odd="):
        clarkpy.Grammar.load(path)
    write("t.dat", TOKENIZERS)
    with pytest.raises(GrammarError, match="unknown category"):
        clarkpy.Grammar.load(write("s.str", settings("<tokenizer>Words</tokenizer>")))


def test_a_stage_and_the_commands(cli, write):
    write("g", saved(grammar(line("$AC="), line("$Odd"))))
    write("t.dat", saved(TOKENIZERS))
    checked = cli("check", "g", "t.dat")
    assert (checked.returncode, "unknown category $Odd" in checked.err) == (0, True)
    assert "<x>a.b.</x>" in cli("annotate", write("d.xml", "<s>a.b.</s>"), "-g", "g", "-g", "t.dat").out
    document = clarkpy.Document.parse("<s>a.b. c</s>")
    with warnings.catch_warnings(action="ignore"):
        cascade = clarkpy.Cascade.load(write("c.toml", '[[stage]]\nkind = "grammar"\nfile = "g"\ngiven = "t.dat"'))
    cascade.apply(document)
    assert ">a.b.</x>" in str(document)


def test_import_keeps_an_edited_file(write, tmp_path):
    edited = write("out/G.clark", "# mine")
    with pytest.raises(GrammarError, match="exists"):
        import_clark([write("g.grm", grammar(line('"a"')))], tmp_path / "out", None)
    assert edited.read_text() == "# mine"

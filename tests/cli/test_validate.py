import re
import shlex
from pathlib import Path

import pytest

RNG = """<grammar xmlns="http://relaxng.org/ns/structure/1.0"><start><element name="text"><zeroOrMore>
<element name="p"><optional><attribute name="n"/></optional><text/></element></zeroOrMore></element>
</start></grammar>"""
XSD = """<schema xmlns="http://www.w3.org/2001/XMLSchema">
<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
<element name="text"><complexType><sequence><element name="p" maxOccurs="unbounded"><complexType mixed="true">
<attribute name="n"/><attribute ref="xml:lang"/></complexType></element></sequence></complexType></element></schema>"""
DTD = "<!ELEMENT text (p*)><!ELEMENT p (#PCDATA)><!ATTLIST p n CDATA #IMPLIED>"
SCH = """<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="{}"><pattern>
<rule context="p"><report test="{}">stray <name path="@bad"/></report></rule></pattern></schema>"""
SCHEMAS = {
    "a.rng": RNG,
    "a.xsd": XSD,
    "a.dtd": DTD,
    "a.sch": SCH.format("xslt", "@bad"),
    "b.sch": SCH.format("xslt2", "some $a in @* satisfies matches(name($a), '^b')"),
}
XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


def places(done):
    return [":".join(line.split(":")[:2]) for line in done.out.splitlines()]


@pytest.mark.parametrize("name", SCHEMAS)
def test_every_error_has_its_own_file_and_line(run, write, name):
    write(name, SCHEMAS[name] + "<!ATTLIST text xmlns:xi CDATA #IMPLIED>" * name.endswith("dtd"))
    write("c/part.xml", '\n\n<p bad="2">b</p>')
    write(
        "c/root.xml", f'<text {XI}>\n<p bad="1"/><xi:include href="part.xml"/>' + "\n" * 70_000 + '<p bad="3"/></text>'
    )
    write("c/good.xml", '<text><p n="1">a</p></text>')
    done = run("validate", "c", "--schema", name, status=1)
    assert places(done) == ["c/root.xml:2", "c/root.xml:70002", "c/part.xml:3"]
    assert "2 documents: 3 errors in 1 document" in done.err


def test_workers_give_the_same_report(cli, write):
    write("b.sch", SCHEMAS["b.sch"])
    for name in "ab":
        write(f"{name}.xml", '<text><p bad="1"/></text>')
    assert cli("validate", ".", "--schema", "b.sch", "-j2").out == "a.xml:1:7: stray bad\nb.xml:1:7: stray bad\n"


@pytest.mark.parametrize(
    "start",
    [
        '<?xml-model href="s/a.rng"?><text>',
        '<!DOCTYPE text SYSTEM "s/a.dtd"><text>',
        '<!DOCTYPE text SYSTEM "s/a.dtd" [<!ENTITY e "x">]><text><p>&e;</p>',
        f"<!DOCTYPE text [{DTD}]><text>",
        '<text xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="s/a.xsd">',
    ],
)
def test_a_local_schema_that_the_file_names_is_used(run, write, start):
    for name, schema in SCHEMAS.items():
        write(f"my ъ/s/{name}", schema)
    write("my ъ/a.xml", start + '\n<p bad="1"/></text>')
    assert places(run("validate", "my ъ", status=1)) == ["my ъ/a.xml:2"]


def test_with_no_schema_ids_and_parts_are_checked(run, write):
    write("b.xml", '<p xml:id="a"/>')
    write(
        "a.xml",
        f'<t {XI} xml:id="a"><xi:include href="b.xml"/>\n<xi:include href="c.xml"/><xi:include href="a.xml"/></t>',
    )
    out = run("validate", "a.xml", status=1).out
    assert 'b.xml:1:1: the id "a" is already used at a.xml:1:1' in out
    assert 'a.xml:2:1: the part "c.xml" does not exist' in out
    assert "includes itself" in out


@pytest.mark.parametrize(
    ("name", "schema", "message"),
    [
        ("a.rnc", "start = text", "trang a.rnc a.rng"),
        ("a.rng", RNG.replace("<start>", '<include href="urn:x:b.rng"/><start>'), "is an address"),
        ("a.rng", RNG.replace("<text/>", '<ref name="x"/>'), "bad schema"),
        ("a.dtd", '<!ENTITY % e SYSTEM "urn:x:b.dtd">%e;', "not a file on this disk"),
        ("a.dtd", "\n<!ELEMENT", "a.dtd:2: bad schema"),
        ("a.sch", SCH.format("xslt2", "1 +"), "a.sch:2: bad schema"),
        ("a.xsd", "<a/>", "no schema of a known kind"),
    ],
)
def test_a_bad_schema_is_a_wrong_call(run, write, name, schema, message):
    write(name, schema)
    assert message in run("validate", "-", "--schema", name, stdin=b"<a/>", status=2).err


def test_schematron_includes_abstract_rules_and_warnings(run, write):
    space = 'xmlns="http://purl.oclc.org/dsdl/schematron"'
    write(
        "p.sch",
        f"""<pattern {space}><rule abstract="true" id="r"><assert test="@n = $n" role="warning">n is not
        <value-of select="$n"/></assert></rule>
        <rule context="p[@skip]"/><rule context="p"><extends rule="r"/></rule></pattern>""",
    )
    write("a.sch", f'<schema {space}><let name="n" value="count(//p)"/><include href="p.sch"/></schema>')
    done = run("validate", "-", "--schema", "a.sch", stdin=b'<t><p/><p skip=""/><p n="3"/></t>')
    assert done.out == "<stdin>:1:4: warning: n is not 3\n"


def test_added_leaves_out_the_errors_that_were_there(run, write):
    write("a.rng", RNG)
    write("a.xml", '<text><p><s resp="#clarkpy">a</s></p><p bad="1">b</p>\n<p resp="#clarkpy.n" n="1"/></text>')
    assert len(places(run("validate", "a.xml", "--schema", "a.rng", status=1))) == 3
    done = run("validate", "a.xml", "--schema", "a.rng", "--added", status=1)
    assert [line.split(": ")[0] for line in done.out.splitlines()] == ["a.xml:1:10", "a.xml:2:1"]
    assert "Not shown: 1" in done.err


@pytest.mark.parametrize(
    ("constraint", "good", "bad"),
    [
        (
            """content = '<"A#">*, <"N#">'\ndirectives = '@value tag'""",
            '<w msd="A">a</w> <w msd="N">b</w>',
            '<w msd="N">b</w> c',
        ),
        ("""content = '"a" | "b", "c"'""", "b <hi>c</hi>", "a c"),
        ("""content = '"a"*'""", "", "b"),
        ("""content = '"a"+'""", "a a", ""),
        ("content = '<head>, <p>+'", "<head>a</head><p>b</p><p/>", "<p>b</p>"),
        ("content = '<s>, <s>'", "<s>a</s> <s>b</s>", "<s>b</s>"),
        ("content = '<np>, $WORD | $WORD'", "<np>a</np> b", "<np>a</np>"),
        ("count = 'w'\nmin = 1\nmax = 2", "<w/>", "<w/><w/><w/>"),
        ("target = 'ta'\nfrom = 'aa'\nseparator = ';'", "<aa>A; B</aa><ta>B</ta>", "<aa>A;B</aa><ta>C</ta>"),
        ("target = '.'\nvalues = ['a']\nrequired = true", " a ", ""),
        ("target = '*'\nvalues = ['w']", "<w/>", "<w/><pc/>"),
    ],
)
def test_constraints(run, write, constraint, good, bad):
    write("c.toml", f"[[constraint]]\nname = 'mine'\nselect = '//x'\n{constraint}")
    write("a.xml", f"<t><x>{good}</x>\n<x>{bad}</x></t>")
    done = run("validate", "a.xml", "--constraints", "c.toml", status=1)
    assert places(done) == ["a.xml:2"]
    assert done.out.endswith("[mine]\n")


@pytest.mark.parametrize(
    ("constraint", "message"),
    [
        ('content = \'"a" "b"\'', "c.toml:3:1: expected"),
        ("contnet = 'a'", "Did you mean content?"),
        ("count = 'w'", 'needs "min"'),
        ("target = 'a/b'", '"target" cannot be'),
    ],
)
def test_a_bad_constraint_is_a_wrong_call(run, write, constraint, message):
    write("c.toml", f"[[constraint]]\nselect = '//x'\n{constraint}")
    assert message in run("validate", "-", "--constraints", "c.toml", status=2).err


@pytest.mark.parametrize(
    ("target", "word", "filled"),
    [
        ("ta", "<w><ph>a</ph><aa>N&amp;</aa></w>", ["N&"]),
        ("ta", "<w><ph>a</ph><aa>N</aa><ta /></w>", ["N"]),
        ("ta", "<w><ph>a</ph><aa>N</aa><ta> </ta></w>", ["N"]),
        ("ta", "<w><ph>a</ph><aa>N;V</aa></w>", []),
        ("ta", "<w><ph>a</ph><aa>N</aa><ta>V</ta></w>", ["V"]),
        ("ta", '<w aa="N"/>', ["N"]),
        ("@ana", '<w aa="N;N">a</w>', ["N"]),
    ],
)
def test_insert_mode_fills_in_the_only_value_and_strip_undoes_it(run, write, target, word, filled):
    import clarkpy

    write("c.toml", f"[[constraint]]\nselect = '//w'\ntarget = '{target}'\nfrom = 'aa | @aa'\nseparator = ';'")
    cascade = write("k.toml", "[[stage]]\nkind = 'constraints'\nfile = 'c.toml'")
    xml = f"<t><s>{word}</s></t>".encode()
    annotated = run("annotate", "-", "-c", cascade, stdin=xml).stdout
    assert clarkpy.Document.parse(annotated).xpath(f"//w/{target}/normalize-space()") == filled
    assert run("strip", "-", stdin=annotated).stdout == xml


def test_check_mode_warns(run, write):
    write("c.toml", "[[constraint]]\nselect = '//w'\ntarget = '..'\nvalues = 's'")
    cascade = write("k.toml", "[[stage]]\nkind = 'constraints'\nfile = 'c.toml'\nmode = 'check'")
    assert 'has the parent "p"; allowed: s' in run("annotate", "-", "-c", cascade, stdin=b"<p><w>a</w></p>").err


def test_bundled_cascades_write_valid_plain_markup(run, write):
    from clarkpy.cascade.bundle import bundled_cascades

    text = "Иван Петров даде 5 лв. и 3% на 2 май 2001 г. в 10:30 ч. в Со<hi>фия. The old man left</hi> London."
    write("a.xml", f"<text><p>{text}</p></text>")
    for name in bundled_cascades():
        run("annotate", "a.xml", "-c", name, "-o", f"out/{name}.xml")
    assert run("validate", "out", "--schema", "plain").out == ""


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("text", "One. Two.\n\nThree."),
        ("iob", "Ann B-PER\nleft O\n"),
        ("muc", '<ENAMEX TYPE="PERSON">Ann</ENAMEX> left <TIMEX TYPE="DATE">today</TIMEX>.'),
        ("jsonl", '{"text": "Ann Lee left", "spans": [[0, 7, "PER"], [4, 12, "NP"]]}'),
        ("conllu", "# a\n1-2\tdel" + "\t_" * 8 + "\n1\tde\tde\tADP\t_\t_\t0\troot\t_\t_\n2\tel" + "\t_" * 8 + "\n\n"),
    ],
)
def test_imports_are_valid_plain_markup(run, write, kind, content):
    run("import", kind, write("in.txt", content), "-o", "a.xml")
    assert run("validate", "a.xml", "--schema", "plain").out == ""


def test_the_plain_schema_catches_slips_of_the_hand(run):
    xml = b'<t><s><np type="PersNe"><w>a</w></np>\n<s>b</s>\n<date when="May"><w>c</w></date></s></t>'
    assert run("validate", "-", stdin=xml, status=1).out.splitlines() == [
        '<stdin>:1:7: <np> cannot have type="PersNe"',
        "<stdin>:2:1: <s> is not allowed here, in <s>",
        '<stdin>:3:1: <date> cannot have when="May"',
    ]


def test_the_manual_runs(run, write):
    page = (Path(__file__).parents[2] / "docs" / "validation.md").read_text(encoding="utf-8")
    for name, content in re.findall(r"^`(\S+)`\n```\w*\n(.*?)```", page, re.M | re.S):
        write(name, content)
    commands = re.findall(r"^\$ clarkpy (.*)\n((?:[^$`].*\n)*)", page, re.M)
    assert len(commands) == 3
    for command, output in commands:
        assert run(*shlex.split(command), status=int(command.startswith("validate"))).out == output


def test_stray_text_hides_no_later_error(run, write):
    write("a.rng", RNG)
    done = run("validate", "-", "--schema", "a.rng", stdin=b'<text>a\n<p bad="1"/></text>', status=1)
    assert done.out == '<stdin>:1:1: <text> cannot hold text here\n<stdin>:2:1: <p> cannot have bad="1"\n'

"""The bytes of a file: its spelling, encoding and entities, and the faults and limits that refuse it."""

import codecs
import os
import tracemalloc

import pytest

import clarkpy
from clarkpy.document.source import DEPTH_LIMIT, SIZE_LIMIT

BULGARIAN = "Вчера Анна Колева замина за Видин, защото там я чакаха старите приятели."
FRENCH = "Hélène est déjà à Genève, où elle révèle son âge."
POLISH = "Wczoraj Łucja wyjechała do Świnoujścia, gdzie czekają na nią przyjaciółki."


def declared(encoding, text):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n<p>{text}</p>'


def refusal(data, **options):
    with pytest.raises(clarkpy.DocumentError) as caught:
        clarkpy.Document.parse(data, name="f.xml", **options).xpath("/*")
    assert caught.value.file == "f.xml"
    return caught.value


# Each is a file in which the name stands between braces.
SPELLINGS = [
    "<?xml version='1.0'   standalone = 'yes' ?>\n<p>{Видин}</p>",
    "\ufeff<p>{Видин}</p>",
    "<p>\r\nвъв\r{Видин}\n\r\n</p>\r\n\r\n",
    "<!-- <p> --><?a <p>?>\n<p>{Видин}</p><!-- </p> --><?b?>",
    "<!DOCTYPE other><p>{Видин}</p>",
    "<!DOCTYPE p [<!-- it's ]> --><?a ]>\"?><!ENTITY a \"]>'\"><!ATTLIST p n CDATA '>'>\n]\n><p>{Видин}</p>",
    "<p>&amp; &#38; &#x26; &quot; > &gt; {&#1042;ид&#x438;н}</p>",
    "<p><![CDATA[ <p> & ]] ]]> {Видин}<![CDATA[]]></p>",
    "<p>{<![CDATA[Видин]]>}</p>",
    "<p>{Ви<!-- </p> --><?a >?>дин}</p>",
    "<p  a = 'x>\"' b=\"/>\"\r\n\tc='&#10;'\n>{Видин}</p\n>",
    "<p>а<lb></lb>б<lb/>в<lb />{Видин}<hi></hi></p>",
    "<p xmlns='urn:a' xmlns:unused='urn:b'>😀 𝔄 {Видин}\u2028\u0085</p>",
    "<p><hi xml:id='a'/><hi xml:id='a'/><hi xml:id='1'/>{Видин}</p>",
    "<!DOCTYPE p [<!ENTITY v 'Ви&d;'><!ENTITY d 'дин'>]><p>във {&v;}.</p>",
    "<!DOCTYPE p [<!ENTITY v '<hi>В</hi>'>]><p>във {&v;идин}.</p>",
    "<!DOCTYPE p [<!ENTITY % d \"<!ENTITY unused 'x'>\">%d;]><p>{Видин}</p>",
]


@pytest.mark.parametrize("case", SPELLINGS)
def test_only_tags_are_inserted(run, case):
    source = case.replace("{", "").replace("}", "").encode()
    document = clarkpy.Document.parse(source)
    clarkpy.Grammar.parse(r'<x>\w</x> -> "Видин"').apply(document)
    assert document.to_bytes() == case.replace("{", "<x>").replace("}", "</x>").encode()
    assert "[Видин]" in run(source).text


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *((name, BULGARIAN) for name in ("windows-1251", "KOI8-R", "ISO-8859-5", "cp866", "UTF-16", "UTF-32")),
        *((name, BULGARIAN) for name in ("UTF-16LE", "UTF-16BE", "utf8", "mac-cyrillic")),
        ("windows-1251", "ВИДИН № 5 – „ДА“"),
        ("ISO-8859-1", FRENCH),
        ("ISO-8859-1", "Größe, Füße, ação, þjóðhátíð"),
        ("windows-1252", "It’s “so” – naïve"),
        ("ISO-8859-2", POLISH),
        ("windows-1250", "Příští žluťoučký kůň"),
        ("ISO-8859-7", "Η Άννα έφυγε χθες"),
        ("Shift_JIS", "東京へ行きました。"),
    ],
)
def test_a_declared_encoding_is_read_and_kept(run, encoding, text):
    assert run(declared(encoding, text).encode(encoding)).text.replace("[", "").replace("]", "") == text


def test_a_byte_order_mark_overrules_the_declaration(run):
    assert "[Видин]" in run(codecs.BOM_UTF16_BE + declared("UTF-8", BULGARIAN).encode("utf-16-be")).text


def test_a_new_value_outside_the_encoding_is_a_reference():
    document = clarkpy.Document.parse(declared("ISO-8859-1", "é").encode("latin-1"))
    clarkpy.Grammar.parse(r'<x n="я">\w</x> -> "é"').apply(document)
    assert b'<x n="&#1103;">\xe9</x>' in document.to_bytes()


@pytest.mark.parametrize(
    ("said", "real", "text"),
    [
        (None, "windows-1251", BULGARIAN),
        (None, "koi8-r", BULGARIAN),
        (None, "windows-1252", FRENCH),
        ("UTF-8", "windows-1251", BULGARIAN),
        ("UTF-8", "windows-1251", "Видин"),
        ("ISO-8859-1", "windows-1251", BULGARIAN),
        ("ISO-8859-1", "utf-8", FRENCH),
        ("windows-1251", "utf-8", BULGARIAN),
        ("windows-1251", "koi8-r", BULGARIAN),
        ("KOI8-R", "windows-1251", BULGARIAN),
        ("windows-1251", "cp866", BULGARIAN),
        ("windows-1251", "windows-1252", FRENCH),
        ("ISO-8859-1", "windows-1250", POLISH),
        ("ISO-8859-1", "windows-1252", "It’s “so”"),
        ("US-ASCII", "utf-8", FRENCH),
        ("UTF-16", "utf-8", BULGARIAN),
    ],
)
def test_a_wrong_encoding_is_named_and_the_option_mends_it(said, real, text):
    data = (declared(said, text) if said else f"<p>{text}</p>").encode(real)
    assert f"--encoding {real}" in str(refusal(data))
    document = clarkpy.Document.parse(data, encoding=real)
    assert document.xpath("string(/p)") == [text]
    assert document.to_bytes() == data


@pytest.mark.parametrize(
    ("data", "line", "message"),
    [
        (b"", 1, "the file is empty"),
        (b"\xef\xbb\xbf\r\n", 1, "the file is empty"),
        (b"just words", 1, "not an XML file"),
        (b"\n<?xml version='1.0'?><p/>", 2, "Nothing may come before"),
        (b"<p>\n<hi>a</p>", 2, "hi line 2 and p"),
        (b"<p>\r<hi>a\r</p>", 3, "mismatch"),
        (b"<p>\nA & B</p>", 2, "&amp;"),
        (b"<p>\n\n1 < 2</p>", 3, "&lt;"),
        (b"<p>\n&nbsp;</p>", 2, "Declare it"),
        (b"<p>\n<a:b/></p>", 2, "xmlns"),
        (b"<p>\n\x0c</p>", 2, "control characters"),
        (b"<p/>\n<p/>", 2, "one root"),
        (b"<p>\ncut sho", 2, "cut short"),
        (b"<p n=1/>", 1, "straight quotes"),
        (b"<p n='1' n='2'/>", 1, "redefined"),
        (f"<p>\n{BULGARIAN}".encode() + b"\xff</p>", 2, "damaged here"),
        (declared("klingon", "").encode(), None, 'unknown encoding "klingon"'),
        (b"<!DOCTYPE p [<!ENTITY a '&b;'><!ENTITY b '&a;'>]><p>&a;</p>", None, "refers to itself"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00\xa3\xff\x91", 1, "not an XML file"),
    ],
)
def test_a_malformed_file_is_refused_with_the_place_and_the_cause(data, line, message):
    error = refusal(data)
    assert message in str(error)
    assert error.line == line


OUTSIDE = [
    '<!DOCTYPE p SYSTEM "{}"><p>Видин &secret;</p>',
    '<!DOCTYPE p PUBLIC "-//A//B" "{}"><p>Видин &secret;</p>',
    '<!DOCTYPE p [<!ENTITY % more SYSTEM "{}">%more;]><p>Видин &secret;</p>',
    '<!DOCTYPE p [<!ENTITY secret SYSTEM "{}">]><p>Видин &secret;</p>',
]


@pytest.mark.parametrize("xml", OUTSIDE)
@pytest.mark.parametrize("content", ['<!ENTITY secret "Айтос">', "<<< not XML"])
def test_no_outside_entity_is_opened(run, write, xml, content):
    path = write("outside.ent", content)
    os.utime(path, (0, path.stat().st_mtime))
    for address in (path, path.as_uri()):
        with pytest.warns(clarkpy.ClarkWarning, match="kept as they are: &secret;"):
            result = run(xml.format(address))
            assert "Айтос" not in clarkpy.Document.parse(result.data).xpath("string(/p)")[0]
        assert result.text == "[Видин] \ufffd"
    assert path.stat().st_atime == 0


def test_entities_of_a_missing_dtd_keep_their_word_whole(run):
    with pytest.warns(clarkpy.ClarkWarning, match="&eacute; &own; &mdash;"):
        result = run('<!DOCTYPE p SYSTEM "none.dtd"><p>caf&eacute; a&own;b&mdash;</p>')
    assert "<w>caf&eacute;</w> <w>a&own;b</w><pc>&mdash;</pc>" in result.xml


@pytest.mark.parametrize("xml", ["<p><![CDATA[във Видин]]></p>", "<!DOCTYPE p [<!ENTITY a 'Видин и'>]><p>&a;</p>"])
def test_a_match_that_ends_inside_cdata_or_an_entity_is_skipped(annotate, xml):
    with pytest.warns(clarkpy.ClarkWarning, match="a match is skipped"):
        assert annotate(xml, r'<x>\w</x> -> "Видин"') == xml


def test_a_text_written_in_entities_is_within_the_limit():
    xml = "<!DOCTYPE p [<!ENTITY agr '&#945;'>]><p>" + "&agr;" * 300_000 + "</p>"
    assert str(clarkpy.Document.parse(xml)) == xml


LAUGHS = "<!ENTITY e0 'ha'>" + "".join(f"<!ENTITY e{n + 1} '{f'&e{n};' * 10}'>" for n in range(12))
PARAMETER_LAUGHS = "<!ENTITY % e0 '<!-- ha -->'>" + "".join(
    f"<!ENTITY % e{n + 1} '{f'&#37;e{n};' * 10}'>" for n in range(12)
)
PAST_THE_LIMITS = {
    "nested entities": (f"<!DOCTYPE p [{LAUGHS}]><p>&e12;</p>", "expand"),
    "in an attribute": (f"<!DOCTYPE p [{LAUGHS}]><p n='&e12;'/>", "expand"),
    "in a default value": (f"<!DOCTYPE p [{LAUGHS}<!ATTLIST p n CDATA '&e12;'>]><p/>", "expand"),
    "parameter entities": (f"<!DOCTYPE p [{PARAMETER_LAUGHS}%e12;]><p/>", "expand|malformed"),
    "one long entity": (f"<!DOCTYPE p [<!ENTITY a '{'a' * 50_000}'>]><p>{'&a;' * 50_000}</p>", "expand"),
    "deep": ("<a>" * (DEPTH_LIMIT + 2) + "</a>" * (DEPTH_LIMIT + 2), "nest more than"),
    "very deep": ("<a>" * 100_000 + "</a>" * 100_000, "nest more than"),
    "open comments": ("<!DOCTYPE p [<!ENTITY a 'a'>]><p>&a;" + "<!--<?<![CDATA[" * 50_000, "malformed"),
    "open comments in the DOCTYPE": ("<!DOCTYPE p [" + "<!--" * 100_000, "malformed"),
}


@pytest.mark.parametrize("case", PAST_THE_LIMITS)
def test_a_file_past_a_limit_is_refused_in_little_memory(case, names):
    xml, message = PAST_THE_LIMITS[case]
    tracemalloc.start()
    try:
        with pytest.raises(clarkpy.DocumentError, match=message):
            names.apply(clarkpy.Document.parse(xml))
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["hi", "note", "name", "div"])
def test_a_file_at_the_depth_limit_is_annotated_and_opens_again(run, name):
    depth = DEPTH_LIMIT - 1
    assert "Видин" in run("<p>" + f"<{name}>а " * depth + "Видин" + f"</{name}>" * depth + "</p>").xml


def test_a_file_past_the_size_limit_is_not_read(tmp_path):
    with open(tmp_path / "big.xml", "wb") as file:
        file.truncate(SIZE_LIMIT + 1)
    with pytest.raises(clarkpy.DocumentError, match="larger than 2 GiB"):
        clarkpy.load(tmp_path / "big.xml")

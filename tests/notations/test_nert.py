"""The `.nert` notation, where no analyser is needed."""

import pytest

import clarkpy
from clarkpy.cascade.examples import check_examples


@pytest.fixture
def load(tmp_path):
    def load(rules, **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text, encoding="utf-8")
        (tmp_path / "g.nert").write_text(rules, encoding="utf-8")
        if "c_toml" in files:
            return clarkpy.Cascade.load(tmp_path / "c.toml")
        return clarkpy.Grammar.load(tmp_path / "g.nert")

    return load


def annotated(grammar, text):
    document = clarkpy.Document.parse(f"<text><s>{text}</s></text>")
    grammar.apply(document)
    return document


def entities(grammar, text):
    """The text of each, and then its translations. An unsure one ends in a question mark."""
    return [
        (
            "".join(fs.getparent().itertext()),
            *(inner[0].get("n") + "?" * (inner.get("type") == "unsure") for inner in fs.findall("f/fs")),
        )
        for fs in annotated(grammar, text).xpath("//fs[@type='entity']")
    ]


@pytest.mark.parametrize(
    ("context", "found"),
    [
        ("Left: <a>", ["1"]),
        ("Right: <b>", ["2"]),
        ("Before: <b>", ["3"]),
        ("After: <b>", ["0", "1", "2"]),
        ("Exists: <2> <b>", ["0", "1", "2", "3"]),
        ("Exists: <c>", []),
        ("Not Before: <a>", ["0"]),
        ("Not Exists: <b>", []),
        ("Left: $$", ["0"]),
        ("Before: <a>\nAfter: <b>", ["1", "2"]),
    ],
)
def test_contexts(load, context, found):
    grammar = load(f"Rule(r)\n{context}\nMatch: <[0-9]>\nAction: prepend(\\1)")
    assert [text for text, _ in entities(grammar, "0 a 1 2 b x 3")] == found


@pytest.mark.parametrize(
    ("text", "translation"),
    [
        (r"\1:s[-1]", "abc de"),
        (r"\1:s[2]", "c def"),
        (r"\1:s[+1,-1]", "bc de"),
        (r"\1:S[,2]", "ab"),
        (r"\1:s[-2,]", "ef"),
        (r"\1:u", "Abc Def"),
        (r"\1:s[1]u!", "Bc Def!"),
        (r"\1:u:s[1]", "bc Def"),
        (r"\2, \3, \1", "7, abc def"),
        (r"\0 \1..2", "abc def 7 abc def 7"),
        (r"(\2) \; \) \\ \2\:a <&", r"(7) ; ) \ 7:a <&"),
    ],
)
def test_modifiers(load, text, translation):
    grammar = load(f"Match: <[a-z]+>+ [0-9] <!>?\nAction: prepend({text})")
    assert entities(grammar, "abc def 7") == [("abc def 7", translation)]


@pytest.mark.parametrize(
    ("pattern", "translation"),
    [
        ("{Two} <c>", "a b/c"),
        ("<{Two}> c", "a b/c"),
        ("{Letter}{2} {Letter}", "a b/c"),
        ("{Letter}+ <c>", "a b/c"),
        ("(<x> | <a> <b>) (c|d)", "a b/c"),
        ("<{One}; orth!~b> <>{1,2}", "a/b c"),
        ("<a> <{Listed}>+", "a/b c"),
    ],
)
def test_a_definition_or_a_bracket_is_one_group(load, pattern, translation):
    rules = "@include parts.nert\n@list Listed = words.txt\nTwo\n=<a>\n  <b>  # a comment\nOne=<{Letter}>\n"
    grammar = load(
        f"{rules}Match: {pattern}\nAction: prepend(\\1/\\2;\nsem=other)",
        parts_nert="Letter = a|\n b | c",
        words_txt="b\nc\nC++\n",
    )
    assert entities(grammar, "a b c") == [("a b c", translation)]


@pytest.mark.parametrize("text", ["2008r. S.A.", "<w>2008</w><w>r</w><pc>.</pc> <w>S</w><pc>.</pc><w>A</w><pc>.</pc>"])
def test_full_stops_match_however_the_text_is_cut(load, text):
    grammar = load("Match: <[0-9]{4}r\\.> <S.A.>\nAction: prepend(\\1:s[-2] \\2)")
    assert entities(grammar, text + ", 2008r. STAL, 2008 r. S.A.") == [("2008r. S.A.", "2008 S.A.")]


def test_a_wildcard_takes_no_full_stop(load):
    assert entities(load("Match: <K.*>\nAction: append(\\1)"), "Kraków.") == [("Kraków", "Kraków?")]


def test_translations_are_ranked(load):
    lexicon = "source\ttranslation\nprezes\tchairperson\nprezes\tpresident\t# rarer\nRada Miasta\tCity Council\n"
    grammar = load("@lexicon l.tsv\nMatch: <\\p{Lu}.*>+\nAction: append(\\1), prepend(\\1:t)", l_tsv=lexicon)
    assert entities(grammar, "Prezes i Rada Miasta i Prezes Xyz") == [
        ("Prezes", "Chairperson", "Prezes?", "President?"),
        ("Rada Miasta", "City Council", "Rada Miasta?"),
        ("Prezes Xyz", "Prezes Xyz?", "Chairperson Xyz?"),
    ]


def test_a_name_around_a_name_is_weak(load):
    grammar = load("Match: <pan> <Jan>\nAction: prepend(Mr \\2; sem=person), prepend(\\2; 2; sem=person, cert=high)")
    assert annotated(grammar, "pan Jan").xpath("//np[@type='weak']/np[@type='PersNE'][@cert='high']/text()") == ["Jan"]
    assert entities(grammar, "pan Jan") == [("Jan", "Jan"), ("pan Jan", "Mr Jan")]


def test_skip_and_priority(load):
    rules = "Match: <a>\nAction: prepend(low)\nMatch: <a>\nPriority: 1\nAction: prepend(high)\nMatch: b a\nAction: skip"
    assert entities(load(rules), "a b a") == [("a", "high")]


CASCADE = """
[[stage]]
kind = "gazetteer"
files = ["l.tsv"]
[[stage]]
kind = "grammar"
file = "first.clark"
[[stage]]
kind = "grammar"
file = "g.nert"
"""
FILES = {
    "c_toml": CASCADE,
    "l_tsv": "okna\tnoun\tcase=gen\tnum=sg\nokna\tnoun\tcase=nom\tnum=pl\nNowy Jork\tcity\n",
    "first_clark": '<np type="PersNE">\\w</np> -> "Jan"',
}


@pytest.mark.parametrize(
    ("conditions", "holds"),
    [
        ("case=gen; num=sg", True),
        ("case=gen; num=pl", False),
        ("case=dat|nom; sem=noun", True),
        ("okna; case!=gen", False),
    ],
)
def test_conditions_hold_for_one_reading(load, conditions, holds):
    cascade = load(f"@morphology none\nMatch: <{conditions}>\nAction: prepend(x)", **FILES)
    assert bool(entities(cascade, "okna")) == holds


def test_commands_copy_from_the_reading_that_matched(load):
    cascade = load("@morphology none\nMatch: <num=pl>\nAction: prepend(x; sem=date, all=@1, per=ter)", **FILES)
    values = {f.get("name"): f.get("n") for f in annotated(cascade, "okna").xpath("//date/fs/f[@n]")}
    assert values == {"sem": "date", "case": "nom", "num": "pl", "per": "ter"}


def test_a_longer_entry_is_one_word(load):
    cascade = load("@element city = town\nMatch: <sem=city>\nAction: prepend(\\1; sem=@1)", **FILES)
    assert annotated(cascade, "To Nowy Jork.").xpath("//town/text()") == ["Nowy Jork"]


@pytest.mark.parametrize("pauses", [False, True])
def test_an_earlier_name_is_translated_in_place(load, pauses):
    cascade = load("Match: <sem=person>\nAction: prepend(John; sem=person)", **FILES)
    document = clarkpy.Document.parse("<text><s>To Jan.</s></text>")
    if pauses:
        cascade.apply(document, until=cascade.stages[1])
        assert document.xpath("//np")
    cascade.apply(document, start=cascade.stages[2 * pauses])
    assert len(document.xpath("//np")) == 1
    assert [f.get("n") for f in document.xpath("//np/fs//f[@name='text']")] == ["John"]


def test_examples_check_the_translation(load):
    grammar = load("Rule(r)\nMatch: <a>\nAction: prepend(x)\nExample: b [a] = x\nExample: a = y\nCounter-example: b")
    assert [fault and fault.message for fault in check_examples(grammar)] == [
        None,
        'the rule r gives "x", not "y"',
        None,
    ]


@pytest.mark.parametrize(
    ("rules", "message", "line", "column"),
    [
        ("Match: <a", 'nothing closes this "<"', 1, 8),
        ("Match: (<a>", 'nothing closes this "("', 1, 8),
        ("Match: <a> +", 'unexpected "+"', 1, 12),
        ("Match:", "expected a group", 1, 7),
        ("Match: {Nmae}", 'nothing defines "Nmae"', 1, 8),
        ("A = {B}\nB = {A}\nMatch: {A}", "uses itself", 2, 5),
        ("A = a\nA = b", "defined twice", 2, 1),
        ("A = <a> <b>\nMatch: <x{A}>", "is a pattern of words", 2, 10),
        ("A = <a>{900}\nMatch: {A}{900}", "too large", 2, 8),
        ("Match: <cse=gen>", 'unknown attribute "cse"', 1, 9),
        ("Match: <case=inst>", 'unknown case "inst"', 1, 14),
        ("Match: <base=pan>", 'does not take "="', 1, 13),
        ("Match: <a(>", "bad regular expression", 1, 9),
        ("Match: <base~pan>", "needs a morphology", 1, 9),
        ("Match: <sem=city>", "needs a morphology or a gazetteer", 1, 9),
        ("Match: a\nAction: prepend(\\1:nom)", "needs a morphology", 2, 9),
        ("Match: a\nAction: prepend(\\2)", "there is no group 2", 2, 17),
        ("Match: a\nAction: prepend(\\1:x)", "unknown modifier", 2, 19),
        ("Match: a\nAction: prepend(\\1:t)", "needs a transfer lexicon", 2, 9),
        ("Match: a\nAction: prepend(x; sme=a)", 'unknown command "sme"', 2, 20),
        ("Match: a\nAction: prepend(x", 'nothing closes this "("', 2, 16),
        ("Match: a\nAction: prepend(x) append(y)", 'nothing opens this ")"', 2, 18),
        ("Match: a b c\nAction: append(x; 1; 2), append(y; 2; 3)", "cross", 2, 26),
        ("Rule(r)\nLeft: a", "has no Match", 1, 1),
        ("Macth: a", 'no part "Macth"', 1, 1),
        ("hello", "cannot read this line", 1, 1),
        ("@lexicon bad.tsv", "translation is missing", 2, None),
    ],
)
def test_faults(load, rules, message, line, column):
    with pytest.raises(clarkpy.ClarkError) as caught:
        load(rules, bad_tsv="a\tb\nc\n")
    assert message in caught.value.message
    assert (caught.value.line, caught.value.column) == (line, column)


def test_a_lexicon_from_a_spreadsheet(load):
    table = 'Offices;;\r\nNote;Translation;Source\r\n;;\r\nusual;"chair; board";prezes\r\n'
    grammar = load("@lexicon l.csv\nMatch: prezes\nAction: prepend(\\1:t)", l_csv=table)
    assert entities(grammar, "prezes") == [("prezes", "chair; board")]

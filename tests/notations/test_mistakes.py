"""Common mistakes and their messages. In each grammar, ▸ stands before the character that the caret must point at."""

import random
import re

import pytest

import clarkpy
from clarkpy.cascade.examples import check_examples, grammars_of
from clarkpy.cascade.lints import misfits

X = r"<x>\w</x> -> "
MISTAKES = [
    (X + "▸“a”", "typographic quotes", 'Write straight ones: "word"'),
    (X + '"a▸”, "b"', "typographic quotes", "straight"),
    (X + "▸'a'", "single quotes", "double"),
    (X + '<"A#">, <▸"N#>, <"V">', "this quote is never closed", "Close it"),
    (X + '<(▸"Ps#li|"Ps#li#"|A#")>', "this quote is never closed", "Close it"),
    (X + '<"A#"> ▸<"N#">', 'expected "," or "|"', 'write <"A#">, <"N#">'),
    (X + '"a",\n  # why\n  "b"\n  ▸"c"', 'expected "," or "|"', 'write "b", "c"'),
    (X + '▸("a", "b"', 'this "(" is never closed', 'Add a ")"'),
    (X + '<$CYRwc, ▸("N#" | "unknown">', 'this "(" is never closed', 'Add a ")"'),
    (X + '"a", ▸<"N#"', 'this "<" is never closed', 'Add a ">"'),
    (X + '<"a" | "b"▸)>', 'this ")" closes nothing', "Remove it"),
    (X + '"a",▸', "expected an item at the end", "An item is"),
    (X + '"a" |▸| "b"', 'expected an item before "|"', "An item is"),
    (X + "▸the", '"the" stands without quotes', 'Write "the"'),
    (X + '▸["a"]', "square brackets", "Put ?"),
    (X + '"a"▸;', "no semicolon", "new line"),
    (X + '<▸np type="x">', "holds only a name", "@value np = @type"),
    (X + "▸$CYRWC", "unknown category or macro $CYRWC", "Did you mean $CYRwc?"),
    ('@macro Noun = "n"\n' + X + "▸$Nuon", "unknown category or macro", "Did you mean $Noun?"),
    (X + "/[a▸/", "bad regular expression: unterminated character set", "backslash"),
    (X + "▸/(?a)(?u)x/", "bad regular expression", ""),
    (X + "▸/a", "never closed", "slash"),
    (X + '"a"▸{2-3}', "cannot read this repetition", "{2,5}"),
    (X + '"a"▸{3,1}', "3 is more than 1", "Write {1,3}"),
    (X + '"a"▸{' + "9" * 5000 + "}", "cannot be above 1000", "* or +"),
    (X + '("a"{1000})▸{1000}', "too large", "* or +"),
    (X + "!" * 100 + "▸" + "!" * 3000 + '"a"', "nests too deeply", "several rules"),
    (X + '"a" ▸: "b"', "two colons", "left : body : right"),
    (X + '"a", ▸$$', "$$ belongs in a context", "$$ : body :"),
    (X + '▸not "a"', "belong in contexts", "write !"),
    (X + '!(▸"a", "b")', "a description of one item", '"not"'),
    (X + '<▸h="a">', "a capture cannot stand inside a value", ""),
    (X + '"AT▸&T"', "&T is used only once", "^&T"),
    (X + '!"▸&A", "&A"', "negated before it has a value", "not"),
    (X + '"a"\n  <y>\\w</y> ▸-> "b"', 'one "->"', "continues the one above"),
    (X + '"a"\n  ▸@example a', "must start its line", "continues the one above"),
    (X + '"a",▸\n"b"', "expected an item at the end", "Indent a line"),
    (X + '"a"\n▸| "b"', 'expected "->"', "Indent a line"),
    (r'<x>\w</x> ▸→ "a"', 'expected "->"', "A rule is written"),
    (r'"a" ▸-> <x>\w</x>', "stands before the arrow", r"<np>\w</np> ->"),
    (r'<np>\w</NP▸> -> "a"', "</NP> closes <np>", "is XML"),
    (r'▸<x>\w -> "a"', "<x> is never closed", "is XML"),
    (r'<x a=▸b>\w</x> -> "a"', "straight quotes", ""),
    (r'<x a=▸”b”>\w</x> -> "a"', "typographic quotes", "straight"),
    (r'<x>▸\W</x> -> "a"', r"\W means nothing", r"Write \w"),
    (r'<x>▸/w</x> -> "a"', "/w means nothing", r"Write \w"),
    (r'<x ▸xmlns="u">\w</x> -> "a"', "namespace of the document", "Leave xmlns out"),
    ('▸\U000f0005 -> "a"', "private-use character", ""),
    (r'<x a="\{▸hed}">\w</x> -> head="a"', 'no capture or variable "hed"', "Did you mean head?"),
    (r'<x a="\{▸lowr(w)}">\w</x> -> "a"', 'unknown function "lowr"', "Did you mean lower?"),
    (r'<x a="\{▸part(w)}">\w</x> -> "a"', "part takes (text, index)", ""),
    (r"""<x a="\{▸replace(w, '(', '')}">\w</x> -> any""", "bad regular expression", ""),
    (r'<x a="▸\{w">\w</x> -> "a"', "never closed", ""),
    ("▸@withn //s", "unknown directive @withn", "Did you mean @within?"),
    ("@within //s▸[", "bad XPath", ""),
    ("@match ▸longets", '@match cannot be "longets"', "Did you mean longest?"),
    ("@value form, ▸tags", 'no key "tags"', "Did you mean tag?"),
    ("@value tag\n▸@value form", "already set on line 1", "whole grammar"),
    ('@macro A = "a", ▸$A?', "$A uses itself", "@repeat"),
    ("@macro A = ▸$B\n@macro B = $A", "$B uses itself through $A", "@repeat"),
    ('@macro A = "a"\n@macro ▸A = "b"', "defined twice", "another name"),
    ('@macro ▸A "a"', 'expected a name and "="', "@macro Noun ="),
    ("@list A = ▸" + '"abc" | ' * 100, "expected the name of a file", ""),
    ("@include ▸nowhere.clark", 'there is no file "nowhere.clark"', ""),
    ("@priority ▸high", "expected a whole number", "@priority 1"),
    (X + '"a"\n@priority ▸1', "no rule follows", "above their rule"),
    ("@rule a\n" + X + '"a"\n@rule ▸a', 'another rule is named "a"', "another name"),
    ("▸@example a", "stands below its rule", ""),
]


@pytest.mark.parametrize(("marked", "message", "mend"), MISTAKES, ids=[mistake[1] for mistake in MISTAKES])
def test_mistake(marked, message, mend):
    with pytest.raises(clarkpy.GrammarError) as caught:
        clarkpy.Grammar.parse(marked.replace("▸", ""), name="g.clark")
    error, before = caught.value, marked.partition("▸")[0].split("\n")
    assert message in error.message
    assert mend in (error.hint or "")
    assert (error.file, error.line, error.column) == ("g.clark", len(before), len(before[-1]) + 1)


def test_the_command_shows_the_line_a_caret_and_the_mend(cli, write):
    write("names.clark", '# Names\n<np>\\w</np> -> <"A#"> <"N#">\n')
    done = cli("check", "names.clark")
    assert done.returncode == 2
    assert done.err.splitlines() == [
        'names.clark:2:23: expected "," or "|" between two items',
        '    <np>\\w</np> -> <"A#"> <"N#">',
        "                          ^",
        '    To match one after the other, write <"A#">, <"N#">',
    ]


def test_macros_that_double_at_each_step_are_refused_at_once():
    grammar = '@macro M0 = "a"?\n' + "".join(f"@macro M{n + 1} = $M{n} | $M{n}\n" for n in range(40))
    with pytest.raises(clarkpy.GrammarError, match="too large"):
        clarkpy.Grammar.parse(grammar)


SOUND = r"""@value form, tag
@value np = @type, count(*)
@within //s[w]
@filter $PUNCT
@variable G = "m" | /[fn]/
@macro Noun = <$WORD, ("N&G#" | "unknown")>
@rule one
@priority 2
<np n="\{join(lower(h.tag), '-', G)}">\w<fs><f name="a" n="\{part(h, 1)}"/></fs></np> ->
    ($$ | <date>) and not "x"i : <"#", "A&G%@">{0,2}, h=$Noun & !/\d+/ : r=any?
@example [a/Amsi b/Nmsi]
<c><a>\w</a><b>\{number(n, ',')}</b></c> -> n=$NUMBER+
"""


def damaged(rng):
    pieces = re.findall(r"\w+|.", SOUND, re.S)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(pieces))
        pieces[at : at + rng.choice([0, 1, 1, 3])] = rng.choice([[], [rng.choice(pieces)], [rng.choice("“„^\t\0²٣é")]])
    return "".join(pieces)


def use(text):
    grammar = clarkpy.Grammar.parse(text)
    document = clarkpy.Document.parse('<text><s><w msd="Amsi">a</w> <w msd="Nmsi">b</w>, 3,5 <np>c</np></s></text>')
    grammar.apply(document)
    return document.xpath("//np/string(@n)"), list(check_examples(grammar)), list(misfits(grammars_of(grammar)))


def test_a_damaged_grammar_runs_or_is_refused_with_its_place():
    assert use(SOUND) == (["nmsi-m", ""], [None], [])
    rng, refused = random.Random(1), 0
    for _ in range(400):
        try:
            use(damaged(rng))
        except clarkpy.GrammarError as error:
            assert error.line and error.column, str(error)
            refused += 1
    assert refused > 200

"""XTDL grammars, as a user runs them: the examples of SProUT's papers, each part of the notation, and mistakes."""

import re
from pathlib import Path

import pytest

import clarkpy
from clarkpy.cascade.examples import check_examples, grammars_of

OUT = "out := sign & [A *top*, B *top*].\n"


@pytest.fixture
def run(tmp_path):
    def run(grammar, text, lists="", then=None, xml=False, **files):
        """Each output as `text {feature=value …}`, with one pair of braces for each alternative."""
        stages = ['kind = "gazetteer"\nfiles = ["list.tsv"]'] * bool(lists) + ['kind = "grammar"\nfile = "g.xtdl"']
        stages += ['kind = "grammar"\nfile = "then.xtdl"'] * bool(then)
        cascade = "".join(f'[[stage]]\nname = "s{index}"\n{stage}\n' for index, stage in enumerate(stages))
        named = {"g.xtdl": grammar, "then.xtdl": then or "", "list.tsv": lists, "c.toml": cascade}
        for name, content in (named | {name.replace("_", "."): content for name, content in files.items()}).items():
            (tmp_path / name).write_text(content, encoding="utf-8")
        text = re.sub(r"(\w+)/([A-Z][\w;]*)", r'<w aa="\2">\1</w>', text)
        document = clarkpy.Document.parse(f"<text><s>{text}</s></text>")
        clarkpy.Cascade.load(tmp_path / "c.toml").apply(document)
        if xml:
            return document
        return [
            " ".join(["".join(e.itertext()), *map(spell, e.findall("fs"))]) for e in document.xpath("//np[fs]|//phr")
        ]

    return run


def spell(fs):
    return "{" + " ".join(f"{f.get('name')}={f.get('n') or spell(f[0])}" for f in fs) + "}"


TAGS = "D.*\tpos=determiner\nA.*\tpos=adjective\nN.*\tpos=noun\n.n.*\tcase=nom\n.d.*\tcase=dat\n.x.*\tcase=nom|acc\n"
TAGS += "..s.*\tnumber=singular\n..p.*\tnumber=plural\n...m\tgender=masculine\n...f\tgender=feminine\n"
NP = """@tagset tags.tsv
agr := infl.
phrase := sign & [CAT pos, AGR agr].
np :> morph & [POS Determiner, INFL [CASE #c, NUMBER #n, GENDER #g]] ?
      (morph & [POS Adjective, INFL [CASE #c, NUMBER #n, GENDER #g]]) *
      morph & [POS Noun & #cat, INFL [CASE #c, NUMBER #n, GENDER #g]] {1,2}
  -> phrase & [CAT #cat, AGR agr & [CASE #c, NUMBER #n, GENDER #g]].
"""
FEMININE = "{agr={case=nom gender=feminine number=singular} cat=noun}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("die/Dxsf alte/Ansf kleine/Ans Stadt/Nxsf", [f"die alte kleine Stadt {FEMININE}"]),
        # Each word agrees with its neighbours, but the first does not agree with the noun.
        ("alter/Ansm kleine/Ans graue/Ans Stadt/Nnsf", [f"kleine graue Stadt {FEMININE}"]),
        ("alter/Ansm kleine/Ans graue/Ansf Ding/Nns", [f"kleine graue Ding {FEMININE}"]),
        ("der/Ddsf Stadt/Nnsf", [f"Stadt {FEMININE}"]),
        (
            "der/Dnsm;Ddsf alten/Adsf;Adsm Stadt/Nnsf;Ndsf",
            ["der alten Stadt {agr={case=dat gender=feminine number=singular} cat=noun}"],
        ),
        ("Stadt/Nnsf;Ndsf", [f"Stadt {FEMININE} {FEMININE.replace('nom', 'dat')}"]),
        ("Stadt/Nxsf", [f"Stadt {FEMININE.replace('nom', 'acc|nom')}"]),
    ],
)
def test_noun_phrases_agree(run, text, expected):
    assert run(NP, text, tags_tsv=TAGS) == expected


def test_rivers_known_and_unknown(run):
    grammar = """
    loc-type :< atom.  river := loc-type.
    ne-location := sign & [PREPOSITIONS *list*, LOCTYPE loc-type, LOCNAME string].
    river :/ token & [TYPE first_capital_word, SURFACE #name] morph & [STEM "river"]
      -> #full, where #full = ConcWithBlanks(#name, "River").
    en_river :> (morph & [POS adposition, SURFACE %prep])+
        (gazetteer & [TYPE g_en_river, SURFACE #loc_name] | #loc_name & @seek(river))
      -> ne-location & [PREPOSITIONS %prep, LOCTYPE river, LOCNAME #loc_name].
    """
    lists = "Rio Grande\tg_en_river\nriver\tmorph\tstem=river\tpos=noun\nRiver\tmorph\tstem=river\n"
    lists += "".join(f"{word}\tmorph\tpos=adposition\n" for word in ("from", "across", "to"))
    assert run(grammar, "Go from across Rio Grande to Tamar river, not Hudson River", lists) == [
        "from across Rio Grande {locname=Rio Grande loctype=river prepositions={1=from 2=across}}",
        "to Tamar river {locname=Tamar River loctype=river prepositions={1=to}}",
    ]


def test_money_has_its_true_value(run):
    grammar = """
    @markup m.toml
    money := sign & [CURRENCY string, AMOUNT string, MAGNITUDE string, VALUE string].
    general_monetary_amount :> token & [TYPE natural_number, SURFACE #amount]
      | token & [TYPE floating_point_number, SURFACE #amount] -> dummy.
    general_currency :> Gazetteer & [TYPE generalCurrencyAcronyms, SURFACE #currency]
      | token & [SURFACE "$", ID #currency & "USD"] | token & [SURFACE "£", ID #currency & "GBP"] -> dummy.
    en_monetary_amount :> @seek(general_monetary_amount)
      ((morph & [STEM "million", ID #magnitude & "1e6"] | token & [SURFACE "m", ID #magnitude & "1e6"]
        | morph & [STEM "billion", ID #magnitude & "1e9"]))? -> dummy.
    en_money :> (@seek(general_currency) @seek(en_monetary_amount))
      | (@seek(en_monetary_amount) @seek(general_currency))
      -> money & [CURRENCY #currency, AMOUNT #amount, MAGNITUDE #magnitude, VALUE product(number(#amount), #magnitude)].
    """
    markup = """[money]\nelement = 'measure type="currency"'\nattributes = { unit = "CURRENCY", quantity = "VALUE" }"""
    text = "$300 million, £1.5 billion, 50 CAD and 7 cats"
    document = run(grammar, text, "CAD\tgeneralCurrencyAcronyms\n", xml=True, m_toml=markup)
    found = [(measure.get("unit"), measure.get("quantity")) for measure in document.xpath("//measure")]
    assert found == [("USD", "300000000"), ("GBP", "1500000000"), ("CAD", "50")]
    assert len(document.xpath("//measure[fs/f[@name='magnitude']/@n = '1e9']")) == 1


def test_visitors(run):
    grammar = """
    statistics := sign & [VISITORS string, YEAR string].
    en_deictic_year :> (morph & [STEM "this", ID "this" & #year_id] token & [SURFACE "year"])
      | ((morph & [STEM "last", ID "last" & #year_id] | morph & [STEM "past", ID "last" & #year_id])
         token & [SURFACE "year"]) -> dummy.
    en_visitors_number :> token & [TYPE natural_number, SURFACE #visitorsNumber] "visitors" -> dummy.
    en_airforce_visitors_year :> @seek(en_deictic_year) token* morph & [STEM "attract"] @seek(en_visitors_number)
      -> statistics & [VISITORS #visitorsNumber, YEAR #year_id].
    """
    text = "Last year the event attracted 2000 visitors"
    lists = "Last\tmorph\tstem=last\nattracted\tmorph\tstem=attract\n"
    assert run(grammar, text, lists) == [text + " {visitors=2000 year=last}"]


LISTS = "New York\tcity\tcode=US\nBath\tcity\nnew york\tcity\nMay\tmonth\n"
NESTED = 'g :/ "(" ($any_word | @seek(g))* ")" -> dummy.'


@pytest.mark.parametrize(
    ("rules", "text", "expected"),
    [
        ('r :> "a"{2,3} "B"i? -> out.', "a, a a b a a a a", ["a a b", "a a a"]),
        (r"r :> /\d+/ && !/0.*/ -> out.", "07 70 x", ["70"]),
        ("r :> $city && $capitalised -> out.", "New York, new york", ["New York"]),
        ("r :> $capitalised && !($city | $month) -> out.", "May Bath Ann", ["Ann"]),
        ('gazetteer :+ [CODE string]. r :> $city & [CODE "US"] -> out.', "Bath New York", ["New York"]),
        ("gazetteer :+ [CODE string]. r :> $city & [CODE #c] -> out & [A #c].",
         "Bath New York", ["Bath", "New York {a=US}"]),
        ("city :< gtype. capital :< city. r :> $capital -> out.", "Bath", []),
        ('r :> token & [SURFACE "a" | "an" & #w] -> out & [A #w].', "an ox", ["an {a=an}"]),
        ("r :> token & [SURFACE #w]{2,} -> out.", "a b b b c", ["b b b"]),
        ("r :> token & [SURFACE #a & #b, ID #c, ID #a] -> out & [A #b, B #c].", "x", ["x {a=x b=x}"]),
        ('"Dr" :< title. title :< atom. r :> token & [SURFACE title] -> out.', "Mr Dr", ["Dr"]),
        ('r :> @not-after($$ | "the") $capitalised @before($$ | ",") -> out.', "A, the B, C D", ["D"]),
        ("r :> @after(#t=($any_number+)) $any_word -> out & [A #t].", "x 1 y", ["y {a=1}"]),
        ("r :> token & [SURFACE #w] @not-before(any* token & [SURFACE #w]) -> out.", "a b a", ["b", "a"]),
        ('r :> "a" -> out & [A "1"]. s :> any -> out & [A "2"].', "a", ["a {a=1} {a=2}"]),
        ('@alternatives first\nr :> "a" -> out & [A "1"]. s :> any -> out & [A "2"].', "a", ["a {a=1}"]),
        ('r :> "a" -> out & [A "1"].\n@priority 1\ns :> any -> out & [A "2"].', "a", ["a {a=2}"]),
        ('no :> "a" "b" -> . r :> "b" -> out.', "a b c b", ["b"]),
        ("r :> #n=$any_number any -> out, where InRange(#n, 1, 12). s :> $any_number -> out.",
         "13 x 3 y", ["13", "3 y"]),
        ('r :> (%w=$any_word)+ -> out & [A Nth(%w, -1)], where !Equal(Length(%w), 3).',
         "a b c", ["a b {a=b}", "c {a=c}"]),
        ("n :/ #v=$any_number -> out & [A #v]. r :> @seek(n) & [A #x] @seek(n) & [A #v] -> out & [A #x, B #v].",
         "1 2", ["1 2 {a=1 b=2}"]),
        ("n :/ (%w=$any_word)+ -> %w. r :> @seek(n) & < #h, ... > -> out & [A #h].", "a b", ["a b {a=a}"]),
        ("n :/ #v=$any_number -> dummy, where #d = sum(#v, #v). r :> @seek(n) -> out & [A #d].", "4", ["4 {a=8}"]),
        (NESTED + "r :> @seek(g) -> out.", "( a ( b ) ( ( c ) ) ) ) ( ( d )", ["( a ( b ) ( ( c ) ) )", "( d )"]),
        ('g :/ "a" @seek(g)? "b" -> dummy. r :> @seek(g) -> out.', "a a a b b", ["a a b b"]),
        ('g :/ "a" @seek(g)? -> dummy. r :> @after($$ @seek(g)) "b" -> out.', "a a a b a b", ["b"]),
        ('@hook h\nr :> "a" @seek(h)? | @seek(h) -> out.', "a b", ["a"]),
        ('h :/ "a" -> . r :> @seek(h) -> out.\n@extend\nh :/ "b" -> .', "a b c", ["a", "b"]),
        ('h :/ "a" -> . r :> @seek(h) -> out.\n@override\nh :/ "b" -> .', "a b c", ["b"]),
        ('h :/ "a" | "b" -> . r :> !@seek(h) -> out.', "a b c", ["c"]),
        ('@filter ","\nr :> "a" @name("b" "c") -> out.', ", a, b, c", ["b, c"]),
        ('@direction right-to-left\nr :> #x=any any -> out & [A #x].', "a b c", ["b c {a=b}"]),
    ],
)  # fmt: skip
def test_notation(run, rules, text, expected):
    assert run(OUT + rules, text, LISTS) == expected


def test_recursion_is_bounded(run):
    with pytest.warns(clarkpy.ClarkWarning, match="cut short"):
        found = run(OUT + NESTED + "r :> @seek(g) -> out.", "( " * 45 + ") " * 45)
    assert [line.count("(") for line in found] == [40]


def test_a_later_stage_reads_outputs_and_the_names_of_editors(run):
    types = "@markup m.toml\nperson := sign & [TITLE *list*, SURNAME string].\n" + OUT
    first = types + 'r :> (%t="Dr")+ @name(#s=$capitalised) -> person & [TITLE %t, SURNAME #s, CERT "low"].'
    then = types + """s :> person & [TITLE < #t >, CERT "low"] "and" person & [SURFACE #s] -> out & [A #t, B #s]."""
    markup = """[person]\nelement = 'np type="PersNE"'"""
    text = 'Dr Lee and <np type="PersNE">Ann</np>'
    assert run(first, text, then=then, m_toml=markup) == [
        "Dr Lee and Ann {a=Dr b=Ann}",
        "Lee {surname=Lee title={1=Dr}}",
    ]


def test_a_users_functions(run):
    grammar = OUT + "@functions own.py\nr :> (%w=$any_word)+ -> out & [A initials(%w)], where Even(%w)."
    code = "def initials(words): return ''.join(w[0] for w in words)\ndef even(words): return len(words) % 2 == 0\n"
    assert run(grammar, "big red dog", own_py=code) == ["big red {a=br}"]
    with pytest.raises(clarkpy.DocumentError, match=r"g.xtdl:3:\d+: the function Even failed: .*own.py:1"):
        run(grammar, "a", own_py="def even(words): return 1 / 0\ndef initials(words): pass\n")


def test_check_runs_examples_and_doubts(tmp_path):
    path = tmp_path / "g.xtdl"
    path.write_text(OUT + 'n :/ "a" -> .\n@example [a] b\n@example [b]\nr :> @seek(n) -> out & [A #x].\n@example a\n')
    grammar = clarkpy.Grammar.load(path)
    assert [fault and fault.line for fault in check_examples(grammar)] == [None, None, 4]
    assert [doubt.message for doubt in grammars_of(grammar)[0].doubts] == ["nothing gives #x a value"]


MANUAL = (Path(__file__).parents[2] / "docs" / "xtdl.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("grammar", "before", "after"), re.findall(r"```xtdl\n(.*?)```\n```xml\n(.*?)\n(.*?)\n", MANUAL, re.S)
)
def test_the_manual(tmp_path, grammar, before, after):
    (tmp_path / "g.xtdl").write_text(grammar, encoding="utf-8")
    document = clarkpy.Document.parse(before)
    clarkpy.Grammar.load(tmp_path / "g.xtdl").apply(document)
    document.save(tmp_path / "out.xml")
    assert (tmp_path / "out.xml").read_text(encoding="utf-8") == after


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("r :> ‸tokn -> out.", 'undefined type "tokn".*Did you mean token?'),
        ("r :> token & [‸SURFCE #x] -> out.", "undefined feature SURFCE.*Did you mean SURFACE?"),
        ("r :> token & [‸STEM #x] -> out.", "token has no feature STEM"),
        ('r :> morph & [POS ‸"noun"] -> out.', 'POS holds pos, and cannot hold "noun".*without quotes'),
        ("r :> token & ‸morph -> out.", "token and morph have no common subtype"),
        ("r :> ‸capitalised -> out.", r"write \$capitalised"),
        ('r :> "a"‸, "b" -> out.', 'expected "->".*no comma'),
        ('r :> "a" -> out‸\ns :> "b" -> out.', "expected a full stop"),
        ('r :> ("a" ‸-> out.', r'expected "\)"'),
        ('r :> ‸"a -> out.', "the quote is not closed"),
        ("r :> ‸“a” -> out.", "straight double quotes"),
        ("r :> ‸/(/ -> out.", "bad regular expression"),
        ('r :> "a"‸{3,2} -> out.', "3 is more than 2"),
        ("‸r :> (any{999}){999} -> out.", "too large"),
        ("r :> @seek(‸nme) -> out. name :/ any -> .", 'no rule "nme".*Did you mean name?'),
        ("r :> ‸@sek(r) -> out.", "unknown operator @sek"),
        ('r :> "a"? @seek(s) -> out. s :/ @seek(‸r) "b" -> .', "left-recursive.*r calls s calls r"),
        ("s :/ any -> dummy. r :> ‸@seek(s) & #x -> out.", "has no output to unify with"),
        ('r :> any ‸@after("a") -> out.', "must stand first"),
        ("r :> !token & [SURFACE ‸#x] -> out.", 'cannot stand under "!"'),
        ("r :> any -> out & [A ‸ConcWithBlank(#x)].", "Did you mean ConcWithBlanks?"),
        ("r :> any -> out, where ‸Less(1).", "wrong number of arguments"),
        ("r :> morph & [POS #p] -> out & [SURFACE ‸#p].", "#p holds pos, but this feature holds string"),
        ("r :> any -> out & [A ‸/x/].", "expected a definite value"),
        ("r :> any -> out. ‸r :> any -> out.", 'another rule is named "r"'),
        ("@override\n‸q :> any -> out.", 'no rule "q" to override'),
        ("‸@priority 1", "no rule follows"),
        ("‸@typs a.tdl", "Did you mean @types?"),
        ("@types ‸none.tdl", "there is no file"),
        ("‸out :< sign.", "defined twice"),
        ("a :< ‸sgn.", "Did you mean sign?"),
        ("‸a :< b. b :< a.", "its own supertype"),
        ("a := sign & [F noun]. b := sign & [F verb]. ‸c := a & b.", "contradict those that it inherits"),
    ],
)
def test_mistakes(tmp_path, source, message):
    """The caret stands where the error must point."""
    (tmp_path / "g.xtdl").write_text(OUT + source.replace("‸", ""), encoding="utf-8")
    with pytest.raises(clarkpy.GrammarError, match="(?s)" + message) as caught:
        clarkpy.Grammar.load(tmp_path / "g.xtdl")
    before = (OUT + source.partition("‸")[0]).split("\n")
    assert (caught.value.line, caught.value.column) == (len(before), len(before[-1]) + 1)

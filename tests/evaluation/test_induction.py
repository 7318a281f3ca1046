import json
from math import log2
from pathlib import Path

import pytest
from click.testing import CliRunner

import clarkpy
from clarkpy.cli import commands
from clarkpy.wordlists import read_entries

SEED = '<n>\\w</n> -> "minister" : $LATwc :'
NEWS = "The minister Varga spoke. An envoy Varga left."


@pytest.fixture
def induce(write, tmp_path, monkeypatch):
    """The output for a seed and a text, with any options. A fault is raised."""
    monkeypatch.chdir(tmp_path)

    def induce(seed, text, *options, name="seed.clark"):
        corpus = write("corpus.xml", text if text.startswith("<") else f"<text><p>{text}</p></text>")
        grammar = ["-g", str(write(name, seed))] if seed else []
        done = CliRunner().invoke(commands, ["induce", corpus.name, *grammar, *options], catch_exceptions=False)
        assert done.exit_code == 0, done.stderr
        return json.loads(done.stdout)["proposals"] if "--json" in options else done.stdout

    return induce


def words(proposals):
    return [proposal["word"] for proposal in proposals]


def test_the_manual(run_manual):
    run_manual((Path(__file__).parents[2] / "docs" / "induce.md").read_text(encoding="utf-8"))


def test_a_proposal_has_its_evidence(induce):
    assert induce(
        SEED, "minister Varga met Envoy Varga, envoy Lind and an envoy", "--json", "--top=1", "--examples=1"
    ) == [
        {
            "word": "envoy",
            "score": pytest.approx(log2(1 + 1 + 2 / 5) * 2 / 6, abs=1e-5),
            "round": 1,
            "names": 1,
            "new_names": 1,
            "matches": 2,
            "occurrences": 3,
            "forms": ["Envoy", "envoy"],
            "classes": [],
            "examples": [
                {
                    "file": "corpus.xml",
                    "before": "minister Varga met Envoy ",
                    "name": "Varga",
                    "after": ", envoy Lind and",
                }
            ],
        }
    ]


@pytest.mark.parametrize(
    ("seed", "text", "options", "expected"),
    [
        ('"minister" | "mayor" : $LATwc : "spoke"', "minister Varga spoke; mayor Varga; envoy Varga", [], ["envoy"]),
        ('"minister" : $LATwc : "spoke"', "minister Varga spoke; envoy Varga sang", ["--side", "right"], ["sang"]),
        (': $LATwc+ : "Ltd"', "at Nord Star Ltd and Nord Star Inc or Star plc", [], ["inc"]),
        ('$$ | "minister" : $LATwc :', "Varga, or envoy Varga", [], ["envoy"]),
        ('earlier "x" and "minister" : $LATwc :', "minister Lind x minister Varga, a Lind, b Varga", [], ["b"]),
        ('"minister" : $LATwc+ :', "minister Ana Varga, minister Varga, envoy Ana Varga", [], ["envoy"]),
        ('"minister" : $LATwc :', "minister Varga, Varga 12 Varga = Varga", [], []),
        ('"minister" : $LATwc :', "minister Varga, en<hi>voy</hi> <del>old</del> Var<pb/>ga", [], ["envoy"]),
        ('"minister" : $LATwc :', "<s>minister Varga, envoy</s><s>Varga</s>", [], []),
        ('"minister" : $LATwc :\n@filter "*"', "minister Varga, envoy * Varga", [], ["envoy"]),
    ],
)
def test_which_words_are_proposed(induce, seed, text, options, expected):
    tei = f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p>{text}</p></body></text></TEI>'
    assert words(induce(f"<n>\\w</n> -> {seed}", tei, "--json", "--min-names=1", *options)) == expected


def test_a_capitalised_context_word_leads_to_further_names(induce):
    seed, text = '<n>\\w</n> -> "minister" : $LATwc+ :', "minister Varga, an Envoy Varga, an Envoy Lind, judge Lind"
    assert words(induce(seed, text, "--json", "--min-names=1")) == ["envoy"]
    proposals = induce(seed, text, "--json", "--min-names=1", "--rounds=9")
    assert [(proposal["word"], proposal["round"]) for proposal in proposals] == [("envoy", 1), ("judge", 2)]


def test_a_word_next_to_new_names_alone_ranks_lower_and_no_part_of_a_name_is_proposed(induce):
    seed, text = '<n>\\w</n> -> "minister" : $LATwc+ :', "minister Ana Varga, envoy Ana Varga, abbot Lind"
    assert [(p["word"], p["names"]) for p in induce(seed, text, "--json")] == [("envoy", 1), ("abbot", 0)]
    assert induce(seed, "abbot Lind", "--json") == []


def test_the_last_word_of_a_longer_entry_is_still_new(induce):
    seed = '<n>\\w</n> -> "prime", "minister" : $LATwc :'
    assert words(induce(seed, "prime minister Varga, minister Varga", "--json")) == ["minister"]


def test_an_accepted_nert_rule_translates_as_its_seed_does(induce, write):
    seed = (
        "Rule(a)\nNot Right: <x>\nLeft: <minister>\n  <of>? # a note\nMatch: <[A-Z].+>\n"
        "Action: prepend(Mx \\1;\n  sem=person)\nExample: minister [Varga]\n"
        "Rule(b)\nMatch: <12>\nAction: prepend(twelve)\n"
    )
    grammar = write("all.nert", seed + induce(seed, NEWS, "--format", "rules", name="seed.nert"))
    document = clarkpy.Document.parse("<p>an Envoy Lind and envoy Okoye x</p>")
    clarkpy.Grammar.load(grammar).apply(document)
    assert document.xpath("//f[@name='text']/@n") == ["Mx Lind"]


def test_lemmas_count_together_and_the_seeds_part_of_speech_ranks_first(induce):
    tagged = [("minister", "Nc", "minister"), ("asked", "Vp", "ask"), ("envoys", "Nc", "envoy")]
    text = "".join(f'<w msd="{tag}" lemma="{lemma}">{form}</w> <w>Varga</w> ' for form, tag, lemma in tagged)
    assert words(induce(SEED, f"<text><s>{text}</s></text>", "--json")) == ["envoy", "ask"]
    assert words(induce(SEED, f"<text><s>{text}</s></text>", "--json", "--by", "form")) == ["envoys", "asked"]


def test_the_list_can_be_read_as_a_word_list(induce, write):
    assert [entry.text for entry in read_entries(write("new.txt", induce(SEED, NEWS)))] == ["envoy"]


@pytest.mark.parametrize(
    ("seed", "options", "expected"),
    [
        ('("minister" | ":") : $LATwc :', [], '"envoy"i : $LATwc :'),
        ('not "a" and /minister|and:/ # x: y\n  : $LATwc : !":"', [], 'not "a" and "envoy"i # x: y\n  : $LATwc : !":"'),
        (': $LATwc : "spoke" and not later "x"', [], ': $LATwc : "left"i and not later "x"'),
        ('"minister" : $LATwc : "spoke"', ["--side", "right"], '"minister" : $LATwc : "left"i'),
    ],
)
def test_a_new_rule_differs_from_the_seed_only_in_its_context(induce, seed, options, expected):
    grammar = f'@rule a\n@priority 2\n<n k="->">\\w</n> -> {seed}\n'
    rules = induce(grammar, NEWS, "--format", "rules", "--top", "1", *options)
    assert rules.endswith(f'\n@priority 2\n<n k="->">\\w</n> -> {expected}\n')
    clarkpy.Grammar.parse(grammar + rules)


@pytest.fixture
def cascade(write):
    write("title.txt", "minister")
    write("verb.txt", "asked")
    write("names.clark", '@rule titled\n<np type="PersNE">\\w</np> -> $title : $LATwc :')
    write("later.clark", '<np type="common">\\w</np> -> $LATws, $LATwc')
    stages = ['kind = "tokens"', 'kind = "gazetteer"\nfiles = ["title.txt", "verb.txt"]']
    stages += [f'kind = "grammar"\nfile = "{name}.clark"' for name in ("names", "later")]
    return str(write("own.toml", "".join(f"[[stage]]\n{stage}\n" for stage in stages)))


def test_a_rule_of_a_cascade_also_on_a_document_that_it_has_finished(induce, cascade):
    document = clarkpy.Document.parse(f"<text><p>{NEWS} We asked Varga.</p></text>")
    clarkpy.Cascade.load(cascade).apply(document)
    proposals = induce(None, str(document), "-c", cascade, "--rule", "titled", "--json")
    assert [(proposal["word"], proposal["classes"]) for proposal in proposals] == [("asked", ["verb"]), ("envoy", [])]
    assert words(induce(None, str(document), "-c", cascade, "--without", "verb", "--json")) == ["envoy"]


def test_a_grammar_after_a_cascade_has_its_classes(induce, cascade):
    seed = "<n>\\w</n> -> $title : $LATwc :"
    assert words(induce(seed, NEWS, "-c", cascade, "--until", "gazetteer", "--json")) == ["envoy"]
    assert induce(seed, NEWS, "-c", cascade, "--json") == []


@pytest.mark.parametrize(
    ("seed", "options", "message"),
    [
        (None, [], "there is no seed rule"),
        ("<n>\\w</n> -> $LATwc", [], "seed.clark:1:1: the rule seed.1 has no left or right context"),
        (SEED, ["--side", "right"], "has no right context"),
        (f"{SEED}\n{SEED}", [], "2 rules have a context\n    Choose the seed with --rule. Known: seed.1, seed.2"),
        (f"@rule titled\n{SEED}", ["--rule", "titeld"], "Did you mean titled?"),
        (SEED, ["--until", "tokens"], "Give both -c and -g"),
        (SEED, ["--without", "verb"], 'no stage before the rule gives the class "verb"'),
        ('<n>\\w</n> -> "&X" : "&X" :', ["--format", "rules"], "needs a variable or a capture of its context"),
    ],
)
def test_wrong_calls(induce, seed, options, message):
    with pytest.raises(clarkpy.ClarkError) as caught:
        induce(seed, NEWS, *options)
    assert message in str(caught.value)


def test_files_share_their_evidence_and_a_bad_one_costs_only_itself(write, cli):
    write("seed.clark", SEED)
    for name, text in {"a": "<p>minister Varga</p>", "b": "<p>", "c": "<p>envoy Varga</p>"}.items():
        write(f"news/{name}.xml", text)
    done = cli("induce", "news", "-g", "seed.clark", "--jobs", "2", "--json")
    assert (done.returncode, words(json.loads(done.out)["proposals"])) == (1, ["envoy"])
    assert "b.xml" in done.err

import json
import shlex
import sys

import pytest

pytest.importorskip("nltk")

RULES = r"""
@rule city-rome
<np type="LocNE" translation="Rome">\w</np> -> "Rzymu"
@rule city-boat
<np type="LocNE" translation="Boat">\w</np> -> "Lodz"
@rule shadowed
<np type="LocNE" translation="Rome">\w</np> -> "Rzymie"
@rule stand-in
<np type="LocNE" translation="Rome">\w</np> -> "Rzymie"
@rule unsure
<np type="LocNE">\w<fs type="entity"><f name="translation1"><fs type="unsure"><f name="text" n="Alps"/></fs></f></fs></np> -> "Alpy"
"""  # noqa: E501
SOURCE = "do Rzymu\n\nLodz & <b>\nw Rzymie\nAlpy\n"
REFERENCE = "to Rome\n\nLodz\nin Rome\nAlp\n"


@pytest.fixture
def judge(run, write):
    write("g.clark", RULES)

    def judge(*words, source=SOURCE, reference=REFERENCE, status=0):
        write("pl.txt", source)
        write("en.txt", reference)
        done = run("eval", "pl.txt", "--reference", "en.txt", "-g", "g.clark", *words, status=status)
        return json.loads(done.out) if "--json" in words else done.out + done.err

    return judge


def python(code):
    return shlex.join([sys.executable, "-X", "utf8", "-c", f"import sys; {code}"])


@pytest.mark.parametrize("more", [[], ["--one-document"]])
def test_each_rule_gets_its_verdict(judge, more):
    result = judge("--each-rule", "--json", *more)
    assert {rule["name"]: (rule["matches"], rule["verdict"]) for rule in result["rules"]} == {
        "city-rome": (1, "useful"),
        "city-boat": (1, "undesirable"),
        "shadowed": (1, "unreliable"),
        "stand-in": (0, "unreliable"),
        "unsure": (1, "useful"),
    }
    # One word of two, in one chunk, scores 0.25; one of one, here by its stem, 0.5.
    assert (result["lines"], result["meteor"], result["stages"]) == (4, (0.25 + 0.25 + 0.5) / 4, ["exact", "stem"])
    assert result["all"]["without"] == pytest.approx(0.5 * 0.5 / 0.55 / 4)


def test_chosen_rules_are_judged_together(judge):
    assert judge("--rules", "s*", "--json")["rules"][0]["gain"] == 0.25 / 4
    report = judge("--rules", "city-*")
    assert "Worse with city-* (1)\n  line 3, -0.4545" in report
    assert "undesirable\n" in report
    assert "exact, stem (Porter); no synonyms" in report


def test_thresholds(judge):
    verdicts = [rule["verdict"] for rule in judge("--each-rule", "--threshold", "0.1,0.2", "--json")["rules"]]
    assert verdicts == ["useful", *["unreliable"] * 4]


def test_the_translator_does_the_rest(judge):
    result = judge("--translator", python("print(sys.stdin.read().replace('do', 'to'), end='')"), "--json")
    assert ("to Rome", "to Rzymu") in [(c["with_rules"], c["without"]) for c in result["all"]["changes"]]


def test_what_the_translator_is_given(judge):
    def lines(entities):
        result = judge("--entities", entities, "--translator", python("print(sys.stdin.read(), end='')"), "--json")
        return {change["line"]: change["with_rules"] for change in result["all"]["changes"]}

    assert lines("sure") == {1: "do Rome", 3: "Boat & <b>", 4: "w Rome"}
    assert lines("marked")[3] == '<entity type="LOC" translation="Boat" sure="yes">Lodz</entity> &amp; &lt;b&gt;'


def test_files_as_windows_saves_them(judge):
    saved = judge("--json", source=SOURCE.replace("\n", "\r\n").encode("utf-16"), reference=f"\ufeff{REFERENCE}\n\n")
    assert saved == judge("--json")


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--rules", "city-rom"], 2, "Did you mean city-rome?"),
        (["--translator", "no-such-program -x"], 2, '"no-such-program" is not a program'),
        (["--translator", python("print('one')")], 1, "gave 1 lines for 4"),
        (["--translator", python("sys.exit(3)")], 1, "ended with the status 3"),
        (["--entities", "marked"], 2, "needs a --translator"),
        (["--threshold", "-1"], 2, "give one number"),
        (["--nested"], 2, "--nested does not go with --reference"),
    ],
)
def test_mistakes(judge, words, status, message):
    assert message in judge(*words, status=status)


def test_the_source_on_standard_input(judge, run):
    assert judge() == run("eval", "-", "--reference", "en.txt", "-g", "g.clark", stdin=SOURCE.encode()).out


def test_texts_of_unequal_length(judge):
    assert "pl.txt: this has 5 lines, but en.txt has 1" in judge(reference="to Rome", status=1)


def test_its_options_need_a_reference(run):
    assert "--each-rule needs --reference" in run("eval", "a.xml", "-c", "bg", "--each-rule", status=2).err

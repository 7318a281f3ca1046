import json

import pytest

PLACES = r"""@rule place
<np type="LocNE">\w</np> -> "Sofia" | "Levski"
@example [Sofia]
@rule silent
<np type="LocNE">\w</np> -> "Vidin"
"""
GOLD = '<text><p><np type="LocNE">Sofia</np>, <np type="OrgNE">Levski</np>, <np type="LocNE">Ruse</np></p></text>'


@pytest.fixture(autouse=True)
def project(write):
    write("first.clark", PLACES)
    write("second.clark", '@rule place\n<np type="LocNE">\\w</np> -> "Ruse"')
    write("inner.toml", '[[stage]]\nkind = "grammar"\nfile = "second.clark"')
    stages = ['kind = "tokens"', 'kind = "grammar"\nfile = "first.clark"', 'kind = "cascade"\nfile = "inner.toml"']
    write("all.toml", "".join(f"[[stage]]\n{stage}\n" for stage in stages))
    write("gold.xml", GOLD)
    write("text.txt", "Sofia and Sofia")


def test_a_warning_fails_only_a_strict_check(run, write):
    write("a.clark", PLACES + '@macro A = "a"')
    assert run("check", "a.clark").out == "a.clark: ok, with 1 example; 1 warning\n"
    done = run("check", "a.clark", "--strict", status=1)
    assert done.out == "a.clark: 1 example passed; 1 warning\n"
    assert "warning: a.clark:6:8: no rule uses the macro $A" in done.err


def test_examples_can_be_required(run):
    assert "the rule silent has no example" in run("check", "first.clark", "--require-examples", status=1).err


def test_json_holds_every_fault_with_its_place(run, write):
    write("empty.txt", "")
    write("a.clark", PLACES + "@example [Ruse]\n@list A = empty.txt")
    write("b.clark", "x ->")
    done = run("check", "a.clark", "b.clark", "first.clark", "--json", status=2)
    report = json.loads(done.out)
    failed, broken, _ = report["subjects"]
    assert (done.err, report["status"], [s["status"] for s in report["subjects"]]) == ("", 2, [1, 2, 0])
    assert [(fault["file"], fault["line"]) for fault in failed["failures"]] == [("a.clark", 6)]
    assert [fault["line"] for fault in failed["warnings"]] == [7, 7]
    assert broken["error"]["line"] == 1


def test_hits_and_precision_tell_rules_of_one_name_apart(run):
    done = run("check", "all.toml", "--corpus", "text.txt", "--gold", "gold.xml", "--json")
    corpus = json.loads(done.out)["subjects"][0]["corpus"]
    assert [(rule["stage"], rule["name"], rule["hits"], rule["precision"]) for rule in corpus["rules"]] == [
        ("first", "place", 4, 50),
        ("first", "silent", 0, None),
        ("inner/second", "place", 1, 100),
    ]
    assert [(stage["name"], stage["hits"]) for stage in corpus["stages"][1:]] == [
        ("tokens", None),
        ("first", 4),
        ("inner/second", 1),
    ]
    assert corpus["total"] == json_total(run)


def json_total(run):
    total = json.loads(run("eval", "gold.xml", "-c", "all.toml", "--json").out)["total"]
    return {name: total[name] for name in ("precision", "recall", "f1")}


def test_the_report_on_a_grammar(run):
    out = " ".join(run("check", "first.clark", "--gold", "gold.xml").out.split())
    assert "No hits (1) first: silent" in out
    assert "place first 2 50.0 1 2" in out


def test_a_bad_file_is_left_out_and_fails_the_check(run, write):
    write("bad.xml", "<text>")
    done = run("check", "first.clark", "--corpus", "bad.xml", "--corpus", "text.txt", status=1)
    assert "bad.xml" in done.err
    assert "place first 2" in " ".join(done.out.split())

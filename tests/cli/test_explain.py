import json
import re
import shlex
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "explain.md").read_text(encoding="utf-8")


def test_the_example_of_the_manual(run, write):
    write("people.clark", re.search(r"people.clark`:\n\n```\n(.*?)```", PAGE, re.S)[1])
    command, output = re.search(r"\$ clarkpy (.*?)\n(.*?)```", PAGE, re.S).groups()
    assert run(*shlex.split(command)).out == output


@pytest.mark.parametrize(
    ("place", "text"),
    [
        (["a.xml:2"], "R&D in Sofia"),
        (["a.xml:2:15"], "Sofia"),
        (["a.xml", "--select", "//p[2]"], "R&D in Sofia"),
        (["a.xml", "--on", "R&D in Sofia"], "R&D in Sofia"),
        (["a.txt:3"], "R&D in Sofia"),
        (["a.txt:3:9"], "Sofia"),
        (["R&D in Sofia"], "R&D in Sofia"),
    ],
)
def test_each_way_to_name_a_place(run, write, city, place, text):
    write("a.xml", "<t><p>Sofia first</p>\n<p>R&amp;D in Sofia</p></t>")
    write("a.txt", "Sofia & <first>\n\nR&D in Sofia\n")
    found = json.loads(run("explain", *place, "-g", city, "--json").out)
    assert (found["text"], found["context"]) == (text, "R&D in Sofia")
    (match,) = found["stages"][0]["searches"][0]["matches"]
    assert (match["text"], match["rule"]["line"], match["wrote"]) == ("Sofia", 1, ["<city>"])


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["a.xml"], 2, "name one place"),
        (["b.xml:1"], 1, "b.xml: cannot read the file"),
        (["a.xml:7"], 1, "there is no line 7"),
        (["a.xml:1:99"], 1, "no column 99"),
        (["a.xml", "--select", "//q"], 1, "selects no element"),
        (["a.xml", "--on", "Varna"], 1, 'the words "Varna" are not there'),
        (["a.xml:1", "--stage", "citty"], 2, "Did you mean city?"),
        (["a.xml:1", "--rule", "x"], 2, 'there is no rule "x"'),
    ],
)
def test_wrong_calls(run, write, city, words, status, message):
    write("a.xml", "<p>in Sofia</p>")
    assert message in run("explain", *words, "-g", city, status=status).err


def test_a_bundled_cascade_is_explained_on_a_page(run):
    out = run("explain", "-c", "bg", "Иван Петров посети Стара Загора.").out
    assert re.search(r"match \[Иван Петров\]  person \(name-sequences.clark:\d+\)", out)
    assert len(out.splitlines()) < 70

import json
from itertools import product

import numpy as np
import pytest

import clarkpy
from clarkpy.corpus.inputs import Input
from clarkpy.errors import ClarkWarning
from clarkpy.evaluation.gold_names import GoldNames
from clarkpy.learning.forest import NEVER, Forest
from clarkpy.learning.names.correcting import train_corrector
from clarkpy.learning.names.corrector import EXACT, MISTYPED, Corrector
from clarkpy.learning.names.text import Earlier, Text

RULES = """
@rule listed
<np type="PersNE">\\w</np> -> "Ann"
@rule guess
<np type="PersNE" cert="low">\\w</np> -> /[B-M][a-z]+/
@rule untyped
<np type="NE">\\w</np> -> /[N-Z][a-z]+/
"""
STAGES = '[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "grammar"\nfile = "rules.clark"\n'
MODEL = '[[stage]]\nkind = "names"\nmodel = "{}"\noptional = true\nsure = ["listed"]\n'
FRAMES = [("we live in ", "", "LOC"), ("we spoke with ", "", "PER"), ("we work for ", " 24", "ORG")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corrector")
    (folder / "rules.clark").write_text(RULES)
    for name, stage in {"rules": "", "hybrid": MODEL.format("m.model"), "bare": MODEL.format("none")}.items():
        (folder / f"{name}.toml").write_text(STAGES + stage)
    lines = []
    for (before, more, kind), letters in product(FRAMES, product("BDKNRT", "aeio", "lmn")):
        text = before + "".join(letters) + more
        lines.append(json.dumps({"text": text + " now", "spans": [[len(before), len(text), kind]]}))
    (path := folder / "gold.jsonl").write_text("\n".join(lines))
    (gold := GoldNames(str(folder / "rules.toml"))).add(Input(path, path))
    (folder / "m.model").write_bytes(train_corrector(gold.text, gold.names, [0]).to_file("").to_bytes())
    return folder


def names(cascade, text):
    clarkpy.Cascade.load(cascade).apply(document := clarkpy.Document.parse(f"<p>{text}</p>"))
    return [("".join(name.itertext()), name.get("type"), name.get("cert")) for name in document.xpath("//np")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("we live in Zug now", ("Zug", "LocNE", "low")),
        ("we live in Hull now", ("Hull", "LocNE", "low")),
        ("we work for Gux 24 now", ("Gux 24", "OrgNE", "low")),
        ("we live in Ann now", ("Ann", "PersNE", None)),
        ('we live in <np type="PersNE">Hull</np> now', ("Hull", "PersNE", None)),
    ],
)
def test_it_types_and_corrects_all_but_sure_names(folder, text, expected):
    assert names(folder / "hybrid.toml", text) == [expected]


def test_without_the_model_the_rules_stand(folder):
    with pytest.warns(ClarkWarning, match="the model is missing"):
        assert names(folder / "bare.toml", "we live in Zug now") == [("Zug", "NE", None)]


def constant(probability):
    return Forest(np.full((1, 1), NEVER, np.int32), np.full((1, 2), np.log(probability / (1 - probability)) / 2, "f4"))


@pytest.mark.parametrize(
    ("old", "is_guess", "place", "person", "expected"),
    [
        ("NE", True, 0.98, 0.01, ["LocNE"]),
        ("NE", True, 0.9, 0.01, []),
        ("PersNE", True, 0.9, 0.01, ["LocNE"]),
        ("PersNE", False, 0.9, 0.01, []),
        ("PersNE", True, 0.5, 0.25, ["NE"]),
        ("PersNE", True, 0.5, 0.4, []),
    ],
)
def test_each_edit_has_its_own_threshold(old, is_guess, place, person, expected):
    chances = {EXACT: 0.999, MISTYPED: 0.1, "LocNE": place, "PersNE": person}
    corrector = Corrector(["edit=same"], {name: constant(chance) for name, chance in chances.items()})
    text = Text(["Zug"], [""], [""], [frozenset()], [0], [0], earlier=[Earlier(0, 1, old, "rule", is_guess)])
    assert [correction.name.type for correction in corrector.corrections(text, "NE")] == expected

import json

import pytest

from clarkpy.evaluation.tables import as_json
from clarkpy.evaluation.terminal import report_lines

RIGHT = "Mrs. Justyna Kowalska, Chairperson"


def sentence(translation, whole=True, kind="PersNE"):
    start = f'<np type="{kind}" translation="{translation}">'
    return f"Podała rękę {start * whole}Pani Prezes {start * (not whole)}Justynie Kowalskiej</np>."


def points(scores):
    return {way: (score.right_found, score.found, score.gold) for way, score in scores.translation.items()}


@pytest.mark.parametrize(
    ("found", "earned", "percent"),
    [
        (sentence("Justynie Kowalskiej", False), 0, 0),
        (sentence("Justyna Kowalska", False), 0, 0),
        (sentence("Mrs. Chairperson Justyna Kowalska"), 1, 50),
        (sentence(RIGHT), 2, 100),
    ],
)
def test_the_four_cases_of_the_paper(score, found, earned, percent):
    result = score(sentence(RIGHT), found).translation["text first"]
    assert (result.right_found, result.precision, result.recall) == (earned, percent, percent)


def test_a_wrong_type_costs_a_point(score):
    found = sentence(RIGHT, kind="OrgNE")
    assert points(score(sentence(RIGHT), found)) == {"strict": (0, 1, 1), "partial": (2, 3, 3), "text first": (1, 2, 2)}


def test_a_title_with_its_name_is_one_entity_of_the_names_class(score):
    name = '<np type="PersNE" translation="Justyna Kowalska">Justynie Kowalskiej</np>'
    weak = f'Podała rękę <np type="weak" translation="{RIGHT}">Pani Prezes {name}</np>.'
    assert points(score(sentence(RIGHT), weak))["strict"] == (1, 1, 1)
    assert points(score(weak, sentence("Justyna Kowalska", False)))["partial"] == (2, 3, 3)


def test_misses_false_hits_and_gold_without_a_translation(score):
    place = '<np type="LocNE" translation="{}">{}</np>'.format
    gold = f'{place("Warsaw", "Warszawa")} {place("Cracow", "Kraków")} <np type="LocNE">Łódź</np> Ola Ala'
    found = f"{place('Warsaw', 'Warszawa')} Kraków {place('Boat', 'Łódź')} {place('a', 'Ola')} {place('b', 'Ala')}"
    assert points(score(gold, found))["strict"] == (1, 3, 2)


def test_gold_in_jsonl_against_a_grammar(score):
    gold = json.dumps({"text": "do Rzymu", "spans": [[3, 8, "LOC", "Rzym", "Rome"]]})
    scores = score(gold, grammar=r'<np type="LocNE" translation="Rzym">\w</np> -> "Rzymu"', names=("gold.jsonl",))
    assert as_json(scores)["translation"]["text first"]["f1"] == 50
    assert "Wrong translation (1)\n  gold Rome, found Rzym by g.1" in "\n".join(report_lines(scores, 5))


def test_gold_without_translations_gives_no_such_scores(score):
    assert not score('Podała rękę <np type="PersNE">Pani Prezes Justynie Kowalskiej</np>.', sentence(RIGHT)).translation

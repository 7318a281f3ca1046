import io
import json
import random
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import clarkpy
from clarkpy.files import bundled
from clarkpy.learning import spelling
from clarkpy.learning.modelfile import ModelFile
from clarkpy.learning.spelling import words_of
from clarkpy.learning.tagger import Tagger, load_tagger
from clarkpy.learning.training import train_tagger


def tags_of(tagger, text):
    [tagging] = tagger.tag([words_of(text.split())])
    return " ".join(tagger.tags[tag] or "-" for tag in tagging.best)


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("The cook walks the walks .", "DT NN VZ DT NS -"),
        ("Anna jumped the tables .", "NP VD DT NS -"),
        ("The dog looks Xenia .", "DT NN VZ NP -"),
        ("THE COOK WALKS THE WALKS .", "DT NN VZ DT NS -"),
    ],
)
def test_context_and_endings_decide(toy_model, text, tags):
    assert tags_of(load_tagger(toy_model), text) == tags


@pytest.mark.parametrize(
    ("form", "tag", "lemma"),
    [("Dogs", "NS", "dog"), ("jumped", "VD", "jump"), ("kicked", "VD", "kick"), ("Anna", "NP", "Anna")],
)
def test_lemmas(toy_model, form, tag, lemma):
    tagger = load_tagger(toy_model)
    assert tagger.morphology.lemma(form, tagger.tags.index(tag)) == lemma


@pytest.mark.parametrize(
    ("text", "cases"),
    [
        ("„ Вчера ЕС и Иван 5", "MARK INITIAL UPPER SMALL CAPITAL NUMBER"),
        ("ЕС И САЩ !", "HIDDEN HIDDEN HIDDEN MARK"),
        ("виж ПОСЛЕДНИ НОВИНИ от ЕС САЩ", "SMALL HIDDEN HIDDEN SMALL UPPER UPPER"),
        ("Иван Петров", "INITIAL CAPITAL"),
        ("Five Big Dogs Bite One Man", "HIDDEN HIDDEN HIDDEN HIDDEN HIDDEN HIDDEN"),
    ],
)
def test_what_capitals_say(text, cases):
    assert [case for _, case in words_of(text.split())] == [getattr(spelling, name) for name in cases.split()]


def test_typography_does_not_matter():
    assert words_of(["„", "да", "“", "—", "2019", "…"]) == words_of(['"', "да", '"', "-", "1987", "..."])


def test_results_do_not_depend_on_the_batch():
    model = ModelFile.load(bundled("grammars") / "bg/tagger/bg.model", "tagger")
    chance = random.Random(0)
    forms = [*chance.sample(sorted(model.tables["morphology"]["forms"]), 500), "Брекзит", "туитваха", ","]
    sentences = [words_of(chance.choices(forms, k=chance.randint(1, 25))) for _ in range(250)]
    together = np.concatenate([tagging.probabilities for tagging in Tagger(model).tag(sentences)])
    tagger = Tagger(model)
    alone = [tagging.probabilities for sentence in reversed(sentences) for tagging in tagger.tag([sentence])]
    assert together.tobytes() == np.concatenate(alone[::-1]).tobytes()
    assert 0 < together.min() < 0.5


def test_the_stored_analyses_of_the_bundled_model_are_those_that_this_code_finds():
    path = bundled("grammars") / "bg/tagger/bg.model"
    model = ModelFile.load(path, "tagger")
    words = list(zip(model.tables["words"], model.arrays["word-cases"].tolist(), strict=True))[::40]
    bare = replace(model, tables=model.tables | {"words": []}, arrays=model.arrays | {"word-cases": np.empty(0)})
    [stored], [found] = (Tagger(own).tag([words]) for own in (model, bare))
    assert stored.rivals.tags.tolist() == found.rivals.tags.tolist()
    assert stored.probabilities.tobytes() == found.probabilities.tobytes()
    assert path.stat().st_size < 10_000_000


def test_a_model_holds_no_sequence_of_words(toy_model):
    texts = re.findall(r'"([^"]*)"', json.dumps(ModelFile.load(toy_model, "tagger").tables))
    assert "farmer" in texts
    assert not [text for text in texts if re.search(r"[a-z]{2} [a-z]{2}", text)]


def test_a_name_from_a_heading_takes_the_capitals_of_the_text(tmp_path):
    (path := tmp_path / "m").write_bytes(
        train_tagger([[("see", "VERB", "see"), ("MILLER", "PROPN", "MILLER")]]).to_bytes()
    )
    tagger = load_tagger(path)
    lemmas = [tagger.morphology.lemma(form, tagger.tags.index("PROPN")) for form in ("Miller", "MILLER")]
    assert lemmas == ["Miller", "MILLER"]


def test_one_word_without_a_lemma_is_a_corpus(tmp_path):
    (path := tmp_path / "m").write_bytes(train_tagger([[("yes", "X", "")]]).to_bytes())
    assert tags_of(tagger := load_tagger(path), "yes") == "X"
    assert tags_of(tagger, "Never seen 12") == "X X X"
    assert tagger.morphology.lemma("yes", 1) == ""


def rezipped(data, **header):
    old, buffer = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            new.writestr(name, json.dumps(json.loads(content) | header) if name == "model.json" else content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"", "not a clarkpy model"),
        (lambda data: b"<text/>", "not a clarkpy model"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: data[:5000] + b"spoilt" + data[5006:], "damaged"),
        (lambda data: rezipped(data, sha256="0"), "damaged"),
        (lambda data: rezipped(data, version="one"), "damaged"),
        (lambda data: rezipped(data, version=99), "format version 99"),
        (lambda data: rezipped(data, kind="parser"), 'unknown kind of model "parser"'),
    ],
)
def test_a_bad_model_is_named(toy_model, write, spoil, message):
    path = write("bad.model", spoil(toy_model.read_bytes()))
    with pytest.raises(clarkpy.ClarkError, match=message) as caught:
        clarkpy.Cascade.load("bg", models=[path])
    assert caught.value.file == str(path)

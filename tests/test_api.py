import doctest
import shutil
from pathlib import Path

import pytest

import clarkpy

ROOT = Path(__file__).parents[1]


def test_the_examples_of_the_manual(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "corpora", tmp_path / "corpora")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert result.attempted
    assert not result.failed


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in clarkpy.__all__:
        assert getattr(clarkpy, name).__name__ == name
        assert f"`{name}" in manual
    assert not hasattr(clarkpy, "Draft")


def test_the_library_and_the_command_give_the_same_bytes(cli, bg):
    document = clarkpy.load(ROOT / "corpora/letter-bg.xml")
    bg.apply(document)
    assert document.to_bytes() == cli("annotate", ROOT / "corpora/letter-bg.xml").stdout


def test_a_cascade_remembers_nothing_of_other_documents(bg):
    def annotated(text):
        document = clarkpy.Document.parse(f"<p>{text}</p>")
        bg.apply(document)
        return str(document)

    before = annotated("Видях Кръцков.")
    assert "PersNE" in annotated("Дойде г-н Иван Кръцков.")
    assert annotated("Видях Кръцков.") == before


@pytest.mark.parametrize(
    ("call", "kind", "place"),
    [
        (lambda: clarkpy.load("none.xml"), clarkpy.DocumentError, ("none.xml", None)),
        (lambda: clarkpy.Document.parse("<p>\n</q>", name="a.xml"), clarkpy.DocumentError, ("a.xml", 2)),
        (lambda: clarkpy.Document.parse("<p/>").save("."), clarkpy.DocumentError, (".", None)),
        (lambda: clarkpy.Document.parse("<p/>").xpath("//p["), clarkpy.GrammarError, ("XPath", 1)),
        (lambda: clarkpy.Grammar.parse("\n<a>\\w</a> -> (", name="g"), clarkpy.GrammarError, ("g", 2)),
        (lambda: clarkpy.Grammar.load("none.clark"), clarkpy.GrammarError, ("none.clark", None)),
        (lambda: clarkpy.Cascade.load("none"), clarkpy.GrammarError, (None, None)),
    ],
)
def test_errors_have_one_root_and_a_place(call, kind, place):
    with pytest.raises(clarkpy.ClarkError) as caught:
        call()
    assert isinstance(caught.value, kind)
    assert (caught.value.file, caught.value.line) == place

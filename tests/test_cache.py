import os
import stat
import warnings
from threading import Lock

import pytest

import clarkpy
from clarkpy import cache
from clarkpy.errors import GrammarError
from clarkpy.files import read_text, reading_through
from clarkpy.notations.clark import parser


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CLARKPY_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_code", lambda: b"code")
    return tmp_path / "cache" / "compiled"


@pytest.fixture
def words(write):
    """Loads a file's words through the cache, and counts how often it reads them anew."""

    def words(key="words"):
        def build():
            words.builds += 1
            return read_text(words.path).split()

        return cache.cached(key, build)

    words.path, words.builds = write("words.txt", "oak elm"), 0
    return words


def annotated(rules, text):
    document = clarkpy.Document.parse(f"<p>{text}</p>")
    rules.apply(document)
    return str(document)


def test_a_result_is_built_once_for_each_key(words):
    assert [words(), words(), words("other")] == [["oak", "elm"]] * 3
    assert words.builds == 2


def test_an_edit_counts_even_with_the_same_size_and_date(words):
    words()
    before = words.path.stat()
    words.path.write_text("ash elm")
    os.utime(words.path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert words() == ["ash", "elm"]


def test_a_file_that_has_gone_is_an_error(words):
    words()
    words.path.unlink()
    with pytest.raises(GrammarError, match="cannot read the file"):
        words()


def test_other_code_builds_anew(words, monkeypatch):
    words()
    monkeypatch.setattr(cache, "_code", lambda: b"newer")
    words()
    assert words.builds == 2


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"oak", b"yew"), bytes.upper]
)
def test_a_damaged_entry_is_replaced(words, folder, damage):
    words()
    [entry] = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert words() == words() == ["oak", "elm"]
    assert words.builds == 2


@pytest.mark.parametrize("setting", ["off", "words.txt", "words.txt/below"])
def test_work_goes_on_without_a_cache(words, tmp_path, monkeypatch, setting):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CLARKPY_CACHE", setting)
    assert words() == words() == ["oak", "elm"]
    assert (words.builds, os.listdir()) == (2, ["words.txt"])


def test_an_entry_that_cannot_be_written_is_no_error(words, folder):
    words()
    [entry] = folder.iterdir()
    entry.unlink()
    entry.mkdir()
    assert words() == ["oak", "elm"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_folder_that_is_open_to_others_is_not_used(words, folder):
    words()
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    folder.chmod(0o777)
    words()
    assert words.builds == 2


@pytest.mark.parametrize("limit", ["MOST_ENTRIES", "MOST_BYTES"])
def test_the_entry_used_longest_ago_goes_and_no_foreign_file(words, folder, monkeypatch, limit):
    words("a"), words("b")
    (folder / "notes.txt").write_text("mine")
    for entry in folder.iterdir():
        os.utime(entry, (1, 1))
    monkeypatch.setattr(cache, limit, 2 if limit == "MOST_ENTRIES" else sum(e.stat().st_size for e in folder.iterdir()))
    words("a"), words("c"), words("a")
    assert (words.builds, len(list(folder.glob("*.pickle")))) == (3, 2)
    assert (folder / "notes.txt").read_text() == "mine"


def test_shared_objects_are_the_callers_own():
    first, second = Lock(), Lock()
    cache.cached("key", lambda: ["kept", first], [first])
    assert cache.cached("key", list, [second]) == ["kept", second]


def test_what_cannot_be_stored_is_still_returned(folder):
    assert cache.cached("key", lambda: lambda: 7)() == 7
    assert not list(folder.iterdir())


def test_unsaved_text_is_neither_hidden_by_the_cache_nor_kept_in_it(words):
    class Editor:
        def admit(self, path, place):
            pass

        def unsaved(self, path):
            return b"yew"

    words()
    with reading_through(Editor()):
        assert words() == ["yew"]
    assert words() == ["oak", "elm"]


def test_a_grammar_follows_the_lists_of_the_files_that_it_includes(write):
    grammar = write("main.clark", "@include part.clark\n<t>\\w</t> -> $tree")
    write("part.clark", "@list tree = trees.txt")
    for tree, expected in [("oak", "<t>oak</t> elm"), ("elm", "oak <t>elm</t>")]:
        write("trees.txt", tree)
        assert annotated(clarkpy.Grammar.load(grammar), "oak elm") == f"<p>{expected}</p>"


def test_a_grammar_follows_the_tokenizer_that_cuts_its_lists(write):
    write("places.txt", "Mt. Oak")
    write("g.clark", "@list place = places.txt\n<t>\\w</t> -> $place")
    write("tokens.toml", 'abbreviations = "short.txt"')
    cascade = write("c.toml", 'tokenizer = "tokens.toml"\n[[stage]]\nkind = "grammar"\nfile = "g.clark"')
    for short in ("Dr.", "Mt."):
        write("short.txt", short)
        assert ">Mt. Oak</t>" in annotated(clarkpy.Cascade.load(cascade), "on Mt. Oak")


def test_a_class_that_no_stage_gives_any_more_is_an_error(write):
    write("trees.txt", "oak")
    write("g.clark", "<t>\\w</t> -> $trees")
    grammar = '[[stage]]\nkind = "grammar"\nfile = "g.clark"\n'
    clarkpy.Cascade.load(write("c.toml", '[[stage]]\nkind = "gazetteer"\nfiles = "trees.txt"\n' + grammar))
    with pytest.raises(GrammarError, match="trees"):
        clarkpy.Cascade.load(write("c.toml", grammar))


def test_a_kept_grammar_warns_and_works_as_a_fresh_one(write, monkeypatch):
    write("none.txt", "")
    grammar = write("g.clark", '@within //p[not(@n)]\n@list none = none.txt\n<t>\\w</t> -> "oak" | $none')
    for _ in range(2):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            assert annotated(clarkpy.Grammar.load(grammar), "oak") == "<p><t>oak</t></p>"
        [warning] = caught
        assert str(warning.message).startswith(f"{grammar}:2:")
        monkeypatch.setattr(parser, "parse", None)


def test_a_users_function_is_never_stale(write):
    rule = '@functions own.py\nrule :> "oak" -> sign & [SURFACE #new], where #new = Own().'
    for word in ("first", "the second"):
        write("own.py", f"def Own():\n    return {word!r}\n")
        assert word in annotated(clarkpy.Grammar.load(write("g.xtdl", rule)), "oak")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bg", "Министър Иван Петров пристигна в София на 3 май 2001 г."),
        ("es", "El presidente del banco, don Juan Pérez, pagó 20 euros en Madrid el 3 de mayo de 2001."),
    ],
)
def test_a_bundled_cascade_is_kept_whole(monkeypatch, name, text):
    fresh = annotated(clarkpy.Cascade.load(name), text)
    assert 'when="2001-05-03"' in fresh
    monkeypatch.setattr(cache, "reading_through", None)  # Building anything would fail.
    assert annotated(clarkpy.Cascade.load(name), text) == fresh

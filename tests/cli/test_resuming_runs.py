import os
import time
from pathlib import Path

import pytest

from clarkpy.corpus import inputs, journal

OLD, NEW = b"<p>in Sofia</p>", b"<p>in <city>Sofia</city></p>"
WORDS = "annotate", "in", "-g", "city.clark", "-o", "out"


@pytest.fixture
def stopped(run, write, city, tmp_path, monkeypatch):
    """A run has done a.xml and b.xml, and c.xml is still to do."""
    monkeypatch.setenv("CLARKPY_CACHE", str(tmp_path / "cache"))
    write("city.clark", "@include more.clark")
    write("more.clark", r'<city>\w</city> -> "Sofia"')
    for name, content in (("a", OLD), ("b", OLD), ("c", "<p>")):
        write(f"in/{name}.xml", content)
    run(*WORDS, status=1)
    write("in/c.xml", OLD)


def test_finished_files_are_left_alone_and_still_counted(run, stopped, files, tmp_path):
    before = os.stat("out/a.xml")
    done = run(*WORDS)
    assert "had finished 2 files" in done.err and "Annotated 3 files; added 3 city." in done.err
    assert os.stat("out/a.xml").st_ino == before.st_ino
    assert files(tmp_path / "out") == dict.fromkeys(("a.xml", "b.xml", "c.xml"), NEW)
    assert not list((tmp_path / "cache/runs").iterdir())


@pytest.mark.parametrize("name", ["in/a.xml", "out/a.xml"])
def test_a_changed_file_is_redone_even_with_its_old_size_and_date(run, stopped, name):
    before = os.stat(name)
    Path(name).write_bytes(Path(name).read_bytes().replace(b"in", b"at"))
    os.utime(name, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "had finished 1 file." in run(*WORDS).err
    assert Path("out/a.xml").read_bytes() == (NEW.replace(b"in", b"at") if name == "in/a.xml" else NEW)


def test_a_changed_include_redoes_all(run, stopped, write):
    write("more.clark", r'<town>\w</town> -> "Sofia"')
    assert run(*WORDS).err == "Annotated 3 files; added 3 town.\n"


@pytest.mark.parametrize("more", [("--name-rules",), ("--restart",), ("--needs", "in/a.xml")])
def test_other_options_redo_all(run, stopped, more):
    assert "Resumed" not in run(*WORDS, *more).err


def test_a_grammar_saved_during_the_start_is_not_taken_for_the_one_that_ran(run, stopped, write, monkeypatch):
    collect = inputs.collect

    def slowly(*arguments, **more):
        time.sleep(0.02)
        write("more.clark", r'<town>\w</town> -> "Sofia"')
        return collect(*arguments, **more)

    write("in/c.xml", "<p>")
    with monkeypatch.context() as patch:
        patch.setattr(inputs, "collect", slowly)
        assert "added 2 city" in run(*WORDS, status=1).err
    assert "added 2 town" in run(*WORDS, status=1).err


def test_a_missing_output_and_a_damaged_entry_are_redone(run, stopped, tmp_path):
    os.remove("out/a.xml")
    for entry in (tmp_path / "cache/runs").glob("*/*"):
        entry.write_bytes(entry.read_bytes()[:-9])
    assert run(*WORDS).err == "Annotated 3 files; added 3 city.\n"


def test_a_grammar_is_not_applied_twice_in_place(run, write, files, tmp_path):
    write("wrap.clark", "@within /p\n" + r'<x>\w</x> -> "Sofia" | <"x">')
    write("in/a.xml", OLD)
    write("in/b.xml", "<p>")
    run("annotate", "in", "-g", "wrap.clark", "--in-place", status=1)
    write("in/b.xml", OLD)
    assert "had finished 1 file." in run("annotate", "in", "-g", "wrap.clark", "--in-place").err
    assert set(files(tmp_path / "in").values()) == {b"<p>in <x>Sofia</x></p>"}


def test_a_query_resumes_with_its_whole_result(run, write, monkeypatch):
    monkeypatch.setattr(journal, "_LEAST_SECONDS", 0)
    write("in/a.xml", "<p>one</p>")
    write("in/b.xml", "<p>")
    run("query", "/p", "in", status=1)
    write("in/b.xml", "<p>two</p>")
    assert "Resumed" not in run("query", "/p/text()", "in").err
    done = run("query", "/p", "in")
    assert done.out == "one\ntwo\n" and "had finished 1 file." in done.err


def test_a_run_that_is_killed_goes_on_with_any_number_of_jobs(cli, write, files, tmp_path):
    stage = """
import os, time
class Stop:
    def apply(self, document):
        if document.xpath("//stop") and os.path.exists("armed"):
            while len([name for name in os.listdir("out") if name[0] != "."]) < 5:
                time.sleep(0.02)
            os.kill(os.getppid(), 9)
            time.sleep(30)
"""
    write("stop.py", stage)
    write("c.toml", '[[stage]]\nkind = "tokens"\n[[stage]]\nkind = "python"\nclass = "stop.py:Stop"')
    for number in range(6):
        write(f"in/{number}.xml", OLD if number else "<p>so <stop/></p>")
    (tmp_path / "out").mkdir()
    armed = write("armed", "")
    assert cli("annotate", "in", "-c", "c.toml", "-o", "out", "-j", "2").returncode == -9
    armed.unlink()
    done = cli("annotate", "in", "-c", "c.toml", "-o", "out", "-j", "1")
    # The last file may have been written and not yet noted.
    assert "had finished 5 files" in done.err or "had finished 4 files" in done.err
    assert len(files(tmp_path / "out")) == 6

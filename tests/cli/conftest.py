import io
import os
import sys
import warnings
from pathlib import Path
from types import SimpleNamespace

import pytest

from clarkpy.cli import main
from clarkpy.corpus import annotating, exports

CORPORA = Path(__file__).parents[2] / "corpora"


@pytest.fixture
def letter():
    return (CORPORA / "letter-bg.xml").read_bytes()


@pytest.fixture
def tagged():
    return (CORPORA / "tagged-bg.xml").read_bytes()


@pytest.fixture
def city(write):
    """A grammar, city.clark, that turns `<p>in Sofia</p>` into `<p>in <city>Sofia</city></p>`."""
    return write("city.clark", r'<city>\w</city> -> "Sofia"')


@pytest.fixture
def run(tmp_path, monkeypatch, capfdbinary):
    """Like `cli`, but in this process and on one core, which is much quicker."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)

    def run(*words, stdin=b"", status=0):
        annotating.load_grammar.cache_clear()
        exports._stylesheet.cache_clear()
        monkeypatch.setattr(sys, "argv", ["clarkpy", *map(str, words)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with warnings.catch_warnings(), pytest.raises(SystemExit) as ended:
            main()
        out, err = capfdbinary.readouterr()
        done = SimpleNamespace(stdout=out, out=out.decode(errors="replace"), err=err.decode(errors="replace"))
        assert "internal error" not in done.err
        assert ended.value.code == status, done.err
        return done

    return run


@pytest.fixture
def files():
    """The bytes of every file under a folder, by relative path."""
    return lambda folder: {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import clarkpy


def pytest_configure(config):
    """Tests have a cache of their own, also while their modules are imported."""
    folder = tempfile.TemporaryDirectory(prefix="clarkpy-cache-")
    config.add_cleanup(folder.cleanup)
    os.environ["CLARKPY_CACHE"] = folder.name


@pytest.fixture(scope="session")
def real_data():
    """The folder of public corpora that CLARKPY_DATA names."""
    folder = os.environ.get("CLARKPY_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("CLARKPY_DATA does not name a folder of real corpora")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def tei_all(real_data):
    from lxml import etree

    return etree.RelaxNG(file=str(real_data / "schemas" / "tei_all.rng"))


@pytest.fixture(scope="session")
def bg():
    return clarkpy.Cascade.load("bg")


@pytest.fixture
def write(tmp_path):
    """Write a file under the test's folder, and return its path."""

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def cli(tmp_path):
    """Run the command in the test's folder. The result has `returncode`, `stdout` as bytes, `out` and `err` as text."""

    def cli(*words, stdin=None):
        done = subprocess.run(
            [sys.executable, "-m", "clarkpy", *map(str, words)], capture_output=True, cwd=tmp_path, input=stdin
        )
        done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
        assert "Traceback" not in done.err
        assert "internal error" not in done.err
        return done

    return cli


@pytest.fixture
def annotate():
    """Apply the texts of grammars to the text of a document, and return the result."""

    def annotate(xml, *grammars):
        document = clarkpy.Document.parse(xml)
        for grammar in grammars:
            clarkpy.Grammar.parse(grammar).apply(document)
        return str(document)

    return annotate


@pytest.fixture
def run_manual(write, cli):
    """Write the files that a page of the manual shows, and check the output of its commands."""

    def run(page):
        for name, content in re.findall(r"^`([\w.-]+)`\n```\w*\n(.*?)^```", page, re.M | re.S):
            write(name, content)
        commands = re.findall(r"^\$ clarkpy (.*)\n((?:[^$`].*\n)*)", page, re.M)
        assert len(commands) > 5
        for command, output in commands:
            done = cli(*shlex.split(command))
            assert (done.returncode, done.out) == (0, output), done.err

    return run

"""A real Dask scheduler and two workers on loopback. They run in a folder that holds none of the client's files."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from clarkpy.corpus import annotating
from clarkpy.corpus.cluster import kit

pytest.importorskip("distributed", reason="the extra `cluster` is not installed")

# Dask serves HTTP even without a dashboard, by default on every interface.
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
CASCADE = """
[[stage]]
kind = "tokens"

[[stage]]
kind = "gazetteer"
files = ["../lists/*.txt"]

[[stage]]
kind = "grammar"
file = "city.clark"

[[stage]]
kind = "python"
class = "stamp.py:Stamp"
"""
STAMP = """
import os
from pathlib import Path

import beside

class Stamp:
    def __init__(self):
        self.text = beside.WORD + Path(__file__).with_name("stamp.txt").read_text()

    def apply(self, document):
        print("this must not disturb the worker", file=__import__("sys").stderr)
        root = document.xpath("/*")[0]
        if root.get("crash"):
            os._exit(9)
        if root.get("kill") and "clarkpy-" in os.getcwd() and not os.path.exists(root.get("kill")):
            Path(root.get("kill")).write_text(str(os.getppid()))
            os.kill(os.getppid(), 9)
            __import__("time").sleep(30)
        root.set("stamp", self.text)
"""


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    file, log, scratch = folder / "scheduler.json", folder / "log", folder / "scratch"
    scratch.mkdir()
    processes = []

    def start(program, *words):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *LOOPBACK, *words]
        with log.open("ab") as out:
            environment = os.environ | {"TMPDIR": str(scratch)}
            processes.append(subprocess.Popen(command, cwd=folder, stdout=out, stderr=out, env=environment))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", file)
        until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        until(lambda: log.read_text().count("Registered to") == 2)
        yield SimpleNamespace(address=address, file=file, workers=processes[1:], scratch=scratch)
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture
def project(write, tmp_path):
    """A cascade that reaches its files by a link, by `..`, by a wildcard, by an absolute path and from Python."""
    annotating.load_cascade.cache_clear()
    sys.modules.pop("beside", None)
    write("real/rules/mine.toml", CASCADE)
    write("real/rules/city.clark", f"@include {tmp_path}/far/more.clark\n" + r"<city>\w</city> -> $town")
    write("far/more.clark", r'<river>\w</river> -> "Iskar"')
    write("real/lists/town.txt", "Sofia\nVarna\n")
    write("real/rules/stamp.py", STAMP)
    write("real/rules/beside.py", "WORD = 'seen'")
    write("real/rules/stamp.txt", "!")
    (tmp_path / "rules").symlink_to("real/rules")
    for number in range(8):
        write(f"in/{number}.xml", f"<p>{number} in Sofia on the Iskar</p>")


def test_a_run_has_the_bytes_and_messages_of_a_plain_one(run, cluster, project, write, files, tmp_path):
    write("in/3.xml", "<p>broken")
    words = "annotate", "in", "-c", tmp_path / "rules/mine.toml", "-o"
    there = run(*words, "there", "--scheduler", cluster.file, status=1)
    here = run(*words, "here", status=1)
    assert files(tmp_path / "there") == files(tmp_path / "here")
    result = (tmp_path / "there/0.xml").read_text()
    assert 'stamp="seen!"' in result and "</city>" in result and "</river>" in result
    assert there.err.splitlines() == [line for line in here.err.splitlines() if "disturb" not in line]
    assert "finished 7 files" in run(*words, "here", "--scheduler", cluster.address, status=1).err
    until(lambda: not list(cluster.scratch.glob("clarkpy-*")))


def test_the_kit_holds_every_file_of_the_user(project, tmp_path):
    task = annotating.Annotate(str(tmp_path / "rules/mine.toml"))
    with kit.Needs() as needs:
        task.prepare()
    names = {path.name for path in kit.Kit.pack(task, needs).files}
    assert names == {"mine.toml", "city.clark", "more.clark", "town.txt", "stamp.py", "beside.py", "stamp.txt"}


def test_query_export_and_eval(run, cluster, write, tmp_path):
    xsl = '<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">{}</stylesheet>'
    write("own.xsl", xsl.format('<import href="xsl/inner.xsl"/>'))
    body = """<output method="text"/><template match="/"><value-of select="document('table.xml')"/></template>"""
    write("xsl/inner.xsl", xsl.format(body))
    write("xsl/table.xml", "<t>looked up</t>")
    write("gold/a.xml", "<p>in <placeName>Sofia</placeName> and <placeName>Varna</placeName></p>")
    write("found/a.xml", "<p>in <placeName>Sofia</placeName> and Varna</p>")
    for expected, *words in (
        (f"{tmp_path}/gold/a.xml", "query", "//placeName", tmp_path / "gold", "found", "--format", "json"),
        ("looked up", "export", "own.xsl", "gold/a.xml"),
        ("Varna", "eval", "gold", "--against", "found", "--json"),
    ):
        there = run(*words, "--scheduler", cluster.address).out
        assert expected in there and there == run(*words).out


def test_a_killed_worker_costs_nothing_and_a_deadly_file_only_itself(run, cluster, project, write, files, tmp_path):
    write("in/4.xml", f'<p kill="{tmp_path}/killed">in Varna</p>')
    words = "annotate", "in", "-c", "rules/mine.toml", "-o"
    run(*words, "here")
    write("in/6a.xml", '<p crash="yes">in Varna</p>')
    annotating.load_cascade.cache_clear()
    sys.modules.pop("beside")
    there = run(*words, "there", "--scheduler", cluster.address, status=1)
    assert [w.pid for w in cluster.workers if w.poll() == -signal.SIGKILL] == [int((tmp_path / "killed").read_text())]
    assert "in/6a.xml: the process that worked on this file died" in there.err and "1 of 9 files failed" in there.err
    assert files(tmp_path / "there") == files(tmp_path / "here")


def test_a_worker_with_another_clarkpy_refuses(tmp_path):
    other = kit.Kit(annotating.Strip(), "0.0", "other", Path.cwd(), {})
    with pytest.raises(kit.ClarkError, match=r"differs from 0\.0 on the client"):
        other.unpack(tmp_path)


def test_wrong_calls(run, write):
    import dask

    write("a.xml", "<p/>")
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert "cannot reach a scheduler" in run("query", "/p", "a.xml", "--scheduler", address, status=2).err
        assert "does not go with" in run("query", "/p", "a.xml", "--scheduler", address, "-j", "2", status=2).err
    assert "none.json: cannot read" in run("query", "/p", "a.xml", "--scheduler", "none.json", status=2).err

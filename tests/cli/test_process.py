"""The command as a process: its streams, its terminal and its start."""

import os
import pty
import subprocess
import sys
from contextlib import suppress

import pytest

COMMAND = [sys.executable, "-m", "clarkpy"]


def test_help_imports_no_heavy_library():
    done = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], "annotate", "--help"], capture_output=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert b"--in-place" in done.stdout
    assert "click" in imported
    assert not imported & {"lxml", "elementpath", "lark", "regex", "rich", "clarkpy.document"}


@pytest.mark.parametrize("jobs", "12")
def test_a_closed_pipe_is_silent(write, tmp_path, jobs):
    for number in range(4):
        write(f"{number}.xml", "<p/>")
    command = [*COMMAND, "query", "1 to 30000", tmp_path, "-j", jobs]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"1\n"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_standard_output():
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*COMMAND, "strip", "-"], input=b"<p/>", stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (1, b"cannot write the output: No space left on device\n")


def test_closed_streams():
    done = subprocess.run(["sh", "-c", '"$@" <&- >&-', "sh", *COMMAND, "strip", "-"], stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (1, b"<stdin>:1: the file is empty\n")


def test_a_terminal_gets_a_progress_bar(write, city, tmp_path):
    write("in/a.xml", "<p>in Sofia</p>")
    write("in/b.xml", "<p>[red]")
    ours, theirs = pty.openpty()
    command = [*COMMAND, "annotate", "in", "-g", city, "-o", "out"]
    shown = b""
    with subprocess.Popen(command, cwd=tmp_path, stderr=theirs, env={**os.environ, "TERM": "xterm"}):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    for text in (b"1/2", b"2/2", b"in/b.xml:1", b"<p>[red]", b"Annotated 1 file; added 1 city."):
        assert text in shown


def test_ctrl_c_is_not_lost_in_a_finalizer():
    script = (
        "import signal, clarkpy.cli, clarkpy.corpus.annotating as tasks\n"
        "class Dying: __del__ = lambda self: signal.raise_signal(signal.SIGINT)\n"
        "tasks.Strip.prepare = lambda self: Dying()\n"
        "clarkpy.cli.main()"
    )
    done = subprocess.run([sys.executable, "-c", script, "strip", "-"], input=b"<p/>", capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (1, b"", b"\nInterrupted.\n")

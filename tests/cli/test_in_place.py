"""Whatever befalls a run, each file is either old or new."""

import errno
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

OLD, NEW = b"<p>in Sofia</p>", b"<p>in <city>Sofia</city></p>"
NOBODY = 65534


def start_endless_run(write, city, tmp_path, jobs):
    """A run that has replaced its first file. It cannot end, since its last input is a pipe that nobody writes to."""
    old, new = (b"<text>" + text * 300 + b"</text>" for text in (OLD, NEW))
    paths = [write(f"in/{number:02}.xml", old) for number in range(40)]
    os.mkfifo(tmp_path / "in/last.xml")
    command = [sys.executable, "-m", "clarkpy", "annotate", "in", "-g", city, "--in-place", "--jobs", jobs]
    process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, start_new_session=True)
    while paths[0].read_bytes() == old and process.poll() is None:
        time.sleep(0.002)
    return process, paths, old, new


@pytest.mark.parametrize("jobs", "12")
def test_a_killed_run_damages_nothing(write, city, tmp_path, jobs):
    process, paths, old, new = start_endless_run(write, city, tmp_path, jobs)
    process.kill()
    process.communicate(timeout=60)  # The pipe closes only when the workers have gone too.
    assert process.returncode == -signal.SIGKILL
    assert paths[0].read_bytes() == new
    assert {path.read_bytes() for path in paths} <= {old, new}


@pytest.mark.parametrize("jobs", "12")
def test_ctrl_c_ends_a_run_quietly(write, city, tmp_path, jobs):
    process, paths, old, new = start_endless_run(write, city, tmp_path, jobs)
    os.killpg(process.pid, signal.SIGINT)
    try:
        _, err = process.communicate(timeout=60)
    finally:
        process.kill()
    assert (process.returncode, err.strip()) == (1, b"Interrupted.")
    assert {path.read_bytes() for path in paths} <= {old, new}
    assert not list((tmp_path / "in").glob(".*"))


def test_a_kill_with_half_a_file_written(run, write, city, tmp_path):
    source = write("in/a.xml", OLD)
    script = (
        "import os, clarkpy.cli\n"
        "os.fsync = lambda handle: (os.ftruncate(handle, 9), os.kill(os.getpid(), 9))\n"
        "clarkpy.cli.main()"
    )
    killed = subprocess.run([sys.executable, "-c", script, "annotate", source, "-g", city, "--in-place"])
    assert killed.returncode == -signal.SIGKILL
    assert source.read_bytes() == OLD
    assert run("annotate", "in", "-g", city, "--in-place").err == "Annotated 1 file; added 1 city.\n"
    assert source.read_bytes() == NEW


def test_a_full_disk(run, write, city, files, tmp_path, monkeypatch):
    def fill(handle):
        monkeypatch.setattr(os, "fsync", lambda handle: None)
        os.ftruncate(handle, 9)
        raise OSError(errno.ENOSPC, "No space left on device")

    write("in/a.xml", OLD)
    write("in/b.xml", OLD)
    monkeypatch.setenv("CLARKPY_CACHE", "off")  # Or its entry would be the first file written.
    monkeypatch.setattr(os, "fsync", fill)
    done = run("annotate", "in", "-g", city, "--in-place", status=1)
    assert "in/a.xml: cannot write the file: No space left on device" in done.err
    assert files(tmp_path / "in") == {"a.xml": OLD, "b.xml": NEW}


@contextmanager
def as_plain_user(folder):
    """Permissions do not bind root."""
    if os.getuid() != 0:
        yield
        return
    for path in (folder, *folder.rglob("*")):
        os.chown(path, NOBODY, NOBODY)
    os.setresuid(NOBODY, NOBODY, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)


@pytest.mark.parametrize(
    ("locked", "mode", "message"),
    [
        ("sub", 0o555, "sub/a.xml: cannot write the file: Permission denied"),
        ("sub", 0o000, "sub: cannot read the file: Permission denied"),
        ("sub", 0o444, "sub/a.xml: cannot read the file: Permission denied"),
        ("sub/a.xml", 0o444, "sub/a.xml: cannot write the file: it is read-only"),
        ("sub/a.xml", 0o000, "sub/a.xml: cannot read the file: Permission denied"),
    ],
)
def test_what_is_locked_stays_old(run, files, locked, mode, message):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "sub").mkdir()
        for file in ("sub/a.xml", "b.xml"):
            (folder / file).write_bytes(NEW)
        run("strip", folder, "--select", "//city", "-o", "out")  # Imports all, which a plain user may not be able to.
        (folder / locked).chmod(mode)
        with as_plain_user(folder):
            done = run("strip", folder, "--select", "//city", "--in-place", status=1)
        (folder / locked).chmod(0o700)
        assert message in done.err
        assert files(folder) == {"sub/a.xml": NEW, "b.xml": OLD}


def test_permissions_owner_and_links_are_kept(run, write, city, tmp_path):
    real, link = write("store/a.xml", OLD), tmp_path / "link.xml"
    link.symlink_to("store/a.xml")
    real.chmod(0o640)
    if os.getuid() == 0:
        os.chown(real, NOBODY, NOBODY)
    before = real.stat()
    assert "Annotated 1 file" in run("annotate", link, real, "-g", city, "--in-place").err
    after = real.stat()
    assert (os.readlink(link), real.read_bytes()) == ("store/a.xml", NEW)
    assert (after.st_mode, after.st_uid, after.st_gid) == (before.st_mode, before.st_uid, before.st_gid)


def test_extended_attributes_are_kept(run, write, city):
    source = write("a.xml", OLD)
    try:
        os.setxattr(source, "user.checked", b"yes")
    except (AttributeError, OSError):
        pytest.skip("this file system has no extended attributes")
    run("annotate", source, "-g", city, "--in-place")
    assert (source.read_bytes(), os.getxattr(source, "user.checked")) == (NEW, b"yes")


def test_a_file_that_needs_no_change_keeps_its_date(run, write, city):
    source = write("a.xml", "<p>in Varna</p>")
    os.utime(source, (1000, 1000))
    run("annotate", source, "-g", city, "--in-place")
    assert source.stat().st_mtime == 1000


def test_a_file_in_the_way_of_the_output(run, write, city):
    write("a.xml", OLD)
    assert "Not a directory" in run("annotate", "a.xml", "-g", city, "-o", "a.xml/b.xml", status=1).err

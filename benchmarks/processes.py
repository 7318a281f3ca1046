"""Measure whole processes: their CPU time and their peak memory. It needs Linux or macOS."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]
CLARKPY = (sys.executable, "-m", "clarkpy")
# A child inherits the peak memory of its parent, so a small process stands between.
_LAUNCHER = """
import os, resource, signal, sys, time
limit, command = int(sys.argv[1]), sys.argv[2:]
started = time.perf_counter()
if not (child := os.fork()):
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 1))
    os.dup2(2, 1)
    os.execvp(command[0], command)
_, status, used = os.wait4(child, 0)
print(used.ru_utime + used.ru_stime, used.ru_maxrss, time.perf_counter() - started)
code = os.waitstatus_to_exitcode(status)
sys.exit(99 if code == -signal.SIGXCPU else code)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    wall: float
    #: All that the process printed.
    output: str = ""


def once(command: Command, limit: int = 86_400) -> Cost | None:
    """Nothing if it needs more than `limit` seconds."""
    launch = [sys.executable, "-S", "-c", _LAUNCHER, str(limit), *map(str, command)]
    done = subprocess.run(launch, capture_output=True, encoding="utf-8", check=False)
    if done.returncode == 99:
        return None
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))}\n{done.stderr}")
    seconds, peak, wall = map(float, done.stdout.split())
    return Cost(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3), wall, done.stderr)


def least(*commands: Command, turns: int = 3) -> list[Cost]:
    """Each command's fastest run. They take turns, so that a busy spell hits all alike."""
    runs = [[once(command) for command in commands] for _ in range(turns)]
    return [min(filter(None, own)) for own in zip(*runs, strict=True)]

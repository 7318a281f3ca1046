"""Print the CPU time of each step of a cascade on a file, as JSON.

python benchmarks/stages.py CASCADE FILE
"""

from __future__ import annotations

import json
import sys
from time import process_time

import clarkpy
from clarkpy.cascade.cascade import run_cascade, start_run
from clarkpy.cascade.options import collector_paused
from clarkpy.stages.stage import Stage


def main(name: str, path: str) -> None:
    ends = {}

    def timed(stage: Stage) -> None:
        perform(stage)
        ends[stage.name] = process_time()

    with collector_paused():
        cascade = clarkpy.Cascade.load(name)
        ends["(start)"] = process_time()
        run = start_run(cascade, document := clarkpy.load(path))
        run.reading()
        ends["(read)"] = process_time()
        perform, run.perform = run.perform, timed
        run_cascade(cascade, run)
        document.to_bytes()
        ends["(write)"] = process_time()
    starts = [0, *ends.values()]
    print(json.dumps({step: round(end - start, 3) for (step, end), start in zip(ends.items(), starts, strict=False)}))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Print the CPU time of each step of a cascade on a file, as JSON.

python benchmarks/stages.py CASCADE FILE
"""

from __future__ import annotations

import json
import sys
from time import process_time

import clarkpy
from clarkpy.cascade.cascade import stages_of, start_run
from clarkpy.cascade.options import collector_paused


def main(name: str, path: str) -> None:
    ends = {}
    with collector_paused():
        cascade = clarkpy.Cascade.load(name)
        ends["(start)"] = process_time()
        run = start_run(cascade, document := clarkpy.load(path))
        run.reading()
        ends["(read)"] = process_time()
        for stage in stages_of(cascade):
            stage.apply(run)
            ends[stage.name] = process_time()
        document.to_bytes()
        ends["(write)"] = process_time()
    print(
        json.dumps({step: end - start for (step, end), start in zip(ends.items(), [0, *ends.values()], strict=False)})
    )


if __name__ == "__main__":
    main(*sys.argv[1:])

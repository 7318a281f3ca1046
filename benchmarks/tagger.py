"""Time the loading of a tagger model, and the `tags` stage on the documents of a file.

python benchmarks/tagger.py $DATA/bg/names-brexit.jsonl
"""

from __future__ import annotations

import sys
from pathlib import Path
from time import process_time

import clarkpy
from clarkpy.cascade.cascade import stages_of, start_run
from clarkpy.cascade.options import collector_paused
from clarkpy.corpus.formats import load_any
from clarkpy.files import bundled


def main(path: Path) -> None:
    with collector_paused():
        started = process_time()
        from clarkpy.learning.tagger import load_tagger

        load_tagger(bundled("grammars") / "bg/tagger/bg.model")
        print(f"loading, with numpy: {process_time() - started:.2f} s")
        cascade = clarkpy.Cascade.load("bg")
        for turn in ("first time", "second time"):
            run = start_run(cascade, load_any(path))
            for stage in stages_of(cascade, until="tags"):
                started = process_time()
                run.perform(stage)
                seconds = process_time() - started
                if stage.name in ("classify", "tags"):
                    tokens = sum(len(unit.tokens()) for unit in run.reading().units())
                    print(f"{stage.name}, {turn}: {tokens / seconds:,.0f} tokens/s ({tokens:,} tokens)")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

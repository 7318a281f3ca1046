"""Time the `names` stage on the documents of a file.

python benchmarks/name_stage.py es es.model $DATA/es/names.jsonl
"""

from __future__ import annotations

import sys
from pathlib import Path
from time import process_time

import clarkpy
from clarkpy.cascade.cascade import stages_of, start_run
from clarkpy.cascade.options import collector_paused
from clarkpy.corpus.formats import load_any
from clarkpy.document.document import draft_of
from clarkpy.evaluation.blinding import blinding
from clarkpy.stages.names import NamesStage


def main(name: str, model: str, path: str) -> None:
    with collector_paused():
        cascade = clarkpy.Cascade.load(name, models=[model])
        document = load_any(Path(path))
        run = start_run(cascade, document)
        draft_of(document).splice(blinding(run.reading(), (), (), False))
        for stage in stages_of(cascade):
            started = process_time()
            run.perform(stage)
            seconds = process_time() - started
            if isinstance(stage, NamesStage):
                tokens = sum(len(unit.tokens()) for unit in run.reading().units())
                print(f"{tokens / seconds:,.0f} tokens/s ({tokens:,} tokens)")


if __name__ == "__main__":
    main(*sys.argv[1:4])

"""Measure a large gazetteer: the CPU time to load it, also from the cache, its memory, and the speed of lookup.

python benchmarks/gazetteer.py [--entries N] [--case exact|capitals|ignore] [--ids]
"""

from __future__ import annotations

import argparse
import gc
import os
import random
import resource
import sys
import tempfile
import time
from pathlib import Path

from samples import names, text_with

import clarkpy

TOKENS = 200_000


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=1_000_000)
    parser.add_argument("--case", default="capitals")
    parser.add_argument("--ids", action="store_true", help="give each entry a feature of its own")
    options = parser.parse_args()
    chance, listed = random.Random(1), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["CLARKPY_CACHE"] = str(folder / "cache")
        with (folder / "names.tsv").open("w", encoding="utf-8") as file:
            for number, entry in enumerate(names(options.entries, chance)):
                feature = f"id={number}" if options.ids else "gram=Nmsi"
                file.write(f"{entry}\t{chance.choice(('person', 'place'))}\t{feature}\n")
                listed += [entry] if number < 10_000 else []
        stage = f'[[stage]]\nkind = "gazetteer"\nfiles = "names.tsv"\ncase = "{options.case}"\n'
        (folder / "large.toml").write_text(stage, encoding="utf-8")
        xml = text_with(listed, TOKENS, chance)
        memory, start = peak_megabytes(), time.process_time()
        cascade = clarkpy.Cascade.load(folder / "large.toml")
        print(f"load: {time.process_time() - start:.1f} s, {peak_megabytes() - memory:.0f} MB at the peak")
        del cascade
        gc.collect()
        start = time.process_time()
        cascade = clarkpy.Cascade.load(folder / "large.toml")
        print(f"load from the cache: {time.process_time() - start:.1f} s")
    for label in ("first document", "next document"):
        document = clarkpy.Document.parse(xml)
        start = time.process_time()
        cascade.apply(document)
        print(f"{label}: {TOKENS / (time.process_time() - start):,.0f} tokens/s, with tokenising")


if __name__ == "__main__":
    main()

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
from collections.abc import Iterator
from pathlib import Path

import clarkpy

SYLLABLES = [consonant + vowel for consonant in "бвгджзклмнпрстфхцчш" for vowel in "аеиоуъя"]
TOKENS = 200_000


def names(count: int, chance: random.Random) -> Iterator[str]:
    """Names of one to three words."""
    for _ in range(count):
        words = range(chance.choice((1, 1, 2, 2, 3)))
        yield " ".join("".join(chance.choices(SYLLABLES, k=chance.randint(3, 4))).title() for _ in words)


def text(listed: list[str], chance: random.Random) -> str:
    """Paragraphs of common words, with a listed name after every nine."""
    common = [name.split()[0].lower() for name in names(20_000, chance)]
    clauses = [" ".join([*chance.choices(common, k=9), chance.choice(listed)]) for _ in range(TOKENS * 10 // 108)]
    return "<text>" + "".join(f"<p>{clause}</p>" for clause in clauses) + "</text>"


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
        xml = text(listed, chance)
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

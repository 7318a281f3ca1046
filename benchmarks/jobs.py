"""Time `annotate -c bg` on 200 files of Bulgarian news with one job, with two, and on a cluster if one is named.

python benchmarks/jobs.py $DATA/bg [SCHEDULER]

These are wall times, so the machine must be otherwise idle. No text is repeated, since a repeat would be quicker.
"""

from __future__ import annotations

import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from processes import CLARKPY, once
from samples import raw_paragraphs, tei

FILES, TURNS = 200, 3


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def main(data: str, scheduler: str | None = None) -> None:
    paragraphs = raw_paragraphs(Path(data))
    ways = {"one job": ("--jobs", "1"), "two jobs": ("--jobs", "2")}
    ways |= {"cluster": ("--scheduler", scheduler)} if scheduler else {}
    with TemporaryDirectory() as name:
        (corpus := Path(name, "in")).mkdir()
        for number in range(FILES):
            share = paragraphs[len(paragraphs) * number // FILES : len(paragraphs) * (number + 1) // FILES]
            (corpus / f"{number:03}.xml").write_text(tei(share), "utf-8")
        command = *CLARKPY, "annotate", "-c", "bg", corpus, "-o"
        turns = [[once((*command, Path(name, way), *flags)) for way, flags in ways.items()] for _ in range(TURNS)]
        costs = [min(filter(None, runs), key=lambda cost: cost.wall) for runs in zip(*turns, strict=True)]
        plain = contents(Path(name, "one job"))
        tokens = sum(len(re.findall(rb"<(?:w|pc)[ >]", result)) for result in plain.values())
        read, written = (sum(map(len, files.values())) / tokens for files in (contents(corpus), plain))
        print(f"{tokens:,} tokens in {FILES} files; {read:.0f} bytes a token read, {written:.0f} written")
        for way, cost in zip(ways, costs, strict=True):
            if contents(Path(name, way)) != plain:
                sys.exit(f"{way}: the results differ from those of one job")
            speed = f"{tokens / cost.wall:,.0f} tokens/s, {costs[0].wall / cost.wall:.2f} times one job"
            print(f"{way}: {cost.wall:.1f} s, {speed}; {cost.seconds:.1f} s of CPU and {cost.megabytes:.0f} MB here")
        hours = costs[0].seconds / tokens * 1e9 / 3600
        print(f"a billion tokens: {hours:.0f} core-hours, {read:.0f} GB read and {written:.0f} GB written")


if __name__ == "__main__":
    main(*sys.argv[1:])

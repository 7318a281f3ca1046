"""Time `clarkpy query` against a bare lxml script, each as a whole process, on a corpus made of copies of a file.

python benchmarks/query.py ANNOTATED.xml [BOOK.xml]
"""

from __future__ import annotations

import resource
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from lxml import etree

TOKENS = 318_000
QUERY = "//w[starts-with(@msd,'Np')]"
TRAP = "//*[local-name()='body']//text()[normalize-space()]"
CLARKPY = (sys.executable, "-m", "clarkpy", "query", "-j", "1")
BARE = """
import sys, pathlib
from lxml import etree
find = etree.XPath("//t:w[starts-with(@msd,'Np')]", namespaces={"t": "http://www.tei-c.org/ns/1.0"})
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    for word in find(etree.parse(path)):
        print(f"{path}:{word.sourceline}: {word.text}")
"""


def once(command: tuple[str, ...]) -> tuple[float, int]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, output.count(b"\n")


def timed(*commands: tuple[str, ...]) -> list[tuple[float, int]]:
    """Each command's least CPU time and its lines. They take five turns each, so that a busy spell hits all alike."""
    return [min(runs) for runs in zip(*([once(command) for command in commands] for _ in range(5)), strict=True)]


def tokens_in(path: Path) -> int:
    return sum(1 for _ in etree.parse(path).iter("{*}w", "{*}pc"))


def main(sample: Path, book: Path | None = None) -> None:
    tokens = tokens_in(sample)
    copies = max(round(TOKENS / tokens), 1)
    with TemporaryDirectory() as folder:
        for number in range(copies):
            Path(folder, f"{number:04}.xml").write_bytes(sample.read_bytes())
        formats = ("bare", "text")
        queries = [(*CLARKPY, "--format", format_, QUERY, folder) for format_ in formats]
        (bare, results), *ours = timed((sys.executable, "-c", BARE, folder), *queries)
        print(f"{copies * tokens:,} tokens in {copies} files\nlxml: {bare:.2f} s, {results:,} results")
        for format_, (seconds, results) in zip(formats, ours, strict=True):
            print(f"--format {format_}: {seconds:.2f} s, {seconds / bare:.2f} times lxml, {results:,} results")
    if book:
        [(seconds, results)] = timed((*CLARKPY, TRAP, str(book)))
        print(f"{TRAP} on {tokens_in(book):,} tokens: {seconds:.2f} s, {results:,} results")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

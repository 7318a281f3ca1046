"""Time `clarkpy query` against a bare lxml script, each as a whole process, on a corpus made of copies of a file.

python benchmarks/query.py ANNOTATED.xml [BOOK.xml]
"""

from __future__ import annotations

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from lxml import etree
from processes import CLARKPY, Command, least

TOKENS = 318_000
QUERY = "//w[starts-with(@msd,'Np')]"
TRAP = "//*[local-name()='body']//text()[normalize-space()]"
OURS = (*CLARKPY, "query", "-j", "1")
BARE = """
import sys, pathlib
from lxml import etree
find = etree.XPath("//t:w[starts-with(@msd,'Np')]", namespaces={"t": "http://www.tei-c.org/ns/1.0"})
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    for word in find(etree.parse(path)):
        print(f"{path}:{word.sourceline}: {word.text}")
"""


def timed(*commands: Command) -> list[tuple[float, int]]:
    """Each command's least CPU time, and the lines that it printed."""
    return [(cost.seconds, cost.output.count("\n")) for cost in least(*commands, turns=5)]


def tokens_in(path: Path) -> int:
    return sum(1 for _ in etree.parse(path).iter("{*}w", "{*}pc"))


def main(sample: Path, book: Path | None = None) -> None:
    tokens = tokens_in(sample)
    copies = max(round(TOKENS / tokens), 1)
    with TemporaryDirectory() as folder:
        for number in range(copies):
            Path(folder, f"{number:04}.xml").write_bytes(sample.read_bytes())
        formats = ("bare", "text")
        queries = [(*OURS, "--format", format_, QUERY, folder) for format_ in formats]
        (bare, results), *ours = timed((sys.executable, "-c", BARE, folder), *queries)
        print(f"{copies * tokens:,} tokens in {copies} files\nlxml: {bare:.2f} s, {results:,} results")
        for format_, (seconds, results) in zip(formats, ours, strict=True):
            print(f"--format {format_}: {seconds:.2f} s, {seconds / bare:.2f} times lxml, {results:,} results")
    if book:
        [(seconds, results)] = timed((*OURS, TRAP, str(book)))
        print(f"{TRAP} on {tokens_in(book):,} tokens: {seconds:.2f} s, {results:,} results")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

"""Time and peak memory of each command on one huge teiCorpus, at several sizes.

python benchmarks/huge.py DATA --megabytes 10 100
"""

from __future__ import annotations

import argparse
import filecmp
import random
import tempfile
from collections.abc import Iterator
from itertools import count, cycle, islice
from pathlib import Path

from processes import CLARKPY, once
from samples import names, raw_paragraphs

HEADER = "<teiHeader><fileDesc><titleStmt><title>{}</title></titleStmt></fileDesc></teiHeader>"
PARAGRAPHS, NEW_NAMES = 40, 30


def news(paragraphs: list[str]) -> Iterator[str]:
    """The paragraphs are repeated as needed. Made-up names keep the vocabulary growing, as in a real corpus."""
    supply, chance = cycle(paragraphs), random.Random(1)
    for number in count(1):
        body = "".join(islice(supply, PARAGRAPHS)) + f"<p>{', '.join(names(NEW_NAMES, chance))}.</p>\n"
        yield f"<TEI>{HEADER.format(number)}<text><body>\n{body}</body></text></TEI>"


def copies(path: Path) -> Iterator[str]:
    """Each has ids of its own."""
    text = path.read_text("utf-8")
    text = text[text.index("<TEI") :]
    return (text.replace('xml:id="', f'xml:id="c{number}.') for number in count(1))


def write_corpus(path: Path, supply: Iterator[str], size: float) -> int:
    """Gives the number of texts."""
    texts = 0
    with path.open("wb") as file:
        file.write(f'<teiCorpus xmlns="http://www.tei-c.org/ns/1.0">{HEADER.format("News")}\n'.encode())
        while file.tell() < size:
            texts += 1
            file.write(f"{next(supply)}\n".encode())
        file.write(b"</teiCorpus>\n")
    return texts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of corpora, with names*.jsonl under bg/")
    parser.add_argument("--megabytes", type=float, nargs="+", default=[10, 100])
    parser.add_argument("--copies", type=Path, help="make the corpus of copies of this TEI file, and not of raw news")
    parser.add_argument("--cascade", default="bg")
    parser.add_argument("--only-annotate", action="store_true")
    parser.add_argument("--folder", type=Path, help="where the files go; they take ten times the largest size")
    options = parser.parse_args()
    paragraphs = raw_paragraphs(options.data / "bg")
    print("| Raw file, MB | Texts | Command | Input, MB | CPU seconds | Peak memory, MB |\n|--:|--:|---|--:|--:|--:|")
    for size in options.megabytes:
        with tempfile.TemporaryDirectory(dir=options.folder) as folder:
            raw, annotated, stripped = (Path(folder, f"{name}.xml") for name in ("raw", "annotated", "stripped"))
            texts = write_corpus(raw, copies(options.copies) if options.copies else news(paragraphs), size * 1e6)
            commands = [
                (raw, ["annotate", "-c", options.cascade, "-o", annotated]),
                (annotated, ["query", "//persName", "--count"]),
                (annotated, ["export", "jsonl", "-o", Path(folder, "spans.jsonl")]),
                (annotated, ["strip", "-o", stripped]),
            ]
            for read, words in commands[: 1 if options.only_annotate else None]:
                cost = once([*CLARKPY, *words, read])
                assert cost is not None
                figures = f"{read.stat().st_size / 1e6:,.0f} | {cost.seconds:,.1f} | {cost.megabytes:,.0f}"
                print(f"| {size:,g} | {texts:,} | `{words[0]}` | {figures} |", flush=True)
            if not (options.only_annotate or filecmp.cmp(raw, stripped, shallow=False)):
                raise SystemExit("strip did not give the source back")


if __name__ == "__main__":
    main()

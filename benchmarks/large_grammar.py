"""Measure a large grammar in CLaRK's XML: the CPU time to load it, and its speed beside a small one.

python benchmarks/large_grammar.py
"""

from __future__ import annotations

import random
import tempfile
import time
from pathlib import Path

from samples import names, text_with

import clarkpy

TOKENS = 200_000


def grammar(listed: list[str]) -> str:
    """A rule for each name. One in twenty has a wildcard and a context."""
    lines = []
    for number, name in enumerate(listed):
        body = ",".join(f'"{word}{"#" * (number % 20 == 0)}"' for word in name.split())
        left = "$CYRws" * (number % 20 == 0)
        lines.append(f"<line><LC>{left}</LC><RE>{body}</RE><RM>&lt;name>\\w&lt;/name></RM></line>\n")
    return f'<!DOCTYPE grammar>\n<grammar direction="right_to_left"><name>Names</name>\n{"".join(lines)}</grammar>'


def main() -> None:
    chance = random.Random(1)
    listed = list(names(7500, chance))
    for count in (7500, 75):
        xml = text_with(listed[:count], TOKENS, chance)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "names.grm"
            path.write_text(grammar(listed[:count]), encoding="utf-16")
            start = time.process_time()
            loaded = clarkpy.Grammar.load(path)
        print(f"{count:,} rules load in {time.process_time() - start:.1f} s")
        for label in ("first document", "next document"):
            document = clarkpy.Document.parse(xml)
            start = time.process_time()
            loaded.apply(document)
            print(f"  {label}: {TOKENS / (time.process_time() - start):,.0f} tokens/s")


if __name__ == "__main__":
    main()

"""Draw weak names at random from what `es` finds in a corpus, and show each in its context for judging.

clarkpy import conllu treebank.conllu -o treebank.xml
python benchmarks/weak_names.py treebank.xml
"""

from __future__ import annotations

import random
import sys

import clarkpy

SAMPLE, SEED, CONTEXT = 100, 1, 40
SIDES = ("preceding", "following")


def main(path: str) -> None:
    clarkpy.Cascade.load("es").apply(document := clarkpy.load(path))
    names = document.xpath("//np[@type='weak'][fs]")
    print(f"{len(names)} weak names")
    for number, name in enumerate(random.Random(SEED).sample(names, min(SAMPLE, len(names))), 1):
        before, after = ("".join(name.xpath(f"{side}-sibling::node()/descendant-or-self::text()")) for side in SIDES)
        features = {f.get("name"): f.get("n") for f in name.iterfind("fs/f")}
        said = " ".join(features.get(key, "-") for key in ("class", "gender", "number"))
        print(f"{number}\t{said}\t{before[-CONTEXT:]}[{''.join(name.itertext())}]{after[:CONTEXT]}")


if __name__ == "__main__":
    main(sys.argv[1])

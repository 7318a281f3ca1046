"""Take a random third of the Bulgarian identifiers out of copies of the lists, and count those that `induce` finds.

python benchmarks/identifiers.py DATA/bg/names-*.jsonl

Only the text of the files is used. An identifier is frequent if, with the whole lists, it stands directly before a
name of its kind at least 5 times. It is found if it is among the first 50 proposals for that kind.
"""

from __future__ import annotations

import json
import random
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from lxml import etree

import clarkpy
from clarkpy.files import bundled
from clarkpy.wordlists import read_entries

LISTS = {
    "PersNE": ("title", "profession", "rank", "relative"),
    "LocNE": ("settlement-word", "landform-word", "facility-word"),
    "OrgNE": ("organisation-word", "company-word"),
}
DRAWS, SHARE, FREQUENT, TOP = (4, 5, 6), 1 / 3, 5, 50
#: For comparison: identifiers that occur this often anywhere, whether or not before a name.
COMMON = 50
GRAMMARS = bundled("grammars") / "bg"


def entries(name: str) -> list[str]:
    return [entry.text for entry in read_entries(GRAMMARS / "lists" / "words" / f"{name}.txt")]


def corpus_of(topic: Path) -> bytes:
    corpus = etree.Element("corpus")
    for record in topic.read_text(encoding="utf-8").rstrip("\n").split("\n"):
        document = etree.SubElement(corpus, "doc")
        for line in filter(str.strip, json.loads(record)["text"].splitlines()):
            etree.SubElement(document, "p").text = "".join(c if c.isprintable() else " " for c in line)
    return etree.tostring(corpus, encoding="utf-8")


def frequencies(corpus: Path) -> Counter[tuple[str, str]]:
    """How often each form or lemma stands before each kind of name; and, under "", anywhere."""
    cascade, counts = clarkpy.Cascade.load("bg-rules"), Counter[tuple[str, str]]()
    for path in corpus.iterdir():
        document = clarkpy.load(path)
        cascade.apply(document, until="partial")
        for word in etree.fromstring(document.to_bytes()).iter("w"):
            following = word.getnext()
            kind = following.get("type") if following is not None and following.tag == "np" else None
            for key in {(word.text or "").lower(), word.get("lemma", "").lower()}:
                counts.update([(key, ""), (key, kind)] if kind else [(key, "")])
    return counts


def proposed(corpus: Path, folder: Path, kind: str) -> list[set[str]]:
    """The spellings of the first proposals, and of those that `--min-names 1` would give."""
    seed = folder / "seed.clark"
    seed.write_text(f'<seed>\\w</seed> -> {" | ".join("$" + name for name in LISTS[kind])} : <"{kind}"> :\n')
    options = ["-c", folder / "bg-rules.toml", "--until", "partial", "-g", seed, "--top", "100000", "--jobs", "1"]
    command = [sys.executable, "-m", "clarkpy", "induce", corpus, *options, "--json"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(done.stderr)
    proposals = json.loads(done.stdout)["proposals"]
    return [
        {word.lower() for proposal in some[:TOP] for word in (proposal["word"], *proposal["forms"])}
        for some in (proposals, [proposal for proposal in proposals if proposal["names"]])
    ]


def main(topics: list[Path], scratch: Path) -> None:
    (corpus := scratch / "corpus").mkdir()
    for topic in topics:
        (corpus / f"{topic.stem}.xml").write_bytes(corpus_of(topic))
    counts = frequencies(corpus)
    every = sorted({entry.lower() for names in LISTS.values() for name in names for entry in entries(name)})
    totals = Counter[str]()
    for draw in DRAWS:
        removed = set(random.Random(draw).sample(every, round(len(every) * SHARE)))
        folder = shutil.copytree(GRAMMARS, scratch / str(draw))
        for name in (name for names in LISTS.values() for name in names):
            kept = [f"{entry}\n" for entry in entries(name) if entry.lower() not in removed]
            (folder / "lists" / "words" / f"{name}.txt").write_text("".join(kept), encoding="utf-8")
        for kind, names in LISTS.items():
            lost = removed & {entry.lower() for name in names for entry in entries(name)}
            frequent = {word for word in lost if counts[word, kind] >= FREQUENT}
            common = {word for word in lost if counts[word, ""] >= COMMON}
            found, strictly = proposed(corpus, folder, kind)
            totals.update(frequent=len(frequent), found=len(frequent & found), strictly=len(frequent & strictly))
            totals.update(common=len(common), common_found=len(common & found))
            missed = ", ".join(sorted(frequent - found)) or "none"
            print(f"Draw {draw}, {kind:6} {len(frequent & found):3} of {len(frequent):3}; missed: {missed}", flush=True)
    print(f"Frequent before names: {totals['found']} of {totals['frequent']}; {totals['strictly']} with --min-names 1")
    print(f"At least {COMMON} times anywhere: {totals['common_found']} of {totals['common']}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main([Path(word) for word in sys.argv[1:]], Path(temporary))

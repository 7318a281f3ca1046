"""Make the documents, rules and word lists that the benchmarks run on."""

from __future__ import annotations

import json
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import cycle
from pathlib import Path
from xml.sax.saxutils import escape

#: The form and the tag of each token.
Sentence = list[tuple[str, str]]
#: The beginnings of tags, each with `?`, `*`, `+` or nothing.
Rule = list[tuple[str, str]]

_SYLLABLES = [consonant + vowel for consonant in "бвгджзклмнпрстфхцчш" for vowel in "аеиоуъя"]
_GENERAL: list[Rule] = [[("Pd", "?"), ("A", "*"), ("Nc", "")], [("Np", "+")], [("M", "+"), ("Nc", "")]]


def tei(body: Iterable[str]) -> str:
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{"".join(body)}</body></text></TEI>'


def read_tagged(path: Path) -> list[Sentence]:
    blocks = ([line.split("\t") for line in block.split("\n")] for block in path.read_text("utf-8").split("\n\n"))
    return list(filter(None, ([(row[1], row[4]) for row in rows if row[0].isdigit()] for rows in blocks)))


def tagged_text(sentences: Iterable[Sentence], tokens: int) -> str:
    """The sentences, repeated if there are too few."""
    body = []
    for sentence in cycle(sentences):
        words = (
            f"<pc>{escape(form)}</pc>" if tag.lower() == "punct" else f'<w msd="{tag}">{escape(form)}</w>'
            for form, tag in sentence
        )
        body.append(f"<p><s>{' '.join(words)}</s></p>\n")
        if (tokens := tokens - len(sentence)) <= 0:
            break
    return tei(body)


def tag_rules(sentences: Iterable[Sentence]) -> list[Rule]:
    """Three rules with repetition, and then the commonest runs of two to five tags that end in a noun."""
    runs: Counter[tuple[str, ...]] = Counter()
    for sentence in sentences:
        tags = [tag[:4] if tag[:4].isalpha() and tag.lower() != "punct" else "" for _, tag in sentence]
        for end in (at + 1 for at, tag in enumerate(tags) if tag.startswith("N")):
            runs.update(tuple(tags[start:end]) for start in range(max(0, end - 5), end - 1) if all(tags[start:end]))
    return [*_GENERAL, *([(tag, "") for tag in run] for run, _ in runs.most_common())]


def in_clark(rules: Iterable[Rule]) -> str:
    bodies = (", ".join(f'<"{tag}#">{repeat}' for tag, repeat in rule) for rule in rules)
    return "@value tag\n" + "".join(f"<np>\\w</np> -> {body}\n" for body in bodies)


def raw_paragraphs(folder: Path) -> list[str]:
    """The text of a language's name corpora, without their names."""
    lines = [line for path in sorted(folder.glob("names*.jsonl")) for line in path.read_text("utf-8").split("\n")]
    texts = (text for line in lines if line for text in json.loads(line)["text"].split("\n"))
    return [f"<p>{escape(''.join(filter(str.isprintable, text)))}</p>\n" for text in texts if text.strip()]


def names(count: int, chance: random.Random) -> Iterator[str]:
    """Made-up names of one to three words."""
    for _ in range(count):
        words = range(chance.choice((1, 1, 2, 2, 3)))
        yield " ".join("".join(chance.choices(_SYLLABLES, k=chance.randint(3, 4))).title() for _ in words)


def text_with(listed: list[str], tokens: int, chance: random.Random) -> str:
    """Paragraphs of made-up common words, with a listed name after every nine."""
    common = [name.split()[0].lower() for name in names(20_000, chance)]
    clauses = (" ".join([*chance.choices(common, k=9), chance.choice(listed)]) for _ in range(tokens * 10 // 108))
    return tei(f"<p>{clause}</p>\n" for clause in clauses)

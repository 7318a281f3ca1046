"""Do clarkpy's tasks with other libraries, from file to file. `compare.py` runs each as a process.

python benchmarks/rivals.py TASK ARGUMENT...
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from pathlib import Path

from lxml import etree

_NAMESPACE = "http://www.tei-c.org/ns/1.0"


def _named(name: str) -> str:
    return f"{{{_NAMESPACE}}}{name}"


def _leftmost_longest(matches: Iterable[tuple[int, int, int]]) -> list[tuple[int, int]]:
    ends: dict[int, int] = {}
    for _, start, end in matches:
        ends[start] = max(end, ends.get(start, end))
    chosen: list[tuple[int, int]] = []
    for start in sorted(ends):
        if not chosen or start >= chosen[-1][1]:
            chosen.append((start, ends[start]))
    return chosen


def _wrap(sentence: etree._Element, spans: list[tuple[int, int]]) -> None:
    for start, end in reversed(spans):
        phrase = sentence.makeelement(_named("np"))
        phrase[:] = sentence[start:end]
        phrase.tail, phrase[-1].tail = phrase[-1].tail, None
        sentence.insert(start, phrase)


def copy(source: str, target: str) -> None:
    etree.parse(source).write(target, encoding="utf-8")


def matcher(source: str, target: str, rules: str) -> None:
    from spacy.matcher import Matcher
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

    tree, vocabulary = etree.parse(source), Vocab()
    known = {word.get("msd", "") for word in tree.iter(_named("w"))}
    finder = Matcher(vocabulary)
    for rule in json.loads(Path(rules).read_bytes()):
        pattern = [{"TAG": {"IN": [tag for tag in known if tag.startswith(start)]}} for start, _ in rule]
        finder.add("np", [[own | {"OP": op} if op else own for own, (_, op) in zip(pattern, rule, strict=True)]])
    for sentence in tree.iter(_named("s")):
        document = Doc(vocabulary, [w.text for w in sentence], tags=[w.get("msd", "punct") for w in sentence])
        _wrap(sentence, _leftmost_longest(finder(document)))
    tree.write(target, encoding="utf-8")


def chunker(source: str, target: str, rules: str) -> None:
    """NLTK applies one rule after another, so its phrases differ a little. The longer rules go first."""
    from nltk import RegexpParser, Tree

    ordered = sorted(json.loads(Path(rules).read_bytes()), key=len, reverse=True)
    parser = RegexpParser("NP: " + "\n".join(f"{{{''.join(f'<{t}.*>{op}' for t, op in rule)}}}" for rule in ordered))
    tree = etree.parse(source)
    for sentence in tree.iter(_named("s")):
        spans, at = [], 0
        for part in parser.parse([(word.text, word.get("msd", "punct")) for word in sentence]):
            spans += [(at, at + len(part))] if isinstance(part, Tree) else []
            at += len(part) if isinstance(part, Tree) else 1
        _wrap(sentence, spans)
    tree.write(target, encoding="utf-8")


def phrases(source: str, target: str, entries: str) -> None:
    """Text and entries are cut at spaces, which spares spaCy its tokenizer."""
    from spacy.matcher import PhraseMatcher
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

    tree, vocabulary = etree.parse(source), Vocab()
    finder = PhraseMatcher(vocabulary)
    with open(entries, encoding="utf-8") as lines:
        finder.add("name", (Doc(vocabulary, line.split()) for line in lines))
    for paragraph in tree.iter(_named("p")):
        words = (paragraph.text or "").split()
        for start, end in reversed(_leftmost_longest(finder(Doc(vocabulary, words)))):
            name = paragraph.makeelement(_named("np"))
            name.text, name.tail = " ".join(words[start:end]), " ".join(["", *words[end:]])
            paragraph.insert(0, name)
            words[start:] = [""]
        paragraph.text = " ".join(words)
    tree.write(target, encoding="utf-8")


def query(source: str, expression: str) -> None:
    for word in etree.parse(source).xpath(expression, namespaces={"t": _NAMESPACE}):
        print(f"{source}:{word.sourceline}: {word.text}")


if __name__ == "__main__":
    {task.__name__: task for task in (copy, matcher, chunker, phrases, query)}[sys.argv[1]](*sys.argv[2:])

"""Take base noun phrases from a dependency treebank, and cut found chunks down to the same shape."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from clarkpy.document.items import Unit
from clarkpy.document.reading import Reading
from clarkpy.evaluation.annotation import CHUNK, Annotation, Span
from clarkpy.settings import Settings


class _Word(NamedTuple):
    start: int
    end: int
    tag: str
    head: str
    relation: str


@dataclass(frozen=True)
class BaseNPs:
    """A base NP is a head, with the unbroken run of its noun-free modifiers before it."""

    heads: re.Pattern[str]
    nouns: re.Pattern[str]
    relations: frozenset[str]

    @classmethod
    def read(cls, table: Settings) -> BaseNPs:
        table.allow({"heads", "nouns", "relations"})
        for key in ("heads", "relations"):
            if not table.strings(key):
                table.require(key)
        heads = table.strings("heads")
        return cls(_tags(heads), _tags(table.strings("nouns") or heads), frozenset(table.strings("relations")))

    def from_dependencies(self, reading: Reading) -> list[Span] | None:
        """None if the document has no dependencies."""
        sentences = list(_sentences(unit for text in reading.texts for unit in text.units))
        if not any(word.head for words in sentences for word in words.values()):
            return None
        return [span for words in sentences for span in self._spans(words)]

    def _spans(self, words: dict[str, _Word]) -> Iterator[Span]:
        order = list(words)
        children = defaultdict[str, list[str]](list)
        for number, word in words.items():
            children[word.head].append(number)
        for index, head in enumerate(order):
            if not self.heads.fullmatch(words[head].tag):
                continue
            inside: set[str] = set()
            for child in children[head]:
                relation = words[child].relation
                if not self.relations.isdisjoint((relation, relation.partition(":")[0])) and child in order[:index]:
                    subtree = [child]
                    for number in subtree:
                        subtree += [below for below in children[number] if below not in subtree]
                    if not any(self.nouns.fullmatch(words[number].tag) for number in subtree):
                        inside.update(subtree)
            while index and order[index - 1] in inside:
                index -= 1
            yield Span(words[order[index]].start, words[head].end, CHUNK)

    def from_chunks(self, annotation: Annotation) -> list[Span]:
        """A head's chunk is its innermost `np`, cut after the last head that is that `np`'s own."""
        chunks = [span for span in annotation.spans if span.element == "np"]
        owners = {
            token.end: index
            for index, chunk in enumerate(chunks)
            for token in annotation.tokens_between(chunk.start, chunk.end)
            if self.heads.fullmatch(token.tag)
        }
        ends = {index: end for end, index in sorted(owners.items())}
        return [replace(chunks[index], end=end, label=CHUNK) for index, end in ends.items()]


def _tags(patterns: Sequence[str]) -> re.Pattern[str]:
    return re.compile("|".join("".join({"#": ".*", "@": ".?"}.get(c, re.escape(c)) for c in p) for p in patterns))


def _sentences(units: Iterable[Unit]) -> Iterator[dict[str, _Word]]:
    """Words by their numbers. Those of a multiword token all have its offsets."""
    end = 0
    for unit in units:
        words: dict[str, _Word] = {}
        for token in unit.tokens():
            start, end = end, end + len("".join(token.text.split()))
            for outer in token.nodes[:1]:
                for node in [child for child in outer.children if child.tag.name == "w"] or [outer]:
                    tag = node.get("msd") or token.tag or node.get("upos")
                    words[node.get("n")] = _Word(start, end, tag, node.get("head"), node.get("deprel"))
        yield words

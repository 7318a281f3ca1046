"""Take the gold annotation out of a document, and leave its text, structure, sentences and tokens."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from clarkpy.corpus.plain_view import class_of
from clarkpy.document import marks
from clarkpy.document.items import Phrase, phrases_in
from clarkpy.document.outline import Node
from clarkpy.document.reading import Reading
from clarkpy.document.source import Splice
from clarkpy.document.tags import change_attributes, remove, rename, unwrap
from clarkpy.evaluation.annotation import CHUNK, label_of

_SYNTAX = ("head", "deprel", "deps", "misc")


def blinding(reading: Reading, keep: Collection[str], labels: Collection[str], one_document: bool) -> list[Splice]:
    """`keep` may hold `tags`, `lemmas` and `names`."""
    units = [unit for text in reading.texts for unit in text.units]
    phrases = {node for unit in units for _, p in phrases_in(unit) if _is_gold(p, keep, labels) for node in p.nodes}
    tokens = {node for unit in units for token in unit.tokens() for outer in token.nodes for node in outer.walk()}
    hidden = [*(() if "tags" in keep else ("tag", "candidates")), *(() if "lemmas" in keep else ("lemma",))]
    keys = [key for name in hidden for key in reading.profile.keys[name]]
    attributes = {*_SYNTAX, *(() if "tags" in keep else ("upos", "feats")), *(k.name for k in keys if k.is_attribute)}
    children = {key.name for key in keys if not key.is_attribute}
    splices: list[Splice] = []
    for node in _walk(reading.source.root, removed := set[Node]()):
        if node in phrases:
            splices += unwrap(node)
            removed.update(child for child in node.children if child.tag.name == "fs")
            continue
        changes: dict[str, str | None] = {}
        if node in tokens:
            changes = dict.fromkeys(attributes & node.tag.attributes.keys())
            removed.update(child for child in node.children if child.tag.name in children)
        if marks.ADDED in node.get("resp"):
            changes["resp"] = None  # A cascade would skip the sentences that it once finished.
        splices += change_attributes(node, changes) if changes else ()
        if one_document and node.parent and reading.profile.is_document(node):
            splices += rename(node, "div")
    return splices + [splice for node in removed for splice in remove(node)]


def _is_gold(phrase: Phrase, keep: Collection[str], labels: Collection[str]) -> bool:
    label = label_of(phrase.name, phrase.alias, phrase.type, class_of(phrase), labels)
    if "names" in keep and class_of(phrase) not in ("", CHUNK):
        return False
    return bool(label or phrase.mark) or phrase.name in ("num", "measure")


def _walk(root: Node, removed: set[Node]) -> Iterator[Node]:
    """All elements but those in `removed`, which may grow meanwhile."""
    waiting = [root]
    while waiting:
        yield (node := waiting.pop())
        waiting += (child for child in node.children if child not in removed)

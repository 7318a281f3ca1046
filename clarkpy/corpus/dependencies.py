"""Give a sentence of the plain view the word numbers, heads and empty nodes of Universal Dependencies.

They come from the attributes that `import conllu` writes, or from a `linkGrp` as in ParlaMint.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from lxml import etree

from clarkpy.document.items import Item, Token
from clarkpy.document.outline import Node
from clarkpy.document.source import Source
from clarkpy.document.tree import Element

_EMPTY_NODE = re.compile(r"([0-9]+)\.[0-9]+")
_UNIVERSAL_TAG = re.compile("ADJ|ADP|ADV|AUX|CCONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X")
_XPOS = re.compile(r"(?:^|\|)XPosTag=([^|]*)")
_COLUMNS = ("n", "form", "lemma", "upos", "msd", "feats", "head", "deprel", "deps", "misc")


def add_dependencies(sentence: Element, unit: Item, source: Source) -> None:
    """`numbered` becomes `source` if the words have their CoNLL-U numbers, and `anew` if they get them here."""
    tokens = unit.tokens()
    if not any(node.children or "=" in node.tag.source for token in tokens for node in token.nodes):
        return
    elements = list(sentence.iter("w", "pc"))
    for element, token in zip(elements, tokens, strict=True):
        _add_tags(element, token)
    links = list(_links(unit))
    if not links and not any(len(e) > 1 or e.get("n") or e.get("head") for e in elements):
        return
    numbers = list(_numbers(elements))
    if not links and not source.is_tei and all(element.get("n") == number for element, number in numbers):
        sentence.set("numbered", "source")
        for element, token in zip(elements, tokens, strict=True):
            # The reading view drops soft hyphens and evens out spaces.
            node = token.nodes[0]
            if len(token.nodes) == 1 and not node.children and (written := source.string(node)) != token.text:
                element.set("written", written)
        _add_empty_nodes(elements, unit, {})
        return
    sentence.set("numbered", "anew")
    _add_empty_nodes(elements, unit, _renumber(numbers))
    words = {element.get("id"): element for element, _ in numbers}
    roots = {node.get("xml:id") for node in unit.nodes}
    for head, dependent, relation in links:
        if dependent in words and (head in words or head in roots):
            words[dependent].set("head", words[head].attrib["n"] if head in words else "0")
            words[dependent].set("deprel", relation)


def _add_tags(element: Element, token: Token) -> None:
    """TEI has universal tags and features in `pos` and `msd`, and `xpos` tells what tag is left."""
    msd = token.nodes[0].get("msd") if token.nodes else ""
    if msd.startswith("UPosTag="):
        for word in (element, *element.iter("word")):
            found = _XPOS.search(feats := word.get("feats", ""))
            word.set("xpos", word.get("pos") or (found[1] if found else ""))
            if found:
                word.set("feats", _XPOS.sub("", feats).removeprefix("|"))
    elif not element.get("upos") and _UNIVERSAL_TAG.fullmatch(pos := element.get("pos", "")):
        element.set("upos", pos)
        element.set("feats" if "=" in msd else "xpos", msd)
        element.set("xpos", element.get("xpos", ""))


def _numbers(tokens: Sequence[Element]) -> Iterator[tuple[Element, str]]:
    last = 0
    for token in tokens:
        words = token.findall("word") if len(token) > 1 else []
        if len(words) > 1:
            yield token, f"{last + 1}-{last + len(words)}"
        for word in words if len(words) > 1 else [token]:
            last += 1
            yield word, str(last)


def _renumber(numbers: Sequence[tuple[Element, str]]) -> dict[str, str]:
    """Return the new number for each old one. A head that is no longer there, or not the only one, is dropped."""
    new = {"0": "0"}
    for element, number in numbers:
        if old := element.get("n"):
            new[old] = "" if old in new else number
        element.set("n", number)
    for element, _ in numbers:
        _redirect(element, new)
    return new


def _redirect(word: Element, new: dict[str, str]) -> None:
    if head := word.get("head"):
        word.set("head", new.get(head, ""))
    if deps := word.get("deps"):
        edges = (edge.partition(":") for edge in deps.split("|"))
        word.set("deps", "|".join(f"{now}:{name}" for head, _, name in edges if (now := _renumbered(head, new))))


def _renumbered(number: str, new: dict[str, str]) -> str:
    word, dot, rest = number.partition(".")
    return new[word] + dot + rest if new.get(word) else ""


def _add_empty_nodes(tokens: Sequence[Element], unit: Item, new: dict[str, str]) -> None:
    """Each goes into the token that it follows, or into the first."""
    gaps = [node for piece in unit.nodes for node in piece.walk() if node.tag.name == "gap"]
    holders = {word.get("n"): token for token in tokens for word in token.iter()} if gaps else {}
    for node in gaps:
        if found := _EMPTY_NODE.fullmatch(_renumbered(node.get("n"), new) if new else node.get("n")):
            gap = etree.SubElement(holders.get(found[1], tokens[0]), "gap")
            gap.attrib.update({name: value for name in _COLUMNS if (value := node.get(name))} | {"n": found[0]})
            if new:
                _redirect(gap, new)


def _links(unit: Item) -> Iterator[tuple[str, str, str]]:
    """The identifiers of a head and its dependent, and their relation."""
    groups: list[Node] = [child for node in unit.nodes for child in node.children if child.tag.name == "linkGrp"]
    for group in groups:
        order = group.get("targFunc").split()
        if "head" not in order and group.get("type") != "UD-SYN":
            continue
        for link in group.children:
            targets = [target.removeprefix("#") for target in link.get("target").split()]
            if len(targets) == 2:
                head, dependent = reversed(targets) if order[1:] == ["head"] else targets
                # A pointer cannot hold the colon of a subtype, so acl:relcl is written ud-syn:acl_relcl.
                relation = re.sub("^[^:]*:|^#", "", link.get("ana") or link.get("type")).replace("_", ":")
                yield head, dependent, relation

"""Tokens that a document already has: where they keep their keys, and how they show their spacing."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from clarkpy.document import marks
from clarkpy.document.items import NO_ATTRIBUTES, PUNCTUATION, UNDECIDED, WORD, Token, Unit
from clarkpy.document.outline import Node
from clarkpy.document.profile import Key, Profile, Role
from clarkpy.document.source import Source
from clarkpy.document.stretch import HYPHENS

_SPECIAL = frozenset({"join", "sp", "part", "prev", "next"})
_CANDIDATE = re.compile(r"[^;\s]+")
_CLOSING = frozenset(".,;:!?…)]}»”")
_OPENING = frozenset("([{„«")
_UNSPACED_SCRIPT = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef]")


class Keys(NamedTuple):
    """What a token element says of itself, apart from its text."""

    #: None where only the form can tell.
    kind: int | None
    tag: str
    lemma: str
    form: str
    mark: str
    #: Whether it needs more than its keys: it has spacing attributes or is a piece.
    special: bool


def read_keys(node: Node, is_punctuation: bool, profile: Profile, source: Source) -> Keys:
    attributes, places = node.tag.attributes, profile.keys
    children = {child.tag.name: source.string(child) for child in node.children} if node.children else NO_ATTRIBUTES
    kind, tag = WORD, _find(places["tag"], attributes, children)
    if not tag and (candidates := _CANDIDATE.findall(_find(places["candidates"], attributes, children))):
        kind, tag = (UNDECIDED if len(candidates) > 1 else WORD), ";".join(candidates)
    return Keys(
        PUNCTUATION if is_punctuation else kind if tag else None,
        tag,
        _find(places["lemma"], attributes, children),
        _find(places["form"], attributes, children),
        marks.ADDED if "resp" in attributes and marks.ADDED in attributes["resp"].split() else "",
        not _SPECIAL.isdisjoint(attributes),
    )


def _find(places: list[Key], attributes: Mapping[str, str], children: Mapping[str, str]) -> str:
    for name, is_attribute, pattern in places:
        values = attributes if is_attribute else children
        if name in values and (value := values[name].strip()):
            if pattern is None:
                return value
            if found := pattern.fullmatch(value):
                return found[1]
    return ""


def key_children(profile: Profile) -> frozenset[str]:
    """The children of a token that hold a key other than its form, and so are not text."""
    return frozenset(
        k.name for name, keys in profile.keys.items() for k in keys if not k.is_attribute and name != "form"
    )


def divides_word(node: Node, profile: Profile, source: Source) -> bool:
    """Whether a punctuation element in bare text is the hyphen before a break."""
    if node.parent is None or source.string(node) not in tuple(HYPHENS):
        return False
    siblings = node.parent.children
    index = bisect_left(siblings, node.end, key=lambda sibling: sibling.start)
    return (
        index < len(siblings)
        and profile.role(siblings[index]) in (Role.LINE_BREAK, Role.PAGE_BREAK, Role.JOIN)
        and not source.text[node.end : siblings[index].start].strip()
    )


def mend_spacing(units: Iterable[Unit], uses_join: bool, uses_sp: bool) -> None:
    """Where attributes or their absence, and not white space, part the tokens, follow those."""
    if uses_sp:
        _follow_sp([unit.tokens() for unit in units if any(_get(token, "sp") for token in unit.tokens())])
        return
    for unit in units:
        items = unit.items
        if not uses_join and len(items) > 1 and isinstance(items[0], Token) and items[0].space:
            continue
        tokens = unit.tokens()
        if not any(token.space for token in tokens[:-1]) and all(token.nodes and not token.mark for token in tokens):
            for token, following in pairwise(tokens):
                token.space = _is_usually_spaced(token, following, uses_join)
            if unit.name and len(tokens) > 1:
                tokens[-1].space |= tokens[-2].space or tokens[0].space
        if uses_join:
            for token, after in zip_longest(tokens, tokens[1:]):
                if _get(token, "join") in ("right", "both") or _get(after, "join") in ("left", "both"):
                    token.space = False


def _get(token: Token | None, attribute: str) -> str:
    return token.nodes[0].get(attribute) if token and token.nodes else ""


def _is_usually_spaced(token: Token, following: Token, uses_join: bool) -> bool:
    if uses_join:
        return True
    if _UNSPACED_SCRIPT.match(token.form[-1:]) or _UNSPACED_SCRIPT.match(following.form):
        return False
    return token.form not in _OPENING and following.form[:1] not in _CLOSING


def _follow_sp(sentences: Sequence[Sequence[Token]]) -> None:
    """Files differ on which side of its token `sp="y"` puts the space. Take the side that parts more words."""
    pairs = [pair for tokens in sentences for pair in pairwise(tokens)]
    words = [pair for pair in pairs if pair[1].kind != PUNCTUATION]
    before = sum(_get(b, "sp") == "y" for _, b in words) > sum(_get(a, "sp") == "y" for a, _ in words)
    for token, following in pairs:
        token.space = _get(following if before else token, "sp") == "y"

"""Give roles to the elements of an unknown vocabulary, from where they stand in a document."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection

from clarkpy.document.outline import Node
from clarkpy.document.profile import TOKEN_ROLES, Profile, Role
from clarkpy.document.source import Source

_TAGS = re.compile(r"<[^>]*>")
_RUNNING = (*TOKEN_ROLES, Role.SENTENCE)
_WITHIN_TEXT = (*_RUNNING, Role.INLINE, Role.ITEM, Role.LINE)
_REACH = 400


def has_text(node: Node, source: Source) -> bool:
    """Whether an element has text of its own, beside any children."""
    return any(source.entities.expand(source.text[start:end]).strip() for start, end in node.gaps())


def has_running_text(node: Node, source: Source, profile: Profile) -> bool:
    """Whether it has text of its own, bare or in tokens and sentences."""
    return has_text(node, source) or any(profile.role(child) in _RUNNING for child in node.children)


def survey(
    source: Source, profile: Profile, names: set[str], top: Node, apart: Collection[Node]
) -> tuple[set[str], set[str]]:
    """Of the unlisted `names`, those that mostly stand in running text, and those of them that cut a word.

    It looks at what is in `top`, but not inside the documents `apart`.
    Tokens and sentences count as the text that they hold, so annotating a document does not change the answer.
    """
    votes: Counter[str] = Counter()
    cutting: set[str] = set()
    waiting = [top]
    while waiting:
        parent = waiting.pop()
        waiting += [child for child in parent.children if child not in apart]
        unlisted = [child for child in parent.children if child.tag.name in names]
        if not unlisted:
            continue
        mixed = _is_mixed(parent, source, profile)
        for child in unlisted:
            votes[child.tag.name] += 1 if mixed else -1
            if mixed and child.tag.name not in cutting and _cuts_word(child, source.text):
                cutting.add(child.tag.name)
    inline = {name for name, vote in votes.items() if vote >= 0}
    return inline, cutting & inline


def _is_mixed(parent: Node, source: Source, profile: Profile) -> bool:
    if profile.role(parent) in _WITHIN_TEXT or has_running_text(parent, source, profile):
        return True
    # Where a grammar has wrapped every word, only the spaces between them are left.
    between = [source.text[start:end] for start, end in parent.gaps()][1:-1]
    return profile.role(parent) is Role.BLOCK and bool(between) and all(gap == " " for gap in between)


def _cuts_word(node: Node, text: str) -> bool:
    """Whether letters touch across the start or the end tag, one of them in the parent's own text."""
    inside = _TAGS.sub("", text[node.inner : node.close] if node.close - node.inner < _REACH else "")
    return bool(inside) and (
        (inside[0].isalpha() and text[node.start - 1].isalpha()) or (inside[-1].isalpha() and text[node.end].isalpha())
    )

"""The pointers in `resp` by which a cascade records its work, so that `strip` needs no side file."""

from __future__ import annotations

import re

#: The cascade added this element.
ADDED = "#clarkpy"
#: On a sentence: the cascade added every token in it.
TOKENS = "#clarkpy.tokens"
#: Working markup, which goes when the cascade ends.
WORKING = "#clarkpy.working"
#: The cascade wrote the text in this element; the second says that the element was an empty tag before.
TEXT, TEXT_IN_EMPTY = "#clarkpy.text()", "#clarkpy.text(/)"

#: The attributes that an added element may have without a mark of their own. Any other is a person's.
USUAL_ATTRIBUTES = frozenset(
    "type subtype gram ana aa lemma key msd when value unit quantity corresp cert source part next prev resp".split()  # noqa: SIM905
)
GENERATED_ID = re.compile(r"ck-[0-9a-f]{8}(?:-\d+){1,2}")
POINTER = re.compile(r"#clarkpy(?:[.-]\S*)?")


def is_added(resp: str) -> bool:
    return not {ADDED, WORKING}.isdisjoint(resp.split())


def of_attribute(name: str) -> str:
    """The mark for an attribute that the cascade added. Two names would be taken for other marks."""
    return f"{ADDED}.@{name}" if name in ("tokens", "working") else f"{ADDED}.{name}"


def attributes_in(pointers: list[str]) -> list[str]:
    marked = (p for p in pointers if p.startswith(ADDED + ".") and p not in (TOKENS, WORKING))
    return [pointer[len(ADDED) + 1 :].removeprefix("@") for pointer in marked]


def finished_by(cascade: str) -> str:
    """The mark on a unit that the cascade of this name has finished."""
    return f"{ADDED}-" + re.sub(r"[^\w.-]", "_", cascade)
